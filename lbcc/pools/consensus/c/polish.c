/* This file edits a cluster's consensus until no edit makes its reads likelier. */

#define MOST_STEPS 14
/* Edits nearer than this may mend the same error, so only the best of them is made in a step. */
#define SPACING 5
#define LEAST_GAIN 0.05f
/* An edit gains so many nats if it brings the consensus one symbol nearer to the known length. */
#define LENGTH_PULL 1.0f
/* Edits mend an end that is off by fewer symbols than this. */
#define RAGGED 4

typedef struct {
    float value;
    int16_t at, edit;
} Edit;

static int by_rising_value(const void *one, const void *other)
{
    const Edit *a = one, *b = other;

    return a->value != b->value ? (a->value > b->value) - (a->value < b->value)
                                : (a->at - b->at) * EDITS + a->edit - b->edit;
}

/* Returns the read that sets the consensus's start or end. If reads cover the body, the few that
 * reach farthest are badly trimmed and are skipped. If they are fragments, the farthest is used. */
static const Member *outer_member(const Work *work, bool at_end)
{
    Edit reaches[DEEPEST];
    int covering = 0;

    for (int n = 0; n < work->depth; n++) {
        const Member *member = &work->members[n];
        const bool touching = MIN(member->end, (float)work->length - member->begin) > RAGGED;
        const float reach = at_end ? -member->end : member->begin;

        reaches[n] = (Edit){touching ? reach : INFINITY, (int16_t)n, 0};
        covering += member->length >= work->model->body * 4 / 5;
    }
    qsort(reaches, (size_t)work->depth, sizeof *reaches, by_rising_value);
    return &work->members[reaches[2 * covering > work->depth ? work->depth / 5 : 0].at];
}

/* Cuts the consensus, or extends it with a read, to the stretch that the reads cover. Returns
 * whether that changed it. */
static bool frame(Work *work)
{
    const Member *head = outer_member(work, false), *foot = outer_member(work, true);
    int begin = nearest(head->begin), end = nearest(foot->end);
    uint8_t framed[LONGEST];

    begin = abs(begin) < RAGGED ? 0 : MAX(begin, -head->length);
    end = abs(end - work->length) < RAGGED ? work->length : MIN(end, work->length + foot->length);
    if (end <= begin || end - begin > work->model->longest || (begin == 0 && end == work->length)) {
        return false;
    }
    for (int at = begin; at < end; at++) {
        const uint8_t symbol = at < 0              ? symbol_at(work, head, at - begin)
                               : at < work->length ? work->consensus[at]
                                                   : symbol_at(work, foot, foot->length - end + at);

        framed[at - begin] = LETTER(symbol);
    }
    work->length = end - begin;
    memcpy(work->consensus, framed, (size_t)work->length);
    for (int n = 0; n < work->depth; n++) {
        work->members[n].begin -= (float)begin;
        work->members[n].end -= (float)begin;
    }
    return true;
}

/* Marks the edits of one step in `chosen`, and returns their number. */
static int choose_edits(const Work *work, int spacing, int8_t *chosen)
{
    const int body = work->model->body;
    Edit edits[LONGEST + 1];
    bool taken[LONGEST + 1] = {false};
    int count = 0, made = 0, length = work->length;

    for (int at = 0; at <= work->length; at++) {
        Edit best = {0, (int16_t)at, -1};

        for (int edit = 0; edit < EDITS; edit++) {
            const int toward = growth_of(edit) * ((length < body) - (length > body));
            const float cost = LEAST_GAIN - work->gains[at][edit] - LENGTH_PULL * (float)toward;

            if (cost < best.value && is_distinct_edit(work, at, edit)) {
                best = (Edit){cost, (int16_t)at, (int16_t)edit};
            }
        }
        chosen[at] = -1;
        edits[count] = best;
        count += best.edit >= 0;
    }
    qsort(edits, (size_t)count, sizeof *edits, by_rising_value);
    for (const Edit *edit = edits; edit < edits + count; edit++) {
        const int grown = length + growth_of(edit->edit);
        const float pull = LENGTH_PULL * (float)(abs(length - body) - abs(grown - body));

        if (taken[edit->at] || grown < 1 || grown > work->model->longest ||
            work->gains[edit->at][edit->edit] + pull < LEAST_GAIN) {
            continue;
        }
        for (int at = MAX(edit->at - spacing, 0); at <= MIN(edit->at + spacing, LONGEST); at++) {
            taken[at] = true;
        }
        chosen[edit->at] = (int8_t)edit->edit;
        length = grown;
        made++;
    }
    return made;
}

static void make_edits(Work *work, const int8_t *chosen)
{
    uint8_t edited[LONGEST + 1];
    int16_t moved[LONGEST + 1]; /* how far each position moves */
    int length = 0;

    for (int at = 0; at <= work->length; at++) {
        const int edit = chosen[at];

        moved[at] = (int16_t)(length - at);
        if (edit >= 0 && edit != DELETE) {
            edited[length++] = LETTER((uint8_t)edit);
        }
        if (at < work->length && (edit < 0 || growth_of(edit) > 0)) {
            edited[length++] = work->consensus[at];
        }
    }
    moved[work->length] = (int16_t)(length - work->length);
    for (Member *member = work->members; member < work->members + work->depth; member++) {
        member->begin += moved[MIN(MAX(nearest(member->begin), 0), work->length)];
        member->end += moved[MIN(MAX(nearest(member->end), 0), work->length)];
    }
    work->length = length;
    memcpy(work->consensus, edited, (size_t)length);
}

static void polish(Work *work)
{
    /* A few reads cannot tell much, and their cluster is yet to grow. */
    const int steps = MIN(2 + work->depth / 2, MOST_STEPS);
    int8_t chosen[LONGEST + 1];
    int spacing = SPACING;
    float before = -INFINITY;

    for (int step = 0; step < MOST_STEPS && frame(work); step++) {
    }
    for (int step = 0; step < steps; step++) {
        const float fit = weigh_edits(work, NULL);

        spacing = fit < before ? MIN(3 * spacing, LONGEST) : spacing;
        before = fit;
        if (choose_edits(work, spacing, chosen) == 0) {
            break;
        }
        make_edits(work, chosen);
    }
}

/* Writes each consensus to `polished`, which has room for the longest, and moves the placements
 * along. `fits` gets the log-likelihood of each read that was used. `events` may be NULL. */
int pool_polish(const Model *model, const Channel *channel, const Clusters *clusters,
                const Sequences *polished, float *fits, Events *events,
                int64_t first, int64_t last)
{
    Work *work = new_work(model, channel);

    if (!work) {
        return -1;
    }
    for (int64_t cluster = first; cluster < last; cluster++) {
        load_cluster(work, clusters, cluster);
        polish(work);
        if (events) {
            weigh_edits(work, events + cluster);
        }
        polished->lengths[cluster] = work->length;
        memcpy(symbols_of(polished, cluster), work->consensus, (size_t)work->length);
        for (const Member *member = work->members; member < work->members + work->depth; member++) {
            const float end = MAX(member->end, member->begin + 1);

            clusters->placements[member->item] = member->backward ? (Placement){end, member->begin}
                                                                  : (Placement){member->begin, end};
            fits[member->item] = member->fit;
        }
    }
    os_free_aligned(work);
    return 0;
}
