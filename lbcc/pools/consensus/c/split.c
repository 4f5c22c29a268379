/* This file splits a read that holds several molecules, at the outer ends of their flanks. */

/* A flank opens the body that follows it, or closes the one before it. */
typedef struct {
    int edge;  /* where it meets the body */
    int outer; /* where the molecule ends */
    bool opens;
} Landmark;

static int by_edge(const void *one, const void *other)
{
    const Landmark *a = one, *b = other;

    if (a->edge != b->edge) {
        return a->edge - b->edge;
    }
    return a->opens != b->opens ? a->opens - b->opens : a->outer - b->outer;
}

/* Two sightings of one flank are farther apart than this. */
#define SAME_SIGHTING 8

/* Appends the places where the flank clearly lies, and returns the new count. */
static int find_landmarks(const Model *model, int flank, const uint8_t *read, int length, int side,
                          Landmark *marks, int count)
{
    const int whole = model->flanks.lengths[flank];
    Scan scan = start_scan(model, flank, side);
    const float room = (float)scan.size * model->nats - INSIDE_COST - UNEXPECTED_SCORE;
    int last = -SAME_SIGHTING, least = 0;

    for (int at = 1; at <= length && room > 0; at++) {
        const int distance = advance(&scan, read[side ? length - at : at - 1]);
        const bool again = at - last <= SAME_SIGHTING;

        if (at >= scan.size && (float)distance * EDIT_COST < room && (!again || distance < least)) {
            const int outer = MAX(at - whole, 0);

            count -= again;
            marks[count++] = side ? (Landmark){length - at, length - outer, false}
                                  : (Landmark){at, outer, true};
            last = at;
            least = distance;
        }
    }
    return count;
}

static int longest_body(const Model *model)
{
    return model->body + model->body / 16;
}

/* A body may resemble a flank by chance. So where one body fits between `edge` and a closing flank
 * or the read's end, the landmarks before that are skipped. Returns the next one that counts. */
static int past_body(const Model *model, const Landmark *marks, int count, int next, int edge,
                     int length)
{
    const int farthest = edge + longest_body(model);

    for (int n = next; n < count && marks[n].edge <= farthest; n++) {
        if (!marks[n].opens && 4 * (marks[n].edge - edge) >= 3 * model->body) {
            return n;
        }
    }
    return length <= farthest ? count : next;
}

/* Writes the parts of the reads, and returns their number, or -1 if it ran out of memory. A read
 * gives at most 1 + its length / `shortest`. */
int64_t pool_split(const Model *model, const Sequences *reads, int32_t shortest, Part *parts,
                   int64_t first, int64_t last)
{
    const int flanks = MIN(model->flank_count, MOST_FLANKS);
    int64_t made = 0;
    int longest = 0;

    for (int64_t item = first; item < last; item++) {
        longest = MAX(longest, reads->lengths[item]);
    }
    const size_t room = (size_t)(2 * flanks) * (size_t)(longest / SAME_SIGHTING + 1) + 1;
    Landmark *marks = malloc(room * sizeof *marks);

    if (!marks) {
        return -1;
    }
    for (int64_t item = first; item < last; item++) {
        const uint8_t *read = symbols_of(reads, item);
        const int length = reads->lengths[item];
        const int64_t full = made + 1 + length / shortest;
        Landmark before = {0, 0, false};
        int count = 0;

        for (int n = 0; n < 2 * flanks && length > longest_body(model); n++) {
            count = find_landmarks(model, n / 2, read, length, n % 2, marks, count);
        }
        qsort(marks, (size_t)count, sizeof *marks, by_edge);
        marks[count] = (Landmark){length, length, true};
        for (int n = past_body(model, marks, count, 0, 0, length); n <= count;) {
            const Landmark mark = marks[n++];
            /* The rest of a long flank is left out, or pool_trim might take it for the other one. */
            const int head = before.opens ? MIN(before.edge - before.outer, scanned(model)) : 0;
            const int foot = mark.opens ? 0 : MIN(mark.outer - mark.edge, scanned(model));
            const int begin = before.opens ? before.edge : before.outer;
            const int end = mark.opens ? mark.outer : mark.edge;
            /* What lies outside all flanks is junk, unless it has room for a body. */
            const int least = head || foot ? shortest : MAX(3 * model->body / 4, shortest);

            if ((count == 0 || end - begin >= least) && made < full) {
                const int64_t start = reads->starts[item] + begin - head;

                parts[made++] = (Part){item, start, head + end - begin + foot, head, foot};
            }
            before = mark;
            n = mark.opens && n <= count ? past_body(model, marks, count, n, mark.edge, length) : n;
        }
    }
    free(marks);
    return made;
}
