/*
 * dna_run3_n100: words of 100 bases that each carry 198 bits. dna_run3_n100.h describes its use.
 *
 * Constraint:  no run is longer than 3
 * Rate:        198/100 = 1.9800, scheme fixed
 * Fingerprint: eeb9980b01e79965
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --dna --max-run 3 --length 100
 *
 * This file is generated: run that command again rather than edit it.
 *
 * A word is any prefix, a body and any suffix. The body is a path through the constraint's graph
 * from state = START. At each position a state has a count: the number of values that can be
 * written from there on. Each symbol has a share of that count, which follow() computes.
 *
 * To encode a value, write_word() does this at each position of the body:
 *     symbol = 0
 *     while value >= the share of symbol:
 *         value -= the share of symbol;  symbol += 1
 *     write symbol;  state = next[state][symbol]
 *
 * To decode, read_word() starts with value = 0, and does this at each position:
 *     read symbol;  value += the shares of all lower symbols;  state = next[state][symbol]
 *
 * The names above have the prefix dna_run3_n100_ or DNA_RUN3_N100_ in the code. Its sections are:
 *
 *     Portability                where tables and functions are placed, and how tables are read
 *     Tables                     the graph, the counts, and the share of a symbol
 *     Encoding                   the encoder's loop, and its public function
 *     Decoding                   the decoder's loop, and its public function
 *     The self-test              the CRC-32 of each table, and a known answer
 */
#include "dna_run3_n100.h"

#include <stdbool.h>

/* ---- Portability ---- */

/* Define this as an attribute for every function, for example one that places it in RAM. */
#if !defined(DNA_RUN3_N100_RAMFUNC)
#define DNA_RUN3_N100_RAMFUNC
#endif

/* This marks the few functions whose body costs less than a call. */
#if !defined(DNA_RUN3_N100_INLINE)
#if defined(__GNUC__) && !defined(__AVR__)
#define DNA_RUN3_N100_INLINE __inline__ __attribute__((always_inline))
#else
#define DNA_RUN3_N100_INLINE
#endif
#endif

/* These place the tables and read them. To override them, define FLASH and the READ macros. */
#if defined(DNA_RUN3_N100_FLASH)
/* The build has defined its own macros. */
#elif defined(__AVR_HAVE_ELPM__)
/* The linker may put a table past the 64 KiB that a pointer reaches. */
#include <avr/pgmspace.h>
#define DNA_RUN3_N100_FLASH PROGMEM
typedef uint32_t dna_run3_n100_address;
#define DNA_RUN3_N100_ADDRESS(table) (__extension__ pgm_get_far_address(table))
#define DNA_RUN3_N100_BYTE(address, index) pgm_read_byte_far((address) + (size_t)(index))
#define DNA_RUN3_N100_ENTRY8(table, index) DNA_RUN3_N100_BYTE(DNA_RUN3_N100_ADDRESS(table), index)
#define DNA_RUN3_N100_ENTRY16(table, index) pgm_read_word_far(DNA_RUN3_N100_ADDRESS(table) + (2u * (size_t)(index)))
#define DNA_RUN3_N100_ENTRY32(table, index) pgm_read_dword_far(DNA_RUN3_N100_ADDRESS(table) + (4u * (size_t)(index)))
#elif defined(__AVR__)
#include <avr/pgmspace.h>
#define DNA_RUN3_N100_FLASH PROGMEM
#define DNA_RUN3_N100_READ8(address) pgm_read_byte(address)
#define DNA_RUN3_N100_READ16(address) pgm_read_word(address)
#define DNA_RUN3_N100_READ32(address) pgm_read_dword(address)
#elif defined(ESP8266) || (defined(__XTENSA__) && defined(__XTENSA_CALL0_ABI__))
/* The ESP8266 keeps plain constants in RAM, and reads its flash only in aligned 32-bit words. */
#define DNA_RUN3_N100_FLASH __attribute__((section(".irom.text"), aligned(4)))
#define DNA_RUN3_N100_READ32(address) \
    (*(const volatile dna_run3_n100_aligned *)((uintptr_t)(address) & ~(uintptr_t)3u))
#define DNA_RUN3_N100_READ8(address) \
    ((uint8_t)(DNA_RUN3_N100_READ32(address) >> (((uintptr_t)(address) & 3u) * 8u)))
#define DNA_RUN3_N100_READ16(address) \
    ((uint16_t)(DNA_RUN3_N100_READ32(address) >> (((uintptr_t)(address) & 2u) * 8u)))
typedef uint32_t __attribute__((may_alias)) dna_run3_n100_aligned;
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define DNA_RUN3_N100_FLASH __attribute__((aligned(8))) /* avoids padding each table to 32 bytes */
#else
#define DNA_RUN3_N100_FLASH
#endif
#define DNA_RUN3_N100_READ8(address) (*(address))
#define DNA_RUN3_N100_READ16(address) (*(address))
#define DNA_RUN3_N100_READ32(address) (*(address))
#endif

#if !defined(DNA_RUN3_N100_ADDRESS)
typedef const uint8_t *dna_run3_n100_address;
#define DNA_RUN3_N100_ADDRESS(table) ((dna_run3_n100_address)(table))
#define DNA_RUN3_N100_BYTE(address, index) DNA_RUN3_N100_READ8(&(address)[(index)])
#define DNA_RUN3_N100_ENTRY8(table, index) DNA_RUN3_N100_READ8(&(table)[(index)])
#define DNA_RUN3_N100_ENTRY16(table, index) DNA_RUN3_N100_READ16(&(table)[(index)])
#define DNA_RUN3_N100_ENTRY32(table, index) DNA_RUN3_N100_READ32(&(table)[(index)])
#endif

/* ---- Tables ---- */

#define DNA_RUN3_N100_SYMBOLS 4u
#define DNA_RUN3_N100_START 1u
#define DNA_RUN3_N100_COLUMNS 5u
#define DNA_RUN3_N100_BODY_BEGIN 0u
#define DNA_RUN3_N100_BODY 100u
#define DNA_RUN3_N100_FIRST_EXPONENT 183u

/* This is each symbol's letter in ASCII. */
static const uint8_t dna_run3_n100_letters[4] DNA_RUN3_N100_FLASH = {
    65, 67, 71, 84
};

/* This is the next state for each state and symbol. Forbidden symbols lead to state 0 (count 0). */
static const uint8_t dna_run3_n100_next[56] DNA_RUN3_N100_FLASH = {
     0,  0,  0,  0,  2,  3,  4,  5,  6,  3,  4,  5,  2,  7,  4,  5,
     2,  3,  8,  5,  2,  3,  4,  9, 10,  3,  4,  5,  2, 11,  4,  5,
     2,  3, 12,  5,  2,  3,  4, 13,  0,  3,  4,  5,  2,  0,  4,  5,
     2,  3,  0,  5,  2,  3,  4,  0
};

/* This is the column that holds each state's counts. */
static const uint8_t dna_run3_n100_columns[14] DNA_RUN3_N100_FLASH = {
    0, 1, 2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4
};

/* This is the row of counts at each position of the body, and at its end. */
static const uint8_t dna_run3_n100_rows[101] DNA_RUN3_N100_FLASH = {
    48, 47, 46, 45, 44, 43, 42, 41, 40, 39, 38, 37, 36, 35, 34, 33,
    32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21, 20, 19, 18, 17,
    16, 15, 14, 13, 12, 11, 10,  9,  8, 59, 58, 57, 56, 55, 54, 53,
    52, 51, 50, 49, 48, 47, 46, 45, 44, 43, 42, 41, 40, 39, 38, 37,
    36, 35, 34, 33, 32, 31, 30, 29, 28, 27, 26, 25, 24, 23, 22, 21,
    20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 10,  9,  8,  7,  6,  5,
     4,  3,  2,  1,  0
};

/* A count is mantissa * 2^exponent. */
static const uint16_t dna_run3_n100_mantissas[300] DNA_RUN3_N100_FLASH = {
        0,     1,     1,     1,     1,     0,     4,     4,
        4,     3,     0,    16,    16,    15,    12,     0,
       64,    63,    60,    48,     0,   252,   249,   237,
      189,     0,   996,   984,   936,   747,     0,  3936,
     3888,  3699,  2952,     0, 15552, 15363, 14616, 11664,
        0, 61452, 60705, 57753, 46089,     0, 60704, 59966,
    57050, 45528,     0, 59964, 59235, 56355, 44973,     0,
    59232, 58512, 55667, 44424,     0, 58512, 57800, 54990,
    43884,     0, 57800, 57097, 54321, 43350,     0, 57096,
    56402, 53659, 42822,     0, 56400, 55714, 53005, 42300,
        0, 55712, 55035, 52359, 41784,     0, 55032, 54363,
    51720, 41274,     0, 54360, 53700, 51088, 40770,     0,
    53700, 53047, 50467, 40275,     0, 53044, 52399, 49851,
    39783,     0, 52396, 51759, 49242, 39297,     0, 51756,
    51127, 48641, 38817,     0, 51124, 50503, 48047, 38343,
        0, 50500, 49886, 47460, 37875,     0, 49884, 49278,
    46881, 37413,     0, 49276, 48677, 46310, 36957,     0,
    48676, 48084, 45746, 36507,     0, 48084, 47499, 45189,
    36063,     0, 47496, 46919, 44637, 35622,     0, 46916,
    46346, 44092, 35187,     0, 46344, 45781, 43554, 34758,
        0, 45780, 45223, 43024, 34335,     0, 45220, 44671,
    42498, 33915,     0, 44668, 44125, 41979, 33501,     0,
    44124, 43587, 41468, 33093,     0, 43584, 43055, 40961,
    32688,     0, 43052, 42529, 40461, 32289,     0, 42528,
    42011, 39968, 31896,     0, 42008, 41498, 39480, 31506,
        0, 41496, 40992, 38998, 31122,     0, 40992, 40493,
    38524, 30744,     0, 40492, 40000, 38055, 30369,     0,
    40000, 39513, 37592, 30000,     0, 39512, 39032, 37134,
    29634,     0, 39032, 38557, 36682, 29274,     0, 38556,
    38087, 36235, 28917,     0, 38084, 37621, 35792, 28563,
        0, 37620, 37163, 35355, 28215,     0, 37160, 36708,
    34923, 27870,     0, 36708, 36261, 34498, 27531,     0,
    36260, 35819, 34077, 27195,     0, 35816, 35381, 33660,
    26862,     0, 35380, 34950, 33250, 26535,     0, 34948,
    34523, 32844, 26211,     0, 34520, 34101, 32442, 25890,
        0, 34100, 33685, 32047, 25575,     0, 33684, 33274,
    31656, 25263,     0, 33272, 32868, 31269, 24954,     0,
    32868, 32468, 30889, 24651
};

/* There is one exponent for each position. */
static const uint8_t dna_run3_n100_exponents[101] DNA_RUN3_N100_FLASH = {
    183, 181, 179, 177, 175, 173, 171, 169, 167, 165, 163, 161, 159, 157, 155, 153,
    151, 149, 147, 145, 143, 141, 139, 137, 135, 133, 131, 129, 127, 125, 123, 121,
    119, 117, 115, 113, 111, 109, 107, 105, 103, 102, 100,  98,  96,  94,  92,  90,
     88,  86,  84,  82,  80,  78,  76,  74,  72,  70,  68,  66,  64,  62,  60,  58,
     56,  54,  52,  50,  48,  46,  44,  42,  40,  38,  36,  34,  32,  30,  28,  26,
     24,  22,  20,  18,  16,  14,  12,  10,   8,   6,   4,   2,   0,   0,   0,   0,
      0,   0,   0,   0,   0
};

/* A branch is the state that a symbol leads to, and the symbol's share of the count before it. */
typedef struct {
    size_t state;
    uint16_t exponent;
    uint16_t share; /* in units of 2^exponent, for the exponent before the symbol */
} dna_run3_n100_branch;

/* This is a function because AVR would keep an initialiser in RAM. */
DNA_RUN3_N100_RAMFUNC
static void dna_run3_n100_begin(dna_run3_n100_branch *branch)
{
    branch->state = DNA_RUN3_N100_START;
    branch->exponent = DNA_RUN3_N100_FIRST_EXPONENT;
}

/* Finds the branch for `symbol` at `position` of the body, from a state and its exponent. */
DNA_RUN3_N100_RAMFUNC
static void dna_run3_n100_follow(
    dna_run3_n100_branch *branch, size_t position, size_t state, uint16_t exponent, uint8_t symbol)
{
    const size_t target = DNA_RUN3_N100_ENTRY8(dna_run3_n100_next, (state * DNA_RUN3_N100_SYMBOLS) + symbol);
    const size_t row = DNA_RUN3_N100_ENTRY8(dna_run3_n100_rows, position + 1u);
    const size_t cell = (row * DNA_RUN3_N100_COLUMNS) + DNA_RUN3_N100_ENTRY8(dna_run3_n100_columns, target);
    const uint16_t mantissa = DNA_RUN3_N100_ENTRY16(dna_run3_n100_mantissas, cell);
    const uint16_t later = DNA_RUN3_N100_ENTRY8(dna_run3_n100_exponents, position + 1u);
    const uint16_t drop = (uint16_t)(exponent - later);

    branch->state = target;
    branch->exponent = later;
    branch->share = 0u;
    if (drop < 16u) {
        branch->share = (uint16_t)(mantissa >> drop);
    }
}

#if DNA_RUN3_N100_WITH_ENCODER

/* ---- Encoding ---- */

DNA_RUN3_N100_RAMFUNC
static void dna_run3_n100_put(uint8_t *word, size_t place, uint8_t symbol)
{
    word[place] = DNA_RUN3_N100_ENTRY8(dna_run3_n100_letters, symbol);
}

/* Returns `rest`, followed by the value's bits from above - 1 down to `lowest`. */
DNA_RUN3_N100_RAMFUNC
static uint16_t dna_run3_n100_extended(
    uint16_t rest, const uint8_t *value, uint16_t above, uint16_t lowest)
{
    uint32_t bits = rest;

    for (size_t place = above; place > lowest; place--) {
        const uint32_t byte = value[(DNA_RUN3_N100_VALUE_BYTES - 1u) - ((place - 1u) / 8u)];
        const uint32_t shift = (uint32_t)(place - 1u) % 8u;

        bits = (bits << 1) | ((byte >> shift) & 1u);
    }
    return (uint16_t)bits;
}

DNA_RUN3_N100_RAMFUNC
static void dna_run3_n100_write_word(const uint8_t *value, uint8_t *word)
{
    dna_run3_n100_branch branch;
    /* This is what remains of the value, without its bits below the count's exponent. */
    uint16_t rest = dna_run3_n100_extended(0u, value, DNA_RUN3_N100_S, DNA_RUN3_N100_FIRST_EXPONENT);

    dna_run3_n100_begin(&branch);
    for (size_t position = 0u; position < DNA_RUN3_N100_BODY; position++) {
        const size_t state = branch.state;
        const uint16_t exponent = branch.exponent;
        uint8_t symbol = 0u;

        dna_run3_n100_follow(&branch, position, state, exponent, symbol);
        while ((rest >= branch.share) && (symbol < (DNA_RUN3_N100_SYMBOLS - 1u))) {
            rest = (uint16_t)(rest - branch.share);
            symbol++;
            dna_run3_n100_follow(&branch, position, state, exponent, symbol);
        }
        dna_run3_n100_put(word, DNA_RUN3_N100_BODY_BEGIN + position, symbol);
        rest = dna_run3_n100_extended(rest, value, exponent, branch.exponent);
    }
}

DNA_RUN3_N100_RAMFUNC
dna_run3_n100_status dna_run3_n100_encode_word(
    const uint8_t *value, size_t value_len, uint8_t *word, size_t word_cap)
{
    if ((value == NULL) || (word == NULL)) {
        return DNA_RUN3_N100_NULL_POINTER;
    }
    if (value_len != DNA_RUN3_N100_VALUE_BYTES) {
        return DNA_RUN3_N100_BAD_LENGTH;
    }
    if (word_cap < DNA_RUN3_N100_WORD_BYTES) {
        return DNA_RUN3_N100_SHORT_BUFFER;
    }
    if (value[0] >= 64u) {
        return DNA_RUN3_N100_BAD_VALUE;
    }
    dna_run3_n100_write_word(value, word);
    return DNA_RUN3_N100_OK;
}

#endif /* DNA_RUN3_N100_WITH_ENCODER */

#if DNA_RUN3_N100_WITH_DECODER

/* ---- Decoding ---- */

/* Returns SYMBOLS for a byte that is no letter. Bits 1 and 2 of A, C, G and T form a Gray code. */
DNA_RUN3_N100_RAMFUNC
static uint8_t dna_run3_n100_symbol(const uint8_t *word, size_t place)
{
    const uint8_t gray = (uint8_t)((word[place] >> 1) & 3u);
    const uint8_t symbol = (uint8_t)(gray ^ (gray >> 1));

    return (word[place] == DNA_RUN3_N100_ENTRY8(dna_run3_n100_letters, symbol)) ? symbol : (uint8_t)DNA_RUN3_N100_SYMBOLS;
}

DNA_RUN3_N100_RAMFUNC
static void dna_run3_n100_clear(uint8_t *value)
{
    for (size_t k = 0u; k < DNA_RUN3_N100_VALUE_BYTES; k++) {
        value[k] = 0u;
    }
}

/* Adds amount * 2^exponent to the value. */
DNA_RUN3_N100_RAMFUNC
static void dna_run3_n100_add(uint8_t *value, uint32_t amount, uint16_t exponent)
{
    uint32_t carry = amount << ((uint32_t)exponent % 8u);
    size_t index = DNA_RUN3_N100_VALUE_BYTES - ((size_t)exponent / 8u);

    while ((carry != 0u) && (index > 0u)) {
        index--;
        carry += value[index];
        value[index] = (uint8_t)carry;
        carry >>= 8;
    }
}

/* Decodes a word. Returns M if it is valid, or else the place of its first impossible symbol. */
DNA_RUN3_N100_RAMFUNC
static size_t dna_run3_n100_read_word(const uint8_t *word, uint8_t *value)
{
    dna_run3_n100_branch branch;
    /* This many values have a word that begins as this one does, in units of 2^exponent. */
    uint32_t room = 32768u;

    dna_run3_n100_begin(&branch);
    dna_run3_n100_clear(value);
    for (size_t position = 0u; position < DNA_RUN3_N100_BODY; position++) {
        const size_t place = DNA_RUN3_N100_BODY_BEGIN + position;
        const size_t state = branch.state;
        const uint16_t exponent = branch.exponent;
        const uint8_t symbol = dna_run3_n100_symbol(word, place);
        uint32_t passed = 0u;

        if (symbol == DNA_RUN3_N100_SYMBOLS) {
            return place;
        }
        for (uint8_t earlier = 0u; earlier < symbol; earlier++) {
            dna_run3_n100_follow(&branch, position, state, exponent, earlier);
            passed += branch.share;
        }
        dna_run3_n100_follow(&branch, position, state, exponent, symbol);
        if ((passed >= room) || (branch.share == 0u)) {
            return place;
        }
        dna_run3_n100_add(value, passed, exponent);
        room -= passed;
        if (room > branch.share) {
            room = branch.share;
        }
        room <<= exponent - branch.exponent;
    }
    return DNA_RUN3_N100_M;
}

DNA_RUN3_N100_RAMFUNC
dna_run3_n100_status dna_run3_n100_decode_word(
    const uint8_t *word, size_t word_len, uint8_t *value, size_t value_cap)
{
    if ((word == NULL) || (value == NULL)) {
        return DNA_RUN3_N100_NULL_POINTER;
    }
    if (word_len != DNA_RUN3_N100_WORD_BYTES) {
        return DNA_RUN3_N100_BAD_LENGTH;
    }
    if (value_cap < DNA_RUN3_N100_VALUE_BYTES) {
        return DNA_RUN3_N100_SHORT_BUFFER;
    }
    if (dna_run3_n100_read_word(word, value) != DNA_RUN3_N100_M) {
        dna_run3_n100_clear(value);
        return DNA_RUN3_N100_BAD_BLOCK;
    }
    return DNA_RUN3_N100_OK;
}

#endif /* DNA_RUN3_N100_WITH_DECODER */

/* ---- The self-test ---- */

/* This value and its word come from the Python module. */
static const uint8_t dna_run3_n100_known_value[25] DNA_RUN3_N100_FLASH = {
     47,  49,  85, 135, 243, 149, 182, 114, 120, 148,  57,  47,  88,  28, 148, 195,
    215, 234,  75,  65,   5,  94,  51, 102,  76
};
static const uint8_t dna_run3_n100_known_word[100] DNA_RUN3_N100_FLASH = {
    71, 71, 65, 84, 84, 71, 71, 84, 67, 67, 71, 84, 84, 71, 65, 71,
    71, 84, 65, 84, 67, 65, 67, 65, 65, 65, 84, 67, 67, 67, 71, 84,
    65, 84, 71, 65, 71, 65, 71, 71, 65, 84, 67, 65, 67, 71, 65, 67,
    65, 71, 67, 67, 71, 67, 65, 71, 84, 71, 65, 65, 84, 84, 71, 84,
    65, 84, 65, 84, 67, 67, 71, 67, 65, 84, 71, 67, 84, 84, 71, 71,
    84, 67, 67, 65, 71, 71, 67, 67, 71, 67, 84, 71, 84, 71, 71, 84,
    84, 84, 65, 71
};

DNA_RUN3_N100_RAMFUNC
static void dna_run3_n100_load(uint8_t *bytes, dna_run3_n100_address table, size_t count)
{
    /* Without volatile, the compiler may precompute the test or keep a second copy of the table. */
    const volatile dna_run3_n100_address entries = table;

    for (size_t i = 0u; i < count; i++) {
        bytes[i] = DNA_RUN3_N100_BYTE(entries, i);
    }
}

DNA_RUN3_N100_RAMFUNC
static bool dna_run3_n100_matches(const uint8_t *bytes, dna_run3_n100_address table, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        if (bytes[i] != DNA_RUN3_N100_BYTE(table, i)) {
            return false;
        }
    }
    return true;
}

/* Returns whether a value in one table and a word in another are coded as each other. */
DNA_RUN3_N100_RAMFUNC
static bool dna_run3_n100_codes_as(dna_run3_n100_address given_value, dna_run3_n100_address given_word)
{
    uint8_t value[DNA_RUN3_N100_VALUE_BYTES];
    uint8_t word[DNA_RUN3_N100_WORD_BYTES];
    bool same = true;

#if DNA_RUN3_N100_WITH_ENCODER
    dna_run3_n100_load(value, given_value, sizeof value);
    same = same && (dna_run3_n100_encode_word(value, sizeof value, word, sizeof word) == DNA_RUN3_N100_OK);
    same = same && dna_run3_n100_matches(word, given_word, sizeof word);
#endif
#if DNA_RUN3_N100_WITH_DECODER
    dna_run3_n100_load(word, given_word, sizeof word);
    same = same && (dna_run3_n100_decode_word(word, sizeof word, value, sizeof value) == DNA_RUN3_N100_OK);
    same = same && dna_run3_n100_matches(value, given_value, sizeof value);
#endif
    return same;
}

DNA_RUN3_N100_RAMFUNC
static bool dna_run3_n100_codes_known_answer(void)
{
    return dna_run3_n100_codes_as(DNA_RUN3_N100_ADDRESS(dna_run3_n100_known_value), DNA_RUN3_N100_ADDRESS(dna_run3_n100_known_word));
}

/* Extends a CRC-32 by one byte, as zlib's crc32() does. */
DNA_RUN3_N100_RAMFUNC
static uint32_t dna_run3_n100_crc(uint32_t crc, uint8_t byte)
{
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    for (unsigned int i = 0u; i < 8u; i++) {
        bits = ((bits & 1u) != 0u) ? ((bits >> 1) ^ 0xEDB88320u) : (bits >> 1);
    }
    return ~bits;
}

/* Returns the CRC-32 of a table, with each entry's lowest byte first on any processor. */
DNA_RUN3_N100_RAMFUNC
static uint32_t dna_run3_n100_crc_of(dna_run3_n100_address table, size_t entries, size_t entry_bytes)
{
    /* This is volatile so that the compiler cannot compute the answer without reading memory. */
    const volatile dna_run3_n100_address bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = dna_run3_n100_crc(crc, DNA_RUN3_N100_BYTE(bytes, i ^ reversal));
    }
    return crc;
}

DNA_RUN3_N100_RAMFUNC
dna_run3_n100_status dna_run3_n100_selftest(void)
{
    /* The tables come first, because a damaged one could lead the coders out of bounds. */
    bool passed = true;

    passed = passed && (dna_run3_n100_crc_of(DNA_RUN3_N100_ADDRESS(dna_run3_n100_letters), 4u, 1u) == 0xA30E9FF2u);
    passed = passed && (dna_run3_n100_crc_of(DNA_RUN3_N100_ADDRESS(dna_run3_n100_next), 56u, 1u) == 0xF42822D7u);
    passed = passed && (dna_run3_n100_crc_of(DNA_RUN3_N100_ADDRESS(dna_run3_n100_columns), 14u, 1u) == 0x07405431u);
    passed = passed && (dna_run3_n100_crc_of(DNA_RUN3_N100_ADDRESS(dna_run3_n100_rows), 101u, 1u) == 0x1D776132u);
    passed = passed && (dna_run3_n100_crc_of(DNA_RUN3_N100_ADDRESS(dna_run3_n100_mantissas), 300u, 2u) == 0xB2E38804u);
    passed = passed && (dna_run3_n100_crc_of(DNA_RUN3_N100_ADDRESS(dna_run3_n100_exponents), 101u, 1u) == 0x3BF7A477u);
    passed = passed && (dna_run3_n100_crc_of(DNA_RUN3_N100_ADDRESS(dna_run3_n100_known_value), 25u, 1u) == 0x35F0C8B9u);
    passed = passed && (dna_run3_n100_crc_of(DNA_RUN3_N100_ADDRESS(dna_run3_n100_known_word), 100u, 1u) == 0x1C76F8CEu);
    passed = passed && dna_run3_n100_codes_known_answer();
    return passed ? DNA_RUN3_N100_OK : DNA_RUN3_N100_SELFTEST_FAILED;
}
