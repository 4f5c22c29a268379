/* An ATmega328P sends PACKETS numbered packets: the main loop submits, and an interrupt sends. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

#include "numbered.h"

static line_tx tx;
static volatile uint8_t sent;

ISR(USART_UDRE_vect)
{
    UDR0 = line_tx_next(&tx);
    sent++;
}

static void idle(uint8_t bytes)
{
    for (sent = 0u; sent < bytes;) {
    }
}

int main(void)
{
    static uint8_t packet[LONGEST];

    line_tx_init(&tx);
    UBRR0 = 25u; /* 38,400 baud */
    UCSR0B = _BV(TXEN0) | _BV(UDRIE0);
    sei();
    for (unsigned int number = 0u; number < PACKETS; number++) {
        idle((uint8_t)(number % 3u * 12u));
        line_tx_submit(&tx, packet, numbered_packet(number, packet));
        while (line_tx_busy(&tx)) {
        }
    }
    idle(32u);
    cli();
    sleep_cpu();
}
