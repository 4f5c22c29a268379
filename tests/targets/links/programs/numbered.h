/* Packets that a test can make again from their number. */
#include "line.h"

#define LONGEST 24u

static inline size_t numbered_packet(unsigned int number, uint8_t *packet)
{
    const size_t length = number % (LONGEST + 1u);

    for (size_t i = 0u; i < length; i++) {
        packet[i] = (uint8_t)((number >> (i % 2u * 8u)) + i * i * 37u);
    }
    return length;
}
