/*
 * lb_6_1: a constrained code, in freestanding C99.
 *
 * Constraint:  every 6 bits hold 2 to 4 ones
 * Rate:        21/25 = 0.8400, scheme ranked
 * Fingerprint: afd3d19b90484844
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 6 --delta 1
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     uint8_t coded[LB_6_1_ENCODED_SIZE(sizeof data)];
 *     size_t length;
 *     lb_6_1_status status = lb_6_1_encode(data, sizeof data, coded, sizeof coded, &length);
 *
 * Send the most significant bit of each byte first, with no pause between the bytes.
 * All state is the caller's. Buffers need no alignment and must not overlap, and a buffer of
 * size 0 may be null.
 */
#ifndef LB_6_1_H_INCLUDED
#define LB_6_1_H_INCLUDED

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <limits.h>

#if defined(CHAR_BIT) && (CHAR_BIT != 8)
#error "lb_6_1 needs a char of 8 bits"
#endif

/* Define one of these as 0 to leave out that direction and its tables. */
#if !defined(LB_6_1_WITH_ENCODER)
#define LB_6_1_WITH_ENCODER 1
#endif
#if !defined(LB_6_1_WITH_DECODER)
#define LB_6_1_WITH_DECODER 1
#endif
#if (LB_6_1_WITH_ENCODER == 0) && (LB_6_1_WITH_DECODER == 0)
#error "lb_6_1 needs its encoder, its decoder or both"
#endif

#define LB_6_1_FINGERPRINT "afd3d19b90484844"
#define LB_6_1_S 21u /* data bits in a block */
#define LB_6_1_M 25u /* the coded bits that carry them */
#define LB_6_1_FRAME_BYTES 16449UL
#define LB_6_1_CODED_FRAME_BYTES 19589UL
#define LB_6_1_TRAILER_BYTES 2u
#define LB_6_1_LOOKAHEAD 1u /* words that the decoder reads past a block */

/* This is the exact coded size of n data bytes. It is a constant expression if n is one. */
#define LB_6_1_ENCODED_SIZE(n) \
    (((((n) + 2UL) / LB_6_1_FRAME_BYTES) * LB_6_1_CODED_FRAME_BYTES) + \
     LB_6_1_FRAME_SIZE(((n) + 2UL) % LB_6_1_FRAME_BYTES))

/* This is enough room to decode n coded bytes or fewer, whatever they hold. */
#define LB_6_1_DECODED_MAX(n) \
    ((((n) / LB_6_1_CODED_FRAME_BYTES) * LB_6_1_FRAME_BYTES) + \
     LB_6_1_AT_MOST_A_FRAME(LB_6_1_PAYLOAD_MAX((n) % LB_6_1_CODED_FRAME_BYTES)))

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    LB_6_1_OK = 0,               /* success */
    LB_6_1_SHORT_BUFFER = 1,     /* the output is full */
    LB_6_1_NULL_POINTER = 2,     /* a pointer that is needed is null */
    LB_6_1_SIZE_OVERFLOW = 3,    /* the coded size does not fit in size_t */
    LB_6_1_MISUSE = 4,           /* the state has finished, or was never initialised */
    LB_6_1_BAD_VALUE = 5,        /* the data to encode has more than S bits */
    LB_6_1_BAD_BLOCK = 6,        /* the input is damaged, cut short or from another code */
    LB_6_1_BAD_LENGTH = 7,       /* the input is cut short, extended or too long */
    LB_6_1_BAD_TAG = 8,          /* the length tag is wrong: cut short, extended or another code */
    LB_6_1_BAD_CHECKSUM = 9,     /* the checksum is wrong */
    LB_6_1_SELFTEST_FAILED = 10, /* a table or the program is damaged */
    LB_6_1_BUSY = 11             /* a packet is still held */
} lb_6_1_status;

/* Checks the CRC of every table, and a known answer in each direction that is built. */
lb_6_1_status lb_6_1_selftest(void);

/*
 * The types below are here so that the caller can allocate them. Their fields are private.
 */

/* Private: this limits r to the payload of one frame. */
#define LB_6_1_AT_MOST_A_FRAME(r) (((r) < LB_6_1_FRAME_BYTES) ? (r) : LB_6_1_FRAME_BYTES)

/* This counts bytes within a frame. */
typedef uint16_t lb_6_1_byte_count;

/* Private: the coded size of r payload bytes, and a bound on the payload of c coded bytes. */
#define LB_6_1_FRAME_SIZE(r) \
    (((r) == 0u) ? 0u : (((((((r) * 8u) + 20u) * LB_6_1_M) / LB_6_1_S) + 38u) / 8u))
#define LB_6_1_PAYLOAD_MAX(c) (((c) * LB_6_1_S) / LB_6_1_M)

/* This holds a block of S bits or a word of M bits in its low bits. The highest is sent first. */
typedef uint32_t lb_6_1_word;

/* This holds a state of the constraint's graph. */
typedef uint8_t lb_6_1_graph_state;

typedef struct {
    lb_6_1_word offset;
    lb_6_1_graph_state state;
} lb_6_1_block_writer;

typedef struct {
    lb_6_1_word rank; /* the first rank of the latest word */
    lb_6_1_word earlier_rank;
    lb_6_1_word offset; /* the offset before the oldest word that is not yet decoded */
    lb_6_1_graph_state earlier_state;
    lb_6_1_graph_state state;
} lb_6_1_block_reader;

typedef lb_6_1_block_writer lb_6_1_bare_encoder;

/* A queue holds bits while they are regrouped between bytes and blocks or words. */
typedef struct {
    lb_6_1_word bits;
    unsigned int count;
} lb_6_1_queue;

typedef struct {
    uint8_t path_bits; /* bits left on the path home */
    lb_6_1_graph_state state; /* the state on that path */
    uint8_t steps_closed;
    lb_6_1_block_writer blocks;
    lb_6_1_queue payload;
    lb_6_1_queue coded;
} lb_6_1_frame_writer;

typedef struct {
    lb_6_1_block_reader blocks;
    uint8_t waiting; /* words until the first block is known */
    bool open;
} lb_6_1_bare_decoder;

/* This counts words within a frame. */
typedef uint16_t lb_6_1_word_count;

typedef struct {
    lb_6_1_word_count words; /* words read so far, or the words before a fault */
    lb_6_1_word_count frame_words; /* the frame's words, with those of its tail */
    uint8_t path_bits; /* bits left on the path home */
    lb_6_1_graph_state state; /* the state on that path */
    uint8_t fill_bits; /* the zeros that complete the last block */
    lb_6_1_block_reader blocks;
    lb_6_1_queue coded;
    lb_6_1_queue payload;
} lb_6_1_frame_reader;

typedef struct {
    lb_6_1_byte_count filled; /* payload bytes in the frame */
    uint16_t length; /* the data's length, modulo 65536 */
    uint8_t trailer_left; /* bytes left of the trailer and of the zeros before it */
    uint8_t trailer_byte;
    uint8_t phase;
    bool closing;
    lb_6_1_frame_writer frame;
} lb_6_1_encoder;

#if LB_6_1_WITH_DECODER

/* The latest decoded bytes are held back, because they may turn out to be the trailer. */
typedef struct {
    uint16_t length; /* the number of bytes released, modulo 65536 */
    uint8_t count;
    uint8_t bytes[5]; /* the extra room lets a frame give several bytes at once */
} lb_6_1_held;

typedef struct {
    uint8_t phase;
    uint8_t fault;
    lb_6_1_byte_count filled; /* coded bytes that the frame has read */
    unsigned long position; /* the coded bit where the frame begins, or where the fault lies */
    lb_6_1_held held;
    uint8_t delayed;
    uint8_t oldest;
    uint8_t delay[5];
    lb_6_1_frame_reader frame;
} lb_6_1_decoder;

#endif /* LB_6_1_WITH_DECODER */

/* Computes LB_6_1_ENCODED_SIZE, and returns SIZE_OVERFLOW if that does not fit. */
lb_6_1_status lb_6_1_encoded_size(size_t in_len, size_t *out_len);

/* These code a whole message. On any status but OK, *out_len is 0 and out holds nothing of use. */
#if LB_6_1_WITH_ENCODER
lb_6_1_status lb_6_1_encode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len);
#endif
#if LB_6_1_WITH_DECODER
lb_6_1_status lb_6_1_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len);
#endif

/*
 * To code a message in chunks, call init, then update any number of times, then finish.
 *
 * An update that returns OK has consumed all its input. SHORT_BUFFER means that out is full:
 * take the bytes produced and call again, with the input that was not consumed. Likewise call
 * finish until it returns something else.
 */
#if LB_6_1_WITH_ENCODER
lb_6_1_status lb_6_1_encoder_init(lb_6_1_encoder *encoder);
lb_6_1_status lb_6_1_encoder_update(
    lb_6_1_encoder *encoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced);
lb_6_1_status lb_6_1_encoder_finish(
    lb_6_1_encoder *encoder, uint8_t *out, size_t out_cap, size_t *produced);
#endif
#if LB_6_1_WITH_DECODER
/* Only OK from finish confirms the data. After a fault, every call returns that fault. */
lb_6_1_status lb_6_1_decoder_init(lb_6_1_decoder *decoder);
lb_6_1_status lb_6_1_decoder_update(
    lb_6_1_decoder *decoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced);
lb_6_1_status lb_6_1_decoder_finish(
    lb_6_1_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced);
/* Returns the fault's position in coded bits from 0, modulo ULONG_MAX + 1, or 0 for no fault. */
unsigned long lb_6_1_decoder_position(const lb_6_1_decoder *decoder);
#endif

/*
 * The bare code is for programs that do their own framing. The constraint holds from one init to
 * the next, but not across an init.
 */
#if LB_6_1_WITH_ENCODER
lb_6_1_status lb_6_1_bare_encoder_init(lb_6_1_bare_encoder *encoder);
/* After the last block, encode LB_6_1_LOOKAHEAD blocks of 0. */
lb_6_1_status lb_6_1_encode_block(
    lb_6_1_bare_encoder *encoder, lb_6_1_word block, lb_6_1_word *word);
#endif
#if LB_6_1_WITH_DECODER
lb_6_1_status lb_6_1_bare_decoder_init(lb_6_1_bare_decoder *decoder);
/* Gives the block of the word LB_6_1_LOOKAHEAD calls back; *ready is false until there is one. */
lb_6_1_status lb_6_1_decode_block(
    lb_6_1_bare_decoder *decoder, lb_6_1_word word, lb_6_1_word *block, bool *ready);
/* Checks that the last LB_6_1_LOOKAHEAD words are those that the encoder sends for blocks of 0. */
lb_6_1_status lb_6_1_bare_decoder_finish(lb_6_1_bare_decoder *decoder);
#endif

#ifdef __cplusplus
}
#endif

#endif
