/*
 * lb_rds6_run5_link: packets on a constrained line, in freestanding C99.
 *
 * Constraint:  the running sum spans at most 6; no run is longer than 5
 * Rate:        22/25 = 0.8800, scheme ranked
 * Fingerprint: 88da4f40d42805e3
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --rds 6 --max-run 5 --link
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

/* From tx_init until tx_done, a packet of n bytes takes at most this many coded bytes. */
#define LB_RDS6_RUN5_LINK_BURST_BYTES(n) ((((n) * 25UL) + 219UL) / 22UL)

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
 * fields are private. A field that holds several bits has the latest one lowest.
 */

/* This holds a block of S bits or a rank. The highest bit is sent first. */
typedef uint32_t lb_rds6_run5_link_word;

/* This holds a state of the constraint's graph. */
typedef uint8_t lb_rds6_run5_link_graph_state;

typedef uint32_t lb_rds6_run5_link_register; /* holds the CRC */
typedef uint16_t lb_rds6_run5_link_count; /* counts a packet's bytes */

typedef struct {
    volatile bool held;
    uint8_t mode;
    uint8_t count; /* the coded bits in `bits` that are not yet handed out */
    uint8_t have;  /* the bits in `payload` that are in no block yet */
    uint8_t sent;  /* the bytes of the ending that have been queued */
    lb_rds6_run5_link_graph_state state;
    uint8_t phase;
    lb_rds6_run5_link_count left;   /* the bytes that are not yet taken, with the CRC and some fill */
    lb_rds6_run5_link_count length; /* the same for a packet that is held and not yet begun */
    lb_rds6_run5_link_register crc;
    lb_rds6_run5_link_word rank;
    uint32_t payload;
    uint32_t bits;
    const uint8_t *packet;
} lb_rds6_run5_link_tx;

typedef struct {
    bool locked;
    uint8_t idles;    /* idle link spans in a row, up to the number that makes rx_up true */
    uint8_t polarity; /* all ones if inverted */
    uint8_t have;     /* the bits in `payload` that make no whole byte yet */
    lb_rds6_run5_link_graph_state state;
    lb_rds6_run5_link_count count; /* bytes decoded, with those of the CRC */
    lb_rds6_run5_link_count length;
    lb_rds6_run5_link_count capacity;
    uint16_t span; /* the bits of this link span so far */
    uint16_t due;  /* the length of the link span at which the next word is decoded */
    uint8_t delayed[1]; /* coded bits between `recent` and `bits`, latest first */
    lb_rds6_run5_link_register crc;
    unsigned int recent; /* the latest coded bits */
    uint32_t bits; /* the latest bits that may belong to a body */
    uint32_t earlier; /* the same, a byte ago */
    uint32_t payload;
    lb_rds6_run5_link_word rest; /* the previous word's rank % RADIX - BIAS */
    uint8_t *buffer;
} lb_rds6_run5_link_rx;

#if LB_RDS6_RUN5_LINK_WITH_ENCODER
/*
 * After tx_init, one context may call tx_next and tx_fill while one other calls tx_submit, tx_busy
 * and tx_done, with no lock. Either may interrupt the other. Leave the packet unchanged until
 * tx_busy is false.
 */
lb_rds6_run5_link_status lb_rds6_run5_link_tx_init(lb_rds6_run5_link_tx *tx);
/*
 * Takes a packet without copying it. Returns BUSY while another packet is held, and BAD_LENGTH for
 * more than LB_RDS6_RUN5_LINK_MAX_PACKET bytes.
 */
lb_rds6_run5_link_status lb_rds6_run5_link_tx_submit(lb_rds6_run5_link_tx *tx, const uint8_t *packet, size_t length);
/* Returns whether the packet is still held. Its CRC and marker follow after this turns false. */
bool lb_rds6_run5_link_tx_busy(const lb_rds6_run5_link_tx *tx);
/* Returns whether all that a receiver needs of the submitted packets has been handed out. */
bool lb_rds6_run5_link_tx_done(const lb_rds6_run5_link_tx *tx);
/* Returns the next coded byte, which is idle if there is no packet to send. */
uint8_t lb_rds6_run5_link_tx_next(lb_rds6_run5_link_tx *tx);
/* Writes what `count` calls of tx_next would return. */
void lb_rds6_run5_link_tx_fill(lb_rds6_run5_link_tx *tx, uint8_t *coded, size_t count);
#endif

#if LB_RDS6_RUN5_LINK_WITH_DECODER
/* Use a receiver from one context only. It rejects packets that are longer than the capacity. */
lb_rds6_run5_link_status lb_rds6_run5_link_rx_init(lb_rds6_run5_link_rx *rx, uint8_t *buffer, size_t capacity);
/* Takes a coded byte. The line may be joined at any bit, and in either polarity. */
lb_rds6_run5_link_event lb_rds6_run5_link_rx_push(lb_rds6_run5_link_rx *rx, uint8_t byte);
/* Pushes bytes until one brings an event, and returns how many it used. Call it again with the rest. */
size_t lb_rds6_run5_link_rx_feed(lb_rds6_run5_link_rx *rx, const uint8_t *coded, size_t count, lb_rds6_run5_link_event *event);
/* Returns a new packet's length. It and the buffer are valid from LB_RDS6_RUN5_LINK_PACKET to the next push. */
size_t lb_rds6_run5_link_rx_length(const lb_rds6_run5_link_rx *rx);
/*
 * Returns whether the far end is there. A good packet or 3 idle link spans in a row turn this
 * true, and a rejection turns it false.
 */
bool lb_rds6_run5_link_rx_up(const lb_rds6_run5_link_rx *rx);
/* Returns whether a marker has come within the time that the longest packet takes. */
bool lb_rds6_run5_link_rx_locked(const lb_rds6_run5_link_rx *rx);
/* Returns whether the latest marker came inverted. */
bool lb_rds6_run5_link_rx_inverted(const lb_rds6_run5_link_rx *rx);
#endif

#ifdef __cplusplus
}
#endif

#endif
