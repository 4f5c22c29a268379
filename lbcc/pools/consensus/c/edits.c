/* This file finds how much likelier a cluster's reads become under each edit of its consensus. */

#define END_SYMBOLS 16

/* The ends are left out, where a read that is badly trimmed would pass for errors. */
static void count_events(const Work *work, const Member *member, int lane, Events *events)
{
    const int edge = 6, begin = MAX(nearest(member->begin), 0) + edge;
    const int end = MIN(nearest(member->end), work->length) - edge;

    for (int row = begin; row < end; row++) {
        events->positions += 1;
        events->deletions += work->deleted[row][lane];
    }
    for (int at = 0; at < MIN(END_SYMBOLS, work->length); at++) {
        events->end_deletions[member->backward][at] += work->deleted[at][lane];
        events->end_deletions[!member->backward][at] += work->deleted[work->length - 1 - at][lane];
    }
    for (int column = work->lowest[MIN(begin, work->length)] + work->width / 2;
         begin < end && column < work->lowest[end] + work->width / 2; column++) {
        const int at = column + work->offsets[lane];
        const Lanes *aligned = work->aligned[column];
        const float all = aligned[0][lane] + aligned[1][lane] + aligned[2][lane] + aligned[3][lane];

        if (at >= 0 && at < member->length) {
            const uint8_t symbol = symbol_at(work, member, at);

            events->insertions += MAX(1 - all, 0);
            events->aligned[QUALITY(symbol)] += all;
            events->substituted[QUALITY(symbol)] += all - aligned[LETTER(symbol)][lane];
            for (int letter = 0; letter < 4 && QUALITY(symbol); letter++) {
                events->changes[letter ^ LETTER(symbol)] += aligned[letter][lane];
            }
        }
    }
}

/* Sets `gains` and each member's `fit`, and returns the sum of those. `events` may be NULL. */
static float weigh_edits(Work *work, Events *events)
{
    const size_t rows = (size_t)work->length + 1;
    float fit = 0;

    memset(work->sums, 0, rows * sizeof *work->sums);
    for (int from = 0; from < work->depth; from += LANES) {
        const int count = MIN(work->depth - from, LANES);
        Member *members = work->members + from;

        if (events) {
            memset(work->aligned, 0, (2 * rows + WIDEST) * sizeof *work->aligned);
        }
        load_lanes(work, members, count);
        forward_pass(work, members, count);
        backward_pass(work, count, events != NULL);
        for (int lane = 0; lane < count; lane++) {
            fit += members[lane].fit;
            if (events && members[lane].fit > 0) {
                count_events(work, &members[lane], lane, events);
            }
        }
    }
    for (size_t row = 0; row < rows; row++) {
        for (int edit = 0; edit < EDITS; edit++) {
            const Lanes sum = work->sums[row][edit];

            work->gains[row][edit] = ((sum[0] + sum[4]) + (sum[1] + sum[5])) +
                                     ((sum[2] + sum[6]) + (sum[3] + sum[7]));
        }
    }
    return fit;
}

/* Adds the errors in the reads of `count` clusters to `events`, taking each consensus as true.
 * If the reads are `whole`, what they lack at their ends counts as deleted. */
int pool_count_errors(const Model *model, const Channel *channel, const Clusters *clusters,
                      int32_t whole, Events *events, int64_t count)
{
    Work *work = new_work(model, channel);

    if (!work) {
        return -1;
    }
    /* A read that has left the band would seem full of errors. */
    work->leeway = WIDEST / 6;
    work->shortfall = whole ? 1e-3f : 1;
    for (int64_t cluster = 0; cluster < count; cluster++) {
        load_cluster(work, clusters, cluster);
        weigh_edits(work, events);
    }
    os_free_aligned(work);
    return 0;
}

/* Within a run, all insertions of its letter give one result, as do all deletions. Only the first
 * of each counts. */
static bool is_distinct_edit(const Work *work, int at, int edit)
{
    const int before = at > 0 ? work->consensus[at - 1] : -1;

    if (edit >= INSERT && edit < DELETE) {
        return edit - INSERT < work->model->letters && edit - INSERT != before;
    }
    if (at == work->length) {
        return false;
    }
    return edit == DELETE ? work->consensus[at] != before
                          : edit < work->model->letters && edit != work->consensus[at];
}

static int growth_of(int edit)
{
    return edit == DELETE ? -1 : edit >= INSERT;
}
