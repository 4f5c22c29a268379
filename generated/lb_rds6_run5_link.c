/*
 * lb_rds6_run5_link: packets on a constrained line. lb_rds6_run5_link.h describes its use.
 *
 * Constraint:  the running sum spans at most 6; no run is longer than 5
 * Rate:        22/25 = 0.8800, scheme ranked
 * Fingerprint: 88da4f40d42805e3
 * Made by:     lbcc build --rds 6 --max-run 5 --link
 * Version:     lbcc 1.1.0
 *
 * This file is generated: run that command again rather than edit it.
 *
 * The line is a sequence of link spans. A link span is a body and an ending. The body encodes a
 * packet, its CRC and then fill bits, and stops once a receiver can decode all of the CRC. The
 * ending is a path to a state where the marker is allowed, and then the marker. Idle has no body.
 * Neither the marker, 011111011, nor its complement occurs anywhere else.
 *
 * Each block of S data bits becomes a word of M bits, which is a path through the constraint's
 * graph. Both directions start with state = HOME and offset = 0.
 *
 * To encode a block, in start_word() and write_bits():
 *     rank = offset * RADIX + BIAS + block
 *     for k = 0 to M - 1:
 *         bit = (rank >= zero_counts[k][state]);  send bit
 *         rank -= bit * zero_counts[k][state];  state = next[bit][state]
 *     offset = rank
 *
 * To decode a word, in read_bits() and end_word():
 *     rank = 0
 *     for k = 0 to M - 1:
 *         receive bit
 *         rank += bit * zero_counts[k][state];  state = next[bit][state]
 *     offset = rank / RADIX
 *     the block of the previous word = (the rank of that word + offset) % RADIX - BIAS
 *
 * The names above have the prefix lb_rds6_run5_link_ or LB_RDS6_RUN5_LINK_ in the code. Its sections are:
 *
 *     Portability                where tables and functions are placed, and how tables are read
 *     Tables                     the constraint's graph, and what else both directions read
 *     Link spans                 the size of an ending, and the CRC of a packet
 *     Taking blocks to send      the packet, its CRC and the fill, cut into blocks
 *     Encoding blocks            the encoder's step
 *     The transmitter            bodies and endings, and the public functions
 *     Storing received blocks    blocks joined into the bytes of a packet
 *     Decoding blocks            the decoder's step
 *     The receiver               the search for markers, and the public functions
 *     The self-test              the CRC-32 of each table, and a known answer
 */
#include "lb_rds6_run5_link.h"

/* ---- Portability ---- */

/* Define this as an attribute for every function, for example one that places it in RAM. */
#if !defined(LB_RDS6_RUN5_LINK_RAMFUNC)
#define LB_RDS6_RUN5_LINK_RAMFUNC
#endif

/* This marks the few functions whose body costs less than a call. */
#if !defined(LB_RDS6_RUN5_LINK_INLINE)
#if defined(__GNUC__) && !defined(__AVR__)
#define LB_RDS6_RUN5_LINK_INLINE __inline__ __attribute__((always_inline))
#else
#define LB_RDS6_RUN5_LINK_INLINE
#endif
#endif

/* These place the tables and read them. To override them, define FLASH and the READ macros. */
#if defined(LB_RDS6_RUN5_LINK_FLASH)
/* The build has defined its own macros. */
#elif defined(__AVR_HAVE_ELPM__)
/* The linker may put a table past the 64 KiB that a pointer reaches. */
#include <avr/pgmspace.h>
#define LB_RDS6_RUN5_LINK_FLASH PROGMEM
typedef uint32_t lb_rds6_run5_link_address;
#define LB_RDS6_RUN5_LINK_ADDRESS(table) (__extension__ pgm_get_far_address(table))
#define LB_RDS6_RUN5_LINK_BYTE(address, index) pgm_read_byte_far((address) + (size_t)(index))
#define LB_RDS6_RUN5_LINK_ENTRY8(table, index) LB_RDS6_RUN5_LINK_BYTE(LB_RDS6_RUN5_LINK_ADDRESS(table), index)
#define LB_RDS6_RUN5_LINK_ENTRY16(table, index) pgm_read_word_far(LB_RDS6_RUN5_LINK_ADDRESS(table) + (2u * (size_t)(index)))
#define LB_RDS6_RUN5_LINK_ENTRY32(table, index) pgm_read_dword_far(LB_RDS6_RUN5_LINK_ADDRESS(table) + (4u * (size_t)(index)))
#elif defined(__AVR__)
#include <avr/pgmspace.h>
#define LB_RDS6_RUN5_LINK_FLASH PROGMEM
#define LB_RDS6_RUN5_LINK_READ8(address) pgm_read_byte(address)
#define LB_RDS6_RUN5_LINK_READ16(address) pgm_read_word(address)
#define LB_RDS6_RUN5_LINK_READ32(address) pgm_read_dword(address)
#elif defined(ESP8266) || (defined(__XTENSA__) && defined(__XTENSA_CALL0_ABI__))
/* The ESP8266 keeps plain constants in RAM, and reads its flash only in aligned 32-bit words. */
#define LB_RDS6_RUN5_LINK_FLASH __attribute__((section(".irom.text"), aligned(4)))
#define LB_RDS6_RUN5_LINK_READ32(address) \
    (*(const volatile lb_rds6_run5_link_aligned *)((uintptr_t)(address) & ~(uintptr_t)3u))
#define LB_RDS6_RUN5_LINK_READ8(address) \
    ((uint8_t)(LB_RDS6_RUN5_LINK_READ32(address) >> (((uintptr_t)(address) & 3u) * 8u)))
#define LB_RDS6_RUN5_LINK_READ16(address) \
    ((uint16_t)(LB_RDS6_RUN5_LINK_READ32(address) >> (((uintptr_t)(address) & 2u) * 8u)))
typedef uint32_t __attribute__((may_alias)) lb_rds6_run5_link_aligned;
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define LB_RDS6_RUN5_LINK_FLASH __attribute__((aligned(8))) /* avoids padding each table to 32 bytes */
#else
#define LB_RDS6_RUN5_LINK_FLASH
#endif
#define LB_RDS6_RUN5_LINK_READ8(address) (*(address))
#define LB_RDS6_RUN5_LINK_READ16(address) (*(address))
#define LB_RDS6_RUN5_LINK_READ32(address) (*(address))
#endif

#if !defined(LB_RDS6_RUN5_LINK_ADDRESS)
typedef const uint8_t *lb_rds6_run5_link_address;
#define LB_RDS6_RUN5_LINK_ADDRESS(table) ((lb_rds6_run5_link_address)(table))
#define LB_RDS6_RUN5_LINK_BYTE(address, index) LB_RDS6_RUN5_LINK_READ8(&(address)[(index)])
#define LB_RDS6_RUN5_LINK_ENTRY8(table, index) LB_RDS6_RUN5_LINK_READ8(&(table)[(index)])
#define LB_RDS6_RUN5_LINK_ENTRY16(table, index) LB_RDS6_RUN5_LINK_READ16(&(table)[(index)])
#define LB_RDS6_RUN5_LINK_ENTRY32(table, index) LB_RDS6_RUN5_LINK_READ32(&(table)[(index)])
#endif

/* ---- Tables ---- */

#define LB_RDS6_RUN5_LINK_STATES 21u /* also the number of the dead state, where a forbidden bit leads */
#define LB_RDS6_RUN5_LINK_HOME 0u
#define LB_RDS6_RUN5_LINK_BY_ONE 22u
#define LB_RDS6_RUN5_LINK_BLOCK_MASK ((lb_rds6_run5_link_word)0x3FFFFFu)
#define LB_RDS6_RUN5_LINK_WORD_MASK ((lb_rds6_run5_link_word)0x1FFFFFFu)

/* This is each state's successor after a 0 and then, from entry BY_ONE on, after a 1. */
static const uint8_t lb_rds6_run5_link_next[44] LB_RDS6_RUN5_LINK_FLASH = {
     1,  2,  3,  5,  6,  7,  8, 21, 10, 11, 12, 21, 13, 21, 13, 12,
    10,  8, 19,  8,  6, 21, 21,  0,  4,  6,  0,  8,  4,  9,  6,  8,
     8, 10, 10, 14, 15, 16, 17, 18, 21, 20, 21, 21
};

/*
 * The encoder is in a state of the graph, with an offset below that state's weight. List the
 * M-bit paths from a state in order, each once for every offset of the state that it ends in.
 * A place in that list is a rank.
 */

/* An offset and a block choose a rank. The bias lets a word show the offset before it. */
#define LB_RDS6_RUN5_LINK_RADIX ((lb_rds6_run5_link_word)4194311u)
#define LB_RDS6_RUN5_LINK_BIAS ((lb_rds6_run5_link_word)7u)

/* For each state, row k counts the ranks whose word goes on from there with a 0 as bit k. */
static const uint32_t lb_rds6_run5_link_zero_counts[526] LB_RDS6_RUN5_LINK_FLASH = {
    13402182, 17781869, 18298861, 15789064, 18612770,  8739930, 19800844,        0,
    18612770,  9900422, 13844163,        0,  7414233,        0,  7414233, 13844163,
    18612770, 19800844, 16431054, 19800844, 18612770,  7414233,  9458441, 10123135,
     8398439,  9900422,  4835028, 10954036,        0,  9900422,  5477018,  7658734,
           0,  3943741,        0,  3943741,  7658734,  9900422, 10954036,  8739930,
    10954036,  9900422,  3943741,  5232517,  5384639,  4646117,  5477018,  2571819,
     5826620,        0,  5477018,  2913310,  4073802,        0,  2181716,        0,
     2181716,  4073802,  5477018,  5826620,  4835028,  5826620,  5477018,  2181716,
     2783249,  2978851,  2471329,  2913310,  1422765,  3223352,        0,  2913310,
     1611676,  2253666,        0,  1160492,        0,  1160492,  2253666,  2913310,
     3223352,  2571819,  3223352,  2913310,  1160492,  1539726,  1584485,  1367175,
     1611676,   756783,  1714546,        0,  1611676,   857273,  1198764,        0,
      641990,        0,   641990,  1198764,  1611676,  1714546,  1422765,  1714546,
     1611676,   641990,   819001,   876560,   727212,   857273,   418665,   948510,
           0,   857273,   474255,   663166,        0,   341491,        0,   341491,
      663166,   857273,   948510,   756783,   948510,   857273,   341491,   453079,
      466250,   402305,   474255,   222690,   504522,        0,   474255,   252261,
      352751,        0,   188911,        0,   188911,   352751,   474255,   504522,
      418665,   504522,   474255,   188911,   241001,   257934,   213989,   252261,
      123195,   279110,        0,   252261,   139555,   195145,        0,   100490,
           0,   100490,   195145,   252261,   279110,   222690,   279110,   252261,
      100490,   133321,   137200,   118379,   139555,    65529,   148460,        0,
      139555,    74230,   103801,        0,    55590,        0,    55590,   103801,
      139555,   148460,   123195,   148460,   139555,    55590,    70919,    75896,
       62970,    74230,    36249,    82130,        0,    74230,    41065,    57425,
           0,    29571,        0,    29571,    57425,    74230,    82130,    65529,
       82130,    74230,    29571,    39230,    40375,    34831,    41065,    19284,
       43686,        0,    41065,    21843,    30544,        0,    16360,        0,
       16360,    30544,    41065,    43686,    36249,    43686,    41065,    16360,
       20870,    22331,    18532,    21843,    10665,    24166,        0,    21843,
       12083,    16899,        0,     8701,        0,     8701,    16899,    21843,
       24166,    19284,    24166,    21843,     8701,    11544,    11883,    10248,
       12083,     5676,    12856,        0,    12083,     6428,     8987,        0,
        4816,        0,     4816,     8987,    12083,    12856,    10665,    12856,
       12083,     4816,     6142,     6571,     5455,     6428,     3138,     7110,
           0,     6428,     3555,     4973,        0,     2559,        0,     2559,
        4973,     6428,     7110,     5676,     7110,     6428,     2559,     3398,
        3498,     3016,     3555,     1671,     3784,        0,     3555,     1892,
        2644,        0,     1418,        0,     1418,     2644,     3555,     3784,
        3138,     3784,     3555,     1418,     1807,     1935,     1606,     1892,
         924,     2092,        0,     1892,     1046,     1463,        0,      752,
           0,      752,     1463,     1892,     2092,     1671,     2092,     1892,
         752,     1001,     1029,      889,     1046,      492,     1114,        0,
        1046,      557,      778,        0,      417,        0,      417,      778,
        1046,     1114,      924,     1114,     1046,      417,      531,      571,
         472,      557,      273,      616,        0,      557,      308,      430,
           0,      221,        0,      221,      430,      557,      616,      492,
         616,      557,      221,      295,      302,      263,      308,      144,
         328,        0,      308,      164,      229,        0,      122,        0,
         122,      229,      308,      328,      273,      328,      308,      122,
         156,      169,      138,      164,       81,      182,        0,      164,
          91,      126,        0,       65,        0,       65,      126,      164,
         182,      144,      182,      164,       65,       87,       88,       78,
          91,       42,       96,        0,       91,       48,       68,        0,
          35,        0,       35,       68,       91,       96,       81,       96,
          91,       35,       45,       50,       40,       48,       24,       54,
           0,       48,       27,       37,        0,       20,        0,       20,
          37,       48,       54,       42,       54,       48,       20,       25,
          25,       23,       27,       12,       28,        0,       27,       14,
          20,        0,       10,        0,       10,       20,       27,       28,
          24,       28,       27,       10,       14,       14,       11,       14,
           7,       16,        0,       14,        8,       11,        0,        6,
           0,        6,       11,       14,       16,       12,       16,       14,
           6,        7,        8,        6,        8,        3,        8,        0,
           8,        4,        6,        0,        3,        0,        3,        6,
           8,        8,        7,        8,        8,        0
};
#define LB_RDS6_RUN5_LINK_ROWS_ON(row, count) ((row) + ((count) * LB_RDS6_RUN5_LINK_STATES))
#define LB_RDS6_RUN5_LINK_ZEROS(row, state) LB_RDS6_RUN5_LINK_ENTRY32(lb_rds6_run5_link_zero_counts, (row) + (state))

/* ---- Link spans ---- */

#define LB_RDS6_RUN5_LINK_ENDING_BITS 16u

/* Entry k counts the last data bits that are still undetermined after k + 1 bits of a word. */
static const uint8_t lb_rds6_run5_link_unsure[25] LB_RDS6_RUN5_LINK_FLASH = {
    25, 24, 23, 22, 21, 20, 19, 19, 18, 17, 16, 15, 14, 13, 12, 12,
    11, 10,  9,  8,  7,  6,  5,  4,  3
};

#define LB_RDS6_RUN5_LINK_LEAST(one, other) (((one) < (other)) ? (one) : (other))

#define LB_RDS6_RUN5_LINK_CRC_BYTES 4u
#define LB_RDS6_RUN5_LINK_CRC_SEED 0x88DA4F40u /* from the fingerprint */
#define LB_RDS6_RUN5_LINK_CRC_RESIDUE 0xDEBB20E3u /* the register after a packet and its CRC */

/* This is the CRC of each four bits, by the reflected polynomial 0xEDB88320. */
static const uint32_t lb_rds6_run5_link_crc_steps[16] LB_RDS6_RUN5_LINK_FLASH = {
             0u,  498536548u,  997073096u,  651767980u,
    1994146192u, 1802195444u, 1303535960u, 1342533948u,
    3988292384u, 4027552580u, 3604390888u, 3412177804u,
    2607071920u, 2262029012u, 2685067896u, 3183342108u
};

/* On AVR this is not inlined: one copy is smaller, and its callers use the registers better. */
#if defined(__AVR__) && defined(__GNUC__)
#define LB_RDS6_RUN5_LINK_INLINE_CRC __attribute__((noinline))
#else
#define LB_RDS6_RUN5_LINK_INLINE_CRC LB_RDS6_RUN5_LINK_INLINE
#endif

LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE_CRC lb_rds6_run5_link_register lb_rds6_run5_link_extend_crc(lb_rds6_run5_link_register crc, uint8_t byte)
{
    lb_rds6_run5_link_register bits = crc ^ byte;

    bits = (bits >> 4) ^ LB_RDS6_RUN5_LINK_ENTRY32(lb_rds6_run5_link_crc_steps, bits & 15u);
    bits = (bits >> 4) ^ LB_RDS6_RUN5_LINK_ENTRY32(lb_rds6_run5_link_crc_steps, bits & 15u);
    return bits;
}

#if LB_RDS6_RUN5_LINK_WITH_ENCODER

/* ---- Taking blocks to send ---- */

/*
 * This stops the compiler from moving accesses to the packet across an access to the flag `held`.
 * If two cores share a transmitter, define it as a memory fence.
 */
#if !defined(LB_RDS6_RUN5_LINK_BARRIER)
#if defined(__GNUC__)
#define LB_RDS6_RUN5_LINK_BARRIER() __asm__ __volatile__("" : : : "memory")
#else
#define LB_RDS6_RUN5_LINK_BARRIER()
#endif
#endif

/* Returns the packet's bytes, then the complement of its CRC, then ones as fill. */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint8_t lb_rds6_run5_link_next_data(lb_rds6_run5_link_tx *tx)
{
    uint8_t byte;

    if (tx->past == 0u) {
        const lb_rds6_run5_link_count length = tx->length;

        if (length != 0u) {
            const uint8_t *const packet = tx->packet;

            byte = *packet;
            tx->packet = &packet[1];
            tx->length = (lb_rds6_run5_link_count)(length - 1u);
            tx->crc = lb_rds6_run5_link_extend_crc(tx->crc, byte);
            return byte;
        }
        LB_RDS6_RUN5_LINK_BARRIER();
        tx->held = false;
    }
    byte = (uint8_t)~tx->crc;
    tx->crc >>= 8;
    tx->past = (uint8_t)(tx->past + 8u);
    return byte;
}

/* Returns the next S data bits. tx->byte keeps the bits that are left, the next one highest. */
LB_RDS6_RUN5_LINK_RAMFUNC
static lb_rds6_run5_link_word lb_rds6_run5_link_next_block(lb_rds6_run5_link_tx *tx)
{
    lb_rds6_run5_link_word block = 0u;
    uint_fast8_t needed = LB_RDS6_RUN5_LINK_S;

    do {
        uint_fast8_t taken;
        unsigned int bits;

        if (tx->left == 0u) {
            tx->byte = lb_rds6_run5_link_next_data(tx);
            tx->left = 8u;
        }
        taken = (uint_fast8_t)LB_RDS6_RUN5_LINK_LEAST(needed, tx->left);
        bits = (unsigned int)tx->byte << taken;
        block = (block << taken) | (bits >> 8);
        tx->byte = (uint8_t)bits;
        tx->left = (uint8_t)(tx->left - taken);
        needed = (uint_fast8_t)(needed - taken);
    } while (needed != 0u);
    return block;
}

/* ---- Encoding blocks ---- */

/* Chooses the next word's rank. The offset is what the previous word left in tx->rank. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE void lb_rds6_run5_link_start_word(lb_rds6_run5_link_tx *tx)
{
    const lb_rds6_run5_link_word block = lb_rds6_run5_link_next_block(tx);

    tx->rank = (tx->rank * LB_RDS6_RUN5_LINK_RADIX) + LB_RDS6_RUN5_LINK_BIAS + block;
}

/* Finds the next `count` bits of the word that holds the rank, and appends them to `earlier`. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE uint_fast8_t lb_rds6_run5_link_write_bits(lb_rds6_run5_link_tx *tx, uint_fast8_t earlier, uint_fast8_t count)
{
    lb_rds6_run5_link_word rank = tx->rank;
    size_t state = tx->state;
    size_t row = (size_t)tx->place * LB_RDS6_RUN5_LINK_STATES;
    uint_fast8_t bits = earlier;
    uint_fast8_t left = count;

    do {
        const lb_rds6_run5_link_word zeros = LB_RDS6_RUN5_LINK_ZEROS(row, state);

        bits = (uint_fast8_t)(bits << 1);
        if (rank >= zeros) {
            rank -= zeros;
            bits++;
            state += LB_RDS6_RUN5_LINK_BY_ONE;
        }
        state = LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_next, state);
        row = LB_RDS6_RUN5_LINK_ROWS_ON(row, 1u);
        left--;
    } while (left != 0u);
    tx->rank = rank;
    tx->state = (lb_rds6_run5_link_graph_state)state;
    return bits;
}

/* ---- The transmitter ---- */

/* For each state in which a body can stop, a row holds the ending, with its first bit highest. */
#define LB_RDS6_RUN5_LINK_ENDING_BYTES 2u
static const uint8_t lb_rds6_run5_link_endings[42] LB_RDS6_RUN5_LINK_FLASH = {
      8, 251,   0,   0,  20, 251,   0,   0,   0,   0,  82, 251,  10, 251,   0,   0,
      0,   0,  74, 251,  42, 251,   0,   0,   0,   0, 170, 251,   0,   0,  42, 251,
      0,   0,  10, 251,   0,   0,  10, 251,   0,   0
};

LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_start_span(lb_rds6_run5_link_tx *tx)
{
    const bool held = tx->held;

    LB_RDS6_RUN5_LINK_BARRIER();
    tx->in_body = held;
    tx->state = LB_RDS6_RUN5_LINK_HOME;
    tx->place = 0u;
    tx->left = 0u;
    tx->past = 0u;
    tx->phase = 0u;
    tx->crc = LB_RDS6_RUN5_LINK_CRC_SEED;
    tx->rank = 0u;
}

/* Returns whether the body can stop, because all the bits that are still undetermined are fill. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE bool lb_rds6_run5_link_has_told_all(const lb_rds6_run5_link_tx *tx)
{
    const uint8_t unsure = LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_unsure, tx->place - 1u);

    return tx->past >= (uint8_t)((8u * LB_RDS6_RUN5_LINK_CRC_BYTES) + tx->left + unsure);
}

/* Appends up to `most` bits of the body to *bits, and returns how many. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE uint_fast8_t lb_rds6_run5_link_send_body(lb_rds6_run5_link_tx *tx, uint_fast8_t *bits, uint_fast8_t most)
{
    uint_fast8_t count = 1u;

    if (tx->place == 0u) {
        lb_rds6_run5_link_start_word(tx);
    }
    /* After the packet, go bit by bit, since any bit may be the last that a receiver needs. */
    if (tx->past == 0u) {
        count = (uint_fast8_t)LB_RDS6_RUN5_LINK_LEAST(most, (uint_fast8_t)(LB_RDS6_RUN5_LINK_M - tx->place));
    }
    *bits = lb_rds6_run5_link_write_bits(tx, *bits, count);
    tx->place = (uint8_t)(tx->place + count);
    tx->phase = (uint8_t)(tx->phase + count);
    tx->phase &= 1u;
    if ((tx->phase == 0u) && (tx->past != 0u) && lb_rds6_run5_link_has_told_all(tx)) {
        tx->in_body = false;
        tx->place = 0u;
        tx->left = 0u;
    }
    if (tx->place == LB_RDS6_RUN5_LINK_M) {
        tx->place = 0u;
    }
    return count;
}

/* Appends one bit of the ending to *bits. */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE void lb_rds6_run5_link_send_ending(lb_rds6_run5_link_tx *tx, uint_fast8_t *bits)
{
    if ((tx->place & 7u) == 0u) {
        tx->byte = LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_endings, ((size_t)tx->state * LB_RDS6_RUN5_LINK_ENDING_BYTES) + (tx->place >> 3));
    }
    *bits = (uint_fast8_t)((uint_fast8_t)(*bits << 1) | (tx->byte >> 7));
    tx->byte = (uint8_t)(tx->byte << 1);
    tx->place++;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_status lb_rds6_run5_link_tx_init(lb_rds6_run5_link_tx *tx)
{
    if (tx == NULL) {
        return LB_RDS6_RUN5_LINK_NULL_POINTER;
    }
    /* The line opens with idle, whose marker comes before the first packet. */
    tx->held = false;
    tx->in_body = false;
    tx->state = LB_RDS6_RUN5_LINK_HOME;
    tx->place = 0u;
    return LB_RDS6_RUN5_LINK_OK;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_status lb_rds6_run5_link_tx_submit(lb_rds6_run5_link_tx *tx, const uint8_t *packet, size_t length)
{
    if ((tx == NULL) || ((packet == NULL) && (length != 0u))) {
        return LB_RDS6_RUN5_LINK_NULL_POINTER;
    }
    if (length > LB_RDS6_RUN5_LINK_MAX_PACKET) {
        return LB_RDS6_RUN5_LINK_BAD_LENGTH;
    }
    if (lb_rds6_run5_link_tx_busy(tx)) {
        return LB_RDS6_RUN5_LINK_BUSY;
    }
    tx->packet = packet;
    tx->length = (lb_rds6_run5_link_count)length;
    LB_RDS6_RUN5_LINK_BARRIER();
    tx->held = true;
    return LB_RDS6_RUN5_LINK_OK;
}

LB_RDS6_RUN5_LINK_RAMFUNC
bool lb_rds6_run5_link_tx_busy(const lb_rds6_run5_link_tx *tx)
{
    const bool held = tx->held;

    LB_RDS6_RUN5_LINK_BARRIER();
    return held;
}

LB_RDS6_RUN5_LINK_RAMFUNC
uint8_t lb_rds6_run5_link_tx_next(lb_rds6_run5_link_tx *tx)
{
    uint_fast8_t bits = 0u;
    uint_fast8_t missing = 8u;

    do {
        if (tx->in_body) {
            missing = (uint_fast8_t)(missing - lb_rds6_run5_link_send_body(tx, &bits, missing));
        } else if (tx->place != LB_RDS6_RUN5_LINK_ENDING_BITS) {
            lb_rds6_run5_link_send_ending(tx, &bits);
            missing--;
        } else {
            lb_rds6_run5_link_start_span(tx);
        }
    } while (missing != 0u);
    return (uint8_t)bits;
}

#endif /* LB_RDS6_RUN5_LINK_WITH_ENCODER */

#if LB_RDS6_RUN5_LINK_WITH_DECODER

/* ---- Storing received blocks ---- */

#define LB_RDS6_RUN5_LINK_LONGEST_SPAN 2384u /* bits */

/* A receiver is searching for a marker, reading a link span, or skipping a damaged one. */
#define LB_RDS6_RUN5_LINK_SEARCHING 0u
#define LB_RDS6_RUN5_LINK_READING 1u
#define LB_RDS6_RUN5_LINK_SKIPPING 2u

/*
 * Stores the whole bytes that a block completes, except those that reach into its last `unsure`
 * bits. The packet's length is not known yet, so the CRC is stored too if there is room.
 */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_put_block(lb_rds6_run5_link_rx *rx, lb_rds6_run5_link_word block, uint_fast8_t unsure)
{
    uint_fast8_t left = (uint_fast8_t)(rx->queued + LB_RDS6_RUN5_LINK_S);
    uint8_t high = (uint8_t)((unsigned int)rx->byte << (8u - (rx->queued & 7u)));

    while (left >= (8u + unsure)) {
        uint8_t byte;

        left = (uint_fast8_t)(left - 8u);
        byte = (uint8_t)(high | (block >> left));
        high = 0u;
        if (rx->count < rx->capacity) {
            rx->buffer[rx->count] = byte;
        }
        rx->count++;
        rx->crc = lb_rds6_run5_link_extend_crc(rx->crc, byte);
    }
    rx->byte = (uint8_t)block;
    rx->queued = (uint8_t)left;
}

/* ---- Decoding blocks ---- */

#define LB_RDS6_RUN5_LINK_LAST_RANK 33554487u /* the encoder's highest rank */

/* Divides the rank by RADIX. The quotient is the offset, which completes the previous block. */
LB_RDS6_RUN5_LINK_RAMFUNC
static bool lb_rds6_run5_link_end_word(lb_rds6_run5_link_rx *rx, uint_fast8_t unsure)
{
    lb_rds6_run5_link_word rest = rx->rank;
    lb_rds6_run5_link_word offset = 0u;

    if (rest > LB_RDS6_RUN5_LINK_LAST_RANK) {
        return false;
    }
    for (lb_rds6_run5_link_word step = LB_RDS6_RUN5_LINK_RADIX << 2; step >= LB_RDS6_RUN5_LINK_RADIX; step >>= 1) {
        offset <<= 1;
        if (rest >= step) {
            rest -= step;
            offset++;
        }
    }
    if (rx->waiting == 0u) {
        lb_rds6_run5_link_put_block(rx, (rx->rest + offset) & LB_RDS6_RUN5_LINK_BLOCK_MASK, unsure);
    }
    rx->waiting = 0u;
    rx->rest = rest - LB_RDS6_RUN5_LINK_BIAS;
    return true;
}

/*
 * Follows the highest `count` bits of a byte, and adds up the first rank of their word. A word is
 * decoded only when the bit after it arrives, since finish_body() decodes the last word.
 */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE void lb_rds6_run5_link_read_bits(lb_rds6_run5_link_rx *rx, uint_fast8_t byte, uint_fast8_t count)
{
    size_t state = rx->state;
    size_t row = (size_t)rx->place * LB_RDS6_RUN5_LINK_STATES;
    uint_fast8_t bits = byte;
    uint_fast8_t left = count;

    rx->place = (uint8_t)(rx->place + count);
    do {
        if (row == ((size_t)LB_RDS6_RUN5_LINK_M * LB_RDS6_RUN5_LINK_STATES)) {
            if (!lb_rds6_run5_link_end_word(rx, 0u)) {
                rx->mode = LB_RDS6_RUN5_LINK_SKIPPING;
            }
            rx->place = (uint8_t)(rx->place - LB_RDS6_RUN5_LINK_M);
            rx->rank = 0u;
            row = 0u;
        }
        if ((bits & 0x80u) != 0u) {
            rx->rank += LB_RDS6_RUN5_LINK_ZEROS(row, state);
            state += LB_RDS6_RUN5_LINK_BY_ONE;
        }
        state = LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_next, state);
        bits = (uint_fast8_t)(bits << 1);
        row = LB_RDS6_RUN5_LINK_ROWS_ON(row, 1u);
        left--;
    } while (left != 0u);
    rx->state = (lb_rds6_run5_link_graph_state)state;
}

/* Decodes the last word. If it is cut short, its rank is too low, but only in bits of fill. */
LB_RDS6_RUN5_LINK_RAMFUNC
static bool lb_rds6_run5_link_finish_body(lb_rds6_run5_link_rx *rx)
{
    const uint_fast8_t unsure = LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_unsure, rx->place - 1u);

    if ((rx->state == LB_RDS6_RUN5_LINK_STATES) ||
        !lb_rds6_run5_link_end_word(rx, (unsure > LB_RDS6_RUN5_LINK_S) ? (uint_fast8_t)(unsure - LB_RDS6_RUN5_LINK_S) : 0u)) {
        return false;
    }
    lb_rds6_run5_link_put_block(rx, rx->rest & LB_RDS6_RUN5_LINK_BLOCK_MASK, unsure);
    return true;
}

/* ---- The receiver ---- */

/* Returns whether the link span that a marker has just ended holds a good packet. */
LB_RDS6_RUN5_LINK_RAMFUNC
static bool lb_rds6_run5_link_finish_packet(lb_rds6_run5_link_rx *rx)
{
    if ((rx->mode != LB_RDS6_RUN5_LINK_READING) || (rx->span < LB_RDS6_RUN5_LINK_ENDING_BITS) || !lb_rds6_run5_link_finish_body(rx)) {
        return false;
    }
    /* With fewer bytes than a CRC has, this wraps around to more than any capacity. */
    rx->length = (lb_rds6_run5_link_count)(rx->count - LB_RDS6_RUN5_LINK_CRC_BYTES);
    return (rx->crc == LB_RDS6_RUN5_LINK_CRC_RESIDUE) && (rx->length <= rx->capacity);
}

/* Starts a link span after the last marker that ends in the latest byte. */
LB_RDS6_RUN5_LINK_RAMFUNC
static void lb_rds6_run5_link_open_span(lb_rds6_run5_link_rx *rx, uint_fast8_t ends)
{
    uint_fast8_t later = ends;
    uint_fast8_t bits = rx->recent[0];
    uint_fast8_t after = 0u;

    while ((later & 1u) == 0u) {
        later >>= 1;
        bits >>= 1;
        after++;
    }
    rx->polarity = (uint8_t)((bits & 1u) - 1u);
    rx->mode = LB_RDS6_RUN5_LINK_READING;
    rx->span = (uint16_t)after;
    rx->count = 0u;
    rx->crc = LB_RDS6_RUN5_LINK_CRC_SEED;
    rx->queued = 0u;
    rx->place = 0u;
    rx->waiting = 1u;
    rx->state = LB_RDS6_RUN5_LINK_HOME;
    rx->rank = 0u;
}

/* Returns a mask of the bits in the latest byte at which the marker or its complement ends. */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint_fast8_t lb_rds6_run5_link_marker_ends(const lb_rds6_run5_link_rx *rx)
{
    uint16_t changes = rx->recent[1];
    uint_fast8_t wrong = 0u;

    /* No marker can have begun before the first byte. */
    if ((rx->mode == LB_RDS6_RUN5_LINK_SEARCHING) && (rx->span <= 8u)) {
        wrong = 0x00u;
        if (rx->span != 8u) {
            wrong = 0xFFu;
        }
    }
    changes = (uint16_t)((changes << 8) | rx->recent[0]);
    /* Both polarities have the same changes of level, so compare those, from last to first. */
    changes = (uint16_t)(changes ^ (changes >> 1));
    wrong = (uint_fast8_t)(wrong | (uint8_t)changes);
    changes >>= 1;
    wrong = (uint_fast8_t)(wrong | (uint8_t)~changes);
    changes >>= 1;
    wrong = (uint_fast8_t)(wrong | (uint8_t)~changes);
    changes >>= 1;
    wrong = (uint_fast8_t)(wrong | (uint8_t)changes);
    changes >>= 1;
    wrong = (uint_fast8_t)(wrong | (uint8_t)changes);
    changes >>= 1;
    wrong = (uint_fast8_t)(wrong | (uint8_t)changes);
    changes >>= 1;
    wrong = (uint_fast8_t)(wrong | (uint8_t)changes);
    changes >>= 1;
    wrong = (uint_fast8_t)(wrong | (uint8_t)~changes);
    return (uint8_t)~wrong;
}

/*
 * Adds `count` bits of the latest byte to the link span, and decodes as many older bits. Decoding
 * lags by ENDING_BITS, so that the bits of an ending never reach the decoder.
 */
LB_RDS6_RUN5_LINK_RAMFUNC
static LB_RDS6_RUN5_LINK_INLINE void lb_rds6_run5_link_advance(lb_rds6_run5_link_rx *rx, uint_fast8_t count)
{
    uint_fast8_t bits = (uint8_t)(rx->recent[2] ^ rx->polarity);
    uint_fast8_t left = count;
    uint16_t span = rx->span;

    rx->span = (uint16_t)(span + count);
    while ((span < LB_RDS6_RUN5_LINK_ENDING_BITS) && (left != 0u)) {
        span++;
        bits = (uint_fast8_t)(bits << 1);
        left--;
    }
    if ((left != 0u) && (rx->mode == LB_RDS6_RUN5_LINK_READING)) {
        lb_rds6_run5_link_read_bits(rx, bits, left);
    }
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_status lb_rds6_run5_link_rx_init(lb_rds6_run5_link_rx *rx, uint8_t *buffer, size_t capacity)
{
    uint8_t *const bytes = (uint8_t *)rx;

    if ((rx == NULL) || ((buffer == NULL) && (capacity != 0u))) {
        return LB_RDS6_RUN5_LINK_NULL_POINTER;
    }
    for (size_t i = 0u; i < sizeof(*rx); i++) {
        bytes[i] = 0u;
    }
    rx->buffer = buffer;
    rx->capacity = (capacity < LB_RDS6_RUN5_LINK_MAX_PACKET) ? (lb_rds6_run5_link_count)capacity : LB_RDS6_RUN5_LINK_MAX_PACKET;
    return LB_RDS6_RUN5_LINK_OK;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_event lb_rds6_run5_link_rx_push(lb_rds6_run5_link_rx *rx, uint8_t byte)
{
    uint_fast8_t ends;
    uint_fast8_t count = 8u;
    bool ended;
    bool good = false;

    for (uint_fast8_t i = 2u; i != 0u; i--) {
        rx->recent[i] = rx->recent[i - 1u];
    }
    rx->recent[0] = byte;
    ends = lb_rds6_run5_link_marker_ends(rx);

    /* The link span goes on to the end of the first marker, or else to the end of the byte. */
    for (uint_fast8_t earlier = ends >> 1; earlier != 0u; earlier >>= 1) {
        count--;
    }
    lb_rds6_run5_link_advance(rx, count);
    ended = rx->mode != LB_RDS6_RUN5_LINK_SEARCHING;
    if (rx->span > LB_RDS6_RUN5_LINK_LONGEST_SPAN) {
        rx->span = LB_RDS6_RUN5_LINK_LONGEST_SPAN;
        rx->mode = LB_RDS6_RUN5_LINK_SEARCHING;
    } else if ((ends == 0u) || (rx->span == LB_RDS6_RUN5_LINK_ENDING_BITS) || (rx->span < 8u)) {
        /* A link span shorter than a byte is not reported, so a byte brings one event at most. */
        ended = false;
    } else {
        good = lb_rds6_run5_link_finish_packet(rx);
    }
    if (ends != 0u) {
        lb_rds6_run5_link_open_span(rx, ends);
    }
    if (good) {
        return LB_RDS6_RUN5_LINK_PACKET;
    }
    return ended ? LB_RDS6_RUN5_LINK_REJECTED : LB_RDS6_RUN5_LINK_NOTHING;
}

LB_RDS6_RUN5_LINK_RAMFUNC
size_t lb_rds6_run5_link_rx_length(const lb_rds6_run5_link_rx *rx)
{
    return (size_t)rx->length;
}

LB_RDS6_RUN5_LINK_RAMFUNC
bool lb_rds6_run5_link_rx_locked(const lb_rds6_run5_link_rx *rx)
{
    return rx->mode != LB_RDS6_RUN5_LINK_SEARCHING;
}

LB_RDS6_RUN5_LINK_RAMFUNC
bool lb_rds6_run5_link_rx_inverted(const lb_rds6_run5_link_rx *rx)
{
    return rx->polarity != 0u;
}

#endif /* LB_RDS6_RUN5_LINK_WITH_DECODER */

/* ---- The self-test ---- */

/* A new transmitter sends this line for the known packet, whose byte i is 0x5A * (i + 1). */
#define LB_RDS6_RUN5_LINK_KNOWN_LENGTH 4u
static const uint8_t lb_rds6_run5_link_known_line[14] LB_RDS6_RUN5_LINK_FLASH = {
      8, 251,  11,  99, 209,  78,  38, 178,  77, 102,  61, 193,  75, 236
};

#if LB_RDS6_RUN5_LINK_WITH_ENCODER
LB_RDS6_RUN5_LINK_RAMFUNC
static bool lb_rds6_run5_link_encodes_known_answer(void)
{
    uint8_t packet[4];
    lb_rds6_run5_link_tx tx;
    bool right = lb_rds6_run5_link_tx_init(&tx) == LB_RDS6_RUN5_LINK_OK;

    for (size_t i = 0u; i < sizeof(packet); i++) {
        packet[i] = (uint8_t)(0x5Au * (i + 1u));
    }
    right = right && (lb_rds6_run5_link_tx_submit(&tx, packet, LB_RDS6_RUN5_LINK_KNOWN_LENGTH) == LB_RDS6_RUN5_LINK_OK);
    for (size_t i = 0u; right && (i < 14u); i++) {
        right = lb_rds6_run5_link_tx_next(&tx) == LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_known_line, i);
    }
    return right;
}
#endif

#if LB_RDS6_RUN5_LINK_WITH_DECODER
LB_RDS6_RUN5_LINK_RAMFUNC
static bool lb_rds6_run5_link_decodes_known_answer(void)
{
    uint8_t packet[4] = {0};
    lb_rds6_run5_link_rx rx;
    lb_rds6_run5_link_event event = LB_RDS6_RUN5_LINK_NOTHING;
    bool right = lb_rds6_run5_link_rx_init(&rx, packet, sizeof(packet)) == LB_RDS6_RUN5_LINK_OK;

    for (size_t i = 0u; i < 14u; i++) {
        right = right && (event == LB_RDS6_RUN5_LINK_NOTHING);
        event = lb_rds6_run5_link_rx_push(&rx, LB_RDS6_RUN5_LINK_ENTRY8(lb_rds6_run5_link_known_line, i));
    }
    for (size_t i = 0u; i < sizeof(packet); i++) {
        right = right && (packet[i] == (uint8_t)(0x5Au * (i + 1u)));
    }
    return right && (event == LB_RDS6_RUN5_LINK_PACKET) && (lb_rds6_run5_link_rx_length(&rx) == LB_RDS6_RUN5_LINK_KNOWN_LENGTH);
}
#endif

/* Extends a CRC-32 by one byte, as zlib's crc32() does. */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint32_t lb_rds6_run5_link_crc(uint32_t crc, uint8_t byte)
{
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    for (unsigned int i = 0u; i < 8u; i++) {
        bits = ((bits & 1u) != 0u) ? ((bits >> 1) ^ 0xEDB88320u) : (bits >> 1);
    }
    return ~bits;
}

/* Returns the CRC-32 of a table, with each entry's lowest byte first on any processor. */
LB_RDS6_RUN5_LINK_RAMFUNC
static uint32_t lb_rds6_run5_link_crc_of(lb_rds6_run5_link_address table, size_t entries, size_t entry_bytes)
{
    /* This is volatile so that the compiler cannot compute the answer without reading memory. */
    const volatile lb_rds6_run5_link_address bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = lb_rds6_run5_link_crc(crc, LB_RDS6_RUN5_LINK_BYTE(bytes, i ^ reversal));
    }
    return crc;
}

LB_RDS6_RUN5_LINK_RAMFUNC
lb_rds6_run5_link_status lb_rds6_run5_link_selftest(void)
{
    /* The tables come first, because a damaged one could lead the coders out of bounds. */
    bool passed = true;

    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_next), 44u, 1u) == 0xA4CA0A1Cu);
    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_zero_counts), 526u, 4u) == 0x8394F950u);
    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_unsure), 25u, 1u) == 0xCE2EECBDu);
    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_crc_steps), 16u, 4u) == 0xC170D0D5u);
#if LB_RDS6_RUN5_LINK_WITH_ENCODER
    passed = passed && (lb_rds6_run5_link_crc_of(LB_RDS6_RUN5_LINK_ADDRESS(lb_rds6_run5_link_endings), 42u, 1u) == 0xED9AD1DCu);
#endif
#if LB_RDS6_RUN5_LINK_WITH_ENCODER
    passed = passed && lb_rds6_run5_link_encodes_known_answer();
#endif
#if LB_RDS6_RUN5_LINK_WITH_DECODER
    passed = passed && lb_rds6_run5_link_decodes_known_answer();
#endif
    return passed ? LB_RDS6_RUN5_LINK_OK : LB_RDS6_RUN5_LINK_SELFTEST_FAILED;
}
