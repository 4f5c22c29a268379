/* The fast module's calls on standard input, in buffers as small as line_fast.py makes them. */
#include "line_host.c"

#include <stdio.h>

int main(void)
{
    enum { COUNT = 2 * LANES + 1 };
    static uint8_t input[1 << 22];
    const size_t size = fread(input, 1, sizeof input, stdin);
    uint8_t *line = calloc(size + SLACK_BYTES, 1), *packets = malloc(size + SLACK_BYTES);
    uint8_t *out = calloc(COUNT * LINE_LONGEST_SPAN / 8 + SLACK_BYTES, 1);
    uint8_t *room = malloc(2 * LANES * LANE_BYTES);
    uint32_t *lengths = malloc((size + COUNT) * sizeof *lengths);
    span *spans = malloc(size * sizeof *spans);
    receiver rx = {0};

    for (size_t k = 0; k < COUNT; k++) {
        lengths[k] = LINE_MAX_PACKET;
    }
    if (!line_native_open() ||
        line_native_send(input, lengths, COUNT, room, out, 7) != 7 + COUNT * LINE_LONGEST_SPAN) {
        return 1;
    }
    memcpy(line, input, size);
    line_native_receive(&rx, line, size, room, packets, lengths, spans);
    const size_t counts[] = {rx.packets, rx.spans - rx.packets};

    fwrite(counts, sizeof counts, 1, stdout);
    free(line);
    free(packets);
    free(out);
    free(room);
    free(lengths);
    free(spans);
    return 0;
}
