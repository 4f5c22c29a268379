/* This file cuts primers and adapters off a read. Scores are log-likelihood ratios, in nats. */

#define MOST_FLANKS 8
#define EDIT_COST 3.5f
/* A flank that lies inside the read had many places to match by chance. */
#define INSIDE_COST 5.0f
/* A flank needs the first score where most reads have one, and the second where they do not. */
#define EXPECTED_SCORE -6.0f
#define UNEXPECTED_SCORE 14.0f
/* From this score on, a read clearly has a flank. */
#define CLEAR_FLANK_SCORE 7.0f
/* A flank that is cut short also had many ways to match by chance. */
#define PARTIAL_COST 3.0f
/* These cost a length far from the body's, and cap the cost of one unlike that of other reads. */
#define COST_A_SYMBOL 0.15f
#define MOST_UNUSUAL 8.0f

typedef struct {
    int length; /* from the end of the read to the body */
    float score;
} Cut;

/* A scan gives the edit distance from a flank to the text that ends at each symbol of a read, by
 * Myers' bit-parallel method. The flank may hang over the read's end. */
typedef struct {
    uint64_t equal[4], plus, minus;
    int size, distance;
} Scan;

/* Only so many symbols of a flank, next to the body, are looked for. */
static int scanned(const Model *model)
{
    return 48 / (model->letters / 2);
}

/* Side 1 is for a read that is scanned from its end. */
static Scan start_scan(const Model *model, int flank, int side)
{
    const int whole = model->flanks.lengths[flank];
    Scan scan = {{0}, 0, 0, MIN(whole, scanned(model)), 0};
    const uint8_t *letters = symbols_of(&model->flanks, flank) + whole - scan.size;

    for (int at = 0; at < scan.size; at++) {
        scan.equal[LETTER(letters[at]) ^ (side ? complement(model) : 0)] |= (uint64_t)1 << at;
    }
    return scan;
}

INLINE int advance(Scan *scan, uint8_t symbol)
{
    const uint64_t plus = scan->plus, same = scan->equal[LETTER(symbol)] | scan->minus;
    const uint64_t diagonal = (((same & plus) + plus) ^ plus) | same;
    const uint64_t up = scan->minus | ~(diagonal | plus), down = diagonal & plus;

    scan->plus = down << 1 | ~(diagonal | up << 1);
    scan->minus = diagonal & up << 1;
    scan->distance += (int)(up >> (scan->size - 1) & 1) - (int)(down >> (scan->size - 1) & 1);
    return scan->distance;
}

/* Finds the best place for a flank. */
static Cut find_flank(const Model *model, int flank, const uint8_t *read, int length, int side)
{
    Scan scan = start_scan(model, flank, side);
    const int size = scan.size;
    Cut best = {0, -INFINITY};

    for (int at = 1; at <= length; at++) {
        const int distance = advance(&scan, read[side ? length - at : at - 1]);
        const float cost = at > size + 3 ? INSIDE_COST : 4 * at < 3 * size ? PARTIAL_COST : 0;
        const float score = (float)MIN(at, size) * model->nats - (float)distance * EDIT_COST - cost;

        if (score > best.score) {
            best = (Cut){at, score};
        }
    }
    return best;
}

static float length_cost(const Model *model, const Typical *typical, int length)
{
    const int off = MAX(length - model->body, model->body * 2 / 3 - length);
    const float unusual = fabsf((float)length - typical->length) / (typical->spread + 1);

    return COST_A_SYMBOL * (float)MAX(off, 0) + MIN(unusual, MOST_UNUSUAL);
}

/* Narrows each read to its body. `found` gets, for each read's start and end, whether it clearly
 * had a flank there. */
void pool_trim(const Model *model, const Sequences *reads, const Typical *typical,
               uint8_t *found, int64_t first, int64_t last)
{
    for (int64_t item = first; item < last; item++) {
        const int length = reads->lengths[item];
        Cut cuts[2][MOST_FLANKS + 1] = {{{0, 0}}, {{0, 0}}};
        Cut head = {0, 0}, foot = {0, 0};
        int counts[2] = {1, 1};
        float best = -INFINITY;

        for (int side = 0; side < 2; side++) {
            for (int flank = 0; flank < MIN(model->flank_count, MOST_FLANKS); flank++) {
                const Cut cut = find_flank(model, flank, symbols_of(reads, item), length, side);
                const bool modest = 5 * (length - cut.length) >= 3 * MIN(model->body, length);
                const bool expected = typical->flanked[side] && modest;

                if (cut.score > (expected ? EXPECTED_SCORE : UNEXPECTED_SCORE)) {
                    cuts[side][counts[side]++] = cut;
                }
            }
        }
        for (const Cut *one = cuts[0]; one < cuts[0] + counts[0]; one++) {
            for (const Cut *other = cuts[1]; other < cuts[1] + counts[1]; other++) {
                const int left = length - one->length - other->length;
                const float score = one->score + other->score - length_cost(model, typical, left);

                if (left >= model->body / 8 && score > best) {
                    best = score;
                    head = *one;
                    foot = *other;
                }
            }
        }
        found[2 * item] = head.score > CLEAR_FLANK_SCORE;
        found[2 * item + 1] = foot.score > CLEAR_FLANK_SCORE;
        reads->starts[item] += head.length;
        reads->lengths[item] = MIN(length - head.length - foot.length, model->longest);
    }
}
