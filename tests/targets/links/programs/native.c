/* The fast module's receiver on standard input, in buffers as small as line_fast.py makes them. */
#include "line_host.c"

#include <stdio.h>

int main(void)
{
    static uint8_t input[1 << 22];
    const size_t size = fread(input, 1, sizeof input, stdin);
    uint8_t *line = calloc(size + SLACK_BYTES, 1), *packets = malloc(size + SLACK_BYTES);
    uint8_t *out = malloc(LINE_LONGEST_SPAN / 8 + SLACK_BYTES);
    uint32_t *lengths = malloc(size * sizeof *lengths);
    span *spans = malloc(size * sizeof *spans);
    receiver rx = {0};

    if (!line_native_open() || line_native_span(input, LINE_MAX_PACKET, out) != LINE_LONGEST_SPAN) {
        return 1;
    }
    memcpy(line, input, size);
    line_native_receive(&rx, line, size, packets, lengths, spans);
    fwrite(&rx.packets, sizeof(size_t), 1, stdout);
    fwrite(&rx.rejected, sizeof(size_t), 1, stdout);
    free(line);
    free(packets);
    free(out);
    free(lengths);
    free(spans);
    return 0;
}
