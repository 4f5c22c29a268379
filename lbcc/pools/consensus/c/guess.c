/* List decoding yields the words near a consensus that have the body's length and obey the
 * constraint, likeliest first. The caller tests their checksums. Costs are in nats, and add up. */

#define MOST_EDITS 6
/* However many reads agree, they may be copies of one faulty molecule. So costs are scaled down
 * until the median insertion's is no more than this. */
#define MEDIAN_COST 12.0f
/* So much of a flank may remain, because it was too short for pool_trim to be sure of. */
#define REMNANT_BITS 24
/* This is the cost of cutting off ends that match no flank. */
#define CUT_COST 6.0f
/* So many guesses are examined for each one that is wanted. */
#define EFFORT 8

enum { SUBSTITUTIONS, INSERTIONS, DELETIONS, KINDS };

/* A guess cuts both ends and makes edits. Edits of one kind are in the order of their ranks. */
typedef struct {
    float cost;
    int16_t head, foot;
    uint16_t ranks[MOST_EDITS];
    uint8_t kinds[MOST_EDITS];
    uint8_t count;
    uint8_t free; /* only so many of the ranks may still rise, so each guess arises once */
} Guess;

typedef struct {
    Edit edits[KINDS][4 * (LONGEST + 1)];
    int sizes[KINDS];
    int count, room;
    Guess heap[];
} Search;

static void push(Search *search, const Guess *guess)
{
    if (search->count == search->room) {
        return;
    }
    int at = search->count++;

    for (; at > 0 && search->heap[(at - 1) / 2].cost > guess->cost; at = (at - 1) / 2) {
        search->heap[at] = search->heap[(at - 1) / 2];
    }
    search->heap[at] = *guess;
}

static Guess pop(Search *search)
{
    Guess *const heap = search->heap;
    const Guess top = heap[0], moved = heap[--search->count];
    int at = 0;

    for (int child = 1; child < search->count; at = child, child = 2 * at + 1) {
        child += child + 1 < search->count && heap[child + 1].cost < heap[child].cost;
        if (heap[child].cost >= moved.cost) {
            break;
        }
        heap[at] = heap[child];
    }
    heap[at] = moved;
    return top;
}

/* Returns the log-odds by which an error that this edit would undo is commoner than others. */
static float habit_of(const Habits *habits, const Work *work, Edit edit)
{
    const int left = work->length - edit.at;

    if (edit.edit < INSERT) {
        return habits->changes[edit.edit ^ work->consensus[edit.at]];
    }
    if (edit.edit == DELETE || MIN(edit.at, left) >= END_SYMBOLS) {
        return 0;
    }
    return habits->end_deletions[left < edit.at][MIN(edit.at, left)];
}

static void rank_edits(Search *search, const Work *work, const Habits *habits)
{
    memset(search->sizes, 0, sizeof search->sizes);
    for (int at = 0; at <= work->length; at++) {
        for (int edit = 0; edit < EDITS; edit++) {
            if (is_distinct_edit(work, at, edit)) {
                const Edit entry = {-work->gains[at][edit], (int16_t)at, (int16_t)edit};

                search->edits[edit / 4][search->sizes[edit / 4]++] = entry;
            }
        }
    }
    qsort(search->edits[INSERTIONS], (size_t)search->sizes[INSERTIONS], sizeof(Edit),
          by_rising_value);

    const float median = search->edits[INSERTIONS][search->sizes[INSERTIONS] / 2].value;

    for (int kind = 0; kind < KINDS; kind++) {
        Edit *const edits = search->edits[kind];

        for (int n = 0; n < search->sizes[kind]; n++) {
            edits[n].value *= MEDIAN_COST / MAX(median, MEDIAN_COST);
            edits[n].value -= habit_of(habits, work, edits[n]);
        }
        qsort(edits, (size_t)search->sizes[kind], sizeof(Edit), by_rising_value);
    }
}

/* Pushes the cheapest guess for each mix of edits that gives the body's length. */
static void push_cheapest(Search *search, const Work *work, int head, int foot, float cost,
                          int most)
{
    const int growth = work->model->body - (work->length - head - foot);

    for (int pairs = 0; abs(growth) + 2 * pairs <= most; pairs++) {
        for (int swaps = 0; abs(growth) + 2 * pairs + swaps <= most; swaps++) {
            const int counts[KINDS] = {swaps, MAX(growth, 0) + pairs, MAX(-growth, 0) + pairs};
            Guess guess = {cost, (int16_t)head, (int16_t)foot, {0}, {0}, 0, 0};

            for (int kind = 0; kind < KINDS; kind++) {
                for (int n = 0; n < counts[kind]; n++) {
                    guess.cost += search->edits[kind][0].value;
                    guess.kinds[guess.count++] = (uint8_t)kind;
                }
            }
            guess.free = guess.count;
            push(search, &guess);
        }
    }
}

static bool ends_in_flank(const Work *work, int count, bool at_end)
{
    const Model *model = work->model;
    bool found = count == 0;

    for (int flank = 0; flank < model->flank_count && !found; flank++) {
        const Slice slice = slice_of(&model->flanks, flank);

        found = count <= slice.length && count < work->length;
        for (int at = 0; found && at < count; at++) {
            const uint8_t mask = at_end ? complement(model) : 0;
            const uint8_t letter = work->consensus[at_end ? work->length - 1 - at : at] ^ mask;

            found = letter == LETTER(slice.symbols[slice.length - count + at]);
        }
    }
    return found;
}

static void start_search(Search *search, const Work *work)
{
    const int excess = work->length - work->model->body;
    const int longest = REMNANT_BITS / (work->model->letters / 2);

    search->count = 0;
    for (int head = 0; head <= longest; head++) {
        for (int foot = 0; foot <= longest && ends_in_flank(work, head, false); foot++) {
            if (head + foot < work->length && ends_in_flank(work, foot, true)) {
                const float odds = work->model->nats * (float)(head + foot);

                push_cheapest(search, work, head, foot, (head > 0) + (foot > 0) - odds, MOST_EDITS);
            }
        }
    }
    for (int head = 0; excess > 1 && head <= excess; head++) {
        const bool one_sided = head == 0 || head == excess;

        push_cheapest(search, work, head, excess - head, one_sided ? CUT_COST / 2 : CUT_COST, 0);
    }
}

static void push_successors(Search *search, const Guess *guess)
{
    for (int slot = 0; slot < guess->free; slot++) {
        const int kind = guess->kinds[slot], rank = guess->ranks[slot];
        const bool followed = slot + 1 < guess->count && guess->kinds[slot + 1] == kind;

        if (rank < (followed ? guess->ranks[slot + 1] : search->sizes[kind] - 1)) {
            Guess next = *guess;

            next.cost += search->edits[kind][rank + 1].value - search->edits[kind][rank].value;
            next.ranks[slot]++;
            next.free = (uint8_t)(slot + 1);
            push(search, &next);
        }
    }
}

/* Lists the guess's edits from left to right. The insertions at one place come in rising order. */
static void lay_out(const Search *search, const Guess *guess, Edit *edits)
{
    for (int slot = 0; slot < guess->count; slot++) {
        Edit edit = search->edits[guess->kinds[slot]][guess->ranks[slot]];
        int at = slot;

        edit.value = (float)(2 * edit.at + (growth_of(edit.edit) <= 0));
        for (; at > 0 && by_rising_value(&edits[at - 1], &edit) > 0; at--) {
            edits[at] = edits[at - 1];
        }
        edits[at] = edit;
    }
}

static void swap(Edit *one, Edit *other)
{
    const Edit kept = *one;

    *one = *other;
    *other = kept;
}

/* Puts the letters that are inserted at one place in their next order, as an odometer would do over
 * all such places. Returns false after the last order. */
static bool reorder(Edit *edits, int count)
{
    for (int last = count - 1, first; last > 0; last = first - 1) {
        for (first = last; first > 0 && edits[first - 1].value == edits[last].value &&
                           edits[first - 1].edit >= edits[first].edit;) {
            first--;
        }
        for (int low = first, high = last; low < high;) {
            swap(&edits[low++], &edits[high--]);
        }
        if (first > 0 && edits[first - 1].value == edits[last].value) {
            int next = first;

            while (edits[next].edit <= edits[first - 1].edit) {
                next++;
            }
            swap(&edits[first - 1], &edits[next]);
            return true;
        }
    }
    return false;
}

/* Writes the guess's word. Returns false if two edits clash, or one lies in a part cut off. */
static bool spell(const Work *work, const Guess *guess, const Edit *edits, uint8_t *word)
{
    const int end = work->length - guess->foot;
    int from = guess->head;

    for (const Edit *edit = edits; edit < edits + guess->count; edit++) {
        /* The same deletion twice takes the next symbol too. */
        const bool again = edit > edits && edit->edit == DELETE && edit[-1].edit == DELETE &&
                           edit[-1].at == edit->at;
        const int at = again ? from : edit->at, next = at + (growth_of(edit->edit) <= 0);

        if (at < from || next > end) {
            return false;
        }
        memcpy(word, work->consensus + from, (size_t)(at - from));
        word += at - from;
        if (edit->edit != DELETE) {
            *word++ = (uint8_t)LETTER(edit->edit);
        }
        from = next;
    }
    memcpy(word, work->consensus + from, (size_t)(end - from));
    return true;
}

/* Tells whether the word obeys the constraint: in bit 0 as it stands, in bit 1 reversed. */
static int valid_ways(const Model *model, int ways, const uint8_t *word)
{
    const uint8_t mask = complement(model);
    int32_t onward = ways & 1 ? model->start : 0, turned = mask && ways & 2 ? model->start : 0;

    for (int at = 0; at < model->body && (onward | turned); at++) {
        onward = model->next[onward * model->letters + word[at]];
        turned = model->next[turned * model->letters + (word[model->body - 1 - at] ^ mask)];
    }
    return (onward != 0) | (turned != 0) << 1;
}

/* For each cluster, writes the guesses after those already `made`, up to `total`, and counts them.
 * The first cluster's go to the start of `guesses`. */
int pool_guess(const Model *model, const Channel *channel, const Habits *habits,
               const Clusters *clusters, const int32_t *made, int32_t total, uint8_t *guesses,
               int32_t *counts, int64_t first, int64_t last)
{
    const int effort = EFFORT * total + 64, room = 3 * effort + 4 * LONGEST;
    Work *work = new_work(model, channel);
    Search *search = malloc(sizeof(Search) + (size_t)room * sizeof(Guess));
    const bool ready = work && search;

    for (int64_t cluster = first; ready && cluster < last; cluster++) {
        uint8_t word[LONGEST + MOST_EDITS];
        int found = 0;

        load_cluster(work, clusters, cluster);
        weigh_edits(work, NULL);
        rank_edits(search, work, habits);
        search->room = room;
        start_search(search, work);
        for (int left = effort; left > 0 && search->count > 0 && found < total; left--) {
            const Guess guess = pop(search);
            Edit edits[MOST_EDITS];
            bool spelled;

            push_successors(search, &guess);
            lay_out(search, &guess, edits);
            do {
                spelled = spell(work, &guess, edits, word);

                const int obeyed = spelled ? valid_ways(model, habits->ways, word) : 0;

                for (int backward = 0; backward < 2 && found < total; backward++) {
                    if (obeyed >> backward & 1 && found++ >= made[cluster]) {
                        if (backward) {
                            turn_round(model, word, model->body, guesses);
                        } else {
                            memcpy(guesses, word, (size_t)model->body);
                        }
                        guesses += model->body;
                    }
                }
            } while (spelled && reorder(edits, guess.count));
        }
        counts[cluster] = MAX(found - made[cluster], 0);
    }
    os_free_aligned(work);
    free(search);
    return ready ? 0 : -1;
}
