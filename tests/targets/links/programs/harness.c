/*
 * The firmware of a link called `line`, between standard input and output. Numbers are 32 bits.
 *
 *     harness send SIZE       reads (pause, length, packet) and writes SIZE coded bytes; standard
 *                             error gets the number of bytes sent before each submit
 *     harness receive ROOM    reads coded bytes and writes (bytes read, length or -1, packet)
 *
 * Buffers have their exact size and are freed at once, so that a sanitizer sees any stray access.
 */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "line.h"

static void send(long size)
{
    line_tx tx;
    uint8_t *packet = NULL;
    uint32_t head[2];
    bool waiting = false;

    assert(line_tx_init(&tx) == LINE_OK);
    for (long sent = 0; sent < size; sent++) {
        if (line_tx_busy(&tx)) {
            assert(line_tx_submit(&tx, NULL, 0u) == LINE_BUSY);
        } else {
            free(packet);
            packet = NULL;
            waiting = waiting || fread(head, sizeof head, 1, stdin) == 1;
            if (waiting && head[0]-- == 0u) {
                waiting = false;
                packet = head[1] ? malloc(head[1]) : NULL;
                assert(!packet || fread(packet, head[1], 1, stdin) == 1);
                assert(line_tx_submit(&tx, packet, head[1]) == LINE_OK);
                fprintf(stderr, "%ld\n", sent);
            }
        }
        putchar(line_tx_next(&tx));
    }
    free(packet);
}

static void receive(size_t room)
{
    line_rx rx;
    uint8_t *buffer = room ? malloc(room) : NULL;
    int32_t head[2] = {0, 0};

    assert(line_rx_init(&rx, buffer, room) == LINE_OK);
    for (int byte = getchar(); byte != EOF; byte = getchar()) {
        const line_event event = line_rx_push(&rx, (uint8_t)byte);

        head[0]++;
        if (event != LINE_NOTHING) {
            head[1] = event == LINE_PACKET ? (int32_t)line_rx_length(&rx) : -1;
            fwrite(head, sizeof head, 1, stdout);
            if (head[1] > 0) {
                fwrite(buffer, (size_t)head[1], 1, stdout);
            }
        }
    }
    fprintf(stderr, "%d %d\n", line_rx_locked(&rx), line_rx_inverted(&rx));
    free(buffer);
}

int main(int count, char **words)
{
    const uint8_t byte = 0u;
    line_tx tx;
    line_rx rx;

    assert(count == 3 && line_selftest() == LINE_OK);
    assert(line_tx_init(NULL) == LINE_NULL_POINTER && line_tx_init(&tx) == LINE_OK);
    assert(line_tx_submit(&tx, NULL, 1u) == LINE_NULL_POINTER);
    assert(line_tx_submit(&tx, &byte, LINE_MAX_PACKET + 1u) == LINE_BAD_LENGTH);
    assert(line_rx_init(NULL, NULL, 0u) == LINE_NULL_POINTER);
    assert(line_rx_init(&rx, NULL, 1u) == LINE_NULL_POINTER && !line_tx_busy(&tx));
    if (strcmp(words[1], "send") == 0) {
        send(atol(words[2]));
    } else {
        receive((size_t)atol(words[2]));
    }
    return 0;
}
