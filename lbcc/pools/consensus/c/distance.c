/* Myers' bit-parallel method gives the edit distance from one sequence to several at once. */

#define RIVALS 4
#define MOST_WORDS (LONGEST / 64)

typedef uint64_t Words __attribute__((vector_size(8 * RIVALS)));

typedef struct {
    const uint8_t *symbols;
    int length;
} Slice;

/* Returns bit `plane` of up to eight symbols, with the first one lowest. */
static uint64_t plane_of(const uint8_t *symbols, int count, int plane)
{
    uint64_t bytes = 0;

    if (count >= 8 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
        memcpy(&bytes, symbols, 8);
    } else {
        for (int at = 0; at < MIN(count, 8); at++) {
            bytes |= (uint64_t)symbols[at] << 8 * at;
        }
    }
    return (bytes >> plane & 0x0101010101010101u) * 0x0102040810204080u >> 56;
}

INLINE void edit_distances_body(Slice text, const Slice *rivals, int count, int *distances)
{
    Words equal[MOST_WORDS][4], plus[MOST_WORDS], minus[MOST_WORDS];
    int words = 0;

    for (int rival = 0; rival < count; rival++) {
        words = MAX(words, (rivals[rival].length + 63) / 64);
    }
    for (int word = 0; word < words; word++) {
        Words low = {0}, high = {0};

        for (int rival = 0; rival < count; rival++) {
            const Slice slice = rivals[rival];
            uint64_t planes[2] = {0, 0};

            for (int at = 64 * word; at < MIN(slice.length, 64 * word + 64); at += 8) {
                planes[0] |= plane_of(slice.symbols + at, slice.length - at, 0) << at % 64;
                planes[1] |= plane_of(slice.symbols + at, slice.length - at, 1) << at % 64;
            }
            low[rival] = planes[0];
            high[rival] = planes[1];
        }
        equal[word][0] = ~high & ~low;
        equal[word][1] = ~high & low;
        equal[word][2] = high & ~low;
        equal[word][3] = high & low;
        minus[word] = (Words){0};
        plus[word] = ~minus[word];
    }
    for (int at = 0; at < text.length; at++) {
        Words carry_down = {0}, carry_up = carry_down + 1;

        for (int word = 0; word < words; word++) {
            const Words same = equal[word][LETTER(text.symbols[at])] | minus[word] | carry_down;
            const Words diagonal = (((same & plus[word]) + plus[word]) ^ plus[word]) | same;
            const Words up = minus[word] | ~(diagonal | plus[word]), down = diagonal & plus[word];
            const Words ups = up << 1 | carry_up;

            plus[word] = down << 1 | carry_down | ~(diagonal | ups);
            minus[word] = diagonal & ups;
            carry_up = up >> 63;
            carry_down = down >> 63;
        }
    }
    for (int rival = 0; rival < count; rival++) {
        distances[rival] = text.length;
        for (int word = 0, left = rivals[rival].length; left > 0; word++, left -= 64) {
            const uint64_t used = left < 64 ? ((uint64_t)1 << left) - 1 : ~(uint64_t)0;

            distances[rival] += __builtin_popcountll(plus[word][rival] & used) -
                                __builtin_popcountll(minus[word][rival] & used);
        }
    }
}

VECTORISED(edit_distances, (Slice text, const Slice *rivals, int count, int *distances),
           (text, rivals, count, distances))

static Slice slice_of(const Sequences *sequences, int64_t item)
{
    return (Slice){symbols_of(sequences, item), sequences->lengths[item]};
}

int32_t pool_distance(const Sequences *sequences, int64_t one, int64_t other)
{
    const Slice rival = slice_of(sequences, other);
    int distance;

    edit_distances(slice_of(sequences, one), &rival, 1, &distance);
    return distance;
}
