/* Each sequence is matched with the most similar earlier one, by shared seeds and then
 * alignment. */

#define MOST_COMPARED 64
#define SCATTER 0x9E3779B97F4A7C15u
/* Two overlapping sequences are laid against each other by substrings of so many nats. */
#define ANCHOR_NATS 10.0f
#define ANCHOR_BITS 10
/* An overlap must score so much more than an alignment from end to end, which is likelier. */
#define OVERLAP_COST 4.0f

typedef struct {
    int32_t parent;
    float score; /* the edits by which it beats unrelated sequences */
    Placement placement;
} Match;

typedef struct {
    uint8_t *votes; /* for each indexed sequence; all 0 between searches */
    uint32_t *hits;
} Tally;

static uint64_t seed_mask(const Model *model, int length)
{
    return ~(uint64_t)0 >> (64 - MIN(length * (model->letters / 2), 64));
}

static uint64_t rolled(const Model *model, uint64_t seed, uint8_t symbol)
{
    return seed << model->letters / 2 | LETTER(symbol);
}

/* Writes the bucket and the bin of each seed, and returns their number. */
static int seeds_of(const Model *model, const Index *index, Slice slice, uint32_t (*seeds)[2])
{
    const uint64_t mask = seed_mask(model, index->length);
    const bool direct = mask >> index->bucket_bits == 0;
    const uint32_t step = ((uint32_t)index->bins << 16) / (uint32_t)MAX(slice.length, 1);
    uint64_t seed = 0;
    int count = 0;

    for (int at = 0; at < slice.length; at++) {
        seed = rolled(model, seed, slice.symbols[at]) & mask;

        const uint64_t hash = (seed + 1) * SCATTER;

        seeds[count][0] = (uint32_t)(direct ? seed : hash >> (64 - index->bucket_bits));
        seeds[count][1] = (uint32_t)at * step >> 16;
        count += (at + 1 >= index->length) & ((hash >> 24 & (uint64_t)(index->sampling - 1)) == 0);
    }
    for (int n = 0; n < count; n++) {
        __builtin_prefetch(index->offsets + (int64_t)seeds[n][0] * index->bins + seeds[n][1]);
    }
    return count;
}

/* Does the first half of a counting sort, on zeroed offsets. Returns the number of entries. */
int64_t pool_count_seeds(const Model *model, const Sequences *sequences, int64_t count,
                         const Index *index)
{
    const int64_t slots = (int64_t)index->bins << index->bucket_bits;
    uint32_t seeds[LONGEST][2];

    for (int64_t item = 0; item < count; item++) {
        for (int n = seeds_of(model, index, slice_of(sequences, item), seeds); n--;) {
            index->offsets[(int64_t)seeds[n][0] * index->bins + seeds[n][1] + 2]++;
        }
    }
    for (int64_t slot = 0; slot < slots; slot++) {
        index->offsets[slot + 2] += index->offsets[slot + 1];
    }
    return index->offsets[slots + 1];
}

void pool_fill_index(const Model *model, const Sequences *sequences, int64_t count,
                     const Index *index)
{
    uint32_t seeds[LONGEST][2];

    for (int64_t item = 0; item < count; item++) {
        for (int n = seeds_of(model, index, slice_of(sequences, item), seeds); n--;) {
            const int64_t slot = (int64_t)seeds[n][0] * index->bins + seeds[n][1];

            index->entries[index->offsets[slot + 1]++] = (uint32_t)item;
        }
    }
}

/* Chooses the sequences before `item` that share the most seeds with the query, best first. */
static int shortlist(const Model *model, const Index *index, Slice query, int64_t item,
                     const Tally *tally, uint32_t *chosen)
{
    uint32_t seeds[LONGEST][2], ranges[LONGEST][2], *const hits = tally->hits;
    uint8_t scores[MOST_COMPARED + 1], *const votes = tally->votes;
    const int seed_count = seeds_of(model, index, query, seeds);
    int hit_count = 0, count = 0, least = index->bins > 1;

    for (int n = 0; n < seed_count; n++) {
        const uint32_t *bucket = index->offsets + (int64_t)seeds[n][0] * index->bins;
        const int bin = (int)seeds[n][1];

        ranges[n][0] = bucket[MAX(bin - index->reach, 0)];
        ranges[n][1] = bucket[MIN(bin + index->reach + 1, index->bins)];
        __builtin_prefetch(index->entries + ranges[n][0]);
    }
    for (int n = 0; n < seed_count; n++) {
        const uint32_t *entry = index->entries + ranges[n][0];
        const uint32_t *end = entry + MIN(ranges[n][1] - ranges[n][0], (uint32_t)index->most_hits);

        for (; entry < end; entry++) {
            hits[hit_count] = *entry;
            hit_count += *entry < item;
        }
    }
    for (int n = 0; n < hit_count; n++) {
        votes[hits[n]] += votes[hits[n]] < UINT8_MAX;
    }
    for (int n = 0; n < hit_count; n++) {
        const uint8_t score = votes[hits[n]];

        votes[hits[n]] = 0;
        if (score > least) {
            int at = MIN(count, index->compared - 1);

            for (; at > 0 && scores[at - 1] < score; at--) {
                scores[at] = scores[at - 1];
                chosen[at] = chosen[at - 1];
            }
            scores[at] = score;
            chosen[at] = hits[n];
            count = MIN(count + 1, index->compared);
            least = count == index->compared ? scores[count - 1] : least;
        }
    }
    return count;
}

static float match_score(const Threshold *threshold, int one, int other, int distance)
{
    /* Unrelated sequences of unequal length are farther apart. */
    const float length = (float)(one + other) / 2 + (float)abs(one - other) / 4;
    const float score = length * threshold->unrelated - (float)distance;

    return score > threshold->margin && (float)distance < length * threshold->noise ? score : 0;
}

/* Lays the query on the target where their shared substrings put it. */
static Match overlap_match(const Model *model, const Threshold *threshold, Slice query,
                           Slice target)
{
    const int size = (int)(ANCHOR_NATS / model->nats) + 1;
    const uint64_t mask = seed_mask(model, size);
    struct { uint16_t seed, end; } table[1 << ANCHOR_BITS] = {{0, 0}};
    int16_t shifts[LONGEST];
    uint16_t support[LONGEST + 2] = {0}; /* for each two shifts */
    int count = 0, peak = 0, distance;
    uint64_t seed = 0;

    for (int at = 1; at <= query.length; at++) {
        seed = rolled(model, seed, query.symbols[at - 1]) & mask;
        table[seed * SCATTER >> (64 - ANCHOR_BITS)].seed = (uint16_t)seed;
        table[seed * SCATTER >> (64 - ANCHOR_BITS)].end = (uint16_t)at;
    }
    for (int at = 1; at <= target.length; at++) {
        seed = rolled(model, seed, target.symbols[at - 1]) & mask;

        const uint64_t slot = seed * SCATTER >> (64 - ANCHOR_BITS);

        if (MIN(at, table[slot].end) >= size && table[slot].seed == (uint16_t)seed) {
            const int shift = at - table[slot].end, cell = (shift + LONGEST) / 2;

            shifts[count++] = (int16_t)shift;
            peak = ++support[cell] > support[(peak + LONGEST) / 2] || count == 1 ? shift : peak;
        }
    }
    /* Insertions and deletions move the shift along the way. */
    const int drift = 4 + query.length / 32;
    int early = peak, late = peak;

    for (int n = 0; n < count; n++) {
        late = abs(shifts[n] - peak) <= drift ? shifts[n] : late;
        early = abs(shifts[count - 1 - n] - peak) <= drift ? shifts[count - 1 - n] : early;
    }
    const int begin = MAX(-early, 0), end = MIN(query.length, target.length - late);
    const int covered = end + late - begin - early;

    if (count == 0 || end <= begin || covered <= 0) {
        return (Match){0};
    }
    const Slice part = {target.symbols + begin + early, covered};

    edit_distances((Slice){query.symbols + begin, end - begin}, &part, 1, &distance);
    return (Match){0, match_score(threshold, end - begin, covered, distance),
                   {(float)early, (float)(query.length + late)}};
}

static Match best_match(const Model *model, const Sequences *sequences, const Index *index,
                        const Threshold *threshold, Slice query, const uint32_t *chosen, int count)
{
    Match best = {0};

    for (int from = 0; from < count; from += RIVALS) {
        const int batch = MIN(count - from, RIVALS);
        Slice rivals[RIVALS];
        int distances[RIVALS];

        for (int n = 0; n < batch; n++) {
            rivals[n] = slice_of(sequences, chosen[from + n]);
        }
        edit_distances(query, rivals, batch, distances);
        for (int n = 0; n < batch; n++) {
            Match match = {0, match_score(threshold, query.length, rivals[n].length, distances[n]),
                           {0, (float)rivals[n].length}};
            const bool close = match.score > 0 && distances[n] <= 2 * OVERLAP_COST;

            if (from + n == 0 && index->bins == 1 && !close) {
                const Match overlap = overlap_match(model, threshold, query, rivals[n]);

                match = overlap.score > match.score + OVERLAP_COST ? overlap : match;
            }
            match.parent = (int32_t)chosen[from + n];
            best = match.score > best.score ? match : best;
        }
    }
    return best;
}

/* Sets the parent of each sequence that has one among the first `indexed`, and its place there. */
int pool_match(const Model *model, const Sequences *sequences, int64_t indexed, const Index *index,
               const Threshold *threshold, int32_t *parents, Placement *placements,
               int64_t first, int64_t last)
{
    const size_t most_hits = (size_t)model->longest * (size_t)index->most_hits + 1;
    const Tally tally = {calloc((size_t)indexed + 1, 1), malloc(most_hits * sizeof(uint32_t))};
    const bool ready = tally.votes && tally.hits;

    for (int64_t item = first; ready && item < last; item++) {
        Slice query = slice_of(sequences, item);
        uint8_t turned[LONGEST];
        uint32_t chosen[MOST_COMPARED];
        float best = 0;

        for (int backward = 0; backward < directions(model); backward++) {
            if (backward) {
                turn_round(model, query.symbols, query.length, turned);
                query.symbols = turned;
            }
            const int count = shortlist(model, index, query, item, &tally, chosen);
            const Match match =
                best_match(model, sequences, index, threshold, query, chosen, count);
            const Placement place = match.placement;

            if (match.score > best) {
                best = match.score;
                parents[item] = match.parent;
                placements[item] = backward ? (Placement){place.foot, place.head} : place;
            }
        }
    }
    free(tally.votes);
    free(tally.hits);
    return ready ? 0 : -1;
}
