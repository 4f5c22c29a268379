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

void line_tx_fill(line_tx *tx, uint8_t *coded, size_t count)
{
    for (const uint8_t *const end = coded + count; coded != end;) {
        if (!tx->open || tx->length == 0u) {
            *coded++ = line_tx_next(tx);
            continue;
        }
        /* No coded byte takes more than one byte of the packet. */
        const uint8_t *const stop = (size_t)(end - coded) < tx->length ? end : coded + tx->length;
        const uint8_t *packet = tx->packet;
        uint32_t bits = tx->bits, queued = tx->count, disparity = tx->disparity, crc = tx->crc;

        do {
            if (queued < 8u) {
                const uint8_t byte = *packet++;

                crc = extend_crc(crc, byte);
                bits = bits << WORD_BITS | WORD_FOR(byte, disparity);
                queued += WORD_BITS;
            }
            queued -= 8u;
            *coded++ = (uint8_t)(bits >> queued);
        } while (coded != stop);
        tx->length -= (size_t)(packet - tx->packet);
        tx->packet = packet;
        tx->bits = bits;
        tx->count = (uint8_t)queued;
        tx->disparity = (uint8_t)disparity;
        tx->crc = crc;
    }
}

void line_rx_init(line_rx *rx, uint8_t *buffer, size_t capacity)
{
    rx->buffer = buffer;
    rx->capacity = capacity;
    rx->taken = rx->bits = rx->count = 0u;
}

static inline __attribute__((always_inline)) uint32_t delimiter_ends(uint32_t bits)
{
    const uint32_t changes = bits ^ bits >> 1;
    uint32_t ends = 0xFFu;

#pragma GCC unroll 16
    for (unsigned back = 0u; back + 1u < PATTERN; back++) {
        ends &= (DELIMITER ^ DELIMITER >> 1) >> back & 1u ? changes >> back : ~changes >> back;
    }
    return ends;
}

line_event line_rx_push(line_rx *rx, uint8_t byte)
{
    const uint32_t bits = rx->bits = rx->bits << 8 | byte;
    uint32_t ends = delimiter_ends(bits);
    line_event event = LINE_NOTHING;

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

/* Within a packet this looks for the delimiter only in whole words. It returns where it stopped. */
static __attribute__((noinline)) const uint8_t *decode_run(line_rx *rx, const uint8_t *next, const uint8_t *end)
{
    uint8_t *out = rx->buffer + rx->taken;
    uint32_t bits = rx->bits, queued = rx->count;

    do {
        bits = bits << 8 | *next;
        if ((queued += 8u) >= WORD_BITS) {
            const uint32_t word = bits >> (queued - WORD_BITS) & ((1u << WORD_BITS) - 1u);

            if (word == DELIMITER || word == (DELIMITER ^ ((1u << WORD_BITS) - 1u))) {
                bits >>= 8;
                queued -= 8u;
                break;
            }
            queued -= WORD_BITS;
            *out++ = BYTE_FOR(word);
        }
    } while (++next != end);
    rx->taken = (size_t)(out - rx->buffer);
    rx->bits = bits;
    rx->count = (uint8_t)queued;
    return next;
}

static __attribute__((noinline)) uint32_t extend_crc_over(uint32_t crc, const uint8_t *byte, const uint8_t *end)
{
    while (byte != end) {
        crc = extend_crc(crc, *byte++);
    }
    return crc;
}

size_t line_rx_feed(line_rx *rx, const uint8_t *coded, size_t count, line_event *event)
{
    const uint8_t *next = coded, *const end = coded + count;

    for (*event = LINE_NOTHING; next != end && *event == LINE_NOTHING;) {
        /* No coded byte gives more than one byte of the packet. */
        const size_t taken = rx->taken, room = taken < rx->capacity ? rx->capacity - taken : 0u;
        const uint8_t *stop = (size_t)(end - next) < room ? end : next + room;

        if (taken != 0u && stop != next && (stop = decode_run(rx, next, stop)) != next) {
            rx->crc = extend_crc_over(rx->crc, rx->buffer + taken, rx->buffer + rx->taken);
            next = stop;
        } else {
            *event = line_rx_push(rx, *next++);
        }
    }
    return (size_t)(next - coded);
}

size_t line_rx_length(const line_rx *rx)
{
    return rx->length;
}
