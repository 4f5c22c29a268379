/*
 * split_3_4: a constrained code in freestanding C99. split_3_4.h describes its use.
 *
 * Constraint:  every 4 bits hold 1 to 3 ones
 * Rate:        3/4 = 0.7500, scheme split
 * Fingerprint: 21d5e508486e59ab
 * Made by:     lbcc build --ell 4 --delta 1 --scheme split --rate 3/4 --name split_3_4
 *
 * This file is generated: run that command again rather than edit it.
 *
 * A message is its data and a trailer, cut into frames. A frame is its blocks, each sent as one
 * word, then a tail that lets the decoder settle, then a path back to the home node. Words and
 * paths follow the constraint's graph, so every bit obeys the constraint.
 */
#include "split_3_4.h"

/* Where the tables lie and how they are read. To change that, define all five macros. */
#if !defined(SPLIT_3_4_FLASH)
#if defined(__AVR__)
#include <avr/pgmspace.h>
#define SPLIT_3_4_FLASH PROGMEM
#define SPLIT_3_4_READ8(address) pgm_read_byte(address)
#define SPLIT_3_4_READ16(address) pgm_read_word(address)
#define SPLIT_3_4_READ32(address) pgm_read_dword(address)
#define SPLIT_3_4_READ64(address) \
    (((uint64_t)pgm_read_dword(&((const uint8_t *)(address))[4]) << 32) | pgm_read_dword(address))
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define SPLIT_3_4_FLASH __attribute__((aligned(8))) /* or each table is padded to 32 bytes */
#else
#define SPLIT_3_4_FLASH
#endif
#define SPLIT_3_4_READ8(address) (*(address))
#define SPLIT_3_4_READ16(address) (*(address))
#define SPLIT_3_4_READ32(address) (*(address))
#define SPLIT_3_4_READ64(address) (*(address))
#endif
#endif

/* ---- The graph ---- */

/*
 * The encoder's state is a node and an offset below that node's weight. List the M-bit paths
 * from a node in order, each once for every offset of the node it ends in: a place in that list
 * is a rank. A rank stands for the value offset * RADIX + BIAS + block.
 */
#define SPLIT_3_4_NODES 6u /* also stands for "no node" */
#define SPLIT_3_4_HOME 0u
#define SPLIT_3_4_BLOCK_MASK ((split_3_4_word)0x7u)
#define SPLIT_3_4_WORD_MASK ((split_3_4_word)0xFu)

/* For each node, where a 0 leads and where a 1 leads. */
static const uint8_t split_3_4_next[12] SPLIT_3_4_FLASH = {
    1, 2, 3, 0, 1, 4, 5, 0, 1, 6, 6, 0
};

/* Row k has a bit for each node: what to send on the way home when k more bits follow. */
static const uint8_t split_3_4_turns[13] SPLIT_3_4_FLASH = {
    42,  0, 40, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32
};

static split_3_4_node split_3_4_follow(split_3_4_node node, bool bit)
{
    return SPLIT_3_4_READ8(&split_3_4_next[((size_t)node * 2u) + (bit ? 1u : 0u)]);
}

static bool split_3_4_turn(split_3_4_node node, size_t later_bits)
{
    const size_t column = node;
    const size_t at = (later_bits * 1u) + (column / 8u);
    const size_t turns = SPLIT_3_4_READ8(&split_3_4_turns[at]);

    return ((turns >> (column % 8u)) & 1u) != 0u;
}

#if SPLIT_3_4_WITH_DECODER

static const uint8_t split_3_4_weights[6] SPLIT_3_4_FLASH = {
    1, 1, 1, 1, 0, 0
};

static split_3_4_word split_3_4_weight(split_3_4_node node)
{
    return SPLIT_3_4_READ8(&split_3_4_weights[node]);
}

#endif /* SPLIT_3_4_WITH_DECODER */

/* ---- Words, found in tables ---- */

#define SPLIT_3_4_BIAS ((split_3_4_word)0u)
#define SPLIT_3_4_RADIX ((split_3_4_word)16u)

#if SPLIT_3_4_WITH_ENCODER

/* A row for each node and offset, and in it for each block: the next row * 2^M + the word. */
static const uint8_t split_3_4_moves[32] SPLIT_3_4_FLASH = {
     1, 18, 35, 52,  5, 22,  9, 26, 18, 35, 52,  5, 22,  9, 26, 43,
     1, 18, 35, 52,  5, 22,  9, 26, 52,  5, 22,  9, 26, 43, 60, 13
};

/* The node of each row. */
static const uint8_t split_3_4_nodes[4] SPLIT_3_4_FLASH = {
    0, 1, 2, 3
};

static void split_3_4_go_home(split_3_4_bare_encoder *state)
{
    state->row = 0u;
}

static split_3_4_node split_3_4_node_of(const split_3_4_bare_encoder *state)
{
    return SPLIT_3_4_READ8(&split_3_4_nodes[state->row]);
}

static split_3_4_word split_3_4_word_for(split_3_4_bare_encoder *state, split_3_4_word block)
{
    const split_3_4_word move = SPLIT_3_4_READ8(&split_3_4_moves[(state->row << SPLIT_3_4_S) + (size_t)block]);
    const split_3_4_word row = move >> SPLIT_3_4_M;

    state->row = (size_t)row;
    return move & SPLIT_3_4_WORD_MASK;
}

#endif /* SPLIT_3_4_WITH_ENCODER */

#if SPLIT_3_4_WITH_DECODER

/* For each node and word, the node it leads to. Both must have weight. */
static const uint8_t split_3_4_ends[96] SPLIT_3_4_FLASH = {
    6, 0, 1, 2, 3, 0, 1, 6, 6, 0, 1, 2, 3, 0, 6, 6,
    6, 6, 1, 2, 3, 0, 1, 6, 6, 0, 1, 2, 3, 0, 1, 6,
    6, 0, 1, 2, 3, 0, 1, 6, 6, 0, 1, 2, 6, 6, 6, 6,
    6, 6, 6, 6, 3, 0, 1, 6, 6, 0, 1, 2, 3, 0, 1, 6,
    6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6,
    6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6
};

/* For each node and word, its first rank. Ranks are numbered through all the nodes in turn. */
static const uint8_t split_3_4_first_ranks[96] SPLIT_3_4_FLASH = {
     0,  0,  1,  2,  3,  4,  5,  6,  6,  6,  7,  8,  9, 10, 11, 11,
    11, 11, 11, 12, 13, 14, 15, 16, 16, 16, 17, 18, 19, 20, 21, 22,
    22, 22, 23, 24, 25, 26, 27, 28, 28, 28, 29, 30, 31, 31, 31, 31,
    31, 31, 31, 31, 31, 32, 33, 34, 34, 34, 35, 36, 37, 38, 39, 40,
    40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40,
    40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40
};

/* The value of each rank. A block of 2^S marks a rank that the encoder never takes. */
static const uint8_t split_3_4_labels[40] SPLIT_3_4_FLASH = {
    0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 8, 0, 1, 2, 3, 4,
    5, 6, 7, 8, 8, 8, 0, 1, 2, 3, 4, 5, 6, 7, 8, 0,
    1, 2, 3, 4, 5, 6, 7, 8
};

/* Follows a word and finds its first rank. False unless it is a path to a node with weight. */
static bool split_3_4_rank_of(split_3_4_word word, split_3_4_node *node, split_3_4_word *rank)
{
    const size_t cell = ((size_t)*node << SPLIT_3_4_M) + (size_t)word;

    *node = SPLIT_3_4_READ8(&split_3_4_ends[cell]);
    *rank = SPLIT_3_4_READ8(&split_3_4_first_ranks[cell]);
    return *node != SPLIT_3_4_NODES;
}

static split_3_4_word split_3_4_value_of(split_3_4_word rank)
{
    return SPLIT_3_4_READ8(&split_3_4_labels[rank]);
}

#endif /* SPLIT_3_4_WITH_DECODER */

/* ---- Checksums ---- */

/* Extends a CRC-32 by one byte, as zlib's crc32() does, four bits at a time. */
static uint32_t split_3_4_crc(uint32_t crc, uint8_t byte)
{
    static const uint32_t split_3_4_remainders[16] SPLIT_3_4_FLASH = {
        0x00000000u, 0x1DB71064u, 0x3B6E20C8u, 0x26D930ACu,
        0x76DC4190u, 0x6B6B51F4u, 0x4DB26158u, 0x5005713Cu,
        0xEDB88320u, 0xF00F9344u, 0xD6D6A3E8u, 0xCB61B38Cu,
        0x9B64C2B0u, 0x86D3D2D4u, 0xA00AE278u, 0xBDBDF21Cu
    };
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    bits = (bits >> 4) ^ SPLIT_3_4_READ32(&split_3_4_remainders[bits & 15u]);
    bits = (bits >> 4) ^ SPLIT_3_4_READ32(&split_3_4_remainders[bits & 15u]);
    return ~bits;
}

/* The CRC-32 of a table, with the lowest byte of each entry first whatever the byte order. */
static uint32_t split_3_4_crc_of(const uint8_t *table, size_t entries, size_t entry_bytes)
{
    /* Volatile, so that the compiler cannot work out the answer without reading the memory. */
    const uint8_t *const volatile bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = split_3_4_crc(crc, SPLIT_3_4_READ8(&bytes[i ^ reversal]));
    }
    return crc;
}

/* ---- The sizes of frames ---- */

#define SPLIT_3_4_TAIL_BITS 0u
#define SPLIT_3_4_TAG_SEAL 0x21D5u

static uint32_t split_3_4_blocks_in(uint32_t payload_bytes)
{
    return ((payload_bytes * 8u) + (SPLIT_3_4_S - 1u)) / SPLIT_3_4_S;
}

static uint32_t split_3_4_coded_bytes(uint32_t payload_bytes)
{
    return SPLIT_3_4_FRAME_SIZE(payload_bytes);
}

#if SPLIT_3_4_WITH_DECODER
/* The most payload bytes whose frame fits in a coded size. */
static uint32_t split_3_4_payload_bytes(uint32_t coded_bytes)
{
    const uint32_t closing_bits = 3u; /* the tail and the shortest path home */
    const uint32_t bits = (coded_bytes / 1u) * 8u;
    uint32_t bytes = 0u;

    if (bits >= (closing_bits + SPLIT_3_4_M)) {
        const uint32_t data_bits = ((((bits - closing_bits) + 1u) * SPLIT_3_4_S) - 1u) / SPLIT_3_4_M;
        bytes = (data_bits - (SPLIT_3_4_S - 1u)) / 8u;
    }
    return (bytes < SPLIT_3_4_FRAME_BYTES) ? bytes : (uint32_t)SPLIT_3_4_FRAME_BYTES;
}
#endif

split_3_4_status split_3_4_encoded_size(size_t in_len, size_t *out_len)
{
    const size_t limit = ~(size_t)0u;
    const uint32_t rest = (uint32_t)(in_len % SPLIT_3_4_FRAME_BYTES) + SPLIT_3_4_TRAILER_BYTES;
    const unsigned long ending =
        ((rest / SPLIT_3_4_FRAME_BYTES) * SPLIT_3_4_CODED_FRAME_BYTES) +
        split_3_4_coded_bytes(rest % (uint32_t)SPLIT_3_4_FRAME_BYTES);
    const size_t frames = (size_t)(in_len / SPLIT_3_4_FRAME_BYTES);

    if (out_len == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    *out_len = 0u;
    if ((ending > limit) || (frames > ((limit - ending) / SPLIT_3_4_CODED_FRAME_BYTES))) {
        return SPLIT_3_4_SIZE_OVERFLOW;
    }
    *out_len = (size_t)((frames * SPLIT_3_4_CODED_FRAME_BYTES) + ending);
    return SPLIT_3_4_OK;
}

/* ---- Buffers ---- */

/* The phase of an encoder or a decoder. Zeroed memory is closed. */
#define SPLIT_3_4_PHASE_CLOSED 0u
#define SPLIT_3_4_PHASE_OPEN 1u
#define SPLIT_3_4_PHASE_FINISHING 2u

/* The buffers of one call, and how far it has come in each. */
typedef struct {
    const uint8_t *in;
    size_t in_len;
    size_t consumed;
    uint8_t *out;
    size_t out_cap;
    size_t produced;
} split_3_4_buffers;

static void split_3_4_clear(uint8_t *bytes, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        bytes[i] = 0u;
    }
}

/* Zeroes the count that a call will report. False if it, or a buffer with a size, is null. */
static bool split_3_4_accept(const uint8_t *buffer, size_t size, size_t *count)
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

static void split_3_4_push_byte(split_3_4_queue *queue, uint8_t byte)
{
    queue->bits = (queue->bits << 8) | byte;
    queue->count = (uint8_t)(queue->count + 8u);
}

/* The caller masks off what lies above the bits that it asked for. */
static split_3_4_word split_3_4_pull_bits(split_3_4_queue *queue, uint8_t count)
{
    const uint8_t left = (uint8_t)(queue->count - count);

    queue->count = left;
    return queue->bits >> left;
}

static void split_3_4_push_bits(split_3_4_queue *queue, split_3_4_word bits, uint8_t count)
{
    queue->bits = (queue->bits << count) | bits;
    queue->count = (uint8_t)(queue->count + count);
}

static uint8_t split_3_4_pull_byte(split_3_4_queue *queue)
{
    return (uint8_t)split_3_4_pull_bits(queue, 8u);
}

#if SPLIT_3_4_WITH_ENCODER

/* ---- Encoding blocks ---- */

split_3_4_status split_3_4_bare_encoder_init(split_3_4_bare_encoder *encoder)
{
    if (encoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    split_3_4_go_home(encoder);
    return SPLIT_3_4_OK;
}

split_3_4_status split_3_4_encode_block(
    split_3_4_bare_encoder *encoder, split_3_4_word block, split_3_4_word *word)
{
    if ((encoder == NULL) || (word == NULL)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (block > SPLIT_3_4_BLOCK_MASK) {
        return SPLIT_3_4_BAD_VALUE;
    }
    *word = split_3_4_word_for(encoder, block);
    return SPLIT_3_4_OK;
}

/* ---- Encoding frames ---- */

static uint8_t split_3_4_path_bits(uint32_t payload_bytes)
{
    const uint32_t words_end = (split_3_4_blocks_in(payload_bytes) * SPLIT_3_4_M) + SPLIT_3_4_TAIL_BITS;

    return (uint8_t)((split_3_4_coded_bytes(payload_bytes) * 8u) - words_end);
}

static void split_3_4_open_frame(split_3_4_encoder *encoder)
{
    split_3_4_go_home(&encoder->bare);
    encoder->room = (uint32_t)SPLIT_3_4_FRAME_BYTES;
    encoder->tail_steps = SPLIT_3_4_LOOKAHEAD + 1u;
    encoder->path_bits = split_3_4_path_bits(encoder->room);
}

static void split_3_4_fill_block_with_zeros(split_3_4_queue *data)
{
    const uint8_t zeros = (uint8_t)(SPLIT_3_4_S - data->count);

    split_3_4_push_bits(data, 0u, zeros);
}

static void split_3_4_send_bit(split_3_4_encoder *encoder, bool bit)
{
    split_3_4_push_bits(&encoder->coded, bit ? 1u : 0u, 1u);
    encoder->node = split_3_4_follow(encoder->node, bit);
}

/* One step of ending a frame. Each makes at most one word, so that it can wait for the output. */
static void split_3_4_close_frame(split_3_4_encoder *encoder)
{
    if (encoder->data.count > 0u) {
        split_3_4_fill_block_with_zeros(&encoder->data);
    } else if (encoder->tail_steps > 0u) {
        encoder->tail_steps--;
        encoder->node = split_3_4_node_of(&encoder->bare);
    } else if (encoder->path_bits > 0u) {
        encoder->path_bits--;
        split_3_4_send_bit(encoder, split_3_4_turn(encoder->node, encoder->path_bits));
    } else {
        split_3_4_open_frame(encoder);
    }
}

/* Runs until the input is used up, or until a coded byte finds the output full. */
static split_3_4_status split_3_4_run_encoder(split_3_4_encoder *encoder, split_3_4_buffers *io)
{
    for (;;) {
        if (encoder->coded.count >= 8u) {
            if (io->produced == io->out_cap) {
                return SPLIT_3_4_SHORT_BUFFER;
            }
            io->out[io->produced] = split_3_4_pull_byte(&encoder->coded);
            io->produced++;
        } else if (encoder->data.count >= SPLIT_3_4_S) {
            const split_3_4_word block = split_3_4_pull_bits(&encoder->data, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
            split_3_4_push_bits(&encoder->coded, split_3_4_word_for(&encoder->bare, block), SPLIT_3_4_M);
        } else if (encoder->room == 0u) {
            split_3_4_close_frame(encoder);
        } else if (io->consumed < io->in_len) {
            split_3_4_push_byte(&encoder->data, io->in[io->consumed]);
            io->consumed++;
            encoder->room--;
        } else {
            return SPLIT_3_4_OK;
        }
    }
}

/* ---- Encoding messages ---- */

static uint8_t split_3_4_next_trailer_byte(const split_3_4_encoder *encoder)
{
    const uint32_t later = (uint32_t)encoder->trailer_left - 1u;

    if (later < 2u) {
        return (uint8_t)(((uint32_t)encoder->length ^ SPLIT_3_4_TAG_SEAL) >> (later * 8u));
    }
    return 0u;
}

/* Encodes data, and counts what it takes of it for the trailer. */
static split_3_4_status split_3_4_send_data(split_3_4_encoder *encoder, split_3_4_buffers *io)
{
    const split_3_4_status status = split_3_4_run_encoder(encoder, io);

    encoder->length = (uint16_t)(encoder->length + io->consumed);
    return status;
}

/* Encodes the trailer and closes the last frame. It carries on where an earlier call stopped. */
static split_3_4_status split_3_4_send_ending(split_3_4_encoder *encoder, split_3_4_buffers *io)
{
    split_3_4_status status = SPLIT_3_4_OK;

    if (encoder->phase == SPLIT_3_4_PHASE_OPEN) {
        encoder->phase = SPLIT_3_4_PHASE_FINISHING;
        encoder->trailer_left = SPLIT_3_4_TRAILER_BYTES;
    }
    io->in = &encoder->trailer_byte;
    while ((status == SPLIT_3_4_OK) && (encoder->phase == SPLIT_3_4_PHASE_FINISHING)) {
        encoder->trailer_byte = split_3_4_next_trailer_byte(encoder);
        io->in_len = (encoder->trailer_left > 0u) ? sizeof(encoder->trailer_byte) : 0u;
        io->consumed = 0u;
        status = split_3_4_run_encoder(encoder, io);
        encoder->trailer_left = (uint8_t)(encoder->trailer_left - io->consumed);
        if ((status == SPLIT_3_4_OK) && (encoder->trailer_left == 0u)) {
            if (encoder->room == SPLIT_3_4_FRAME_BYTES) {
                encoder->phase = SPLIT_3_4_PHASE_CLOSED;
            } else {
                /* The last frame is short: close it now. */
                encoder->path_bits = split_3_4_path_bits((uint32_t)SPLIT_3_4_FRAME_BYTES - encoder->room);
                encoder->room = 0u;
            }
        }
    }
    return status;
}

split_3_4_status split_3_4_encoder_init(split_3_4_encoder *encoder)
{
    if (encoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    split_3_4_clear((uint8_t *)encoder, sizeof(*encoder));
    encoder->phase = SPLIT_3_4_PHASE_OPEN;
    split_3_4_open_frame(encoder);
    return SPLIT_3_4_OK;
}

split_3_4_status split_3_4_encoder_update(
    split_3_4_encoder *encoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced)
{
    const bool has_input = split_3_4_accept(in, in_len, consumed);
    const bool has_output = split_3_4_accept(out, out_cap, produced);
    split_3_4_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    split_3_4_status status;

    if ((encoder == NULL) || !has_input || !has_output) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (encoder->phase != SPLIT_3_4_PHASE_OPEN) {
        return SPLIT_3_4_MISUSE;
    }
    status = split_3_4_send_data(encoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

split_3_4_status split_3_4_encoder_finish(
    split_3_4_encoder *encoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    split_3_4_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    split_3_4_status status;

    if (!split_3_4_accept(out, out_cap, produced) || (encoder == NULL)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (encoder->phase == SPLIT_3_4_PHASE_CLOSED) {
        return SPLIT_3_4_MISUSE;
    }
    status = split_3_4_send_ending(encoder, &io);
    *produced = io.produced;
    return status;
}

split_3_4_status split_3_4_encode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    split_3_4_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    split_3_4_encoder encoder;
    size_t size;

    if (!split_3_4_accept(out, out_cap, out_len) || !split_3_4_accept(in, in_len, &io.consumed)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (split_3_4_encoded_size(in_len, &size) != SPLIT_3_4_OK) {
        return SPLIT_3_4_SIZE_OVERFLOW;
    }
    if (size > out_cap) {
        return SPLIT_3_4_SHORT_BUFFER;
    }
    /* With the pointers and the room checked, none of these can fail. */
    (void)split_3_4_encoder_init(&encoder);
    (void)split_3_4_send_data(&encoder, &io);
    (void)split_3_4_send_ending(&encoder, &io);
    *out_len = io.produced;
    return SPLIT_3_4_OK;
}

#endif /* SPLIT_3_4_WITH_ENCODER */

#if SPLIT_3_4_WITH_DECODER

/* ---- Holding back the trailer ---- */

#define SPLIT_3_4_HELD_BYTES 2u

static void split_3_4_init_held(split_3_4_held *held)
{
    split_3_4_clear((uint8_t *)held, sizeof(*held));
}

/* Counts a byte as data. */
static void split_3_4_tally(split_3_4_held *held, uint8_t byte)
{
    held->length++;
    (void)byte;
}

/* Passes the oldest byte to the output. False if that is full. */
static bool split_3_4_release(split_3_4_held *held, split_3_4_buffers *io)
{
    uint8_t byte = 0u;

    if (io->produced == io->out_cap) {
        return false;
    }
    /* Each byte moves down one place. A plain copy would be compiled to a call of memmove. */
    for (size_t i = SPLIT_3_4_HELD_BYTES; i > 0u; i--) {
        const uint8_t older = held->bytes[i - 1u];

        held->bytes[i - 1u] = byte;
        byte = older;
    }
    split_3_4_tally(held, byte);
    io->out[io->produced] = byte;
    io->produced++;
    held->count--;
    return true;
}

/* Makes room for one more byte. False if the output is full. */
static bool split_3_4_can_hold(split_3_4_held *held, split_3_4_buffers *io)
{
    return (held->count < SPLIT_3_4_HELD_BYTES) ? true : split_3_4_release(held, io);
}

static void split_3_4_hold(split_3_4_held *held, uint8_t byte)
{
    held->bytes[held->count] = byte;
    held->count++;
}

static uint32_t split_3_4_big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t number = 0u;

    for (size_t i = 0u; i < count; i++) {
        number = (number << 8) | bytes[i];
    }
    return number;
}

static split_3_4_status split_3_4_check_trailer(const split_3_4_held *held)
{
    const uint32_t tag = split_3_4_big_endian(&held->bytes[0], 2u) ^ SPLIT_3_4_TAG_SEAL;

    if ((held->count < SPLIT_3_4_TRAILER_BYTES) || (tag != held->length)) {
        return SPLIT_3_4_BAD_TAG;
    }
    return SPLIT_3_4_OK;
}

/* Records a fault at a bit of the current frame. It closes the decoder for good. */
static split_3_4_status split_3_4_fail(split_3_4_decoder *decoder, split_3_4_status fault, uint32_t bit)
{
    decoder->phase = SPLIT_3_4_PHASE_CLOSED;
    decoder->fault = (uint8_t)fault;
    decoder->position += bit;
    return fault;
}

/* ---- Decoding blocks ---- */

static void split_3_4_start_words(split_3_4_bare_decoder *state)
{
    split_3_4_clear((uint8_t *)state, sizeof(*state));
    state->ends[SPLIT_3_4_LOOKAHEAD] = SPLIT_3_4_HOME;
    state->waiting = SPLIT_3_4_LOOKAHEAD + 1u;
    state->open = true;
}

/* Takes in a word. False if the graph does not allow it. */
static bool split_3_4_take_word(split_3_4_bare_decoder *state, split_3_4_word word)
{
    if (state->waiting > 0u) {
        state->waiting--;
    }
    return split_3_4_rank_of(word, &state->ends[SPLIT_3_4_LOOKAHEAD], &state->ranks[SPLIT_3_4_LOOKAHEAD]);
}

/* Finds the block of the oldest word. False if the encoder never sends that word there. */
static bool split_3_4_oldest_block(split_3_4_bare_decoder *state, split_3_4_word *block)
{
    const split_3_4_word zero = (state->offset * SPLIT_3_4_RADIX) + SPLIT_3_4_BIAS;
    const split_3_4_word after = 0u; /* the next offset */
    split_3_4_word value;

    if (after >= split_3_4_weight(state->ends[0])) {
        return false;
    }
    value = split_3_4_value_of(state->ranks[0] + after);
    if ((value < zero) || ((value - zero) > SPLIT_3_4_BLOCK_MASK)) {
        return false;
    }
    state->offset = after;
    *block = value - zero;
    return true;
}

split_3_4_status split_3_4_bare_decoder_init(split_3_4_bare_decoder *decoder)
{
    if (decoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    split_3_4_start_words(decoder);
    return SPLIT_3_4_OK;
}

split_3_4_status split_3_4_decode_block(
    split_3_4_bare_decoder *decoder, split_3_4_word word, split_3_4_word *block, bool *ready)
{
    if ((decoder == NULL) || (block == NULL) || (ready == NULL)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    *ready = false;
    if (!decoder->open) {
        return SPLIT_3_4_MISUSE;
    }
    decoder->open = (word <= SPLIT_3_4_WORD_MASK) ? split_3_4_take_word(decoder, word) : false;
    if (decoder->open && (decoder->waiting == 0u)) {
        decoder->open = split_3_4_oldest_block(decoder, block);
        *ready = decoder->open;
    }
    return decoder->open ? SPLIT_3_4_OK : SPLIT_3_4_BAD_BLOCK;
}

split_3_4_status split_3_4_bare_decoder_finish(split_3_4_bare_decoder *decoder)
{
    if (decoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (!decoder->open) {
        return SPLIT_3_4_MISUSE;
    }
    decoder->open = false;
    return SPLIT_3_4_OK;
}

/* ---- Decoding frames ---- */

/*
 * Nothing marks the last frame, which may be short. So coded bytes wait in a delay line that is
 * longer than any path home. A byte that leaves it is read the same way in a frame of any size,
 * and when the message ends the bytes still in it give the size.
 */
#define SPLIT_3_4_DELAY_BYTES 2u

static void split_3_4_expect_payload(split_3_4_decoder *decoder, uint32_t payload_bytes)
{
    decoder->words_end = (split_3_4_blocks_in(payload_bytes) * SPLIT_3_4_M) + SPLIT_3_4_TAIL_BITS;
    decoder->frame_end = split_3_4_coded_bytes(payload_bytes) * 8u;
}

/* The coded bytes of the current frame that have been read. */
static uint32_t split_3_4_frame_so_far(const split_3_4_decoder *decoder)
{
    return (decoder->bit + decoder->coded.count) / 8u;
}

/* Passes on a frame's last block, without the zeros that filled it, and checks the tail. */
static split_3_4_status split_3_4_end_blocks(split_3_4_decoder *decoder, split_3_4_word block)
{
    const uint32_t payload_bytes = split_3_4_payload_bytes(decoder->frame_end / 8u);
    const uint32_t zeros = (split_3_4_blocks_in(payload_bytes) * SPLIT_3_4_S) - (payload_bytes * 8u);
    const uint32_t tail = decoder->bit - SPLIT_3_4_TAIL_BITS;

    if (((block >> zeros) << zeros) != block) {
        return split_3_4_fail(decoder, SPLIT_3_4_BAD_BLOCK, tail - SPLIT_3_4_M);
    }
    split_3_4_push_bits(&decoder->data, block >> zeros, (uint8_t)(SPLIT_3_4_S - zeros));
    return SPLIT_3_4_OK;
}

static split_3_4_status split_3_4_next_word(split_3_4_decoder *decoder)
{
    const split_3_4_word word = split_3_4_pull_bits(&decoder->coded, SPLIT_3_4_M) & SPLIT_3_4_WORD_MASK;
    const uint32_t start = decoder->bit;
    split_3_4_word block;

    decoder->bit += SPLIT_3_4_M;
    if (!split_3_4_take_word(&decoder->bare, word)) {
        return split_3_4_fail(decoder, SPLIT_3_4_BAD_BLOCK, start);
    }
    if (decoder->bare.waiting > 0u) {
        return SPLIT_3_4_OK;
    }
    if (!split_3_4_oldest_block(&decoder->bare, &block)) {
        return split_3_4_fail(decoder, SPLIT_3_4_BAD_BLOCK, start - SPLIT_3_4_TAIL_BITS);
    }
    if (decoder->bit == decoder->words_end) {
        return split_3_4_end_blocks(decoder, block);
    }
    split_3_4_push_bits(&decoder->data, block, SPLIT_3_4_S);
    return SPLIT_3_4_OK;
}

static split_3_4_status split_3_4_next_path_bit(split_3_4_decoder *decoder)
{
    const bool bit = (split_3_4_pull_bits(&decoder->coded, 1u) & 1u) != 0u;
    const split_3_4_node node = decoder->bare.ends[SPLIT_3_4_LOOKAHEAD];
    const uint32_t later_bits = (decoder->frame_end - decoder->bit) - 1u;

    decoder->bit++;
    if (bit != split_3_4_turn(node, (size_t)later_bits)) {
        return split_3_4_fail(decoder, SPLIT_3_4_BAD_BLOCK, decoder->words_end);
    }
    decoder->bare.ends[SPLIT_3_4_LOOKAHEAD] = split_3_4_follow(node, bit);
    return SPLIT_3_4_OK;
}

/* Moves the oldest byte out of the delay line and into its frame. */
static split_3_4_status split_3_4_next_byte(split_3_4_decoder *decoder)
{
    if (decoder->bit == decoder->frame_end) {
        decoder->position += decoder->bit;
        decoder->bit = 0u;
        split_3_4_start_words(&decoder->bare);
        split_3_4_expect_payload(decoder, (uint32_t)SPLIT_3_4_FRAME_BYTES);
    }
    if (decoder->phase == SPLIT_3_4_PHASE_FINISHING) {
        const uint32_t coded_bytes = split_3_4_frame_so_far(decoder) + decoder->delayed;

        if ((coded_bytes * 8u) < decoder->frame_end) {
            split_3_4_expect_payload(decoder, split_3_4_payload_bytes(coded_bytes));
            if ((coded_bytes * 8u) != decoder->frame_end) {
                return split_3_4_fail(decoder, SPLIT_3_4_BAD_LENGTH, decoder->bit);
            }
        }
    }
    split_3_4_push_byte(&decoder->coded, decoder->delay[decoder->oldest]);
    decoder->delayed--;
    decoder->oldest++;
    if (decoder->oldest == SPLIT_3_4_DELAY_BYTES) {
        decoder->oldest = 0u;
    }
    return SPLIT_3_4_OK;
}

static void split_3_4_delay_byte(split_3_4_decoder *decoder, uint8_t byte)
{
    const size_t place = (size_t)decoder->oldest + decoder->delayed;

    decoder->delay[(place < SPLIT_3_4_DELAY_BYTES) ? place : (place - SPLIT_3_4_DELAY_BYTES)] = byte;
    decoder->delayed++;
}

/* Runs until the input is used up, a decoded byte finds the output full, or a fault. */
static split_3_4_status split_3_4_run_decoder(split_3_4_decoder *decoder, split_3_4_buffers *io)
{
    const bool finishing = decoder->phase == SPLIT_3_4_PHASE_FINISHING;
    split_3_4_status status = SPLIT_3_4_OK;

    while (status == SPLIT_3_4_OK) {
        const bool in_words = decoder->bit < decoder->words_end;
        const bool has_input = io->consumed < io->in_len;

        if (decoder->data.count >= 8u) {
            if (!split_3_4_can_hold(&decoder->held, io)) {
                return SPLIT_3_4_SHORT_BUFFER;
            }
            split_3_4_hold(&decoder->held, split_3_4_pull_byte(&decoder->data));
        } else if (in_words && (decoder->coded.count >= SPLIT_3_4_M)) {
            status = split_3_4_next_word(decoder);
        } else if (!in_words && (decoder->coded.count > 0u)) {
            status = split_3_4_next_path_bit(decoder);
        } else if (has_input && (decoder->delayed < SPLIT_3_4_DELAY_BYTES)) {
            split_3_4_delay_byte(decoder, io->in[io->consumed]);
            io->consumed++;
        } else if (has_input || (finishing && (decoder->delayed > 0u))) {
            status = split_3_4_next_byte(decoder);
        } else {
            return SPLIT_3_4_OK;
        }
    }
    return status;
}

/* ---- Decoding messages ---- */

/* What a call gets that comes at the wrong time. */
static split_3_4_status split_3_4_refusal(const split_3_4_decoder *decoder)
{
    return (decoder->fault != 0u) ? (split_3_4_status)decoder->fault : SPLIT_3_4_MISUSE;
}

/* Checks the trailer. Its faults are reported at the last block. */
static split_3_4_status split_3_4_end_message(split_3_4_decoder *decoder)
{
    const uint32_t payload_bytes = split_3_4_payload_bytes(split_3_4_frame_so_far(decoder));
    const uint32_t blocks = split_3_4_blocks_in(payload_bytes);
    const split_3_4_status status = split_3_4_check_trailer(&decoder->held);

    if (status != SPLIT_3_4_OK) {
        return split_3_4_fail(decoder, status, (blocks > 0u) ? ((blocks - 1u) * SPLIT_3_4_M) : 0u);
    }
    decoder->phase = SPLIT_3_4_PHASE_CLOSED;
    return SPLIT_3_4_OK;
}

split_3_4_status split_3_4_decoder_init(split_3_4_decoder *decoder)
{
    if (decoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    split_3_4_clear((uint8_t *)decoder, sizeof(*decoder));
    decoder->phase = SPLIT_3_4_PHASE_OPEN;
    split_3_4_init_held(&decoder->held);
    return SPLIT_3_4_OK;
}

split_3_4_status split_3_4_decoder_update(
    split_3_4_decoder *decoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced)
{
    const bool has_input = split_3_4_accept(in, in_len, consumed);
    const bool has_output = split_3_4_accept(out, out_cap, produced);
    split_3_4_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    split_3_4_status status;

    if ((decoder == NULL) || !has_input || !has_output) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (decoder->phase != SPLIT_3_4_PHASE_OPEN) {
        return split_3_4_refusal(decoder);
    }
    status = split_3_4_run_decoder(decoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

split_3_4_status split_3_4_decoder_finish(
    split_3_4_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    split_3_4_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    split_3_4_status status;

    if (!split_3_4_accept(out, out_cap, produced) || (decoder == NULL)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (decoder->phase == SPLIT_3_4_PHASE_OPEN) {
        decoder->phase = SPLIT_3_4_PHASE_FINISHING;
    }
    if (decoder->phase == SPLIT_3_4_PHASE_FINISHING) {
        status = split_3_4_run_decoder(decoder, &io);
        if (status == SPLIT_3_4_OK) {
            status = split_3_4_end_message(decoder);
        }
    } else {
        status = split_3_4_refusal(decoder);
    }
    *produced = io.produced;
    return status;
}

unsigned long split_3_4_decoder_position(const split_3_4_decoder *decoder)
{
    return ((decoder != NULL) && (decoder->fault != 0u)) ? decoder->position : 0u;
}

split_3_4_status split_3_4_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    split_3_4_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    split_3_4_decoder decoder;
    split_3_4_status status;

    if (!split_3_4_accept(out, out_cap, out_len) || !split_3_4_accept(in, in_len, &io.consumed)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    (void)split_3_4_decoder_init(&decoder);
    status = split_3_4_run_decoder(&decoder, &io);
    if (status == SPLIT_3_4_OK) {
        decoder.phase = SPLIT_3_4_PHASE_FINISHING;
        status = split_3_4_run_decoder(&decoder, &io);
    }
    if (status == SPLIT_3_4_OK) {
        status = split_3_4_end_message(&decoder);
    }
    if (status == SPLIT_3_4_OK) {
        *out_len = io.produced;
    }
    return status;
}

#endif /* SPLIT_3_4_WITH_DECODER */

/* ---- The self-test ---- */

static bool split_3_4_tables_are_intact(void)
{
    bool intact = true;

    intact = intact && (split_3_4_crc_of(split_3_4_next, 12u, 1u) == 0xD16881ADu);
    intact = intact && (split_3_4_crc_of(split_3_4_turns, 13u, 1u) == 0xB19518FCu);
#if SPLIT_3_4_WITH_ENCODER
    intact = intact && (split_3_4_crc_of(split_3_4_moves, 32u, 1u) == 0x97C00F2Fu);
    intact = intact && (split_3_4_crc_of(split_3_4_nodes, 4u, 1u) == 0x8BB98613u);
#endif
#if SPLIT_3_4_WITH_DECODER
    intact = intact && (split_3_4_crc_of(split_3_4_weights, 6u, 1u) == 0xFE8056E4u);
    intact = intact && (split_3_4_crc_of(split_3_4_ends, 96u, 1u) == 0x30310CABu);
    intact = intact && (split_3_4_crc_of(split_3_4_first_ranks, 96u, 1u) == 0x2B01DE91u);
    intact = intact && (split_3_4_crc_of(split_3_4_labels, 40u, 1u) == 0x2B839645u);
#endif
    return intact;
}

/* A message and its code, from the Python module. */
static const uint8_t split_3_4_known_data[8] SPLIT_3_4_FLASH = {
      0, 255,  85, 195,  30, 135, 180, 210
};
static const uint8_t split_3_4_known_code[14] SPLIT_3_4_FLASH = {
     17,  43, 169,  54, 162, 163, 164,  77, 105,  41,  34,  99, 154,  69
};

static void split_3_4_load(uint8_t *bytes, const uint8_t *table, size_t count)
{
    /* Volatile, so that the test is run and not worked out by the compiler. */
    volatile uint8_t *const loaded = bytes;

    for (size_t i = 0u; i < count; i++) {
        loaded[i] = SPLIT_3_4_READ8(&table[i]);
    }
}

static bool split_3_4_matches(const uint8_t *bytes, const uint8_t *table, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        if (bytes[i] != SPLIT_3_4_READ8(&table[i])) {
            return false;
        }
    }
    return true;
}

#if SPLIT_3_4_WITH_ENCODER
static bool split_3_4_encodes_known_message(void)
{
    uint8_t in[8];
    uint8_t out[14];
    size_t length;

    split_3_4_load(in, split_3_4_known_data, sizeof(in));
    return (split_3_4_encode(in, sizeof(in), out, sizeof(out), &length) == SPLIT_3_4_OK) &&
           (length == sizeof(out)) && split_3_4_matches(out, split_3_4_known_code, sizeof(out));
}
#endif

#if SPLIT_3_4_WITH_DECODER
static bool split_3_4_decodes_known_message(void)
{
    uint8_t in[14];
    uint8_t out[8];
    size_t length;

    split_3_4_load(in, split_3_4_known_code, sizeof(in));
    return (split_3_4_decode(in, sizeof(in), out, sizeof(out), &length) == SPLIT_3_4_OK) &&
           (length == sizeof(out)) && split_3_4_matches(out, split_3_4_known_data, sizeof(out));
}
#endif

split_3_4_status split_3_4_selftest(void)
{
    /* The tables come first: a damaged one could lead the coders out of bounds. */
    bool passed = split_3_4_tables_are_intact();

#if SPLIT_3_4_WITH_ENCODER
    passed = passed && split_3_4_encodes_known_message();
#endif
#if SPLIT_3_4_WITH_DECODER
    passed = passed && split_3_4_decodes_known_message();
#endif
    return passed ? SPLIT_3_4_OK : SPLIT_3_4_SELFTEST_FAILED;
}
