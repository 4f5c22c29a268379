/* Runs a library on buffers of exactly the right size. It prints each kernel that it could try,
 * and then a digest of all that the messages gave.
 * Compile with -include NAME_host.c, where NAME is "lb".
 */
#include <stdio.h>

static uint64_t digest, seed = 1;

static size_t random_below(size_t bound)
{
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (size_t)(seed >> 33) % bound;
}

static void note(int64_t answer, const uint8_t *result)
{
    digest = digest * 1099511628211u + (uint64_t)answer;
    for (int64_t k = 0; k < answer; k++) {
        digest = digest * 1099511628211u + result[k];
    }
}

static bool exercise(size_t size)
{
    const size_t coded_size = (size_t)lb_native_coded_size(size + TRAILER_BYTES);
    uint8_t *data = malloc(size), *coded = malloc(coded_size), *back = malloc(size);
    for (size_t k = 0; k < size; k++) {
        data[k] = (uint8_t)random_below(256);
    }
    note(lb_native_encode(data, size, coded, coded_size, 1), coded);
    bool restored = lb_native_decode(coded, coded_size, back, size, false, 1) == (int64_t)size &&
                    memcmp(data, back, size) == 0;

    /* Whole frames with nothing after them, as a streaming coder passes them. */
    const size_t frames = size / FRAME_BYTES;
    uint8_t *frames_in = malloc(frames * CODED_FRAME_BYTES), *frames_out = malloc(frames * FRAME_BYTES);
    memcpy(frames_out, data, frames * FRAME_BYTES);
    lb_native_encode_frames(frames_out, frames * FRAME_BYTES, frames_in, 1);
    note(lb_native_decode_frames(frames_in, frames * CODED_FRAME_BYTES, frames_out, false, 1), NULL);

    for (size_t round = 0; round < 3; round++) {
        for (size_t flips = 1 + round * round * coded_size / 40; flips > 0; flips--) {
            coded[random_below(coded_size)] ^= (uint8_t)(1 << random_below(8));
        }
        const size_t cut = round == 1 ? random_below(coded_size) : 0;
        note(lb_native_decode(coded + cut, coded_size - cut, back, size, false, 1), back);
        note(lb_native_decode(coded + cut, coded_size - cut, back, size, true, 1), back);
    }
    free(data), free(coded), free(back), free(frames_in), free(frames_out);
    return restored;
}

/* Whether a kernel does most of each frame, as the plain code would, and flags just the frames that
 * the plain code rejects. A scalar kernel may flag its other lanes with them.
 */
static bool try_kernel(const kernel *tried, size_t lanes, size_t damaged_frames)
{
    uint8_t *data = malloc(lanes * FRAME_BYTES), *back = malloc(lanes * FRAME_BYTES);
    uint8_t *coded = malloc(lanes * CODED_FRAME_BYTES), *sent = malloc(lanes * CODED_FRAME_BYTES);
    cursor *at = malloc(lanes * sizeof *at);
    fill_with_noise(data, lanes * FRAME_BYTES, random_below(1000));
    memset(data, 0xFF, random_below(FRAME_BYTES));
    for (size_t lane = 0; lane < lanes; lane++) {
        encode_rest(data + lane * FRAME_BYTES, FRAME_BYTES, coded + lane * CODED_FRAME_BYTES, 0, at_home);
    }
    for (size_t lane = 0; lane < damaged_frames; lane++) {
        const size_t bit = random_below(lane % 4 ? 8 * CODED_FRAME_BYTES - 1 : 2 * M);
        coded[lane * CODED_FRAME_BYTES + bit / 8] ^= (uint8_t)((random_below(2) ? 0x80 : 0xC0) >> bit % 8);
    }
    const size_t done = tried->decodes ? tried->run(coded, FRAME_BYTES, back, lanes, at)
                                       : tried->run(data, FRAME_BYTES, sent, lanes, at);
    bool right = done >= 4 * FRAME_BYTES / S;
    for (size_t lane = 0; right && lane < lanes; lane++) {
        uint8_t *own = data + lane * FRAME_BYTES, *code = coded + lane * CODED_FRAME_BYTES;
        if (tried->decodes) {
            const bool valid = !decode_rest(code, CODED_FRAME_BYTES, own, 0, at_home, false).fault;
            uint8_t *result = back + lane * FRAME_BYTES;
            right = end_frame(code, CODED_FRAME_BYTES, result, done, at[lane])
                        ? valid && memcmp(own, result, FRAME_BYTES) == 0
                        : damaged_frames > 0;
        } else {
            encode_rest(own, FRAME_BYTES, sent + lane * CODED_FRAME_BYTES, done, at[lane]);
            right = memcmp(code, sent + lane * CODED_FRAME_BYTES, CODED_FRAME_BYTES) == 0;
        }
    }
    free(data), free(back), free(coded), free(sent), free(at);
    return right;
}

int main(void)
{
    bool right = lb_native_open() != NULL;
    for (const kernel *tried = kernels; tried->run != do_nothing; tried++) {
        if (tried->unit <= unit) {
            const size_t most = tried->most_lanes, fewest = tried->fewest_lanes == most ? most : 1;
            if (tried->set_up) {
                tried->set_up();
            }
            bool passed = agrees(tried) && try_kernel(tried, most, 0) && try_kernel(tried, (most + fewest + 1) / 2, 0);
            for (size_t frames = 0; tried->decodes && frames < 256; frames += most > 8 ? most : 1) {
                passed &= most > 8 ? try_kernel(tried, most, most) : try_kernel(tried, frames % 2 ? fewest : most, 1);
            }
            printf("%s %s\n", passed ? "passed" : "FAILED", tried->name);
            right &= passed;
        }
    }
    seed = 1;
    right &= exercise(70 * FRAME_BYTES);
    for (size_t size = 0; size < 12 * FRAME_BYTES; size += size < FRAME_BYTES + 9 ? 1 : 397) {
        right &= exercise(size);
    }
    printf("%016llx\n", (unsigned long long)digest);
    return !right;
}
