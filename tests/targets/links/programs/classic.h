/*
 * The baseline: a link with the same calls in a classic code, one look-up a byte. A packet is its
 * bytes, a CRC-32 and one delimiter, which also fills idle time. classic.py writes code.h:
 *
 *     WORD_BITS            the coded bits of a byte
 *     DELIMITER, PATTERN   a word that no data has, and how many of its last bits show that
 *     DELIMITER_FOR(rd)    that word or its complement, as the running disparity `rd` asks
 *     WORD_FOR(byte, rd)   the byte's word; both may update `rd`
 *     BYTE_FOR(word)       the word's byte
 */
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum { LINE_NOTHING, LINE_PACKET, LINE_REJECTED } line_event;

typedef struct {
    const uint8_t *packet;
    size_t length;
    uint32_t crc, bits;
    uint8_t count, crc_bytes, disparity;
    bool held, open;
} line_tx;

typedef struct {
    uint8_t *buffer;
    size_t capacity, length, taken;
    uint32_t crc, bits;
    uint8_t count;
} line_rx;

void line_tx_init(line_tx *tx);
void line_tx_submit(line_tx *tx, const uint8_t *packet, size_t length);
bool line_tx_busy(const line_tx *tx);
uint8_t line_tx_next(line_tx *tx);
void line_tx_fill(line_tx *tx, uint8_t *coded, size_t count);
void line_rx_init(line_rx *rx, uint8_t *buffer, size_t capacity);
line_event line_rx_push(line_rx *rx, uint8_t byte);
size_t line_rx_feed(line_rx *rx, const uint8_t *coded, size_t count, line_event *event);
size_t line_rx_length(const line_rx *rx);
