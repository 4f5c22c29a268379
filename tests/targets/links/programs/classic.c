/* See classic.h. */
#include "line.h"

#include "code.h"

static inline __attribute__((always_inline)) uint32_t extend_crc(uint32_t crc, uint8_t byte)
{
    static const uint32_t steps[16] = {CRC_STEPS};

    crc ^= byte;
    crc = crc >> 4 ^ steps[crc & 15u];
    return crc >> 4 ^ steps[crc & 15u];
}

void line_tx_init(line_tx *tx)
{
    tx->count = tx->crc_bytes = tx->disparity = 0u;
    tx->held = tx->open = false;
}

void line_tx_submit(line_tx *tx, const uint8_t *packet, size_t length)
{
    tx->packet = packet;
    tx->length = length;
    tx->held = true;
}

bool line_tx_busy(const line_tx *tx)
{
    return tx->held;
}

static uint32_t next_word(line_tx *tx)
{
    uint8_t byte;

    if (tx->open && tx->length == 0u) {
        tx->open = tx->held = false;
        tx->crc_bytes = 4u;
    }
    if (tx->open) {
        byte = *tx->packet++;
        tx->length--;
        tx->crc = extend_crc(tx->crc, byte);
    } else if (tx->crc_bytes != 0u) {
        byte = (uint8_t)~tx->crc;
        tx->crc >>= 8;
        tx->crc_bytes--;
    } else {
        tx->open = tx->held;
        tx->crc = UINT32_MAX;
        return DELIMITER_FOR(tx->disparity);
    }
    return WORD_FOR(byte, tx->disparity);
}

uint8_t line_tx_next(line_tx *tx)
{
    if (tx->count < 8u) {
        tx->bits = tx->bits << WORD_BITS | next_word(tx);
        tx->count += WORD_BITS;
    }
    tx->count -= 8u;
    return (uint8_t)(tx->bits >> tx->count);
}

void line_rx_init(line_rx *rx, uint8_t *buffer, size_t capacity)
{
    rx->buffer = buffer;
    rx->capacity = capacity;
    rx->taken = rx->bits = rx->count = 0u;
}

line_event line_rx_push(line_rx *rx, uint8_t byte)
{
    const uint32_t bits = rx->bits = rx->bits << 8 | byte, changes = bits ^ bits >> 1;
    uint32_t ends = 0xFFu;
    line_event event = LINE_NOTHING;

#pragma GCC unroll 16
    for (unsigned back = 0u; back + 1u < PATTERN; back++) {
        ends &= (DELIMITER ^ DELIMITER >> 1) >> back & 1u ? changes >> back : ~changes >> back;
    }
    rx->count += 8u;
    if (ends != 0u) {
        if (rx->taken != 0u) {
            rx->length = rx->taken - 4u;
            event = rx->crc == 0xDEBB20E3u && rx->length <= rx->capacity ? LINE_PACKET : LINE_REJECTED;
        }
        for (rx->count = 0u; (ends & 1u) == 0u; ends >>= 1) {
            rx->count++;
        }
        rx->taken = 0u;
        rx->crc = UINT32_MAX;
    } else if (rx->count >= WORD_BITS) {
        rx->count -= WORD_BITS;
        byte = BYTE_FOR(bits >> rx->count & ((1u << WORD_BITS) - 1u));
        if (rx->taken < rx->capacity) {
            rx->buffer[rx->taken] = byte;
        }
        rx->taken++;
        rx->crc = extend_crc(rx->crc, byte);
    }
    return event;
}

size_t line_rx_length(const line_rx *rx)
{
    return rx->length;
}
