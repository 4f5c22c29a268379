/*
 * paper_2_3: a constrained code in freestanding C99. paper_2_3.h describes its use.
 *
 * Constraint:  every even window of n >= 4 bits holds n/2 +- 1 ones
 * Rate:        2/3 = 0.6667, scheme backward
 * Fingerprint: f47678211d778db0
 * Made by:     lbcc build --ell 4 --delta 1 --strong --scheme backward --rate 2/3 --name
 *              paper_2_3
 *
 * This file is generated: run that command again rather than edit it.
 *
 * A message is its data and a trailer, cut into frames. A frame is its blocks, each sent as one
 * word, then a tail that lets the decoder settle, then a path back to the home node. Words and
 * paths follow the constraint's graph, so every bit obeys the constraint.
 */
#include "paper_2_3.h"

/* Where the tables lie and how they are read. To change that, define all five macros. */
#if !defined(PAPER_2_3_FLASH)
#if defined(__AVR__)
#include <avr/pgmspace.h>
#define PAPER_2_3_FLASH PROGMEM
#define PAPER_2_3_READ8(address) pgm_read_byte(address)
#define PAPER_2_3_READ16(address) pgm_read_word(address)
#define PAPER_2_3_READ32(address) pgm_read_dword(address)
#define PAPER_2_3_READ64(address) \
    (((uint64_t)pgm_read_dword(&((const uint8_t *)(address))[4]) << 32) | pgm_read_dword(address))
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define PAPER_2_3_FLASH __attribute__((aligned(8))) /* or each table is padded to 32 bytes */
#else
#define PAPER_2_3_FLASH
#endif
#define PAPER_2_3_READ8(address) (*(address))
#define PAPER_2_3_READ16(address) (*(address))
#define PAPER_2_3_READ32(address) (*(address))
#define PAPER_2_3_READ64(address) (*(address))
#endif
#endif

/* ---- The graph ---- */

/*
 * The encoder's state is a node and an offset below that node's weight. List the M-bit paths
 * from a node in order, each once for every offset of the node it ends in: a place in that list
 * is a rank. A rank stands for the value offset * RADIX + BIAS + block.
 */
#define PAPER_2_3_NODES 4u /* also stands for "no node" */
#define PAPER_2_3_HOME 1u
#define PAPER_2_3_BLOCK_MASK ((paper_2_3_word)0x3u)
#define PAPER_2_3_WORD_MASK ((paper_2_3_word)0x7u)

/* For each node, where a 0 leads and where a 1 leads. */
static const uint8_t paper_2_3_next[8] PAPER_2_3_FLASH = {
    4, 1, 0, 2, 1, 3, 2, 4
};

/* Row k has a bit for each node: what to send on the way home when k more bits follow. */
static const uint8_t paper_2_3_turns[10] PAPER_2_3_FLASH = {
    1, 0, 1, 0, 1, 0, 1, 0, 1, 0
};

static paper_2_3_node paper_2_3_follow(paper_2_3_node node, bool bit)
{
    return PAPER_2_3_READ8(&paper_2_3_next[((size_t)node * 2u) + (bit ? 1u : 0u)]);
}

static bool paper_2_3_turn(paper_2_3_node node, size_t later_bits)
{
    const size_t column = node;
    const size_t at = (later_bits * 1u) + (column / 8u);
    const size_t turns = PAPER_2_3_READ8(&paper_2_3_turns[at]);

    return ((turns >> (column % 8u)) & 1u) != 0u;
}

#if PAPER_2_3_WITH_DECODER

static const uint8_t paper_2_3_weights[4] PAPER_2_3_FLASH = {
    1, 2, 2, 1
};

static paper_2_3_word paper_2_3_weight(paper_2_3_node node)
{
    return PAPER_2_3_READ8(&paper_2_3_weights[node]);
}

#endif /* PAPER_2_3_WITH_DECODER */

/* ---- Words, found in tables ---- */

#define PAPER_2_3_BIAS ((paper_2_3_word)0u)
#define PAPER_2_3_RADIX ((paper_2_3_word)8u)

#if PAPER_2_3_WITH_ENCODER

/* A row for each node and offset, and in it for each block: the next row * 2^M + the word. */
static const uint8_t paper_2_3_moves[24] PAPER_2_3_FLASH = {
    14, 22, 21, 47, 29, 30, 27,  4, 37, 38, 35,  2, 10,  9, 12, 43,
    18, 17, 20, 45,  0, 26, 25, 33
};

/* The node of each row. */
static const uint8_t paper_2_3_nodes[6] PAPER_2_3_FLASH = {
    0, 1, 1, 2, 2, 3
};

static void paper_2_3_go_home(paper_2_3_bare_encoder *state)
{
    state->row = 1u;
}

static paper_2_3_node paper_2_3_node_of(const paper_2_3_bare_encoder *state)
{
    return PAPER_2_3_READ8(&paper_2_3_nodes[state->row]);
}

static bool paper_2_3_at_first_offset(const paper_2_3_bare_encoder *state)
{
    return (state->row == 0u) ||
           (PAPER_2_3_READ8(&paper_2_3_nodes[state->row - 1u]) != paper_2_3_node_of(state));
}

static paper_2_3_word paper_2_3_word_for(paper_2_3_bare_encoder *state, paper_2_3_word block)
{
    const paper_2_3_word move = PAPER_2_3_READ8(&paper_2_3_moves[(state->row << PAPER_2_3_S) + (size_t)block]);
    const paper_2_3_word row = move >> PAPER_2_3_M;

    state->row = (size_t)row;
    return move & PAPER_2_3_WORD_MASK;
}

#endif /* PAPER_2_3_WITH_ENCODER */

#if PAPER_2_3_WITH_DECODER

/* For each node and word, the node it leads to. Both must have weight. */
static const uint8_t paper_2_3_ends[32] PAPER_2_3_FLASH = {
    4, 4, 4, 4, 4, 1, 1, 3, 4, 4, 0, 2, 0, 2, 2, 4,
    4, 1, 1, 3, 1, 3, 4, 4, 0, 2, 2, 4, 4, 4, 4, 4
};

/* For each node and word, its first rank. Ranks are numbered through all the nodes in turn. */
static const uint8_t paper_2_3_first_ranks[32] PAPER_2_3_FLASH = {
     0,  0,  0,  0,  0,  0,  2,  4,  5,  5,  5,  6,  8,  9, 11, 13,
    13, 13, 15, 17, 18, 20, 21, 21, 21, 22, 24, 26, 26, 26, 26, 26
};

/* The value of each rank. A block of 2^S marks a rank that the encoder never takes. */
static const uint8_t paper_2_3_labels[26] PAPER_2_3_FLASH = {
     4,  2,  0,  1,  3, 11,  2, 10,  3,  0,  8,  1,  9,  1,  9,  0,
     8,  3,  2, 10, 11,  0,  2,  3,  1,  4
};

/* Follows a word and finds its first rank. False unless it is a path to a node with weight. */
static bool paper_2_3_rank_of(paper_2_3_word word, paper_2_3_node *node, paper_2_3_word *rank)
{
    const size_t cell = ((size_t)*node << PAPER_2_3_M) + (size_t)word;

    *node = PAPER_2_3_READ8(&paper_2_3_ends[cell]);
    *rank = PAPER_2_3_READ8(&paper_2_3_first_ranks[cell]);
    return *node != PAPER_2_3_NODES;
}

static paper_2_3_word paper_2_3_value_of(paper_2_3_word rank)
{
    return PAPER_2_3_READ8(&paper_2_3_labels[rank]);
}

#endif /* PAPER_2_3_WITH_DECODER */

/* ---- Checksums ---- */

/* Extends a CRC-32 by one byte, as zlib's crc32() does, four bits at a time. */
static uint32_t paper_2_3_crc(uint32_t crc, uint8_t byte)
{
    static const uint32_t paper_2_3_remainders[16] PAPER_2_3_FLASH = {
        0x00000000u, 0x1DB71064u, 0x3B6E20C8u, 0x26D930ACu,
        0x76DC4190u, 0x6B6B51F4u, 0x4DB26158u, 0x5005713Cu,
        0xEDB88320u, 0xF00F9344u, 0xD6D6A3E8u, 0xCB61B38Cu,
        0x9B64C2B0u, 0x86D3D2D4u, 0xA00AE278u, 0xBDBDF21Cu
    };
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    bits = (bits >> 4) ^ PAPER_2_3_READ32(&paper_2_3_remainders[bits & 15u]);
    bits = (bits >> 4) ^ PAPER_2_3_READ32(&paper_2_3_remainders[bits & 15u]);
    return ~bits;
}

/* The CRC-32 of a table, with the lowest byte of each entry first whatever the byte order. */
static uint32_t paper_2_3_crc_of(const uint8_t *table, size_t entries, size_t entry_bytes)
{
    /* Volatile, so that the compiler cannot work out the answer without reading the memory. */
    const uint8_t *const volatile bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = paper_2_3_crc(crc, PAPER_2_3_READ8(&bytes[i ^ reversal]));
    }
    return crc;
}

/* ---- The sizes of frames ---- */

#define PAPER_2_3_TAIL_BITS 1u
#define PAPER_2_3_TAG_SEAL 0xF476u

static uint32_t paper_2_3_blocks_in(uint32_t payload_bytes)
{
    return ((payload_bytes * 8u) + (PAPER_2_3_S - 1u)) / PAPER_2_3_S;
}

static uint32_t paper_2_3_coded_bytes(uint32_t payload_bytes)
{
    return PAPER_2_3_FRAME_SIZE(payload_bytes);
}

#if PAPER_2_3_WITH_DECODER
/* The most payload bytes whose frame fits in a coded size. */
static uint32_t paper_2_3_payload_bytes(uint32_t coded_bytes)
{
    const uint32_t closing_bits = 2u; /* the tail and the shortest path home */
    const uint32_t bits = (coded_bytes / 1u) * 8u;
    uint32_t bytes = 0u;

    if (bits >= (closing_bits + PAPER_2_3_M)) {
        const uint32_t data_bits = ((((bits - closing_bits) + 1u) * PAPER_2_3_S) - 1u) / PAPER_2_3_M;
        bytes = (data_bits - (PAPER_2_3_S - 1u)) / 8u;
    }
    return (bytes < PAPER_2_3_FRAME_BYTES) ? bytes : (uint32_t)PAPER_2_3_FRAME_BYTES;
}
#endif

paper_2_3_status paper_2_3_encoded_size(size_t in_len, size_t *out_len)
{
    const size_t limit = ~(size_t)0u;
    const uint32_t rest = (uint32_t)(in_len % PAPER_2_3_FRAME_BYTES) + PAPER_2_3_TRAILER_BYTES;
    const unsigned long ending =
        ((rest / PAPER_2_3_FRAME_BYTES) * PAPER_2_3_CODED_FRAME_BYTES) +
        paper_2_3_coded_bytes(rest % (uint32_t)PAPER_2_3_FRAME_BYTES);
    const size_t frames = (size_t)(in_len / PAPER_2_3_FRAME_BYTES);

    if (out_len == NULL) {
        return PAPER_2_3_NULL_POINTER;
    }
    *out_len = 0u;
    if ((ending > limit) || (frames > ((limit - ending) / PAPER_2_3_CODED_FRAME_BYTES))) {
        return PAPER_2_3_SIZE_OVERFLOW;
    }
    *out_len = (size_t)((frames * PAPER_2_3_CODED_FRAME_BYTES) + ending);
    return PAPER_2_3_OK;
}

/* ---- Buffers ---- */

/* The phase of an encoder or a decoder. Zeroed memory is closed. */
#define PAPER_2_3_PHASE_CLOSED 0u
#define PAPER_2_3_PHASE_OPEN 1u
#define PAPER_2_3_PHASE_FINISHING 2u

/* The buffers of one call, and how far it has come in each. */
typedef struct {
    const uint8_t *in;
    size_t in_len;
    size_t consumed;
    uint8_t *out;
    size_t out_cap;
    size_t produced;
} paper_2_3_buffers;

static void paper_2_3_clear(uint8_t *bytes, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        bytes[i] = 0u;
    }
}

/* Zeroes the count that a call will report. False if it, or a buffer with a size, is null. */
static bool paper_2_3_accept(const uint8_t *buffer, size_t size, size_t *count)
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
#if PAPER_2_3_WITH_ENCODER

static void paper_2_3_push_byte(paper_2_3_queue *queue, uint8_t byte)
{
    queue->bits = (queue->bits << 8) | byte;
    queue->count = (uint8_t)(queue->count + 8u);
}

/* The caller masks off what lies above the bits that it asked for. */
static paper_2_3_word paper_2_3_pull_bits(paper_2_3_queue *queue, uint8_t count)
{
    const uint8_t left = (uint8_t)(queue->count - count);

    queue->count = left;
    return queue->bits >> left;
}

static void paper_2_3_push_bits(paper_2_3_queue *queue, paper_2_3_word bits, uint8_t count)
{
    queue->bits = (queue->bits << count) | bits;
    queue->count = (uint8_t)(queue->count + count);
}

static uint8_t paper_2_3_pull_byte(paper_2_3_queue *queue)
{
    return (uint8_t)paper_2_3_pull_bits(queue, 8u);
}

#endif /* PAPER_2_3_WITH_ENCODER */

#if PAPER_2_3_WITH_ENCODER

/* ---- Encoding blocks ---- */

paper_2_3_status paper_2_3_bare_encoder_init(paper_2_3_bare_encoder *encoder)
{
    if (encoder == NULL) {
        return PAPER_2_3_NULL_POINTER;
    }
    paper_2_3_go_home(encoder);
    return PAPER_2_3_OK;
}

paper_2_3_status paper_2_3_encode_block(
    paper_2_3_bare_encoder *encoder, paper_2_3_word block, paper_2_3_word *word)
{
    if ((encoder == NULL) || (word == NULL)) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (block > PAPER_2_3_BLOCK_MASK) {
        return PAPER_2_3_BAD_VALUE;
    }
    *word = paper_2_3_word_for(encoder, block);
    return PAPER_2_3_OK;
}

/* The closing bit shows the last offset: it is 1 for offset 0, where the graph allows a 1. */
static bool paper_2_3_closing_bit_for(const paper_2_3_bare_encoder *state)
{
    const bool allowed = paper_2_3_follow(paper_2_3_node_of(state), true) != PAPER_2_3_NODES;

    return paper_2_3_at_first_offset(state) && allowed;
}

paper_2_3_status paper_2_3_closing_bit(const paper_2_3_bare_encoder *encoder, bool *bit)
{
    if ((encoder == NULL) || (bit == NULL)) {
        return PAPER_2_3_NULL_POINTER;
    }
    *bit = paper_2_3_closing_bit_for(encoder);
    return PAPER_2_3_OK;
}

/* ---- Encoding frames ---- */

static uint8_t paper_2_3_path_bits(uint32_t payload_bytes)
{
    const uint32_t words_end = (paper_2_3_blocks_in(payload_bytes) * PAPER_2_3_M) + PAPER_2_3_TAIL_BITS;

    return (uint8_t)((paper_2_3_coded_bytes(payload_bytes) * 8u) - words_end);
}

static void paper_2_3_open_frame(paper_2_3_encoder *encoder)
{
    paper_2_3_go_home(&encoder->bare);
    encoder->room = (uint32_t)PAPER_2_3_FRAME_BYTES;
    encoder->tail_steps = 1u;
    encoder->path_bits = paper_2_3_path_bits(encoder->room);
}

static void paper_2_3_fill_block_with_zeros(paper_2_3_queue *data)
{
    const uint8_t zeros = (uint8_t)(PAPER_2_3_S - data->count);

    paper_2_3_push_bits(data, 0u, zeros);
}

static void paper_2_3_send_bit(paper_2_3_encoder *encoder, bool bit)
{
    paper_2_3_push_bits(&encoder->coded, bit ? 1u : 0u, 1u);
    encoder->node = paper_2_3_follow(encoder->node, bit);
}

/* One step of ending a frame. Each makes at most one word, so that it can wait for the output. */
static void paper_2_3_close_frame(paper_2_3_encoder *encoder)
{
    if (encoder->data.count > 0u) {
        paper_2_3_fill_block_with_zeros(&encoder->data);
    } else if (encoder->tail_steps > 0u) {
        encoder->tail_steps--;
        encoder->node = paper_2_3_node_of(&encoder->bare);
        paper_2_3_send_bit(encoder, paper_2_3_closing_bit_for(&encoder->bare));
    } else if (encoder->path_bits > 0u) {
        encoder->path_bits--;
        paper_2_3_send_bit(encoder, paper_2_3_turn(encoder->node, encoder->path_bits));
    } else {
        paper_2_3_open_frame(encoder);
    }
}

/* Runs until the input is used up, or until a coded byte finds the output full. */
static paper_2_3_status paper_2_3_run_encoder(paper_2_3_encoder *encoder, paper_2_3_buffers *io)
{
    for (;;) {
        if (encoder->coded.count >= 8u) {
            if (io->produced == io->out_cap) {
                return PAPER_2_3_SHORT_BUFFER;
            }
            io->out[io->produced] = paper_2_3_pull_byte(&encoder->coded);
            io->produced++;
        } else if (encoder->data.count >= PAPER_2_3_S) {
            const paper_2_3_word block = paper_2_3_pull_bits(&encoder->data, PAPER_2_3_S) & PAPER_2_3_BLOCK_MASK;
            paper_2_3_push_bits(&encoder->coded, paper_2_3_word_for(&encoder->bare, block), PAPER_2_3_M);
        } else if (encoder->room == 0u) {
            paper_2_3_close_frame(encoder);
        } else if (io->consumed < io->in_len) {
            paper_2_3_push_byte(&encoder->data, io->in[io->consumed]);
            io->consumed++;
            encoder->room--;
        } else {
            return PAPER_2_3_OK;
        }
    }
}

/* ---- Encoding messages ---- */

static uint8_t paper_2_3_next_trailer_byte(const paper_2_3_encoder *encoder)
{
    const uint32_t later = (uint32_t)encoder->trailer_left - 1u;

    if (later < 2u) {
        return (uint8_t)(((uint32_t)encoder->length ^ PAPER_2_3_TAG_SEAL) >> (later * 8u));
    }
    return 0u;
}

/* Encodes data, and counts what it takes of it for the trailer. */
static paper_2_3_status paper_2_3_send_data(paper_2_3_encoder *encoder, paper_2_3_buffers *io)
{
    const paper_2_3_status status = paper_2_3_run_encoder(encoder, io);

    encoder->length = (uint16_t)(encoder->length + io->consumed);
    return status;
}

/* Encodes the trailer and closes the last frame. It carries on where an earlier call stopped. */
static paper_2_3_status paper_2_3_send_ending(paper_2_3_encoder *encoder, paper_2_3_buffers *io)
{
    paper_2_3_status status = PAPER_2_3_OK;

    if (encoder->phase == PAPER_2_3_PHASE_OPEN) {
        encoder->phase = PAPER_2_3_PHASE_FINISHING;
        encoder->trailer_left = PAPER_2_3_TRAILER_BYTES;
    }
    io->in = &encoder->trailer_byte;
    while ((status == PAPER_2_3_OK) && (encoder->phase == PAPER_2_3_PHASE_FINISHING)) {
        encoder->trailer_byte = paper_2_3_next_trailer_byte(encoder);
        io->in_len = (encoder->trailer_left > 0u) ? sizeof(encoder->trailer_byte) : 0u;
        io->consumed = 0u;
        status = paper_2_3_run_encoder(encoder, io);
        encoder->trailer_left = (uint8_t)(encoder->trailer_left - io->consumed);
        if ((status == PAPER_2_3_OK) && (encoder->trailer_left == 0u)) {
            if (encoder->room == PAPER_2_3_FRAME_BYTES) {
                encoder->phase = PAPER_2_3_PHASE_CLOSED;
            } else {
                /* The last frame is short: close it now. */
                encoder->path_bits = paper_2_3_path_bits((uint32_t)PAPER_2_3_FRAME_BYTES - encoder->room);
                encoder->room = 0u;
            }
        }
    }
    return status;
}

paper_2_3_status paper_2_3_encoder_init(paper_2_3_encoder *encoder)
{
    if (encoder == NULL) {
        return PAPER_2_3_NULL_POINTER;
    }
    paper_2_3_clear((uint8_t *)encoder, sizeof(*encoder));
    encoder->phase = PAPER_2_3_PHASE_OPEN;
    paper_2_3_open_frame(encoder);
    return PAPER_2_3_OK;
}

paper_2_3_status paper_2_3_encoder_update(
    paper_2_3_encoder *encoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced)
{
    const bool has_input = paper_2_3_accept(in, in_len, consumed);
    const bool has_output = paper_2_3_accept(out, out_cap, produced);
    paper_2_3_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    paper_2_3_status status;

    if ((encoder == NULL) || !has_input || !has_output) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (encoder->phase != PAPER_2_3_PHASE_OPEN) {
        return PAPER_2_3_MISUSE;
    }
    status = paper_2_3_send_data(encoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

paper_2_3_status paper_2_3_encoder_finish(
    paper_2_3_encoder *encoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    paper_2_3_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    paper_2_3_status status;

    if (!paper_2_3_accept(out, out_cap, produced) || (encoder == NULL)) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (encoder->phase == PAPER_2_3_PHASE_CLOSED) {
        return PAPER_2_3_MISUSE;
    }
    status = paper_2_3_send_ending(encoder, &io);
    *produced = io.produced;
    return status;
}

paper_2_3_status paper_2_3_encode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    paper_2_3_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    paper_2_3_encoder encoder;
    size_t size;

    if (!paper_2_3_accept(out, out_cap, out_len) || !paper_2_3_accept(in, in_len, &io.consumed)) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (paper_2_3_encoded_size(in_len, &size) != PAPER_2_3_OK) {
        return PAPER_2_3_SIZE_OVERFLOW;
    }
    if (size > out_cap) {
        return PAPER_2_3_SHORT_BUFFER;
    }
    /* With the pointers and the room checked, none of these can fail. */
    (void)paper_2_3_encoder_init(&encoder);
    (void)paper_2_3_send_data(&encoder, &io);
    (void)paper_2_3_send_ending(&encoder, &io);
    *out_len = io.produced;
    return PAPER_2_3_OK;
}

#endif /* PAPER_2_3_WITH_ENCODER */

#if PAPER_2_3_WITH_DECODER

/* ---- Holding back the trailer ---- */

#define PAPER_2_3_HELD_BYTES 2u

static void paper_2_3_init_held(paper_2_3_held *held)
{
    paper_2_3_clear((uint8_t *)held, sizeof(*held));
}

/* Counts a byte as data. */
static void paper_2_3_tally(paper_2_3_held *held, uint8_t byte)
{
    held->length++;
    (void)byte;
}

/* Passes the oldest byte to the output. False if that is full. */
static bool paper_2_3_release(paper_2_3_held *held, paper_2_3_buffers *io)
{
    uint8_t byte = 0u;

    if (io->produced == io->out_cap) {
        return false;
    }
    /* Each byte moves down one place. A plain copy would be compiled to a call of memmove. */
    for (size_t i = PAPER_2_3_HELD_BYTES; i > 0u; i--) {
        const uint8_t older = held->bytes[i - 1u];

        held->bytes[i - 1u] = byte;
        byte = older;
    }
    paper_2_3_tally(held, byte);
    io->out[io->produced] = byte;
    io->produced++;
    held->count--;
    return true;
}

/* Makes room for one more byte. False if the output is full. */
static bool paper_2_3_can_hold(paper_2_3_held *held, paper_2_3_buffers *io)
{
    return (held->count < PAPER_2_3_HELD_BYTES) ? true : paper_2_3_release(held, io);
}

static void paper_2_3_hold(paper_2_3_held *held, uint8_t byte)
{
    held->bytes[held->count] = byte;
    held->count++;
}

static uint32_t paper_2_3_big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t number = 0u;

    for (size_t i = 0u; i < count; i++) {
        number = (number << 8) | bytes[i];
    }
    return number;
}

static paper_2_3_status paper_2_3_check_trailer(const paper_2_3_held *held)
{
    const uint32_t tag = paper_2_3_big_endian(&held->bytes[0], 2u) ^ PAPER_2_3_TAG_SEAL;

    if ((held->count < PAPER_2_3_TRAILER_BYTES) || (tag != held->length)) {
        return PAPER_2_3_BAD_TAG;
    }
    return PAPER_2_3_OK;
}

/* Records a fault at a bit of the current frame. It closes the decoder for good. */
static paper_2_3_status paper_2_3_fail(paper_2_3_decoder *decoder, paper_2_3_status fault, uint32_t bit)
{
    decoder->phase = PAPER_2_3_PHASE_CLOSED;
    decoder->fault = (uint8_t)fault;
    decoder->position += bit;
    return fault;
}

/* ---- Decoding blocks ---- */

/*
 * A word and the next offset show the block and the offset before. So the words are followed to
 * the end, where the closing bit shows the last offset, and then decoded from last to first.
 */

/* For each node, where a 0 came from and where a 1 came from. */
static const uint8_t paper_2_3_previous[8] PAPER_2_3_FLASH = {
    1, 4, 2, 0, 3, 1, 4, 2
};

/* The encoder's state after the words that are still to be decoded. */
typedef struct {
    paper_2_3_word offset;
    paper_2_3_node node;
} paper_2_3_cursor;

static bool paper_2_3_pass_word(paper_2_3_cursor *cursor, paper_2_3_word word)
{
    paper_2_3_word rank;

    return paper_2_3_rank_of(word, &cursor->node, &rank);
}

/* Whether the encoder can be in this state with so many words behind it. */
static bool paper_2_3_can_occur(const paper_2_3_cursor *cursor, bool at_start)
{
    return cursor->offset < (at_start ? 1u : paper_2_3_weight(cursor->node));
}

static bool paper_2_3_take_closing_bit(paper_2_3_cursor *cursor, bool bit, bool at_start)
{
    const bool one_allowed = paper_2_3_follow(cursor->node, true) != PAPER_2_3_NODES;

    cursor->offset = 0u;
    if (one_allowed && !bit) {
        cursor->offset = 1u;
    }
    return (paper_2_3_follow(cursor->node, bit) != PAPER_2_3_NODES) && paper_2_3_can_occur(cursor, at_start);
}

/* Steps back over a word that has been passed. False if the encoder never sends it there. */
static bool paper_2_3_undo_word(
    paper_2_3_cursor *cursor, paper_2_3_word word, bool is_first, paper_2_3_word *block)
{
    paper_2_3_word bits = word;
    paper_2_3_word rank;
    paper_2_3_word value;
    paper_2_3_node node = cursor->node;

    for (uint_fast8_t i = 0u; i < PAPER_2_3_M; i++) {
        const size_t edge = ((size_t)node * 2u) + ((size_t)bits & 1u);

        node = PAPER_2_3_READ8(&paper_2_3_previous[edge]);
        bits >>= 1;
    }
    cursor->node = node;
    if (!paper_2_3_rank_of(word, &node, &rank)) {
        return false;
    }
    value = paper_2_3_value_of(rank + cursor->offset);
    cursor->offset = value / PAPER_2_3_RADIX;
    *block = value % PAPER_2_3_RADIX;
    return (*block <= PAPER_2_3_BLOCK_MASK) && paper_2_3_can_occur(cursor, is_first);
}

paper_2_3_status paper_2_3_decode_blocks(
    const paper_2_3_word *words, size_t count, bool closing_bit, paper_2_3_word *blocks)
{
    paper_2_3_cursor cursor = {0u, PAPER_2_3_HOME};

    if (((words == NULL) || (blocks == NULL)) && (count > 0u)) {
        return PAPER_2_3_NULL_POINTER;
    }
    for (size_t k = 0u; k < count; k++) {
        if (words[k] > PAPER_2_3_WORD_MASK) {
            return PAPER_2_3_BAD_BLOCK;
        }
        if (!paper_2_3_pass_word(&cursor, words[k])) {
            return PAPER_2_3_BAD_BLOCK;
        }
    }
    if (!paper_2_3_take_closing_bit(&cursor, closing_bit, count == 0u)) {
        return PAPER_2_3_BAD_BLOCK;
    }
    for (size_t k = count; k > 0u; k--) {
        if (!paper_2_3_undo_word(&cursor, words[k - 1u], k == 1u, &blocks[k - 1u])) {
            return PAPER_2_3_BAD_BLOCK;
        }
    }
    return PAPER_2_3_OK;
}

/* ---- Decoding frames ---- */

/* Coded bytes this far from the end of a frame come before its path home. */
#define PAPER_2_3_DELAY_BYTES 2u

/* A coded frame, and where its payload goes: the first `front_bytes` to front, the rest to back. */
typedef struct {
    const uint8_t *coded;
    uint32_t coded_bytes;
    uint8_t *front;
    uint32_t front_bytes;
    uint8_t *back;
    uint32_t fault; /* the bit at fault, if decoding fails */
} paper_2_3_frame;

static bool paper_2_3_bit_at(const paper_2_3_frame *frame, uint32_t bit)
{
    return (((uint32_t)frame->coded[bit / 8u] << (bit % 8u)) & 0x80u) != 0u;
}

static paper_2_3_word paper_2_3_word_at(const paper_2_3_frame *frame, uint32_t start)
{
    paper_2_3_word word = 0u;

    for (uint32_t bit = start; bit < (start + PAPER_2_3_M); bit++) {
        word = (word << 1) | (paper_2_3_bit_at(frame, bit) ? 1u : 0u);
    }
    return word;
}

static bool paper_2_3_is_path_home(const paper_2_3_frame *frame, paper_2_3_node from, uint32_t start)
{
    const uint32_t end = frame->coded_bytes * 8u;
    paper_2_3_node node = from;

    for (uint32_t bit = start; bit < end; bit++) {
        const uint32_t later_bits = (end - bit) - 1u;
        const bool turn = paper_2_3_turn(node, (size_t)later_bits);

        if (paper_2_3_bit_at(frame, bit) != turn) {
            return false;
        }
        node = paper_2_3_follow(node, turn);
    }
    return true;
}

/* Decodes from the last word to the first. A byte is stored once the words under it are read. */
static bool paper_2_3_undo_words(paper_2_3_frame *frame, paper_2_3_cursor *cursor, uint32_t payload_bytes)
{
    uint32_t byte = 0u;

    for (uint32_t k = paper_2_3_blocks_in(payload_bytes); k > 0u; k--) {
        const uint32_t first_bit = (k - 1u) * PAPER_2_3_S;
        paper_2_3_word block;

        frame->fault = (k - 1u) * PAPER_2_3_M;
        if (!paper_2_3_undo_word(cursor, paper_2_3_word_at(frame, frame->fault), k == 1u, &block)) {
            return false;
        }
        for (uint32_t end = first_bit + PAPER_2_3_S; end > first_bit; end--) {
            const uint32_t at = (end - 1u) / 8u;

            byte = (byte >> 1) | (((block & 1u) != 0u) ? 0x80u : 0u);
            block >>= 1;
            if (at >= payload_bytes) {
                if (byte != 0u) {
                    return false; /* the last block is filled with zeros */
                }
            } else if (((end - 1u) % 8u) != 0u) {
                /* The byte is not complete yet. */
            } else if (at < frame->front_bytes) {
                frame->front[at] = (uint8_t)byte;
            } else {
                frame->back[at - frame->front_bytes] = (uint8_t)byte;
            }
        }
    }
    return true;
}

/* The payload may go to the end of the coded frame itself. */
static paper_2_3_status paper_2_3_decode_frame(paper_2_3_frame *frame)
{
    const uint32_t payload_bytes = paper_2_3_payload_bytes(frame->coded_bytes);
    const bool whole = paper_2_3_coded_bytes(payload_bytes) == frame->coded_bytes;
    paper_2_3_cursor cursor = {0u, PAPER_2_3_HOME};
    uint32_t words_end = 0u;
    bool closing_bit;
    bool arrives;

    /* In a frame of no valid length, damage that comes before the end is still reported first. */
    if (whole) {
        words_end = paper_2_3_blocks_in(payload_bytes) * PAPER_2_3_M;
    } else if (frame->coded_bytes > PAPER_2_3_DELAY_BYTES) {
        words_end = (((frame->coded_bytes - PAPER_2_3_DELAY_BYTES) * 8u) / PAPER_2_3_M) * PAPER_2_3_M;
    } else {
        /* Too short to be sure of any word. */
    }
    for (uint32_t bit = 0u; bit < words_end; bit += PAPER_2_3_M) {
        if (!paper_2_3_pass_word(&cursor, paper_2_3_word_at(frame, bit))) {
            frame->fault = bit;
            return PAPER_2_3_BAD_BLOCK;
        }
    }
    frame->fault = words_end;
    if (!whole) {
        return PAPER_2_3_BAD_LENGTH;
    }
    closing_bit = paper_2_3_bit_at(frame, words_end);
    if (!paper_2_3_take_closing_bit(&cursor, closing_bit, false)) {
        return PAPER_2_3_BAD_BLOCK;
    }
    /* The path is checked before the payload overwrites it, and reported after the blocks. */
    arrives = paper_2_3_is_path_home(frame, paper_2_3_follow(cursor.node, closing_bit), words_end + 1u);
    if (!paper_2_3_undo_words(frame, &cursor, payload_bytes)) {
        return PAPER_2_3_BAD_BLOCK;
    }
    frame->fault = words_end + 1u;
    return arrives ? PAPER_2_3_OK : PAPER_2_3_BAD_BLOCK;
}

/* The coded bytes of the current frame that have been read. */
static uint32_t paper_2_3_frame_so_far(const paper_2_3_decoder *decoder)
{
    return decoder->filled;
}

static paper_2_3_status paper_2_3_decode_in_place(paper_2_3_decoder *decoder)
{
    const uint32_t start = decoder->filled - paper_2_3_payload_bytes(decoder->filled);
    paper_2_3_frame frame = {decoder->frame, decoder->filled, NULL, 0u, &decoder->frame[start], 0u};
    const paper_2_3_status status = paper_2_3_decode_frame(&frame);

    decoder->decoded = true;
    decoder->next = start;
    return (status == PAPER_2_3_OK) ? status : paper_2_3_fail(decoder, status, frame.fault);
}

/* Runs until the input is used up, a decoded byte finds the output full, or a fault. */
static paper_2_3_status paper_2_3_run_decoder(paper_2_3_decoder *decoder, paper_2_3_buffers *io)
{
    const bool finishing = decoder->phase == PAPER_2_3_PHASE_FINISHING;
    paper_2_3_status status = PAPER_2_3_OK;

    while (status == PAPER_2_3_OK) {
        const bool complete =
            finishing ? (decoder->filled > 0u) : (decoder->filled == PAPER_2_3_CODED_FRAME_BYTES);

        if (decoder->decoded && (decoder->next < decoder->filled)) {
            if (!paper_2_3_can_hold(&decoder->held, io)) {
                return PAPER_2_3_SHORT_BUFFER;
            }
            paper_2_3_hold(&decoder->held, decoder->frame[decoder->next]);
            decoder->next++;
        } else if (!decoder->decoded && complete) {
            status = paper_2_3_decode_in_place(decoder);
        } else if (io->consumed == io->in_len) {
            return PAPER_2_3_OK;
        } else if (decoder->decoded) {
            decoder->position += decoder->filled * 8u;
            decoder->filled = 0u;
            decoder->decoded = false;
        } else {
            decoder->frame[decoder->filled] = io->in[io->consumed];
            decoder->filled++;
            io->consumed++;
        }
    }
    return status;
}

/* Reads the frames where they lie, so it needs no paper_2_3_decoder and no frame on the stack. */
paper_2_3_status paper_2_3_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    const size_t total = (size_t)(((in_len / PAPER_2_3_CODED_FRAME_BYTES) * PAPER_2_3_FRAME_BYTES) +
        paper_2_3_payload_bytes((uint32_t)(in_len % PAPER_2_3_CODED_FRAME_BYTES)));
    const size_t direct = total - ((total < PAPER_2_3_HELD_BYTES) ? total : PAPER_2_3_HELD_BYTES);
    paper_2_3_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    paper_2_3_status status = PAPER_2_3_OK;
    paper_2_3_held held;

    if (!paper_2_3_accept(out, out_cap, out_len) || !paper_2_3_accept(in, in_len, &io.consumed)) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (direct > out_cap) {
        return PAPER_2_3_SHORT_BUFFER;
    }
    paper_2_3_init_held(&held);
    while ((status == PAPER_2_3_OK) && (io.consumed < in_len)) {
        const size_t left = in_len - io.consumed;
        const size_t room = direct - io.produced;
        const uint32_t coded_bytes =
            (uint32_t)((left < PAPER_2_3_CODED_FRAME_BYTES) ? left : PAPER_2_3_CODED_FRAME_BYTES);
        const uint32_t payload_bytes = paper_2_3_payload_bytes(coded_bytes);
        paper_2_3_frame frame = {&in[io.consumed], coded_bytes, NULL, 0u, &held.bytes[held.count], 0u};

        if (room > 0u) {
            frame.front = &out[io.produced];
            frame.front_bytes = (room < payload_bytes) ? (uint32_t)room : payload_bytes;
        }
        status = paper_2_3_decode_frame(&frame);
        io.consumed += (size_t)frame.coded_bytes;
        io.produced += (size_t)frame.front_bytes;
        held.count = (uint8_t)(held.count + (payload_bytes - frame.front_bytes));
    }
    if (status == PAPER_2_3_OK) {
        for (size_t i = 0u; i < direct; i++) {
            paper_2_3_tally(&held, out[i]);
        }
        status = paper_2_3_check_trailer(&held);
    }
    if (status == PAPER_2_3_OK) {
        *out_len = io.produced;
    }
    return status;
}

/* ---- Decoding messages ---- */

/* What a call gets that comes at the wrong time. */
static paper_2_3_status paper_2_3_refusal(const paper_2_3_decoder *decoder)
{
    return (decoder->fault != 0u) ? (paper_2_3_status)decoder->fault : PAPER_2_3_MISUSE;
}

/* Checks the trailer. Its faults are reported at the last block. */
static paper_2_3_status paper_2_3_end_message(paper_2_3_decoder *decoder)
{
    const uint32_t payload_bytes = paper_2_3_payload_bytes(paper_2_3_frame_so_far(decoder));
    const uint32_t blocks = paper_2_3_blocks_in(payload_bytes);
    const paper_2_3_status status = paper_2_3_check_trailer(&decoder->held);

    if (status != PAPER_2_3_OK) {
        return paper_2_3_fail(decoder, status, (blocks > 0u) ? ((blocks - 1u) * PAPER_2_3_M) : 0u);
    }
    decoder->phase = PAPER_2_3_PHASE_CLOSED;
    return PAPER_2_3_OK;
}

paper_2_3_status paper_2_3_decoder_init(paper_2_3_decoder *decoder)
{
    if (decoder == NULL) {
        return PAPER_2_3_NULL_POINTER;
    }
    paper_2_3_clear((uint8_t *)decoder, sizeof(*decoder));
    decoder->phase = PAPER_2_3_PHASE_OPEN;
    paper_2_3_init_held(&decoder->held);
    return PAPER_2_3_OK;
}

paper_2_3_status paper_2_3_decoder_update(
    paper_2_3_decoder *decoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced)
{
    const bool has_input = paper_2_3_accept(in, in_len, consumed);
    const bool has_output = paper_2_3_accept(out, out_cap, produced);
    paper_2_3_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    paper_2_3_status status;

    if ((decoder == NULL) || !has_input || !has_output) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (decoder->phase != PAPER_2_3_PHASE_OPEN) {
        return paper_2_3_refusal(decoder);
    }
    status = paper_2_3_run_decoder(decoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

paper_2_3_status paper_2_3_decoder_finish(
    paper_2_3_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    paper_2_3_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    paper_2_3_status status;

    if (!paper_2_3_accept(out, out_cap, produced) || (decoder == NULL)) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (decoder->phase == PAPER_2_3_PHASE_OPEN) {
        decoder->phase = PAPER_2_3_PHASE_FINISHING;
    }
    if (decoder->phase == PAPER_2_3_PHASE_FINISHING) {
        status = paper_2_3_run_decoder(decoder, &io);
        if (status == PAPER_2_3_OK) {
            status = paper_2_3_end_message(decoder);
        }
    } else {
        status = paper_2_3_refusal(decoder);
    }
    *produced = io.produced;
    return status;
}

unsigned long paper_2_3_decoder_position(const paper_2_3_decoder *decoder)
{
    return ((decoder != NULL) && (decoder->fault != 0u)) ? decoder->position : 0u;
}

#endif /* PAPER_2_3_WITH_DECODER */

/* ---- The self-test ---- */

static bool paper_2_3_tables_are_intact(void)
{
    bool intact = true;

    intact = intact && (paper_2_3_crc_of(paper_2_3_next, 8u, 1u) == 0xB27EF6E0u);
    intact = intact && (paper_2_3_crc_of(paper_2_3_turns, 10u, 1u) == 0xAA198657u);
#if PAPER_2_3_WITH_ENCODER
    intact = intact && (paper_2_3_crc_of(paper_2_3_moves, 24u, 1u) == 0x6025D48Du);
    intact = intact && (paper_2_3_crc_of(paper_2_3_nodes, 6u, 1u) == 0x9CA50820u);
#endif
#if PAPER_2_3_WITH_DECODER
    intact = intact && (paper_2_3_crc_of(paper_2_3_weights, 4u, 1u) == 0xDF4D3E03u);
    intact = intact && (paper_2_3_crc_of(paper_2_3_previous, 8u, 1u) == 0x891A3B1Eu);
    intact = intact && (paper_2_3_crc_of(paper_2_3_ends, 32u, 1u) == 0x1F5D6074u);
    intact = intact && (paper_2_3_crc_of(paper_2_3_first_ranks, 32u, 1u) == 0x10F3F4C5u);
    intact = intact && (paper_2_3_crc_of(paper_2_3_labels, 26u, 1u) == 0x80D47D92u);
#endif
    return intact;
}

/* A message and its code, from the Python module. */
static const uint8_t paper_2_3_known_data[8] PAPER_2_3_FLASH = {
      0, 255,  85, 195,  30, 135, 180, 210
};
static const uint8_t paper_2_3_known_code[16] PAPER_2_3_FLASH = {
    170, 169, 205,  71,  25, 171,  25,  86, 181,  45,  41, 172,  93,  44, 204,  85
};

static void paper_2_3_load(uint8_t *bytes, const uint8_t *table, size_t count)
{
    /* Volatile, so that the test is run and not worked out by the compiler. */
    volatile uint8_t *const loaded = bytes;

    for (size_t i = 0u; i < count; i++) {
        loaded[i] = PAPER_2_3_READ8(&table[i]);
    }
}

static bool paper_2_3_matches(const uint8_t *bytes, const uint8_t *table, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        if (bytes[i] != PAPER_2_3_READ8(&table[i])) {
            return false;
        }
    }
    return true;
}

#if PAPER_2_3_WITH_ENCODER
static bool paper_2_3_encodes_known_message(void)
{
    uint8_t in[8];
    uint8_t out[16];
    size_t length;

    paper_2_3_load(in, paper_2_3_known_data, sizeof(in));
    return (paper_2_3_encode(in, sizeof(in), out, sizeof(out), &length) == PAPER_2_3_OK) &&
           (length == sizeof(out)) && paper_2_3_matches(out, paper_2_3_known_code, sizeof(out));
}
#endif

#if PAPER_2_3_WITH_DECODER
static bool paper_2_3_decodes_known_message(void)
{
    uint8_t in[16];
    uint8_t out[8];
    size_t length;

    paper_2_3_load(in, paper_2_3_known_code, sizeof(in));
    return (paper_2_3_decode(in, sizeof(in), out, sizeof(out), &length) == PAPER_2_3_OK) &&
           (length == sizeof(out)) && paper_2_3_matches(out, paper_2_3_known_data, sizeof(out));
}
#endif

paper_2_3_status paper_2_3_selftest(void)
{
    /* The tables come first: a damaged one could lead the coders out of bounds. */
    bool passed = paper_2_3_tables_are_intact();

#if PAPER_2_3_WITH_ENCODER
    passed = passed && paper_2_3_encodes_known_message();
#endif
#if PAPER_2_3_WITH_DECODER
    passed = passed && paper_2_3_decodes_known_message();
#endif
    return passed ? PAPER_2_3_OK : PAPER_2_3_SELFTEST_FAILED;
}
