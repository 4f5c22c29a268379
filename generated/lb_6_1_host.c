/* lb_6_1_host.c: the fast module's library, for GCC or Clang on a POSIX system.
 *
 * Constraint:  every 6 bits hold 2 to 4 ones
 * Rate:        21/25 = 0.8400, scheme ranked
 * Fingerprint: afd3d19b90484844
 * Made by:     lbcc build --ell 6 --delta 1
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     cc -O2 -fPIC -shared lb_6_1_host.c -o liblb_6_1.so
 *
 * One frame is one long chain of dependent look-ups, so a kernel codes many frames side by side,
 * each in a lane. Kernels stop short of the end of a frame and only flag damage. Plain code, a
 * block at a time, ends each frame, and reads a flagged one again to find the fault.
 */
#define _DEFAULT_SOURCE

#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#define S 21 /* data bits in a block */
#define M 25 /* coded bits in a block */
#define FRAME_BYTES 16449
#define CODED_FRAME_BYTES 19589
#define TAIL_BITS 25
#define CLOSING_BITS 31
#define UNIT_BITS 8
#define DELAY_BYTES 5

#define INLINE static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 32")
#define KEEP_LOOP _Pragma("GCC unroll 1")
#define RARELY(condition) __builtin_expect((condition), 0)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define ONES(count) (UINT64_MAX >> (64 - (count)))

/* What stopped a call. lb_6_1_fast.py has the same list. */
enum { NO_FAULT, BAD_BLOCK, BAD_LENGTH, BAD_TAG, BAD_CHECKSUM, NO_ROOM, NO_MEMORY };

typedef struct {
    int fault;
    uint64_t position; /* in coded bits */
} outcome;

INLINE uint64_t big_endian(uint64_t bytes)
{
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? __builtin_bswap64(bytes) : bytes;
}

/* Kernels move bits with these two, which touch up to SLACK_BYTES from the position on. */
#define SLACK_BYTES 12

INLINE uint64_t load_bits(const uint8_t *bytes, size_t position, unsigned count)
{
    uint64_t bits;
    memcpy(&bits, bytes + position / 8, 8);
    bits = big_endian(bits) << position % 8;
    if (count > 57) {
        bits |= (unsigned)bytes[position / 8 + 8] << position % 8 >> 8;
    }
    return bits >> (64 - count);
}

/* The byte at the position must be zero past it. Each call leaves that true for the next. */
INLINE void append_short(uint8_t *bytes, size_t position, uint64_t bits, unsigned count)
{
    uint64_t stored = big_endian(bits << (64 - count - position % 8));
    stored |= big_endian((uint64_t)bytes[position / 8] << 56);
    memcpy(bytes + position / 8, &stored, 8);
}

INLINE void append_bits(uint8_t *bytes, size_t position, uint64_t bits, unsigned count)
{
    if (count % 8 == 0) {
        uint64_t stored = big_endian(bits << (64 - count));
        memcpy(bytes + position / 8, &stored, 8);
    } else if (count <= 56) {
        append_short(bytes, position, bits, count);
    } else {
        append_short(bytes, position, bits >> 32, count - 32);
        append_short(bytes, position + count - 32, (uint32_t)bits, 32);
    }
}

/* The end of a frame takes these two, which stay within `size` bytes: past it, bits are zero. */
static uint64_t get_bits(const uint8_t *bytes, size_t size, size_t position, unsigned count)
{
    if (position / 8 + SLACK_BYTES <= size) {
        return load_bits(bytes, position, count);
    }
    uint64_t bits = 0;
    for (size_t at = position / 8, end = position + count; 8 * at < end; at++) {
        unsigned taken = (unsigned)MIN(end - 8 * at, 8);
        bits = bits << taken | (at < size ? bytes[at] : 0u) >> (8 - taken);
    }
    return bits & ONES(count);
}

static void put_bits(uint8_t *bytes, size_t size, size_t position, uint64_t bits, unsigned count)
{
    size_t at = position / 8;
    unsigned room = 8 - position % 8, byte = room < 8 ? bytes[at] >> room << room : 0;
    for (bits <<= 64 - count; at < size && 8 * at < position + count; at++) {
        bytes[at] = (uint8_t)(byte | bits >> (64 - room));
        bits <<= room;
        room = 8;
        byte = 0;
    }
}

/* Large tables are read at random and large results are written once: both gain from huge pages. */
void lb_6_1_host_advise(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t page = 2 << 20, skipped = -(uintptr_t)memory % page;
    if (size >= skipped + page) {
        madvise((char *)memory + skipped, (size - skipped) / page * page, MADV_HUGEPAGE);
    }
#else
    (void)memory;
    (void)size;
#endif
}

/* On x86-64, functions marked AVX2 are chosen at run time, unless LBCC_PORTABLE is set. */
#ifdef __x86_64__
#define AVX2 __attribute__((target("avx2,bmi,bmi2,pclmul")))

static bool use_avx2;

static void choose_path(void)
{
    const char *forced = getenv("LBCC_PORTABLE");
    use_avx2 = !(forced && *forced && strcmp(forced, "0") != 0) && __builtin_cpu_supports("avx2") &&
               __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2") &&
               __builtin_cpu_supports("pclmul");
}
#endif

/* The constraint's graph. A forbidden bit leads to DEAD, which has no weight and no way out. */
#define STATES 24
#define DEAD STATES
#define HOME 1
#define LONGEST_PATH 37

typedef uint8_t state_type;
typedef uint32_t rank_type;

static const state_type targets[2 * (STATES + 1)] = {
     2,  6,  4,  7,  5,  8, 11,  0, 12,  1, 13,  3,  9, 14,  2, 15,
     4, 16,  5, 17, 20,  0, 21,  1, 22,  3, 23, 10, 18, 24,  9, 24,
     2, 24,  4, 24,  5, 24, 24,  0, 24,  1, 24,  3, 24, 10, 24, 19,
    24, 24
};

static const uint8_t weights[STATES + 1] = {
    28, 32, 31, 31, 32, 28, 19, 25, 27, 25, 25, 27, 25, 19,  8, 14,
    17, 17, 15, 15, 17, 17, 14,  8,  0
};

/* This graph forgets: its last HISTORY bits settle its state. */
#define HISTORY 5

static const state_type history_states[1 << HISTORY] = {
    24, 19, 20,  0, 21,  1,  2,  6, 22,  3,  4,  7,  5,  8,  9, 14,
    23, 10, 11,  0, 12,  1,  2, 15, 13,  3,  4, 16,  5, 17, 18, 24
};

/* The paths of each length from each state, each counted by the weight of its end. */
static rank_type path_counts[M + 1][STATES + 1];
/* Whether the first path home goes by a 1, when this many bits follow. */
static bool homeward[LONGEST_PATH][STATES + 1];

INLINE size_t follow(size_t state, size_t bit)
{
    return targets[2 * state + bit];
}

static void set_up_graph(void)
{
    static bool arrives[2][STATES + 1] = {[0][HOME] = true};
    for (size_t state = 0; state < STATES; state++) {
        path_counts[0][state] = weights[state];
    }
    for (size_t length = 0; length < M; length++) {
        const rank_type *shorter = path_counts[length];
        for (size_t state = 0; state < STATES; state++) {
            path_counts[length + 1][state] = shorter[follow(state, 0)] + shorter[follow(state, 1)];
        }
    }
    for (size_t length = 0; length < LONGEST_PATH; length++) {
        const bool *sooner = arrives[length % 2];
        for (size_t state = 0; state < STATES; state++) {
            homeward[length][state] = !sooner[follow(state, 0)];
            arrives[1 - length % 2][state] = sooner[follow(state, 0)] || sooner[follow(state, 1)];
        }
    }
}

/* Reading a word, a piece of several bits at a time. For each state and piece, one table has the
 * state it ends in and another the ranks that come before it; their sum over the pieces is the
 * word's rank. Pieces of one width share the first table, which alone is on the dependency chain.
 */
#define ROW 32 /* the states, rounded up so that one shift puts a piece in place */
#define CELL(state, piece, bits) ((size_t)(piece) * ROW + (state))

static struct {
    _Alignas(64) uint32_t firsts_1[ROW << 8];
    _Alignas(64) uint32_t firsts_2[ROW << 8];
    _Alignas(64) uint32_t firsts_3[ROW << 9];
    state_type ends_8[ROW << 8];
    state_type ends_9[ROW << 9];
} piece_tables;

typedef struct {
    unsigned bits, later; /* the bits of the piece, and of the word after it */
    size_t first_bytes;   /* late in a word, 4 are enough */
    void *firsts;
    state_type *ends;
} piece_step;

#define PIECES 3
static const piece_step piece_steps[PIECES] = {
    {8, 17, 4, piece_tables.firsts_1, piece_tables.ends_8},
    {8, 9, 4, piece_tables.firsts_2, piece_tables.ends_8},
    {9, 0, 4, piece_tables.firsts_3, piece_tables.ends_9},
};

INLINE rank_type first_rank(const piece_step *step, size_t cell)
{
    return step->first_bytes == 8 ? ((uint64_t *)step->firsts)[cell]
                                  : ((uint32_t *)step->firsts)[cell];
}

static size_t end_of_piece(size_t state, size_t piece, unsigned bits)
{
    while (bits--) {
        state = follow(state, piece >> bits & 1);
    }
    return state;
}

static void set_up_pieces(void)
{
    lb_6_1_host_advise(&piece_tables, sizeof piece_tables);
    for (size_t index = 0; index < PIECES; index++) {
        const piece_step step = piece_steps[index];
        const bool new_width = index == 0 || step.bits != piece_steps[index - 1].bits;
        for (size_t state = 0; state <= DEAD; state++) {
            rank_type first = 0;
            for (size_t piece = 0; piece >> step.bits == 0; piece++) {
                size_t cell = CELL(state, piece, step.bits);
                if (new_width) {
                    step.ends[cell] = (state_type)end_of_piece(state, piece, step.bits);
                }
                if (step.first_bytes == 8) {
                    ((uint64_t *)step.firsts)[cell] = first;
                } else {
                    ((uint32_t *)step.firsts)[cell] = (uint32_t)first;
                }
                first += path_counts[step.later][step.ends[cell]];
            }
        }
    }
}

INLINE rank_type read_piece(size_t index, size_t *state, uint64_t word)
{
    const piece_step *step = &piece_steps[index];
    size_t cell = CELL(*state, word >> step->later & ONES(step->bits), step->bits);
    *state = step->ends[cell];
    return first_rank(step, cell);
}

/* The encoder's state is a graph state and an offset below its weight. List the
 * M-bit paths from a state in order, each once for every offset of the state it ends in: a place
 * in that list is a rank. A rank stands for the value offset * RADIX + BIAS + data.
 */
typedef struct {
    uint32_t state;
    rank_type offset;
} cursor;

static const cursor at_home = {HOME, 0};

#define BIAS UINT64_C(31)
#define RADIX ((UINT64_C(1) << S) + BIAS)

INLINE rank_type rank_for(cursor at, uint64_t data)
{
    return (rank_type)(at.offset * RADIX + BIAS + data);
}

/* The encoder's states, numbered through all the offsets of each graph state in turn. */
#define CURSORS 516
static cursor cursors[CURSORS];
static uint32_t first_cursors[STATES];

static void set_up_cursors(void)
{
    for (uint32_t state = 0, number = 0; state < STATES; state++) {
        first_cursors[state] = number;
        for (rank_type offset = 0; offset < weights[state]; offset++) {
            cursors[number++] = (cursor){state, offset};
        }
    }
}

/* Writing a word, a piece of several bits at a time. Lay the ranks of all the states end to end:
 * one number, the place, is then both state and rank. The pieces cut that line into runs, and
 * writing a piece adds a constant of its run to the place. A guide, indexed by the top bits of the
 * place, names the run in which that bucket of places begins. No bucket is longer than the shortest
 * run, so the place is in that run or the next.
 *
 * The guide's entry is added to the place, and the carry out of the bucket tells which. The word
 * gathers in the upper half of the place, so a piece takes two shifts and two additions.
 */
typedef struct {
    uint64_t place;
} writer;

typedef struct {
    unsigned bits, later; /* the bits of the piece, and of the word after it */
    unsigned shift;       /* a bucket holds 2^shift places */
    uint32_t *guide;
    uint64_t *jumps;
} guide_step;

static uint32_t guide_1[2110];
static uint64_t jumps_1[686];
static uint32_t guide_2[2045];
static uint64_t jumps_2[686];
static uint32_t guide_3[3964];
static uint64_t jumps_3[686];
static uint32_t guide_4[3842];
static uint64_t jumps_4[1234];

#define WRITTEN_PIECES 4
static const guide_step guide_steps[WRITTEN_PIECES] = {
    {6, 19, 19, guide_1, jumps_1},
    {6, 13, 14, guide_2, jumps_2},
    {6, 7, 8, guide_3, jumps_3},
    {7, 0, 3, guide_4, jumps_4},
};

/* Between words, the place is the number of a cursor. This is where that cursor's ranks begin. */
static uint32_t first_places[CURSORS];

/* Enters a run of `length` places from `first` on, which its piece takes to `target`. */
static void add_run(const guide_step *step, size_t run, uint64_t first, uint64_t length,
                    uint64_t piece, uint64_t target)
{
    const uint64_t size = UINT64_C(1) << step->shift, end = first + length;
    for (uint64_t start = (first + size - 1) / size * size; start < end; start += size) {
        step->guide[start / size] = (uint32_t)(run * size - start + size - MIN(end - start, size));
    }
    step->jumps[run] = (piece << step->later << 32) + target - first;
}

static void set_up_guides(void)
{
    static uint64_t bases[STATES + 1];
    for (const guide_step *step = guide_steps; step < guide_steps + WRITTEN_PIECES; step++) {
        const rank_type *lengths = path_counts[step->later];
        for (size_t state = 0; state < STATES; state++) {
            bases[state + 1] = bases[state] + lengths[state];
        }
        uint64_t place = 0;
        for (size_t state = 0, run = 0; state < STATES; state++) {
            for (rank_type offset = 0; step == guide_steps && offset < weights[state]; offset++) {
                size_t number = first_cursors[state] + offset;
                first_places[number] = place + rank_for(cursors[number], 0);
            }
            for (size_t piece = 0; piece >> step->bits == 0; piece++) {
                size_t end = end_of_piece(state, piece, step->bits);
                if (lengths[end]) {
                    add_run(step, run++, place, lengths[end], piece, bases[end]);
                    place += lengths[end];
                }
            }
        }
    }
}

INLINE writer writer_at(cursor at)
{
    return (writer){.place = first_cursors[at.state] + at.offset};
}

INLINE cursor cursor_of(writer pen)
{
    return cursors[(uint32_t)pen.place];
}

INLINE void begin_word(writer *pen, uint64_t data)
{
    *pen = (writer){.place = first_places[(uint32_t)pen->place] + data};
}

INLINE void write_piece(writer *pen, size_t index)
{
    const guide_step *step = &guide_steps[index];
    const uint32_t place = (uint32_t)pen->place;
    pen->place += step->jumps[(place + step->guide[place >> step->shift]) >> step->shift];
}

INLINE uint64_t word_of(writer pen)
{
    return pen.place >> 32;
}

static uint64_t write_word(writer *pen, uint64_t data)
{
    writer local = *pen;
    begin_word(&local, data);
    for (size_t index = 0; index < WRITTEN_PIECES; index++) {
        write_piece(&local, index);
    }
    *pen = local;
    return word_of(local);
}

/* A block on its way through the decoder. */
typedef struct {
    uint64_t bits;  /* first its word, then its data */
    rank_type rank; /* of the word with the next offset 0 */
    uint32_t end;   /* the state after the word; it has no weight if the word cannot be read */
} slot;

INLINE uint64_t value_of(const slot *block, uint64_t after)
{
    return block->rank + after;
}

static bool read_word(slot *block, size_t state)
{
    rank_type rank = 0;
    UNROLL
    for (size_t index = 0; index < PIECES; index++) {
        rank += read_piece(index, &state, block->bits);
    }
    block->rank = rank;
    block->end = (uint32_t)state;
    return weights[state] != 0;
}

/* Returns how many words come before the first that cannot be read. */
static size_t read_words(slot *blocks, size_t count, uint32_t state)
{
    size_t read = 0;
    while (read < count && read_word(&blocks[read], state)) {
        state = blocks[read++].end;
    }
    return read;
}

/* Reads past damage: a word is read from the first weighted state that can read it. */
static void read_damaged_words(slot *blocks, size_t count)
{
    uint32_t state = HOME;
    for (size_t k = 0, misses = 0; k < count; k++) {
        bool read = read_word(&blocks[k], state);
        /* Two misses in a row are a burst, in which a search would cost much and find little. */
        for (uint32_t other = 0; !read && misses < 2 && other < STATES; other++) {
            read = weights[other] && read_word(&blocks[k], other);
        }
        state = read ? blocks[k].end : HOME;
        misses = read ? 0 : misses + 1;
    }
}

/* Sets the likeliest data of a word that may be damaged, and returns its likeliest offset. */
static uint64_t guess_block(slot *block, uint64_t after)
{
    if (weights[block->end] == 0) {
        return block->bits = 0;
    }
    uint64_t value = value_of(block, after < weights[block->end] ? after : 0);
    uint64_t data = value % RADIX - BIAS;
    block->bits = data >> S ? 0 : data;
    return value / RADIX;
}

/* A word shows its data once the next offset is known, and the words of the look-ahead show that.
 * The tail is blocks of zeros, which give the last data block its look-ahead.
 */
#define LOOKAHEAD 1
#define TAIL_WORDS LOOKAHEAD
#define TAIL_WORD_BITS M

static uint64_t write_tail_word(cursor *at)
{
    writer pen = writer_at(*at);
    uint64_t word = write_word(&pen, 0);
    *at = cursor_of(pen);
    return word;
}

/* Decodes every block that has its look-ahead, up to the first fault met on the way. */
static outcome open_blocks(slot *blocks, size_t count, cursor *at)
{
    size_t read = read_words(blocks, count, at->state);
    for (size_t k = 0; k + LOOKAHEAD < read; k++) {
        uint64_t after = 0;
        for (size_t ahead = LOOKAHEAD; ahead > 0; ahead--) {
            after = value_of(&blocks[k + ahead], after) / RADIX;
        }
        if (after >= weights[blocks[k].end]) {
            return (outcome){BAD_BLOCK, k * M};
        }
        blocks[k].bits = value_of(&blocks[k], after) - at->offset * RADIX - BIAS;
        if (blocks[k].bits >> S) {
            return (outcome){BAD_BLOCK, k * M};
        }
        *at = (cursor){blocks[k].end, (rank_type)after};
    }
    return (outcome){read < count ? BAD_BLOCK : NO_FAULT, read * M};
}

/* Whether the encoder sends this word for a block of zeros; if so, moves past it. */
static bool pass_zeros(const slot *block, cursor *at)
{
    uint64_t after = at->offset * RADIX + BIAS - block->rank;
    *at = (cursor){block->end, (rank_type)after};
    return after < weights[block->end];
}

/* Decodes `count` blocks, which the tail follows, and leaves the state after the tail. */
static outcome close_blocks(slot *blocks, size_t count, unsigned padding_bits, cursor *at)
{
    outcome opened = open_blocks(blocks, count + TAIL_WORDS, at);
    if (opened.fault) {
        return opened;
    }
    if (padding_bits && blocks[count - 1].bits & ONES(padding_bits)) {
        return (outcome){BAD_BLOCK, (count - 1) * M};
    }
    for (size_t k = count; k < count + TAIL_WORDS; k++) {
        if (!pass_zeros(&blocks[k], at)) {
            return (outcome){BAD_BLOCK, count * M};
        }
    }
    return opened;
}

static void salvage_blocks(slot *blocks, size_t count)
{
    read_damaged_words(blocks, count + TAIL_WORDS);
    for (size_t k = 0; k < count; k++) {
        uint64_t after = 0;
        for (size_t ahead = LOOKAHEAD + 1; ahead > 0; ahead--) {
            after = guess_block(&blocks[k + ahead - 1], after);
        }
    }
}

/* One frame: its data blocks, the tail, and a path back to the home state. */

static size_t blocks_in(size_t size)
{
    return (8 * size + S - 1) / S;
}

/* The coded length of a frame of `size` payload bytes. */
static size_t coded_bytes(size_t size)
{
    size_t bits = (8 * size + S - 1) * M / S + CLOSING_BITS;
    return size ? (bits + UNIT_BITS - 1) / UNIT_BITS * (UNIT_BITS / 8) : 0;
}

/* The most payload bytes whose frame fits in `coded_size` bytes. */
static size_t payload_bytes(size_t coded_size)
{
    if (coded_size < coded_bytes(1)) {
        return 0;
    }
    uint64_t room = 8 * coded_size / UNIT_BITS * UNIT_BITS - CLOSING_BITS;
    return (size_t)MIN((((room + 1) * S - 1) / M - S + 1) / 8, FRAME_BYTES);
}

/* The next `count` bits of the first path home that has `length` bits. */
static uint64_t path_home(cursor *at, size_t length, unsigned count)
{
    uint64_t path = 0;
    while (count--) {
        bool bit = homeward[--length][at->state];
        at->state = (uint32_t)follow(at->state, bit);
        path = path << 1 | bit;
    }
    return path;
}

/* Encodes a frame from block `first` on, where the encoder's state is `at`. */
static void encode_rest(const uint8_t *in, size_t size, uint8_t *out, size_t first, cursor at)
{
    size_t coded_size = coded_bytes(size), position = first * M;
    writer pen = writer_at(at);
    for (size_t k = first; k < blocks_in(size); k++, position += M) {
        put_bits(out, coded_size, position, write_word(&pen, get_bits(in, size, k * S, S)), M);
    }
    at = cursor_of(pen);
    for (size_t left = TAIL_WORDS; left > 0; left--, position += TAIL_WORD_BITS) {
        put_bits(out, coded_size, position, write_tail_word(&at), TAIL_WORD_BITS);
    }
    for (; position < 8 * coded_size; position += 64) {
        size_t length = 8 * coded_size - position;
        unsigned count = (unsigned)MIN(length, 64);
        put_bits(out, coded_size, position, path_home(&at, length, count), count);
    }
}

/* Checks that the bits from `position` on are the path home. */
static outcome check_path(const uint8_t *in, size_t coded_size, size_t position, cursor at)
{
    for (size_t from = position; from < 8 * coded_size; from += 64) {
        size_t length = 8 * coded_size - from;
        unsigned count = (unsigned)MIN(length, 64);
        if (get_bits(in, coded_size, from, count) != path_home(&at, length, count)) {
            return (outcome){BAD_BLOCK, position};
        }
    }
    return (outcome){NO_FAULT, 0};
}

/* Decodes a frame from block `first` on, where the encoder's state was `from`. The position of a
 * fault is right, and `lenient` is allowed, only from block 0.
 */
static outcome decode_rest(const uint8_t *in, size_t coded_size, uint8_t *out, size_t first,
                           cursor *from, bool lenient)
{
    cursor at = *from;
    size_t size = payload_bytes(coded_size), count = blocks_in(size) - first;
    bool misfit = !lenient && coded_bytes(size) != coded_size;
    if (misfit) {
        count = coded_size > DELAY_BYTES ? 8 * (coded_size - DELAY_BYTES) / M : 0;
    }
    slot few[128], *blocks = few;
    if (count + TAIL_WORDS > 128 && !(blocks = malloc((count + TAIL_WORDS) * sizeof *blocks))) {
        return (outcome){NO_MEMORY, 0};
    }
    size_t position = first * M;
    for (size_t k = 0; k < count; k++, position += M) {
        blocks[k].bits = get_bits(in, coded_size, position, M);
    }
    for (size_t k = count; k < count + TAIL_WORDS; k++, position += TAIL_WORD_BITS) {
        blocks[k].bits = get_bits(in, coded_size, position, TAIL_WORD_BITS);
    }

    outcome result = {NO_FAULT, 0};
    if (misfit) {
        /* Damage that comes before the end is reported first, as a streaming decoder would. */
        result = open_blocks(blocks, count, &at);
        result.fault = result.fault ? result.fault : BAD_LENGTH;
    } else if (!lenient) {
        result = close_blocks(blocks, count, (unsigned)(blocks_in(size) * S - 8 * size), &at);
        result = result.fault ? result : check_path(in, coded_size, position, at);
    } else if (count) {
        salvage_blocks(blocks, count);
    }
    for (size_t k = 0; k < count && !result.fault; k++) {
        put_bits(out, size, (first + k) * S, blocks[k].bits, S);
    }
    if (blocks != few) {
        free(blocks);
    }
    return result;
}

/* The portable kernels take frames of `size` payload bytes, and go a stride of blocks at a time.
 * Each is compiled for its full number of lanes and for one.
 */
#define ENCODER_LANES 8
#define DECODER_LANES 8
#define EACH_LANE UNROLL for (size_t lane = 0; lane < lanes; lane++)
#define STRIDE 1
#define STRIDE_S (STRIDE * S)
#define STRIDE_M (STRIDE * M)

static size_t strides_in(size_t size)
{
    return size > SLACK_BYTES ? 8 * (size - SLACK_BYTES) / STRIDE_S : 0;
}

/* So many streams are more than the processor follows by itself. */
INLINE void fetch_ahead(const uint8_t *data, const uint8_t *coded, size_t stride, size_t lanes)
{
    if (stride % (512 / STRIDE_M) == 0) {
        for (size_t lane = 0; lane < lanes; lane++) {
            __builtin_prefetch(data + lane * FRAME_BYTES + stride * STRIDE_S / 8 + 256);
            __builtin_prefetch(coded + lane * CODED_FRAME_BYTES + stride * STRIDE_M / 8 + 256);
        }
    }
}

/* Each piece is done in every lane before the next is begun, so that their look-ups overlap. */
INLINE void encode_lanes(const uint8_t *restrict in, size_t size, uint8_t *restrict out,
                         size_t lanes, cursor *restrict at)
{
    writer pens[ENCODER_LANES];
    EACH_LANE {
        pens[lane] = writer_at(at_home);
        out[lane * CODED_FRAME_BYTES] = 0;
    }
    for (size_t k = 0, blocks = strides_in(size); k < blocks; k++) {
        fetch_ahead(in, out, k, lanes);
        EACH_LANE begin_word(&pens[lane], load_bits(in + lane * FRAME_BYTES, k * S, S));
        UNROLL
        for (size_t index = 0; index < WRITTEN_PIECES; index++) {
            EACH_LANE write_piece(&pens[lane], index);
        }
        EACH_LANE append_bits(out + lane * CODED_FRAME_BYTES, k * M, word_of(pens[lane]), M);
    }
    EACH_LANE at[lane] = cursor_of(pens[lane]);
}

/* Decoding by history. Bits are looked up together with the bits before them, which stand in for
 * the state. So no look-up waits for another, and one frame alone keeps the processor busy.
 */

/* The `count` bits that `later` more follow. Compilers do not choose BEXTR for this themselves. */
INLINE size_t field_of(uint64_t bits, uint64_t later, uint64_t count, bool with_bmi)
{
#ifdef AVX2
    if (with_bmi) {
        __asm__("bextr %2, %1, %0" : "=r"(bits) : "r"(bits), "r"(count << 8 | later) : "cc");
        return bits;
    }
#endif
    (void)with_bmi;
    return bits >> later & ((UINT64_C(1) << count) - 1);
}

/* Eight blocks are a whole number of bytes on either side, so their shifts are constants. */
static size_t octets_in(size_t size, size_t slack)
{
    return size > slack + 8 ? (size - slack - 8) / S : 0;
}

/* Where a kernel stops, given the offset that the word after its last block reveals. */
static cursor cursor_after(const uint8_t *in, size_t blocks, rank_type offset)
{
    size_t past = blocks ? load_bits(in, blocks * M - HISTORY, HISTORY + 1) / 2 : 0;
    return blocks ? (cursor){history_states[past], offset} : at_home;
}

/* A word's rank is the sum of a few glances, each at a piece and its history. */
#define GLANCES 3

typedef uint32_t sum_type;

/* More than any rank, and too little for a sum to overflow. */
#define FORBIDDEN ((sum_type)1 << 28)

static struct {
    sum_type limits[1 << HISTORY]; /* the ranks that the encoder may take from this state */
    sum_type firsts_1[1 << (HISTORY + 8)];
    sum_type firsts_2[1 << (HISTORY + 8)];
    sum_type firsts_3[1 << (HISTORY + 9)];
} glance_tables;

static const struct {
    unsigned bits, later;
    sum_type *firsts;
} glances[GLANCES] = {
    {8, 17, glance_tables.firsts_1},
    {8, 9, glance_tables.firsts_2},
    {9, 0, glance_tables.firsts_3},
};

static void set_up_history(void)
{
    for (size_t past = 0; past >> HISTORY == 0; past++) {
        const size_t state = history_states[past];
        glance_tables.limits[past] = (sum_type)(weights[state] * RADIX);
        for (size_t index = 0; index < GLANCES; index++) {
            sum_type first = 0, *row = glances[index].firsts + (past << glances[index].bits);
            for (size_t piece = 0; piece >> glances[index].bits == 0; piece++) {
                size_t end = end_of_piece(state, piece, glances[index].bits);
                row[piece] = end == DEAD ? FORBIDDEN : first;
                first += (sum_type)path_counts[glances[index].later][end];
            }
        }
    }
}

#define EACH_OF_EIGHT UNROLL for (size_t k = 0; k < 8; k++)

/* Sets the rank of a word past the first, and returns whether the encoder could have sent it. */
INLINE bool rank_word(const uint8_t *in, size_t word, sum_type *rank, bool with_bmi)
{
    const uint64_t window = load_bits(in, word * M - HISTORY, HISTORY + M);
    sum_type sum = 0;
    UNROLL
    for (size_t index = 0; index < GLANCES; index++) {
        const unsigned bits = HISTORY + glances[index].bits;
        sum += glances[index].firsts[field_of(window, glances[index].later, bits, with_bmi)];
    }
    *rank = sum;
    return __builtin_expect(sum < glance_tables.limits[window >> M], true);
}

static bool rank_first_word(const uint8_t *in, size_t size, sum_type *rank)
{
    slot first = {.bits = get_bits(in, coded_bytes(size), 0, M)};
    bool read = read_word(&first, HOME);
    *rank = (sum_type)first.rank;
    return read && first.rank < RADIX;
}

/* A word's rank div RADIX is the offset before it, which completes the data of the word before.
 * Returns false if the frame is damaged.
 */
INLINE bool decode_by_history(const uint8_t *restrict in, size_t size, uint8_t *restrict out,
                              cursor *restrict at, bool with_bmi)
{
    sum_type rank;
    if (!rank_first_word(in, size, &rank)) {
        return false;
    }
    const size_t octets = octets_in(size, SLACK_BYTES);
    sum_type remainder = rank, seen = 0;
    uint64_t held = 0;
    for (size_t octet = 0; octet < octets; octet++) {
        EACH_OF_EIGHT {
            if (!rank_word(in + octet * M, k + 1, &rank, with_bmi)) {
                return false;
            }
            const sum_type offset = rank / (sum_type)RADIX;
            const sum_type data = remainder + offset - (sum_type)BIAS;
            remainder = rank - offset * (sum_type)RADIX;
            seen |= data;
            held = held << S | data;
            const uint64_t stored = big_endian(held << (64 - S - k * S % 8));
            memcpy(out + octet * S + k * S / 8, &stored, 8);
        }
    }
    *at = cursor_after(in, 8 * octets, (rank_type)(rank / RADIX));
    return seen >> S == 0;
}

#ifdef AVX2
/* With AVX2, only the look-ups stay scalar. They fill a tile of ranks, which is then divided and
 * packed eight blocks at a time.
 */
#define TILE_OCTETS 16
#define X86_SLACK_BYTES 32

typedef uint32_t eight_ranks __attribute__((vector_size(32)));
typedef uint64_t four_pairs __attribute__((vector_size(32)));
typedef char octet_bytes __attribute__((vector_size(32)));

/* For each pair of blocks, a shuffle that puts its bytes in their places among the octet's. */
static octet_bytes pair_places[4];

static void set_up_pair_places(void)
{
    for (size_t pair = 0; pair < 4; pair++) {
        for (size_t place = 0; place < 32; place++) {
            size_t byte = place - 2 * S * pair / 8;
            pair_places[pair][place] = (char)(byte < 8 ? pair % 2 * 8 + 7 - byte : 128);
        }
    }
}

/* rank div RADIX, which is rank >> S or one less, since BIAS is small. */
AVX2 INLINE eight_ranks offsets_of(eight_ranks ranks)
{
    return (ranks - (ranks >> S) * (uint32_t)BIAS) >> S;
}

AVX2 INLINE void store_octet(uint8_t *out, eight_ranks data)
{
    const four_pairs skipped = {0, 2 * S % 8, 4 * S % 8, 6 * S % 8};
    four_pairs p = (four_pairs)data;
    p = (p << (64 - S) | p >> 32 << (64 - 2 * S)) >> skipped;
    const four_pairs halves[2] = { {p[0], p[1], p[0], p[1]}, {p[2], p[3], p[2], p[3]} };
    octet_bytes packed = {0};
    UNROLL
    for (size_t pair = 0; pair < 4; pair++) {
        packed |= __builtin_ia32_pshufb256((octet_bytes)halves[pair / 2], pair_places[pair]);
    }
    memcpy(out, &packed, 32);
}

AVX2 static bool decode_on_x86(const uint8_t *in, size_t size, uint8_t *out, cursor *at)
{
    uint32_t ranks[8 * TILE_OCTETS + 1];
    if (!rank_first_word(in, size, &ranks[0])) {
        return false;
    }
    const size_t octets = octets_in(size, X86_SLACK_BYTES);
    eight_ranks seen = {0};
    for (size_t first = 0; first < octets; first += TILE_OCTETS) {
        const size_t count = MIN(octets - first, TILE_OCTETS);
        for (size_t octet = 0; octet < count; octet++) {
            EACH_OF_EIGHT {
                if (!rank_word(in + (first + octet) * M, k + 1, &ranks[8 * octet + k + 1], true)) {
                    return false;
                }
            }
        }
        for (size_t octet = 0; octet < count; octet++) {
            eight_ranks own, next;
            memcpy(&own, ranks + 8 * octet, 32);
            memcpy(&next, ranks + 8 * octet + 1, 32);
            own += offsets_of(next) - offsets_of(own) * (uint32_t)RADIX - (uint32_t)BIAS;
            store_octet(out + (first + octet) * S, own);
            seen |= own;
        }
        ranks[0] = ranks[8 * count];
    }
    *at = cursor_after(in, 8 * octets, (rank_type)(ranks[0] / RADIX));
    const four_pairs wrong = (four_pairs)(seen >> S);
    return !(wrong[0] | wrong[1] | wrong[2] | wrong[3]);
}
#endif

#ifdef AVX2
/* Frames as columns. A vector holds one byte from each of 32 frames, and as all the frames are at
 * the same position, a few shifts cut a field out of them all. Sixteen bytes of each frame at a
 * time are transposed into a ring of such rows, or out of one.
 *
 * The compiler's own vectors and single instructions stand in for <immintrin.h>, which takes half a
 * second to compile.
 */
#define VECTORS 2 /* in flight at once, to hide the latency of their chains */
#define VECTOR_LANES (32 * VECTORS)
#define EACH_VECTOR UNROLL for (size_t v = 0; v < VECTORS; v++)

/* The bytes of a frame that a kernel may cover, with a block of look-ahead and a last row. */
#define VECTOR_BYTES (FRAME_BYTES - 24)

typedef uint8_t bytes __attribute__((vector_size(32)));
typedef int8_t signed_bytes __attribute__((vector_size(32)));
typedef uint16_t pairs __attribute__((vector_size(32)));

#define INSTRUCTION(function, mnemonic)                                                            \
    AVX2 INLINE bytes function(bytes a, bytes b)                                                   \
    {                                                                                              \
        bytes result;                                                                              \
        __asm__(mnemonic " %2, %1, %0" : "=x"(result) : "x"(a), "x"(b));                           \
        return result;                                                                             \
    }

INSTRUCTION(weave_low, "vpunpcklbw")
INSTRUCTION(weave_high, "vpunpckhbw")

typedef struct {
    bytes rows[32][VECTORS];
    uint8_t *frames[VECTOR_LANES];
    size_t moved;    /* the bytes of each frame that have been loaded or stored */
    size_t position; /* in bits */
} columns;

/* Lanes without a frame of their own repeat the last one. */
static void open_columns(columns *ring, const uint8_t *first, size_t stride, size_t lanes)
{
    memset(ring, 0, sizeof *ring);
    for (size_t lane = 0; lane < VECTOR_LANES; lane++) {
        ring->frames[lane] = (uint8_t *)first + MIN(lane, lanes - 1) * stride;
    }
}

/* Four perfect shuffles transpose 16 by 16 bytes, in each half of the vectors. */
AVX2 static void transpose(bytes (*tile)[VECTORS])
{
    for (size_t v = 0; v < VECTORS; v++) {
        bytes rounds[5][16];
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            rounds[0][row] = tile[row][v];
        }
        UNROLL
        for (size_t round = 0; round < 4; round++) {
            UNROLL
            for (size_t row = 0; row < 8; row++) {
                rounds[round + 1][2 * row] = weave_low(rounds[round][row], rounds[round][row + 8]);
                rounds[round + 1][2 * row + 1] =
                    weave_high(rounds[round][row], rounds[round][row + 8]);
            }
        }
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            tile[row][v] = rounds[4][row];
        }
    }
}

/* So many streams are more than the processor follows by itself. A quarter take their turn. */
INLINE void fetch_lines(const columns *ring)
{
    uint8_t *const *frames = ring->frames + ring->moved / 16 % 4 * (VECTOR_LANES / 4);
    UNROLL
    for (size_t lane = 0; lane < VECTOR_LANES / 4; lane++) {
        __builtin_prefetch(frames[lane] + ring->moved + 128);
    }
}

AVX2 static void load_rows(columns *ring)
{
    bytes(*tile)[VECTORS] = ring->rows + ring->moved % 32;
    const size_t moved = ring->moved;
    for (size_t row = 0; row < 16; row++) {
        EACH_VECTOR {
            bytes both;
            __asm__("vmovdqu %1, %x0; vinserti128 $1, %2, %0, %0"
                    : "=x"(both)
                    : "m"(*(const char(*)[16])(ring->frames[32 * v + row] + moved)),
                      "m"(*(const char(*)[16])(ring->frames[32 * v + 16 + row] + moved)));
            tile[row][v] = both;
        }
    }
    transpose(tile);
    fetch_lines(ring);
    ring->moved += 16;
}

AVX2 static void store_rows(columns *ring)
{
    bytes(*tile)[VECTORS] = ring->rows + ring->moved % 32;
    const size_t moved = ring->moved;
    transpose(tile);
    for (size_t row = 0; row < 16; row++) {
        UNROLL
        for (size_t half = 0; half < 2 * VECTORS; half++) {
            memcpy(ring->frames[16 * half + row] + moved, (uint8_t *)tile[row] + 16 * half, 16);
        }
    }
    fetch_lines(ring);
    ring->moved += 16;
}

/* A kernel calls these before it takes, and after it puts, up to 64 bits. */
AVX2 INLINE void load_for(columns *ring, size_t bits)
{
    if (ring->position + bits > 8 * ring->moved) {
        load_rows(ring);
    }
}

AVX2 INLINE void store_full(columns *ring)
{
    if (ring->position >= 8 * (ring->moved + 16)) {
        store_rows(ring);
    }
}

/* The upper byte of high:low << count, for a count of 0 to 8. */
AVX2 INLINE bytes shift_in(bytes high, bytes low, unsigned count)
{
    const bytes from_low = (bytes){0} + (uint8_t)((1u << count) - 1);
    return ((bytes)((pairs)high << count) & ~from_low) |
           ((bytes)((pairs)low >> (8 - count)) & from_low);
}

/* The next `count` bits of every frame, from 1 to 8. */
AVX2 INLINE void take_field(columns *ring, bytes field[VECTORS], unsigned count)
{
    const size_t at = ring->position / 8, used = ring->position % 8;
    ring->position += count;
    EACH_VECTOR {
        bytes next = shift_in(ring->rows[at % 32][v], ring->rows[(at + 1) % 32][v], used);
        field[v] = shift_in((bytes){0}, next, count);
    }
}

/* Appends the lowest `count` bits of the field, from 1 to 8, to every frame. */
AVX2 INLINE void put_field(columns *ring, const bytes field[VECTORS], unsigned count)
{
    const size_t at = ring->position / 8, free = 8 - ring->position % 8;
    ring->position += count;
    EACH_VECTOR {
        bytes bits = shift_in(field[v], (bytes){0}, 8 - count);
        ring->rows[at % 32][v] |= shift_in((bytes){0}, bits, free);
        ring->rows[(at + 1) % 32][v] = shift_in(bits, (bytes){0}, free);
    }
}

/* This encoder goes a bit at a time, in 32 frames at once. A rank is sliced into limbs of 7 bits, a
 * vector for each, so that a limb's sign is its carry. With so few states, a byte shuffle of a row
 * of 16 entries takes the place of each look-up. Later bits of a word need fewer limbs.
 *
 * States are renumbered so that two with the same counts, as mirror images have, differ only above
 * SLOT_MASK. That halves the rows of the counts. DEAD is -1, for which a shuffle gives 0.
 */
#define SLICED_BLOCKS (8 * VECTOR_BYTES / S)
#define LIMBS (S / 7 + 1 + (S % 7 > 0)) /* for a data block, and 7 bits of offset above it */
#define DATA_LIMBS (LIMBS - 1)
#define TOP_DATA_BITS (S - 7 * (DATA_LIMBS - 1))
#define STATE_ROWS 2
#define SLOT_ROWS 1
#define SLOT_MASK 15
#define EACH_LIMB(count) UNROLL for (size_t limb = 0; limb < (count); limb++)

INSTRUCTION(shuffle, "vpshufb")

static const uint8_t state_numbers[STATES + 1] = {
      0,   1,   2,  18,  17,  16,   3,   4,   5,   6,  22,  21,  20,  19,   7,   8,
      9,  10,  11,  27,  26,  25,  24,  23, 255
};

static uint8_t numbered_states[256];
static bytes next_rows[2][STATE_ROWS];
static bytes count_rows[M][LIMBS][SLOT_ROWS];

/* Each row is kept XOR the row before, since a look-up sums the rows up to that of its index. */
static void set_entry(bytes *rows, size_t count, size_t index, uint8_t entry)
{
    for (size_t row = index / 16; row < MIN(index / 16 + 2, count); row++) {
        rows[row][index % 16] = rows[row][16 + index % 16] ^= entry;
    }
}

static void set_up_slices(void)
{
    for (size_t state = 0; state < STATES; state++) {
        const size_t number = state_numbers[state];
        numbered_states[number] = (uint8_t)state;
        for (size_t bit = 0; bit < 2; bit++) {
            set_entry(next_rows[bit], STATE_ROWS, number, state_numbers[follow(state, bit)]);
        }
        for (size_t later = 0; later < M && number <= SLOT_MASK; later++) {
            for (size_t limb = 0; limb < LIMBS; limb++) {
                uint8_t entry = (uint64_t)path_counts[later][state] >> 7 * limb & 127;
                set_entry(count_rows[later][limb], SLOT_ROWS, number, entry);
            }
        }
    }
}

AVX2 INLINE bytes look_up(const bytes *rows, size_t count, bytes index)
{
    bytes entry = shuffle(rows[0], index);
    UNROLL
    for (size_t row = 1; row < count; row++) {
        entry ^= shuffle(rows[row], index - (uint8_t)(16 * row));
    }
    return entry;
}

AVX2 INLINE bytes count_of(bytes state, size_t later, size_t limb)
{
    bytes slot = SLOT_ROWS > 1 ? state & (128 | SLOT_MASK) : state;
    return look_up(count_rows[later][limb], SLOT_ROWS, slot);
}

/* -1 where the top bit is set, and 0 elsewhere. */
AVX2 INLINE bytes sign_of(bytes number)
{
    return (bytes)((signed_bytes)number < 0);
}

AVX2 INLINE bytes by_sign(bytes sign, bytes clear, bytes set)
{
    bytes chosen;
    __asm__("vpblendvb %3, %2, %1, %0" : "=x"(chosen) : "x"(clear), "x"(set), "x"(sign));
    return chosen;
}

/* What the encoder knows of 32 frames. */
typedef struct {
    bytes state, rank[LIMBS];
    bytes sent; /* the last 8 bits, each less 1 */
} sender;

/* Turns data, with the offset in the limb above it, into offset * RADIX + BIAS + data. */
AVX2 INLINE void begin_rank(sender *own)
{
    const bytes offset = own->rank[DATA_LIMBS];
    own->rank[DATA_LIMBS - 1] |= offset << TOP_DATA_BITS & 127;
    own->rank[DATA_LIMBS] = offset >> (7 - TOP_DATA_BITS);
    const pairs even = ((pairs)(offset + 1) & 255) * (uint16_t)BIAS;
    const pairs odd = ((pairs)(offset + 1) >> 8) * (uint16_t)BIAS;
    const bytes biases[LIMBS] = {(bytes)((even & 127) | (odd & 127) << 8),
                                 (bytes)(even >> 7 | odd >> 7 << 8)};
    bytes carry = {0};
    EACH_LIMB(BIAS ? LIMBS : 0) {
        bytes sum = own->rank[limb] + biases[limb] - carry;
        carry = sign_of(sum);
        own->rank[limb] = sum & 127;
    }
}

/* The bit is 0 where the rank is below the count by a 0. Elsewhere the rank loses that count. */
AVX2 INLINE void write_bit(sender *own, size_t later, size_t limbs)
{
    bytes by_zero = look_up(next_rows[0], STATE_ROWS, own->state);
    bytes rest[LIMBS], borrow = {0};
    EACH_LIMB(limbs) {
        rest[limb] = own->rank[limb] - count_of(by_zero, later, limb) + borrow;
        borrow = sign_of(rest[limb]);
    }
    own->state = by_sign(rest[limbs - 1], look_up(next_rows[1], STATE_ROWS, own->state), by_zero);
    EACH_LIMB(limbs) {
        bytes kept = limb + 1 < limbs ? rest[limb] & 127 : rest[limb];
        own->rank[limb] = by_sign(rest[limbs - 1], kept, own->rank[limb]);
    }
    own->sent += own->sent + borrow;
}

AVX2 INLINE void write_run(columns *coded, size_t *position, sender *a, sender *b, size_t bits,
                           size_t later, size_t limbs)
{
    KEEP_LOOP
    for (size_t level = later + bits; level-- > later;) {
        write_bit(a, level, limbs);
        write_bit(b, level, limbs);
        if (++*position % 8 == 0) {
            coded->rows[(*position / 8 - 1) % 32][0] = a->sent + 255;
            coded->rows[(*position / 8 - 1) % 32][1] = b->sent + 255;
        }
    }
}

AVX2 static size_t encode_vectors(const uint8_t *in, uint8_t *out, size_t lanes, cursor *at)
{
    columns data, coded;
    open_columns(&data, in, FRAME_BYTES, lanes);
    open_columns(&coded, out, CODED_FRAME_BYTES, lanes);
    sender a = {.state = (bytes){0} + state_numbers[HOME]}, b = a;
    size_t position = 0;
    for (size_t k = 0; k < SLICED_BLOCKS; k++) {
        a.rank[DATA_LIMBS] = a.rank[0];
        b.rank[DATA_LIMBS] = b.rank[0];
        load_for(&data, S);
        EACH_LIMB(DATA_LIMBS) {
            bytes field[VECTORS];
            take_field(&data, field, limb ? 7 : TOP_DATA_BITS);
            a.rank[DATA_LIMBS - 1 - limb] = field[0];
            b.rank[DATA_LIMBS - 1 - limb] = field[1];
        }
        begin_rank(&a);
        begin_rank(&b);
        write_run(&coded, &position, &a, &b, 6, 19, 4);
        write_run(&coded, &position, &a, &b, 9, 10, 3);
        write_run(&coded, &position, &a, &b, 8, 2, 2);
        write_run(&coded, &position, &a, &b, 2, 0, 1);
        coded.position = position;
        store_full(&coded);
    }
    coded.rows[position / 8 % 32][0] = shift_in(a.sent + 255, (bytes){0}, 8 - position % 8);
    coded.rows[position / 8 % 32][1] = shift_in(b.sent + 255, (bytes){0}, 8 - position % 8);
    store_rows(&coded);
    const bytes states[VECTORS] = {a.state, b.state}, offsets[VECTORS] = {a.rank[0], b.rank[0]};
    for (size_t lane = 0; lane < lanes; lane++) {
        at[lane].state = numbered_states[states[lane / 32][lane % 32]];
        at[lane].offset = offsets[lane / 32][lane % 32];
    }
    return SLICED_BLOCKS;
}

/* A vector kernel takes as long however few of its lanes are in use. */
#define FEWEST_VECTOR_LANES (VECTOR_LANES * 3 / 8)
#endif

/* A batch is the first `*lanes` of the frames on offer. These choose it and its kernel, and return
 * how many blocks of each frame the kernel did; `at` is where it stopped.
 */
#define MOST_LANES 64

static size_t encode_batch(const uint8_t *in, size_t size, uint8_t *out, size_t frames,
                           size_t *lanes, cursor *at)
{
#ifdef AVX2
    if (use_avx2 && frames >= FEWEST_VECTOR_LANES) {
        return encode_vectors(in, out, *lanes = MIN(frames, VECTOR_LANES), at);
    }
#endif
    if (frames >= ENCODER_LANES) {
        encode_lanes(in, size, out, *lanes = ENCODER_LANES, at);
    } else {
        encode_lanes(in, size, out, *lanes = 1, at);
    }
    return strides_in(size) * STRIDE;
}

static size_t decode_batch(const uint8_t *in, size_t size, uint8_t *out, size_t frames,
                           size_t *lanes, cursor *at, bool *damaged)
{
    *lanes = MIN(frames, 1);
#ifdef AVX2
    if (use_avx2) {
        *damaged = !decode_on_x86(in, size, out, at);
        return 8 * octets_in(size, X86_SLACK_BYTES);
    }
#endif
    *damaged = !decode_by_history(in, size, out, at, false);
    return 8 * octets_in(size, SLACK_BYTES);
}

/* Many frames: each thread takes a share, and gives the kernels a batch of it at a time. */
#define MAX_THREADS 256
#define LEAST_SHARE_BYTES 131072 /* less is not worth a thread */

static void set_up_tables(void)
{
    set_up_graph();
    set_up_pieces();
    set_up_cursors();
    set_up_guides();
    set_up_history();
#ifdef AVX2
    set_up_slices();
    set_up_pair_places();
    choose_path();
#endif
}

/* Frames of one size, and where their results go. */
typedef struct {
    const uint8_t *in;
    uint8_t *out;
    size_t frames, size; /* the size of a frame on the `in` side */
    bool lenient;
    outcome result;
} share;

static void *encode_share(void *argument)
{
    const share *work = argument;
    cursor at[MOST_LANES];
    for (size_t frame = 0, lanes, done; frame < work->frames; frame += lanes) {
        const uint8_t *in = work->in + frame * FRAME_BYTES;
        uint8_t *out = work->out + frame * CODED_FRAME_BYTES;
        done = encode_batch(in, work->size, out, work->frames - frame, &lanes, at);
        for (size_t lane = 0; lane < lanes; lane++, in += FRAME_BYTES, out += CODED_FRAME_BYTES) {
            encode_rest(in, work->size, out, done, at[lane]);
        }
    }
    return NULL;
}

/* The plain way, which names the first fault or carries on past it. */
static outcome decode_alone(const share *work, size_t frame)
{
    const uint8_t *in = work->in + frame * CODED_FRAME_BYTES;
    uint8_t *out = work->out + frame * FRAME_BYTES;
    cursor at = at_home;
    outcome result = decode_rest(in, work->size, out, 0, &at, work->lenient);
    result.position += UINT64_C(8) * CODED_FRAME_BYTES * frame;
    return result;
}

static void *decode_share(void *argument)
{
    share *work = argument;
    const size_t size = payload_bytes(work->size);
    if (coded_bytes(size) != work->size) {
        work->result = decode_alone(work, 0);
        return NULL;
    }
    cursor at[MOST_LANES];
    bool damaged[MOST_LANES];
    for (size_t frame = 0, lanes, done; frame < work->frames; frame += lanes) {
        const uint8_t *in = work->in + frame * CODED_FRAME_BYTES;
        uint8_t *out = work->out + frame * FRAME_BYTES;
        done = decode_batch(in, size, out, work->frames - frame, &lanes, at, damaged);
        for (size_t lane = 0; lane < lanes; lane++, in += CODED_FRAME_BYTES, out += FRAME_BYTES) {
            if (damaged[lane] || decode_rest(in, work->size, out, done, &at[lane], false).fault) {
                work->result = decode_alone(work, frame + lane);
                if (work->result.fault) {
                    return NULL;
                }
            }
        }
    }
    return NULL;
}

/* Codes `size` bytes: the whole frames in shares, and then any shorter last frame. */
static outcome code_frames(bool decoding, const uint8_t *in, size_t size, uint8_t *out,
                           bool lenient, size_t threads)
{
    void *(*const code)(void *) = decoding ? decode_share : encode_share;
    const size_t in_frame = decoding ? CODED_FRAME_BYTES : FRAME_BYTES;
    const size_t out_frame = decoding ? FRAME_BYTES : CODED_FRAME_BYTES;
    const size_t frames = size / in_frame;
    threads = MIN(MIN(threads, MAX_THREADS), MIN(frames, size / LEAST_SHARE_BYTES));
    threads += threads == 0;

    share shares[threads + 1];
    pthread_t workers[threads];
    bool started[threads];
    for (size_t k = 0, first = 0; k <= threads; first += shares[k++].frames) {
        shares[k] = (share){in + first * in_frame, out + first * out_frame, 1, size % in_frame,
                            lenient, {NO_FAULT, 0}};
        if (k < threads) {
            shares[k].frames = (frames + k) / threads;
            shares[k].size = in_frame;
            started[k] = k > 0 && pthread_create(&workers[k], NULL, code, &shares[k]) == 0;
        }
    }
    outcome result = {NO_FAULT, 0};
    for (size_t k = 0; k <= threads; k++) {
        if (k < threads && started[k]) {
            pthread_join(workers[k], NULL);
        } else if (shares[k].frames && shares[k].size && !result.fault) {
            code(&shares[k]);
        }
        if (shares[k].result.fault && !result.fault) {
            result = shares[k].result;
            result.position += UINT64_C(8) * (size_t)(shares[k].in - in);
        }
    }
    return result;
}

/* What the fast module calls: the function that ends in _open first, then any from any thread.
 * A buffer that is written must not overlap one that is read.
 */
#define MAX_PADDING 0 /* zero bytes between the data and the trailer */
#define TRAILER_BYTES 2
#define TAG_SEAL 0xAFD3
#define STACK_BYTES 1024 /* the end of a message is put together on the stack if it fits */

/* A call returns the bytes it wrote, or -(8 * position + fault): one number is quickest to pass. */
static int64_t answer(outcome result, size_t written)
{
    return result.fault ? -(int64_t)(8 * result.position + result.fault) : (int64_t)written;
}

/* Builds the tables, once, and returns the fingerprint. */
const char *lb_6_1_host_open(void)
{
    static pthread_once_t tables = PTHREAD_ONCE_INIT;
    pthread_once(&tables, set_up_tables);
    return "afd3d19b90484844";
}

const char *lb_6_1_host_kernel(void)
{
#ifdef AVX2
    if (use_avx2) {
        return "avx2";
    }
#endif
    return "portable";
}

void lb_6_1_host_encode_frames(const uint8_t *in, size_t size, uint8_t *out, size_t threads)
{
    code_frames(false, in, size, out, false, threads);
}

int64_t lb_6_1_host_decode_frames(const uint8_t *in, size_t size, uint8_t *out, bool lenient,
    size_t threads)
{
    return answer(code_frames(true, in, size, out, lenient, threads), 0);
}

/* The zero bytes that make a message fill its last frame. */
static size_t padding_for(size_t length)
{
    size_t rest = (length + TRAILER_BYTES) % FRAME_BYTES;
    return payload_bytes(coded_bytes(rest)) - rest;
}

int64_t lb_6_1_host_encode(const uint8_t *in, size_t size, uint8_t *out, size_t room,
    size_t threads)
{
    const size_t payload = size + padding_for(size) + TRAILER_BYTES;
    const uint64_t coded_size =
        (uint64_t)(payload / FRAME_BYTES) * CODED_FRAME_BYTES + coded_bytes(payload % FRAME_BYTES);
    if (coded_size > room) {
        return -NO_ROOM;
    }
    const size_t frames = size / FRAME_BYTES, whole = frames * FRAME_BYTES;
    const size_t end_size = payload - whole;
    uint8_t small[STACK_BYTES], *end = end_size <= STACK_BYTES ? small : malloc(end_size);
    if (!end) {
        return -NO_MEMORY;
    }
    memset(end, 0, end_size);
    if (size > whole) {
        memcpy(end, in + whole, size - whole);
    }
    put_bits(end, end_size, 8 * (end_size - 2), (size ^ TAG_SEAL) & 0xFFFF, 16);
    if (frames) {
        code_frames(false, in, whole, out, false, threads);
    }
    code_frames(false, end, end_size, out + frames * CODED_FRAME_BYTES, false, 1);
    if (end != small) {
        free(end);
    }
    return (int64_t)coded_size;
}

/* Given the last `size` bytes of a payload, which `before` bytes precede, sets how many of them
 * are data. Returns whether the tag and the padding confirm that.
 */
static bool read_tag(const uint8_t *end, size_t size, size_t before, size_t *kept)
{
    if (size < TRAILER_BYTES) {
        *kept = 0;
        return false;
    }
    const size_t rest = size - TRAILER_BYTES;
    const size_t tag = get_bits(end, size, 8 * (size - 2), 16) ^ TAG_SEAL;
    const size_t padding = (before + rest - tag) & 0xFFFF;
    bool sealed = padding <= rest && padding == padding_for(before + rest - padding);
    for (size_t k = 1; sealed && k <= padding; k++) {
        sealed = end[rest - k] == 0;
    }
    *kept = sealed ? rest - padding : rest;
    return sealed;
}

static uint64_t last_block_position(size_t coded_size)
{
    size_t start = coded_size ? (coded_size - 1) / CODED_FRAME_BYTES * CODED_FRAME_BYTES : 0;
    size_t blocks = blocks_in(payload_bytes(coded_size - start));
    return UINT64_C(8) * start + (blocks ? blocks - 1 : 0) * M;
}

/* Frames with padding or trailer are decoded aside, so `out` needs room for the data alone. */
int64_t lb_6_1_host_decode(const uint8_t *in, size_t size, uint8_t *out, size_t room,
    bool lenient, size_t threads)
{
    const size_t payload =
        size / CODED_FRAME_BYTES * FRAME_BYTES + payload_bytes(size % CODED_FRAME_BYTES);
    const size_t frames = (payload - MIN(payload, MAX_PADDING + TRAILER_BYTES)) / FRAME_BYTES;
    const size_t whole = frames * FRAME_BYTES, coded_whole = frames * CODED_FRAME_BYTES;
    if (whole > room) {
        return -NO_ROOM;
    }
    const size_t end_size = payload - whole;
    uint8_t small[STACK_BYTES], *end = end_size <= STACK_BYTES ? small : malloc(end_size);
    outcome result = {end ? NO_FAULT : NO_MEMORY, 0};
    if (!result.fault && frames) {
        result = code_frames(true, in, coded_whole, out, lenient, threads);
    }
    if (!result.fault && size) {
        result = code_frames(true, in + coded_whole, size - coded_whole, end, lenient, 1);
        result.position += UINT64_C(8) * coded_whole;
    }
    size_t kept = 0;
    if (!result.fault && !read_tag(end, end_size, whole, &kept) && !lenient) {
        result = (outcome){BAD_TAG, last_block_position(size)};
    }
    if (!result.fault && whole + kept > room) {
        result.fault = NO_ROOM;
    }
    if (!result.fault && kept) {
        memcpy(out + whole, end, kept);
    }
    if (end != small) {
        free(end);
    }
    return answer(result, whole + kept);
}

/* The bare code, in place: `count` blocks become words, and the words of the tail follow them. */
void lb_6_1_host_encode_bare(uint64_t *numbers, size_t count)
{
    writer pen = writer_at(at_home);
    for (size_t k = 0; k < count; k++) {
        numbers[k] = write_word(&pen, numbers[k]);
    }
    cursor at = cursor_of(pen);
    for (size_t k = count; k < count + TAIL_WORDS; k++) {
        numbers[k] = write_tail_word(&at);
    }
}

int64_t lb_6_1_host_decode_bare(uint64_t *numbers, size_t count)
{
    slot *blocks = calloc(count + TAIL_WORDS + 1, sizeof *blocks);
    if (!blocks) {
        return -NO_MEMORY;
    }
    for (size_t k = 0; k < count + TAIL_WORDS; k++) {
        blocks[k].bits = numbers[k];
    }
    cursor at = at_home;
    outcome result = close_blocks(blocks, count, 0, &at);
    for (size_t k = 0; k < count; k++) {
        numbers[k] = blocks[k].bits;
    }
    free(blocks);
    return answer(result, 0);
}
