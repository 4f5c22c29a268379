/*
 * lb_rds6_run5_link: packets on a constrained line, in freestanding C99.
 *
 * Constraint:  the running sum spans at most 6; no run is longer than 5
 * Rate:        22/25 = 0.8800, scheme ranked
 * Fingerprint: 88da4f40d42805e3
 * Made by:     lbcc build --rds 6 --max-run 5 --link
 * Version:     lbcc 1.1.0
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     lb_rds6_run5_link_tx_submit(&tx, packet, length);
 *     send(lb_rds6_run5_link_tx_next(&tx));                 whenever the wire has room for a byte
 *
 *     if (lb_rds6_run5_link_rx_push(&rx, receive()) == LB_RDS6_RUN5_LINK_PACKET) {
 *         use(buffer, lb_rds6_run5_link_rx_length(&rx));
 *     }
 *
 * Send each coded byte most significant bit first, with nothing between the bytes.
 * All state is the caller's, and no call waits or divides.
 */
#ifndef LB_RDS6_RUN5_LINK_H_INCLUDED
#define LB_RDS6_RUN5_LINK_H_INCLUDED

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include <limits.h>

#if defined(CHAR_BIT) && (CHAR_BIT != 8)
#error "lb_rds6_run5_link needs a char of 8 bits"
#endif

/* Define one of these as 0 to leave out that direction and its tables. */
#if !defined(LB_RDS6_RUN5_LINK_WITH_ENCODER)
#define LB_RDS6_RUN5_LINK_WITH_ENCODER 1
#endif
#if !defined(LB_RDS6_RUN5_LINK_WITH_DECODER)
#define LB_RDS6_RUN5_LINK_WITH_DECODER 1
#endif
#if (LB_RDS6_RUN5_LINK_WITH_ENCODER == 0) && (LB_RDS6_RUN5_LINK_WITH_DECODER == 0)
#error "lb_rds6_run5_link needs its encoder, its decoder or both"
#endif

#define LB_RDS6_RUN5_LINK_FINGERPRINT "88da4f40d42805e3"
#define LB_RDS6_RUN5_LINK_S 22u /* data bits in a block */
#define LB_RDS6_RUN5_LINK_M 25u /* coded bits in a block's word */
#define LB_RDS6_RUN5_LINK_MAX_PACKET 256u /* bytes */

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    LB_RDS6_RUN5_LINK_OK = 0,               /* success */
    LB_RDS6_RUN5_LINK_SHORT_BUFFER = 1,     /* the output is full */
    LB_RDS6_RUN5_LINK_NULL_POINTER = 2,     /* a pointer that is needed is null */
    LB_RDS6_RUN5_LINK_SIZE_OVERFLOW = 3,    /* the coded size does not fit in size_t */
    LB_RDS6_RUN5_LINK_MISUSE = 4,           /* the state has finished, or was never initialised */
    LB_RDS6_RUN5_LINK_BAD_VALUE = 5,        /* the data to encode has more than S bits */
    LB_RDS6_RUN5_LINK_BAD_BLOCK = 6,        /* the input is damaged, cut short or from another code */
    LB_RDS6_RUN5_LINK_BAD_LENGTH = 7,       /* the input is cut short, extended or too long */
    LB_RDS6_RUN5_LINK_BAD_TAG = 8,          /* the length tag is wrong: cut short, extended or another code */
    LB_RDS6_RUN5_LINK_BAD_CHECKSUM = 9,     /* the checksum is wrong */
    LB_RDS6_RUN5_LINK_SELFTEST_FAILED = 10, /* a table or the program is damaged */
    LB_RDS6_RUN5_LINK_BUSY = 11             /* a packet is still held */
} lb_rds6_run5_link_status;

/* Checks the CRC of every table, and a known answer in each direction that is built. */
lb_rds6_run5_link_status lb_rds6_run5_link_selftest(void);

typedef enum {
    LB_RDS6_RUN5_LINK_NOTHING = 0,
    LB_RDS6_RUN5_LINK_PACKET = 1,  /* the buffer holds a packet whose CRC is right */
    LB_RDS6_RUN5_LINK_REJECTED = 2 /* a packet or some idle was damaged, or a packet did not fit */
} lb_rds6_run5_link_event;

/*
 * The types below are here so that the caller can allocate lb_rds6_run5_link_tx and lb_rds6_run5_link_rx. Their
 * fields are private.
 */

/* This holds a block of S bits or a word of M bits in its low bits. The highest is sent first. */
typedef uint32_t lb_rds6_run5_link_word;

/* This holds a state of the constraint's graph. */
typedef uint8_t lb_rds6_run5_link_graph_state;

typedef uint32_t lb_rds6_run5_link_register; /* holds the CRC */
typedef uint16_t lb_rds6_run5_link_count; /* counts a packet's bytes */

typedef struct {
    uint8_t byte;  /* a byte of the data or of the ending, with the next bit highest */
    uint8_t left;  /* the unused bits of that byte */
    bool in_body;
    volatile bool held;
    lb_rds6_run5_link_graph_state state;
    uint8_t phase; /* bits of the body, modulo the 2 at which it may stop */
    uint8_t place; /* bits sent of the word or the ending */
    uint8_t past; /* bits taken after the packet's last byte */
    volatile lb_rds6_run5_link_count length; /* the bytes of the packet that are not yet taken */
    lb_rds6_run5_link_word rank;
    lb_rds6_run5_link_register crc;
    const uint8_t *volatile packet;
} lb_rds6_run5_link_tx;

typedef struct {
    uint8_t mode;
    uint8_t polarity; /* all ones if inverted */
    uint8_t place;    /* bits taken of the word */
    uint8_t byte;     /* the decoded bits that make no whole byte yet */
    uint8_t queued;   /* the number of those bits */
    uint8_t waiting;  /* words until the first block is known */
    lb_rds6_run5_link_graph_state state;
    uint8_t recent[3]; /* coded bytes, latest first */
    lb_rds6_run5_link_count count; /* bytes decoded, with those of the CRC */
    lb_rds6_run5_link_count length;
    lb_rds6_run5_link_count capacity;
    uint16_t span; /* the bits of this link span so far */
    lb_rds6_run5_link_word rank;
    lb_rds6_run5_link_word rest; /* the previous word's rank % RADIX - BIAS */
    lb_rds6_run5_link_register crc;
    uint8_t *buffer;
} lb_rds6_run5_link_rx;

#if LB_RDS6_RUN5_LINK_WITH_ENCODER
/*
 * After tx_init, one context may call tx_next while one other calls tx_submit and tx_busy, with no
 * lock. Either may interrupt the other. Leave the packet unchanged until tx_busy is false.
 */
lb_rds6_run5_link_status lb_rds6_run5_link_tx_init(lb_rds6_run5_link_tx *tx);
/*
 * Takes a packet without copying it. Returns BUSY while another packet is held, and BAD_LENGTH for
 * more than LB_RDS6_RUN5_LINK_MAX_PACKET bytes.
 */
lb_rds6_run5_link_status lb_rds6_run5_link_tx_submit(lb_rds6_run5_link_tx *tx, const uint8_t *packet, size_t length);
/* Returns whether the packet is still held. Its CRC and marker follow after this turns false. */
bool lb_rds6_run5_link_tx_busy(const lb_rds6_run5_link_tx *tx);
/* Returns the next coded byte, which is idle if there is no packet to send. */
uint8_t lb_rds6_run5_link_tx_next(lb_rds6_run5_link_tx *tx);
#endif

#if LB_RDS6_RUN5_LINK_WITH_DECODER
/* Use a receiver from one context only. It rejects packets that are longer than the capacity. */
lb_rds6_run5_link_status lb_rds6_run5_link_rx_init(lb_rds6_run5_link_rx *rx, uint8_t *buffer, size_t capacity);
/* Takes a coded byte. The line may be joined at any bit, and in either polarity. */
lb_rds6_run5_link_event lb_rds6_run5_link_rx_push(lb_rds6_run5_link_rx *rx, uint8_t byte);
/* Returns a new packet's length. It and the buffer are valid from LB_RDS6_RUN5_LINK_PACKET to the next push. */
size_t lb_rds6_run5_link_rx_length(const lb_rds6_run5_link_rx *rx);
/* Returns whether a marker has come within the time that the longest packet takes. */
bool lb_rds6_run5_link_rx_locked(const lb_rds6_run5_link_rx *rx);
/* Returns whether the latest marker came inverted. */
bool lb_rds6_run5_link_rx_inverted(const lb_rds6_run5_link_rx *rx);
#endif

#ifdef __cplusplus
}
#endif

#endif
