/* Runs a host library on buffers of exactly the right size. Compile with -include line_host.c.
 * A line of input is e, s or l, for encode, strict or lenient decode, and bytes in hex. A line of
 * output is what the call returned, and the bytes that it wrote.
 */
#include <stdio.h>

int main(void)
{
    static char text[1 << 22];
    if (!line_native_open()) {
        return 1;
    }
    while (fgets(text, sizeof text, stdin)) {
        const size_t size = (strlen(text) - 2) / 2;
        const size_t room = text[0] == 'e' ? line_native_coded_size(size + TRAILER_BYTES)
                                           : line_native_payload_size(size);
        uint8_t *in = malloc(size), *out = malloc(room);
        for (size_t k = 0; k < size; k++) {
            in[k] = (uint8_t)strtoul((char[]){text[2 * k + 1], text[2 * k + 2], 0}, NULL, 16);
        }
        const int64_t result = text[0] == 'e'
                                   ? line_native_encode(in, size, out, room, 1)
                                   : line_native_decode(in, size, out, room, text[0] == 'l', 1);
        printf("%lld ", (long long)result);
        for (int64_t k = 0; k < result; k++) {
            printf("%02x", out[k]);
        }
        printf("\n");
        free(in);
        free(out);
    }
    return 0;
}
