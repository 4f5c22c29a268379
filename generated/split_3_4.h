/*
 * split_3_4: a constrained code, in freestanding C99.
 *
 * Constraint:  every 4 bits hold 1 to 3 ones
 * Rate:        3/4 = 0.7500, scheme split
 * Fingerprint: 21d5e508486e59ab
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 4 --delta 1 --scheme split --rate 3/4 --name split_3_4
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     uint8_t coded[SPLIT_3_4_ENCODED_SIZE(sizeof data)];
 *     size_t length;
 *     split_3_4_status status = split_3_4_encode(data, sizeof data, coded, sizeof coded, &length);
 *
 * Send the most significant bit of each byte first, with no pause between the bytes.
 * All state is the caller's. Buffers need no alignment and must not overlap, and a buffer of
 * size 0 may be null.
 */
#ifndef SPLIT_3_4_H_INCLUDED
#define SPLIT_3_4_H_INCLUDED

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <limits.h>

#if defined(CHAR_BIT) && (CHAR_BIT != 8)
#error "split_3_4 needs a char of 8 bits"
#endif

/* Define one of these as 0 to leave out that direction and its tables. */
#if !defined(SPLIT_3_4_WITH_ENCODER)
#define SPLIT_3_4_WITH_ENCODER 1
#endif
#if !defined(SPLIT_3_4_WITH_DECODER)
#define SPLIT_3_4_WITH_DECODER 1
#endif
#if (SPLIT_3_4_WITH_ENCODER == 0) && (SPLIT_3_4_WITH_DECODER == 0)
#error "split_3_4 needs its encoder, its decoder or both"
#endif

#define SPLIT_3_4_FINGERPRINT "21d5e508486e59ab"
#define SPLIT_3_4_S 3u /* data bits in a block */
#define SPLIT_3_4_M 4u /* the coded bits that carry them */
#define SPLIT_3_4_FRAME_BYTES 16449UL
#define SPLIT_3_4_CODED_FRAME_BYTES 21933UL
#define SPLIT_3_4_TRAILER_BYTES 2u
#define SPLIT_3_4_LOOKAHEAD 0u /* words that the decoder reads past a block */

/* This is the exact coded size of n data bytes. It is a constant expression if n is one. */
#define SPLIT_3_4_ENCODED_SIZE(n) \
    (((((n) + 2UL) / SPLIT_3_4_FRAME_BYTES) * SPLIT_3_4_CODED_FRAME_BYTES) + \
     SPLIT_3_4_FRAME_SIZE(((n) + 2UL) % SPLIT_3_4_FRAME_BYTES))

/* This is enough room to decode n coded bytes or fewer, whatever they hold. */
#define SPLIT_3_4_DECODED_MAX(n) \
    ((((n) / SPLIT_3_4_CODED_FRAME_BYTES) * SPLIT_3_4_FRAME_BYTES) + \
     SPLIT_3_4_AT_MOST_A_FRAME(SPLIT_3_4_PAYLOAD_MAX((n) % SPLIT_3_4_CODED_FRAME_BYTES)))

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    SPLIT_3_4_OK = 0,               /* success */
    SPLIT_3_4_SHORT_BUFFER = 1,     /* the output is full */
    SPLIT_3_4_NULL_POINTER = 2,     /* a pointer that is needed is null */
    SPLIT_3_4_SIZE_OVERFLOW = 3,    /* the coded size does not fit in size_t */
    SPLIT_3_4_MISUSE = 4,           /* the state has finished, or was never initialised */
    SPLIT_3_4_BAD_VALUE = 5,        /* the data to encode has more than S bits */
    SPLIT_3_4_BAD_BLOCK = 6,        /* the input is damaged, cut short or from another code */
    SPLIT_3_4_BAD_LENGTH = 7,       /* the input is cut short, extended or too long */
    SPLIT_3_4_BAD_TAG = 8,          /* the length tag is wrong: cut short, extended or another code */
    SPLIT_3_4_BAD_CHECKSUM = 9,     /* the checksum is wrong */
    SPLIT_3_4_SELFTEST_FAILED = 10, /* a table or the program is damaged */
    SPLIT_3_4_BUSY = 11             /* a packet is still held */
} split_3_4_status;

/* Checks the CRC of every table, and a known answer in each direction that is built. */
split_3_4_status split_3_4_selftest(void);

/*
 * The types below are here so that the caller can allocate them. Their fields are private.
 */

/* Private: this limits r to the payload of one frame. */
#define SPLIT_3_4_AT_MOST_A_FRAME(r) (((r) < SPLIT_3_4_FRAME_BYTES) ? (r) : SPLIT_3_4_FRAME_BYTES)

/* This counts bytes within a frame. */
typedef uint16_t split_3_4_byte_count;

/* Private: the coded size of r payload bytes, and a bound on the payload of c coded bytes. */
#define SPLIT_3_4_FRAME_SIZE(r) \
    (((r) == 0u) ? 0u : (((((((r) * 8u) + 2u) * SPLIT_3_4_M) / SPLIT_3_4_S) + 10u) / 8u))
#define SPLIT_3_4_PAYLOAD_MAX(c) (((c) * SPLIT_3_4_S) / SPLIT_3_4_M)

/* This holds a block of S bits or a word of M bits in its low bits. The highest is sent first. */
typedef uint32_t split_3_4_word;

/* This holds a state of the constraint's graph. */
typedef uint8_t split_3_4_graph_state;

typedef struct {
    size_t row;
} split_3_4_block_writer;

typedef struct {
    uint8_t ranks[1]; /* the first rank of each of the latest words, oldest first */
    split_3_4_graph_state ends[1]; /* the states after the latest words */
} split_3_4_block_reader;

typedef split_3_4_block_writer split_3_4_bare_encoder;

/* A queue holds bits while they are regrouped between bytes and blocks or words. */
typedef struct {
    split_3_4_word bits;
    unsigned int count;
} split_3_4_queue;

typedef struct {
    uint8_t path_bits; /* bits left on the path home */
    split_3_4_graph_state state; /* the state on that path */
    uint8_t steps_closed;
    split_3_4_block_writer blocks;
    split_3_4_queue payload;
    split_3_4_queue coded;
} split_3_4_frame_writer;

typedef struct {
    split_3_4_block_reader blocks;
    uint8_t waiting; /* words until the first block is known */
    bool open;
} split_3_4_bare_decoder;

/* This counts words within a frame. */
typedef uint16_t split_3_4_word_count;

typedef struct {
    split_3_4_word_count words; /* words read so far, or the words before a fault */
    split_3_4_word_count frame_words; /* the frame's words, with those of its tail */
    uint8_t path_bits; /* bits left on the path home */
    split_3_4_graph_state state; /* the state on that path */
    uint8_t fill_bits; /* the zeros that complete the last block */
    bool damaged; /* whether a fault is known to lie ahead */
    split_3_4_block_reader blocks;
    split_3_4_queue coded;
    split_3_4_queue payload;
} split_3_4_frame_reader;

typedef struct {
    split_3_4_byte_count filled; /* payload bytes in the frame */
    uint16_t length; /* the data's length, modulo 65536 */
    uint8_t trailer_left; /* bytes left of the trailer and of the zeros before it */
    uint8_t trailer_byte;
    uint8_t phase;
    bool closing;
    split_3_4_frame_writer frame;
} split_3_4_encoder;

#if SPLIT_3_4_WITH_DECODER

/* The latest decoded bytes are held back, because they may turn out to be the trailer. */
typedef struct {
    uint16_t length; /* the number of bytes released, modulo 65536 */
    uint8_t count;
    uint8_t bytes[5]; /* the extra room lets a frame give several bytes at once */
} split_3_4_held;

typedef struct {
    uint8_t phase;
    uint8_t fault;
    split_3_4_byte_count filled; /* coded bytes that the frame has read */
    unsigned long position; /* the coded bit where the frame begins, or where the fault lies */
    split_3_4_held held;
    uint8_t delayed;
    uint8_t oldest;
    uint8_t delay[2];
    split_3_4_frame_reader frame;
} split_3_4_decoder;

#endif /* SPLIT_3_4_WITH_DECODER */

/* Computes SPLIT_3_4_ENCODED_SIZE, and returns SIZE_OVERFLOW if that does not fit. */
split_3_4_status split_3_4_encoded_size(size_t in_len, size_t *out_len);

/* These code a whole message. On any status but OK, *out_len is 0 and out holds nothing of use. */
#if SPLIT_3_4_WITH_ENCODER
split_3_4_status split_3_4_encode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len);
#endif
#if SPLIT_3_4_WITH_DECODER
split_3_4_status split_3_4_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len);
#endif

/*
 * To code a message in chunks, call init, then update any number of times, then finish.
 *
 * An update that returns OK has consumed all its input. SHORT_BUFFER means that out is full:
 * take the bytes produced and call again, with the input that was not consumed. Likewise call
 * finish until it returns something else.
 */
#if SPLIT_3_4_WITH_ENCODER
split_3_4_status split_3_4_encoder_init(split_3_4_encoder *encoder);
split_3_4_status split_3_4_encoder_update(
    split_3_4_encoder *encoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced);
split_3_4_status split_3_4_encoder_finish(
    split_3_4_encoder *encoder, uint8_t *out, size_t out_cap, size_t *produced);
#endif
#if SPLIT_3_4_WITH_DECODER
/* Only OK from finish confirms the data. After a fault, every call returns that fault. */
split_3_4_status split_3_4_decoder_init(split_3_4_decoder *decoder);
split_3_4_status split_3_4_decoder_update(
    split_3_4_decoder *decoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced);
split_3_4_status split_3_4_decoder_finish(
    split_3_4_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced);
/* Returns the fault's position in coded bits from 0, modulo ULONG_MAX + 1, or 0 for no fault. */
unsigned long split_3_4_decoder_position(const split_3_4_decoder *decoder);
#endif

/*
 * The bare code is for programs that do their own framing. The constraint holds from one init to
 * the next, but not across an init.
 */
#if SPLIT_3_4_WITH_ENCODER
split_3_4_status split_3_4_bare_encoder_init(split_3_4_bare_encoder *encoder);
/* After the last block, encode SPLIT_3_4_LOOKAHEAD blocks of 0. */
split_3_4_status split_3_4_encode_block(
    split_3_4_bare_encoder *encoder, split_3_4_word block, split_3_4_word *word);
#endif
#if SPLIT_3_4_WITH_DECODER
split_3_4_status split_3_4_bare_decoder_init(split_3_4_bare_decoder *decoder);
/* Gives the block of the word SPLIT_3_4_LOOKAHEAD calls back; *ready is false until there is one. */
split_3_4_status split_3_4_decode_block(
    split_3_4_bare_decoder *decoder, split_3_4_word word, split_3_4_word *block, bool *ready);
/* Checks that the last SPLIT_3_4_LOOKAHEAD words are those that the encoder sends for blocks of 0. */
split_3_4_status split_3_4_bare_decoder_finish(split_3_4_bare_decoder *decoder);
#endif

#ifdef __cplusplus
}
#endif

#endif
