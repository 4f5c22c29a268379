/* A signal stands in for the UART's interrupt, and sends what the main loop submits. */
#include <signal.h>
#include <stdio.h>
#include <sys/time.h>

#include "line.h"

#define PACKETS 300u

static line_tx tx;
static line_rx rx;
static uint8_t packet[4], incoming[4];
static volatile unsigned int received, errors;

static void interrupt(int number)
{
    (void)number;
    for (int k = 0; k < 5; k++) {
        const line_event event = line_rx_push(&rx, line_tx_next(&tx));

        if (event != LINE_NOTHING) {
            errors += event != LINE_PACKET || line_rx_length(&rx) != 4u || incoming[3] != (uint8_t)received;
            received++;
        }
    }
}

int main(void)
{
    const struct itimerval often = {{0, 50}, {0, 50}};
    const struct sigaction action = {.sa_handler = interrupt};

    line_tx_init(&tx);
    line_rx_init(&rx, incoming, sizeof incoming);
    sigaction(SIGALRM, &action, NULL);
    setitimer(ITIMER_REAL, &often, NULL);
    for (unsigned int number = 0u; number < PACKETS; number++) {
        packet[3] = (uint8_t)number;
        line_tx_submit(&tx, packet, sizeof packet);
        while (line_tx_busy(&tx)) {
        }
    }
    while (received < PACKETS) {
    }
    printf("%u errors\n", errors);
    return 0;
}
