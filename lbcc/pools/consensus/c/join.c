/* This file joins the two reads of a pair, where each holds only one end of the body. */

#define MISMATCH_COST 3.0f
/* These are the cost of each symbol by which a joined read misses the body's length, and its
 * cap. */
#define SHIFT_COST 2.0f
#define MOST_SHIFT_COST 16.0f
/* From this length on, an overlap needs a minimum score, which grows with its length. */
#define LONG_OVERLAP 16
#define NEEDED_SCORE(overlap) (4 + (float)(overlap) / 8)
#define WIDEST_GAP 4

/* The mate starts `shift` symbols into the read, and they agree best from `begin` to `end`. */
typedef struct {
    int shift, begin, end;
    float score;
} Overlap;

static Overlap best_stretch(const Model *model, const uint8_t *read, int length,
                            const uint8_t *mate, int mate_length, int shift)
{
    const int from = MAX(shift, 0), to = MIN(length, shift + mate_length);
    const int middle = MIN((from + to) / 2, length);
    Overlap best = {shift, middle, middle, 0};
    float score = 0;

    for (int at = from, begin = from; at < to; at++) {
        score += LETTER(read[at] ^ mate[at - shift]) ? -MISMATCH_COST : model->nats;
        begin = score <= 0 ? at + 1 : begin;
        score = MAX(score, 0);
        if (score > best.score) {
            best = (Overlap){shift, begin, at + 1, score};
        }
    }
    return best;
}

static uint8_t likelier(uint8_t one, uint8_t other)
{
    const uint8_t better = MAX(one, other);
    const int doubt = LETTER(one ^ other) ? QUALITY(MIN(one, other)) : 0;

    return doubt ? (uint8_t)(MAX(QUALITY(better) - doubt, 2) << 2 | LETTER(better)) : better;
}

/* Each of `joined` has room for both reads and WIDEST_GAP. Its length is 0 if they stay apart.
 * `scores` gets the log-odds of each overlap. */
void pool_join(const Model *model, const Sequences *reads, const Sequences *mates,
               const Sequences *joined, float *scores, int64_t first, int64_t last)
{
    for (int64_t item = first; item < last; item++) {
        const uint8_t *read = symbols_of(reads, item);
        const int length = reads->lengths[item], mate_length = mates->lengths[item];
        const int expected = model->body - mate_length, reach = 16 + model->body / 4;
        uint8_t mate[LONGEST], *out = symbols_of(joined, item);
        Overlap best = {0, 0, 0, -INFINITY};

        turn_round(model, symbols_of(mates, item), mate_length, mate);
        for (int step = 0; step <= 2 * reach; step++) {
            const int off = step % 2 ? -(step + 1) / 2 : step / 2, shift = expected + off;
            const float cost = MIN(SHIFT_COST * (float)abs(off), MOST_SHIFT_COST);
            const float most = model->nats * (float)MAX(MIN(length - shift, mate_length), 0);

            if (shift <= length + WIDEST_GAP && most - cost > best.score) {
                Overlap overlap = best_stretch(model, read, length, mate, mate_length, shift);

                overlap.score -= cost;
                best = overlap.score > best.score ? overlap : best;
            }
        }
        const int total = best.shift + mate_length, shared = length - expected;
        const bool proved = best.score >= (shared < LONG_OVERLAP ? 0 : NEEDED_SCORE(shared));

        scores[item] = best.score;
        joined->lengths[item] = 0;
        if (!proved || best.shift <= 0 || total <= length || total > model->longest) {
            continue;
        }
        for (int at = 0; at < total; at++) {
            const uint8_t late = at >= best.shift ? mate[at - best.shift] : 0;

            out[at] = at < best.begin ? read[at] : at < best.end ? likelier(read[at], late) : late;
        }
        joined->lengths[item] = total;
    }
}
