/* A micro:bit sends PACKETS numbered packets through its UART, with some idle between them. */
#include "numbered.h"
#include "rig.h"

#define UART(offset) (*(volatile uint32_t *)(0x40002000u + (offset)))
enum { START_TX = 0x008, TX_READY = 0x11C, ENABLE = 0x500, TX_DATA = 0x51C };

static line_tx tx;

static void send(unsigned int bytes)
{
    while (bytes-- != 0u) {
        UART(TX_READY) = 0u;
        UART(TX_DATA) = line_tx_next(&tx);
        while (UART(TX_READY) == 0u) {
        }
    }
}

int rig_main(void)
{
    uint8_t packet[LONGEST];

    UART(ENABLE) = 4u;
    UART(START_TX) = 1u;
    line_tx_init(&tx);
    for (unsigned int number = 0u; number < PACKETS; number++) {
        send(number % 3u * 12u);
        line_tx_submit(&tx, packet, numbered_packet(number, packet));
        while (line_tx_busy(&tx)) {
            send(1u);
        }
    }
    send(32u);
    return line_selftest();
}
