/*
 * lb_6_1: a constrained code in freestanding C99. lb_6_1.h describes its use.
 *
 * Constraint:  every 6 bits hold 2 to 4 ones
 * Rate:        21/25 = 0.8400, scheme ranked
 * Fingerprint: afd3d19b90484844
 * Made by:     lbcc build --ell 6 --delta 1
 *
 * This file is generated: run that command again rather than edit it.
 *
 * A message is its data and a trailer, cut into frames. A frame is its blocks, each sent as one
 * word, then a tail that lets the decoder settle, then a path back to the home node. Words and
 * paths follow the constraint's graph, so every bit obeys the constraint.
 */
#include "lb_6_1.h"

/* Where the tables lie and how they are read. To change that, define all five macros. */
#if !defined(LB_6_1_FLASH)
#if defined(__AVR__)
#include <avr/pgmspace.h>
#define LB_6_1_FLASH PROGMEM
#define LB_6_1_READ8(address) pgm_read_byte(address)
#define LB_6_1_READ16(address) pgm_read_word(address)
#define LB_6_1_READ32(address) pgm_read_dword(address)
#define LB_6_1_READ64(address) \
    (((uint64_t)pgm_read_dword(&((const uint8_t *)(address))[4]) << 32) | pgm_read_dword(address))
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define LB_6_1_FLASH __attribute__((aligned(8))) /* or each table is padded to 32 bytes */
#else
#define LB_6_1_FLASH
#endif
#define LB_6_1_READ8(address) (*(address))
#define LB_6_1_READ16(address) (*(address))
#define LB_6_1_READ32(address) (*(address))
#define LB_6_1_READ64(address) (*(address))
#endif
#endif

/* ---- The graph ---- */

/*
 * The encoder's state is a node and an offset below that node's weight. List the M-bit paths
 * from a node in order, each once for every offset of the node it ends in: a place in that list
 * is a rank. A rank stands for the value offset * RADIX + BIAS + block.
 */
#define LB_6_1_NODES 24u /* also stands for "no node" */
#define LB_6_1_HOME 1u
#define LB_6_1_BLOCK_MASK ((lb_6_1_word)0x1FFFFFu)
#define LB_6_1_WORD_MASK ((lb_6_1_word)0x1FFFFFFu)

/* For each node, where a 0 leads and where a 1 leads. */
static const uint8_t lb_6_1_next[48] LB_6_1_FLASH = {
     2,  6,  4,  7,  5,  8, 11,  0, 12,  1, 13,  3,  9, 14,  2, 15,
     4, 16,  5, 17, 20,  0, 21,  1, 22,  3, 23, 10, 18, 24,  9, 24,
     2, 24,  4, 24,  5, 24, 24,  0, 24,  1, 24,  3, 24, 10, 24, 19
};

/* Row k has a bit for each node: what to send on the way home when k more bits follow. */
static const uint8_t lb_6_1_turns[111] LB_6_1_FLASH = {
     16,   8,  16,   0,   0,   0,  52,  58, 112,   0,   0,   0,  32,  60, 120,   0,
     32, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0,
    248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,
      0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,
      0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0,
    248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,
      0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248
};

static lb_6_1_node lb_6_1_follow(lb_6_1_node node, bool bit)
{
    return LB_6_1_READ8(&lb_6_1_next[((size_t)node * 2u) + (bit ? 1u : 0u)]);
}

static bool lb_6_1_turn(lb_6_1_node node, size_t later_bits)
{
    const size_t column = node;
    const size_t at = (later_bits * 3u) + (column / 8u);
    const size_t turns = LB_6_1_READ8(&lb_6_1_turns[at]);

    return ((turns >> (column % 8u)) & 1u) != 0u;
}

#if LB_6_1_WITH_DECODER

static const uint8_t lb_6_1_weights[24] LB_6_1_FLASH = {
    28, 32, 31, 31, 32, 28, 19, 25, 27, 25, 25, 27, 25, 19,  8, 14,
    17, 17, 15, 15, 17, 17, 14,  8
};

static lb_6_1_word lb_6_1_weight(lb_6_1_node node)
{
    return LB_6_1_READ8(&lb_6_1_weights[node]);
}

#endif /* LB_6_1_WITH_DECODER */

/* ---- Words, found by counting ---- */

/* The value of a rank is the rank itself. The bias keeps a word's ranks within one offset. */
#define LB_6_1_BIAS ((lb_6_1_word)31u)
#define LB_6_1_RADIX ((lb_6_1_word)2097183u)

/* Row k has an entry for each node: the ranks that are passed over if bit k of a word is 1. */
static const uint32_t lb_6_1_skips[600] LB_6_1_FLASH = {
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
          31,       32,       28,        0,        0,        0,        0,        0
};

#if LB_6_1_WITH_ENCODER

static void lb_6_1_go_home(lb_6_1_bare_encoder *state)
{
    state->node = LB_6_1_HOME;
    state->offset = 0u;
}

static lb_6_1_node lb_6_1_node_of(const lb_6_1_bare_encoder *state)
{
    return state->node;
}

/* Walks to the word that holds the block's rank. What is left of the rank is the next offset. */
static lb_6_1_word lb_6_1_word_for(lb_6_1_bare_encoder *state, lb_6_1_word block)
{
    lb_6_1_word rank = (state->offset * LB_6_1_RADIX) + LB_6_1_BIAS + block;
    lb_6_1_word word = 0u;
    lb_6_1_node node = state->node;

    for (size_t row = 0u; row < 600u; row += LB_6_1_NODES) {
        const lb_6_1_word skip = LB_6_1_READ32(&lb_6_1_skips[row + node]);
        size_t edge = (size_t)node * 2u;

        word <<= 1;
        if (rank >= skip) {
            rank -= skip;
            word++;
            edge++;
        }
        node = LB_6_1_READ8(&lb_6_1_next[edge]);
    }
    state->node = node;
    state->offset = rank;
    return word;
}

#endif /* LB_6_1_WITH_ENCODER */

#if LB_6_1_WITH_DECODER

/* Follows a word and finds its first rank. False unless it is a path to a node with weight. */
static bool lb_6_1_rank_of(lb_6_1_word word, lb_6_1_node *node, lb_6_1_word *rank)
{
    lb_6_1_word place = (lb_6_1_word)0x1000000u;
    lb_6_1_word sum = 0u;
    lb_6_1_node at = *node;

    for (size_t row = 0u; row < 600u; row += LB_6_1_NODES) {
        size_t edge = (size_t)at * 2u;

        if ((word & place) != 0u) {
            sum += LB_6_1_READ32(&lb_6_1_skips[row + at]);
            edge++;
        }
        at = LB_6_1_READ8(&lb_6_1_next[edge]);
        if (at == LB_6_1_NODES) {
            return false;
        }
        place >>= 1;
    }
    *node = at;
    *rank = sum;
    return lb_6_1_weight(at) != 0u;
}

static lb_6_1_word lb_6_1_value_of(lb_6_1_word rank)
{
    return rank;
}

/* The next offset with which a word stands for a value; at least `weight` if there is none. */
static lb_6_1_word lb_6_1_offset_for(lb_6_1_word value, lb_6_1_word rank, lb_6_1_word weight)
{
    if (value < rank) {
        return weight;
    }
    return value - rank;
}

#endif /* LB_6_1_WITH_DECODER */

/* ---- Checksums ---- */

/* Extends a CRC-32 by one byte, as zlib's crc32() does, four bits at a time. */
static uint32_t lb_6_1_crc(uint32_t crc, uint8_t byte)
{
    static const uint32_t lb_6_1_remainders[16] LB_6_1_FLASH = {
        0x00000000u, 0x1DB71064u, 0x3B6E20C8u, 0x26D930ACu,
        0x76DC4190u, 0x6B6B51F4u, 0x4DB26158u, 0x5005713Cu,
        0xEDB88320u, 0xF00F9344u, 0xD6D6A3E8u, 0xCB61B38Cu,
        0x9B64C2B0u, 0x86D3D2D4u, 0xA00AE278u, 0xBDBDF21Cu
    };
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    bits = (bits >> 4) ^ LB_6_1_READ32(&lb_6_1_remainders[bits & 15u]);
    bits = (bits >> 4) ^ LB_6_1_READ32(&lb_6_1_remainders[bits & 15u]);
    return ~bits;
}

/* The CRC-32 of a table, with the lowest byte of each entry first whatever the byte order. */
static uint32_t lb_6_1_crc_of(const uint8_t *table, size_t entries, size_t entry_bytes)
{
    /* Volatile, so that the compiler cannot work out the answer without reading the memory. */
    const uint8_t *const volatile bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = lb_6_1_crc(crc, LB_6_1_READ8(&bytes[i ^ reversal]));
    }
    return crc;
}

/* ---- The sizes of frames ---- */

#define LB_6_1_TAIL_BITS 25u
#define LB_6_1_TAG_SEAL 0xAFD3u

static uint32_t lb_6_1_blocks_in(uint32_t payload_bytes)
{
    return ((payload_bytes * 8u) + (LB_6_1_S - 1u)) / LB_6_1_S;
}

static uint32_t lb_6_1_coded_bytes(uint32_t payload_bytes)
{
    return LB_6_1_FRAME_SIZE(payload_bytes);
}

#if LB_6_1_WITH_DECODER
/* The most payload bytes whose frame fits in a coded size. */
static uint32_t lb_6_1_payload_bytes(uint32_t coded_bytes)
{
    const uint32_t closing_bits = 31u; /* the tail and the shortest path home */
    const uint32_t bits = (coded_bytes / 1u) * 8u;
    uint32_t bytes = 0u;

    if (bits >= (closing_bits + LB_6_1_M)) {
        const uint32_t data_bits = ((((bits - closing_bits) + 1u) * LB_6_1_S) - 1u) / LB_6_1_M;
        bytes = (data_bits - (LB_6_1_S - 1u)) / 8u;
    }
    return (bytes < LB_6_1_FRAME_BYTES) ? bytes : (uint32_t)LB_6_1_FRAME_BYTES;
}
#endif

lb_6_1_status lb_6_1_encoded_size(size_t in_len, size_t *out_len)
{
    const size_t limit = ~(size_t)0u;
    const uint32_t rest = (uint32_t)(in_len % LB_6_1_FRAME_BYTES) + LB_6_1_TRAILER_BYTES;
    const unsigned long ending =
        ((rest / LB_6_1_FRAME_BYTES) * LB_6_1_CODED_FRAME_BYTES) +
        lb_6_1_coded_bytes(rest % (uint32_t)LB_6_1_FRAME_BYTES);
    const size_t frames = (size_t)(in_len / LB_6_1_FRAME_BYTES);

    if (out_len == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    *out_len = 0u;
    if ((ending > limit) || (frames > ((limit - ending) / LB_6_1_CODED_FRAME_BYTES))) {
        return LB_6_1_SIZE_OVERFLOW;
    }
    *out_len = (size_t)((frames * LB_6_1_CODED_FRAME_BYTES) + ending);
    return LB_6_1_OK;
}

/* ---- Buffers ---- */

/* The phase of an encoder or a decoder. Zeroed memory is closed. */
#define LB_6_1_PHASE_CLOSED 0u
#define LB_6_1_PHASE_OPEN 1u
#define LB_6_1_PHASE_FINISHING 2u

/* The buffers of one call, and how far it has come in each. */
typedef struct {
    const uint8_t *in;
    size_t in_len;
    size_t consumed;
    uint8_t *out;
    size_t out_cap;
    size_t produced;
} lb_6_1_buffers;

static void lb_6_1_clear(uint8_t *bytes, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        bytes[i] = 0u;
    }
}

/* Zeroes the count that a call will report. False if it, or a buffer with a size, is null. */
static bool lb_6_1_accept(const uint8_t *buffer, size_t size, size_t *count)
{
    if (count == NULL) {
        return false;
    }
    *count = 0u;
    return (buffer != NULL) || (size == 0u);
}

/* ---- Queues of bits ---- */

/*
 * A queue either takes bytes and gives bits, or takes bits and gives bytes. Nothing is pushed
 * while something could be pulled.
 */

static void lb_6_1_push_byte(lb_6_1_queue *queue, uint8_t byte)
{
    queue->bits = (queue->bits << 8) | byte;
    queue->count = (uint8_t)(queue->count + 8u);
}

/* The caller masks off what lies above the bits that it asked for. */
static lb_6_1_word lb_6_1_pull_bits(lb_6_1_queue *queue, uint8_t count)
{
    const uint8_t left = (uint8_t)(queue->count - count);

    queue->count = left;
    return queue->bits >> left;
}

static void lb_6_1_push_bits(lb_6_1_queue *queue, lb_6_1_word bits, uint8_t count)
{
    queue->bits = (queue->bits << count) | bits;
    queue->count = (uint8_t)(queue->count + count);
}

static uint8_t lb_6_1_pull_byte(lb_6_1_queue *queue)
{
    return (uint8_t)lb_6_1_pull_bits(queue, 8u);
}

#if LB_6_1_WITH_ENCODER

/* ---- Encoding blocks ---- */

lb_6_1_status lb_6_1_bare_encoder_init(lb_6_1_bare_encoder *encoder)
{
    if (encoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    lb_6_1_go_home(encoder);
    return LB_6_1_OK;
}

lb_6_1_status lb_6_1_encode_block(
    lb_6_1_bare_encoder *encoder, lb_6_1_word block, lb_6_1_word *word)
{
    if ((encoder == NULL) || (word == NULL)) {
        return LB_6_1_NULL_POINTER;
    }
    if (block > LB_6_1_BLOCK_MASK) {
        return LB_6_1_BAD_VALUE;
    }
    *word = lb_6_1_word_for(encoder, block);
    return LB_6_1_OK;
}

/* ---- Encoding frames ---- */

static uint8_t lb_6_1_path_bits(uint32_t payload_bytes)
{
    const uint32_t words_end = (lb_6_1_blocks_in(payload_bytes) * LB_6_1_M) + LB_6_1_TAIL_BITS;

    return (uint8_t)((lb_6_1_coded_bytes(payload_bytes) * 8u) - words_end);
}

static void lb_6_1_open_frame(lb_6_1_encoder *encoder)
{
    lb_6_1_go_home(&encoder->bare);
    encoder->room = (uint32_t)LB_6_1_FRAME_BYTES;
    encoder->tail_steps = LB_6_1_LOOKAHEAD + 1u;
    encoder->path_bits = lb_6_1_path_bits(encoder->room);
}

static void lb_6_1_fill_block_with_zeros(lb_6_1_queue *data)
{
    const uint8_t zeros = (uint8_t)(LB_6_1_S - data->count);

    lb_6_1_push_bits(data, 0u, zeros);
}

static void lb_6_1_send_bit(lb_6_1_encoder *encoder, bool bit)
{
    lb_6_1_push_bits(&encoder->coded, bit ? 1u : 0u, 1u);
    encoder->node = lb_6_1_follow(encoder->node, bit);
}

/* One step of ending a frame. Each makes at most one word, so that it can wait for the output. */
static void lb_6_1_close_frame(lb_6_1_encoder *encoder)
{
    if (encoder->data.count > 0u) {
        lb_6_1_fill_block_with_zeros(&encoder->data);
    } else if (encoder->tail_steps > 1u) {
        encoder->tail_steps--;
        lb_6_1_fill_block_with_zeros(&encoder->data);
    } else if (encoder->tail_steps > 0u) {
        encoder->tail_steps--;
        encoder->node = lb_6_1_node_of(&encoder->bare);
    } else if (encoder->path_bits > 0u) {
        encoder->path_bits--;
        lb_6_1_send_bit(encoder, lb_6_1_turn(encoder->node, encoder->path_bits));
    } else {
        lb_6_1_open_frame(encoder);
    }
}

/* Runs until the input is used up, or until a coded byte finds the output full. */
static lb_6_1_status lb_6_1_run_encoder(lb_6_1_encoder *encoder, lb_6_1_buffers *io)
{
    for (;;) {
        if (encoder->coded.count >= 8u) {
            if (io->produced == io->out_cap) {
                return LB_6_1_SHORT_BUFFER;
            }
            io->out[io->produced] = lb_6_1_pull_byte(&encoder->coded);
            io->produced++;
        } else if (encoder->data.count >= LB_6_1_S) {
            const lb_6_1_word block = lb_6_1_pull_bits(&encoder->data, LB_6_1_S) & LB_6_1_BLOCK_MASK;
            lb_6_1_push_bits(&encoder->coded, lb_6_1_word_for(&encoder->bare, block), LB_6_1_M);
        } else if (encoder->room == 0u) {
            lb_6_1_close_frame(encoder);
        } else if (io->consumed < io->in_len) {
            lb_6_1_push_byte(&encoder->data, io->in[io->consumed]);
            io->consumed++;
            encoder->room--;
        } else {
            return LB_6_1_OK;
        }
    }
}

/* ---- Encoding messages ---- */

static uint8_t lb_6_1_next_trailer_byte(const lb_6_1_encoder *encoder)
{
    const uint32_t later = (uint32_t)encoder->trailer_left - 1u;

    if (later < 2u) {
        return (uint8_t)(((uint32_t)encoder->length ^ LB_6_1_TAG_SEAL) >> (later * 8u));
    }
    return 0u;
}

/* Encodes data, and counts what it takes of it for the trailer. */
static lb_6_1_status lb_6_1_send_data(lb_6_1_encoder *encoder, lb_6_1_buffers *io)
{
    const lb_6_1_status status = lb_6_1_run_encoder(encoder, io);

    encoder->length = (uint16_t)(encoder->length + io->consumed);
    return status;
}

/* Encodes the trailer and closes the last frame. It carries on where an earlier call stopped. */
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
        status = lb_6_1_run_encoder(encoder, io);
        encoder->trailer_left = (uint8_t)(encoder->trailer_left - io->consumed);
        if ((status == LB_6_1_OK) && (encoder->trailer_left == 0u)) {
            if (encoder->room == LB_6_1_FRAME_BYTES) {
                encoder->phase = LB_6_1_PHASE_CLOSED;
            } else {
                /* The last frame is short: close it now. */
                encoder->path_bits = lb_6_1_path_bits((uint32_t)LB_6_1_FRAME_BYTES - encoder->room);
                encoder->room = 0u;
            }
        }
    }
    return status;
}

lb_6_1_status lb_6_1_encoder_init(lb_6_1_encoder *encoder)
{
    if (encoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    lb_6_1_clear((uint8_t *)encoder, sizeof(*encoder));
    encoder->phase = LB_6_1_PHASE_OPEN;
    lb_6_1_open_frame(encoder);
    return LB_6_1_OK;
}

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
    /* With the pointers and the room checked, none of these can fail. */
    (void)lb_6_1_encoder_init(&encoder);
    (void)lb_6_1_send_data(&encoder, &io);
    (void)lb_6_1_send_ending(&encoder, &io);
    *out_len = io.produced;
    return LB_6_1_OK;
}

#endif /* LB_6_1_WITH_ENCODER */

#if LB_6_1_WITH_DECODER

/* ---- Holding back the trailer ---- */

#define LB_6_1_HELD_BYTES 2u

static void lb_6_1_init_held(lb_6_1_held *held)
{
    lb_6_1_clear((uint8_t *)held, sizeof(*held));
}

/* Counts a byte as data. */
static void lb_6_1_tally(lb_6_1_held *held, uint8_t byte)
{
    held->length++;
    (void)byte;
}

/* Passes the oldest byte to the output. False if that is full. */
static bool lb_6_1_release(lb_6_1_held *held, lb_6_1_buffers *io)
{
    uint8_t byte = 0u;

    if (io->produced == io->out_cap) {
        return false;
    }
    /* Each byte moves down one place. A plain copy would be compiled to a call of memmove. */
    for (size_t i = LB_6_1_HELD_BYTES; i > 0u; i--) {
        const uint8_t older = held->bytes[i - 1u];

        held->bytes[i - 1u] = byte;
        byte = older;
    }
    lb_6_1_tally(held, byte);
    io->out[io->produced] = byte;
    io->produced++;
    held->count--;
    return true;
}

/* Makes room for one more byte. False if the output is full. */
static bool lb_6_1_can_hold(lb_6_1_held *held, lb_6_1_buffers *io)
{
    return (held->count < LB_6_1_HELD_BYTES) ? true : lb_6_1_release(held, io);
}

static void lb_6_1_hold(lb_6_1_held *held, uint8_t byte)
{
    held->bytes[held->count] = byte;
    held->count++;
}

static uint32_t lb_6_1_big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t number = 0u;

    for (size_t i = 0u; i < count; i++) {
        number = (number << 8) | bytes[i];
    }
    return number;
}

static lb_6_1_status lb_6_1_check_trailer(const lb_6_1_held *held)
{
    const uint32_t tag = lb_6_1_big_endian(&held->bytes[0], 2u) ^ LB_6_1_TAG_SEAL;

    if ((held->count < LB_6_1_TRAILER_BYTES) || (tag != held->length)) {
        return LB_6_1_BAD_TAG;
    }
    return LB_6_1_OK;
}

/* Records a fault at a bit of the current frame. It closes the decoder for good. */
static lb_6_1_status lb_6_1_fail(lb_6_1_decoder *decoder, lb_6_1_status fault, uint32_t bit)
{
    decoder->phase = LB_6_1_PHASE_CLOSED;
    decoder->fault = (uint8_t)fault;
    decoder->position += bit;
    return fault;
}

/* ---- Decoding blocks ---- */

/*
 * A word shows its block once the next offset is known. That is found by guessing offset 0 after
 * the look-ahead and working backward: the result is right whatever the true offset was.
 */

static void lb_6_1_start_words(lb_6_1_bare_decoder *state)
{
    lb_6_1_clear((uint8_t *)state, sizeof(*state));
    state->ends[LB_6_1_LOOKAHEAD] = LB_6_1_HOME;
    state->waiting = LB_6_1_LOOKAHEAD + 1u;
    state->open = true;
}

/* Takes in a word. False if the graph does not allow it. */
static bool lb_6_1_take_word(lb_6_1_bare_decoder *state, lb_6_1_word word)
{
    state->ranks[0] = state->ranks[1];
    state->ends[0] = state->ends[1];
    if (state->waiting > 0u) {
        state->waiting--;
    }
    return lb_6_1_rank_of(word, &state->ends[LB_6_1_LOOKAHEAD], &state->ranks[LB_6_1_LOOKAHEAD]);
}

/* Finds the block of the oldest word. False if the encoder never sends that word there. */
static bool lb_6_1_oldest_block(lb_6_1_bare_decoder *state, lb_6_1_word *block)
{
    const lb_6_1_word zero = (state->offset * LB_6_1_RADIX) + LB_6_1_BIAS;
    lb_6_1_word after = 0u; /* the next offset */
    lb_6_1_word value;

    for (size_t i = LB_6_1_LOOKAHEAD; i > 0u; i--) {
        after = lb_6_1_value_of(state->ranks[i] + after) / LB_6_1_RADIX;
    }
    if (after >= lb_6_1_weight(state->ends[0])) {
        return false;
    }
    value = lb_6_1_value_of(state->ranks[0] + after);
    if ((value < zero) || ((value - zero) > LB_6_1_BLOCK_MASK)) {
        return false;
    }
    state->offset = after;
    *block = value - zero;
    return true;
}

/* Whether the words of the look-ahead are those that the encoder sends for blocks of 0. */
static bool lb_6_1_is_tail(const lb_6_1_bare_decoder *state)
{
    lb_6_1_word offset = state->offset;

    for (size_t i = 1u; i <= LB_6_1_LOOKAHEAD; i++) {
        const lb_6_1_word weight = lb_6_1_weight(state->ends[i]);

        offset = lb_6_1_offset_for((offset * LB_6_1_RADIX) + LB_6_1_BIAS, state->ranks[i], weight);
        if (offset >= weight) {
            return false;
        }
    }
    return true;
}

lb_6_1_status lb_6_1_bare_decoder_init(lb_6_1_bare_decoder *decoder)
{
    if (decoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    lb_6_1_start_words(decoder);
    return LB_6_1_OK;
}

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
    decoder->open = (word <= LB_6_1_WORD_MASK) ? lb_6_1_take_word(decoder, word) : false;
    if (decoder->open && (decoder->waiting == 0u)) {
        decoder->open = lb_6_1_oldest_block(decoder, block);
        *ready = decoder->open;
    }
    return decoder->open ? LB_6_1_OK : LB_6_1_BAD_BLOCK;
}

lb_6_1_status lb_6_1_bare_decoder_finish(lb_6_1_bare_decoder *decoder)
{
    if (decoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    if (!decoder->open) {
        return LB_6_1_MISUSE;
    }
    decoder->open = false;
    if (decoder->waiting > 1u) {
        return LB_6_1_BAD_LENGTH;
    }
    return lb_6_1_is_tail(decoder) ? LB_6_1_OK : LB_6_1_BAD_BLOCK;
}

/* ---- Decoding frames ---- */

/*
 * Nothing marks the last frame, which may be short. So coded bytes wait in a delay line that is
 * longer than any path home. A byte that leaves it is read the same way in a frame of any size,
 * and when the message ends the bytes still in it give the size.
 */
#define LB_6_1_DELAY_BYTES 5u

static void lb_6_1_expect_payload(lb_6_1_decoder *decoder, uint32_t payload_bytes)
{
    decoder->words_end = (lb_6_1_blocks_in(payload_bytes) * LB_6_1_M) + LB_6_1_TAIL_BITS;
    decoder->frame_end = lb_6_1_coded_bytes(payload_bytes) * 8u;
}

/* The coded bytes of the current frame that have been read. */
static uint32_t lb_6_1_frame_so_far(const lb_6_1_decoder *decoder)
{
    return (decoder->bit + decoder->coded.count) / 8u;
}

/* Passes on a frame's last block, without the zeros that filled it, and checks the tail. */
static lb_6_1_status lb_6_1_end_blocks(lb_6_1_decoder *decoder, lb_6_1_word block)
{
    const uint32_t payload_bytes = lb_6_1_payload_bytes(decoder->frame_end / 8u);
    const uint32_t zeros = (lb_6_1_blocks_in(payload_bytes) * LB_6_1_S) - (payload_bytes * 8u);
    const uint32_t tail = decoder->bit - LB_6_1_TAIL_BITS;

    if (((block >> zeros) << zeros) != block) {
        return lb_6_1_fail(decoder, LB_6_1_BAD_BLOCK, tail - LB_6_1_M);
    }
    if (!lb_6_1_is_tail(&decoder->bare)) {
        return lb_6_1_fail(decoder, LB_6_1_BAD_BLOCK, tail);
    }
    lb_6_1_push_bits(&decoder->data, block >> zeros, (uint8_t)(LB_6_1_S - zeros));
    return LB_6_1_OK;
}

static lb_6_1_status lb_6_1_next_word(lb_6_1_decoder *decoder)
{
    const lb_6_1_word word = lb_6_1_pull_bits(&decoder->coded, LB_6_1_M) & LB_6_1_WORD_MASK;
    const uint32_t start = decoder->bit;
    lb_6_1_word block;

    decoder->bit += LB_6_1_M;
    if (!lb_6_1_take_word(&decoder->bare, word)) {
        return lb_6_1_fail(decoder, LB_6_1_BAD_BLOCK, start);
    }
    if (decoder->bare.waiting > 0u) {
        return LB_6_1_OK;
    }
    if (!lb_6_1_oldest_block(&decoder->bare, &block)) {
        return lb_6_1_fail(decoder, LB_6_1_BAD_BLOCK, start - LB_6_1_TAIL_BITS);
    }
    if (decoder->bit == decoder->words_end) {
        return lb_6_1_end_blocks(decoder, block);
    }
    lb_6_1_push_bits(&decoder->data, block, LB_6_1_S);
    return LB_6_1_OK;
}

static lb_6_1_status lb_6_1_next_path_bit(lb_6_1_decoder *decoder)
{
    const bool bit = (lb_6_1_pull_bits(&decoder->coded, 1u) & 1u) != 0u;
    const lb_6_1_node node = decoder->bare.ends[LB_6_1_LOOKAHEAD];
    const uint32_t later_bits = (decoder->frame_end - decoder->bit) - 1u;

    decoder->bit++;
    if (bit != lb_6_1_turn(node, (size_t)later_bits)) {
        return lb_6_1_fail(decoder, LB_6_1_BAD_BLOCK, decoder->words_end);
    }
    decoder->bare.ends[LB_6_1_LOOKAHEAD] = lb_6_1_follow(node, bit);
    return LB_6_1_OK;
}

/* Moves the oldest byte out of the delay line and into its frame. */
static lb_6_1_status lb_6_1_next_byte(lb_6_1_decoder *decoder)
{
    if (decoder->bit == decoder->frame_end) {
        decoder->position += decoder->bit;
        decoder->bit = 0u;
        lb_6_1_start_words(&decoder->bare);
        lb_6_1_expect_payload(decoder, (uint32_t)LB_6_1_FRAME_BYTES);
    }
    if (decoder->phase == LB_6_1_PHASE_FINISHING) {
        const uint32_t coded_bytes = lb_6_1_frame_so_far(decoder) + decoder->delayed;

        if ((coded_bytes * 8u) < decoder->frame_end) {
            lb_6_1_expect_payload(decoder, lb_6_1_payload_bytes(coded_bytes));
            if ((coded_bytes * 8u) != decoder->frame_end) {
                return lb_6_1_fail(decoder, LB_6_1_BAD_LENGTH, decoder->bit);
            }
        }
    }
    lb_6_1_push_byte(&decoder->coded, decoder->delay[decoder->oldest]);
    decoder->delayed--;
    decoder->oldest++;
    if (decoder->oldest == LB_6_1_DELAY_BYTES) {
        decoder->oldest = 0u;
    }
    return LB_6_1_OK;
}

static void lb_6_1_delay_byte(lb_6_1_decoder *decoder, uint8_t byte)
{
    const size_t place = (size_t)decoder->oldest + decoder->delayed;

    decoder->delay[(place < LB_6_1_DELAY_BYTES) ? place : (place - LB_6_1_DELAY_BYTES)] = byte;
    decoder->delayed++;
}

/* Runs until the input is used up, a decoded byte finds the output full, or a fault. */
static lb_6_1_status lb_6_1_run_decoder(lb_6_1_decoder *decoder, lb_6_1_buffers *io)
{
    const bool finishing = decoder->phase == LB_6_1_PHASE_FINISHING;
    lb_6_1_status status = LB_6_1_OK;

    while (status == LB_6_1_OK) {
        const bool in_words = decoder->bit < decoder->words_end;
        const bool has_input = io->consumed < io->in_len;

        if (decoder->data.count >= 8u) {
            if (!lb_6_1_can_hold(&decoder->held, io)) {
                return LB_6_1_SHORT_BUFFER;
            }
            lb_6_1_hold(&decoder->held, lb_6_1_pull_byte(&decoder->data));
        } else if (in_words && (decoder->coded.count >= LB_6_1_M)) {
            status = lb_6_1_next_word(decoder);
        } else if (!in_words && (decoder->coded.count > 0u)) {
            status = lb_6_1_next_path_bit(decoder);
        } else if (has_input && (decoder->delayed < LB_6_1_DELAY_BYTES)) {
            lb_6_1_delay_byte(decoder, io->in[io->consumed]);
            io->consumed++;
        } else if (has_input || (finishing && (decoder->delayed > 0u))) {
            status = lb_6_1_next_byte(decoder);
        } else {
            return LB_6_1_OK;
        }
    }
    return status;
}

/* ---- Decoding messages ---- */

/* What a call gets that comes at the wrong time. */
static lb_6_1_status lb_6_1_refusal(const lb_6_1_decoder *decoder)
{
    return (decoder->fault != 0u) ? (lb_6_1_status)decoder->fault : LB_6_1_MISUSE;
}

/* Checks the trailer. Its faults are reported at the last block. */
static lb_6_1_status lb_6_1_end_message(lb_6_1_decoder *decoder)
{
    const uint32_t payload_bytes = lb_6_1_payload_bytes(lb_6_1_frame_so_far(decoder));
    const uint32_t blocks = lb_6_1_blocks_in(payload_bytes);
    const lb_6_1_status status = lb_6_1_check_trailer(&decoder->held);

    if (status != LB_6_1_OK) {
        return lb_6_1_fail(decoder, status, (blocks > 0u) ? ((blocks - 1u) * LB_6_1_M) : 0u);
    }
    decoder->phase = LB_6_1_PHASE_CLOSED;
    return LB_6_1_OK;
}

lb_6_1_status lb_6_1_decoder_init(lb_6_1_decoder *decoder)
{
    if (decoder == NULL) {
        return LB_6_1_NULL_POINTER;
    }
    lb_6_1_clear((uint8_t *)decoder, sizeof(*decoder));
    decoder->phase = LB_6_1_PHASE_OPEN;
    lb_6_1_init_held(&decoder->held);
    return LB_6_1_OK;
}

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
    status = lb_6_1_run_decoder(decoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

lb_6_1_status lb_6_1_decoder_finish(
    lb_6_1_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    lb_6_1_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    lb_6_1_status status;

    if (!lb_6_1_accept(out, out_cap, produced) || (decoder == NULL)) {
        return LB_6_1_NULL_POINTER;
    }
    if (decoder->phase == LB_6_1_PHASE_OPEN) {
        decoder->phase = LB_6_1_PHASE_FINISHING;
    }
    if (decoder->phase == LB_6_1_PHASE_FINISHING) {
        status = lb_6_1_run_decoder(decoder, &io);
        if (status == LB_6_1_OK) {
            status = lb_6_1_end_message(decoder);
        }
    } else {
        status = lb_6_1_refusal(decoder);
    }
    *produced = io.produced;
    return status;
}

unsigned long lb_6_1_decoder_position(const lb_6_1_decoder *decoder)
{
    return ((decoder != NULL) && (decoder->fault != 0u)) ? decoder->position : 0u;
}

lb_6_1_status lb_6_1_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    lb_6_1_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    lb_6_1_decoder decoder;
    lb_6_1_status status;

    if (!lb_6_1_accept(out, out_cap, out_len) || !lb_6_1_accept(in, in_len, &io.consumed)) {
        return LB_6_1_NULL_POINTER;
    }
    (void)lb_6_1_decoder_init(&decoder);
    status = lb_6_1_run_decoder(&decoder, &io);
    if (status == LB_6_1_OK) {
        decoder.phase = LB_6_1_PHASE_FINISHING;
        status = lb_6_1_run_decoder(&decoder, &io);
    }
    if (status == LB_6_1_OK) {
        status = lb_6_1_end_message(&decoder);
    }
    if (status == LB_6_1_OK) {
        *out_len = io.produced;
    }
    return status;
}

#endif /* LB_6_1_WITH_DECODER */

/* ---- The self-test ---- */

static bool lb_6_1_tables_are_intact(void)
{
    bool intact = true;

    intact = intact && (lb_6_1_crc_of(lb_6_1_next, 48u, 1u) == 0x3B5F9A69u);
    intact = intact && (lb_6_1_crc_of(lb_6_1_turns, 111u, 1u) == 0x5C6A1DF7u);
    intact = intact && (lb_6_1_crc_of((const uint8_t *)lb_6_1_skips, 600u, 4u) == 0xE1330174u);
#if LB_6_1_WITH_DECODER
    intact = intact && (lb_6_1_crc_of(lb_6_1_weights, 24u, 1u) == 0x43BC4546u);
#endif
    return intact;
}

/* A message and its code, from the Python module. */
static const uint8_t lb_6_1_known_data[8] LB_6_1_FLASH = {
      0, 255,  85, 195,  30, 135, 180, 210
};
static const uint8_t lb_6_1_known_code[19] LB_6_1_FLASH = {
     20,  82, 180,  86, 169, 108, 218,  86,  43, 154, 180, 186,  76, 218, 165,  40,
    162, 138,  53
};

static void lb_6_1_load(uint8_t *bytes, const uint8_t *table, size_t count)
{
    /* Volatile, so that the test is run and not worked out by the compiler. */
    volatile uint8_t *const loaded = bytes;

    for (size_t i = 0u; i < count; i++) {
        loaded[i] = LB_6_1_READ8(&table[i]);
    }
}

static bool lb_6_1_matches(const uint8_t *bytes, const uint8_t *table, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        if (bytes[i] != LB_6_1_READ8(&table[i])) {
            return false;
        }
    }
    return true;
}

#if LB_6_1_WITH_ENCODER
static bool lb_6_1_encodes_known_message(void)
{
    uint8_t in[8];
    uint8_t out[19];
    size_t length;

    lb_6_1_load(in, lb_6_1_known_data, sizeof(in));
    return (lb_6_1_encode(in, sizeof(in), out, sizeof(out), &length) == LB_6_1_OK) &&
           (length == sizeof(out)) && lb_6_1_matches(out, lb_6_1_known_code, sizeof(out));
}
#endif

#if LB_6_1_WITH_DECODER
static bool lb_6_1_decodes_known_message(void)
{
    uint8_t in[19];
    uint8_t out[8];
    size_t length;

    lb_6_1_load(in, lb_6_1_known_code, sizeof(in));
    return (lb_6_1_decode(in, sizeof(in), out, sizeof(out), &length) == LB_6_1_OK) &&
           (length == sizeof(out)) && lb_6_1_matches(out, lb_6_1_known_data, sizeof(out));
}
#endif

lb_6_1_status lb_6_1_selftest(void)
{
    /* The tables come first: a damaged one could lead the coders out of bounds. */
    bool passed = lb_6_1_tables_are_intact();

#if LB_6_1_WITH_ENCODER
    passed = passed && lb_6_1_encodes_known_message();
#endif
#if LB_6_1_WITH_DECODER
    passed = passed && lb_6_1_decodes_known_message();
#endif
    return passed ? LB_6_1_OK : LB_6_1_SELFTEST_FAILED;
}
