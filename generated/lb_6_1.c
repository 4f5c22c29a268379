/*
 * lb_6_1: a constrained code. lb_6_1.h describes its use.
 *
 * Constraint:  every 6 bits hold 2 to 4 ones
 * Rate:        21/25 = 0.8400, scheme ranked
 * Fingerprint: afd3d19b90484844
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 6 --delta 1
 *
 * This file is generated: run that command again rather than edit it.
 *
 * A message is its data and a trailer, cut into frames. Each frame begins and ends in the same
 * state of the constraint, so frames and messages can follow each other.
 *
 * Each block of S data bits becomes a word of M bits, which is a path through the constraint's
 * graph. Both directions start with state = HOME and offset = 0.
 *
 * To encode a block, in encode_step():
 *     rank = offset * RADIX + BIAS + block
 *     for k = 0 to M - 1:
 *         bit = (rank >= zero_counts[k][state]);  send bit
 *         rank -= bit * zero_counts[k][state];  state = next[bit][state]
 *     offset = rank
 *
 * To decode a word, in rank_of() and oldest_block():
 *     rank = 0
 *     for k = 0 to M - 1:
 *         receive bit
 *         rank += bit * zero_counts[k][state];  state = next[bit][state]
 *     offset = rank / RADIX
 *     the block of the previous word = (the rank of that word + offset) % RADIX - BIAS
 *
 * The names above have the prefix lb_6_1_ or LB_6_1_ in the code. Its sections are:
 *
 *     Portability                where tables and functions are placed, and how tables are read
 *     Helpers                    the CRC-32, division, and the buffers of a call
 *     Tables                     what both directions read, and the steps that they share
 *     Queues of bits             the conversion between bytes and blocks or words
 *     Sizes                      the coded sizes of frames and of messages
 *     Encoding blocks            the encoder's step, and the bare code's public functions
 *     Encoding frames            the words of a frame, and its path home
 *     Encoding messages          the trailer, and the public functions
 *     Decoding blocks            the decoder's step, and the bare code's public functions
 *     Decoding frames            the words of a frame, and its path home
 *     Holding back the trailer   the checks of the length tag and of any checksum
 *     Finding the last frame     a delay line for the latest coded bytes
 *     Decoding messages          the public functions
 *     The self-test              the CRC-32 of each table, and a known answer
 */
#include "lb_6_1.h"

/* ---- Portability ---- */

/* Define this as an attribute for every function, for example one that places it in RAM. */
#if !defined(LB_6_1_RAMFUNC)
#define LB_6_1_RAMFUNC
#endif

/* This marks the few functions whose body costs less than a call. */
#if !defined(LB_6_1_INLINE)
#if defined(__GNUC__) && !defined(__AVR__)
#define LB_6_1_INLINE __inline__ __attribute__((always_inline))
#else
#define LB_6_1_INLINE
#endif
#endif

/* These place the tables and read them. To override them, define FLASH and the READ macros. */
#if defined(LB_6_1_FLASH)
/* The build has defined its own macros. */
#elif defined(__AVR_HAVE_ELPM__)
/* The linker may put a table past the 64 KiB that a pointer reaches. */
#include <avr/pgmspace.h>
#define LB_6_1_FLASH PROGMEM
typedef uint32_t lb_6_1_address;
#define LB_6_1_ADDRESS(table) (__extension__ pgm_get_far_address(table))
#define LB_6_1_BYTE(address, index) pgm_read_byte_far((address) + (size_t)(index))
#define LB_6_1_ENTRY8(table, index) LB_6_1_BYTE(LB_6_1_ADDRESS(table), index)
#define LB_6_1_ENTRY16(table, index) pgm_read_word_far(LB_6_1_ADDRESS(table) + (2u * (size_t)(index)))
#define LB_6_1_ENTRY32(table, index) pgm_read_dword_far(LB_6_1_ADDRESS(table) + (4u * (size_t)(index)))
#elif defined(__AVR__)
#include <avr/pgmspace.h>
#define LB_6_1_FLASH PROGMEM
#define LB_6_1_READ8(address) pgm_read_byte(address)
#define LB_6_1_READ16(address) pgm_read_word(address)
#define LB_6_1_READ32(address) pgm_read_dword(address)
#elif defined(ESP8266) || (defined(__XTENSA__) && defined(__XTENSA_CALL0_ABI__))
/* The ESP8266 keeps plain constants in RAM, and reads its flash only in aligned 32-bit words. */
#define LB_6_1_FLASH __attribute__((section(".irom.text"), aligned(4)))
#define LB_6_1_READ32(address) \
    (*(const volatile lb_6_1_aligned *)((uintptr_t)(address) & ~(uintptr_t)3u))
#define LB_6_1_READ8(address) \
    ((uint8_t)(LB_6_1_READ32(address) >> (((uintptr_t)(address) & 3u) * 8u)))
#define LB_6_1_READ16(address) \
    ((uint16_t)(LB_6_1_READ32(address) >> (((uintptr_t)(address) & 2u) * 8u)))
typedef uint32_t __attribute__((may_alias)) lb_6_1_aligned;
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define LB_6_1_FLASH __attribute__((aligned(8))) /* avoids padding each table to 32 bytes */
#else
#define LB_6_1_FLASH
#endif
#define LB_6_1_READ8(address) (*(address))
#define LB_6_1_READ16(address) (*(address))
#define LB_6_1_READ32(address) (*(address))
#endif

#if !defined(LB_6_1_ADDRESS)
typedef const uint8_t *lb_6_1_address;
#define LB_6_1_ADDRESS(table) ((lb_6_1_address)(table))
#define LB_6_1_BYTE(address, index) LB_6_1_READ8(&(address)[(index)])
#define LB_6_1_ENTRY8(table, index) LB_6_1_READ8(&(table)[(index)])
#define LB_6_1_ENTRY16(table, index) LB_6_1_READ16(&(table)[(index)])
#define LB_6_1_ENTRY32(table, index) LB_6_1_READ32(&(table)[(index)])
#endif

/* ---- Helpers ---- */

/* Extends a CRC-32 by one byte, as zlib's crc32() does. */
LB_6_1_RAMFUNC
static uint32_t lb_6_1_crc(uint32_t crc, uint8_t byte)
{
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    for (unsigned int i = 0u; i < 8u; i++) {
        bits = ((bits & 1u) != 0u) ? ((bits >> 1) ^ 0xEDB88320u) : (bits >> 1);
    }
    return ~bits;
}

/* Sizes are divided a few times a frame. The library's routine for Cortex-M0 is far larger. */
#if defined(__ARM_ARCH_6M__)
LB_6_1_RAMFUNC
static uint32_t lb_6_1_quotient(uint32_t dividend, uint32_t divisor)
{
    uint32_t rest = dividend;
    uint32_t quotient = 0u;
    uint32_t place = 0u;

    for (uint32_t high = dividend; high >= divisor; high >>= 1) {
        place++;
    }
    while (place > 0u) {
        place--;
        quotient <<= 1;
        if ((rest >> place) >= divisor) {
            rest -= divisor << place;
            quotient++;
        }
    }
    return quotient;
}
#define LB_6_1_DIVIDE(dividend, divisor) lb_6_1_quotient(dividend, divisor)
#else
#define LB_6_1_DIVIDE(dividend, divisor) ((dividend) / (divisor))
#endif

/* These are the phases of an encoder or a decoder. A state of all zeros is closed. */
#define LB_6_1_PHASE_CLOSED 0u
#define LB_6_1_PHASE_OPEN 1u
#define LB_6_1_PHASE_FINISHING 2u

/* These are the buffers of one call, and how much of each it has used. */
typedef struct {
    const uint8_t *in;
    size_t in_len;
    size_t consumed;
    uint8_t *out;
    size_t out_cap;
    size_t produced;
} lb_6_1_buffers;

LB_6_1_RAMFUNC
static void lb_6_1_clear(uint8_t *bytes, size_t count)
{
    /* Without volatile, the compiler calls memset, which takes more flash. */
    volatile uint8_t *const cleared = bytes;

    for (size_t i = 0u; i < count; i++) {
        cleared[i] = 0u;
    }
}

/* Zeroes the count that a call reports. Returns false if it, or a buffer with a size, is null. */
LB_6_1_RAMFUNC
static bool lb_6_1_accept(const uint8_t *buffer, size_t size, size_t *count)
{
    if (count == NULL) {
        return false;
    }
    *count = 0u;
    return (buffer != NULL) || (size == 0u);
}

/* ---- Tables ---- */

#define LB_6_1_STATES 24u /* also the number of the dead state, where a forbidden bit leads */
#define LB_6_1_HOME 1u
#define LB_6_1_BY_ONE 25u
#define LB_6_1_BLOCK_MASK ((lb_6_1_word)0x1FFFFFu)
#define LB_6_1_WORD_MASK ((lb_6_1_word)0x1FFFFFFu)

/* This is each state's successor after a 0 and then, from entry BY_ONE on, after a 1. */
static const uint8_t lb_6_1_next[50] LB_6_1_FLASH = {
     2,  4,  5, 11, 12, 13,  9,  2,  4,  5, 20, 21, 22, 23, 18,  9,
     2,  4,  5, 24, 24, 24, 24, 24, 24,  6,  7,  8,  0,  1,  3, 14,
    15, 16, 17,  0,  1,  3, 10, 24, 24, 24, 24, 24,  0,  1,  3, 10,
    19, 24
};

/*
 * The encoder is in a state of the graph, with an offset below that state's weight. List the
 * M-bit paths from a state in order, each once for every offset of the state that it ends in.
 * A place in that list is a rank.
 */

/* An offset and a block choose a rank. The bias lets a word show the offset before it. */
#define LB_6_1_RADIX ((lb_6_1_word)2097183u)
#define LB_6_1_BIAS ((lb_6_1_word)31u)

/* For each state, row k counts the ranks whose word goes on from there with a 0 as bit k. */
static const uint32_t lb_6_1_zero_counts[601] LB_6_1_FLASH = {
    36476405, 37615810, 32959932, 32372277, 29757168, 22557520, 30127981, 36476405,
    37615810, 32959932, 21001729, 20365573, 16821108, 10274379, 18402254, 30127981,
    36476405, 37615810, 32959932,        0,        0,        0,        0,        0,
    20365573, 21001729, 18402254, 18074151, 16614081, 12594359, 16821108, 20365573,
    21001729, 18402254, 11725727, 11370548,  9391595,  5736412, 10274379, 16821108,
    20365573, 21001729, 18402254,        0,        0,        0,        0,        0,
    11370548, 11725727, 10274379, 10091194,  9276002,  7031706,  9391595, 11370548,
    11725727, 10274379,  6546729,  6348424,  5243533,  3202764,  5736412,  9391595,
    11370548, 11725727, 10274379,        0,        0,        0,        0,        0,
     6348424,  6546729,  5736412,  5634136,  5178998,  3925955,  5243533,  6348424,
     6546729,  5736412,  3655183,  3544465,  2927578,  1788173,  3202764,  5243533,
     6348424,  6546729,  5736412,        0,        0,        0,        0,        0,
     3544465,  3655183,  3202764,  3145660,  2891546,  2191947,  2927578,  3544465,
     3655183,  3202764,  2040769,  1978953,  1634533,   998377,  1788173,  2927578,
     3544465,  3655183,  3202764,        0,        0,        0,        0,        0,
     1978953,  2040769,  1788173,  1756292,  1614414,  1223811,  1634533,  1978953,
     2040769,  1788173,  1139405,  1104891,   912593,   557414,   998377,  1634533,
     1978953,  2040769,  1788173,        0,        0,        0,        0,        0,
     1104891,  1139405,   998377,   980576,   901364,   683282,   912593,  1104891,
     1139405,   998377,   636156,   616887,   509523,   311218,   557414,   912593,
     1104891,  1139405,   998377,        0,        0,        0,        0,        0,
      616887,   636156,   557414,   547477,   503249,   381490,   509523,   616887,
      636156,   557414,   355179,   344420,   284477,   173759,   311218,   509523,
      616887,   636156,   557414,        0,        0,        0,        0,        0,
      344420,   355179,   311218,   305669,   280977,   212994,   284477,   344420,
      355179,   311218,   198305,   192298,   158829,    97013,   173759,   284477,
      344420,   355179,   311218,        0,        0,        0,        0,        0,
      192298,   198305,   173759,   170661,   156874,   118920,   158829,   192298,
      198305,   173759,   110718,   107364,    88679,    54165,    97013,   158829,
      192298,   198305,   173759,        0,        0,        0,        0,        0,
      107364,   110718,    97013,    95285,    87587,    66395,    88679,   107364,
      110718,    97013,    61816,    59943,    49510,    30241,    54165,    88679,
      107364,   110718,    97013,        0,        0,        0,        0,        0,
       59943,    61816,    54165,    53199,    48902,    37070,    49510,    59943,
       61816,    54165,    34514,    33469,    27644,    16885,    30241,    49510,
       59943,    61816,    54165,        0,        0,        0,        0,        0,
       33469,    34514,    30241,    29702,    27302,    20696,    27644,    33469,
       34514,    30241,    19269,    18685,    15433,     9426,    16885,    27644,
       33469,    34514,    30241,        0,        0,        0,        0,        0,
       18685,    19269,    16885,    16584,    15245,    11556,    15433,    18685,
       19269,    16885,    10759,    10433,     8617,     5263,     9426,    15433,
       18685,    19269,    16885,        0,        0,        0,        0,        0,
       10433,    10759,     9426,     9259,     8510,     6452,     8617,    10433,
       10759,     9426,     6007,     5825,     4812,     2939,     5263,     8617,
       10433,    10759,     9426,        0,        0,        0,        0,        0,
        5825,     6007,     5263,     5170,     4752,     3601,     4812,     5825,
        6007,     5263,     3354,     3252,     2685,     1640,     2939,     4812,
        5825,     6007,     5263,        0,        0,        0,        0,        0,
        3252,     3354,     2939,     2886,     2653,     2011,     2685,     3252,
        3354,     2939,     1873,     1816,     1500,      916,     1640,     2685,
        3252,     3354,     2939,        0,        0,        0,        0,        0,
        1816,     1873,     1640,     1612,     1481,     1123,     1500,     1816,
        1873,     1640,     1045,     1013,      837,      511,      916,     1500,
        1816,     1873,     1640,        0,        0,        0,        0,        0,
        1013,     1045,      916,      900,      828,      627,      837,     1013,
        1045,      916,      584,      567,      468,      286,      511,      837,
        1013,     1045,      916,        0,        0,        0,        0,        0,
         567,      584,      511,      502,      461,      349,      468,      567,
         584,      511,      326,      316,      261,      159,      286,      468,
         567,      584,      511,        0,        0,        0,        0,        0,
         316,      326,      286,      281,      258,      195,      261,      316,
         326,      286,      182,      176,      145,       88,      159,      261,
         316,      326,      286,        0,        0,        0,        0,        0,
         176,      182,      159,      157,      144,      110,      145,      176,
         182,      159,      102,       99,       82,       50,       88,      145,
         176,      182,      159,        0,        0,        0,        0,        0,
          99,      102,       88,       88,       80,       60,       82,       99,
         102,       88,       57,       55,       45,       28,       50,       82,
          99,      102,       88,        0,        0,        0,        0,        0,
          55,       57,       50,       49,       45,       33,       45,       55,
          57,       50,       32,       31,       25,       15,       28,       45,
          55,       57,       50,        0,        0,        0,        0,        0,
          31,       32,       28,       27,       25,       19,       25,       31,
          32,       28,       17,       17,       14,        8,       15,       25,
          31,       32,       28,        0,        0,        0,        0,        0,
           0
};

/* A row is a pointer wherever a pointer can reach the table, since that is faster than an index. */
#if defined(LB_6_1_READ8)
typedef const uint32_t *lb_6_1_row;
#define LB_6_1_FIRST_ROW lb_6_1_zero_counts
#define LB_6_1_ROWS_ON(row, count) (&(row)[(count) * LB_6_1_STATES])
#define LB_6_1_ZEROS(row, state) LB_6_1_READ32(&(row)[(state)])
#else
typedef size_t lb_6_1_row;
#define LB_6_1_FIRST_ROW 0u
#define LB_6_1_ROWS_ON(row, count) ((row) + ((count) * LB_6_1_STATES))
#define LB_6_1_ZEROS(row, state) LB_6_1_ENTRY32(lb_6_1_zero_counts, (row) + (state))
#endif

LB_6_1_RAMFUNC
static LB_6_1_INLINE lb_6_1_row lb_6_1_first_row(void)
{
    lb_6_1_row row = LB_6_1_FIRST_ROW;

#if defined(__GNUC__) && defined(__thumb__)
    __asm__("" : "+r"(row)); /* stops the compiler from turning it into an index */
#endif
    return row;
}

/* For each state, row k holds the bit to send on the path home when k more bits follow it. */
static const uint8_t lb_6_1_home_path[111] LB_6_1_FLASH = {
     16,   8,  16,   0,   0,   0,  52,  58, 112,   0,   0,   0,  32,  60, 120,   0,
     32, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0,
    248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,
      0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,
      0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0,
    248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,
      0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248
};

LB_6_1_RAMFUNC
static lb_6_1_graph_state lb_6_1_follow(lb_6_1_graph_state state, bool one)
{
    return LB_6_1_ENTRY8(lb_6_1_next, (size_t)state + (one ? LB_6_1_BY_ONE : 0u));
}

/* Takes one step of the path home, and returns whether it is a 1. */
LB_6_1_RAMFUNC
static bool lb_6_1_step_home(lb_6_1_graph_state *state, size_t later_bits)
{
    const size_t column = *state;
    const size_t ones = LB_6_1_ENTRY8(lb_6_1_home_path, (later_bits * 3u) + (column / 8u));
    const bool one = ((ones >> (column % 8u)) & 1u) != 0u;

    *state = lb_6_1_follow(*state, one);
    return one;
}

/* ---- Queues of bits ---- */

/*
 * A queue either takes bytes and gives bits, or takes bits and gives bytes. Nothing is pushed
 * while something could be pulled.
 */

LB_6_1_RAMFUNC
static LB_6_1_INLINE void lb_6_1_push_byte(lb_6_1_queue *queue, uint8_t byte)
{
    queue->bits = (queue->bits << 8) | byte;
    queue->count += 8u;
}

/* Returns the oldest `count` bits in its low bits. The caller masks off the higher ones. */
LB_6_1_RAMFUNC
static LB_6_1_INLINE lb_6_1_word lb_6_1_pull_bits(lb_6_1_queue *queue, unsigned int count)
{
    queue->count -= count;
    return queue->bits >> queue->count;
}

LB_6_1_RAMFUNC
static LB_6_1_INLINE void lb_6_1_push_bits(lb_6_1_queue *queue, lb_6_1_word bits, unsigned int count)
{
    queue->bits = (queue->bits << count) | bits;
    queue->count += count;
}

LB_6_1_RAMFUNC
static LB_6_1_INLINE uint8_t lb_6_1_pull_byte(lb_6_1_queue *queue)
{
    return (uint8_t)lb_6_1_pull_bits(queue, 8u);
}

/* ---- Sizes ---- */

/*
 * A frame is a word for each block, then the tail, which is LOOKAHEAD blocks of zeros, and then
 * a path to the home state. All of these follow the graph, so every bit obeys the constraint.
 */
#define LB_6_1_TAIL_BITS 25u
#define LB_6_1_CLOSING_BITS 31u /* TAIL_BITS and the shortest path home */

LB_6_1_RAMFUNC
static uint32_t lb_6_1_blocks_in(uint32_t payload_bytes)
{
    return LB_6_1_DIVIDE((payload_bytes * 8u) + (LB_6_1_S - 1u), LB_6_1_S);
}

LB_6_1_RAMFUNC
static uint32_t lb_6_1_coded_bytes(uint32_t payload_bytes)
{
    const uint32_t bits = LB_6_1_DIVIDE(((payload_bytes * 8u) + (LB_6_1_S - 1u)) * LB_6_1_M, LB_6_1_S);
    const uint32_t units = (bits + LB_6_1_CLOSING_BITS + 7u) / 8u;

    if (payload_bytes == 0u) {
        return 0u;
    }
    return units;
}

#if LB_6_1_WITH_DECODER
/* Returns the most payload bytes whose frame fits in a coded size. */
LB_6_1_RAMFUNC
static uint32_t lb_6_1_payload_bytes(uint32_t coded_bytes)
{
    const uint32_t bits = coded_bytes * 8u;
    uint32_t bytes = 0u;

    if (bits >= (LB_6_1_CLOSING_BITS + LB_6_1_M)) {
        const uint32_t payload_bits =
            LB_6_1_DIVIDE((((bits - LB_6_1_CLOSING_BITS) + 1u) * LB_6_1_S) - 1u, LB_6_1_M);

        bytes = (payload_bits - (LB_6_1_S - 1u)) / 8u;
    }
    return (bytes < LB_6_1_FRAME_BYTES) ? bytes : (uint32_t)LB_6_1_FRAME_BYTES;
}
#endif

#if LB_6_1_WITH_DECODER
LB_6_1_RAMFUNC
static uint32_t lb_6_1_last_block_bit(uint32_t payload_bytes)
{
    return (payload_bytes > 0u) ? ((lb_6_1_blocks_in(payload_bytes) - 1u) * LB_6_1_M) : 0u;
}
#endif

/* The trailer depends on the fingerprint, so that the messages of another code are refused. */
#define LB_6_1_TAG_SEAL 0xAFD3u

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_encoded_size(size_t in_len, size_t *out_len)
{
    const size_t limit = ~(size_t)0u;
    const size_t frames = (size_t)LB_6_1_DIVIDE(in_len, LB_6_1_FRAME_BYTES);
    uint32_t rest = (uint32_t)(in_len - (frames * LB_6_1_FRAME_BYTES)) + LB_6_1_TRAILER_BYTES;
    unsigned long ending = 0u;

    if (out_len == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    *out_len = 0u;
    if (rest >= LB_6_1_FRAME_BYTES) {
        rest -= (uint32_t)LB_6_1_FRAME_BYTES;
        ending += LB_6_1_CODED_FRAME_BYTES;
    }
    ending += lb_6_1_coded_bytes(rest);
    if ((ending > limit) || (frames > LB_6_1_DIVIDE(limit - ending, LB_6_1_CODED_FRAME_BYTES))) {
        return LB_6_1_SIZE_OVERFLOW;
    }
    *out_len = (size_t)((frames * LB_6_1_CODED_FRAME_BYTES) + ending);
    return LB_6_1_OK;
}

#if LB_6_1_WITH_ENCODER

/* ---- Encoding blocks ---- */

LB_6_1_RAMFUNC
static void lb_6_1_start_encoder(lb_6_1_block_writer *encoder)
{
    encoder->state = LB_6_1_HOME;
    encoder->offset = 0u;
}

LB_6_1_RAMFUNC
static lb_6_1_graph_state lb_6_1_encoder_state(const lb_6_1_block_writer *encoder)
{
    return encoder->state;
}

/* Returns the word that holds the block's rank. What is left of the rank is the next offset. */
LB_6_1_RAMFUNC
static lb_6_1_word lb_6_1_encode_step(lb_6_1_block_writer *encoder, lb_6_1_word block)
{
    lb_6_1_word rank = (encoder->offset * LB_6_1_RADIX) + LB_6_1_BIAS + block;
    lb_6_1_word bits = 0u;
    size_t state = encoder->state;
    lb_6_1_row row = lb_6_1_first_row();
    const lb_6_1_row end_row = LB_6_1_ROWS_ON(row, LB_6_1_M);

    do {
        const lb_6_1_word zeros = LB_6_1_ZEROS(row, state);

        bits <<= 1;
        if (rank >= zeros) {
            rank -= zeros;
            bits++;
            state += LB_6_1_BY_ONE;
        }
        state = LB_6_1_ENTRY8(lb_6_1_next, state);
        row = LB_6_1_ROWS_ON(row, 1u);
    } while (row != end_row);
    encoder->state = (lb_6_1_graph_state)state;
    encoder->offset = rank;
    return bits;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_bare_encoder_init(lb_6_1_bare_encoder *encoder)
{
    if (encoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    lb_6_1_start_encoder(encoder);
    return LB_6_1_OK;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_encode_block(
    lb_6_1_bare_encoder *encoder, lb_6_1_word block, lb_6_1_word *word)
{
    if ((encoder == NULL) || (word == NULL)) {
        return LB_6_1_NULL_POINTER;
    }
    if (block > LB_6_1_BLOCK_MASK) {
        return LB_6_1_BAD_VALUE;
    }
    *word = lb_6_1_encode_step(encoder, block);
    return LB_6_1_OK;
}

/* ---- Encoding frames ---- */

LB_6_1_RAMFUNC
static void lb_6_1_open_frame(lb_6_1_frame_writer *frame)
{
    lb_6_1_start_encoder(&frame->blocks);
    frame->steps_closed = 0u;
}

/* Runs until the input is used up, or until a coded byte finds the output full. */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_write_frame(lb_6_1_frame_writer *frame, lb_6_1_buffers *io)
{
    for (;;) {
        lb_6_1_queue coded;
        lb_6_1_queue payload;
        lb_6_1_word block;
        size_t index;

        coded = frame->coded;
        for (index = io->produced; (coded.count >= 8u) && (index < io->out_cap); index++) {
            io->out[index] = lb_6_1_pull_byte(&coded);
        }
        io->produced = index;
        frame->coded = coded;
        if (coded.count >= 8u) {
            return LB_6_1_SHORT_BUFFER;
        }
        payload = frame->payload;
        for (index = io->consumed; (payload.count < LB_6_1_S) && (index < io->in_len); index++) {
            lb_6_1_push_byte(&payload, io->in[index]);
        }
        io->consumed = index;
        frame->payload = payload;
        if (payload.count < LB_6_1_S) {
            return LB_6_1_OK;
        }
        block = lb_6_1_pull_bits(&frame->payload, LB_6_1_S) & LB_6_1_BLOCK_MASK;
        lb_6_1_push_bits(&frame->coded, lb_6_1_encode_step(&frame->blocks, block), LB_6_1_M);
    }
}

LB_6_1_RAMFUNC
static void lb_6_1_fill_block_with_zeros(lb_6_1_queue *payload)
{
    const unsigned int zeros = LB_6_1_S - payload->count;

    lb_6_1_push_bits(payload, 0u, zeros);
}

/*
 * Writes the last block, and all that follows it. Each pass of the loop makes at most one word,
 * so the call can stop when the output is full and go on later.
 */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_close_frame(
    lb_6_1_frame_writer *frame, uint32_t payload_bytes, lb_6_1_buffers *io)
{
    while (lb_6_1_write_frame(frame, io) == LB_6_1_OK) {
        if (frame->payload.count > 0u) {
            lb_6_1_fill_block_with_zeros(&frame->payload);
        } else if (frame->steps_closed < LB_6_1_LOOKAHEAD) {
            frame->steps_closed++;
            lb_6_1_fill_block_with_zeros(&frame->payload);
        } else if (frame->steps_closed == LB_6_1_LOOKAHEAD) {
            const uint32_t sent = (lb_6_1_blocks_in(payload_bytes) * LB_6_1_M) + LB_6_1_TAIL_BITS;

            frame->steps_closed++;
            frame->path_bits = (uint8_t)((lb_6_1_coded_bytes(payload_bytes) * 8u) - sent);
            frame->state = lb_6_1_encoder_state(&frame->blocks);
        } else if (frame->path_bits > 0u) {
            do {
                bool one;

                frame->path_bits--;
                one = lb_6_1_step_home(&frame->state, frame->path_bits);
                lb_6_1_push_bits(&frame->coded, one ? 1u : 0u, 1u);
            } while (frame->coded.count < 8u);
        } else {
            return LB_6_1_OK;
        }
    }
    return LB_6_1_SHORT_BUFFER;
}

/* ---- Encoding messages ---- */

/* Cuts the input into frames. It carries on where an earlier call stopped. */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_send_payload(lb_6_1_encoder *encoder, lb_6_1_buffers *io)
{
    const size_t in_len = io->in_len;
    lb_6_1_status status = LB_6_1_OK;

    do {
        if (!encoder->closing) {
            const size_t start = io->consumed;
            const lb_6_1_byte_count room = (lb_6_1_byte_count)(LB_6_1_FRAME_BYTES - encoder->filled);

            io->in_len = ((in_len - start) > room) ? (start + (size_t)room) : in_len;
            status = lb_6_1_write_frame(&encoder->frame, io);
            encoder->filled = (lb_6_1_byte_count)(encoder->filled + (io->consumed - start));
            encoder->closing = (status == LB_6_1_OK) && (encoder->filled == LB_6_1_FRAME_BYTES);
        }
        if (encoder->closing) {
            io->in_len = io->consumed;
            status = lb_6_1_close_frame(&encoder->frame, encoder->filled, io);
            if (status == LB_6_1_OK) {
                lb_6_1_open_frame(&encoder->frame);
                encoder->filled = 0u;
                encoder->closing = false;
            }
        }
    } while ((status == LB_6_1_OK) && (io->consumed < in_len));
    return status;
}

/* Encodes data, and records the consumed bytes for the trailer. */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_send_data(lb_6_1_encoder *encoder, lb_6_1_buffers *io)
{
    const lb_6_1_status status = lb_6_1_send_payload(encoder, io);

    encoder->length = (uint16_t)(encoder->length + io->consumed);
    return status;
}

LB_6_1_RAMFUNC
static uint8_t lb_6_1_next_trailer_byte(const lb_6_1_encoder *encoder)
{
    const uint32_t later = (uint32_t)encoder->trailer_left - 1u;

    if (later < 2u) {
        return (uint8_t)(((uint32_t)encoder->length ^ LB_6_1_TAG_SEAL) >> (later * 8u));
    }
    return 0u;
}

/* Encodes the trailer and closes the last frame. It carries on where an earlier call stopped. */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_send_ending(lb_6_1_encoder *encoder, lb_6_1_buffers *io)
{
    lb_6_1_status status = LB_6_1_OK;

    if (encoder->phase == LB_6_1_PHASE_OPEN) {
        encoder->phase = LB_6_1_PHASE_FINISHING;
        encoder->trailer_left = LB_6_1_TRAILER_BYTES;
    }
    io->in = &encoder->trailer_byte;
    while ((status == LB_6_1_OK) && (encoder->phase == LB_6_1_PHASE_FINISHING)) {
        encoder->trailer_byte = lb_6_1_next_trailer_byte(encoder);
        io->in_len = (encoder->trailer_left > 0u) ? sizeof(encoder->trailer_byte) : 0u;
        io->consumed = 0u;
        status = lb_6_1_send_payload(encoder, io);
        encoder->trailer_left = (uint8_t)(encoder->trailer_left - io->consumed);
        if ((status == LB_6_1_OK) && (encoder->trailer_left == 0u)) {
            if (encoder->filled == 0u) {
                encoder->phase = LB_6_1_PHASE_CLOSED;
            } else {
                encoder->closing = true;
            }
        }
    }
    return status;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_encoder_init(lb_6_1_encoder *encoder)
{
    if (encoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    lb_6_1_clear((uint8_t *)encoder, sizeof(*encoder));
    encoder->phase = LB_6_1_PHASE_OPEN;
    lb_6_1_open_frame(&encoder->frame);
    return LB_6_1_OK;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_encoder_update(
    lb_6_1_encoder *encoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced)
{
    const bool has_input = lb_6_1_accept(in, in_len, consumed);
    const bool has_output = lb_6_1_accept(out, out_cap, produced);
    lb_6_1_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    lb_6_1_status status;

    if ((encoder == NULL) || !has_input || !has_output) {
        return LB_6_1_NULL_POINTER;
    }
    if (encoder->phase != LB_6_1_PHASE_OPEN) {
        return LB_6_1_MISUSE;
    }
    status = lb_6_1_send_data(encoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_encoder_finish(
    lb_6_1_encoder *encoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    lb_6_1_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    lb_6_1_status status;

    if (!lb_6_1_accept(out, out_cap, produced) || (encoder == NULL)) {
        return LB_6_1_NULL_POINTER;
    }
    if (encoder->phase == LB_6_1_PHASE_CLOSED) {
        return LB_6_1_MISUSE;
    }
    status = lb_6_1_send_ending(encoder, &io);
    *produced = io.produced;
    return status;
}

LB_6_1_RAMFUNC
static LB_6_1_INLINE lb_6_1_status lb_6_1_encode_whole(lb_6_1_encoder *encoder, lb_6_1_buffers *io)
{
    (void)lb_6_1_encoder_init(encoder);
    (void)lb_6_1_send_data(encoder, io);
    return lb_6_1_send_ending(encoder, io);
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_encode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    lb_6_1_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    lb_6_1_encoder encoder;
    size_t size;

    if (!lb_6_1_accept(out, out_cap, out_len) || !lb_6_1_accept(in, in_len, &io.consumed)) {
        return LB_6_1_NULL_POINTER;
    }
    if (lb_6_1_encoded_size(in_len, &size) != LB_6_1_OK) {
        return LB_6_1_SIZE_OVERFLOW;
    }
    if (size > out_cap) {
        return LB_6_1_SHORT_BUFFER;
    }
    (void)lb_6_1_encode_whole(&encoder, &io); /* cannot fail, since the room was checked */
    *out_len = io.produced;
    return LB_6_1_OK;
}

#endif /* LB_6_1_WITH_ENCODER */

#if LB_6_1_WITH_DECODER

LB_6_1_RAMFUNC
static size_t lb_6_1_least(size_t one, size_t other)
{
    return (one < other) ? one : other;
}

/* ---- Decoding blocks ---- */

/* The weight of a state is the number of offsets that it has. */
static const uint8_t lb_6_1_weights[25] LB_6_1_FLASH = {
    28, 32, 31, 31, 32, 28, 19, 25, 27, 25, 25, 27, 25, 19,  8, 14,
    17, 17, 15, 15, 17, 17, 14,  8,  0
};

/* Finds a word's first rank. Returns false unless the word leads to a state with an offset. */
LB_6_1_RAMFUNC
static LB_6_1_INLINE bool lb_6_1_rank_of(lb_6_1_word word, lb_6_1_graph_state *end, lb_6_1_word *rank)
{
    lb_6_1_word bits = word << 7;
    lb_6_1_word sum = 0u;
    size_t state = *end;
    lb_6_1_row row = lb_6_1_first_row();
    const lb_6_1_row end_row = LB_6_1_ROWS_ON(row, LB_6_1_M);

    do {
        if ((bits & 0x80000000u) != 0u) {
            sum += LB_6_1_ZEROS(row, state);
            state += LB_6_1_BY_ONE;
        }
        state = LB_6_1_ENTRY8(lb_6_1_next, state);
        bits <<= 1;
        row = LB_6_1_ROWS_ON(row, 1u);
    } while (row != end_row);
    *end = (lb_6_1_graph_state)state;
    *rank = sum;
    return LB_6_1_ENTRY8(lb_6_1_weights, state) != 0u;
}

LB_6_1_RAMFUNC
static void lb_6_1_start_decoder(lb_6_1_block_reader *decoder)
{
    decoder->state = LB_6_1_HOME;
    decoder->rank = 0u;
    decoder->offset = 0u;
}

LB_6_1_RAMFUNC
static lb_6_1_graph_state lb_6_1_decoder_state(const lb_6_1_block_reader *decoder)
{
    return decoder->state;
}

/* Reads the next word. Returns false if the graph does not allow it. */
LB_6_1_RAMFUNC
static bool lb_6_1_take_word(lb_6_1_block_reader *decoder, lb_6_1_word word)
{
    decoder->earlier_rank = decoder->rank;
    decoder->earlier_state = decoder->state;
    return lb_6_1_rank_of(word, &decoder->state, &decoder->rank);
}

/* Returns rank / RADIX without dividing. The estimate may be a little low; the loop corrects it. */
LB_6_1_RAMFUNC
static lb_6_1_word lb_6_1_offset_of(lb_6_1_word rank)
{
    lb_6_1_word offset = ((rank >> 11) * 32767u) >> 25;
    lb_6_1_word rest = rank - (offset * LB_6_1_RADIX);

    while (rest >= LB_6_1_RADIX) {
        rest -= LB_6_1_RADIX;
        offset++;
    }
    return offset;
}

/*
 * Finds the block of the previous word, since the latest word shows the offset between the two.
 * Returns false if the encoder never sends the previous word there.
 */
LB_6_1_RAMFUNC
static bool lb_6_1_oldest_block(lb_6_1_block_reader *decoder, lb_6_1_word *block)
{
    const lb_6_1_word last_rank = (lb_6_1_word)67109855u; /* the encoder's highest rank */
    const lb_6_1_word lowest = (decoder->offset * LB_6_1_RADIX) + LB_6_1_BIAS;

    if (decoder->rank > last_rank) {
        return false;
    }
    decoder->offset = lb_6_1_offset_of(decoder->rank);
    *block = (decoder->earlier_rank + decoder->offset) - lowest;
    return (decoder->offset < LB_6_1_ENTRY8(lb_6_1_weights, decoder->earlier_state)) &&
           (*block <= LB_6_1_BLOCK_MASK);
}

/* Returns whether the latest word is the one that the encoder sends for a block of 0. */
LB_6_1_RAMFUNC
static bool lb_6_1_is_flushed(const lb_6_1_block_reader *decoder)
{
    const lb_6_1_word after = ((decoder->offset * LB_6_1_RADIX) + LB_6_1_BIAS) - decoder->rank;

    return after < LB_6_1_ENTRY8(lb_6_1_weights, decoder->state);
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_bare_decoder_init(lb_6_1_bare_decoder *decoder)
{
    if (decoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    lb_6_1_start_decoder(&decoder->blocks);
    decoder->waiting = LB_6_1_LOOKAHEAD;
    decoder->open = true;
    return LB_6_1_OK;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_decode_block(
    lb_6_1_bare_decoder *decoder, lb_6_1_word word, lb_6_1_word *block, bool *ready)
{
    if ((decoder == NULL) || (block == NULL) || (ready == NULL)) {
        return LB_6_1_NULL_POINTER;
    }
    *ready = false;
    if (!decoder->open) {
        return LB_6_1_MISUSE;
    }
    decoder->open = (word <= LB_6_1_WORD_MASK) ? lb_6_1_take_word(&decoder->blocks, word) : false;
    if (!decoder->open) {
        return LB_6_1_BAD_BLOCK;
    }
    if (decoder->waiting > 0u) {
        decoder->waiting--;
    } else {
        decoder->open = lb_6_1_oldest_block(&decoder->blocks, block);
        *ready = decoder->open;
    }
    return decoder->open ? LB_6_1_OK : LB_6_1_BAD_BLOCK;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_bare_decoder_finish(lb_6_1_bare_decoder *decoder)
{
    if (decoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    if (!decoder->open) {
        return LB_6_1_MISUSE;
    }
    decoder->open = false;
    if (decoder->waiting > 0u) {
        return LB_6_1_BAD_LENGTH;
    }
    return lb_6_1_is_flushed(&decoder->blocks) ? LB_6_1_OK : LB_6_1_BAD_BLOCK;
}

/* ---- Decoding frames ---- */

LB_6_1_RAMFUNC
static LB_6_1_INLINE void lb_6_1_expect_frame(
    lb_6_1_frame_reader *frame, uint32_t payload_bytes, uint32_t blocks, uint32_t coded_bytes)
{
    frame->frame_words = (lb_6_1_word_count)(blocks + LB_6_1_LOOKAHEAD);
    frame->fill_bits = (uint8_t)((blocks * LB_6_1_S) - (payload_bytes * 8u));
    frame->path_bits = (uint8_t)((coded_bytes * 8u) - ((blocks * LB_6_1_M) + LB_6_1_TAIL_BITS));
}

LB_6_1_RAMFUNC
static void lb_6_1_shorten_frame(lb_6_1_frame_reader *frame, uint32_t coded_bytes)
{
    const uint32_t payload_bytes = lb_6_1_payload_bytes(coded_bytes);

    lb_6_1_expect_frame(frame, payload_bytes, lb_6_1_blocks_in(payload_bytes), coded_bytes);
}

LB_6_1_RAMFUNC
static void lb_6_1_start_frame(lb_6_1_frame_reader *frame)
{
    const uint32_t blocks = (((uint32_t)LB_6_1_FRAME_BYTES * 8u) + (LB_6_1_S - 1u)) / LB_6_1_S;

    lb_6_1_expect_frame(frame, (uint32_t)LB_6_1_FRAME_BYTES, blocks, (uint32_t)LB_6_1_CODED_FRAME_BYTES);
    lb_6_1_start_decoder(&frame->blocks);
    frame->words = 0u;
}

LB_6_1_RAMFUNC
static uint32_t lb_6_1_fault_bit(const lb_6_1_frame_reader *frame)
{
    return (uint32_t)frame->words * LB_6_1_M;
}

/* Removes the zeros that complete the frame's last block, and checks them and the tail. */
LB_6_1_RAMFUNC
static bool lb_6_1_end_blocks(lb_6_1_frame_reader *frame, lb_6_1_word block)
{
    const unsigned int zeros = frame->fill_bits;

    frame->payload.bits >>= zeros;
    frame->payload.count -= zeros;
    frame->state = lb_6_1_decoder_state(&frame->blocks);
    if (((block >> zeros) << zeros) != block) {
        frame->words = (lb_6_1_word_count)(frame->words - (LB_6_1_LOOKAHEAD + 1u));
        return false;
    }
    if (!lb_6_1_is_flushed(&frame->blocks)) {
        frame->words = (lb_6_1_word_count)(frame->words - LB_6_1_LOOKAHEAD);
        return false;
    }
    return true;
}

/* Decodes a word. After a fault it returns false, and `words` is the faulty word's index. */
LB_6_1_RAMFUNC
static bool lb_6_1_read_word(lb_6_1_frame_reader *frame, lb_6_1_word word)
{
    lb_6_1_word block;

    if (!lb_6_1_take_word(&frame->blocks, word)) {
        return false;
    }
    frame->words++;
    if (frame->words <= LB_6_1_LOOKAHEAD) {
        return true;
    }
    if (!lb_6_1_oldest_block(&frame->blocks, &block)) {
        frame->words = (lb_6_1_word_count)(frame->words - (LB_6_1_LOOKAHEAD + 1u));
        return false;
    }
    lb_6_1_push_bits(&frame->payload, block, LB_6_1_S);
    return (frame->words < frame->frame_words) ? true : lb_6_1_end_blocks(frame, block);
}

LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_read_path_home(lb_6_1_frame_reader *frame, lb_6_1_buffers *io)
{
    while ((frame->coded.count > 0u) || (io->consumed < io->in_len)) {
        bool one;

        if (frame->coded.count == 0u) {
            lb_6_1_push_byte(&frame->coded, io->in[io->consumed]);
            io->consumed++;
        }
        one = (lb_6_1_pull_bits(&frame->coded, 1u) & 1u) != 0u;
        frame->path_bits--;
        if (lb_6_1_step_home(&frame->state, frame->path_bits) != one) {
            return LB_6_1_BAD_BLOCK;
        }
    }
    return LB_6_1_OK;
}

/* Runs until the input is used up, a decoded byte finds the output full, or a fault. */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_read_frame(lb_6_1_frame_reader *frame, lb_6_1_buffers *io)
{
    do {
        lb_6_1_queue queue;
        size_t index;

        queue = frame->payload;
        for (index = io->produced; (queue.count >= 8u) && (index < io->out_cap); index++) {
            io->out[index] = lb_6_1_pull_byte(&queue);
        }
        io->produced = index;
        frame->payload = queue;
        if (queue.count >= 8u) {
            return LB_6_1_SHORT_BUFFER;
        }
        if (frame->words == frame->frame_words) {
            return lb_6_1_read_path_home(frame, io);
        }
        queue = frame->coded;
        for (index = io->consumed; (queue.count < LB_6_1_M) && (index < io->in_len); index++) {
            lb_6_1_push_byte(&queue, io->in[index]);
        }
        io->consumed = index;
        frame->coded = queue;
        if (queue.count < LB_6_1_M) {
            return LB_6_1_OK;
        }
    } while (lb_6_1_read_word(frame, lb_6_1_pull_bits(&frame->coded, LB_6_1_M) & LB_6_1_WORD_MASK));
    return LB_6_1_BAD_BLOCK;
}

/* ---- Holding back the trailer ---- */

#define LB_6_1_HELD_BYTES 2u

/* Adds the output from `start` on to the data's length. */
LB_6_1_RAMFUNC
static void lb_6_1_tally(lb_6_1_held *held, const lb_6_1_buffers *io, size_t start)
{
    held->length = (uint16_t)(held->length + (io->produced - start));
}

/* Passes the oldest byte to the output. */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_release(lb_6_1_held *held, lb_6_1_buffers *io)
{
    uint8_t byte = 0u;

    if (io->produced == io->out_cap) {
        return LB_6_1_SHORT_BUFFER;
    }
    /* Each byte moves down one place. A plain copy would be compiled to a call of memmove. */
    for (size_t i = held->count; i > 0u; i--) {
        const uint8_t older = held->bytes[i - 1u];

        held->bytes[i - 1u] = byte;
        byte = older;
    }
    io->out[io->produced] = byte;
    io->produced++;
    held->count--;
    return LB_6_1_OK;
}

LB_6_1_RAMFUNC
static uint32_t lb_6_1_big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t number = 0u;

    for (size_t i = 0u; i < count; i++) {
        number = (number << 8) | bytes[i];
    }
    return number;
}

LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_check_trailer(const lb_6_1_held *held)
{
    const uint32_t tag = lb_6_1_big_endian(&held->bytes[0], 2u) ^ LB_6_1_TAG_SEAL;

    if ((held->count < LB_6_1_TRAILER_BYTES) || (tag != held->length)) {
        return LB_6_1_BAD_TAG;
    }
    return LB_6_1_OK;
}

/* ---- Finding the last frame ---- */

/*
 * Nothing marks the last frame, which may be short. So coded bytes wait in a delay line until their
 * frame is known to be full, or until so many follow that they cannot be part of its ending. When
 * the message ends, the bytes that are still waiting complete the frame's size.
 */
#define LB_6_1_DELAY_BYTES 5u
#define LB_6_1_PHASE_LAST_FRAME 3u

/* Records a fault at a bit of the current frame, and closes the decoder until the next init. */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_fail(lb_6_1_decoder *decoder, lb_6_1_status fault, uint32_t place)
{
    decoder->phase = LB_6_1_PHASE_CLOSED;
    decoder->fault = (uint8_t)fault;
    decoder->position += place;
    return fault;
}

/* Returns how many of the waiting bytes may enter the current frame. */
LB_6_1_RAMFUNC
static size_t lb_6_1_ready_bytes(const lb_6_1_decoder *decoder, size_t waiting)
{
    const lb_6_1_byte_count rest = (lb_6_1_byte_count)(LB_6_1_CODED_FRAME_BYTES - decoder->filled);

    if (waiting >= rest) {
        return (size_t)rest;
    }
    if (decoder->phase == LB_6_1_PHASE_LAST_FRAME) {
        return waiting;
    }
    return waiting - lb_6_1_least(waiting, LB_6_1_DELAY_BYTES);
}

LB_6_1_RAMFUNC
static void lb_6_1_delay_input(lb_6_1_decoder *decoder, lb_6_1_buffers *io)
{
    while ((decoder->delayed < LB_6_1_DELAY_BYTES) && (io->consumed < io->in_len)) {
        const size_t end = (size_t)decoder->oldest + decoder->delayed;
        const size_t index = (end < LB_6_1_DELAY_BYTES) ? end : (end - LB_6_1_DELAY_BYTES);

        decoder->delay[index] = io->in[io->consumed];
        decoder->delayed++;
        io->consumed++;
    }
}

/*
 * Gives the frame some of the bytes that are ready: from the delay line first, then the input.
 * Its payload goes to the output if it is `direct`, and otherwise joins the bytes that are held.
 */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_feed_frame(
    lb_6_1_decoder *decoder, lb_6_1_buffers *io, size_t ready, bool direct)
{
    lb_6_1_buffers part = {
        io->in, io->consumed + ready, io->consumed, io->out, io->out_cap, io->produced};
    lb_6_1_status status;

    if (decoder->delayed > 0u) {
        const size_t end = decoder->oldest + lb_6_1_least(ready, decoder->delayed);

        part.in = decoder->delay;
        part.consumed = decoder->oldest;
        part.in_len = lb_6_1_least(end, LB_6_1_DELAY_BYTES);
    }
    if (!direct) {
        part.out = decoder->held.bytes;
        part.out_cap = sizeof(decoder->held.bytes);
        part.produced = decoder->held.count;
    }
    decoder->filled = (lb_6_1_byte_count)(decoder->filled - part.consumed);
    status = lb_6_1_read_frame(&decoder->frame, &part);
    decoder->filled = (lb_6_1_byte_count)(decoder->filled + part.consumed);
    if (decoder->delayed > 0u) {
        decoder->delayed = (uint8_t)(decoder->delayed - (part.consumed - decoder->oldest));
        decoder->oldest = (uint8_t)((part.consumed < LB_6_1_DELAY_BYTES) ? part.consumed : 0u);
    } else {
        io->consumed = part.consumed;
    }
    if (direct) {
        io->produced = part.produced;
    } else {
        decoder->held.count = (uint8_t)part.produced;
    }
    return status;
}

/* ---- Decoding messages ---- */

/* Whatever is decoded before this many last coded bytes is data, and need not be held back. */
#define LB_6_1_TRAILER_REACH 21u

/*
 * Decodes the input, and passes on all but the latest HELD_BYTES of its payload. Runs until the
 * input is used up, a byte of data finds the output full, or a fault.
 */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_read_data(lb_6_1_decoder *decoder, lb_6_1_buffers *io)
{
    const size_t start = io->produced;
    lb_6_1_status status = LB_6_1_OK;
    bool drained = false; /* whether the frame has given all that it can */

    while (status == LB_6_1_OK) {
        const size_t waiting = decoder->delayed + (io->in_len - io->consumed);
        const size_t ready = lb_6_1_ready_bytes(decoder, waiting);
        const bool direct = waiting > LB_6_1_TRAILER_REACH;

        if (decoder->held.count > (direct ? 0u : LB_6_1_HELD_BYTES)) {
            status = lb_6_1_release(&decoder->held, io);
        } else if (!drained || (ready > 0u)) {
            const size_t count = direct ? lb_6_1_least(ready, waiting - LB_6_1_TRAILER_REACH) : ready;

            status = lb_6_1_feed_frame(decoder, io, count, direct);
            drained = status == LB_6_1_OK;
            if ((status == LB_6_1_SHORT_BUFFER) && !direct) {
                status = LB_6_1_OK; /* only the held bytes are full, and not the output */
            }
        } else if ((waiting > 0u) && (decoder->filled == LB_6_1_CODED_FRAME_BYTES)) {
            decoder->position += LB_6_1_CODED_FRAME_BYTES * 8u;
            decoder->filled = 0u;
            lb_6_1_start_frame(&decoder->frame);
        } else {
            break;
        }
    }
    lb_6_1_tally(&decoder->held, io, start);
    if ((status != LB_6_1_OK) && (status != LB_6_1_SHORT_BUFFER)) {
        return lb_6_1_fail(decoder, status, lb_6_1_fault_bit(&decoder->frame));
    }
    lb_6_1_delay_input(decoder, io);
    return status;
}

/* Returns the status for a call in the wrong phase: the earlier fault, or else MISUSE. */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_refusal(const lb_6_1_decoder *decoder)
{
    return (decoder->fault != 0u) ? (lb_6_1_status)decoder->fault : LB_6_1_MISUSE;
}

/*
 * Runs once no more input can be read. It gives a short last frame its size, or else checks the
 * trailer. A fault in the trailer is reported at the last block.
 */
LB_6_1_RAMFUNC
static lb_6_1_status lb_6_1_end_step(lb_6_1_decoder *decoder)
{
    const uint32_t size = (uint32_t)decoder->filled + decoder->delayed;
    const uint32_t payload_bytes = lb_6_1_payload_bytes(size);
    lb_6_1_status status = LB_6_1_OK;
    uint32_t place = 0u;

    if (decoder->delayed == 0u) {
        decoder->phase = LB_6_1_PHASE_CLOSED;
        status = lb_6_1_check_trailer(&decoder->held);
        place = lb_6_1_last_block_bit(payload_bytes);
    } else if (lb_6_1_coded_bytes(payload_bytes) == size) {
        decoder->phase = LB_6_1_PHASE_LAST_FRAME;
        lb_6_1_shorten_frame(&decoder->frame, size);
    } else {
        status = LB_6_1_BAD_LENGTH;
        place = lb_6_1_fault_bit(&decoder->frame);
    }
    return (status == LB_6_1_OK) ? status : lb_6_1_fail(decoder, status, place);
}

/* Decodes the last of the input and ends the message. It can be called again. */
LB_6_1_RAMFUNC
static LB_6_1_INLINE lb_6_1_status lb_6_1_read_to_end(lb_6_1_decoder *decoder, lb_6_1_buffers *io)
{
    lb_6_1_status status = LB_6_1_OK;

    while ((status == LB_6_1_OK) && (decoder->phase != LB_6_1_PHASE_CLOSED)) {
        status = lb_6_1_read_data(decoder, io);
        if (status == LB_6_1_OK) {
            status = lb_6_1_end_step(decoder);
        }
    }
    return status;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_decoder_init(lb_6_1_decoder *decoder)
{
    if (decoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    lb_6_1_clear((uint8_t *)decoder, sizeof(*decoder));
    decoder->phase = LB_6_1_PHASE_OPEN;
    lb_6_1_start_frame(&decoder->frame);
    return LB_6_1_OK;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_decoder_update(
    lb_6_1_decoder *decoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced)
{
    const bool has_input = lb_6_1_accept(in, in_len, consumed);
    const bool has_output = lb_6_1_accept(out, out_cap, produced);
    lb_6_1_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    lb_6_1_status status;

    if ((decoder == NULL) || !has_input || !has_output) {
        return LB_6_1_NULL_POINTER;
    }
    if (decoder->phase != LB_6_1_PHASE_OPEN) {
        return lb_6_1_refusal(decoder);
    }
    status = lb_6_1_read_data(decoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_decoder_finish(
    lb_6_1_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    lb_6_1_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    lb_6_1_status status;

    if (!lb_6_1_accept(out, out_cap, produced) || (decoder == NULL)) {
        return LB_6_1_NULL_POINTER;
    }
    if (decoder->phase == LB_6_1_PHASE_CLOSED) {
        return lb_6_1_refusal(decoder);
    }
    if (decoder->phase == LB_6_1_PHASE_OPEN) {
        decoder->phase = LB_6_1_PHASE_FINISHING;
    }
    status = lb_6_1_read_to_end(decoder, &io);
    *produced = io.produced;
    return status;
}

LB_6_1_RAMFUNC
unsigned long lb_6_1_decoder_position(const lb_6_1_decoder *decoder)
{
    return ((decoder != NULL) && (decoder->fault != 0u)) ? decoder->position : 0u;
}

LB_6_1_RAMFUNC
static LB_6_1_INLINE lb_6_1_status lb_6_1_decode_whole(lb_6_1_decoder *decoder, lb_6_1_buffers *io)
{
    (void)lb_6_1_decoder_init(decoder);
    return lb_6_1_read_to_end(decoder, io);
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    lb_6_1_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    lb_6_1_decoder decoder;
    lb_6_1_status status;

    if (!lb_6_1_accept(out, out_cap, out_len) || !lb_6_1_accept(in, in_len, &io.consumed)) {
        return LB_6_1_NULL_POINTER;
    }
    status = lb_6_1_decode_whole(&decoder, &io);
    if (status == LB_6_1_OK) {
        *out_len = io.produced;
    }
    return status;
}

#endif /* LB_6_1_WITH_DECODER */

/* ---- The self-test ---- */

/* This message and its coded bytes come from the Python module. */
static const uint8_t lb_6_1_known_data[4] LB_6_1_FLASH = {
      0, 255, 195,  30
};
static const uint8_t lb_6_1_known_code[14] LB_6_1_FLASH = {
     20,  82, 180, 150, 205,  84,  81, 143,  50, 146, 179, 156, 162, 149
};

LB_6_1_RAMFUNC
static void lb_6_1_load(uint8_t *bytes, lb_6_1_address table, size_t count)
{
    /* Without volatile, the compiler may precompute the test or keep a second copy of the table. */
    const volatile lb_6_1_address entries = table;

    for (size_t i = 0u; i < count; i++) {
        bytes[i] = LB_6_1_BYTE(entries, i);
    }
}

LB_6_1_RAMFUNC
static bool lb_6_1_matches(const uint8_t *bytes, lb_6_1_address table, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        if (bytes[i] != LB_6_1_BYTE(table, i)) {
            return false;
        }
    }
    return true;
}

#if LB_6_1_WITH_ENCODER
LB_6_1_RAMFUNC
static bool lb_6_1_encodes_known_answer(void)
{
    uint8_t in[4];
    uint8_t out[14];
    lb_6_1_buffers io = {in, sizeof(in), 0u, out, sizeof(out), 0u};
    lb_6_1_encoder encoder;

    lb_6_1_load(in, LB_6_1_ADDRESS(lb_6_1_known_data), sizeof(in));
    return (lb_6_1_encode_whole(&encoder, &io) == LB_6_1_OK) && (io.produced == sizeof(out)) &&
           lb_6_1_matches(out, LB_6_1_ADDRESS(lb_6_1_known_code), sizeof(out));
}
#endif

#if LB_6_1_WITH_DECODER
LB_6_1_RAMFUNC
static bool lb_6_1_decodes_known_answer(void)
{
    uint8_t in[14];
    uint8_t out[4];
    lb_6_1_buffers io = {in, sizeof(in), 0u, out, sizeof(out), 0u};
    lb_6_1_decoder decoder;

    lb_6_1_load(in, LB_6_1_ADDRESS(lb_6_1_known_code), sizeof(in));
    return (lb_6_1_decode_whole(&decoder, &io) == LB_6_1_OK) && (io.produced == sizeof(out)) &&
           lb_6_1_matches(out, LB_6_1_ADDRESS(lb_6_1_known_data), sizeof(out));
}
#endif

/* Returns the CRC-32 of a table, with each entry's lowest byte first on any processor. */
LB_6_1_RAMFUNC
static uint32_t lb_6_1_crc_of(lb_6_1_address table, size_t entries, size_t entry_bytes)
{
    /* This is volatile so that the compiler cannot compute the answer without reading memory. */
    const volatile lb_6_1_address bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = lb_6_1_crc(crc, LB_6_1_BYTE(bytes, i ^ reversal));
    }
    return crc;
}

LB_6_1_RAMFUNC
lb_6_1_status lb_6_1_selftest(void)
{
    /* The tables come first, because a damaged one could lead the coders out of bounds. */
    bool passed = true;

    passed = passed && (lb_6_1_crc_of(LB_6_1_ADDRESS(lb_6_1_next), 50u, 1u) == 0x52485A84u);
    passed = passed && (lb_6_1_crc_of(LB_6_1_ADDRESS(lb_6_1_zero_counts), 601u, 4u) == 0xE7BD353Eu);
    passed = passed && (lb_6_1_crc_of(LB_6_1_ADDRESS(lb_6_1_home_path), 111u, 1u) == 0x5C6A1DF7u);
#if LB_6_1_WITH_DECODER
    passed = passed && (lb_6_1_crc_of(LB_6_1_ADDRESS(lb_6_1_weights), 25u, 1u) == 0x4DFEB76Du);
#endif
#if LB_6_1_WITH_ENCODER
    passed = passed && lb_6_1_encodes_known_answer();
#endif
#if LB_6_1_WITH_DECODER
    passed = passed && lb_6_1_decodes_known_answer();
#endif
    return passed ? LB_6_1_OK : LB_6_1_SELFTEST_FAILED;
}
