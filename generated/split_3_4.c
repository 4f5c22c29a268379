/*
 * split_3_4: a constrained code. split_3_4.h describes its use.
 *
 * Constraint:  every 4 bits hold 1 to 3 ones
 * Rate:        3/4 = 0.7500, scheme split
 * Fingerprint: 21d5e508486e59ab
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 4 --delta 1 --scheme split --rate 3/4 --name split_3_4
 *
 * This file is generated: run that command again rather than edit it.
 *
 * A message is its data and a trailer, cut into frames. Each frame begins and ends in the same
 * state of the constraint, so frames and messages can follow each other.
 *
 * Each block of S data bits becomes a word of M bits, which is a path through the constraint's
 * graph. The encoder starts with row = 0, and the decoder with state = HOME.
 *
 * To encode a block, in encode_step():
 *     move = moves[row][block];  word = move % 2^M;  row = move / 2^M
 *
 * To decode a word, in rank_of() and oldest_block():
 *     rank = first_ranks[state][word];  state = ends[word]
 *     block = labels[rank]
 *
 * The names above have the prefix split_3_4_ or SPLIT_3_4_ in the code. Its sections are:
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
#include "split_3_4.h"

/* ---- Portability ---- */

/* Define this as an attribute for every function, for example one that places it in RAM. */
#if !defined(SPLIT_3_4_RAMFUNC)
#define SPLIT_3_4_RAMFUNC
#endif

/* This marks the few functions whose body costs less than a call. */
#if !defined(SPLIT_3_4_INLINE)
#if defined(__GNUC__) && !defined(__AVR__)
#define SPLIT_3_4_INLINE __inline__ __attribute__((always_inline))
#else
#define SPLIT_3_4_INLINE
#endif
#endif

/* These place the tables and read them. To override them, define FLASH and the READ macros. */
#if defined(SPLIT_3_4_FLASH)
/* The build has defined its own macros. */
#elif defined(__AVR_HAVE_ELPM__)
/* The linker may put a table past the 64 KiB that a pointer reaches. */
#include <avr/pgmspace.h>
#define SPLIT_3_4_FLASH PROGMEM
typedef uint32_t split_3_4_address;
#define SPLIT_3_4_ADDRESS(table) (__extension__ pgm_get_far_address(table))
#define SPLIT_3_4_BYTE(address, index) pgm_read_byte_far((address) + (size_t)(index))
#define SPLIT_3_4_ENTRY8(table, index) SPLIT_3_4_BYTE(SPLIT_3_4_ADDRESS(table), index)
#define SPLIT_3_4_ENTRY16(table, index) pgm_read_word_far(SPLIT_3_4_ADDRESS(table) + (2u * (size_t)(index)))
#define SPLIT_3_4_ENTRY32(table, index) pgm_read_dword_far(SPLIT_3_4_ADDRESS(table) + (4u * (size_t)(index)))
#elif defined(__AVR__)
#include <avr/pgmspace.h>
#define SPLIT_3_4_FLASH PROGMEM
#define SPLIT_3_4_READ8(address) pgm_read_byte(address)
#define SPLIT_3_4_READ16(address) pgm_read_word(address)
#define SPLIT_3_4_READ32(address) pgm_read_dword(address)
#elif defined(ESP8266) || (defined(__XTENSA__) && defined(__XTENSA_CALL0_ABI__))
/* The ESP8266 keeps plain constants in RAM, and reads its flash only in aligned 32-bit words. */
#define SPLIT_3_4_FLASH __attribute__((section(".irom.text"), aligned(4)))
#define SPLIT_3_4_READ32(address) \
    (*(const volatile split_3_4_aligned *)((uintptr_t)(address) & ~(uintptr_t)3u))
#define SPLIT_3_4_READ8(address) \
    ((uint8_t)(SPLIT_3_4_READ32(address) >> (((uintptr_t)(address) & 3u) * 8u)))
#define SPLIT_3_4_READ16(address) \
    ((uint16_t)(SPLIT_3_4_READ32(address) >> (((uintptr_t)(address) & 2u) * 8u)))
typedef uint32_t __attribute__((may_alias)) split_3_4_aligned;
#else
#if defined(__GNUC__) && (defined(__x86_64__) || defined(__i386__))
#define SPLIT_3_4_FLASH __attribute__((aligned(8))) /* avoids padding each table to 32 bytes */
#else
#define SPLIT_3_4_FLASH
#endif
#define SPLIT_3_4_READ8(address) (*(address))
#define SPLIT_3_4_READ16(address) (*(address))
#define SPLIT_3_4_READ32(address) (*(address))
#endif

#if !defined(SPLIT_3_4_ADDRESS)
typedef const uint8_t *split_3_4_address;
#define SPLIT_3_4_ADDRESS(table) ((split_3_4_address)(table))
#define SPLIT_3_4_BYTE(address, index) SPLIT_3_4_READ8(&(address)[(index)])
#define SPLIT_3_4_ENTRY8(table, index) SPLIT_3_4_READ8(&(table)[(index)])
#define SPLIT_3_4_ENTRY16(table, index) SPLIT_3_4_READ16(&(table)[(index)])
#define SPLIT_3_4_ENTRY32(table, index) SPLIT_3_4_READ32(&(table)[(index)])
#endif

/* ---- Helpers ---- */

/* Extends a CRC-32 by one byte, as zlib's crc32() does. */
SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_crc(uint32_t crc, uint8_t byte)
{
    uint32_t bits = (~crc) ^ (uint32_t)byte;

    for (unsigned int i = 0u; i < 8u; i++) {
        bits = ((bits & 1u) != 0u) ? ((bits >> 1) ^ 0xEDB88320u) : (bits >> 1);
    }
    return ~bits;
}

/* Sizes are divided a few times a frame. The library's routine for Cortex-M0 is far larger. */
#if defined(__ARM_ARCH_6M__)
SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_quotient(uint32_t dividend, uint32_t divisor)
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
#define SPLIT_3_4_DIVIDE(dividend, divisor) split_3_4_quotient(dividend, divisor)
#else
#define SPLIT_3_4_DIVIDE(dividend, divisor) ((dividend) / (divisor))
#endif

/* These are the phases of an encoder or a decoder. A state of all zeros is closed. */
#define SPLIT_3_4_PHASE_CLOSED 0u
#define SPLIT_3_4_PHASE_OPEN 1u
#define SPLIT_3_4_PHASE_FINISHING 2u

/* These are the buffers of one call, and how much of each it has used. */
typedef struct {
    const uint8_t *in;
    size_t in_len;
    size_t consumed;
    uint8_t *out;
    size_t out_cap;
    size_t produced;
} split_3_4_buffers;

SPLIT_3_4_RAMFUNC
static void split_3_4_clear(uint8_t *bytes, size_t count)
{
    /* Without volatile, the compiler calls memset, which takes more flash. */
    volatile uint8_t *const cleared = bytes;

    for (size_t i = 0u; i < count; i++) {
        cleared[i] = 0u;
    }
}

/* Zeroes the count that a call reports. Returns false if it, or a buffer with a size, is null. */
SPLIT_3_4_RAMFUNC
static bool split_3_4_accept(const uint8_t *buffer, size_t size, size_t *count)
{
    if (count == NULL) {
        return false;
    }
    *count = 0u;
    return (buffer != NULL) || (size == 0u);
}

/* ---- Tables ---- */

#define SPLIT_3_4_STATES 6u /* also the number of the dead state, where a forbidden bit leads */
#define SPLIT_3_4_HOME 0u
#define SPLIT_3_4_BY_ONE 7u
#define SPLIT_3_4_BLOCK_MASK ((split_3_4_word)0x7u)
#define SPLIT_3_4_WORD_MASK ((split_3_4_word)0xFu)

/* This is each state's successor after a 0 and then, from entry BY_ONE on, after a 1. */
static const uint8_t split_3_4_next[14] SPLIT_3_4_FLASH = {
    1, 3, 1, 5, 1, 6, 6, 2, 0, 4, 0, 6, 0, 6
};

/*
 * The encoder is in a state of the graph, with an offset below that state's weight. List the
 * M-bit paths from a state in order, each once for every offset of the state that it ends in.
 * A place in that list is a rank.
 */

/* The label of a rank is offset * RADIX + block. */
#define SPLIT_3_4_RADIX ((split_3_4_word)16u)

/* The weight of a state is the number of offsets that it has. */
static const uint8_t split_3_4_weights[7] SPLIT_3_4_FLASH = {
    1, 1, 1, 1, 0, 0, 0
};

/* For each state, row k holds the bit to send on the path home when k more bits follow it. */
static const uint8_t split_3_4_home_path[13] SPLIT_3_4_FLASH = {
    42,  0, 40, 32, 32, 32, 32, 32, 32, 32, 32, 32, 32
};

SPLIT_3_4_RAMFUNC
static split_3_4_graph_state split_3_4_follow(split_3_4_graph_state state, bool one)
{
    return SPLIT_3_4_ENTRY8(split_3_4_next, (size_t)state + (one ? SPLIT_3_4_BY_ONE : 0u));
}

/* Takes one step of the path home, and returns whether it is a 1. */
SPLIT_3_4_RAMFUNC
static bool split_3_4_step_home(split_3_4_graph_state *state, size_t later_bits)
{
    const size_t column = *state;
    const size_t ones = SPLIT_3_4_ENTRY8(split_3_4_home_path, later_bits);
    const bool one = ((ones >> column) & 1u) != 0u;

    *state = split_3_4_follow(*state, one);
    return one;
}

/* ---- Queues of bits ---- */

/*
 * A queue either takes bytes and gives bits, or takes bits and gives bytes. Nothing is pushed
 * while something could be pulled.
 */

SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE void split_3_4_push_byte(split_3_4_queue *queue, uint8_t byte)
{
    queue->bits = (queue->bits << 8) | byte;
    queue->count += 8u;
}

/* Returns the oldest `count` bits in its low bits. The caller masks off the higher ones. */
SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE split_3_4_word split_3_4_pull_bits(split_3_4_queue *queue, unsigned int count)
{
    queue->count -= count;
    return queue->bits >> queue->count;
}

SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE void split_3_4_push_bits(split_3_4_queue *queue, split_3_4_word bits, unsigned int count)
{
    queue->bits = (queue->bits << count) | bits;
    queue->count += count;
}

SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE uint8_t split_3_4_pull_byte(split_3_4_queue *queue)
{
    return (uint8_t)split_3_4_pull_bits(queue, 8u);
}

/* Unrolled loops of eight blocks are faster but larger. Define this as 0 or 1 to choose. */
#if !defined(SPLIT_3_4_UNROLL)
#if defined(__AVR__)
#define SPLIT_3_4_UNROLL 0
#else
#define SPLIT_3_4_UNROLL 1
#endif
#endif

/* ---- Sizes ---- */

/*
 * A frame is a word for each block, then the tail, which is LOOKAHEAD blocks of zeros, and then
 * a path to the home state. All of these follow the graph, so every bit obeys the constraint.
 */
#define SPLIT_3_4_TAIL_BITS 0u
#define SPLIT_3_4_CLOSING_BITS 3u /* TAIL_BITS and the shortest path home */

SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_blocks_in(uint32_t payload_bytes)
{
    return SPLIT_3_4_DIVIDE((payload_bytes * 8u) + (SPLIT_3_4_S - 1u), SPLIT_3_4_S);
}

SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_coded_bytes(uint32_t payload_bytes)
{
    const uint32_t bits = SPLIT_3_4_DIVIDE(((payload_bytes * 8u) + (SPLIT_3_4_S - 1u)) * SPLIT_3_4_M, SPLIT_3_4_S);
    const uint32_t units = (bits + SPLIT_3_4_CLOSING_BITS + 7u) / 8u;

    if (payload_bytes == 0u) {
        return 0u;
    }
    return units;
}

#if SPLIT_3_4_WITH_DECODER
/* Returns the most payload bytes whose frame fits in a coded size. */
SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_payload_bytes(uint32_t coded_bytes)
{
    const uint32_t bits = coded_bytes * 8u;
    uint32_t bytes = 0u;

    if (bits >= (SPLIT_3_4_CLOSING_BITS + SPLIT_3_4_M)) {
        const uint32_t payload_bits =
            SPLIT_3_4_DIVIDE((((bits - SPLIT_3_4_CLOSING_BITS) + 1u) * SPLIT_3_4_S) - 1u, SPLIT_3_4_M);

        bytes = (payload_bits - (SPLIT_3_4_S - 1u)) / 8u;
    }
    return (bytes < SPLIT_3_4_FRAME_BYTES) ? bytes : (uint32_t)SPLIT_3_4_FRAME_BYTES;
}
#endif

#if SPLIT_3_4_WITH_DECODER
SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_last_block_bit(uint32_t payload_bytes)
{
    return (payload_bytes > 0u) ? ((split_3_4_blocks_in(payload_bytes) - 1u) * SPLIT_3_4_M) : 0u;
}
#endif

/* The trailer depends on the fingerprint, so that the messages of another code are refused. */
#define SPLIT_3_4_TAG_SEAL 0x21D5u

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_encoded_size(size_t in_len, size_t *out_len)
{
    const size_t limit = ~(size_t)0u;
    const size_t frames = (size_t)SPLIT_3_4_DIVIDE(in_len, SPLIT_3_4_FRAME_BYTES);
    uint32_t rest = (uint32_t)(in_len - (frames * SPLIT_3_4_FRAME_BYTES)) + SPLIT_3_4_TRAILER_BYTES;
    unsigned long ending = 0u;

    if (out_len == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    *out_len = 0u;
    if (rest >= SPLIT_3_4_FRAME_BYTES) {
        rest -= (uint32_t)SPLIT_3_4_FRAME_BYTES;
        ending += SPLIT_3_4_CODED_FRAME_BYTES;
    }
    ending += split_3_4_coded_bytes(rest);
    if ((ending > limit) || (frames > SPLIT_3_4_DIVIDE(limit - ending, SPLIT_3_4_CODED_FRAME_BYTES))) {
        return SPLIT_3_4_SIZE_OVERFLOW;
    }
    *out_len = (size_t)((frames * SPLIT_3_4_CODED_FRAME_BYTES) + ending);
    return SPLIT_3_4_OK;
}

#if SPLIT_3_4_WITH_ENCODER

/* ---- Encoding blocks ---- */

/* There is a row for each state and offset. Its entry for a block is next row * 2^M + word. */
static const uint8_t split_3_4_moves[32] SPLIT_3_4_FLASH = {
     1, 18, 35, 52,  5, 22,  9, 26, 18, 35, 52,  5, 22,  9, 26, 43,
     1, 18, 35, 52,  5, 22,  9, 26, 52,  5, 22,  9, 26, 43, 60, 13
};

SPLIT_3_4_RAMFUNC
static void split_3_4_start_encoder(split_3_4_block_writer *encoder)
{
    encoder->row = 0u;
}

/* Returns a row's offset, and finds its state. Rows are numbered by state, then by offset. */
SPLIT_3_4_RAMFUNC
static size_t split_3_4_offset_at(size_t row, split_3_4_graph_state *state)
{
    size_t offset = row;

    *state = 0u;
    while (offset >= SPLIT_3_4_ENTRY8(split_3_4_weights, *state)) {
        offset -= SPLIT_3_4_ENTRY8(split_3_4_weights, *state);
        (*state)++;
    }
    return offset;
}

SPLIT_3_4_RAMFUNC
static split_3_4_graph_state split_3_4_encoder_state(const split_3_4_block_writer *encoder)
{
    split_3_4_graph_state state;

    (void)split_3_4_offset_at(encoder->row, &state);
    return state;
}

SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE split_3_4_word split_3_4_encode_step(split_3_4_block_writer *encoder, split_3_4_word block)
{
    const split_3_4_word move = SPLIT_3_4_ENTRY8(split_3_4_moves, (encoder->row << SPLIT_3_4_S) + (size_t)block);
    const split_3_4_word row = move >> SPLIT_3_4_M;

    encoder->row = (size_t)row;
    return move & SPLIT_3_4_WORD_MASK;
}

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_bare_encoder_init(split_3_4_bare_encoder *encoder)
{
    if (encoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    split_3_4_start_encoder(encoder);
    return SPLIT_3_4_OK;
}

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_encode_block(
    split_3_4_bare_encoder *encoder, split_3_4_word block, split_3_4_word *word)
{
    if ((encoder == NULL) || (word == NULL)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (block > SPLIT_3_4_BLOCK_MASK) {
        return SPLIT_3_4_BAD_VALUE;
    }
    *word = split_3_4_encode_step(encoder, block);
    return SPLIT_3_4_OK;
}

/* ---- Encoding frames ---- */

SPLIT_3_4_RAMFUNC
static void split_3_4_open_frame(split_3_4_frame_writer *frame)
{
    split_3_4_start_encoder(&frame->blocks);
    frame->steps_closed = 0u;
}

#if SPLIT_3_4_UNROLL
/*
 * This equals eight passes of the plain loop in write_frame(), repeated while the buffers allow.
 * Eight blocks fill S bytes and their words fill M bytes, so every shift is a constant.
 */
SPLIT_3_4_RAMFUNC
static void split_3_4_write_groups(split_3_4_block_writer *encoder, split_3_4_buffers *io)
{
    split_3_4_block_writer blocks;

    blocks = *encoder;
    while (((io->in_len - io->consumed) >= SPLIT_3_4_S) && ((io->out_cap - io->produced) >= SPLIT_3_4_M)) {
        const uint8_t *const in = &io->in[io->consumed];
        uint8_t *const out = &io->out[io->produced];
        split_3_4_word block;
        split_3_4_queue payload = {0u, 0u};
        split_3_4_queue coded = {0u, 0u};

        io->consumed += SPLIT_3_4_S;
        io->produced += SPLIT_3_4_M;

        split_3_4_push_byte(&payload, in[0]);
        block = split_3_4_pull_bits(&payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&coded, split_3_4_encode_step(&blocks, block), SPLIT_3_4_M);

        block = split_3_4_pull_bits(&payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&coded, split_3_4_encode_step(&blocks, block), SPLIT_3_4_M);
        out[0] = split_3_4_pull_byte(&coded);

        split_3_4_push_byte(&payload, in[1]);
        block = split_3_4_pull_bits(&payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&coded, split_3_4_encode_step(&blocks, block), SPLIT_3_4_M);

        block = split_3_4_pull_bits(&payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&coded, split_3_4_encode_step(&blocks, block), SPLIT_3_4_M);
        out[1] = split_3_4_pull_byte(&coded);

        block = split_3_4_pull_bits(&payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&coded, split_3_4_encode_step(&blocks, block), SPLIT_3_4_M);

        split_3_4_push_byte(&payload, in[2]);
        block = split_3_4_pull_bits(&payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&coded, split_3_4_encode_step(&blocks, block), SPLIT_3_4_M);
        out[2] = split_3_4_pull_byte(&coded);

        block = split_3_4_pull_bits(&payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&coded, split_3_4_encode_step(&blocks, block), SPLIT_3_4_M);

        block = split_3_4_pull_bits(&payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&coded, split_3_4_encode_step(&blocks, block), SPLIT_3_4_M);
        out[3] = split_3_4_pull_byte(&coded);
    }
    *encoder = blocks;
}
#endif

/* Runs until the input is used up, or until a coded byte finds the output full. */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_write_frame(split_3_4_frame_writer *frame, split_3_4_buffers *io)
{
    for (;;) {
        split_3_4_queue coded;
        split_3_4_queue payload;
        split_3_4_word block;
        size_t index;

        coded = frame->coded;
        for (index = io->produced; (coded.count >= 8u) && (index < io->out_cap); index++) {
            io->out[index] = split_3_4_pull_byte(&coded);
        }
        io->produced = index;
        frame->coded = coded;
        if (coded.count >= 8u) {
            return SPLIT_3_4_SHORT_BUFFER;
        }
#if SPLIT_3_4_UNROLL
        if ((coded.count | frame->payload.count) == 0u) {
            split_3_4_write_groups(&frame->blocks, io);
        }
#endif
        payload = frame->payload;
        for (index = io->consumed; (payload.count < SPLIT_3_4_S) && (index < io->in_len); index++) {
            split_3_4_push_byte(&payload, io->in[index]);
        }
        io->consumed = index;
        frame->payload = payload;
        if (payload.count < SPLIT_3_4_S) {
            return SPLIT_3_4_OK;
        }
        block = split_3_4_pull_bits(&frame->payload, SPLIT_3_4_S) & SPLIT_3_4_BLOCK_MASK;
        split_3_4_push_bits(&frame->coded, split_3_4_encode_step(&frame->blocks, block), SPLIT_3_4_M);
    }
}

SPLIT_3_4_RAMFUNC
static void split_3_4_fill_block_with_zeros(split_3_4_queue *payload)
{
    const unsigned int zeros = SPLIT_3_4_S - payload->count;

    split_3_4_push_bits(payload, 0u, zeros);
}

/*
 * Writes the last block, and all that follows it. Each pass of the loop makes at most one word,
 * so the call can stop when the output is full and go on later.
 */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_close_frame(
    split_3_4_frame_writer *frame, uint32_t payload_bytes, split_3_4_buffers *io)
{
    while (split_3_4_write_frame(frame, io) == SPLIT_3_4_OK) {
        if (frame->payload.count > 0u) {
            split_3_4_fill_block_with_zeros(&frame->payload);
        } else if (frame->steps_closed == 0u) {
            const uint32_t sent = (split_3_4_blocks_in(payload_bytes) * SPLIT_3_4_M) + SPLIT_3_4_TAIL_BITS;

            frame->steps_closed++;
            frame->path_bits = (uint8_t)((split_3_4_coded_bytes(payload_bytes) * 8u) - sent);
            frame->state = split_3_4_encoder_state(&frame->blocks);
        } else if (frame->path_bits > 0u) {
            do {
                bool one;

                frame->path_bits--;
                one = split_3_4_step_home(&frame->state, frame->path_bits);
                split_3_4_push_bits(&frame->coded, one ? 1u : 0u, 1u);
            } while (frame->coded.count < 8u);
        } else {
            return SPLIT_3_4_OK;
        }
    }
    return SPLIT_3_4_SHORT_BUFFER;
}

/* ---- Encoding messages ---- */

/* Cuts the input into frames. It carries on where an earlier call stopped. */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_send_payload(split_3_4_encoder *encoder, split_3_4_buffers *io)
{
    const size_t in_len = io->in_len;
    split_3_4_status status = SPLIT_3_4_OK;

    do {
        if (!encoder->closing) {
            const size_t start = io->consumed;
            const split_3_4_byte_count room = (split_3_4_byte_count)(SPLIT_3_4_FRAME_BYTES - encoder->filled);

            io->in_len = ((in_len - start) > room) ? (start + (size_t)room) : in_len;
            status = split_3_4_write_frame(&encoder->frame, io);
            encoder->filled = (split_3_4_byte_count)(encoder->filled + (io->consumed - start));
            encoder->closing = (status == SPLIT_3_4_OK) && (encoder->filled == SPLIT_3_4_FRAME_BYTES);
        }
        if (encoder->closing) {
            io->in_len = io->consumed;
            status = split_3_4_close_frame(&encoder->frame, encoder->filled, io);
            if (status == SPLIT_3_4_OK) {
                split_3_4_open_frame(&encoder->frame);
                encoder->filled = 0u;
                encoder->closing = false;
            }
        }
    } while ((status == SPLIT_3_4_OK) && (io->consumed < in_len));
    return status;
}

/* Encodes data, and records the consumed bytes for the trailer. */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_send_data(split_3_4_encoder *encoder, split_3_4_buffers *io)
{
    const split_3_4_status status = split_3_4_send_payload(encoder, io);

    encoder->length = (uint16_t)(encoder->length + io->consumed);
    return status;
}

SPLIT_3_4_RAMFUNC
static uint8_t split_3_4_next_trailer_byte(const split_3_4_encoder *encoder)
{
    const uint32_t later = (uint32_t)encoder->trailer_left - 1u;

    if (later < 2u) {
        return (uint8_t)(((uint32_t)encoder->length ^ SPLIT_3_4_TAG_SEAL) >> (later * 8u));
    }
    return 0u;
}

/* Encodes the trailer and closes the last frame. It carries on where an earlier call stopped. */
SPLIT_3_4_RAMFUNC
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
        status = split_3_4_send_payload(encoder, io);
        encoder->trailer_left = (uint8_t)(encoder->trailer_left - io->consumed);
        if ((status == SPLIT_3_4_OK) && (encoder->trailer_left == 0u)) {
            if (encoder->filled == 0u) {
                encoder->phase = SPLIT_3_4_PHASE_CLOSED;
            } else {
                encoder->closing = true;
            }
        }
    }
    return status;
}

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_encoder_init(split_3_4_encoder *encoder)
{
    if (encoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    split_3_4_clear((uint8_t *)encoder, sizeof(*encoder));
    encoder->phase = SPLIT_3_4_PHASE_OPEN;
    split_3_4_open_frame(&encoder->frame);
    return SPLIT_3_4_OK;
}

SPLIT_3_4_RAMFUNC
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

SPLIT_3_4_RAMFUNC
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

SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE split_3_4_status split_3_4_encode_whole(split_3_4_encoder *encoder, split_3_4_buffers *io)
{
    (void)split_3_4_encoder_init(encoder);
    (void)split_3_4_send_data(encoder, io);
    return split_3_4_send_ending(encoder, io);
}

SPLIT_3_4_RAMFUNC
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
    (void)split_3_4_encode_whole(&encoder, &io); /* cannot fail, since the room was checked */
    *out_len = io.produced;
    return SPLIT_3_4_OK;
}

#endif /* SPLIT_3_4_WITH_ENCODER */

#if SPLIT_3_4_WITH_DECODER

SPLIT_3_4_RAMFUNC
static size_t split_3_4_least(size_t one, size_t other)
{
    return (one < other) ? one : other;
}

/* ---- Decoding blocks ---- */

/* This is the state that each word leads to. */
static const uint8_t split_3_4_ends[16] SPLIT_3_4_FLASH = {
    6, 0, 1, 2, 3, 0, 1, 6, 6, 0, 1, 2, 3, 0, 1, 6
};

/* This is the first rank for each state and word. Ranks run on from one state to the next. */
#define SPLIT_3_4_RANKS 40u /* marks a word that is not allowed */
static const uint8_t split_3_4_first_ranks[96] SPLIT_3_4_FLASH = {
    40,  0,  1,  2,  3,  4,  5, 40, 40,  6,  7,  8,  9, 10, 40, 40,
    40, 40, 11, 12, 13, 14, 15, 40, 40, 16, 17, 18, 19, 20, 21, 40,
    40, 22, 23, 24, 25, 26, 27, 40, 40, 28, 29, 30, 40, 40, 40, 40,
    40, 40, 40, 40, 31, 32, 33, 40, 40, 34, 35, 36, 37, 38, 39, 40,
    40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40,
    40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40, 40
};

/* This is the label of each rank. A block of 2^S marks a rank that the encoder never takes. */
static const uint8_t split_3_4_labels[40] SPLIT_3_4_FLASH = {
    0, 1, 2, 3, 4, 5, 6, 7, 8, 8, 8, 0, 1, 2, 3, 4,
    5, 6, 7, 8, 8, 8, 0, 1, 2, 3, 4, 5, 6, 7, 8, 0,
    1, 2, 3, 4, 5, 6, 7, 8
};

/* Finds a word's first rank. Returns false unless the word joins two states that have offsets. */
SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE bool split_3_4_rank_of(split_3_4_word word, split_3_4_graph_state *end, split_3_4_word *rank)
{
    const size_t cell = ((size_t)*end << SPLIT_3_4_M) + (size_t)word;

    *end = SPLIT_3_4_ENTRY8(split_3_4_ends, word);
    *rank = SPLIT_3_4_ENTRY8(split_3_4_first_ranks, cell);
    return *rank != SPLIT_3_4_RANKS;
}

SPLIT_3_4_RAMFUNC
static void split_3_4_start_decoder(split_3_4_block_reader *decoder)
{
    decoder->ranks[0] = 0u;
    decoder->ends[0] = SPLIT_3_4_HOME;
}

SPLIT_3_4_RAMFUNC
static split_3_4_graph_state split_3_4_decoder_state(const split_3_4_block_reader *decoder)
{
    return decoder->ends[0];
}

/* Reads the next word. Returns false if the graph does not allow it. */
SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE bool split_3_4_take_word(split_3_4_block_reader *decoder, split_3_4_word word)
{
    split_3_4_word rank;
    bool allowed;

    allowed = split_3_4_rank_of(word, &decoder->ends[0], &rank);
    decoder->ranks[0] = (uint8_t)rank;
    return allowed;
}

/* The offset is always 0, so the label is the block. Returns false if no block has this word. */
SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE bool split_3_4_oldest_block(const split_3_4_block_reader *decoder, split_3_4_word *block)
{
    *block = SPLIT_3_4_ENTRY8(split_3_4_labels, decoder->ranks[0]);
    return *block <= SPLIT_3_4_BLOCK_MASK;
}

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_bare_decoder_init(split_3_4_bare_decoder *decoder)
{
    if (decoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    split_3_4_start_decoder(&decoder->blocks);
    decoder->waiting = SPLIT_3_4_LOOKAHEAD;
    decoder->open = true;
    return SPLIT_3_4_OK;
}

SPLIT_3_4_RAMFUNC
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
    decoder->open = (word <= SPLIT_3_4_WORD_MASK) ? split_3_4_take_word(&decoder->blocks, word) : false;
    if (!decoder->open) {
        return SPLIT_3_4_BAD_BLOCK;
    }
    if (decoder->waiting > 0u) {
        decoder->waiting--;
    } else {
        decoder->open = split_3_4_oldest_block(&decoder->blocks, block);
        *ready = decoder->open;
    }
    return decoder->open ? SPLIT_3_4_OK : SPLIT_3_4_BAD_BLOCK;
}

SPLIT_3_4_RAMFUNC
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

SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE void split_3_4_expect_frame(
    split_3_4_frame_reader *frame, uint32_t payload_bytes, uint32_t blocks, uint32_t coded_bytes)
{
    frame->frame_words = (split_3_4_word_count)blocks;
    frame->fill_bits = (uint8_t)((blocks * SPLIT_3_4_S) - (payload_bytes * 8u));
    frame->path_bits = (uint8_t)((coded_bytes * 8u) - ((blocks * SPLIT_3_4_M) + SPLIT_3_4_TAIL_BITS));
}

SPLIT_3_4_RAMFUNC
static void split_3_4_shorten_frame(split_3_4_frame_reader *frame, uint32_t coded_bytes)
{
    const uint32_t payload_bytes = split_3_4_payload_bytes(coded_bytes);

    split_3_4_expect_frame(frame, payload_bytes, split_3_4_blocks_in(payload_bytes), coded_bytes);
}

SPLIT_3_4_RAMFUNC
static void split_3_4_start_frame(split_3_4_frame_reader *frame)
{
    const uint32_t blocks = (((uint32_t)SPLIT_3_4_FRAME_BYTES * 8u) + (SPLIT_3_4_S - 1u)) / SPLIT_3_4_S;

    split_3_4_expect_frame(frame, (uint32_t)SPLIT_3_4_FRAME_BYTES, blocks, (uint32_t)SPLIT_3_4_CODED_FRAME_BYTES);
    split_3_4_start_decoder(&frame->blocks);
    frame->words = 0u;
}

SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_fault_bit(const split_3_4_frame_reader *frame)
{
    return (uint32_t)frame->words * SPLIT_3_4_M;
}

/* Removes the zeros that complete the frame's last block, and checks them and the tail. */
SPLIT_3_4_RAMFUNC
static bool split_3_4_end_blocks(split_3_4_frame_reader *frame, split_3_4_word block)
{
    const unsigned int zeros = frame->fill_bits;

    frame->payload.bits >>= zeros;
    frame->payload.count -= zeros;
    frame->state = split_3_4_decoder_state(&frame->blocks);
    if (((block >> zeros) << zeros) != block) {
        frame->words = (split_3_4_word_count)(frame->words - 1u);
        return false;
    }
    return true;
}

/* Decodes a word. After a fault it returns false, and `words` is the faulty word's index. */
SPLIT_3_4_RAMFUNC
static bool split_3_4_read_word(split_3_4_frame_reader *frame, split_3_4_word word)
{
    split_3_4_word block;

    if (!split_3_4_take_word(&frame->blocks, word)) {
        return false;
    }
    frame->words++;
    if (!split_3_4_oldest_block(&frame->blocks, &block)) {
        frame->words = (split_3_4_word_count)(frame->words - 1u);
        return false;
    }
    split_3_4_push_bits(&frame->payload, block, SPLIT_3_4_S);
    return (frame->words < frame->frame_words) ? true : split_3_4_end_blocks(frame, block);
}

SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_read_path_home(split_3_4_frame_reader *frame, split_3_4_buffers *io)
{
    while ((frame->coded.count > 0u) || (io->consumed < io->in_len)) {
        bool one;

        if (frame->coded.count == 0u) {
            split_3_4_push_byte(&frame->coded, io->in[io->consumed]);
            io->consumed++;
        }
        one = (split_3_4_pull_bits(&frame->coded, 1u) & 1u) != 0u;
        frame->path_bits--;
        if (split_3_4_step_home(&frame->state, frame->path_bits) != one) {
            return SPLIT_3_4_BAD_BLOCK;
        }
    }
    return SPLIT_3_4_OK;
}

#if SPLIT_3_4_UNROLL
SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE bool split_3_4_pass_block(
    split_3_4_block_reader *blocks, split_3_4_queue *coded, split_3_4_queue *payload)
{
    split_3_4_word block;

    if (!split_3_4_take_word(blocks, split_3_4_pull_bits(coded, SPLIT_3_4_M) & SPLIT_3_4_WORD_MASK)) {
        return false;
    }
    if (!split_3_4_oldest_block(blocks, &block)) {
        return false;
    }
    split_3_4_push_bits(payload, block, SPLIT_3_4_S);
    return true;
}

SPLIT_3_4_RAMFUNC
static bool split_3_4_starts_group(const split_3_4_frame_reader *frame, const split_3_4_buffers *io)
{
    return (((frame->words % 8u) | frame->coded.count) == 0u) &&
           ((io->in_len - io->consumed) >= SPLIT_3_4_M) && ((io->out_cap - io->produced) >= SPLIT_3_4_S) &&
           !frame->damaged;
}

/*
 * This equals eight passes of the plain loop in read_frame(), repeated while the buffers allow.
 * Eight words fill M bytes and their blocks fill S bytes, so every shift is a constant. It leaves
 * the frame's last word to the plain loop. After a fault it consumes nothing, so that the plain
 * loop reads the same words again and finds the fault's position.
 */
SPLIT_3_4_RAMFUNC
static void split_3_4_read_groups(split_3_4_frame_reader *frame, split_3_4_buffers *io)
{
    const uint8_t *in = &io->in[io->consumed];
    uint8_t *out = &io->out[io->produced];
    const size_t by_buffers = split_3_4_least(SPLIT_3_4_DIVIDE(io->in_len - io->consumed, SPLIT_3_4_M),
                                         SPLIT_3_4_DIVIDE(io->out_cap - io->produced, SPLIT_3_4_S));
    const uint32_t by_frame = ((uint32_t)frame->frame_words - 1u - frame->words) / 8u;
    const size_t groups = (by_frame < by_buffers) ? (size_t)by_frame : by_buffers;
    split_3_4_block_reader blocks;
    split_3_4_word waiting = frame->payload.bits;

    blocks = frame->blocks;
    for (size_t left = groups; left > 0u; left--) {
        split_3_4_queue coded = {0u, 0u};
        split_3_4_queue payload = {waiting, 0u};

        split_3_4_push_byte(&coded, in[0]);
        if (!split_3_4_pass_block(&blocks, &coded, &payload)) {
            frame->damaged = true;
            return;
        }

        if (!split_3_4_pass_block(&blocks, &coded, &payload)) {
            frame->damaged = true;
            return;
        }

        split_3_4_push_byte(&coded, in[1]);
        if (!split_3_4_pass_block(&blocks, &coded, &payload)) {
            frame->damaged = true;
            return;
        }
        out[0] = split_3_4_pull_byte(&payload);

        if (!split_3_4_pass_block(&blocks, &coded, &payload)) {
            frame->damaged = true;
            return;
        }

        split_3_4_push_byte(&coded, in[2]);
        if (!split_3_4_pass_block(&blocks, &coded, &payload)) {
            frame->damaged = true;
            return;
        }

        if (!split_3_4_pass_block(&blocks, &coded, &payload)) {
            frame->damaged = true;
            return;
        }
        out[1] = split_3_4_pull_byte(&payload);

        split_3_4_push_byte(&coded, in[3]);
        if (!split_3_4_pass_block(&blocks, &coded, &payload)) {
            frame->damaged = true;
            return;
        }

        if (!split_3_4_pass_block(&blocks, &coded, &payload)) {
            frame->damaged = true;
            return;
        }
        out[2] = split_3_4_pull_byte(&payload);

        waiting = payload.bits;
        in = &in[SPLIT_3_4_M];
        out = &out[SPLIT_3_4_S];
    }
    frame->blocks = blocks;
    frame->payload.bits = waiting;
    frame->words = (split_3_4_word_count)(frame->words + (groups * 8u));
    io->consumed += groups * SPLIT_3_4_M;
    io->produced += groups * SPLIT_3_4_S;
}
#endif

/* Runs until the input is used up, a decoded byte finds the output full, or a fault. */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_read_frame(split_3_4_frame_reader *frame, split_3_4_buffers *io)
{
    do {
        split_3_4_queue queue;
        size_t index;

        queue = frame->payload;
        for (index = io->produced; (queue.count >= 8u) && (index < io->out_cap); index++) {
            io->out[index] = split_3_4_pull_byte(&queue);
        }
        io->produced = index;
        frame->payload = queue;
        if (queue.count >= 8u) {
            return SPLIT_3_4_SHORT_BUFFER;
        }
        if (frame->words == frame->frame_words) {
            return split_3_4_read_path_home(frame, io);
        }
#if SPLIT_3_4_UNROLL
        if (split_3_4_starts_group(frame, io)) {
            split_3_4_read_groups(frame, io);
        }
#endif
        queue = frame->coded;
        for (index = io->consumed; (queue.count < SPLIT_3_4_M) && (index < io->in_len); index++) {
            split_3_4_push_byte(&queue, io->in[index]);
        }
        io->consumed = index;
        frame->coded = queue;
        if (queue.count < SPLIT_3_4_M) {
            return SPLIT_3_4_OK;
        }
    } while (split_3_4_read_word(frame, split_3_4_pull_bits(&frame->coded, SPLIT_3_4_M) & SPLIT_3_4_WORD_MASK));
    return SPLIT_3_4_BAD_BLOCK;
}

/* ---- Holding back the trailer ---- */

#define SPLIT_3_4_HELD_BYTES 2u

/* Adds the output from `start` on to the data's length. */
SPLIT_3_4_RAMFUNC
static void split_3_4_tally(split_3_4_held *held, const split_3_4_buffers *io, size_t start)
{
    held->length = (uint16_t)(held->length + (io->produced - start));
}

/* Passes the oldest byte to the output. */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_release(split_3_4_held *held, split_3_4_buffers *io)
{
    uint8_t byte = 0u;

    if (io->produced == io->out_cap) {
        return SPLIT_3_4_SHORT_BUFFER;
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
    return SPLIT_3_4_OK;
}

SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_big_endian(const uint8_t *bytes, size_t count)
{
    uint32_t number = 0u;

    for (size_t i = 0u; i < count; i++) {
        number = (number << 8) | bytes[i];
    }
    return number;
}

SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_check_trailer(const split_3_4_held *held)
{
    const uint32_t tag = split_3_4_big_endian(&held->bytes[0], 2u) ^ SPLIT_3_4_TAG_SEAL;

    if ((held->count < SPLIT_3_4_TRAILER_BYTES) || (tag != held->length)) {
        return SPLIT_3_4_BAD_TAG;
    }
    return SPLIT_3_4_OK;
}

/* ---- Finding the last frame ---- */

/*
 * Nothing marks the last frame, which may be short. So coded bytes wait in a delay line until their
 * frame is known to be full, or until so many follow that they cannot be part of its ending. When
 * the message ends, the bytes that are still waiting complete the frame's size.
 */
#define SPLIT_3_4_DELAY_BYTES 2u
#define SPLIT_3_4_PHASE_LAST_FRAME 3u

/* Records a fault at a bit of the current frame, and closes the decoder until the next init. */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_fail(split_3_4_decoder *decoder, split_3_4_status fault, uint32_t place)
{
    decoder->phase = SPLIT_3_4_PHASE_CLOSED;
    decoder->fault = (uint8_t)fault;
    decoder->position += place;
    return fault;
}

/* Returns how many of the waiting bytes may enter the current frame. */
SPLIT_3_4_RAMFUNC
static size_t split_3_4_ready_bytes(const split_3_4_decoder *decoder, size_t waiting)
{
    const split_3_4_byte_count rest = (split_3_4_byte_count)(SPLIT_3_4_CODED_FRAME_BYTES - decoder->filled);

    if (waiting >= rest) {
        return (size_t)rest;
    }
    if (decoder->phase == SPLIT_3_4_PHASE_LAST_FRAME) {
        return waiting;
    }
    return waiting - split_3_4_least(waiting, SPLIT_3_4_DELAY_BYTES);
}

SPLIT_3_4_RAMFUNC
static void split_3_4_delay_input(split_3_4_decoder *decoder, split_3_4_buffers *io)
{
    while ((decoder->delayed < SPLIT_3_4_DELAY_BYTES) && (io->consumed < io->in_len)) {
        const size_t end = (size_t)decoder->oldest + decoder->delayed;
        const size_t index = (end < SPLIT_3_4_DELAY_BYTES) ? end : (end - SPLIT_3_4_DELAY_BYTES);

        decoder->delay[index] = io->in[io->consumed];
        decoder->delayed++;
        io->consumed++;
    }
}

/*
 * Gives the frame some of the bytes that are ready: from the delay line first, then the input.
 * Its payload goes to the output if it is `direct`, and otherwise joins the bytes that are held.
 */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_feed_frame(
    split_3_4_decoder *decoder, split_3_4_buffers *io, size_t ready, bool direct)
{
    split_3_4_buffers part = {
        io->in, io->consumed + ready, io->consumed, io->out, io->out_cap, io->produced};
    split_3_4_status status;

    if (decoder->delayed > 0u) {
        const size_t end = decoder->oldest + split_3_4_least(ready, decoder->delayed);

        part.in = decoder->delay;
        part.consumed = decoder->oldest;
        part.in_len = split_3_4_least(end, SPLIT_3_4_DELAY_BYTES);
    }
    if (!direct) {
        part.out = decoder->held.bytes;
        part.out_cap = sizeof(decoder->held.bytes);
        part.produced = decoder->held.count;
    }
    decoder->filled = (split_3_4_byte_count)(decoder->filled - part.consumed);
    status = split_3_4_read_frame(&decoder->frame, &part);
    decoder->filled = (split_3_4_byte_count)(decoder->filled + part.consumed);
    if (decoder->delayed > 0u) {
        decoder->delayed = (uint8_t)(decoder->delayed - (part.consumed - decoder->oldest));
        decoder->oldest = (uint8_t)((part.consumed < SPLIT_3_4_DELAY_BYTES) ? part.consumed : 0u);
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
#define SPLIT_3_4_TRAILER_REACH 7u

/*
 * Decodes the input, and passes on all but the latest HELD_BYTES of its payload. Runs until the
 * input is used up, a byte of data finds the output full, or a fault.
 */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_read_data(split_3_4_decoder *decoder, split_3_4_buffers *io)
{
    const size_t start = io->produced;
    split_3_4_status status = SPLIT_3_4_OK;
    bool drained = false; /* whether the frame has given all that it can */

    while (status == SPLIT_3_4_OK) {
        const size_t waiting = decoder->delayed + (io->in_len - io->consumed);
        const size_t ready = split_3_4_ready_bytes(decoder, waiting);
        const bool direct = waiting > SPLIT_3_4_TRAILER_REACH;

        if (decoder->held.count > (direct ? 0u : SPLIT_3_4_HELD_BYTES)) {
            status = split_3_4_release(&decoder->held, io);
        } else if (!drained || (ready > 0u)) {
            const size_t count = direct ? split_3_4_least(ready, waiting - SPLIT_3_4_TRAILER_REACH) : ready;

            status = split_3_4_feed_frame(decoder, io, count, direct);
            drained = status == SPLIT_3_4_OK;
            if ((status == SPLIT_3_4_SHORT_BUFFER) && !direct) {
                status = SPLIT_3_4_OK; /* only the held bytes are full, and not the output */
            }
        } else if ((waiting > 0u) && (decoder->filled == SPLIT_3_4_CODED_FRAME_BYTES)) {
            decoder->position += SPLIT_3_4_CODED_FRAME_BYTES * 8u;
            decoder->filled = 0u;
            split_3_4_start_frame(&decoder->frame);
        } else {
            break;
        }
    }
    split_3_4_tally(&decoder->held, io, start);
    if ((status != SPLIT_3_4_OK) && (status != SPLIT_3_4_SHORT_BUFFER)) {
        return split_3_4_fail(decoder, status, split_3_4_fault_bit(&decoder->frame));
    }
    split_3_4_delay_input(decoder, io);
    return status;
}

/* Returns the status for a call in the wrong phase: the earlier fault, or else MISUSE. */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_refusal(const split_3_4_decoder *decoder)
{
    return (decoder->fault != 0u) ? (split_3_4_status)decoder->fault : SPLIT_3_4_MISUSE;
}

/*
 * Runs once no more input can be read. It gives a short last frame its size, or else checks the
 * trailer. A fault in the trailer is reported at the last block.
 */
SPLIT_3_4_RAMFUNC
static split_3_4_status split_3_4_end_step(split_3_4_decoder *decoder)
{
    const uint32_t size = (uint32_t)decoder->filled + decoder->delayed;
    const uint32_t payload_bytes = split_3_4_payload_bytes(size);
    split_3_4_status status = SPLIT_3_4_OK;
    uint32_t place = 0u;

    if (decoder->delayed == 0u) {
        decoder->phase = SPLIT_3_4_PHASE_CLOSED;
        status = split_3_4_check_trailer(&decoder->held);
        place = split_3_4_last_block_bit(payload_bytes);
    } else if (split_3_4_coded_bytes(payload_bytes) == size) {
        decoder->phase = SPLIT_3_4_PHASE_LAST_FRAME;
        split_3_4_shorten_frame(&decoder->frame, size);
    } else {
        status = SPLIT_3_4_BAD_LENGTH;
        place = split_3_4_fault_bit(&decoder->frame);
    }
    return (status == SPLIT_3_4_OK) ? status : split_3_4_fail(decoder, status, place);
}

/* Decodes the last of the input and ends the message. It can be called again. */
SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE split_3_4_status split_3_4_read_to_end(split_3_4_decoder *decoder, split_3_4_buffers *io)
{
    split_3_4_status status = SPLIT_3_4_OK;

    while ((status == SPLIT_3_4_OK) && (decoder->phase != SPLIT_3_4_PHASE_CLOSED)) {
        status = split_3_4_read_data(decoder, io);
        if (status == SPLIT_3_4_OK) {
            status = split_3_4_end_step(decoder);
        }
    }
    return status;
}

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_decoder_init(split_3_4_decoder *decoder)
{
    if (decoder == NULL) {
        return SPLIT_3_4_NULL_POINTER;
    }
    split_3_4_clear((uint8_t *)decoder, sizeof(*decoder));
    decoder->phase = SPLIT_3_4_PHASE_OPEN;
    split_3_4_start_frame(&decoder->frame);
    return SPLIT_3_4_OK;
}

SPLIT_3_4_RAMFUNC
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
    status = split_3_4_read_data(decoder, &io);
    *consumed = io.consumed;
    *produced = io.produced;
    return status;
}

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_decoder_finish(
    split_3_4_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced)
{
    split_3_4_buffers io = {NULL, 0u, 0u, out, out_cap, 0u};
    split_3_4_status status;

    if (!split_3_4_accept(out, out_cap, produced) || (decoder == NULL)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    if (decoder->phase == SPLIT_3_4_PHASE_CLOSED) {
        return split_3_4_refusal(decoder);
    }
    if (decoder->phase == SPLIT_3_4_PHASE_OPEN) {
        decoder->phase = SPLIT_3_4_PHASE_FINISHING;
    }
    status = split_3_4_read_to_end(decoder, &io);
    *produced = io.produced;
    return status;
}

SPLIT_3_4_RAMFUNC
unsigned long split_3_4_decoder_position(const split_3_4_decoder *decoder)
{
    return ((decoder != NULL) && (decoder->fault != 0u)) ? decoder->position : 0u;
}

SPLIT_3_4_RAMFUNC
static SPLIT_3_4_INLINE split_3_4_status split_3_4_decode_whole(split_3_4_decoder *decoder, split_3_4_buffers *io)
{
    (void)split_3_4_decoder_init(decoder);
    return split_3_4_read_to_end(decoder, io);
}

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len)
{
    split_3_4_buffers io = {in, in_len, 0u, out, out_cap, 0u};
    split_3_4_decoder decoder;
    split_3_4_status status;

    if (!split_3_4_accept(out, out_cap, out_len) || !split_3_4_accept(in, in_len, &io.consumed)) {
        return SPLIT_3_4_NULL_POINTER;
    }
    status = split_3_4_decode_whole(&decoder, &io);
    if (status == SPLIT_3_4_OK) {
        *out_len = io.produced;
    }
    return status;
}

#endif /* SPLIT_3_4_WITH_DECODER */

/* ---- The self-test ---- */

/* This message and its coded bytes come from the Python module. */
static const uint8_t split_3_4_known_data[4] SPLIT_3_4_FLASH = {
      0, 255, 195,  30
};
static const uint8_t split_3_4_known_code[9] SPLIT_3_4_FLASH = {
     17,  43, 171,  20,  77,  83,  26,  69,  17
};

SPLIT_3_4_RAMFUNC
static void split_3_4_load(uint8_t *bytes, split_3_4_address table, size_t count)
{
    /* Without volatile, the compiler may precompute the test or keep a second copy of the table. */
    const volatile split_3_4_address entries = table;

    for (size_t i = 0u; i < count; i++) {
        bytes[i] = SPLIT_3_4_BYTE(entries, i);
    }
}

SPLIT_3_4_RAMFUNC
static bool split_3_4_matches(const uint8_t *bytes, split_3_4_address table, size_t count)
{
    for (size_t i = 0u; i < count; i++) {
        if (bytes[i] != SPLIT_3_4_BYTE(table, i)) {
            return false;
        }
    }
    return true;
}

#if SPLIT_3_4_WITH_ENCODER
SPLIT_3_4_RAMFUNC
static bool split_3_4_encodes_known_answer(void)
{
    uint8_t in[4];
    uint8_t out[9];
    split_3_4_buffers io = {in, sizeof(in), 0u, out, sizeof(out), 0u};
    split_3_4_encoder encoder;

    split_3_4_load(in, SPLIT_3_4_ADDRESS(split_3_4_known_data), sizeof(in));
    return (split_3_4_encode_whole(&encoder, &io) == SPLIT_3_4_OK) && (io.produced == sizeof(out)) &&
           split_3_4_matches(out, SPLIT_3_4_ADDRESS(split_3_4_known_code), sizeof(out));
}
#endif

#if SPLIT_3_4_WITH_DECODER
SPLIT_3_4_RAMFUNC
static bool split_3_4_decodes_known_answer(void)
{
    uint8_t in[9];
    uint8_t out[4];
    split_3_4_buffers io = {in, sizeof(in), 0u, out, sizeof(out), 0u};
    split_3_4_decoder decoder;

    split_3_4_load(in, SPLIT_3_4_ADDRESS(split_3_4_known_code), sizeof(in));
    return (split_3_4_decode_whole(&decoder, &io) == SPLIT_3_4_OK) && (io.produced == sizeof(out)) &&
           split_3_4_matches(out, SPLIT_3_4_ADDRESS(split_3_4_known_data), sizeof(out));
}
#endif

/* Returns the CRC-32 of a table, with each entry's lowest byte first on any processor. */
SPLIT_3_4_RAMFUNC
static uint32_t split_3_4_crc_of(split_3_4_address table, size_t entries, size_t entry_bytes)
{
    /* This is volatile so that the compiler cannot compute the answer without reading memory. */
    const volatile split_3_4_address bytes = table;
    const uint16_t one = 1u;
    const size_t reversal = (*(const uint8_t *)&one == 1u) ? 0u : (entry_bytes - 1u);
    uint32_t crc = 0u;

    for (size_t i = 0u; i < (entries * entry_bytes); i++) {
        crc = split_3_4_crc(crc, SPLIT_3_4_BYTE(bytes, i ^ reversal));
    }
    return crc;
}

SPLIT_3_4_RAMFUNC
split_3_4_status split_3_4_selftest(void)
{
    /* The tables come first, because a damaged one could lead the coders out of bounds. */
    bool passed = true;

    passed = passed && (split_3_4_crc_of(SPLIT_3_4_ADDRESS(split_3_4_next), 14u, 1u) == 0xCECA610Fu);
    passed = passed && (split_3_4_crc_of(SPLIT_3_4_ADDRESS(split_3_4_weights), 7u, 1u) == 0x759B49BAu);
    passed = passed && (split_3_4_crc_of(SPLIT_3_4_ADDRESS(split_3_4_home_path), 13u, 1u) == 0xB19518FCu);
#if SPLIT_3_4_WITH_DECODER
    passed = passed && (split_3_4_crc_of(SPLIT_3_4_ADDRESS(split_3_4_ends), 16u, 1u) == 0x3C010410u);
    passed = passed && (split_3_4_crc_of(SPLIT_3_4_ADDRESS(split_3_4_first_ranks), 96u, 1u) == 0x307C5506u);
    passed = passed && (split_3_4_crc_of(SPLIT_3_4_ADDRESS(split_3_4_labels), 40u, 1u) == 0x2B839645u);
#endif
#if SPLIT_3_4_WITH_ENCODER
    passed = passed && (split_3_4_crc_of(SPLIT_3_4_ADDRESS(split_3_4_moves), 32u, 1u) == 0x97C00F2Fu);
#endif
#if SPLIT_3_4_WITH_ENCODER
    passed = passed && split_3_4_encodes_known_answer();
#endif
#if SPLIT_3_4_WITH_DECODER
    passed = passed && split_3_4_decodes_known_answer();
#endif
    return passed ? SPLIT_3_4_OK : SPLIT_3_4_SELFTEST_FAILED;
}
