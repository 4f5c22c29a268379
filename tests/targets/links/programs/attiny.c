/* A repeater, which uses both directions: the least that a program adds to a link. */
#include <avr/io.h>

#include "line.h"

static line_tx tx;
static line_rx rx;
static uint8_t buffer[LINE_MAX_PACKET];

int main(void)
{
    line_tx_init(&tx);
    line_rx_init(&rx, buffer, sizeof buffer);
    for (;;) {
        USIDR = line_tx_next(&tx);
        if (!line_tx_busy(&tx) && line_rx_push(&rx, USIBR) == LINE_PACKET) {
            line_tx_submit(&tx, buffer, line_rx_length(&rx));
        }
    }
}
