/* This file loads one cluster at a time, so that the likelihood of its reads can be computed. */

#define LANES 8
#define DEEPEST 64 /* the reads of a cluster that are used */
#define WIDEST 96
#define GUARD 3 /* zeros on either side of a row's band */
#define FLOOR 1e-15f /* keeps products out of the slow subnormal range */

/* A consensus has, at each position, these edits: each letter in its place, each letter before it,
 * and its removal. */
enum { SUBSTITUTE = 0, INSERT = 4, DELETE = 8, EDITS = 9 };

typedef float Lanes __attribute__((vector_size(4 * LANES)));
typedef int32_t LaneBits __attribute__((vector_size(4 * LANES)));

typedef struct {
    const uint8_t *symbols;
    int length;
    bool backward;
    float begin, end; /* on the consensus */
    float fit;        /* the log-likelihood */
    int64_t item;
} Member;

typedef struct {
    const Model *model;
    const Channel *channel;
    float emissions[256][4]; /* of each symbol, for each letter of the consensus */
    float leeway;            /* widens the band on either side */
    float shortfall;         /* scales the odds of a read that stops short */
    Member members[DEEPEST];
    int depth;
    uint8_t consensus[LONGEST];
    int length;
    float gains[LONGEST + 1][EDITS]; /* in nats */
    /* The rest describes the reads in the lanes. */
    int width, lowest[LONGEST + 1], offsets[LANES];
    Lanes (*emitted)[4], (*aligned)[4], (*sums)[EDITS], *forward, *backward, *deleted;
    Lanes memory[];
} Work;

static Work *new_work(const Model *model, const Channel *channel)
{
    const size_t rows = (size_t)model->longest + 1, columns = 2 * rows + WIDEST + 2 * GUARD;
    const size_t band = WIDEST + 2 * GUARD;
    const size_t count = 8 * columns + rows * (EDITS + 1 + band) + 2 * band;
    const float kept = 1 - channel->deletion - channel->insertion, letters = (float)model->letters;
    Work *work = os_allocate_aligned(64, sizeof(Work) + count * sizeof(Lanes));

    if (!work) {
        return NULL;
    }
    work->model = model;
    work->channel = channel;
    work->leeway = 0;
    work->shortfall = 1;
    work->emitted = (Lanes(*)[4])work->memory;
    work->aligned = work->emitted + columns;
    work->sums = (Lanes(*)[EDITS])(work->aligned + columns);
    work->deleted = (Lanes *)(work->sums + rows);
    work->backward = work->deleted + rows;
    work->forward = work->backward + 2 * band;
    for (int symbol = 0; symbol < 256; symbol++) {
        const float wrong = channel->substitution[QUALITY(symbol)];

        for (int letter = 0; letter < 4; letter++) {
            const float chance = letter == LETTER(symbol) ? 1 - wrong : wrong / (letters - 1);

            work->emissions[symbol][letter] = QUALITY(symbol) ? kept * letters * chance : kept;
        }
    }
    return work;
}

static float slope_of(const Member *member)
{
    const float slope = (float)member->length / MAX(member->end - member->begin, 1);

    return MIN(MAX(slope, 0.6f), 1.5f);
}

/* Reads of similar slope share a band best, so they are sorted by slope. */
static void load_cluster(Work *work, const Clusters *clusters, int64_t cluster)
{
    const int64_t first = clusters->firsts[cluster];

    work->length = clusters->consensus.lengths[cluster];
    for (int at = 0; at < work->length; at++) {
        work->consensus[at] = LETTER(symbols_of(&clusters->consensus, cluster)[at]);
    }
    work->depth = (int)MIN(clusters->firsts[cluster + 1] - first, DEEPEST);
    for (int n = 0; n < work->depth; n++) {
        const Placement place = clusters->placements[first + n];
        const Slice read = slice_of(&clusters->reads, first + n);
        const Member member = {
            .symbols = read.symbols,
            .length = read.length,
            .backward = place.head > place.foot,
            .begin = MIN(place.head, place.foot),
            .end = MAX(place.head, place.foot),
            .item = first + n,
        };
        int at = n;

        for (; at > 0 && slope_of(&work->members[at - 1]) > slope_of(&member); at--) {
            work->members[at] = work->members[at - 1];
        }
        work->members[at] = member;
    }
}

static uint8_t symbol_at(const Work *work, const Member *member, int at)
{
    return member->backward ? member->symbols[member->length - 1 - at] ^ complement(work->model)
                            : member->symbols[at];
}
