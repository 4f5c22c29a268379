/*
 * The firmware of a link called `line`, between standard input and output. Numbers are 32 bits.
 *
 *     harness send SIZE CHUNK       reads (pause, length, packet) and writes SIZE coded bytes.
 *                                   Standard error gets the bytes sent at each submit, and whenever
 *                                   tx_done has just turned true.
 *     harness receive ROOM CHUNK    reads coded bytes and writes (bytes read, length or -1, packet).
 *                                   Standard error gets locked, inverted, up, and the bytes after
 *                                   which up was true.
 *
 * With a CHUNK above 0 it calls tx_fill and rx_feed, on random sizes up to that.
 *
 * Buffers have their exact size and are freed at once, so that a sanitizer sees any stray access.
 */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "line.h"

static size_t chunk;

static size_t next_size(size_t left)
{
    const size_t size = chunk ? (size_t)rand() % (chunk + 1u) : 1u;

    return size < left ? size : left;
}

static void send(size_t size)
{
    line_tx tx;
    uint8_t *packet = NULL;
    uint32_t head[2];
    bool waiting = false;

    assert(line_tx_init(&tx) == LINE_OK && line_tx_done(&tx));
    for (size_t sent = 0, count; sent < size; sent += count) {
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
                fprintf(stderr, "submitted %zu\n", sent);
            }
        }
        const bool was_done = line_tx_done(&tx);
        uint8_t *const coded = malloc(count = next_size(size - sent));

        if (chunk) {
            line_tx_fill(&tx, coded, count);
        } else {
            *coded = line_tx_next(&tx);
        }
        fwrite(coded, 1, count, stdout);
        free(coded);
        if (!was_done && line_tx_done(&tx)) {
            fprintf(stderr, "done %zu\n", sent + count);
        }
    }
    free(packet);
}

static void receive(size_t room)
{
    static uint8_t input[1 << 23];
    const size_t size = fread(input, 1, sizeof input, stdin);
    line_rx rx;
    uint8_t *buffer = room ? malloc(room) : NULL;
    size_t up = 0;

    assert(size < sizeof input && line_rx_init(&rx, buffer, room) == LINE_OK);
    for (size_t read = 0; read < size;) {
        line_event event;

        if (chunk) {
            const size_t count = next_size(size - read);
            uint8_t *const coded = memcpy(malloc(count), input + read, count);
            const size_t used = line_rx_feed(&rx, coded, count, &event);

            assert(used == count || (used < count && event != LINE_NOTHING));
            read += used;
            free(coded);
        } else {
            event = line_rx_push(&rx, input[read++]);
            up += line_rx_up(&rx);
        }
        if (event != LINE_NOTHING) {
            const int32_t head[2] = {(int32_t)read, event == LINE_PACKET ? (int32_t)line_rx_length(&rx) : -1};

            fwrite(head, sizeof head, 1, stdout);
            if (head[1] > 0) {
                fwrite(buffer, (size_t)head[1], 1, stdout);
            }
        }
    }
    fprintf(stderr, "%d %d %d %zu\n", line_rx_locked(&rx), line_rx_inverted(&rx), line_rx_up(&rx), up);
    free(buffer);
}

int main(int count, char **words)
{
    const uint8_t byte = 0u;
    line_tx tx;
    line_rx rx;

    assert(count == 4 && line_selftest() == LINE_OK);
    assert(line_tx_init(NULL) == LINE_NULL_POINTER && line_tx_init(&tx) == LINE_OK);
    assert(line_tx_submit(&tx, NULL, 1u) == LINE_NULL_POINTER);
    assert(line_tx_submit(&tx, &byte, LINE_MAX_PACKET + 1u) == LINE_BAD_LENGTH);
    assert(line_rx_init(NULL, NULL, 0u) == LINE_NULL_POINTER);
    assert(line_rx_init(&rx, NULL, 1u) == LINE_NULL_POINTER && !line_tx_busy(&tx));
    chunk = (size_t)atol(words[3]);
    if (strcmp(words[1], "send") == 0) {
        send((size_t)atol(words[2]));
    } else {
        receive((size_t)atol(words[2]));
    }
    return 0;
}
