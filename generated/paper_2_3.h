/*
 * paper_2_3: a constrained code, in freestanding C99.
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
 *     uint8_t coded[PAPER_2_3_ENCODED_SIZE(sizeof data)];
 *     size_t length;
 *     paper_2_3_status status = paper_2_3_encode(data, sizeof data, coded, sizeof coded, &length);
 *
 * Send the most significant bit of each byte first, with no pause between the bytes.
 * All state is the caller's. Buffers need no alignment and must not overlap, and a buffer of
 * size 0 may be null.
 */
#ifndef PAPER_2_3_H_INCLUDED
#define PAPER_2_3_H_INCLUDED

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <limits.h>

#if defined(CHAR_BIT) && (CHAR_BIT != 8)
#error "paper_2_3 needs a char of 8 bits"
#endif

/* Define one of these as 0 to leave out that direction and its tables. */
#if !defined(PAPER_2_3_WITH_ENCODER)
#define PAPER_2_3_WITH_ENCODER 1
#endif
#if !defined(PAPER_2_3_WITH_DECODER)
#define PAPER_2_3_WITH_DECODER 1
#endif
#if (PAPER_2_3_WITH_ENCODER == 0) && (PAPER_2_3_WITH_DECODER == 0)
#error "paper_2_3 needs its encoder, its decoder or both"
#endif

#define PAPER_2_3_FINGERPRINT "f47678211d778db0"
#define PAPER_2_3_S 2u /* data bits in a block */
#define PAPER_2_3_M 3u /* the coded bits that carry them */
#define PAPER_2_3_FRAME_BYTES 16449UL
#define PAPER_2_3_CODED_FRAME_BYTES 24674UL
#define PAPER_2_3_TRAILER_BYTES 2u

/* This is the exact coded size of n data bytes. It is a constant expression if n is one. */
#define PAPER_2_3_ENCODED_SIZE(n) \
    (((((n) + 2UL) / PAPER_2_3_FRAME_BYTES) * PAPER_2_3_CODED_FRAME_BYTES) + \
     PAPER_2_3_FRAME_SIZE(((n) + 2UL) % PAPER_2_3_FRAME_BYTES))

/* This is enough room to decode n coded bytes or fewer, whatever they hold. */
#define PAPER_2_3_DECODED_MAX(n) \
    ((((n) / PAPER_2_3_CODED_FRAME_BYTES) * PAPER_2_3_FRAME_BYTES) + \
     PAPER_2_3_AT_MOST_A_FRAME(PAPER_2_3_PAYLOAD_MAX((n) % PAPER_2_3_CODED_FRAME_BYTES)))

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    PAPER_2_3_OK = 0,               /* success */
    PAPER_2_3_SHORT_BUFFER = 1,     /* the output is full */
    PAPER_2_3_NULL_POINTER = 2,     /* a pointer that is needed is null */
    PAPER_2_3_SIZE_OVERFLOW = 3,    /* the coded size does not fit in size_t */
    PAPER_2_3_MISUSE = 4,           /* the state has finished, or was never initialised */
    PAPER_2_3_BAD_VALUE = 5,        /* the data to encode has more than S bits */
    PAPER_2_3_BAD_BLOCK = 6,        /* the input is damaged, cut short or from another code */
    PAPER_2_3_BAD_LENGTH = 7,       /* the input is cut short, extended or too long */
    PAPER_2_3_BAD_TAG = 8,          /* the length tag is wrong: cut short, extended or another code */
    PAPER_2_3_BAD_CHECKSUM = 9,     /* the checksum is wrong */
    PAPER_2_3_SELFTEST_FAILED = 10, /* a table or the program is damaged */
    PAPER_2_3_BUSY = 11             /* a packet is still held */
} paper_2_3_status;

/* Checks the CRC of every table, and a known answer in each direction that is built. */
paper_2_3_status paper_2_3_selftest(void);

/*
 * The types below are here so that the caller can allocate them. Their fields are private.
 */

/* Private: this limits r to the payload of one frame. */
#define PAPER_2_3_AT_MOST_A_FRAME(r) (((r) < PAPER_2_3_FRAME_BYTES) ? (r) : PAPER_2_3_FRAME_BYTES)

/* This counts bytes within a frame. */
typedef uint16_t paper_2_3_byte_count;

/* Private: the coded size of r payload bytes, and a bound on the payload of c coded bytes. */
#define PAPER_2_3_FRAME_SIZE(r) \
    (((r) == 0u) ? 0u : (((((((r) * 8u) + 1u) * PAPER_2_3_M) / PAPER_2_3_S) + 9u) / 8u))
#define PAPER_2_3_PAYLOAD_MAX(c) (((c) * PAPER_2_3_S) / PAPER_2_3_M)

/* This holds a block of S bits or a word of M bits in its low bits. The highest is sent first. */
typedef uint32_t paper_2_3_word;

/* This holds a state of the constraint's graph. */
typedef uint8_t paper_2_3_graph_state;

typedef struct {
    size_t row;
} paper_2_3_block_writer;

typedef paper_2_3_block_writer paper_2_3_bare_encoder;

/* A queue holds bits while they are regrouped between bytes and blocks or words. */
typedef struct {
    paper_2_3_word bits;
    unsigned int count;
} paper_2_3_queue;

typedef struct {
    uint8_t path_bits; /* bits left on the path home */
    paper_2_3_graph_state state; /* the state on that path */
    uint8_t steps_closed;
    paper_2_3_block_writer blocks;
    paper_2_3_queue payload;
    paper_2_3_queue coded;
} paper_2_3_frame_writer;

#if PAPER_2_3_WITH_DECODER
typedef struct {
    uint32_t fault_bit;
    paper_2_3_byte_count size;
    paper_2_3_byte_count filled;
    paper_2_3_byte_count next; /* the next payload byte to pass on, which lies in `bytes` */
    uint8_t bytes[PAPER_2_3_CODED_FRAME_BYTES];
} paper_2_3_frame_reader;
#endif

typedef struct {
    paper_2_3_byte_count filled; /* payload bytes in the frame */
    uint16_t length; /* the data's length, modulo 65536 */
    uint8_t trailer_left; /* bytes left of the trailer and of the zeros before it */
    uint8_t trailer_byte;
    uint8_t phase;
    bool closing;
    paper_2_3_frame_writer frame;
} paper_2_3_encoder;

#if PAPER_2_3_WITH_DECODER

/* The latest decoded bytes are held back, because they may turn out to be the trailer. */
typedef struct {
    uint16_t length; /* the number of bytes released, modulo 65536 */
    uint8_t count;
    uint8_t bytes[5]; /* the extra room lets a frame give several bytes at once */
} paper_2_3_held;

typedef struct {
    uint8_t phase;
    uint8_t fault;
    paper_2_3_byte_count filled; /* coded bytes that the frame has read */
    unsigned long position; /* the coded bit where the frame begins, or where the fault lies */
    paper_2_3_held held;
    uint8_t delayed;
    uint8_t oldest;
    uint8_t delay[2];
    paper_2_3_frame_reader frame;
} paper_2_3_decoder;

#endif /* PAPER_2_3_WITH_DECODER */

/* Computes PAPER_2_3_ENCODED_SIZE, and returns SIZE_OVERFLOW if that does not fit. */
paper_2_3_status paper_2_3_encoded_size(size_t in_len, size_t *out_len);

/* These code a whole message. On any status but OK, *out_len is 0 and out holds nothing of use. */
#if PAPER_2_3_WITH_ENCODER
paper_2_3_status paper_2_3_encode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len);
#endif
#if PAPER_2_3_WITH_DECODER
paper_2_3_status paper_2_3_decode(
    const uint8_t *in, size_t in_len, uint8_t *out, size_t out_cap, size_t *out_len);
#endif

/*
 * To code a message in chunks, call init, then update any number of times, then finish.
 *
 * An update that returns OK has consumed all its input. SHORT_BUFFER means that out is full:
 * take the bytes produced and call again, with the input that was not consumed. Likewise call
 * finish until it returns something else.
 */
#if PAPER_2_3_WITH_ENCODER
paper_2_3_status paper_2_3_encoder_init(paper_2_3_encoder *encoder);
paper_2_3_status paper_2_3_encoder_update(
    paper_2_3_encoder *encoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced);
paper_2_3_status paper_2_3_encoder_finish(
    paper_2_3_encoder *encoder, uint8_t *out, size_t out_cap, size_t *produced);
#endif
#if PAPER_2_3_WITH_DECODER
/* Only OK from finish confirms the data. After a fault, every call returns that fault. */
paper_2_3_status paper_2_3_decoder_init(paper_2_3_decoder *decoder);
paper_2_3_status paper_2_3_decoder_update(
    paper_2_3_decoder *decoder, const uint8_t *in, size_t in_len, size_t *consumed,
    uint8_t *out, size_t out_cap, size_t *produced);
paper_2_3_status paper_2_3_decoder_finish(
    paper_2_3_decoder *decoder, uint8_t *out, size_t out_cap, size_t *produced);
/* Returns the fault's position in coded bits from 0, modulo ULONG_MAX + 1, or 0 for no fault. */
unsigned long paper_2_3_decoder_position(const paper_2_3_decoder *decoder);
#endif

/*
 * The bare code is for programs that do their own framing. The constraint holds from one init to
 * the next, but not across an init.
 */
#if PAPER_2_3_WITH_ENCODER
paper_2_3_status paper_2_3_bare_encoder_init(paper_2_3_bare_encoder *encoder);
/* After the last block, send the bit that paper_2_3_closing_bit gives. */
paper_2_3_status paper_2_3_encode_block(
    paper_2_3_bare_encoder *encoder, paper_2_3_word block, paper_2_3_word *word);
paper_2_3_status paper_2_3_closing_bit(const paper_2_3_bare_encoder *encoder, bool *one);
#endif
#if PAPER_2_3_WITH_DECODER
/* Decodes all the words at once, from last to first. blocks may be the same array as words. */
paper_2_3_status paper_2_3_decode_blocks(
    const paper_2_3_word *words, size_t count, bool closing_bit, paper_2_3_word *blocks);
#endif

#ifdef __cplusplus
}
#endif

#endif
