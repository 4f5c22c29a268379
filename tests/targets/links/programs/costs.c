/*
 * Measures each call, for PACKETS packets of SHORTEST to LONGEST random bytes and then for idle.
 * With CHUNK, it calls tx_fill and rx_feed on that many bytes, and not tx_next and rx_push.
 * The unit is instructions on a Cortex-M0, and cycles on an AVR.
 */
#include "line.h"
#include "rig.h"

#if defined(__AVR__)
#include <avr/io.h>

#define START_TIMER() (TCCR1B = _BV(CS10))
#define CLEAR_TIMER() (TCNT1 = 0u)
#define NOW() TCNT1
#define UNITS(ticks) (ticks)
#else
/* Under `-icount shift=10` an instruction takes 1,024 ns, and the timer ticks every 62.5 ns. */
#define TIMER(offset) (*(volatile uint32_t *)(0x40008000u + (offset)))
enum { START = 0x000, CLEAR = 0x00C, CAPTURE = 0x040, WIDTH = 0x508, PRESCALER = 0x510, TICKS = 0x540 };
#define START_TIMER() (TIMER(WIDTH) = 3u, TIMER(PRESCALER) = 0u, TIMER(START) = 1u)
#define CLEAR_TIMER() (TIMER(CLEAR) = 1u)
#define NOW() (TIMER(CAPTURE) = 1u, TIMER(TICKS))
#define UNITS(ticks) (((ticks) * 125u + 1024u) / 2048u)
#endif

#if !defined(IDLE_BYTES)
#define IDLE_BYTES 1024u
#endif

/* Each measurement is a function of its own, so that no spill of its caller is counted. */
#define TIMED(type, name, call)                                 \
    static __attribute__((noinline)) type name(cost *sum)       \
    {                                                           \
        CLEAR_TIMER();                                          \
        const uint32_t start = NOW();                           \
        const type result = call;                               \
        add(sum, NOW() - start);                                \
        return result;                                          \
    }

typedef struct {
    uint32_t total, worst;
} cost;

static uint32_t overhead, received, coded_bytes;
static line_tx tx;
static line_rx rx;

static void add(cost *sum, uint32_t ticks)
{
    const uint32_t count = UNITS(ticks) - overhead;

    sum->total += count;
    sum->worst = count > sum->worst ? count : sum->worst;
}

TIMED(int, nothing, 0)
#if defined(CHUNK)
static uint8_t coded[CHUNK];
static size_t fed;
static line_event event;

TIMED(int, fill, (line_tx_fill(&tx, coded, CHUNK), 0))
TIMED(size_t, feed, line_rx_feed(&rx, &coded[fed], CHUNK - fed, &event))
#else
static uint8_t coded;

TIMED(uint8_t, next, line_tx_next(&tx))
TIMED(line_event, push, line_rx_push(&rx, coded))
#endif

/* Moves a byte or a chunk from the transmitter to the receiver, and returns false at a rejection. */
static bool transfer(cost *sending, cost *receiving)
{
#if defined(CHUNK)
    fill(sending);
    for (fed = 0u; fed < CHUNK && event != LINE_REJECTED;) {
        fed += feed(receiving);
        received += event == LINE_PACKET;
    }
    coded_bytes += CHUNK;
#else
    coded = next(sending);
    const line_event event = push(receiving);

    received += event == LINE_PACKET;
    coded_bytes++;
#endif
    return event != LINE_REJECTED;
}

int rig_main(void)
{
    static uint8_t packet[LONGEST], buffer[LONGEST];
    cost empty = {0u, 0u}, costs[4] = {{0u, 0u}};
    uint32_t noise = 1u, submitted = 0u, data_bytes = 0u;
    bool good = true;

    START_TIMER();
    nothing(&empty);
    overhead = empty.total;
    line_tx_init(&tx);
    line_rx_init(&rx, buffer, sizeof buffer);
    while (good && received < PACKETS) {
        if (!line_tx_busy(&tx) && submitted++ < PACKETS) {
            const size_t length = SHORTEST + (noise >> 8) % (LONGEST - SHORTEST + 1u);

            for (size_t i = 0u; i <= length; i++) {
                noise = noise * 1664525u + 1013904223u;
                packet[i % LONGEST] = (uint8_t)(noise >> 24);
            }
            line_tx_submit(&tx, packet, length);
            data_bytes += length;
        }
        good = transfer(&costs[0], &costs[1]);
    }
    rig_report("data_bytes", data_bytes);
    rig_report("coded_bytes", coded_bytes);
    for (coded_bytes = 0u; good && coded_bytes < IDLE_BYTES;) {
        good = transfer(&costs[2], &costs[3]);
    }
    rig_report("sending", costs[0].total);
    rig_report("receiving", costs[1].total);
    rig_report("sending_idle", costs[2].total / coded_bytes);
    rig_report("receiving_idle", costs[3].total / coded_bytes);
    rig_report("worst_next", costs[0].worst);
    rig_report("worst_push", costs[1].worst);
    rig_report("state", sizeof tx + sizeof rx);
    return !good;
}
