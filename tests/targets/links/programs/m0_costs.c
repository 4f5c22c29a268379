/*
 * Counts the instructions of each call, for PACKETS packets of SHORTEST to LONGEST random bytes.
 * Under `-icount shift=10` an instruction takes 1,024 ns, and the timer ticks every 62.5 ns.
 */
#include "line.h"
#include "rig.h"

#define TIMER(offset) (*(volatile uint32_t *)(0x40008000u + (offset)))
enum { START = 0x000, CLEAR = 0x00C, CAPTURE = 0x040, WIDTH = 0x508, PRESCALER = 0x510, TICKS = 0x540 };

typedef struct {
    uint32_t total, worst;
} cost;

static uint32_t overhead;

static inline __attribute__((always_inline)) uint32_t now(void)
{
    TIMER(CAPTURE) = 1u;
    return TIMER(TICKS);
}

static uint32_t instructions(uint32_t ticks)
{
    return (ticks * 125u + 1024u) / 2048u - overhead;
}

static void add(cost *sum, uint32_t ticks)
{
    const uint32_t count = instructions(ticks);

    sum->total += count;
    sum->worst = count > sum->worst ? count : sum->worst;
}

int rig_main(void)
{
    static uint8_t packet[LONGEST], buffer[LONGEST];
    line_tx tx;
    line_rx rx;
    cost sending = {0u, 0u}, receiving = {0u, 0u};
    uint32_t noise = 1u, submitted = 0u, received = 0u, data_bytes = 0u, start;

    TIMER(WIDTH) = 3u;
    TIMER(PRESCALER) = 0u;
    TIMER(START) = 1u;
    start = now();
    overhead = instructions(now() - start);
    line_tx_init(&tx);
    line_rx_init(&rx, buffer, sizeof buffer);
    while (received < PACKETS) {
        if (!line_tx_busy(&tx) && submitted++ < PACKETS) {
            const size_t length = SHORTEST + (noise >> 8) % (LONGEST - SHORTEST + 1u);

            for (size_t i = 0u; i <= length; i++) {
                noise = noise * 1664525u + 1013904223u;
                packet[i % LONGEST] = (uint8_t)(noise >> 24);
            }
            line_tx_submit(&tx, packet, length);
            data_bytes += length;
        }
        TIMER(CLEAR) = 1u;
        start = now();
        const uint8_t byte = line_tx_next(&tx);
        add(&sending, now() - start);
        start = now();
        const line_event event = line_rx_push(&rx, byte);
        add(&receiving, now() - start);
        if (event == LINE_REJECTED) {
            return 1;
        }
        received += event == LINE_PACKET;
    }
    rig_report("data_bytes", data_bytes);
    rig_report("sending", sending.total);
    rig_report("receiving", receiving.total);
    rig_report("worst_next", sending.worst);
    rig_report("worst_push", receiving.worst);
    rig_report("state", sizeof tx + sizeof rx);
    return 0;
}
