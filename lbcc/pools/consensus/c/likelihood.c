/* This file computes the likelihood of reads, given their consensus and given each edit of it.
 *
 * The model is a pair hidden Markov model with independent errors. One forward and one backward
 * pass, over a band of the alignment, give every edit's likelihood. Reads run side by side in
 * lanes. Row i has used i symbols of the consensus, and column j has used j + offset of the read.
 * Likelihoods are relative to random letters, so a read may hang over either end, or stop short.
 */

/* Reads mostly end where the strand does. These are the odds of one that stops short, for each
 * further symbol, and of one that hangs over. */
static float shortfall_odds(int missing)
{
    return missing == 1 ? 0.15f : missing == 2 ? 0.4f : missing == 3 ? 0.6f : 1;
}

static float overhang_odds(int extra)
{
    return extra <= 0 ? 1 : extra == 1 ? 0.06f : 0.02f;
}

/* Chooses the band for `count` reads, and lays them in the lanes. Spare lanes repeat the last. */
static void load_lanes(Work *work, const Member *members, int count)
{
    const float indels = work->channel->deletion + work->channel->insertion;
    float slope = 0, spread = 0, margin = 3;

    for (int lane = 0; lane < count; lane++) {
        slope += slope_of(&members[lane]) / (float)count;
    }
    for (int lane = 0; lane < count; lane++) {
        const float off = fabsf(slope_of(&members[lane]) - slope) * (float)members[lane].length;

        spread = MAX(spread, off);
    }
    while ((margin - 3) * (margin - 3) < indels * (float)work->length) {
        margin += 0.5f;
    }
    work->width = MIN((int)(spread + 2 * (margin + work->leeway)) + 1, WIDEST);
    for (int row = 0; row <= work->length; row++) {
        work->lowest[row] = (int)(slope * (float)row);
    }
    const int columns = work->lowest[work->length] + work->width + 1;

    for (int lane = 0; lane < LANES; lane++) {
        const Member *member = &members[MIN(lane, count - 1)];
        const float middle = slope * (member->begin + member->end) + (float)work->width - 2;
        const int offset = nearest(((float)member->length - middle) / 2);

        work->offsets[lane] = offset;
        for (int column = 0; column < columns; column++) {
            const int at = column + offset, missing = MAX(-at, at + 1 - member->length);
            const float *odds = work->emissions[missing > 0 ? 0 : symbol_at(work, member, at)];
            const float factor = missing > 0 ? work->shortfall * shortfall_odds(missing) : 1;
            float *cell = (float *)work->emitted[column] + lane;

            for (int letter = 0; letter < 4; letter++) {
                cell[letter * LANES] = odds[letter] * factor;
            }
        }
    }
}

/* Adds the natural logarithm, to within 0.001. */
INLINE void add_log(Lanes *sum, const Lanes *value)
{
    const LaneBits bits = (LaneBits)*value;
    const Lanes whole = __builtin_convertvector((bits >> 23) - 127, Lanes);
    const Lanes part = (Lanes)((bits & 0x7FFFFF) | 0x3F800000) - 1;

    *sum += whole * 0.693147f + part * (0.98662f + part * (-0.40880f + part * 0.11533f));
}

/* Scales a row to a sum of 1, and gives the sum that it had. */
INLINE void rescale(Lanes *row, int width, Lanes *sum)
{
    *sum = (Lanes){0};
    for (int cell = 0; cell < width; cell++) {
        *sum += row[cell];
    }
    const Lanes factor = 1 / *sum;

    for (int cell = 0; cell < width; cell++) {
        row[cell] *= factor;
    }
}

static Lanes *forward_row(const Work *work, int row)
{
    return work->forward + row * (work->width + GUARD) + GUARD;
}

INLINE void forward_pass_body(Work *work, Member *members, int count)
{
    const float deletion = work->channel->deletion, insertion = work->channel->insertion;
    const int width = work->width;
    Lanes *now = forward_row(work, 0), fits = {0}, sum;

    memset(now - GUARD, 0, (size_t)(width + 2 * GUARD) * sizeof(Lanes));
    for (int cell = 0; cell < width; cell++) {
        for (int lane = 0; lane < LANES; lane++) {
            now[cell][lane] = overhang_odds(cell + work->offsets[lane]);
        }
    }
    for (int row = 1; row <= work->length; row++) {
        const int lowest = work->lowest[row];
        const Lanes *above = now + lowest - work->lowest[row - 1];
        const Lanes *emitted = &work->emitted[0][work->consensus[row - 1]] + 4 * lowest;
        Lanes left = above[0] * deletion + FLOOR;

        now = forward_row(work, row);
        now[0] = left = lowest ? left + above[-1] * emitted[-4] : left;
        for (int cell = 1; cell < width; cell++) {
            const Lanes matched = above[cell - 1] * emitted[4 * cell - 4];

            now[cell] = left = above[cell] * deletion + FLOOR + matched + left * insertion;
        }
        for (int cell = width; cell < width + GUARD; cell++) {
            now[cell] = (Lanes){0};
        }
        if (row % 4 == 0) {
            rescale(now, width, &sum);
            add_log(&fits, &sum);
        }
    }
    sum = (Lanes){0};
    for (int cell = 0; cell < width; cell++) {
        for (int lane = 0; lane < LANES; lane++) {
            const int used = work->lowest[work->length] + cell + work->offsets[lane];
            const float odds = overhang_odds(members[MIN(lane, count - 1)].length - used);

            work->backward[GUARD + cell][lane] = odds;
        }
        sum += now[cell] * work->backward[GUARD + cell];
    }
    add_log(&fits, &sum);
    for (int lane = 0; lane < count; lane++) {
        members[lane].fit = fits[lane];
    }
}

VECTORISED(forward_pass, (Work *work, Member *members, int count), (work, members, count))

/* Goes on from the last row, which forward_pass has left in `backward`. */
INLINE void backward_pass_body(Work *work, int count, bool counting)
{
    const float deletion = work->channel->deletion, insertion = work->channel->insertion;
    const int width = work->width;
    Lanes *const rows[2] = {work->backward + GUARD, work->backward + WIDEST + 3 * GUARD};
    Lanes spare = {0};

    for (int lane = count; lane < LANES; lane++) {
        spare[lane] = 1;
    }
    for (int guard = 0; guard < 2 * GUARD; guard++) {
        const int cell = guard < GUARD ? guard - GUARD : width + guard - GUARD;

        rows[0][cell] = rows[1][cell] = (Lanes){0};
    }
    for (int row = work->length; row >= 0; row--) {
        Lanes *const now = rows[(work->length - row) % 2];
        const Lanes *const forward = forward_row(work, row);
        Lanes(*const emitted)[4] = work->emitted + work->lowest[row];
        Lanes odds[EDITS] = {{0}}, total = {0};

        if (row < work->length) {
            const int letter = work->consensus[row];
            const int step = work->lowest[row + 1] - work->lowest[row];
            const Lanes *const below = rows[(work->length - row + 1) % 2] - step;
            Lanes right = {0}, skipped = {0}, moved = {0}, a = {0}, c = {0}, g = {0}, t = {0};

            for (int cell = width - 1; cell >= 0; cell--) {
                const Lanes matched = below[cell + 1] * emitted[cell][letter];
                const Lanes both = forward[cell] * below[cell + 1];

                now[cell] = right = below[cell] * deletion + FLOOR + matched + right * insertion;
                skipped += forward[cell] * below[cell];
                moved += both;
                a += both * emitted[cell][0];
                c += both * emitted[cell][1];
                g += both * emitted[cell][2];
                t += both * emitted[cell][3];
            }
            odds[SUBSTITUTE + 0] = a + skipped * deletion;
            odds[SUBSTITUTE + 1] = c + skipped * deletion;
            odds[SUBSTITUTE + 2] = g + skipped * deletion;
            odds[SUBSTITUTE + 3] = t + skipped * deletion;
            /* Both rows allow insertions, so those of one are taken out, with room for rounding. */
            odds[DELETE] = row + 1 < work->length ? skipped * 1.0001f - moved * insertion : skipped;
            total = odds[SUBSTITUTE + letter];
            for (int cell = 0; counting && cell < width; cell++) {
                work->aligned[work->lowest[row] + cell][letter] +=
                    forward[cell] * below[cell + 1] * emitted[cell][letter] / total;
            }
            work->deleted[row] = counting ? skipped * deletion / total : total;
        }
        Lanes here = {0}, a = {0}, c = {0}, g = {0}, t = {0};

        for (int cell = 0; cell < width; cell++) {
            const Lanes both = forward[cell] * now[cell + 1];

            here += forward[cell] * now[cell];
            a += both * emitted[cell][0];
            c += both * emitted[cell][1];
            g += both * emitted[cell][2];
            t += both * emitted[cell][3];
        }
        odds[INSERT + 0] = a + here * deletion;
        odds[INSERT + 1] = c + here * deletion;
        odds[INSERT + 2] = g + here * deletion;
        odds[INSERT + 3] = t + here * deletion;

        const Lanes share = (1 - spare) / (row < work->length ? total : here);

        for (int edit = 0; edit < EDITS; edit++) {
            const Lanes ratio = odds[edit] * share + (spare + 1e-6f);

            add_log(&work->sums[row][edit], &ratio);
        }
        if (row % 4 == 0) {
            rescale(now, width, &total);
        }
    }
}

VECTORISED(backward_pass, (Work *work, int count, bool counting), (work, count, counting))
