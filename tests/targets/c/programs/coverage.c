/* Counts the table entries that random data reads, and those of them that the vectors did not. */
#include <stdint.h>
#include <stdlib.h>

#include "rig.h"

extern const char __start_tables[], __stop_tables[];
static uint8_t by_vectors[1 << 20], by_noise[1 << 20], *marks = by_vectors;

#define LINE_FLASH __attribute__((section("tables")))
#define LINE_READ8(address) (marks[(const char *)(address) - __start_tables] = 1, *(address))
#define LINE_READ16 LINE_READ8
#define LINE_READ32 LINE_READ8
#define LINE_READ64 LINE_READ8
#include "line.c"

/* The vectors' own tables are of no interest. */
#undef LINE_FLASH
#undef LINE_READ8
#define LINE_FLASH
#define LINE_READ8(address) (*(address))
#define line_known_blocks vector_blocks
#define line_known_words vector_words
#define line_encodes_known_answer vector_encodes_answer
#define line_decodes_known_answer vector_decodes_answer
#define line_codes_as vector_codes_as
#define line_load vector_load
#define line_matches vector_matches
#include "line_vectors.c"

static int round_trip(void)
{
    uint8_t plain[100], coded[1000];
    size_t length = (size_t)rand() % sizeof plain;

    for (size_t i = 0u; i < sizeof plain; i++) {
        plain[i] = (uint8_t)rand();
    }
#if defined(LINE_VALUE_BYTES)
    plain[0] >>= 8u * LINE_VALUE_BYTES - LINE_S;
    return line_encode_word(plain, LINE_VALUE_BYTES, coded, sizeof coded) ||
           line_decode_word(coded, LINE_WORD_BYTES, plain, sizeof plain);
#else
    return line_encode(plain, length, coded, sizeof coded, &length) ||
           line_decode(coded, length, plain, sizeof plain, &length);
#endif
}

int rig_main(void)
{
    uint32_t read = 0u, missed = 0u;
    int failed = (int)line_check_vectors();

    marks = by_noise;
    for (int round = 0; round < 1000; round++) {
        failed |= round_trip();
    }
    for (long at = 0; at < __stop_tables - __start_tables; at++) {
        read += by_noise[at];
        missed += by_noise[at] && !by_vectors[at];
    }
    rig_report("read", read);
    rig_report("missed", missed);
    return failed;
}
