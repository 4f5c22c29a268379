/*
 * avr_wire IMAGE SENT [RECEIVED]: runs an ATmega328P, and writes what its UART sends, which simavr
 * itself prints only as text. It stops when the program does, or when RECEIVED has been fed to it.
 */
#include <stdio.h>

#include <simavr/avr_uart.h>
#include <simavr/sim_elf.h>

enum { CYCLES_A_BYTE = 5000 }; /* a little slower than 38,400 baud */

static void record(avr_irq_t *irq, uint32_t byte, void *file)
{
    (void)irq;
    fputc((int)byte, file);
}

int main(int count, char **words)
{
    static elf_firmware_t firmware;
    uint32_t flags = 0;

    if (count < 3 || elf_read_firmware(words[1], &firmware) != 0) {
        return 1;
    }
    FILE *sent = fopen(words[2], "wb"), *received = count > 3 ? fopen(words[3], "rb") : NULL;
    avr_t *avr = avr_make_mcu_by_name("atmega328p");

    avr_init(avr);
    firmware.frequency = 16000000;
    avr_load_firmware(avr, &firmware);
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
    avr_irq_t *uart = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
    avr_irq_register_notify(uart + UART_IRQ_OUTPUT, record, sent);

    for (avr_cycle_count_t due = 0; avr_run(avr) != cpu_Done && avr->state != cpu_Crashed;) {
        if (received && avr->cycle >= due) {
            const int byte = fgetc(received);

            if (byte == EOF) {
                break;
            }
            avr_raise_irq(uart + UART_IRQ_INPUT, (uint32_t)byte);
            due += CYCLES_A_BYTE;
        }
    }
    return fclose(sent) != 0 || avr->state == cpu_Crashed;
}
