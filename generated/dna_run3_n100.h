/*
 * dna_run3_n100: words of 100 bases that each carry 198 bits, in freestanding C99.
 *
 * Constraint:  no run is longer than 3
 * Rate:        198/100 = 1.9800, scheme fixed
 * Fingerprint: eeb9980b01e79965
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --dna --max-run 3 --length 100
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     uint8_t value[DNA_RUN3_N100_VALUE_BYTES] = {0};
 *     uint8_t word[DNA_RUN3_N100_WORD_BYTES];
 *     dna_run3_n100_status status = dna_run3_n100_encode_word(value, sizeof value, word, sizeof word);
 *
 * A value is a number below 2^S, with its highest byte first.
 * A word is M of the ASCII letters A, C, G and T, with no terminator.
 * Buffers need no alignment and must not overlap.
 */
#ifndef DNA_RUN3_N100_H_INCLUDED
#define DNA_RUN3_N100_H_INCLUDED

#include <stddef.h>
#include <stdint.h>

#include <limits.h>

#if defined(CHAR_BIT) && (CHAR_BIT != 8)
#error "dna_run3_n100 needs a char of 8 bits"
#endif

/* Define one of these as 0 to leave out that direction and its tables. */
#if !defined(DNA_RUN3_N100_WITH_ENCODER)
#define DNA_RUN3_N100_WITH_ENCODER 1
#endif
#if !defined(DNA_RUN3_N100_WITH_DECODER)
#define DNA_RUN3_N100_WITH_DECODER 1
#endif
#if (DNA_RUN3_N100_WITH_ENCODER == 0) && (DNA_RUN3_N100_WITH_DECODER == 0)
#error "dna_run3_n100 needs its encoder, its decoder or both"
#endif

#define DNA_RUN3_N100_FINGERPRINT "eeb9980b01e79965"
#define DNA_RUN3_N100_S 198u /* data bits in a word */
#define DNA_RUN3_N100_M 100u /* bases in a word, the prefix and the suffix included */
#define DNA_RUN3_N100_VALUE_BYTES 25u
#define DNA_RUN3_N100_WORD_BYTES 100u

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    DNA_RUN3_N100_OK = 0,               /* success */
    DNA_RUN3_N100_SHORT_BUFFER = 1,     /* the output is full */
    DNA_RUN3_N100_NULL_POINTER = 2,     /* a pointer that is needed is null */
    DNA_RUN3_N100_SIZE_OVERFLOW = 3,    /* the coded size does not fit in size_t */
    DNA_RUN3_N100_MISUSE = 4,           /* the state has finished, or was never initialised */
    DNA_RUN3_N100_BAD_VALUE = 5,        /* the data to encode has more than S bits */
    DNA_RUN3_N100_BAD_BLOCK = 6,        /* the input is damaged, cut short or from another code */
    DNA_RUN3_N100_BAD_LENGTH = 7,       /* the input is cut short, extended or too long */
    DNA_RUN3_N100_BAD_TAG = 8,          /* the length tag is wrong: cut short, extended or another code */
    DNA_RUN3_N100_BAD_CHECKSUM = 9,     /* the checksum is wrong */
    DNA_RUN3_N100_SELFTEST_FAILED = 10, /* a table or the program is damaged */
    DNA_RUN3_N100_BUSY = 11             /* a packet is still held */
} dna_run3_n100_status;

/* Checks the CRC of every table, and a known answer in each direction that is built. */
dna_run3_n100_status dna_run3_n100_selftest(void);

#if DNA_RUN3_N100_WITH_ENCODER
/*
 * Writes WORD_BYTES bytes, or nothing on any status but OK. BAD_LENGTH means that value_len is
 * not VALUE_BYTES, and BAD_VALUE that the value is 2^S or more.
 */
dna_run3_n100_status dna_run3_n100_encode_word(
    const uint8_t *value, size_t value_len, uint8_t *word, size_t word_cap);
#endif

#if DNA_RUN3_N100_WITH_DECODER
/*
 * Writes VALUE_BYTES bytes. BAD_LENGTH means that word_len is not WORD_BYTES. BAD_BLOCK means
 * that the encoder could not have made the word, and leaves a value of 0.
 */
dna_run3_n100_status dna_run3_n100_decode_word(
    const uint8_t *word, size_t word_len, uint8_t *value, size_t value_cap);
#endif

#ifdef __cplusplus
}
#endif

#endif
