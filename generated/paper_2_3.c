/*
 * paper_2_3: a constrained code. paper_2_3.h describes its use.
 *
 * Constraint:  every even window of n >= 4 bits holds n/2 +- 1 ones
 * Rate:        2/3 = 0.6667, scheme backward
 * Fingerprint: f47678211d778db0
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 4 --delta 1 --strong --scheme backward --rate 2/3 --name
 *              paper_2_3
 *
 * This file is generated: run that command again rather than edit it.
 *
 * A message is its data and a trailer, cut into frames. Each frame begins and ends in the same
 * state of the constraint, so frames and messages can follow each other.
 *
 * Each block of S data bits becomes a word of M bits, which is a path through the constraint's
 * graph. The encoder starts with row = 1, and the decoder with state = HOME.
 *
 * To encode a block, in encode_step():
 *     move = moves[row][block];  word = move % 2^M;  row = move / 2^M
 *
 * To decode a word, in rank_of() and undo_word():
 *     rank = first_ranks[state][word];  state = ends[state][word]
 * The bit after a frame's last word gives the last offset. Then, from the last word to the first:
 *     label = labels[rank + offset];  block = label % RADIX;  offset = label / RADIX
 *
 * The names above have the prefix paper_2_3_ or PAPER_2_3_ in the code. Its sections are:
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
#include "paper_2_3.h"

/* ---- Portability ---- */

/* Define this as an attribute for every function, for example one that places it in RAM. */
#if !defined(PAPER_2_3_RAMFUNC)
#define PAPER_2_3_RAMFUNC
#endif

/* This marks the few functions whose body costs less than a call. */
#if !defined(PAPER_2_3_INLINE)
#if defined(__GNUC__) && !defined(__AVR__)
#define PAPER_2_3_INLINE __inline__ __attribute__((always_inline))
#else
#define PAPER_2_3_INLINE
#endif
#endif

/* These place the tables and read them. To override them, define FLASH and the READ macros. */
#if defined(PAPER_2_3_FLASH)
/* The build has defined its own macros. */
#elif defined(__AVR_HAVE_ELPM__)
/* The linker may put a table past the 64 KiB that a pointer reaches. */
#include <avr/pgmspace.h>
#define PAPER_2_3_FLASH PROGMEM
typedef uint32_t paper_2_3_address;
#define PAPER_2_3_ADDRESS(table) (__extension__ pgm_get_far_address(table))
#define PAPER_2_3_BYTE(address, index) pgm_read_byte_far((address) + (size_t)(index))
#define PAPER_2_3_ENTRY8(table, index) PAPER_2_3_BYTE(PAPER_2_3_ADDRESS(table), index)
#define PAPER_2_3_ENTRY16(table, index) pgm_read_word_far(PAPER_2_3_ADDRESS(table) + (2u * (size_t)(index)))
#define PAPER_2_3_ENTRY32(table, index) pgm_read_dword_far(PAPER_2_3_ADDRESS(table) + (4u * (size_t)(index)))
#elif defined(__AVR__)
#include <avr/pgmspace.h>
#define PAPER_2_3_FLASH PROGMEM
#define PAPER_2_3_READ8(address) pgm_read_byte(address)
#define PAPER_2_3_READ16(address) pgm_read_word(address)
#define PAPER_2_3_READ32(address) pgm_read_dword(address)
#elif defined(ESP8266) || (defined(__XTENSA__) && defined(__XTENSA_CALL0_ABI__))
/* The ESP8266 keeps plain constants in RAM, and reads its flash only in aligned 32-bit words. */
#define PAPER_2_3_FLASH __attribute__((section(".irom.text"), aligned(4)))
#define PAPER_2_3_READ32(address) \
    (*(const volatile paper_2_3_aligned *)((uintptr_t)(address) & ~(uintptr_t)3u))
#define PAPER_2_3_READ8(address) \
    ((uint8_t)(PAPER_2_3_READ32(address) >> (((uintptr_t)(address) & 3u) * 8u)))
#define PAPER_2_3_READ16(address) \
    ((uint16_t)(PAPER_2_3_READ32(address) >> (((uintptr_t)(address) & 2u) * 8u)))
typedef uint32_t __attribute__((may_alias)) paper_2_3_aligned;
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define PAPER_2_3_FLASH __attribute__((aligned(8))) /* avoids padding each table to 32 bytes */
#else
#define PAPER_2_3_FLASH
#endif
#define PAPER_2_3_READ8(address) (*(address))
#define PAPER_2_3_READ16(address) (*(address))
#define PAPER_2_3_READ32(address) (*(address))
#endif

#if !defined(PAPER_2_3_ADDRESS)
typedef const uint8_t *paper_2_3_address;
#define PAPER_2_3_ADDRESS(table) ((paper_2_3_address)(table))
#define PAPER_2_3_BYTE(address, index) PAPER_2_3_READ8(&(address)[(index)])
#define PAPER_2_3_ENTRY8(table, index) PAPER_2_3_READ8(&(table)[(index)])
#define PAPER_2_3_ENTRY16(table, index) PAPER_2_3_READ16(&(table)[(index)])
#define PAPER_2_3_ENTRY32(table, index) PAPER_2_3_READ32(&(table)[(index)])
#endif

/* ---- Helpers ---- */

/* Extends a CRC-32 by one byte, as zlib's crc32() does. */
PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_crc(uint32_t crc, uint8_t byte)
{
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    for (unsigned int i = 0u; i < 8u; i++) {
        bits = ((bits & 1u) != 0u) ? ((bits >> 1) ^ 0xEDB88320u) : (bits >> 1);
    }
    return ~bits;
}

/* Sizes are divided a few times a frame. The library's routine for Cortex-M0 is far larger. */
#if defined(__ARM_ARCH_6M__)
PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_quotient(uint32_t dividend, uint32_t divisor)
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
#define PAPER_2_3_DIVIDE(dividend, divisor) paper_2_3_quotient(dividend, divisor)
#else
#define PAPER_2_3_DIVIDE(dividend, divisor) ((dividend) / (divisor))
#endif

/* These are the phases of an encoder or a decoder. A state of all zeros is closed. */
#define PAPER_2_3_PHASE_CLOSED 0u
#define PAPER_2_3_PHASE_OPEN 1u
#define PAPER_2_3_PHASE_FINISHING 2u

/* These are the buffers of one call, and how much of each it has used. */
typedef struct {
    const uint8_t *in;
    size_t in_len;
    size_t consumed;
    uint8_t *out;
    size_t out_cap;
    size_t produced;
} paper_2_3_buffers;

PAPER_2_3_RAMFUNC
static void paper_2_3_clear(uint8_t *bytes, size_t count)
{
    /* Without volatile, the compiler calls memset, which takes more flash. */
    volatile uint8_t *const cleared = bytes;

    for (size_t i = 0u; i < count; i++) {
        cleared[i] = 0u;
    }
}

/* Zeroes the count that a call reports. Returns false if it, or a buffer with a size, is null. */
PAPER_2_3_RAMFUNC
static bool paper_2_3_accept(const uint8_t *buffer, size_t size, size_t *count)
{
    if (count == NULL) {
        return false;
    }
    *count = 0u;
    return (buffer != NULL) || (size == 0u);
}

/* ---- Tables ---- */

#define PAPER_2_3_STATES 4u /* also the number of the dead state, where a forbidden bit leads */
#define PAPER_2_3_HOME 1u
#define PAPER_2_3_BY_ONE 5u
#define PAPER_2_3_BLOCK_MASK ((paper_2_3_word)0x3u)
#define PAPER_2_3_WORD_MASK ((paper_2_3_word)0x7u)

/* This is each state's successor after a 0 and then, from entry BY_ONE on, after a 1. */
static const uint8_t paper_2_3_next[10] PAPER_2_3_FLASH = {
    4, 0, 1, 2, 4, 1, 2, 3, 4, 4
};

/*
 * The encoder is in a state of the graph, with an offset below that state's weight. List the
 * M-bit paths from a state in order, each once for every offset of the state that it ends in.
 * A place in that list is a rank.
 */

/* The label of a rank is offset * RADIX + block. */
#define PAPER_2_3_RADIX ((paper_2_3_word)8u)

/* The weight of a state is the number of offsets that it has. */
static const uint8_t paper_2_3_weights[5] PAPER_2_3_FLASH = {
    1, 2, 2, 1, 0
};

/* For each state, row k holds the bit to send on the path home when k more bits follow it. */
static const uint8_t paper_2_3_home_path[10] PAPER_2_3_FLASH = {
    1, 0, 1, 0, 1, 0, 1, 0, 1, 0
};

PAPER_2_3_RAMFUNC
static paper_2_3_graph_state paper_2_3_follow(paper_2_3_graph_state state, bool one)
{
    return PAPER_2_3_ENTRY8(paper_2_3_next, (size_t)state + (one ? PAPER_2_3_BY_ONE : 0u));
}

/* Takes one step of the path home, and returns whether it is a 1. */
PAPER_2_3_RAMFUNC
static bool paper_2_3_step_home(paper_2_3_graph_state *state, size_t later_bits)
{
    const size_t column = *state;
    const size_t ones = PAPER_2_3_ENTRY8(paper_2_3_home_path, later_bits);
    const bool one = ((ones >> column) & 1u) != 0u;

    *state = paper_2_3_follow(*state, one);
    return one;
}

#if PAPER_2_3_WITH_ENCODER
/* ---- Queues of bits ---- */

/*
 * A queue either takes bytes and gives bits, or takes bits and gives bytes. Nothing is pushed
 * while something could be pulled.
 */

PAPER_2_3_RAMFUNC
static PAPER_2_3_INLINE void paper_2_3_push_byte(paper_2_3_queue *queue, uint8_t byte)
{
    queue->bits = (queue->bits << 8) | byte;
    queue->count += 8u;
}

/* Returns the oldest `count` bits in its low bits. The caller masks off the higher ones. */
PAPER_2_3_RAMFUNC
static PAPER_2_3_INLINE paper_2_3_word paper_2_3_pull_bits(paper_2_3_queue *queue, unsigned int count)
{
    queue->count -= count;
    return queue->bits >> queue->count;
}

PAPER_2_3_RAMFUNC
static PAPER_2_3_INLINE void paper_2_3_push_bits(paper_2_3_queue *queue, paper_2_3_word bits, unsigned int count)
{
    queue->bits = (queue->bits << count) | bits;
    queue->count += count;
}

PAPER_2_3_RAMFUNC
static PAPER_2_3_INLINE uint8_t paper_2_3_pull_byte(paper_2_3_queue *queue)
{
    return (uint8_t)paper_2_3_pull_bits(queue, 8u);
}
#endif

/* ---- Sizes ---- */

/*
 * A frame is a word for each block, then the closing bit (TAIL_BITS is 1), and then
 * a path to the home state. All of these follow the graph, so every bit obeys the constraint.
 */
#define PAPER_2_3_TAIL_BITS 1u
#define PAPER_2_3_CLOSING_BITS 2u /* TAIL_BITS and the shortest path home */

PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_blocks_in(uint32_t payload_bytes)
{
    return PAPER_2_3_DIVIDE((payload_bytes * 8u) + (PAPER_2_3_S - 1u), PAPER_2_3_S);
}

PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_coded_bytes(uint32_t payload_bytes)
{
    const uint32_t bits = PAPER_2_3_DIVIDE(((payload_bytes * 8u) + (PAPER_2_3_S - 1u)) * PAPER_2_3_M, PAPER_2_3_S);
    const uint32_t units = (bits + PAPER_2_3_CLOSING_BITS + 7u) / 8u;

    if (payload_bytes == 0u) {
        return 0u;
    }
    return units;
}

#if PAPER_2_3_WITH_DECODER
/* Returns the most payload bytes whose frame fits in a coded size. */
PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_payload_bytes(uint32_t coded_bytes)
{
    const uint32_t bits = coded_bytes * 8u;
    uint32_t bytes = 0u;

    if (bits >= (PAPER_2_3_CLOSING_BITS + PAPER_2_3_M)) {
        const uint32_t payload_bits =
            PAPER_2_3_DIVIDE((((bits - PAPER_2_3_CLOSING_BITS) + 1u) * PAPER_2_3_S) - 1u, PAPER_2_3_M);

        bytes = (payload_bits - (PAPER_2_3_S - 1u)) / 8u;
    }
    return (bytes < PAPER_2_3_FRAME_BYTES) ? bytes : (uint32_t)PAPER_2_3_FRAME_BYTES;
}
#endif

#if PAPER_2_3_WITH_DECODER
PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_last_block_bit(uint32_t payload_bytes)
{
    return (payload_bytes > 0u) ? ((paper_2_3_blocks_in(payload_bytes) - 1u) * PAPER_2_3_M) : 0u;
}
#endif

/* The trailer depends on the fingerprint, so that the messages of another code are refused. */
#define PAPER_2_3_TAG_SEAL 0xF476u

PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_encoded_size(size_t in_len, size_t *out_len)
{
    const size_t limit = ~(size_t)0u;
    const size_t frames = (size_t)PAPER_2_3_DIVIDE(in_len, PAPER_2_3_FRAME_BYTES);
    uint32_t rest = (uint32_t)(in_len - (frames * PAPER_2_3_FRAME_BYTES)) + PAPER_2_3_TRAILER_BYTES;
    unsigned long ending = 0u;

    if (out_len == NULL) {
        return PAPER_2_3_NULL_POINTER;
    }
    *out_len = 0u;
    if (rest >= PAPER_2_3_FRAME_BYTES) {
        rest -= (uint32_t)PAPER_2_3_FRAME_BYTES;
        ending += PAPER_2_3_CODED_FRAME_BYTES;
    }
    ending += paper_2_3_coded_bytes(rest);
    if ((ending > limit) || (frames > PAPER_2_3_DIVIDE(limit - ending, PAPER_2_3_CODED_FRAME_BYTES))) {
        return PAPER_2_3_SIZE_OVERFLOW;
    }
    *out_len = (size_t)((frames * PAPER_2_3_CODED_FRAME_BYTES) + ending);
    return PAPER_2_3_OK;
}

#if PAPER_2_3_WITH_ENCODER

/* ---- Encoding blocks ---- */

/* There is a row for each state and offset. Its entry for a block is next row * 2^M + word. */
static const uint8_t paper_2_3_moves[24] PAPER_2_3_FLASH = {
    14, 22, 21, 47, 29, 30, 27,  4, 37, 38, 35,  2, 10,  9, 12, 43,
    18, 17, 20, 45,  0, 26, 25, 33
};

PAPER_2_3_RAMFUNC
static void paper_2_3_start_encoder(paper_2_3_block_writer *encoder)
{
    encoder->row = 1u;
}

/* Returns a row's offset, and finds its state. Rows are numbered by state, then by offset. */
PAPER_2_3_RAMFUNC
static size_t paper_2_3_offset_at(size_t row, paper_2_3_graph_state *state)
{
    size_t offset = row;

    *state = 0u;
    while (offset >= PAPER_2_3_ENTRY8(paper_2_3_weights, *state)) {
        offset -= PAPER_2_3_ENTRY8(paper_2_3_weights, *state);
        (*state)++;
    }
    return offset;
}

PAPER_2_3_RAMFUNC
static paper_2_3_graph_state paper_2_3_encoder_state(const paper_2_3_block_writer *encoder)
{
    paper_2_3_graph_state state;

    (void)paper_2_3_offset_at(encoder->row, &state);
    return state;
}

PAPER_2_3_RAMFUNC
static PAPER_2_3_INLINE paper_2_3_word paper_2_3_encode_step(paper_2_3_block_writer *encoder, paper_2_3_word block)
{
    const paper_2_3_word move = PAPER_2_3_ENTRY8(paper_2_3_moves, (encoder->row << PAPER_2_3_S) + (size_t)block);
    const paper_2_3_word row = move >> PAPER_2_3_M;

    encoder->row = (size_t)row;
    return move & PAPER_2_3_WORD_MASK;
}

PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_bare_encoder_init(paper_2_3_bare_encoder *encoder)
{
    if (encoder == NULL) {
        return PAPER_2_3_NULL_POINTER;
    }
    paper_2_3_start_encoder(encoder);
    return PAPER_2_3_OK;
}

PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_encode_block(
    paper_2_3_bare_encoder *encoder, paper_2_3_word block, paper_2_3_word *word)
{
    if ((encoder == NULL) || (word == NULL)) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (block > PAPER_2_3_BLOCK_MASK) {
        return PAPER_2_3_BAD_VALUE;
    }
    *word = paper_2_3_encode_step(encoder, block);
    return PAPER_2_3_OK;
}

/* The closing bit shows the last offset: it is 1 for offset 0, where the graph allows a 1. */
PAPER_2_3_RAMFUNC
static bool paper_2_3_closes_with_one(const paper_2_3_block_writer *encoder)
{
    paper_2_3_graph_state state = paper_2_3_encoder_state(encoder);
    const bool first = paper_2_3_offset_at(encoder->row, &state) == 0u;

    return (paper_2_3_follow(state, true) != PAPER_2_3_STATES) && first;
}

PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_closing_bit(const paper_2_3_bare_encoder *encoder, bool *one)
{
    if ((encoder == NULL) || (one == NULL)) {
        return PAPER_2_3_NULL_POINTER;
    }
    *one = paper_2_3_closes_with_one(encoder);
    return PAPER_2_3_OK;
}

/* ---- Encoding frames ---- */

PAPER_2_3_RAMFUNC
static void paper_2_3_open_frame(paper_2_3_frame_writer *frame)
{
    paper_2_3_start_encoder(&frame->blocks);
    frame->steps_closed = 0u;
}

/* Runs until the input is used up, or until a coded byte finds the output full. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_write_frame(paper_2_3_frame_writer *frame, paper_2_3_buffers *io)
{
    for (;;) {
        paper_2_3_queue coded;
        paper_2_3_queue payload;
        paper_2_3_word block;
        size_t index;

        coded = frame->coded;
        for (index = io->produced; (coded.count >= 8u) && (index < io->out_cap); index++) {
            io->out[index] = paper_2_3_pull_byte(&coded);
        }
        io->produced = index;
        frame->coded = coded;
        if (coded.count >= 8u) {
            return PAPER_2_3_SHORT_BUFFER;
        }
        payload = frame->payload;
        for (index = io->consumed; (payload.count < PAPER_2_3_S) && (index < io->in_len); index++) {
            paper_2_3_push_byte(&payload, io->in[index]);
        }
        io->consumed = index;
        frame->payload = payload;
        if (payload.count < PAPER_2_3_S) {
            return PAPER_2_3_OK;
        }
        block = paper_2_3_pull_bits(&frame->payload, PAPER_2_3_S) & PAPER_2_3_BLOCK_MASK;
        paper_2_3_push_bits(&frame->coded, paper_2_3_encode_step(&frame->blocks, block), PAPER_2_3_M);
    }
}

PAPER_2_3_RAMFUNC
static void paper_2_3_fill_block_with_zeros(paper_2_3_queue *payload)
{
    const unsigned int zeros = PAPER_2_3_S - payload->count;

    paper_2_3_push_bits(payload, 0u, zeros);
}

/*
 * Writes the last block, and all that follows it. Each pass of the loop makes at most one word,
 * so the call can stop when the output is full and go on later.
 */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_close_frame(
    paper_2_3_frame_writer *frame, uint32_t payload_bytes, paper_2_3_buffers *io)
{
    while (paper_2_3_write_frame(frame, io) == PAPER_2_3_OK) {
        if (frame->payload.count > 0u) {
            paper_2_3_fill_block_with_zeros(&frame->payload);
        } else if (frame->steps_closed == 0u) {
            const uint32_t sent = (paper_2_3_blocks_in(payload_bytes) * PAPER_2_3_M) + PAPER_2_3_TAIL_BITS;

            frame->steps_closed++;
            frame->path_bits = (uint8_t)((paper_2_3_coded_bytes(payload_bytes) * 8u) - sent);
            frame->state = paper_2_3_encoder_state(&frame->blocks);
            paper_2_3_push_bits(&frame->coded, paper_2_3_closes_with_one(&frame->blocks) ? 1u : 0u, 1u);
            frame->state = paper_2_3_follow(frame->state, paper_2_3_closes_with_one(&frame->blocks));
        } else if (frame->path_bits > 0u) {
            do {
                bool one;

                frame->path_bits--;
                one = paper_2_3_step_home(&frame->state, frame->path_bits);
                paper_2_3_push_bits(&frame->coded, one ? 1u : 0u, 1u);
            } while (frame->coded.count < 8u);
        } else {
            return PAPER_2_3_OK;
        }
    }
    return PAPER_2_3_SHORT_BUFFER;
}

/* ---- Encoding messages ---- */

/* Cuts the input into frames. It carries on where an earlier call stopped. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_send_payload(paper_2_3_encoder *encoder, paper_2_3_buffers *io)
{
    const size_t in_len = io->in_len;
    paper_2_3_status status = PAPER_2_3_OK;

    do {
        if (!encoder->closing) {
            const size_t start = io->consumed;
            const paper_2_3_byte_count room = (paper_2_3_byte_count)(PAPER_2_3_FRAME_BYTES - encoder->filled);

            io->in_len = ((in_len - start) > room) ? (start + (size_t)room) : in_len;
            status = paper_2_3_write_frame(&encoder->frame, io);
            encoder->filled = (paper_2_3_byte_count)(encoder->filled + (io->consumed - start));
            encoder->closing = (status == PAPER_2_3_OK) && (encoder->filled == PAPER_2_3_FRAME_BYTES);
        }
        if (encoder->closing) {
            io->in_len = io->consumed;
            status = paper_2_3_close_frame(&encoder->frame, encoder->filled, io);
            if (status == PAPER_2_3_OK) {
                paper_2_3_open_frame(&encoder->frame);
                encoder->filled = 0u;
                encoder->closing = false;
            }
        }
    } while ((status == PAPER_2_3_OK) && (io->consumed < in_len));
    return status;
}

/* Encodes data, and records the consumed bytes for the trailer. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_send_data(paper_2_3_encoder *encoder, paper_2_3_buffers *io)
{
    const paper_2_3_status status = paper_2_3_send_payload(encoder, io);

    encoder->length = (uint16_t)(encoder->length + io->consumed);
    return status;
}

PAPER_2_3_RAMFUNC
static uint8_t paper_2_3_next_trailer_byte(const paper_2_3_encoder *encoder)
{
    const uint32_t later = (uint32_t)encoder->trailer_left - 1u;

    if (later < 2u) {
        return (uint8_t)(((uint32_t)encoder->length ^ PAPER_2_3_TAG_SEAL) >> (later * 8u));
    }
    return 0u;
}

/* Encodes the trailer and closes the last frame. It carries on where an earlier call stopped. */
PAPER_2_3_RAMFUNC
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
        status = paper_2_3_send_payload(encoder, io);
        encoder->trailer_left = (uint8_t)(encoder->trailer_left - io->consumed);
        if ((status == PAPER_2_3_OK) && (encoder->trailer_left == 0u)) {
            if (encoder->filled == 0u) {
                encoder->phase = PAPER_2_3_PHASE_CLOSED;
            } else {
                encoder->closing = true;
            }
        }
    }
    return status;
}

PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_encoder_init(paper_2_3_encoder *encoder)
{
    if (encoder == NULL) {
        return PAPER_2_3_NULL_POINTER;
    }
    paper_2_3_clear((uint8_t *)encoder, sizeof(*encoder));
    encoder->phase = PAPER_2_3_PHASE_OPEN;
    paper_2_3_open_frame(&encoder->frame);
    return PAPER_2_3_OK;
}

PAPER_2_3_RAMFUNC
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

PAPER_2_3_RAMFUNC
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

PAPER_2_3_RAMFUNC
static PAPER_2_3_INLINE paper_2_3_status paper_2_3_encode_whole(paper_2_3_encoder *encoder, paper_2_3_buffers *io)
{
    (void)paper_2_3_encoder_init(encoder);
    (void)paper_2_3_send_data(encoder, io);
    return paper_2_3_send_ending(encoder, io);
}

PAPER_2_3_RAMFUNC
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
    (void)paper_2_3_encode_whole(&encoder, &io); /* cannot fail, since the room was checked */
    *out_len = io.produced;
    return PAPER_2_3_OK;
}

#endif /* PAPER_2_3_WITH_ENCODER */

#if PAPER_2_3_WITH_DECODER

PAPER_2_3_RAMFUNC
static size_t paper_2_3_least(size_t one, size_t other)
{
    return (one < other) ? one : other;
}

/* ---- Decoding blocks ---- */

/* This is the state that each word leads to, from each state in turn. */
static const uint8_t paper_2_3_ends[32] PAPER_2_3_FLASH = {
    4, 4, 4, 4, 4, 1, 1, 3, 4, 4, 0, 2, 0, 2, 2, 4,
    4, 1, 1, 3, 1, 3, 4, 4, 0, 2, 2, 4, 4, 4, 4, 4
};

/* This is the first rank for each state and word. Ranks run on from one state to the next. */
#define PAPER_2_3_RANKS 26u /* marks a word that is not allowed */
static const uint8_t paper_2_3_first_ranks[32] PAPER_2_3_FLASH = {
    26, 26, 26, 26, 26,  0,  2,  4, 26, 26,  5,  6,  8,  9, 11, 26,
    26, 13, 15, 17, 18, 20, 26, 26, 21, 22, 24, 26, 26, 26, 26, 26
};

/* This is the label of each rank. A block of 2^S marks a rank that the encoder never takes. */
static const uint8_t paper_2_3_labels[26] PAPER_2_3_FLASH = {
     4,  2,  0,  1,  3, 11,  2, 10,  3,  0,  8,  1,  9,  1,  9,  0,
     8,  3,  2, 10, 11,  0,  2,  3,  1,  4
};

/* Finds a word's first rank. Returns false unless the word joins two states that have offsets. */
PAPER_2_3_RAMFUNC
static PAPER_2_3_INLINE bool paper_2_3_rank_of(paper_2_3_word word, paper_2_3_graph_state *end, paper_2_3_word *rank)
{
    const size_t cell = ((size_t)*end << PAPER_2_3_M) + (size_t)word;

    *end = PAPER_2_3_ENTRY8(paper_2_3_ends, cell);
    *rank = PAPER_2_3_ENTRY8(paper_2_3_first_ranks, cell);
    return *rank != PAPER_2_3_RANKS;
}

/*
 * A word and the offset after it give the block and the offset before it. So the decoder follows
 * the words to the end, where the closing bit gives the last offset, and then decodes them from
 * last to first.
 */

/* This is each state's predecessor by a 0, and then each state's predecessor by a 1. */
static const uint8_t paper_2_3_previous[8] PAPER_2_3_FLASH = {
    1, 2, 3, 4, 4, 0, 1, 2
};

/* A cursor is the encoder's state after the words that are still to be decoded. */
typedef struct {
    paper_2_3_word offset;
    paper_2_3_graph_state state;
} paper_2_3_cursor;

PAPER_2_3_RAMFUNC
static bool paper_2_3_pass_word(paper_2_3_cursor *cursor, paper_2_3_word word)
{
    paper_2_3_word rank;

    return paper_2_3_rank_of(word, &cursor->state, &rank);
}

/* Returns whether the encoder can be in this state. Before the first word, its offset is 0. */
PAPER_2_3_RAMFUNC
static bool paper_2_3_can_occur(const paper_2_3_cursor *cursor, bool at_start)
{
    const paper_2_3_word weight = PAPER_2_3_ENTRY8(paper_2_3_weights, cursor->state);

    return cursor->offset < (at_start ? 1u : weight);
}

PAPER_2_3_RAMFUNC
static bool paper_2_3_take_closing_bit(paper_2_3_cursor *cursor, bool one, bool at_start)
{
    const bool one_allowed = paper_2_3_follow(cursor->state, true) != PAPER_2_3_STATES;

    cursor->offset = 0u;
    if (one_allowed && !one) {
        cursor->offset = 1u;
    }
    return (paper_2_3_follow(cursor->state, one) != PAPER_2_3_STATES) && paper_2_3_can_occur(cursor, at_start);
}

/* Steps back over a word that pass_word() took. Returns false if the encoder never sends it. */
PAPER_2_3_RAMFUNC
static bool paper_2_3_undo_word(
    paper_2_3_cursor *cursor, paper_2_3_word word, bool is_first, paper_2_3_word *block)
{
    paper_2_3_word bits = word;
    paper_2_3_word rank;
    paper_2_3_word value;
    paper_2_3_graph_state state = cursor->state;

    for (uint_fast8_t i = 0u; i < PAPER_2_3_M; i++) {
        state = PAPER_2_3_ENTRY8(paper_2_3_previous, (((size_t)bits & 1u) * PAPER_2_3_STATES) + state);
        bits >>= 1;
    }
    cursor->state = state;
    (void)paper_2_3_rank_of(word, &state, &rank);
    value = PAPER_2_3_ENTRY8(paper_2_3_labels, rank + cursor->offset);
    cursor->offset = value / PAPER_2_3_RADIX;
    *block = value % PAPER_2_3_RADIX;
    return (*block <= PAPER_2_3_BLOCK_MASK) && paper_2_3_can_occur(cursor, is_first);
}

PAPER_2_3_RAMFUNC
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

/* This is a coded frame. Its first `front_bytes` of payload go to front, and the rest to back. */
typedef struct {
    const uint8_t *coded;
    uint32_t coded_bytes;
    uint8_t *front;
    uint32_t front_bytes;
    uint8_t *back;
    uint32_t fault_bit;
} paper_2_3_whole_frame;

PAPER_2_3_RAMFUNC
static bool paper_2_3_is_one(const paper_2_3_whole_frame *frame, uint32_t place)
{
    return (((uint32_t)frame->coded[place / 8u] << (place % 8u)) & 0x80u) != 0u;
}

PAPER_2_3_RAMFUNC
static paper_2_3_word paper_2_3_word_at(const paper_2_3_whole_frame *frame, uint32_t start)
{
    paper_2_3_word word = 0u;

    for (uint32_t place = start; place < (start + PAPER_2_3_M); place++) {
        word = (word << 1) | (paper_2_3_is_one(frame, place) ? 1u : 0u);
    }
    return word;
}

/* Follows the words that end by bit `end`, and leaves `fault_bit` after the last good one. */
PAPER_2_3_RAMFUNC
static bool paper_2_3_pass_words(paper_2_3_whole_frame *frame, paper_2_3_cursor *cursor, uint32_t end)
{
    cursor->state = PAPER_2_3_HOME;
    frame->fault_bit = 0u;
    while ((frame->fault_bit + PAPER_2_3_M) <= end) {
        if (!paper_2_3_pass_word(cursor, paper_2_3_word_at(frame, frame->fault_bit))) {
            return false;
        }
        frame->fault_bit += PAPER_2_3_M;
    }
    return true;
}

PAPER_2_3_RAMFUNC
static bool paper_2_3_is_path_home(const paper_2_3_whole_frame *frame, paper_2_3_graph_state from, uint32_t start)
{
    const uint32_t end = frame->coded_bytes * 8u;
    paper_2_3_graph_state state = from;

    for (uint32_t place = start; place < end; place++) {
        const uint32_t later_bits = (end - place) - 1u;

        if (paper_2_3_step_home(&state, (size_t)later_bits) != paper_2_3_is_one(frame, place)) {
            return false;
        }
    }
    return true;
}

/* Decodes from the last word to the first. A byte is stored once the words under it are read. */
PAPER_2_3_RAMFUNC
static bool paper_2_3_undo_words(paper_2_3_whole_frame *frame, paper_2_3_cursor *cursor, uint32_t payload_bytes)
{
    uint32_t byte = 0u;

    for (uint32_t k = paper_2_3_blocks_in(payload_bytes); k > 0u; k--) {
        const uint32_t first_bit = (k - 1u) * PAPER_2_3_S;
        paper_2_3_word block;

        frame->fault_bit = (k - 1u) * PAPER_2_3_M;
        if (!paper_2_3_undo_word(cursor, paper_2_3_word_at(frame, frame->fault_bit), k == 1u, &block)) {
            return false;
        }
        for (uint32_t end = first_bit + PAPER_2_3_S; end > first_bit; end--) {
            const uint32_t index = (end - 1u) / 8u;

            byte = (byte >> 1) | (((block & 1u) != 0u) ? 0x80u : 0u);
            block >>= 1;
            if (index >= payload_bytes) {
                if (byte != 0u) {
                    return false; /* the last block is filled with zeros */
                }
            } else if (((end - 1u) % 8u) != 0u) {
                /* The byte is not complete yet. */
            } else if (index < frame->front_bytes) {
                frame->front[index] = (uint8_t)byte;
            } else {
                frame->back[index - frame->front_bytes] = (uint8_t)byte;
            }
        }
    }
    return true;
}

/* Decodes a frame of a valid size. The payload may overwrite the end of the coded frame. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_decode_frame(paper_2_3_whole_frame *frame)
{
    const uint32_t payload_bytes = paper_2_3_payload_bytes(frame->coded_bytes);
    const uint32_t words_end = paper_2_3_blocks_in(payload_bytes) * PAPER_2_3_M;
    const bool one = paper_2_3_is_one(frame, words_end);
    paper_2_3_cursor cursor;
    bool arrives;

    if (!paper_2_3_pass_words(frame, &cursor, words_end)) {
        return PAPER_2_3_BAD_BLOCK;
    }
    if (!paper_2_3_take_closing_bit(&cursor, one, false)) {
        return PAPER_2_3_BAD_BLOCK;
    }
    /* The path is checked before the payload overwrites it, and reported after the blocks. */
    arrives = paper_2_3_is_path_home(frame, paper_2_3_follow(cursor.state, one), words_end + 1u);
    if (!paper_2_3_undo_words(frame, &cursor, payload_bytes)) {
        return PAPER_2_3_BAD_BLOCK;
    }
    frame->fault_bit = words_end + 1u;
    return arrives ? PAPER_2_3_OK : PAPER_2_3_BAD_BLOCK;
}

/* Returns the fault of a frame of no valid size. Damage to its words is reported first. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_reject_frame(paper_2_3_whole_frame *frame)
{
    paper_2_3_cursor cursor;

    return paper_2_3_pass_words(frame, &cursor, frame->coded_bytes * 8u) ? PAPER_2_3_BAD_LENGTH : PAPER_2_3_BAD_BLOCK;
}

PAPER_2_3_RAMFUNC
static void paper_2_3_shorten_frame(paper_2_3_frame_reader *frame, uint32_t coded_bytes)
{
    frame->size = (paper_2_3_byte_count)coded_bytes;
    frame->next = frame->size;
}

PAPER_2_3_RAMFUNC
static void paper_2_3_start_frame(paper_2_3_frame_reader *frame)
{
    paper_2_3_shorten_frame(frame, (uint32_t)PAPER_2_3_CODED_FRAME_BYTES);
    frame->filled = 0u;
}

PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_reject_length(paper_2_3_frame_reader *frame)
{
    paper_2_3_whole_frame whole = {frame->bytes, frame->filled, NULL, 0u, NULL, 0u};
    const paper_2_3_status status = paper_2_3_reject_frame(&whole);

    frame->fault_bit = whole.fault_bit;
    return status;
}

PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_fault_bit(const paper_2_3_frame_reader *frame)
{
    return frame->fault_bit;
}

PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_decode_in_place(paper_2_3_frame_reader *frame)
{
    const paper_2_3_byte_count start = (paper_2_3_byte_count)(frame->size - paper_2_3_payload_bytes(frame->size));
    paper_2_3_whole_frame whole = {frame->bytes, frame->size, NULL, 0u, &frame->bytes[start], 0u};
    const paper_2_3_status status = paper_2_3_decode_frame(&whole);

    frame->fault_bit = whole.fault_bit;
    frame->next = start;
    return status;
}

/* Gathers the frame, decodes it with its last byte, and passes on the payload. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_read_frame(paper_2_3_frame_reader *frame, paper_2_3_buffers *io)
{
    paper_2_3_status status = PAPER_2_3_OK;

    while (io->consumed < io->in_len) {
        frame->bytes[frame->filled] = io->in[io->consumed];
        frame->filled++;
        io->consumed++;
        if (frame->filled == frame->size) {
            status = paper_2_3_decode_in_place(frame);
        }
    }
    while ((status == PAPER_2_3_OK) && (frame->next < frame->size)) {
        if (io->produced == io->out_cap) {
            return PAPER_2_3_SHORT_BUFFER;
        }
        io->out[io->produced] = frame->bytes[frame->next];
        io->produced++;
        frame->next++;
    }
    return status;
}

/* ---- Holding back the trailer ---- */

#define PAPER_2_3_HELD_BYTES 2u

/* Adds the output from `start` on to the data's length. */
PAPER_2_3_RAMFUNC
static void paper_2_3_tally(paper_2_3_held *held, const paper_2_3_buffers *io, size_t start)
{
    held->length = (uint16_t)(held->length + (io->produced - start));
}

/* Passes the oldest byte to the output. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_release(paper_2_3_held *held, paper_2_3_buffers *io)
{
    uint8_t byte = 0u;

    if (io->produced == io->out_cap) {
        return PAPER_2_3_SHORT_BUFFER;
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
    return PAPER_2_3_OK;
}

PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t number = 0u;

    for (size_t i = 0u; i < count; i++) {
        number = (number << 8) | bytes[i];
    }
    return number;
}

PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_check_trailer(const paper_2_3_held *held)
{
    const uint32_t tag = paper_2_3_big_endian(&held->bytes[0], 2u) ^ PAPER_2_3_TAG_SEAL;

    if ((held->count < PAPER_2_3_TRAILER_BYTES) || (tag != held->length)) {
        return PAPER_2_3_BAD_TAG;
    }
    return PAPER_2_3_OK;
}

/* ---- Finding the last frame ---- */

/*
 * Nothing marks the last frame, which may be short. So coded bytes wait in a delay line until their
 * frame is known to be full, or until so many follow that they cannot be part of its ending. When
 * the message ends, the bytes that are still waiting complete the frame's size.
 */
#define PAPER_2_3_DELAY_BYTES 2u
#define PAPER_2_3_PHASE_LAST_FRAME 3u

/* Records a fault at a bit of the current frame, and closes the decoder until the next init. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_fail(paper_2_3_decoder *decoder, paper_2_3_status fault, uint32_t place)
{
    decoder->phase = PAPER_2_3_PHASE_CLOSED;
    decoder->fault = (uint8_t)fault;
    decoder->position += place;
    return fault;
}

/* Returns how many of the waiting bytes may enter the current frame. */
PAPER_2_3_RAMFUNC
static size_t paper_2_3_ready_bytes(const paper_2_3_decoder *decoder, size_t waiting)
{
    const paper_2_3_byte_count rest = (paper_2_3_byte_count)(PAPER_2_3_CODED_FRAME_BYTES - decoder->filled);

    if (waiting >= rest) {
        return (size_t)rest;
    }
    if (decoder->phase == PAPER_2_3_PHASE_LAST_FRAME) {
        return waiting;
    }
    return waiting - paper_2_3_least(waiting, PAPER_2_3_DELAY_BYTES);
}

PAPER_2_3_RAMFUNC
static void paper_2_3_delay_input(paper_2_3_decoder *decoder, paper_2_3_buffers *io)
{
    while ((decoder->delayed < PAPER_2_3_DELAY_BYTES) && (io->consumed < io->in_len)) {
        const size_t end = (size_t)decoder->oldest + decoder->delayed;
        const size_t index = (end < PAPER_2_3_DELAY_BYTES) ? end : (end - PAPER_2_3_DELAY_BYTES);

        decoder->delay[index] = io->in[io->consumed];
        decoder->delayed++;
        io->consumed++;
    }
}

/*
 * Gives the frame some of the bytes that are ready: from the delay line first, then the input.
 * Its payload goes to the output if it is `direct`, and otherwise joins the bytes that are held.
 */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_feed_frame(
    paper_2_3_decoder *decoder, paper_2_3_buffers *io, size_t ready, bool direct)
{
    paper_2_3_buffers part = {
        io->in, io->consumed + ready, io->consumed, io->out, io->out_cap, io->produced};
    paper_2_3_status status;

    if (decoder->delayed > 0u) {
        const size_t end = decoder->oldest + paper_2_3_least(ready, decoder->delayed);

        part.in = decoder->delay;
        part.consumed = decoder->oldest;
        part.in_len = paper_2_3_least(end, PAPER_2_3_DELAY_BYTES);
    }
    if (!direct) {
        part.out = decoder->held.bytes;
        part.out_cap = sizeof(decoder->held.bytes);
        part.produced = decoder->held.count;
    }
    decoder->filled = (paper_2_3_byte_count)(decoder->filled - part.consumed);
    status = paper_2_3_read_frame(&decoder->frame, &part);
    decoder->filled = (paper_2_3_byte_count)(decoder->filled + part.consumed);
    if (decoder->delayed > 0u) {
        decoder->delayed = (uint8_t)(decoder->delayed - (part.consumed - decoder->oldest));
        decoder->oldest = (uint8_t)((part.consumed < PAPER_2_3_DELAY_BYTES) ? part.consumed : 0u);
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
#define PAPER_2_3_TRAILER_REACH 6u

/*
 * Decodes the input, and passes on all but the latest HELD_BYTES of its payload. Runs until the
 * input is used up, a byte of data finds the output full, or a fault.
 */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_read_data(paper_2_3_decoder *decoder, paper_2_3_buffers *io)
{
    const size_t start = io->produced;
    paper_2_3_status status = PAPER_2_3_OK;
    bool drained = false; /* whether the frame has given all that it can */

    while (status == PAPER_2_3_OK) {
        const size_t waiting = decoder->delayed + (io->in_len - io->consumed);
        const size_t ready = paper_2_3_ready_bytes(decoder, waiting);
        const bool direct = waiting > PAPER_2_3_TRAILER_REACH;

        if (decoder->held.count > (direct ? 0u : PAPER_2_3_HELD_BYTES)) {
            status = paper_2_3_release(&decoder->held, io);
        } else if (!drained || (ready > 0u)) {
            const size_t count = direct ? paper_2_3_least(ready, waiting - PAPER_2_3_TRAILER_REACH) : ready;

            status = paper_2_3_feed_frame(decoder, io, count, direct);
            drained = status == PAPER_2_3_OK;
            if ((status == PAPER_2_3_SHORT_BUFFER) && !direct) {
                status = PAPER_2_3_OK; /* only the held bytes are full, and not the output */
            }
        } else if ((waiting > 0u) && (decoder->filled == PAPER_2_3_CODED_FRAME_BYTES)) {
            decoder->position += PAPER_2_3_CODED_FRAME_BYTES * 8u;
            decoder->filled = 0u;
            paper_2_3_start_frame(&decoder->frame);
        } else {
            break;
        }
    }
    paper_2_3_tally(&decoder->held, io, start);
    if ((status != PAPER_2_3_OK) && (status != PAPER_2_3_SHORT_BUFFER)) {
        return paper_2_3_fail(decoder, status, paper_2_3_fault_bit(&decoder->frame));
    }
    paper_2_3_delay_input(decoder, io);
    return status;
}

/* Returns the status for a call in the wrong phase: the earlier fault, or else MISUSE. */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_refusal(const paper_2_3_decoder *decoder)
{
    return (decoder->fault != 0u) ? (paper_2_3_status)decoder->fault : PAPER_2_3_MISUSE;
}

/*
 * Runs once no more input can be read. It gives a short last frame its size, or else checks the
 * trailer. A fault in the trailer is reported at the last block.
 */
PAPER_2_3_RAMFUNC
static paper_2_3_status paper_2_3_end_step(paper_2_3_decoder *decoder)
{
    const uint32_t size = (uint32_t)decoder->filled + decoder->delayed;
    const uint32_t payload_bytes = paper_2_3_payload_bytes(size);
    paper_2_3_status status = PAPER_2_3_OK;
    uint32_t place = 0u;

    if (decoder->delayed == 0u) {
        decoder->phase = PAPER_2_3_PHASE_CLOSED;
        status = paper_2_3_check_trailer(&decoder->held);
        place = paper_2_3_last_block_bit(payload_bytes);
    } else if (paper_2_3_coded_bytes(payload_bytes) == size) {
        decoder->phase = PAPER_2_3_PHASE_LAST_FRAME;
        paper_2_3_shorten_frame(&decoder->frame, size);
    } else {
        status = paper_2_3_reject_length(&decoder->frame); /* or an earlier fault, if it finds one */
        place = paper_2_3_fault_bit(&decoder->frame);
    }
    return (status == PAPER_2_3_OK) ? status : paper_2_3_fail(decoder, status, place);
}

/* Decodes the last of the input and ends the message. It can be called again. */
PAPER_2_3_RAMFUNC
static PAPER_2_3_INLINE paper_2_3_status paper_2_3_read_to_end(paper_2_3_decoder *decoder, paper_2_3_buffers *io)
{
    paper_2_3_status status = PAPER_2_3_OK;

    while ((status == PAPER_2_3_OK) && (decoder->phase != PAPER_2_3_PHASE_CLOSED)) {
        status = paper_2_3_read_data(decoder, io);
        if (status == PAPER_2_3_OK) {
            status = paper_2_3_end_step(decoder);
        }
    }
    return status;
}

PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_decoder_init(paper_2_3_decoder *decoder)
{
    if (decoder == NULL) {
        return PAPER_2_3_NULL_POINTER;
    }
    paper_2_3_clear((uint8_t *)decoder, sizeof(*decoder));
    decoder->phase = PAPER_2_3_PHASE_OPEN;
    paper_2_3_start_frame(&decoder->frame);
    return PAPER_2_3_OK;
}

PAPER_2_3_RAMFUNC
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
    status = paper_2_3_read_data(decoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_decoder_finish(
    paper_2_3_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    paper_2_3_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    paper_2_3_status status;

    if (!paper_2_3_accept(out, out_cap, produced) || (decoder == NULL)) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (decoder->phase == PAPER_2_3_PHASE_CLOSED) {
        return paper_2_3_refusal(decoder);
    }
    if (decoder->phase == PAPER_2_3_PHASE_OPEN) {
        decoder->phase = PAPER_2_3_PHASE_FINISHING;
    }
    status = paper_2_3_read_to_end(decoder, &io);
    *produced = io.produced;
    return status;
}

PAPER_2_3_RAMFUNC
unsigned long paper_2_3_decoder_position(const paper_2_3_decoder *decoder)
{
    return ((decoder != NULL) && (decoder->fault != 0u)) ? decoder->position : 0u;
}

/* Reads the frames where they lie, so it needs no paper_2_3_decoder and no frame on the stack. */
PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    const size_t total = (size_t)(((in_len / PAPER_2_3_CODED_FRAME_BYTES) * PAPER_2_3_FRAME_BYTES) +
        paper_2_3_payload_bytes((uint32_t)(in_len % PAPER_2_3_CODED_FRAME_BYTES)));
    const size_t direct = total - paper_2_3_least(total, PAPER_2_3_HELD_BYTES);
    paper_2_3_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    paper_2_3_status status = PAPER_2_3_OK;
    paper_2_3_held held;

    if (!paper_2_3_accept(out, out_cap, out_len) || !paper_2_3_accept(in, in_len, &io.consumed)) {
        return PAPER_2_3_NULL_POINTER;
    }
    if (direct > out_cap) {
        return PAPER_2_3_SHORT_BUFFER;
    }
    paper_2_3_clear((uint8_t *)&held, sizeof(held));
    while ((status == PAPER_2_3_OK) && (io.consumed < in_len)) {
        const size_t left = in_len - io.consumed;
        const size_t room = direct - io.produced;
        const uint32_t coded_bytes =
            (uint32_t)((left < PAPER_2_3_CODED_FRAME_BYTES) ? left : PAPER_2_3_CODED_FRAME_BYTES);
        const uint32_t payload_bytes = paper_2_3_payload_bytes(coded_bytes);
        paper_2_3_whole_frame frame = {&in[io.consumed], coded_bytes, NULL, 0u, &held.bytes[held.count], 0u};

        if (room > 0u) {
            frame.front = &out[io.produced];
            frame.front_bytes = (room < payload_bytes) ? (uint32_t)room : payload_bytes;
        }
        if (paper_2_3_coded_bytes(payload_bytes) == coded_bytes) {
            status = paper_2_3_decode_frame(&frame);
        } else {
            frame.coded_bytes -= (coded_bytes < PAPER_2_3_DELAY_BYTES) ? coded_bytes : PAPER_2_3_DELAY_BYTES;
            status = paper_2_3_reject_frame(&frame);
        }
        io.consumed += (size_t)coded_bytes;
        io.produced += (size_t)frame.front_bytes;
        held.count = (uint8_t)(held.count + (payload_bytes - frame.front_bytes));
    }
    if (status == PAPER_2_3_OK) {
        paper_2_3_tally(&held, &io, 0u);
        status = paper_2_3_check_trailer(&held);
    }
    if (status == PAPER_2_3_OK) {
        *out_len = io.produced;
    }
    return status;
}

#endif /* PAPER_2_3_WITH_DECODER */

/* ---- The self-test ---- */

/* These blocks and their words come from the Python module. */
static const uint8_t paper_2_3_known_blocks[2] PAPER_2_3_FLASH = {
    3, 3
};
static const uint8_t paper_2_3_known_words[2] PAPER_2_3_FLASH = {
    4, 7
};

#if PAPER_2_3_WITH_ENCODER
PAPER_2_3_RAMFUNC
static bool paper_2_3_encodes_known_answer(void)
{
    paper_2_3_bare_encoder encoder;
    bool passed = paper_2_3_bare_encoder_init(&encoder) == PAPER_2_3_OK;

    for (size_t k = 0u; passed && (k < 2u); k++) {
        const paper_2_3_word block = PAPER_2_3_ENTRY8(paper_2_3_known_blocks, k);
        paper_2_3_word word = 0u;

        passed = (paper_2_3_encode_block(&encoder, block, &word) == PAPER_2_3_OK) &&
                 (word == PAPER_2_3_ENTRY8(paper_2_3_known_words, k));
    }
    if (passed) {
        bool one = false;

        passed = (paper_2_3_closing_bit(&encoder, &one) == PAPER_2_3_OK) && !one;
    }
    return passed;
}
#endif

#if PAPER_2_3_WITH_DECODER
PAPER_2_3_RAMFUNC
static bool paper_2_3_decodes_known_answer(void)
{
    paper_2_3_word words[2];
    bool passed;

    for (size_t k = 0u; k < 2u; k++) {
        words[k] = PAPER_2_3_ENTRY8(paper_2_3_known_words, k);
    }
    passed = paper_2_3_decode_blocks(words, 2u, false, words) == PAPER_2_3_OK;
    for (size_t k = 0u; passed && (k < 2u); k++) {
        passed = words[k] == PAPER_2_3_ENTRY8(paper_2_3_known_blocks, k);
    }
    return passed;
}
#endif

/* Returns the CRC-32 of a table, with each entry's lowest byte first on any processor. */
PAPER_2_3_RAMFUNC
static uint32_t paper_2_3_crc_of(paper_2_3_address table, size_t entries, size_t entry_bytes)
{
    /* This is volatile so that the compiler cannot compute the answer without reading memory. */
    const volatile paper_2_3_address bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = paper_2_3_crc(crc, PAPER_2_3_BYTE(bytes, i ^ reversal));
    }
    return crc;
}

PAPER_2_3_RAMFUNC
paper_2_3_status paper_2_3_selftest(void)
{
    /* The tables come first, because a damaged one could lead the coders out of bounds. */
    bool passed = true;

    passed = passed && (paper_2_3_crc_of(PAPER_2_3_ADDRESS(paper_2_3_next), 10u, 1u) == 0xDCEBC5D2u);
    passed = passed && (paper_2_3_crc_of(PAPER_2_3_ADDRESS(paper_2_3_weights), 5u, 1u) == 0x4BD4F309u);
    passed = passed && (paper_2_3_crc_of(PAPER_2_3_ADDRESS(paper_2_3_home_path), 10u, 1u) == 0xAA198657u);
#if PAPER_2_3_WITH_DECODER
    passed = passed && (paper_2_3_crc_of(PAPER_2_3_ADDRESS(paper_2_3_ends), 32u, 1u) == 0x1F5D6074u);
    passed = passed && (paper_2_3_crc_of(PAPER_2_3_ADDRESS(paper_2_3_first_ranks), 32u, 1u) == 0x708DFA18u);
    passed = passed && (paper_2_3_crc_of(PAPER_2_3_ADDRESS(paper_2_3_labels), 26u, 1u) == 0x80D47D92u);
    passed = passed && (paper_2_3_crc_of(PAPER_2_3_ADDRESS(paper_2_3_previous), 8u, 1u) == 0x3574DD8Au);
#endif
#if PAPER_2_3_WITH_ENCODER
    passed = passed && (paper_2_3_crc_of(PAPER_2_3_ADDRESS(paper_2_3_moves), 24u, 1u) == 0x6025D48Du);
#endif
#if PAPER_2_3_WITH_ENCODER
    passed = passed && paper_2_3_encodes_known_answer();
#endif
#if PAPER_2_3_WITH_DECODER
    passed = passed && paper_2_3_decodes_known_answer();
#endif
    return passed ? PAPER_2_3_OK : PAPER_2_3_SELFTEST_FAILED;
}
