/* Wires the sender of docs/reference/messages.md, saved as example.c, to a decoder. */
#include <string.h>

#include "example.c"
#include "rig.h"

static uint8_t stored[300];
static size_t stored_count, shifted_count, stuck_at = (size_t)-1;

static line_decoder decoder;

void spi_write(const uint8_t *bytes, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        const uint8_t byte = shifted_count++ == stuck_at ? 0xFFu : bytes[i];
        size_t consumed, produced;

        line_decoder_update(&decoder, &byte, 1u, &consumed, &stored[stored_count], sizeof stored - stored_count, &produced);
        stored_count += produced;
    }
}

static line_status transfer(const uint8_t *data)
{
    size_t produced;
    line_status status;

    stored_count = shifted_count = 0u;
    line_decoder_init(&decoder);
    if (send_message(data, 300u) != LINE_OK) {
        return LINE_MISUSE;
    }
    status = line_decoder_finish(&decoder, &stored[stored_count], sizeof stored - stored_count, &produced);
    stored_count += produced;
    return status;
}

int rig_main(void)
{
    static uint8_t data[300];

    for (size_t i = 0u; i < sizeof data; i++) {
        data[i] = (uint8_t)(i * 37u);
    }
    if (transfer(data) != LINE_OK || stored_count != sizeof data ||
        shifted_count != LINE_ENCODED_SIZE(sizeof data) || memcmp(data, stored, sizeof data) != 0) {
        return 1;
    }
    stuck_at = 100u;
    return transfer(data) != LINE_BAD_BLOCK;
}
