/* lb_6_1_host.c: the library behind lb_6_1_fast.py, for GCC or Clang.
 *
 * Constraint:  every 6 bits hold 2 to 4 ones
 * Rate:        21/25 = 0.8400, scheme ranked
 * Fingerprint: afd3d19b90484844
 * Made by:     lbcc build --ell 6 --delta 1
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     cc -O2 -fPIC -shared lb_6_1_host.c -o liblb_6_1.so
 *     gcc -O2 -static-libgcc -shared lb_6_1_host.c -o liblb_6_1.dll     (on Windows)
 *
 * A message is cut into frames, which are coded side by side and shared out among threads.
 */

/* Some firmware builds compile every file in a folder. For them, and for MSVC, this one is empty. */
#if defined(ARDUINO) || !__STDC_HOSTED__ || !(defined(__GNUC__) || defined(__clang__)) || \
    !(defined(__unix__) || defined(__APPLE__) || defined(_WIN32))
typedef int lb_6_1_native_unused;
#else
/* ---- The platform: all that differs between systems, compilers and processors ---- */
#ifndef _DEFAULT_SOURCE
#define _DEFAULT_SOURCE
#endif

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* A library uses only some of these functions. */
#define PLATFORM static inline __attribute__((unused))

/* The default stack of a thread can be as small as 128 KiB. */
#define THREAD_STACK_BYTES (2 << 20)
#define HUGE_PAGE_BYTES (2 << 20)

#ifdef _WIN32
#include <malloc.h>

#define EXPORT __declspec(dllexport)

/* These are declared here because the macros of <windows.h> take many ordinary names. */
struct _RTL_SRWLOCK;
struct _SECURITY_ATTRIBUTES;
__declspec(dllimport) void __stdcall AcquireSRWLockExclusive(struct _RTL_SRWLOCK *);
__declspec(dllimport) void __stdcall ReleaseSRWLockExclusive(struct _RTL_SRWLOCK *);
__declspec(dllimport) void *__stdcall CreateThread(struct _SECURITY_ATTRIBUTES *, size_t,
                                                   unsigned long(__stdcall *)(void *), void *,
                                                   unsigned long, unsigned long *);
__declspec(dllimport) unsigned long __stdcall WaitForSingleObject(void *, unsigned long);
__declspec(dllimport) int __stdcall CloseHandle(void *);

typedef struct {
    void *(*function)(void *);
    void *argument, *handle;
} os_thread;

PLATFORM unsigned long __stdcall os_run_thread(void *argument)
{
    const os_thread *thread = argument;
    thread->function(thread->argument);
    return 0;
}

PLATFORM bool os_start_thread(os_thread *thread, void *(*function)(void *), void *argument)
{
    const unsigned long only_reserve_the_stack = 0x10000;
    thread->function = function;
    thread->argument = argument;
    thread->handle = CreateThread(NULL, THREAD_STACK_BYTES, os_run_thread, thread,
                                  only_reserve_the_stack, NULL);
    return thread->handle != NULL;
}

PLATFORM void os_join_thread(os_thread *thread)
{
    const unsigned long for_ever = 0xFFFFFFFF;
    WaitForSingleObject(thread->handle, for_ever);
    CloseHandle(thread->handle);
}

/* Only the library's first call runs the function, and other calls wait for it to end. */
PLATFORM void os_run_once(void (*function)(void))
{
    static void *lock; /* an SRWLOCK is one pointer, which is null at first */
    static bool done;
    AcquireSRWLockExclusive((struct _RTL_SRWLOCK *)&lock);
    if (!done) {
        function();
        done = true;
    }
    ReleaseSRWLockExclusive((struct _RTL_SRWLOCK *)&lock);
}

PLATFORM void *os_allocate_aligned(size_t alignment, size_t size)
{
    return _aligned_malloc(size, alignment);
}

PLATFORM void os_free_aligned(void *memory)
{
    _aligned_free(memory);
}
#else
#include <pthread.h>
#include <sys/mman.h>

#define EXPORT __attribute__((visibility("default")))

typedef pthread_t os_thread;

PLATFORM bool os_start_thread(os_thread *thread, void *(*function)(void *), void *argument)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return false;
    }
    pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
    const bool started = pthread_create(thread, &attributes, function, argument) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

PLATFORM void os_join_thread(os_thread *thread)
{
    pthread_join(*thread, NULL);
}

/* Only the library's first call runs the function, and other calls wait for it to end. */
PLATFORM void os_run_once(void (*function)(void))
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, function);
}

PLATFORM void *os_allocate_aligned(size_t alignment, size_t size)
{
    void *memory;
    return posix_memalign(&memory, alignment, size) == 0 ? memory : NULL;
}

PLATFORM void os_free_aligned(void *memory)
{
    free(memory);
}
#endif

/* Asks for huge pages within this memory, on a system that takes such advice. */
PLATFORM void os_advise_huge_pages(void *memory, size_t size)
{
#ifdef MADV_HUGEPAGE
    const size_t page = HUGE_PAGE_BYTES, skipped = -(uintptr_t)memory % page;
    if (size >= skipped + page) {
        madvise((char *)memory + skipped, (size - skipped) / page * page, MADV_HUGEPAGE);
    }
#else
    (void)memory;
    (void)size;
#endif
}

#ifdef __x86_64__
/* A function with the attribute ON_X may be called only if cpu_has(CPU_X). */
enum { CPU_BMI2 = 1, CPU_AVX2 = 2, CPU_AVX2_FMA = 4, CPU_AVX512 = 8, CPU_KNOWN = 16 };

#define AVX2_TARGET "avx2,bmi,bmi2,popcnt,movbe,pclmul"
#if defined(__clang__) && __clang_major__ >= 18 && __clang_major__ <= 21 && \
    !defined(__apple_build_version__)
/* These versions count 512-bit vectors as a feature of their own, which Zig turns off. */
#define AVX512_TARGET "avx512f,avx512bw,avx512vbmi,gfni,evex512"
#else
#define AVX512_TARGET "avx512f,avx512bw,avx512vbmi,gfni"
#endif
#define ON_BMI2 __attribute__((target("bmi2")))
#define ON_AVX2 __attribute__((target(AVX2_TARGET)))
#define ON_AVX2_FMA __attribute__((target(AVX2_TARGET ",fma")))
#define ON_AVX512 __attribute__((target(AVX2_TARGET "," AVX512_TARGET)))

typedef struct {
    uint32_t eax, ebx, ecx, edx;
} cpu_registers;

PLATFORM cpu_registers cpu_identify(uint32_t leaf)
{
    cpu_registers it;
    __asm__("cpuid" : "=a"(it.eax), "=b"(it.ebx), "=c"(it.ecx), "=d"(it.edx) : "a"(leaf), "c"(0));
    return it;
}

/* A target also lets the compiler use the older extensions that it implies, and a virtual machine
 * can hide any one of them. So each is tested.
 */
PLATFORM unsigned cpu_detect(void)
{
    enum { /* leaf 1, in ECX */
        SSE3 = 1 << 0, PCLMUL = 1 << 1, SSSE3 = 1 << 9, FMA = 1 << 12, SSE4_1 = 1 << 19,
        SSE4_2 = 1 << 20, MOVBE = 1 << 22, POPCNT = 1 << 23, XSAVE = 1 << 26, OSXSAVE = 1 << 27,
        AVX = 1 << 28, F16C = 1 << 29
    };
    enum { BMI1 = 1 << 3, AVX2 = 1 << 5, BMI2 = 1 << 8, AVX512F = 1 << 16, AVX512BW = 1 << 30 };
    enum { AVX512VBMI = 1 << 1, GFNI = 1 << 8 };  /* leaf 7: these in ECX, and those above in EBX */
    enum { YMM_STATE = 0x06, ZMM_STATE = 0xE6 }; /* the registers that the system saves */

    if (cpu_identify(0).eax < 7) {
        return 0;
    }
    const cpu_registers one = cpu_identify(1), seven = cpu_identify(7);
    uint32_t saved = 0;
    if (one.ecx & OSXSAVE) {
        __asm__ volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
    }
#define HAS_ALL(bits, wanted) (((bits) & (wanted)) == (wanted))
    const bool avx2 = HAS_ALL(one.ecx, SSE3 | SSSE3 | SSE4_1 | SSE4_2 | XSAVE | AVX) &&
                      HAS_ALL(one.ecx, POPCNT | MOVBE | PCLMUL) &&
                      HAS_ALL(seven.ebx, AVX2 | BMI1 | BMI2) && HAS_ALL(saved, YMM_STATE);
    const bool avx512 = avx2 && HAS_ALL(one.ecx, FMA | F16C) &&
                        HAS_ALL(seven.ebx, AVX512F | AVX512BW) &&
                        HAS_ALL(seven.ecx, AVX512VBMI | GFNI) && HAS_ALL(saved, ZMM_STATE);
#undef HAS_ALL
    return (seven.ebx & BMI2 ? CPU_BMI2 : 0u) | (avx2 ? CPU_AVX2 : 0u) |
           (avx2 && one.ecx & FMA ? CPU_AVX2_FMA : 0u) | (avx512 ? CPU_AVX512 : 0u);
}

/* The answer is kept, since CPUID is very slow in a virtual machine. */
PLATFORM bool cpu_has(unsigned level)
{
    static unsigned kept;
    unsigned levels = __atomic_load_n(&kept, __ATOMIC_RELAXED);
    if (!levels) {
        levels = cpu_detect() | CPU_KNOWN;
        __atomic_store_n(&kept, levels, __ATOMIC_RELAXED);
    }
    return (levels & level) != 0;
}

#if (defined(_WIN32) || defined(__CYGWIN__)) && !defined(__clang__)
/* GCC for Windows aligns the stack to 16 bytes, yet moves wider vectors there with instructions
 * that fault unless they are aligned (its bug 54412). The unaligned forms are as fast.
 */
#define ASSEMBLE_AS(aligned, unaligned) \
    __asm__(".macro " aligned " operands:vararg\n" unaligned " \\operands\n.endm");
ASSEMBLE_AS("vmovaps", "vmovups")
ASSEMBLE_AS("vmovapd", "vmovupd")
ASSEMBLE_AS("vmovdqa", "vmovdqu")
ASSEMBLE_AS("vmovdqa32", "vmovdqu32")
ASSEMBLE_AS("vmovdqa64", "vmovdqu64")
#endif
#endif
/* ---- The end of the platform ---- */

/* ---- Basics ---- */
#define S 21 /* data bits in a block */
#define M 25 /* coded bits in a word */

#define INLINE static inline __attribute__((always_inline, unused))
#ifdef __clang__
#define UNROLL _Pragma("unroll") /* with a count, Clang unrolls before inlining fixes the bounds */
#else
#define UNROLL _Pragma("GCC unroll 64")
#endif
#define KEEP_LOOP _Pragma("GCC unroll 1")
#define RARELY(condition) __builtin_expect((condition), 0)
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define ONES(count) (UINT64_MAX >> (64 - (count)))
#define LOW_BYTE_FIRST (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

INLINE uint64_t big_endian(uint64_t bytes)
{
    return LOW_BYTE_FIRST ? __builtin_bswap64(bytes) : bytes;
}

/* Returns `count` bits, the first one highest. It reads 8 bytes, or 9 for more than 57 bits. */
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

/* The library checks itself on these pseudo-random bytes when it loads. */
static void fill_with_noise(uint8_t *bytes, size_t size, uint64_t seed)
{
    for (size_t k = 0; k < size; k++) {
        seed = seed * 6364136223846793005u + 1;
        bytes[k] = (uint8_t)(seed >> 56);
    }
}

/* A digest is the sum of these terms. Any one wrong entry changes it. */
INLINE uint64_t digest_term(size_t index, uint64_t entry)
{
    return (2 * (uint64_t)index + 1) * entry;
}

#define FRAME_BYTES 16449
#define CODED_FRAME_BYTES 19589

/* What stopped a call. lb_6_1_fast.py has the same list. */
enum { NO_FAULT, BAD_BLOCK, BAD_LENGTH, BAD_TAG, BAD_CHECKSUM, NO_ROOM, NO_MEMORY };

typedef struct {
    int fault;
    uint64_t position; /* in coded bits */
} outcome;

/* A call returns the bytes it wrote, or -(8 * position + fault): one number is quickest to pass. */
static int64_t answer(outcome result, size_t written)
{
    return result.fault ? -(int64_t)(8 * result.position + result.fault) : (int64_t)written;
}

/* Large tables are read at random and large results are written once: both gain from huge pages. */
EXPORT void lb_6_1_native_advise(void *memory, size_t size)
{
    os_advise_huge_pages(memory, size);
}

/* load_bits() and append_bits() are fast, but touch up to this many bytes from the position on. */
#define SLACK_BYTES 12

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

/* The vector units, of which the widest that the processor has is chosen at run time. Set to a
 * unit's name, LBCC_KERNEL rules out the wider ones. LBCC_PORTABLE=1 rules out all.
 */
enum { PORTABLE, NEON, AVX2, AVX512 };

static const char *const unit_names[] = {"portable", "neon", "avx2", "avx512"};
static int unit;        /* the widest that may be used */
static int kernel_unit; /* the widest that a kernel does use */

static int widest_unit(void)
{
#if defined(__x86_64__)
    return cpu_has(CPU_AVX512) ? AVX512 : cpu_has(CPU_AVX2) ? AVX2 : PORTABLE;
#elif defined(__aarch64__)
    return NEON;
#else
    return PORTABLE;
#endif
}

static void choose_unit(void)
{
    const char *portable = getenv("LBCC_PORTABLE"), *named = getenv("LBCC_KERNEL");
    unit = portable && *portable && strcmp(portable, "0") != 0 ? PORTABLE : widest_unit();
    for (int narrower = PORTABLE; named && narrower < unit; narrower++) {
        if (strcmp(named, unit_names[narrower]) == 0) {
            unit = narrower;
        }
    }
}

#if !defined(__clang__) && __GNUC__ >= 12
/* These passes would take a third of the compiler's time, and gain nothing on what follows. */
#pragma GCC optimize("no-tree-vectorize", "no-schedule-insns2", "no-gcse", "no-tree-vrp")
#pragma GCC optimize("no-tree-pre", "no-code-hoisting", "no-thread-jumps")
#endif

/* The constraint's graph. A forbidden bit leads to DEAD, which has no way out. */
#define STATES 24
#define DEAD STATES
#define HOME 1

/* For each bit, and within that each state, the next state. */
static const uint8_t next_states[50] = {
     2,  4,  5, 11, 12, 13,  9,  2,  4,  5, 20, 21, 22, 23, 18,  9,
     2,  4,  5, 24, 24, 24, 24, 24, 24,  6,  7,  8,  0,  1,  3, 14,
    15, 16, 17,  0,  1,  3, 10, 24, 24, 24, 24, 24,  0,  1,  3, 10,
    19, 24
};

INLINE size_t follow(size_t state, size_t bit)
{
    return next_states[bit * (STATES + 1) + state];
}

/* Each graph state has a *weight*, and an *offset* is a number below it. List the M-bit paths from
 * a state in order, each once for every offset of the state that it ends in. A place in that list
 * is a *rank*.
 */
typedef uint32_t rank_type;

static const uint8_t weights[25] = {
    28, 32, 31, 31, 32, 28, 19, 25, 27, 25, 25, 27, 25, 19,  8, 14,
    17, 17, 15, 15, 17, 17, 14,  8,  0
};

/* The paths of each length from each state, each counted by the weight of its end. */
static rank_type path_counts[M + 1][STATES + 1];

/* Returns whether they are the counts that were proved. */
static bool set_up_counts(void)
{
    uint64_t digest = 0;
    for (size_t length = 0; length <= M; length++) {
        const rank_type *shorter = path_counts[length - (length > 0)];
        for (size_t state = 0; state < STATES; state++) {
            path_counts[length][state] =
                length ? shorter[follow(state, 0)] + shorter[follow(state, 1)] : weights[state];
            digest += digest_term(length * STATES + state, path_counts[length][state]);
        }
    }
    return digest == 2903385146668u;
}

/* A word is read a piece of several bits at a time. For each state and piece, one table has the
 * state it ends in and another the ranks that come before it; their sum over the pieces is the
 * word's rank. Pieces of one width share the first table.
 */
typedef uint8_t state_type;

static struct {
    _Alignas(64) uint32_t firsts_1[(STATES + 1) << 8];
    _Alignas(64) uint32_t firsts_2[(STATES + 1) << 8];
    _Alignas(64) uint32_t firsts_3[(STATES + 1) << 9];
    state_type ends_8_8[(STATES + 1) << 8];
    state_type ends_9_9[(STATES + 1) << 9];
} piece_tables;

typedef struct {
    unsigned bits, later; /* the bits of the piece, and of the word after it */
    unsigned row_bits;    /* a state's row may be padded to a cache line */
    size_t entry_bytes;   /* late in a word, 4 are enough */
    void *firsts;
    state_type *ends;
} piece_step;

#define PIECES 3
static const piece_step piece_steps[PIECES] = {
    {8, 17, 8, 4, piece_tables.firsts_1, piece_tables.ends_8_8},
    {8, 9, 8, 4, piece_tables.firsts_2, piece_tables.ends_8_8},
    {9, 0, 9, 4, piece_tables.firsts_3, piece_tables.ends_9_9},
};

INLINE uint64_t entry_of(const void *table, size_t entry_bytes, size_t cell)
{
    return entry_bytes == 8 ? ((const uint64_t *)table)[cell] : ((const uint32_t *)table)[cell];
}

INLINE void set_entry(void *table, size_t entry_bytes, size_t cell, uint64_t entry)
{
    if (entry_bytes == 8) {
        ((uint64_t *)table)[cell] = entry;
    } else {
        ((uint32_t *)table)[cell] = (uint32_t)entry;
    }
}

INLINE rank_type first_rank(const piece_step *step, size_t cell)
{
    return (rank_type)entry_of(step->firsts, step->entry_bytes, cell);
}

static size_t end_of_piece(size_t state, uint64_t piece, unsigned bits)
{
    while (bits--) {
        state = follow(state, piece >> bits & 1);
    }
    return state;
}

static void set_up_pieces(void)
{
    os_advise_huge_pages(&piece_tables, sizeof piece_tables);
    for (const piece_step *step = piece_steps; step < piece_steps + PIECES; step++) {
        const bool has_ends = step > piece_steps && step->ends == step[-1].ends;
        for (size_t state = 0, cell = 0; state <= DEAD; state++) {
            rank_type first = 0;
            for (size_t piece = 0; piece >> step->row_bits == 0; piece++, cell++) {
                if (!has_ends) {
                    const size_t end =
                        piece >> step->bits ? DEAD : end_of_piece(state, piece, step->bits);
                    step->ends[cell] = (state_type)end;
                }
                set_entry(step->firsts, step->entry_bytes, cell, first);
                first += path_counts[step->later][step->ends[cell]];
            }
        }
    }
}

/* Returns the first rank of the words that begin with the same `count` bits as this one, and moves
 * `state` past those bits. The word's other bits must be zeros.
 */
INLINE rank_type rank_of(uint64_t word, unsigned count, size_t *state)
{
    rank_type rank = 0;
    UNROLL
    for (const piece_step *step = piece_steps; step < piece_steps + PIECES; step++) {
        const size_t cell = (*state << step->row_bits) + (word >> step->later & ONES(step->bits));
        rank += first_rank(step, cell);
        if (count <= M - step->later && count < M) {
            *state = end_of_piece(*state, word >> (M - count), count + step->bits + step->later - M);
            break;
        }
        *state = step->ends[cell];
    }
    return rank;
}

/* The encoder's state, a cursor, is a graph state and an offset below its weight. List the M-bit
 * paths from a state in order, each once for every offset of the state it ends in: a place in that
 * list is a rank. A rank stands for the value offset * RADIX + BIAS + data.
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

INLINE size_t number_of(cursor at)
{
    return first_cursors[at.state] + at.offset;
}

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
    return (writer){.place = number_of(at)};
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

static uint64_t write_word(cursor *at, uint64_t data)
{
    writer pen = writer_at(*at);
    begin_word(&pen, data);
    for (size_t index = 0; index < WRITTEN_PIECES; index++) {
        write_piece(&pen, index);
    }
    *at = cursor_of(pen);
    return word_of(pen);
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
    block->rank = 0;
    block->rank += rank_of(block->bits, M, &state);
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
    return write_word(at, 0);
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

static bool set_up_blocks(void)
{
    if (!set_up_counts()) {
        return false;
    }
    set_up_pieces();
    set_up_cursors();
    set_up_guides();
    return true;
}

/* One frame: its data blocks, the tail, and a path back to the home state. */
#define CLOSING_BITS 31 /* the tail and the shortest path home */
#define UNIT_BITS 8 /* a coded frame is a whole number of these */
#define DELAY_BYTES 5 /* more than the longest path home */

/* For each number of bits that follow, a bit for each state: its first step on the way home. */
static const uint8_t home_path[111] = {
     16,   8,  16,   0,   0,   0,  52,  58, 112,   0,   0,   0,  32,  60, 120,   0,
     32, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0,
    248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,
      0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,
      0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0,
    248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,
      0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248
};

/* The next `count` bits of the path home that has `length` bits. */
static uint64_t walk_home(uint32_t *state, size_t length, unsigned count)
{
    uint64_t path = 0;
    while (count--) {
        const bool bit = home_path[--length * ((STATES + 7) / 8) + *state / 8] >> *state % 8 & 1;
        *state = (uint32_t)follow(*state, bit);
        path = path << 1 | bit;
    }
    return path;
}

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

static uint64_t tag_position(size_t coded_size)
{
    const size_t blocks = blocks_in(payload_bytes(coded_size));
    return (blocks ? blocks - 1 : 0) * (uint64_t)M;
}

/* Encodes a frame from word `first` on, where the encoder's state is `at`. */
static void encode_rest(const uint8_t *in, size_t size, uint8_t *out, size_t first, cursor at)
{
    size_t coded_size = coded_bytes(size), position = first * M;
    for (; first < blocks_in(size); first++, position += M) {
        put_bits(out, coded_size, position, write_word(&at, get_bits(in, size, first * S, S)), M);
    }
    for (; first < blocks_in(size) + TAIL_WORDS; first++, position += TAIL_WORD_BITS) {
        put_bits(out, coded_size, position, write_tail_word(&at), TAIL_WORD_BITS);
    }
    for (; position < 8 * coded_size; position += 64) {
        size_t length = 8 * coded_size - position;
        unsigned count = (unsigned)MIN(length, 64);
        put_bits(out, coded_size, position, walk_home(&at.state, length, count), count);
    }
}

/* Checks that the bits from `position` on are the path home. */
static outcome check_path(const uint8_t *in, size_t coded_size, size_t position, cursor at)
{
    for (size_t from = position; from < 8 * coded_size; from += 64) {
        size_t length = 8 * coded_size - from;
        unsigned count = (unsigned)MIN(length, 64);
        if (get_bits(in, coded_size, from, count) != walk_home(&at.state, length, count)) {
            return (outcome){BAD_BLOCK, position};
        }
    }
    return (outcome){NO_FAULT, 0};
}

/* Decodes a frame from block `first` on, where the encoder's state was `at`. The position of a
 * fault is right, and `lenient` is allowed, only from block 0.
 */
static outcome decode_rest(const uint8_t *in, size_t coded_size, uint8_t *out, size_t first,
                           cursor at, bool lenient)
{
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
        result = result.fault ? result : (outcome){BAD_LENGTH, count * M};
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

/* The bare code, in place: `count` blocks become words, and the words of the tail follow them. */
EXPORT void lb_6_1_native_encode_bare(uint64_t *numbers, size_t count)
{
    cursor at = at_home;
    for (size_t k = 0; k < count; k++) {
        numbers[k] = write_word(&at, numbers[k]);
    }
    for (size_t k = count; k < count + TAIL_WORDS; k++) {
        numbers[k] = write_tail_word(&at);
    }
}

EXPORT int64_t lb_6_1_native_decode_bare(uint64_t *numbers, size_t count)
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

/* Hides where a pointer leads, so that the compiler keeps it in one register. AT finds a part of
 * some tables from such a pointer to them all.
 */
#define AT(base, tables, part) ((base) + ((const char *)(part) - (const char *)&(tables)))

INLINE const void *opaque(const void *pointer)
{
    __asm__("" : "+r"(pointer));
    return pointer;
}

/* One frame is one long chain of dependent look-ups, so a kernel codes many frames side by side,
 * each in a lane. It takes `lanes` frames of `size` payload bytes, and returns how many blocks of
 * each it did. It leaves the encoder's state at that point in at[lane], with the graph state DEAD
 * if the frame is damaged. The plain code above ends each frame, and finds each fault. An encoder
 * may go on into the tail, and count its words as blocks.
 */
typedef size_t kernel_function(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at);

#define MOST_LANES 256

/* A scalar kernel's loop is compiled for its full number of lanes, and for one. */
#define IN_LANES(loop, full, steps, in_stride, out_stride)                                         \
    if (lanes == (full)) {                                                                         \
        loop(in, steps, out, full, at);                                                            \
    } else {                                                                                       \
        for (size_t lane = 0; lane < lanes; lane++) {                                              \
            loop(in + lane * (in_stride), steps, out + lane * (out_stride), 1, at + lane);         \
        }                                                                                          \
    }

#define EACH_LANE UNROLL for (size_t lane = 0; lane < lanes; lane++)

/* The steps of `bits` data bits that a kernel can take with load_bits and append_bits. */
INLINE size_t steps_in(size_t size, size_t bits)
{
    return size > SLACK_BYTES ? 8 * (size - SLACK_BYTES) / bits : 0;
}

/* So many streams are more than the processor follows by itself. */
INLINE void fetch_ahead(
    const uint8_t *data, const uint8_t *coded, size_t step, size_t blocks, size_t lanes)
{
    if (step % (512 / (blocks * M)) == 0) {
        for (size_t lane = 0; lane < lanes; lane++) {
            __builtin_prefetch(data + lane * FRAME_BYTES + step * blocks * S / 8 + 256);
            __builtin_prefetch(coded + lane * CODED_FRAME_BYTES + step * blocks * M / 8 + 256);
        }
    }
}

/* The kernels that decode counts add up a word's *lifted* rank, in which every state's offsets end
 * at HEAVIEST. A lifted rank div RADIX is the lifted offset before the word, and is in range if it
 * is below HEAVIEST: that takes no look-up. Its remainder, plus the next lifted offset, is BIAS
 * plus the data.
 */
#define HEAVIEST (BIAS + 1)

/* What the first piece of a word adds, from the state before it, and the last, from its end. */
static uint64_t lift(size_t state, size_t end, unsigned bits, unsigned later)
{
    const uint64_t opening = bits + later == M ? (HEAVIEST - weights[state]) * RADIX : 0;
    return opening + (later ? 0 : weights[end]);
}

/* Where a kernel stops, given the lifted offset that the word after its last block reveals. */
static cursor cursor_at(size_t state, uint64_t lifted, bool sound)
{
    const uint64_t offset = lifted + weights[state] - HEAVIEST;
    return sound && offset < weights[state] ? (cursor){(uint32_t)state, (rank_type)offset}
                                            : (cursor){DEAD, 0};
}

/* This graph forgets: its last HISTORY bits settle its state, which is DEAD if no path has them. */
#define HISTORY 5

static const uint8_t history_states[32] = {
    24, 19, 20,  0, 21,  1,  2,  6, 22,  3,  4,  7,  5,  8,  9, 14,
    23, 10, 11,  0, 12,  1,  2, 15, 13,  3,  4, 16,  5, 17, 18, 24
};

/* For each piece of a word, and the history before it, what it adds to the lifted rank. A
 * forbidden piece has an eighth of its type's range: more than any rank, and seven cannot overflow.
 */
#define FORBIDDEN(entry_bytes) (UINT64_C(1) << (8 * (entry_bytes) - 3))
#define WINDOWS 4
#define WINDOW_BYTES 40960

static const struct window {
    unsigned bits, later;
    size_t entry_bytes, offset; /* its table's, in window_tables */
} windows[WINDOWS] = {
    {6, 19, 4, 0},
    {6, 13, 4, 8192},
    {6, 7, 4, 16384},
    {7, 0, 4, 24576},
};

static char *window_tables;

static void set_up_windows(void)
{
    /* Large tables begin and end on the boundaries of huge pages. */
    enum { UNIT = WINDOW_BYTES >> 20 ? HUGE_PAGE_BYTES : 64 };
    static _Alignas(64) char memory[WINDOW_BYTES + 2 * UNIT];
    lb_6_1_native_advise(memory, sizeof memory);
    window_tables = memory + -(uintptr_t)memory % UNIT;
    for (const struct window *step = windows; step < windows + WINDOWS; step++) {
        for (size_t past = 0, cell = 0; past >> HISTORY == 0; past++) {
            const size_t state = history_states[past];
            uint64_t first = 0;
            for (size_t piece = 0; piece >> step->bits == 0; piece++, cell++) {
                const size_t end = end_of_piece(state, piece, step->bits);
                uint64_t entry = first + lift(state, end, step->bits, step->later);
                entry = end == DEAD ? FORBIDDEN(step->entry_bytes) : entry;
                set_entry(window_tables + step->offset, step->entry_bytes, cell, entry);
                first += path_counts[step->later][end];
            }
        }
    }
}

/* ---- Kernels: avx512 ---- */
#if defined(__x86_64__)
#define AVX512_WIDTH 64
#define AVX512_STATIC ON_AVX512 static
#define AVX512_INLINE ON_AVX512 INLINE

/* Single instructions stand in for <immintrin.h>, which takes half a second to compile. */
AVX512_INLINE size_t avx512_field(uint64_t bits, unsigned later, unsigned count)
{
    if (later == 0) {
        return bits & ONES(count);
    }
    __asm__("bextr %2, %1, %0" : "=r"(bits) : "r"(bits), "r"((uint64_t)count << 8 | later) : "cc");
    return bits;
}

typedef uint8_t avx512_bytes __attribute__((vector_size(64)));
typedef avx512_bytes avx512_stored __attribute__((may_alias));

AVX512_INLINE size_t avx512_count_below(const void *line, size_t entry_bytes, const uint64_t *limit)
{
    const avx512_bytes entries = *(const avx512_stored *)line;
    uint64_t flags;
    if (entry_bytes == 8) {
        __asm__("vpcmpltq %2%{1to8%}, %1, %0" : "=k"(flags) : "v"(entries), "m"(*limit));
    } else {
        __asm__("vpcmpltd %2%{1to16%}, %1, %0" : "=k"(flags) : "v"(entries), "m"(*limit));
    }
    return (size_t)__builtin_popcountll(flags);
}

static inline void avx512_prepare(uint8_t *table, size_t entries)
{
    (void)table, (void)entries;
}

/* A matrix that copies the top bit to all eight. Mask registers would take three times as long. */
AVX512_INLINE avx512_bytes avx512_sign(avx512_bytes a)
{
    __asm__("vgf2p8affineqb $0, %2, %1, %0" : "=v"(a) : "v"(a), "v"((avx512_bytes){0} + 128));
    return a;
}

AVX512_INLINE avx512_bytes avx512_settled(avx512_bytes a)
{
    __asm__("" : "+v"(a));
    return a;
}

AVX512_INLINE avx512_bytes avx512_select(avx512_bytes sign, avx512_bytes set, avx512_bytes clear)
{
    return (set & sign) | (clear & ~sign);
}

/* One instruction looks up in 64 entries or in 128, and ignores the higher bits of the index. */
AVX512_INLINE avx512_bytes avx512_permute(const uint8_t *table, size_t entries, avx512_bytes index)
{
    const avx512_stored *rows = (const avx512_stored *)table;
    if (entries > 64) {
        __asm__("vpermi2b %2, %1, %0" : "+v"(index) : "v"(rows[0]), "v"(rows[1]));
    } else {
        __asm__("vpermb %2, %1, %0" : "=v"(index) : "v"(index), "v"(rows[0]));
    }
    return index;
}

AVX512_INLINE avx512_bytes avx512_look_up(const uint8_t *table, size_t entries, avx512_bytes index)
{
    const avx512_bytes low = avx512_permute(table, entries, index);
    if (entries <= 128) {
        return low;
    }
    const avx512_bytes high = avx512_permute(table + 128, entries - 128, index);
    return avx512_select(avx512_sign(index), high, low);
}

AVX512_INLINE avx512_bytes avx512_weave(avx512_bytes a, avx512_bytes b, size_t half)
{
    if (half) {
        __asm__("vpunpckhbw %2, %1, %0" : "=v"(a) : "v"(a), "v"(b));
    } else {
        __asm__("vpunpcklbw %2, %1, %0" : "=v"(a) : "v"(a), "v"(b));
    }
    return a;
}

#define AVX512_PART(k) (*(uint8_t(*)[16])(frames[16 * (k)] + offset))

AVX512_INLINE avx512_bytes avx512_load_parts(uint8_t *const *frames, size_t offset)
{
    avx512_bytes parts;
    __asm__("vbroadcasti32x4 %1, %0; vinserti32x4 $1, %2, %0, %0;"
            "vinserti32x4 $2, %3, %0, %0; vinserti32x4 $3, %4, %0, %0"
            : "=v"(parts)
            : "m"(AVX512_PART(0)), "m"(AVX512_PART(1)), "m"(AVX512_PART(2)), "m"(AVX512_PART(3)));
    return parts;
}

AVX512_INLINE void avx512_store_parts(uint8_t *const *frames, size_t offset, avx512_bytes parts)
{
    __asm__("vextracti32x4 $0, %4, %0; vextracti32x4 $1, %4, %1;"
            "vextracti32x4 $2, %4, %2; vextracti32x4 $3, %4, %3"
            : "=m"(AVX512_PART(0)), "=m"(AVX512_PART(1)), "=m"(AVX512_PART(2)), "=m"(AVX512_PART(3))
            : "v"(parts));
}

/* Frames as columns. A row holds one byte of each frame, in several vectors, and as all the frames
 * are at the same position, a few shifts cut a field out of them all. A chunk of each frame at a
 * time is transposed into such rows, or out of them.
 */
#define AVX512_VECTORS 4 /* in flight at once, to hide the latency of their chains */
#define AVX512_LANES (AVX512_VECTORS * AVX512_WIDTH)
#define AVX512_EACH UNROLL for (size_t v = 0; v < AVX512_VECTORS; v++)
#define AVX512_CHUNK 64
#define AVX512_SPARE 9 /* the rows that 64 bits can reach into */

typedef uint16_t avx512_pairs __attribute__((vector_size(AVX512_WIDTH)));
typedef avx512_bytes avx512_row[AVX512_VECTORS];

/* Rows that are read begin at AVX512_SPARE + 1, after those left over. Rows that are written begin at
 * 0, and can run over.
 */
typedef struct {
    avx512_row rows[AVX512_CHUNK + AVX512_SPARE + 1];
    uint8_t *frames[AVX512_LANES];
    size_t size, moved; /* the bytes of each frame, and those that have been loaded or stored */
    size_t lanes, fetched;
} avx512_columns;

/* Lanes without a frame of their own repeat the last one. */
static void avx512_open(
    avx512_columns *own, const uint8_t *first, size_t stride, size_t size, size_t lanes)
{
    memset(own, 0, sizeof *own);
    for (size_t lane = 0; lane < AVX512_LANES; lane++) {
        own->frames[lane] = (uint8_t *)first + MIN(lane, lanes - 1) * stride;
    }
    own->size = size;
    own->lanes = lanes;
}

/* Four perfect shuffles transpose 16 by 16 bytes, in each part of the vectors. */
AVX512_INLINE void avx512_transpose(avx512_bytes tile[16])
{
    UNROLL
    for (size_t round = 0; round < 4; round++) {
        avx512_bytes woven[16];
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            woven[row] = avx512_weave(tile[row / 2], tile[row / 2 + 8], row % 2);
        }
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            tile[row] = woven[row];
        }
    }
}

/* Moves the next chunk between the frames and the rows. A short one goes by way of a buffer. */
AVX512_INLINE void avx512_move(avx512_columns *own, avx512_row *rows, bool storing)
{
    const size_t count = MIN(own->size - own->moved, AVX512_CHUNK);
    uint8_t buffer[AVX512_WIDTH][AVX512_CHUNK], *buffers[AVX512_WIDTH];
    for (size_t v = 0; v * AVX512_WIDTH < own->lanes; v++) {
        uint8_t *const *frames = own->frames + v * AVX512_WIDTH;
        const bool whole = count == AVX512_CHUNK;
        for (size_t lane = 0; !whole && lane < AVX512_WIDTH; lane++) {
            buffers[lane] = memset(buffer[lane], 0, AVX512_CHUNK);
            memcpy(buffer[lane], frames[lane] + own->moved, storing ? 0 : count);
        }
        uint8_t *const *places = whole ? frames : buffers;
        const size_t offset = whole ? own->moved : 0;
        KEEP_LOOP
        for (size_t first = 0; first < AVX512_CHUNK; first += 16) {
            avx512_bytes tile[16];
            UNROLL
            for (size_t k = 0; k < 16; k++) {
                tile[k] = storing ? rows[first + k][v] : avx512_load_parts(places + k, offset + first);
            }
            avx512_transpose(tile);
            UNROLL
            for (size_t k = 0; k < 16; k++) {
                if (storing) {
                    avx512_store_parts(places + k, offset + first, tile[k]);
                } else {
                    rows[first + k][v] = tile[k];
                }
            }
        }
        for (size_t lane = 0; storing && !whole && lane < AVX512_WIDTH; lane++) {
            memcpy(frames[lane] + own->moved, buffer[lane], count);
        }
    }
    own->moved += count;
    own->fetched = 0;
}

AVX512_STATIC __attribute__((noinline)) void avx512_load_chunk(avx512_columns *own)
{
    memcpy(own->rows[1], own->rows[AVX512_CHUNK + 1], AVX512_SPARE * sizeof(avx512_row));
    avx512_move(own, own->rows + AVX512_SPARE + 1, false);
}

AVX512_STATIC __attribute__((noinline)) void avx512_store_chunk(avx512_columns *own)
{
    avx512_move(own, own->rows, true);
    memcpy(own->rows[0], own->rows[AVX512_CHUNK], AVX512_SPARE * sizeof(avx512_row));
}

/* So many streams are more than the processor follows by itself. They take turns. */
AVX512_INLINE void avx512_fetch(avx512_columns *own, size_t bits, size_t ahead)
{
    const size_t count = AVX512_LANES * bits / (8 * AVX512_CHUNK - bits) + 1;
    const size_t first = MIN(own->fetched, AVX512_LANES - count);
    UNROLL
    for (size_t k = 0; k < count; k++) {
        __builtin_prefetch((void *)((uintptr_t)own->frames[first + k] + own->moved + ahead), 0, 2);
    }
    own->fetched += count;
}

/* A position counts bits from the first row. Reading starts here. */
#define AVX512_NOTHING_LOADED (8 * (AVX512_CHUNK + AVX512_SPARE + 1))

/* A kernel calls these before it takes, and after it puts, up to 64 bits. */
AVX512_INLINE void avx512_load_for(avx512_columns *own, size_t *position, size_t bits)
{
    if (*position + bits > AVX512_NOTHING_LOADED) {
        avx512_load_chunk(own);
        *position -= 8 * AVX512_CHUNK;
    }
    avx512_fetch(own, bits, AVX512_CHUNK - 1);
}

AVX512_INLINE void avx512_store_after(avx512_columns *own, size_t *position, size_t bits)
{
    if (*position >= 8 * AVX512_CHUNK) {
        avx512_store_chunk(own);
        *position -= 8 * AVX512_CHUNK;
    }
    avx512_fetch(own, bits, AVX512_CHUNK - 1);
}

/* These shift pairs of bytes, so the bits that come in must be masked off. */
#define AVX512_UP(bytes, count) ((avx512_bytes)((avx512_pairs)(bytes) << (int)(count)))
#define AVX512_DOWN(bytes, count) ((avx512_bytes)((avx512_pairs)(bytes) >> (int)(count)))

/* The next `count` bits of every frame, from 1 to 8. */
AVX512_INLINE void avx512_take(const avx512_columns *own, size_t *position, avx512_row field, unsigned count)
{
    *position += count;
    const size_t last = (*position - 1) / 8, later = -*position % 8;
    const uint8_t mask = (uint8_t)ONES(count), low = mask & 0xFF >> later;
    AVX512_EACH {
        field[v] = (AVX512_DOWN(own->rows[last][v], later) & low) |
                   (AVX512_UP(own->rows[last - 1][v], 8 - later) & (uint8_t)(mask ^ low));
    }
}

/* The sliced encoder goes a bit at a time. A rank is sliced into limbs of 7 bits, a vector for
 * each, so that a limb's sign is its borrow. Later bits of a word need fewer limbs.
 *
 * After a 0, ranks are counted from the top. So the paths whose next bit differs from the last
 * always come first, and one rule serves every bit: take away their count, and if the result is
 * negative, invert it and the bit. The tables have an entry for a state and the bit that led to it,
 * which its mirror image shares. They are so few that a byte shuffle does each look-up.
 */
#define AVX512_DATA_LIMBS ((S + 6) / 7)
#define AVX512_LIMBS (AVX512_DATA_LIMBS + 1) /* a block of data, and 7 bits of offset above it */
#define AVX512_TOP_BITS (S - 7 * (AVX512_DATA_LIMBS - 1))
#define AVX512_ENTRIES 12

/* For each last bit, and within that each entry, its state or DEAD. */
static const uint8_t avx512_entry_states[24] = {
     2,  4,  5,  9, 11, 12, 13, 18, 20, 21, 22, 23,  3,  1,  0, 10,
     8,  7,  6, 19, 17, 16, 15, 14
};

typedef uint8_t avx512_slice[64];

/* Index 0 is for a bit that differs, and 1 for one that is the same. */
static struct {
    _Alignas(64) avx512_slice next[2];
    avx512_slice weights, counts[M + 1][AVX512_LIMBS]; /* row M is for a first bit that is the same */
} avx512_slices;

static uint8_t avx512_entry_for(size_t state, size_t last)
{
    size_t entry = 0;
    while (entry < AVX512_ENTRIES - 1 && avx512_entry_states[last * AVX512_ENTRIES + entry] != state) {
        entry++;
    }
    return (uint8_t)entry;
}

static void avx512_set_up_sliced_encoder(void)
{
    memset(&avx512_slices, 0, sizeof avx512_slices);
    for (size_t entry = 0; entry < AVX512_ENTRIES; entry++) {
        const size_t last = avx512_entry_states[entry] == DEAD;
        const size_t state = avx512_entry_states[last * AVX512_ENTRIES + entry];
        avx512_slices.weights[entry] = (uint8_t)weights[state];
        avx512_slices.next[0][entry] = avx512_entry_for(follow(state, !last), !last);
        avx512_slices.next[1][entry] = avx512_entry_for(follow(state, last), last);
        for (size_t row = 0; row <= M; row++) {
            uint64_t count = path_counts[MIN(row, M - 1)][follow(state, last ^ (row < M))];
            for (size_t limb = 0; limb < AVX512_LIMBS; limb++, count >>= 7) {
                avx512_slices.counts[row][limb][entry] = count % 128;
            }
        }
    }
    for (size_t at = 0; at < sizeof avx512_slices; at += sizeof(avx512_slice)) {
        avx512_prepare((uint8_t *)&avx512_slices + at, AVX512_ENTRIES);
    }
}

#define AVX512_SLICE(table, own) avx512_look_up(avx512_slices.table, AVX512_ENTRIES, (own)->entry)

/* What the encoder knows of a vector of frames. */
typedef struct {
    avx512_bytes entry, rank[AVX512_LIMBS];
    avx512_bytes sent, zero; /* the last 8 bits, each less 1; and -1 if the very last was a 0 */
} avx512_sender;

/* Between words, the rank is the offset. This counts it from the bottom. */
AVX512_INLINE avx512_bytes avx512_offset(const avx512_sender *own)
{
    return (own->rank[0] ^ own->zero) + (AVX512_SLICE(weights, own) & own->zero);
}

/* Turns data and an offset into offset * RADIX + BIAS + data. */
AVX512_INLINE void avx512_begin_rank(avx512_bytes rank[AVX512_LIMBS], avx512_bytes offset)
{
    rank[AVX512_DATA_LIMBS - 1] |= AVX512_UP(offset, AVX512_TOP_BITS) & (uint8_t)(127 & 127 << AVX512_TOP_BITS);
    rank[AVX512_DATA_LIMBS] = AVX512_DOWN(offset, 7 - AVX512_TOP_BITS) & (uint8_t)ONES(AVX512_TOP_BITS);
    const avx512_pairs even = ((avx512_pairs)(offset + 1) & 255) * (uint16_t)BIAS;
    const avx512_pairs odd = ((avx512_pairs)(offset + 1) >> 8) * (uint16_t)BIAS;
    rank[0] += (avx512_bytes)((even & 127) | (odd & 127) << 8);
    rank[1] += (avx512_bytes)(even >> 7 | odd >> 7 << 8);
    UNROLL
    for (size_t limb = 1; limb < AVX512_LIMBS; limb++) {
        rank[limb] -= avx512_sign(rank[limb - 1]);
        rank[limb - 1] &= 127;
    }
}

/* A word's first rank is counted from the bottom, whatever the last bit was. */
AVX512_INLINE void avx512_write_bit(avx512_sender *own, size_t later, size_t limbs, bool is_first)
{
    avx512_bytes borrow = {0};
    UNROLL
    for (size_t limb = 0; limb < limbs; limb++) {
        avx512_bytes count = AVX512_SLICE(counts[later][limb], own);
        if (is_first) {
            count = avx512_select(own->zero, AVX512_SLICE(counts[M][limb], own), count);
        }
        own->rank[limb] = avx512_settled(own->rank[limb] - count) + borrow;
        borrow = avx512_sign(own->rank[limb]);
    }
    const avx512_bytes differs = is_first ? borrow ^ own->zero : borrow;
    own->entry = avx512_select(differs, AVX512_SLICE(next[0], own), AVX512_SLICE(next[1], own));
    UNROLL
    for (size_t limb = 0; limb < limbs; limb++) {
        own->rank[limb] = (own->rank[limb] ^ borrow) & (uint8_t)(limb + 1 < limbs ? 127 : 255);
    }
    own->zero ^= differs;
    own->sent = avx512_settled(own->sent + own->sent) + own->zero;
}

AVX512_INLINE void avx512_write_run(
    avx512_sender *senders, avx512_columns *coded, size_t *position, size_t bits, size_t later,
    size_t limbs)
{
    KEEP_LOOP
    for (size_t level = later + bits; level-- > later;) {
        AVX512_EACH avx512_write_bit(&senders[v], level, limbs, later == M - 1);
        if (++*position % 8 == 0) {
            AVX512_EACH coded->rows[*position / 8 - 1][v] = senders[v].sent - 1;
        }
    }
}

AVX512_STATIC size_t avx512_sliced_encoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    /* Past its end the data reads as zeros, which is what the last block and the tail carry. */
    const size_t blocks = blocks_in(size) + TAIL_WORDS;
    const size_t last = avx512_entry_states[avx512_entry_for(HOME, 0)] != HOME;
    size_t taken = AVX512_NOTHING_LOADED, position = 0;
    avx512_columns data, coded;
    avx512_open(&data, in, FRAME_BYTES, size, lanes);
    avx512_open(&coded, out, CODED_FRAME_BYTES, (blocks * M + 7) / 8, lanes);
    avx512_sender senders[AVX512_VECTORS];
    avx512_row offsets, entries, zeros, ends;
    AVX512_EACH {
        senders[v].sent = offsets[v] = (avx512_bytes){0};
        senders[v].entry = offsets[v] + avx512_entry_for(HOME, last);
        senders[v].zero = offsets[v] - (uint8_t)!last;
    }
    for (size_t k = 0; k < blocks; k++) {
        avx512_row field;
        avx512_load_for(&data, &taken, S);
        UNROLL
        for (size_t limb = AVX512_DATA_LIMBS; limb > 0; limb--) {
            avx512_take(&data, &taken, field, limb == AVX512_DATA_LIMBS ? AVX512_TOP_BITS : 7);
            AVX512_EACH senders[v].rank[limb - 1] = field[v];
        }
        AVX512_EACH avx512_begin_rank(senders[v].rank, offsets[v]);
        avx512_write_run(senders, &coded, &position, 1, 24, 4);
        avx512_write_run(senders, &coded, &position, 5, 19, 4);
        avx512_write_run(senders, &coded, &position, 9, 10, 3);
        avx512_write_run(senders, &coded, &position, 8, 2, 2);
        avx512_write_run(senders, &coded, &position, 2, 0, 1);
        AVX512_EACH offsets[v] = avx512_offset(&senders[v]);
        avx512_store_after(&coded, &position, M);
    }
    AVX512_EACH {
        coded.rows[position / 8][v] = (senders[v].sent - 1) << (int)(-position % 8);
        entries[v] = senders[v].entry;
        zeros[v] = senders[v].zero;
        ends[v] = offsets[v];
    }
    avx512_store_chunk(&coded);
    for (size_t lane = 0; lane < lanes; lane++) {
        const size_t entry = ((uint8_t *)entries)[lane] + AVX512_ENTRIES * !((uint8_t *)zeros)[lane];
        at[lane] = (cursor){avx512_entry_states[entry], ((uint8_t *)ends)[lane]};
    }
    return blocks;
}

/* The sliced decoder takes STEP bits at a time, with a byte shuffle for the next state and one for
 * each byte of what they add to the rank. Sums are kept in 16 bits, for the even and the odd frames
 * apart, and their carries wait for the end of the word.
 */
#define AVX512_STEP 2
#define AVX512_STEPS ((M + AVX512_STEP - 1) / AVX512_STEP)
#define AVX512_CELLS ((STATES + 1) << AVX512_STEP)
#define AVX512_TOP (S / 8) /* the byte in which a block ends; its sum takes all that is higher too */

typedef int16_t avx512_sums __attribute__((vector_size(AVX512_WIDTH)));

/* The first step of a word is the short one, if any is. */
static struct {
    _Alignas(64) uint8_t next[128];
    uint8_t firsts[AVX512_TOP + 2][128];
} avx512_steps[AVX512_STEPS];

static void avx512_set_up_sliced_decoder(void)
{
    for (unsigned step = 0; step < AVX512_STEPS; step++) {
        const unsigned later = step * AVX512_STEP, bits = MIN(M - later, AVX512_STEP);
        for (size_t state = 0; state <= DEAD; state++) {
            uint64_t first = 0;
            for (size_t piece = 0; piece >> bits == 0; piece++) {
                const size_t end = end_of_piece(state, piece, bits);
                const size_t cell = state << AVX512_STEP | piece;
                uint64_t entry = first + lift(state, end, bits, later);
                avx512_steps[step].next[cell] = (uint8_t)(end << AVX512_STEP);
                for (size_t k = 0; k < AVX512_TOP + 2; k++, entry >>= 8) {
                    avx512_steps[step].firsts[k][cell] = (uint8_t)entry;
                }
                first += path_counts[later][end];
            }
        }
        for (size_t at = 0; at < sizeof *avx512_steps; at += sizeof avx512_steps->next) {
            avx512_prepare((uint8_t *)&avx512_steps[step] + at, AVX512_CELLS);
        }
    }
}

/* What the decoder knows of a vector of frames, the even ones and the odd. */
typedef struct {
    avx512_sums rank[AVX512_TOP + 2][2];
    avx512_sums held[AVX512_TOP + 1][2], offset[2]; /* the last rank's remainder and quotient */
    avx512_sums wrong;
} avx512_reader;

/* Follows the graph along the next word, and notes the cell of each step. */
AVX512_INLINE void avx512_follow_word(avx512_columns *coded, size_t *taken, avx512_row states, avx512_row *cells)
{
    avx512_load_for(coded, taken, M);
    KEEP_LOOP
    for (size_t step = AVX512_STEPS, count = (M - 1) % 8 + 1; step > 0; count = 8) {
        avx512_row byte;
        avx512_take(coded, taken, byte, (unsigned)count);
        KEEP_LOOP
        do {
            step--;
            AVX512_EACH {
                const avx512_bytes bits = AVX512_DOWN(byte[v], step * AVX512_STEP % 8);
                cells[step][v] = states[v] | (bits & (uint8_t)ONES(AVX512_STEP));
                states[v] = avx512_look_up(avx512_steps[step].next, AVX512_CELLS, cells[step][v]);
            }
        } while (step * AVX512_STEP % 8);
    }
}

/* Adds up a word's lifted rank, a byte at a time. Late steps add nothing to its higher bytes. */
AVX512_INLINE void avx512_add_up(avx512_row *cells, avx512_reader *readers)
{
    static const uint8_t last_steps[] = {0, 1, 6, 11};
    KEEP_LOOP
    for (size_t k = 0; k < sizeof last_steps; k++) {
        avx512_pairs both[AVX512_VECTORS], odd[AVX512_VECTORS];
        AVX512_EACH both[v] = odd[v] = (avx512_pairs){0};
        KEEP_LOOP
        for (size_t step = last_steps[k]; step < AVX512_STEPS; step++) {
            AVX512_EACH {
                const avx512_bytes entry =
                    avx512_look_up(avx512_steps[step].firsts[k], AVX512_CELLS, cells[step][v]);
                both[v] += (avx512_pairs)entry;
                odd[v] += (avx512_pairs)entry >> 8;
            }
        }
        AVX512_EACH {
            readers[v].rank[k][0] = (avx512_sums)(both[v] - (odd[v] << 8));
            readers[v].rank[k][1] = (avx512_sums)odd[v];
        }
    }
}

/* The sum's bits from S up, after `extra` is added. */
AVX512_INLINE avx512_sums avx512_quotient(const avx512_sums *sums, avx512_sums extra)
{
    UNROLL
    for (size_t k = 0; k <= AVX512_TOP; k++) {
        extra = (extra + sums[k]) >> (k < AVX512_TOP ? 8 : S % 8);
    }
    return extra;
}

/* Divides a rank, which completes the data of the word before. The quotient is rank >> S or one
 * less, since BIAS is small.
 */
AVX512_INLINE void avx512_divide(avx512_reader *own, avx512_row *block, size_t v)
{
    avx512_pairs halves[2][AVX512_TOP + 1];
    UNROLL
    for (size_t half = 0; half < 2; half++) {
        avx512_sums sums[AVX512_TOP + 1];
        UNROLL
        for (size_t k = 0; k <= AVX512_TOP; k++) {
            sums[k] = own->rank[k][half];
        }
        sums[AVX512_TOP] += (avx512_sums)((avx512_pairs)own->rank[AVX512_TOP + 1][half] << 8);
        sums[0] -= (int16_t)HEAVIEST;
        const avx512_sums most = avx512_quotient(sums, (avx512_sums){0});
        const avx512_sums offset = own->offset[half] = avx512_quotient(sums, most * (int16_t)-BIAS);
        avx512_sums carry = offset;
        UNROLL
        for (size_t k = 0; k <= AVX512_TOP; k++) {
            carry += own->held[k][half];
            halves[half][k] = (avx512_pairs)carry;
            carry >>= k < AVX512_TOP ? 8 : S % 8;
            own->held[k][half] = sums[k];
        }
        own->wrong |= carry | ((offset | ((int16_t)BIAS - offset)) >> 15);
        own->held[0][half] -= (offset + 1) * (int16_t)BIAS;
        own->held[AVX512_TOP][half] -= offset * (1 << S % 8);
    }
    UNROLL
    for (size_t k = 0; k <= AVX512_TOP; k++) {
        block[k][v] = (avx512_bytes)((halves[0][k] & 255) | halves[1][k] << 8);
    }
}

/* Appends a block to every frame. Its first byte is the short one, and comes last in `block`. */
AVX512_INLINE void avx512_put(avx512_columns *own, size_t *position, avx512_row *block)
{
    const size_t first = *position / 8, used = *position % 8, spare = -(*position + S) % 8;
    const uint8_t low = (uint8_t)((1u << spare) - 1), kept = (uint8_t)(0xFF00 >> used);
    avx512_row earlier, later;
    AVX512_EACH earlier[v] = own->rows[first][v] & kept, later[v] = (avx512_bytes){0};
    *position += S;
    avx512_row *row = &own->rows[(*position - 1) / 8];
    UNROLL
    for (size_t k = 0; k <= (S + 7) / 8; k++, row--) {
        if (k >= (S + 7) / 8 && row < own->rows + first) {
            break;
        }
        AVX512_EACH {
            const avx512_bytes byte = k < (S + 7) / 8 ? block[k][v] : (avx512_bytes){0};
            (*row)[v] = (AVX512_UP(byte, spare) & (uint8_t)~low) |
                (AVX512_DOWN(later[v], 8 - spare) & low);
            later[v] = byte;
        }
    }
    AVX512_EACH own->rows[first][v] = earlier[v] | (own->rows[first][v] & (uint8_t)~kept);
}

AVX512_STATIC size_t avx512_sliced_decoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    const size_t words = 8 * size / S, blocks = words - (words > 0);
    size_t taken = AVX512_NOTHING_LOADED, position = 0;
    avx512_columns coded, data;
    avx512_open(&coded, in, CODED_FRAME_BYTES, (words * M + 7) / 8, lanes);
    avx512_open(&data, out, FRAME_BYTES, (blocks * S + 7) / 8, lanes);
    avx512_reader readers[AVX512_VECTORS];
    avx512_row states, before, cells[AVX512_STEPS], block[AVX512_TOP + 1];
    memset(readers, 0, sizeof readers);
    AVX512_EACH before[v] = states[v] = (avx512_bytes){0} + (uint8_t)(HOME << AVX512_STEP);
    for (size_t k = 0; k < words; k++) {
        AVX512_EACH before[v] = states[v];
        avx512_follow_word(&coded, &taken, states, cells);
        avx512_add_up(cells, readers);
        KEEP_LOOP
        for (size_t v = 0; v < AVX512_VECTORS; v++) {
            avx512_divide(&readers[v], block, v);
        }
        if (RARELY(k == 0)) {
            /* No block is complete, and the first must start from offset 0. */
            const int16_t start = (int16_t)(HEAVIEST - weights[HOME]);
            AVX512_EACH {
                readers[v].wrong = (readers[v].offset[0] ^ start) | (readers[v].offset[1] ^ start);
            }
            continue;
        }
        avx512_put(&data, &position, block);
        avx512_store_after(&data, &position, S);
    }
    avx512_store_chunk(&data);
    avx512_row ends[2];
    AVX512_EACH ends[0][v] = before[v], ends[1][v] = states[v];
    for (size_t lane = 0; lane < lanes; lane++) {
        const avx512_reader *own = &readers[lane / AVX512_WIDTH];
        const size_t k = lane % AVX512_WIDTH, half = k % 2 ^ !LOW_BYTE_FIRST;
        const bool sound = !own->wrong[k / 2] && ((uint8_t *)ends[1])[lane] != DEAD << AVX512_STEP;
        const size_t state = ((uint8_t *)ends[0])[lane] >> AVX512_STEP;
        at[lane] = cursor_at(state, (uint64_t)own->offset[half][k / 2], sound);
    }
    return blocks;
}
#endif

/* ---- Kernels: avx2 ---- */
#if defined(__x86_64__)
#define AVX2_WIDTH 32
#define AVX2_STATIC ON_AVX2 static
#define AVX2_INLINE ON_AVX2 INLINE

/* Single instructions stand in for <immintrin.h>, which takes half a second to compile. */
AVX2_INLINE size_t avx2_field(uint64_t bits, unsigned later, unsigned count)
{
    if (later == 0) {
        return bits & ONES(count);
    }
    __asm__("bextr %2, %1, %0" : "=r"(bits) : "r"(bits), "r"((uint64_t)count << 8 | later) : "cc");
    return bits;
}

typedef uint8_t avx2_bytes __attribute__((vector_size(32)));

AVX2_INLINE size_t avx2_count_below(const void *line, size_t entry_bytes, const uint64_t *limit)
{
    typedef int32_t narrow __attribute__((vector_size(32), may_alias));
    typedef int64_t wide __attribute__((vector_size(32), may_alias));
    avx2_bytes below[2];
    UNROLL
    for (size_t k = 0; k < 2; k++) {
        below[k] = entry_bytes == 8 ? (avx2_bytes)((int64_t)*limit > ((const wide *)line)[k])
                                    : (avx2_bytes)((int32_t)*limit > ((const narrow *)line)[k]);
    }
    avx2_bytes low = below[0];
    size_t count;
    __asm__("vpackssdw %2, %1, %1; vpmovmskb %1, %k0; popcnt %k0, %k0"
            : "=r"(count), "+x"(low)
            : "x"(below[1])
            : "cc");
    return count / (entry_bytes / 2);
}

typedef uint32_t avx2_ranks __attribute__((vector_size(32), may_alias));

AVX2_INLINE avx2_ranks avx2_lesser(avx2_ranks a, avx2_ranks b)
{
    __asm__("vpminud %2, %1, %0" : "=x"(a) : "x"(a), "x"(b));
    return a;
}

/* Each round folds two vectors into one. */
AVX2_INLINE avx2_ranks avx2_least_of_each(avx2_ranks *all)
{
    avx2_ranks low, high;
    UNROLL
    for (size_t k = 0; k < 4; k++) {
        __asm__("vinserti128 $1, %x2, %1, %0" : "=x"(low) : "x"(all[k]), "x"(all[k + 4]));
        __asm__("vperm2i128 $0x31, %2, %1, %0" : "=x"(high) : "x"(all[k]), "x"(all[k + 4]));
        all[k] = avx2_lesser(low, high);
    }
    UNROLL
    for (size_t k = 0; k < 2; k++) {
        __asm__("vpunpckldq %2, %1, %0" : "=x"(low) : "x"(all[k]), "x"(all[k + 2]));
        __asm__("vpunpckhdq %2, %1, %0" : "=x"(high) : "x"(all[k]), "x"(all[k + 2]));
        all[k] = avx2_lesser(low, high);
    }
    UNROLL
    for (size_t k = 0; k < 1; k++) {
        __asm__("vpunpckldq %2, %1, %0" : "=x"(low) : "x"(all[k]), "x"(all[k + 1]));
        __asm__("vpunpckhdq %2, %1, %0" : "=x"(high) : "x"(all[k]), "x"(all[k + 1]));
        all[k] = avx2_lesser(low, high);
    }
    return all[0];
}

/* A shuffle looks up in a row of 16 entries, and gives 0 for a negative index. So a look-up is the
 * XOR of the rows up to that of its index, and each row is kept XOR the row before.
 */
static inline void avx2_prepare(uint8_t *table, size_t entries)
{
    for (size_t k = (entries + 15) / 16 * 16; k-- > 16;) {
        table[k] ^= table[k - 16];
    }
}

AVX2_INLINE avx2_bytes avx2_look_up(const uint8_t *table, size_t entries, avx2_bytes index)
{
    avx2_bytes entry = {0}, row;
    UNROLL
    for (size_t first = 0; first < entries; first += 16) {
        __asm__("vbroadcasti128 %1, %0" : "=x"(row) : "m"(*(const uint8_t(*)[16])(table + first)));
        __asm__("vpshufb %2, %1, %0" : "=x"(row) : "x"(row), "x"(index - (uint8_t)first));
        entry ^= row;
    }
    return entry;
}

AVX2_INLINE avx2_bytes avx2_sign(avx2_bytes a)
{
    __asm__("vpcmpgtb %1, %2, %0" : "=x"(a) : "x"(a), "x"((avx2_bytes){0}));
    return a;
}

AVX2_INLINE avx2_bytes avx2_settled(avx2_bytes a)
{
    __asm__("" : "+x"(a));
    return a;
}

AVX2_INLINE avx2_bytes avx2_select(avx2_bytes sign, avx2_bytes set, avx2_bytes clear)
{
    __asm__("vpblendvb %3, %2, %1, %0" : "=x"(set) : "x"(clear), "x"(set), "x"(sign));
    return set;
}

AVX2_INLINE avx2_bytes avx2_weave(avx2_bytes a, avx2_bytes b, size_t half)
{
    if (half) {
        __asm__("vpunpckhbw %2, %1, %0" : "=x"(a) : "x"(a), "x"(b));
    } else {
        __asm__("vpunpcklbw %2, %1, %0" : "=x"(a) : "x"(a), "x"(b));
    }
    return a;
}

#define AVX2_PART(k) (*(uint8_t(*)[16])(frames[16 * (k)] + offset))

AVX2_INLINE avx2_bytes avx2_load_parts(uint8_t *const *frames, size_t offset)
{
    avx2_bytes parts;
    __asm__("vmovdqu %1, %x0; vinserti128 $1, %2, %0, %0"
            : "=x"(parts)
            : "m"(AVX2_PART(0)), "m"(AVX2_PART(1)));
    return parts;
}

AVX2_INLINE void avx2_store_parts(uint8_t *const *frames, size_t offset, avx2_bytes parts)
{
    __asm__("vmovdqu %x2, %0; vextracti128 $1, %2, %1"
            : "=m"(AVX2_PART(0)), "=m"(AVX2_PART(1))
            : "x"(parts));
}

/* Frames as columns. A row holds one byte of each frame, in several vectors, and as all the frames
 * are at the same position, a few shifts cut a field out of them all. A chunk of each frame at a
 * time is transposed into such rows, or out of them.
 */
#define AVX2_VECTORS 4 /* in flight at once, to hide the latency of their chains */
#define AVX2_LANES (AVX2_VECTORS * AVX2_WIDTH)
#define AVX2_EACH UNROLL for (size_t v = 0; v < AVX2_VECTORS; v++)
#define AVX2_CHUNK 64
#define AVX2_SPARE 9 /* the rows that 64 bits can reach into */

typedef uint16_t avx2_pairs __attribute__((vector_size(AVX2_WIDTH)));
typedef avx2_bytes avx2_row[AVX2_VECTORS];

/* Rows that are read begin at AVX2_SPARE + 1, after those left over. Rows that are written begin at
 * 0, and can run over.
 */
typedef struct {
    avx2_row rows[AVX2_CHUNK + AVX2_SPARE + 1];
    uint8_t *frames[AVX2_LANES];
    size_t size, moved; /* the bytes of each frame, and those that have been loaded or stored */
    size_t lanes, fetched;
} avx2_columns;

/* Lanes without a frame of their own repeat the last one. */
static void avx2_open(
    avx2_columns *own, const uint8_t *first, size_t stride, size_t size, size_t lanes)
{
    memset(own, 0, sizeof *own);
    for (size_t lane = 0; lane < AVX2_LANES; lane++) {
        own->frames[lane] = (uint8_t *)first + MIN(lane, lanes - 1) * stride;
    }
    own->size = size;
    own->lanes = lanes;
}

/* Four perfect shuffles transpose 16 by 16 bytes, in each part of the vectors. */
AVX2_INLINE void avx2_transpose(avx2_bytes tile[16])
{
    UNROLL
    for (size_t round = 0; round < 4; round++) {
        avx2_bytes woven[16];
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            woven[row] = avx2_weave(tile[row / 2], tile[row / 2 + 8], row % 2);
        }
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            tile[row] = woven[row];
        }
    }
}

/* Moves the next chunk between the frames and the rows. A short one goes by way of a buffer. */
AVX2_INLINE void avx2_move(avx2_columns *own, avx2_row *rows, bool storing)
{
    const size_t count = MIN(own->size - own->moved, AVX2_CHUNK);
    uint8_t buffer[AVX2_WIDTH][AVX2_CHUNK], *buffers[AVX2_WIDTH];
    for (size_t v = 0; v * AVX2_WIDTH < own->lanes; v++) {
        uint8_t *const *frames = own->frames + v * AVX2_WIDTH;
        const bool whole = count == AVX2_CHUNK;
        for (size_t lane = 0; !whole && lane < AVX2_WIDTH; lane++) {
            buffers[lane] = memset(buffer[lane], 0, AVX2_CHUNK);
            memcpy(buffer[lane], frames[lane] + own->moved, storing ? 0 : count);
        }
        uint8_t *const *places = whole ? frames : buffers;
        const size_t offset = whole ? own->moved : 0;
        KEEP_LOOP
        for (size_t first = 0; first < AVX2_CHUNK; first += 16) {
            avx2_bytes tile[16];
            UNROLL
            for (size_t k = 0; k < 16; k++) {
                tile[k] = storing ? rows[first + k][v] : avx2_load_parts(places + k, offset + first);
            }
            avx2_transpose(tile);
            UNROLL
            for (size_t k = 0; k < 16; k++) {
                if (storing) {
                    avx2_store_parts(places + k, offset + first, tile[k]);
                } else {
                    rows[first + k][v] = tile[k];
                }
            }
        }
        for (size_t lane = 0; storing && !whole && lane < AVX2_WIDTH; lane++) {
            memcpy(frames[lane] + own->moved, buffer[lane], count);
        }
    }
    own->moved += count;
    own->fetched = 0;
}

AVX2_STATIC __attribute__((noinline)) void avx2_load_chunk(avx2_columns *own)
{
    memcpy(own->rows[1], own->rows[AVX2_CHUNK + 1], AVX2_SPARE * sizeof(avx2_row));
    avx2_move(own, own->rows + AVX2_SPARE + 1, false);
}

AVX2_STATIC __attribute__((noinline)) void avx2_store_chunk(avx2_columns *own)
{
    avx2_move(own, own->rows, true);
    memcpy(own->rows[0], own->rows[AVX2_CHUNK], AVX2_SPARE * sizeof(avx2_row));
}

/* So many streams are more than the processor follows by itself. They take turns. */
AVX2_INLINE void avx2_fetch(avx2_columns *own, size_t bits, size_t ahead)
{
    const size_t count = AVX2_LANES * bits / (8 * AVX2_CHUNK - bits) + 1;
    const size_t first = MIN(own->fetched, AVX2_LANES - count);
    UNROLL
    for (size_t k = 0; k < count; k++) {
        __builtin_prefetch((void *)((uintptr_t)own->frames[first + k] + own->moved + ahead), 0, 2);
    }
    own->fetched += count;
}

/* A position counts bits from the first row. Reading starts here. */
#define AVX2_NOTHING_LOADED (8 * (AVX2_CHUNK + AVX2_SPARE + 1))

/* A kernel calls these before it takes, and after it puts, up to 64 bits. */
AVX2_INLINE void avx2_load_for(avx2_columns *own, size_t *position, size_t bits)
{
    if (*position + bits > AVX2_NOTHING_LOADED) {
        avx2_load_chunk(own);
        *position -= 8 * AVX2_CHUNK;
    }
    avx2_fetch(own, bits, AVX2_CHUNK - 1);
}

AVX2_INLINE void avx2_store_after(avx2_columns *own, size_t *position, size_t bits)
{
    if (*position >= 8 * AVX2_CHUNK) {
        avx2_store_chunk(own);
        *position -= 8 * AVX2_CHUNK;
    }
    avx2_fetch(own, bits, AVX2_CHUNK - 1);
}

/* These shift pairs of bytes, so the bits that come in must be masked off. */
#define AVX2_UP(bytes, count) ((avx2_bytes)((avx2_pairs)(bytes) << (int)(count)))
#define AVX2_DOWN(bytes, count) ((avx2_bytes)((avx2_pairs)(bytes) >> (int)(count)))

/* The next `count` bits of every frame, from 1 to 8. */
AVX2_INLINE void avx2_take(const avx2_columns *own, size_t *position, avx2_row field, unsigned count)
{
    *position += count;
    const size_t last = (*position - 1) / 8, later = -*position % 8;
    const uint8_t mask = (uint8_t)ONES(count), low = mask & 0xFF >> later;
    AVX2_EACH {
        field[v] = (AVX2_DOWN(own->rows[last][v], later) & low) |
                   (AVX2_UP(own->rows[last - 1][v], 8 - later) & (uint8_t)(mask ^ low));
    }
}

/* The sliced encoder goes a bit at a time. A rank is sliced into limbs of 7 bits, a vector for
 * each, so that a limb's sign is its borrow. Later bits of a word need fewer limbs.
 *
 * After a 0, ranks are counted from the top. So the paths whose next bit differs from the last
 * always come first, and one rule serves every bit: take away their count, and if the result is
 * negative, invert it and the bit. The tables have an entry for a state and the bit that led to it,
 * which its mirror image shares. They are so few that a byte shuffle does each look-up.
 */
#define AVX2_DATA_LIMBS ((S + 6) / 7)
#define AVX2_LIMBS (AVX2_DATA_LIMBS + 1) /* a block of data, and 7 bits of offset above it */
#define AVX2_TOP_BITS (S - 7 * (AVX2_DATA_LIMBS - 1))
#define AVX2_ENTRIES 12

/* For each last bit, and within that each entry, its state or DEAD. */
static const uint8_t avx2_entry_states[24] = {
     2,  4,  5,  9, 11, 12, 13, 18, 20, 21, 22, 23,  3,  1,  0, 10,
     8,  7,  6, 19, 17, 16, 15, 14
};

typedef uint8_t avx2_slice[64];

/* Index 0 is for a bit that differs, and 1 for one that is the same. */
static struct {
    _Alignas(64) avx2_slice next[2];
    avx2_slice weights, counts[M + 1][AVX2_LIMBS]; /* row M is for a first bit that is the same */
} avx2_slices;

static uint8_t avx2_entry_for(size_t state, size_t last)
{
    size_t entry = 0;
    while (entry < AVX2_ENTRIES - 1 && avx2_entry_states[last * AVX2_ENTRIES + entry] != state) {
        entry++;
    }
    return (uint8_t)entry;
}

static void avx2_set_up_sliced_encoder(void)
{
    memset(&avx2_slices, 0, sizeof avx2_slices);
    for (size_t entry = 0; entry < AVX2_ENTRIES; entry++) {
        const size_t last = avx2_entry_states[entry] == DEAD;
        const size_t state = avx2_entry_states[last * AVX2_ENTRIES + entry];
        avx2_slices.weights[entry] = (uint8_t)weights[state];
        avx2_slices.next[0][entry] = avx2_entry_for(follow(state, !last), !last);
        avx2_slices.next[1][entry] = avx2_entry_for(follow(state, last), last);
        for (size_t row = 0; row <= M; row++) {
            uint64_t count = path_counts[MIN(row, M - 1)][follow(state, last ^ (row < M))];
            for (size_t limb = 0; limb < AVX2_LIMBS; limb++, count >>= 7) {
                avx2_slices.counts[row][limb][entry] = count % 128;
            }
        }
    }
    for (size_t at = 0; at < sizeof avx2_slices; at += sizeof(avx2_slice)) {
        avx2_prepare((uint8_t *)&avx2_slices + at, AVX2_ENTRIES);
    }
}

#define AVX2_SLICE(table, own) avx2_look_up(avx2_slices.table, AVX2_ENTRIES, (own)->entry)

/* What the encoder knows of a vector of frames. */
typedef struct {
    avx2_bytes entry, rank[AVX2_LIMBS];
    avx2_bytes sent, zero; /* the last 8 bits, each less 1; and -1 if the very last was a 0 */
} avx2_sender;

/* Between words, the rank is the offset. This counts it from the bottom. */
AVX2_INLINE avx2_bytes avx2_offset(const avx2_sender *own)
{
    return (own->rank[0] ^ own->zero) + (AVX2_SLICE(weights, own) & own->zero);
}

/* Turns data and an offset into offset * RADIX + BIAS + data. */
AVX2_INLINE void avx2_begin_rank(avx2_bytes rank[AVX2_LIMBS], avx2_bytes offset)
{
    rank[AVX2_DATA_LIMBS - 1] |= AVX2_UP(offset, AVX2_TOP_BITS) & (uint8_t)(127 & 127 << AVX2_TOP_BITS);
    rank[AVX2_DATA_LIMBS] = AVX2_DOWN(offset, 7 - AVX2_TOP_BITS) & (uint8_t)ONES(AVX2_TOP_BITS);
    const avx2_pairs even = ((avx2_pairs)(offset + 1) & 255) * (uint16_t)BIAS;
    const avx2_pairs odd = ((avx2_pairs)(offset + 1) >> 8) * (uint16_t)BIAS;
    rank[0] += (avx2_bytes)((even & 127) | (odd & 127) << 8);
    rank[1] += (avx2_bytes)(even >> 7 | odd >> 7 << 8);
    UNROLL
    for (size_t limb = 1; limb < AVX2_LIMBS; limb++) {
        rank[limb] -= avx2_sign(rank[limb - 1]);
        rank[limb - 1] &= 127;
    }
}

/* A word's first rank is counted from the bottom, whatever the last bit was. */
AVX2_INLINE void avx2_write_bit(avx2_sender *own, size_t later, size_t limbs, bool is_first)
{
    avx2_bytes borrow = {0};
    UNROLL
    for (size_t limb = 0; limb < limbs; limb++) {
        avx2_bytes count = AVX2_SLICE(counts[later][limb], own);
        if (is_first) {
            count = avx2_select(own->zero, AVX2_SLICE(counts[M][limb], own), count);
        }
        own->rank[limb] = avx2_settled(own->rank[limb] - count) + borrow;
        borrow = avx2_sign(own->rank[limb]);
    }
    const avx2_bytes differs = is_first ? borrow ^ own->zero : borrow;
    own->entry = avx2_select(differs, AVX2_SLICE(next[0], own), AVX2_SLICE(next[1], own));
    UNROLL
    for (size_t limb = 0; limb < limbs; limb++) {
        own->rank[limb] = (own->rank[limb] ^ borrow) & (uint8_t)(limb + 1 < limbs ? 127 : 255);
    }
    own->zero ^= differs;
    own->sent = avx2_settled(own->sent + own->sent) + own->zero;
}

AVX2_INLINE void avx2_write_run(
    avx2_sender *senders, avx2_columns *coded, size_t *position, size_t bits, size_t later,
    size_t limbs)
{
    KEEP_LOOP
    for (size_t level = later + bits; level-- > later;) {
        AVX2_EACH avx2_write_bit(&senders[v], level, limbs, later == M - 1);
        if (++*position % 8 == 0) {
            AVX2_EACH coded->rows[*position / 8 - 1][v] = senders[v].sent - 1;
        }
    }
}

AVX2_STATIC size_t avx2_sliced_encoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    /* Past its end the data reads as zeros, which is what the last block and the tail carry. */
    const size_t blocks = blocks_in(size) + TAIL_WORDS;
    const size_t last = avx2_entry_states[avx2_entry_for(HOME, 0)] != HOME;
    size_t taken = AVX2_NOTHING_LOADED, position = 0;
    avx2_columns data, coded;
    avx2_open(&data, in, FRAME_BYTES, size, lanes);
    avx2_open(&coded, out, CODED_FRAME_BYTES, (blocks * M + 7) / 8, lanes);
    avx2_sender senders[AVX2_VECTORS];
    avx2_row offsets, entries, zeros, ends;
    AVX2_EACH {
        senders[v].sent = offsets[v] = (avx2_bytes){0};
        senders[v].entry = offsets[v] + avx2_entry_for(HOME, last);
        senders[v].zero = offsets[v] - (uint8_t)!last;
    }
    for (size_t k = 0; k < blocks; k++) {
        avx2_row field;
        avx2_load_for(&data, &taken, S);
        UNROLL
        for (size_t limb = AVX2_DATA_LIMBS; limb > 0; limb--) {
            avx2_take(&data, &taken, field, limb == AVX2_DATA_LIMBS ? AVX2_TOP_BITS : 7);
            AVX2_EACH senders[v].rank[limb - 1] = field[v];
        }
        AVX2_EACH avx2_begin_rank(senders[v].rank, offsets[v]);
        avx2_write_run(senders, &coded, &position, 1, 24, 4);
        avx2_write_run(senders, &coded, &position, 5, 19, 4);
        avx2_write_run(senders, &coded, &position, 9, 10, 3);
        avx2_write_run(senders, &coded, &position, 8, 2, 2);
        avx2_write_run(senders, &coded, &position, 2, 0, 1);
        AVX2_EACH offsets[v] = avx2_offset(&senders[v]);
        avx2_store_after(&coded, &position, M);
    }
    AVX2_EACH {
        coded.rows[position / 8][v] = (senders[v].sent - 1) << (int)(-position % 8);
        entries[v] = senders[v].entry;
        zeros[v] = senders[v].zero;
        ends[v] = offsets[v];
    }
    avx2_store_chunk(&coded);
    for (size_t lane = 0; lane < lanes; lane++) {
        const size_t entry = ((uint8_t *)entries)[lane] + AVX2_ENTRIES * !((uint8_t *)zeros)[lane];
        at[lane] = (cursor){avx2_entry_states[entry], ((uint8_t *)ends)[lane]};
    }
    return blocks;
}

/* The second stage of the scalar decoders. Their look-ups fill a tile with lifted ranks, which are
 * divided in vectors and then packed, an octet of blocks at a time.
 */
typedef uint32_t avx2_sum;
typedef avx2_sum avx2_many __attribute__((vector_size(32)));

/* rank div RADIX, which is rank >> S or one less, since BIAS is small. */
#define AVX2_OFFSET(rank, bias) (((rank) - ((rank) >> S) * (bias)) >> S)

/* The blocks that a kernel does: whole octets, which are whole bytes on either side. */
static size_t avx2_blocks_for(size_t size)
{
    return size > SLACK_BYTES + S / 8 ? (size - SLACK_BYTES - S / 8 - 1) / S * 8 : 0;
}

/* Sets sums[0] from the first word of a frame. Returns the state after it, or DEAD. */
static size_t avx2_open_sums(const uint8_t *in, avx2_sum *sums)
{
    slot first = {.bits = load_bits(in, 0, M)};
    const bool sound = read_word(&first, HOME) && first.rank < RADIX;
    sums[0] = (avx2_sum)(first.rank + lift(HOME, first.end, M, 0));
    return sound && first.rank + weights[first.end] > BIAS ? first.end : DEAD;
}

/* Turns eight sums into blocks, or into pairs of them where a sum has 32 bits. */
AVX2_INLINE void avx2_divide_octet(avx2_sum *sums, avx2_many bias, avx2_many radix, avx2_many *wrong)
{
    typedef uint64_t fields __attribute__((vector_size(sizeof(avx2_many))));
    avx2_many own, next;
    UNROLL
    for (size_t k = 0; k < 8; k += sizeof own / sizeof *sums) {
        memcpy(&own, sums + k, sizeof own);
        memcpy(&next, sums + k + 1, sizeof next);
        own -= (avx2_sum)HEAVIEST;
        next -= (avx2_sum)HEAVIEST;
        const avx2_many after = AVX2_OFFSET(next, bias), room = bias - after;
        own -= AVX2_OFFSET(own, bias) * radix + room;
        *wrong |= own | room;
        fields merged = (fields)own;
        if (sizeof *sums == 4) {
            const fields low = merged & UINT32_MAX, high = merged >> 32;
            merged = LOW_BYTE_FIRST ? low << S % 32 | high : high << S % 32 | low;
        }
        memcpy(sums + k, &merged, sizeof merged);
    }
}

/* Writes an octet's S bytes, and up to seven more. */
AVX2_INLINE void avx2_pack_octet(const avx2_sum *sums, uint8_t *out)
{
    enum { FIELDS = sizeof *sums, BITS = 8 * S / FIELDS };
    uint64_t fields[FIELDS];
    UNROLL
    for (int k = 0; k < FIELDS; k++) {
        memcpy(&fields[k], (const char *)sums + 8 * k, 8);
    }
    UNROLL
    for (int start = 0; start < 8 * S; start += 64) {
        uint64_t bits = 0;
        UNROLL
        for (int k = 0; k < FIELDS; k++) {
            const int later = start + 64 - (k + 1) * BITS;
            if (-BITS < later && later < 64) {
                bits |= later >= 0 ? fields[k] << later : fields[k] >> -later;
            }
        }
        bits = big_endian(bits);
        memcpy(out + start / 8, &bits, 8);
    }
}

/* Writes the data of sums[0] to sums[count - 1], and moves sums[count] to the front. Returns
 * whether they were sound.
 */
AVX2_STATIC bool avx2_write_data(avx2_sum *sums, size_t count, uint8_t *out)
{
    avx2_many wrong = {0}, bias = wrong + (avx2_sum)BIAS, radix = wrong + (avx2_sum)RADIX;
    __asm__("" : "+x"(bias), "+x"(radix)); /* one multiplication costs less than its shifts */
    for (avx2_sum *own = sums; own < sums + count; own += 8) {
        avx2_divide_octet(own, bias, radix, &wrong);
    }
    for (avx2_sum *own = sums; own < sums + count; own += 8, out += S) {
        __builtin_prefetch(out + count / 8 * S);
        avx2_pack_octet(own, out);
    }
    sums[0] = sums[count];
    avx2_sum seen = 0;
    for (size_t k = 0; k < sizeof wrong / sizeof seen; k++) {
        seen |= wrong[k];
    }
    return seen >> S == 0;
}

/* Where a kernel stops, given the sum of the word after its last block. */
static cursor avx2_close_sums(avx2_sum sum, size_t state, bool sound)
{
    return cursor_at(state, (sum - HEAVIEST) / RADIX, sound);
}

/* The window decoder looks up each piece together with the bits before it, which stand in for the
 * state, so no look-up waits for another. It passes over many words for a few pieces at a time,
 * whose tables stay in the cache meanwhile.
 */
#define AVX2_TILE 256 /* the words of each frame in one pass */

/* Adds `pieces` pieces to the sums of the `count` words after the one at `in`, or with the first
 * piece of a word sets them. A forbidden piece makes the sum too large. Where a wider sum could
 * hide that, or many could overflow, this returns false.
 */
AVX2_INLINE bool avx2_pass(
    const uint8_t *in, avx2_sum *sums, size_t count, size_t first, size_t pieces, size_t lane)
{
    const struct window *steps = windows + first;
    const unsigned later = steps[pieces - 1].later;
    const unsigned span = HISTORY + steps->bits + steps->later - later;
    const char *tables = window_tables;
    size_t wanted = windows[(first + pieces) % WINDOWS].offset + 8 * lane * count;
    uint64_t seen = 0;
    for (const avx2_sum *end = sums + count; sums < end; sums += 8, in += M, wanted += 64) {
        __builtin_prefetch(in + 1024);
        if (WINDOW_BYTES >> 20) {
            /* The next pass's table comes from memory in order, rather than at random. */
            __builtin_prefetch((const void *)((uintptr_t)tables + wanted), 0, 1);
        }
        UNROLL
        for (size_t k = 0; k < 8; k++) {
            const size_t start = (k + 2) * M - later - span;
            const uint64_t bits = load_bits(in + start / 8, 0, 64) >> (64 - start % 8 - span);
            uint64_t wide = 0;
            uint32_t narrow = 0;
            UNROLL
            for (const struct window *step = steps; step < steps + pieces; step++) {
                const size_t cell = avx2_field(bits, step->later - later, HISTORY + step->bits);
                if (step->entry_bytes == 8) {
                    wide += ((const uint64_t *)(tables + step->offset))[cell];
                } else {
                    narrow += ((const uint32_t *)(tables + step->offset))[cell];
                }
            }
            sums[k] = (avx2_sum)(wide + narrow) + (first ? sums[k] : 0);
            if (steps->entry_bytes < sizeof *sums || WINDOWS > 7) {
                seen |= wide + narrow;
                __asm__("" : "+r"(seen)); /* or the compiler keeps all eight for later */
            }
        }
    }
    return seen < FORBIDDEN(steps->entry_bytes);
}

AVX2_STATIC size_t avx2_window_decoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    const size_t blocks = avx2_blocks_for(size), stride = MIN(blocks, AVX2_TILE) + 8;
    avx2_sum few[1024], *sums = lanes * stride <= 1024 ? few : malloc(lanes * stride * sizeof *sums);
    if (!blocks || !sums) {
        return 0;
    }
    bool sound[1] = {false};
    for (size_t lane = 0; lane < lanes; lane++) {
        sound[lane] = avx2_open_sums(in + lane * CODED_FRAME_BYTES, sums + lane * stride) != DEAD;
    }
    for (size_t first = 0; first < blocks; first += AVX2_TILE) {
        const size_t count = MIN(blocks - first, AVX2_TILE);
        for (size_t lane = 0; lane < lanes; lane++) {
            const uint8_t *words = in + lane * CODED_FRAME_BYTES + first / 8 * M;
            sound[lane] &= avx2_pass(words, sums + lane * stride + 1, count, 0, 4, lane);
            uint8_t *data = out + lane * FRAME_BYTES + first / 8 * S;
            sound[lane] &= avx2_write_data(sums + lane * stride, count, data);
        }
    }
    for (size_t lane = 0; lane < lanes; lane++, in += CODED_FRAME_BYTES) {
        const size_t state = history_states[load_bits(in, blocks * M - HISTORY, HISTORY)];
        at[lane] = avx2_close_sums(sums[lane * stride], state, sound[lane]);
    }
    if (sums != few) {
        free(sums);
    }
    return blocks;
}
#endif

/* ---- Kernels: neon ---- */
#if defined(__aarch64__)
#define NEON_WIDTH 16
#define NEON_STATIC static
#define NEON_INLINE INLINE

#include <arm_neon.h>

typedef uint8x16_t neon_bytes;

NEON_INLINE size_t neon_field(uint64_t bits, unsigned later, unsigned count)
{
    return bits >> later & ONES(count);
}

NEON_INLINE size_t neon_count_below(const void *line, size_t entry_bytes, const uint64_t *limit)
{
    uint32x4_t count = {0};
    UNROLL
    for (size_t part = 0; part < 4; part++) {
        const uint64_t *wide = (const uint64_t *)line + 2 * part;
        count -= entry_bytes == 8
                     ? (uint32x4_t)vcltq_u64(vld1q_u64(wide), vdupq_n_u64(*limit))
                     : vcltq_u32(vld1q_u32((const uint32_t *)wide), vdupq_n_u32((uint32_t)*limit));
    }
    return vaddvq_u32(count) / (entry_bytes / 4);
}

static inline void neon_prepare(uint8_t *table, size_t entries)
{
    (void)table, (void)entries;
}

/* One instruction looks up in as many as 64 entries, and leaves a higher index's result alone. */
NEON_INLINE neon_bytes neon_look_up(const uint8_t *table, size_t entries, neon_bytes index)
{
    if (entries <= 16) {
        return vqtbl1q_u8(vld1q_u8(table), index);
    }
    if (entries <= 32) {
        return vqtbl2q_u8(vld1q_u8_x2(table), index);
    }
    const neon_bytes low = vqtbl4q_u8(vld1q_u8_x4(table), index);
    return entries <= 64 ? low : vqtbx4q_u8(low, vld1q_u8_x4(table + 64), index - 64);
}

NEON_INLINE neon_bytes neon_sign(neon_bytes a)
{
    return vcltzq_s8((int8x16_t)a);
}

NEON_INLINE neon_bytes neon_settled(neon_bytes a)
{
    __asm__("" : "+w"(a));
    return a;
}

NEON_INLINE neon_bytes neon_select(neon_bytes sign, neon_bytes set, neon_bytes clear)
{
    return vbslq_u8(sign, set, clear);
}

NEON_INLINE neon_bytes neon_weave(neon_bytes a, neon_bytes b, size_t half)
{
    return half ? vzip2q_u8(a, b) : vzip1q_u8(a, b);
}

NEON_INLINE neon_bytes neon_load_parts(uint8_t *const *frames, size_t offset)
{
    return vld1q_u8(*frames + offset);
}

NEON_INLINE void neon_store_parts(uint8_t *const *frames, size_t offset, neon_bytes parts)
{
    vst1q_u8(*frames + offset, parts);
}

/* Frames as columns. A row holds one byte of each frame, in several vectors, and as all the frames
 * are at the same position, a few shifts cut a field out of them all. A chunk of each frame at a
 * time is transposed into such rows, or out of them.
 */
#define NEON_VECTORS 4 /* in flight at once, to hide the latency of their chains */
#define NEON_LANES (NEON_VECTORS * NEON_WIDTH)
#define NEON_EACH UNROLL for (size_t v = 0; v < NEON_VECTORS; v++)
#define NEON_CHUNK 64
#define NEON_SPARE 9 /* the rows that 64 bits can reach into */

typedef uint16_t neon_pairs __attribute__((vector_size(NEON_WIDTH)));
typedef neon_bytes neon_row[NEON_VECTORS];

/* Rows that are read begin at NEON_SPARE + 1, after those left over. Rows that are written begin at
 * 0, and can run over.
 */
typedef struct {
    neon_row rows[NEON_CHUNK + NEON_SPARE + 1];
    uint8_t *frames[NEON_LANES];
    size_t size, moved; /* the bytes of each frame, and those that have been loaded or stored */
    size_t lanes, fetched;
} neon_columns;

/* Lanes without a frame of their own repeat the last one. */
static void neon_open(
    neon_columns *own, const uint8_t *first, size_t stride, size_t size, size_t lanes)
{
    memset(own, 0, sizeof *own);
    for (size_t lane = 0; lane < NEON_LANES; lane++) {
        own->frames[lane] = (uint8_t *)first + MIN(lane, lanes - 1) * stride;
    }
    own->size = size;
    own->lanes = lanes;
}

/* Four perfect shuffles transpose 16 by 16 bytes, in each part of the vectors. */
NEON_INLINE void neon_transpose(neon_bytes tile[16])
{
    UNROLL
    for (size_t round = 0; round < 4; round++) {
        neon_bytes woven[16];
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            woven[row] = neon_weave(tile[row / 2], tile[row / 2 + 8], row % 2);
        }
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            tile[row] = woven[row];
        }
    }
}

/* Moves the next chunk between the frames and the rows. A short one goes by way of a buffer. */
NEON_INLINE void neon_move(neon_columns *own, neon_row *rows, bool storing)
{
    const size_t count = MIN(own->size - own->moved, NEON_CHUNK);
    uint8_t buffer[NEON_WIDTH][NEON_CHUNK], *buffers[NEON_WIDTH];
    for (size_t v = 0; v * NEON_WIDTH < own->lanes; v++) {
        uint8_t *const *frames = own->frames + v * NEON_WIDTH;
        const bool whole = count == NEON_CHUNK;
        for (size_t lane = 0; !whole && lane < NEON_WIDTH; lane++) {
            buffers[lane] = memset(buffer[lane], 0, NEON_CHUNK);
            memcpy(buffer[lane], frames[lane] + own->moved, storing ? 0 : count);
        }
        uint8_t *const *places = whole ? frames : buffers;
        const size_t offset = whole ? own->moved : 0;
        KEEP_LOOP
        for (size_t first = 0; first < NEON_CHUNK; first += 16) {
            neon_bytes tile[16];
            UNROLL
            for (size_t k = 0; k < 16; k++) {
                tile[k] = storing ? rows[first + k][v] : neon_load_parts(places + k, offset + first);
            }
            neon_transpose(tile);
            UNROLL
            for (size_t k = 0; k < 16; k++) {
                if (storing) {
                    neon_store_parts(places + k, offset + first, tile[k]);
                } else {
                    rows[first + k][v] = tile[k];
                }
            }
        }
        for (size_t lane = 0; storing && !whole && lane < NEON_WIDTH; lane++) {
            memcpy(frames[lane] + own->moved, buffer[lane], count);
        }
    }
    own->moved += count;
    own->fetched = 0;
}

NEON_STATIC __attribute__((noinline)) void neon_load_chunk(neon_columns *own)
{
    memcpy(own->rows[1], own->rows[NEON_CHUNK + 1], NEON_SPARE * sizeof(neon_row));
    neon_move(own, own->rows + NEON_SPARE + 1, false);
}

NEON_STATIC __attribute__((noinline)) void neon_store_chunk(neon_columns *own)
{
    neon_move(own, own->rows, true);
    memcpy(own->rows[0], own->rows[NEON_CHUNK], NEON_SPARE * sizeof(neon_row));
}

/* So many streams are more than the processor follows by itself. They take turns. */
NEON_INLINE void neon_fetch(neon_columns *own, size_t bits, size_t ahead)
{
    const size_t count = NEON_LANES * bits / (8 * NEON_CHUNK - bits) + 1;
    const size_t first = MIN(own->fetched, NEON_LANES - count);
    UNROLL
    for (size_t k = 0; k < count; k++) {
        __builtin_prefetch((void *)((uintptr_t)own->frames[first + k] + own->moved + ahead), 0, 2);
    }
    own->fetched += count;
}

/* A position counts bits from the first row. Reading starts here. */
#define NEON_NOTHING_LOADED (8 * (NEON_CHUNK + NEON_SPARE + 1))

/* A kernel calls these before it takes, and after it puts, up to 64 bits. */
NEON_INLINE void neon_load_for(neon_columns *own, size_t *position, size_t bits)
{
    if (*position + bits > NEON_NOTHING_LOADED) {
        neon_load_chunk(own);
        *position -= 8 * NEON_CHUNK;
    }
    neon_fetch(own, bits, NEON_CHUNK - 1);
}

NEON_INLINE void neon_store_after(neon_columns *own, size_t *position, size_t bits)
{
    if (*position >= 8 * NEON_CHUNK) {
        neon_store_chunk(own);
        *position -= 8 * NEON_CHUNK;
    }
    neon_fetch(own, bits, NEON_CHUNK - 1);
}

/* These shift pairs of bytes, so the bits that come in must be masked off. */
#define NEON_UP(bytes, count) ((neon_bytes)((neon_pairs)(bytes) << (int)(count)))
#define NEON_DOWN(bytes, count) ((neon_bytes)((neon_pairs)(bytes) >> (int)(count)))

/* The next `count` bits of every frame, from 1 to 8. */
NEON_INLINE void neon_take(const neon_columns *own, size_t *position, neon_row field, unsigned count)
{
    *position += count;
    const size_t last = (*position - 1) / 8, later = -*position % 8;
    const uint8_t mask = (uint8_t)ONES(count), low = mask & 0xFF >> later;
    NEON_EACH {
        field[v] = (NEON_DOWN(own->rows[last][v], later) & low) |
                   (NEON_UP(own->rows[last - 1][v], 8 - later) & (uint8_t)(mask ^ low));
    }
}

/* The sliced encoder goes a bit at a time. A rank is sliced into limbs of 7 bits, a vector for
 * each, so that a limb's sign is its borrow. Later bits of a word need fewer limbs.
 *
 * After a 0, ranks are counted from the top. So the paths whose next bit differs from the last
 * always come first, and one rule serves every bit: take away their count, and if the result is
 * negative, invert it and the bit. The tables have an entry for a state and the bit that led to it,
 * which its mirror image shares. They are so few that a byte shuffle does each look-up.
 */
#define NEON_DATA_LIMBS ((S + 6) / 7)
#define NEON_LIMBS (NEON_DATA_LIMBS + 1) /* a block of data, and 7 bits of offset above it */
#define NEON_TOP_BITS (S - 7 * (NEON_DATA_LIMBS - 1))
#define NEON_ENTRIES 12

/* For each last bit, and within that each entry, its state or DEAD. */
static const uint8_t neon_entry_states[24] = {
     2,  4,  5,  9, 11, 12, 13, 18, 20, 21, 22, 23,  3,  1,  0, 10,
     8,  7,  6, 19, 17, 16, 15, 14
};

typedef uint8_t neon_slice[64];

/* Index 0 is for a bit that differs, and 1 for one that is the same. */
static struct {
    _Alignas(64) neon_slice next[2];
    neon_slice weights, counts[M + 1][NEON_LIMBS]; /* row M is for a first bit that is the same */
} neon_slices;

static uint8_t neon_entry_for(size_t state, size_t last)
{
    size_t entry = 0;
    while (entry < NEON_ENTRIES - 1 && neon_entry_states[last * NEON_ENTRIES + entry] != state) {
        entry++;
    }
    return (uint8_t)entry;
}

static void neon_set_up_sliced_encoder(void)
{
    memset(&neon_slices, 0, sizeof neon_slices);
    for (size_t entry = 0; entry < NEON_ENTRIES; entry++) {
        const size_t last = neon_entry_states[entry] == DEAD;
        const size_t state = neon_entry_states[last * NEON_ENTRIES + entry];
        neon_slices.weights[entry] = (uint8_t)weights[state];
        neon_slices.next[0][entry] = neon_entry_for(follow(state, !last), !last);
        neon_slices.next[1][entry] = neon_entry_for(follow(state, last), last);
        for (size_t row = 0; row <= M; row++) {
            uint64_t count = path_counts[MIN(row, M - 1)][follow(state, last ^ (row < M))];
            for (size_t limb = 0; limb < NEON_LIMBS; limb++, count >>= 7) {
                neon_slices.counts[row][limb][entry] = count % 128;
            }
        }
    }
    for (size_t at = 0; at < sizeof neon_slices; at += sizeof(neon_slice)) {
        neon_prepare((uint8_t *)&neon_slices + at, NEON_ENTRIES);
    }
}

#define NEON_SLICE(table, own) neon_look_up(neon_slices.table, NEON_ENTRIES, (own)->entry)

/* What the encoder knows of a vector of frames. */
typedef struct {
    neon_bytes entry, rank[NEON_LIMBS];
    neon_bytes sent, zero; /* the last 8 bits, each less 1; and -1 if the very last was a 0 */
} neon_sender;

/* Between words, the rank is the offset. This counts it from the bottom. */
NEON_INLINE neon_bytes neon_offset(const neon_sender *own)
{
    return (own->rank[0] ^ own->zero) + (NEON_SLICE(weights, own) & own->zero);
}

/* Turns data and an offset into offset * RADIX + BIAS + data. */
NEON_INLINE void neon_begin_rank(neon_bytes rank[NEON_LIMBS], neon_bytes offset)
{
    rank[NEON_DATA_LIMBS - 1] |= NEON_UP(offset, NEON_TOP_BITS) & (uint8_t)(127 & 127 << NEON_TOP_BITS);
    rank[NEON_DATA_LIMBS] = NEON_DOWN(offset, 7 - NEON_TOP_BITS) & (uint8_t)ONES(NEON_TOP_BITS);
    const neon_pairs even = ((neon_pairs)(offset + 1) & 255) * (uint16_t)BIAS;
    const neon_pairs odd = ((neon_pairs)(offset + 1) >> 8) * (uint16_t)BIAS;
    rank[0] += (neon_bytes)((even & 127) | (odd & 127) << 8);
    rank[1] += (neon_bytes)(even >> 7 | odd >> 7 << 8);
    UNROLL
    for (size_t limb = 1; limb < NEON_LIMBS; limb++) {
        rank[limb] -= neon_sign(rank[limb - 1]);
        rank[limb - 1] &= 127;
    }
}

/* A word's first rank is counted from the bottom, whatever the last bit was. */
NEON_INLINE void neon_write_bit(neon_sender *own, size_t later, size_t limbs, bool is_first)
{
    neon_bytes borrow = {0};
    UNROLL
    for (size_t limb = 0; limb < limbs; limb++) {
        neon_bytes count = NEON_SLICE(counts[later][limb], own);
        if (is_first) {
            count = neon_select(own->zero, NEON_SLICE(counts[M][limb], own), count);
        }
        own->rank[limb] = neon_settled(own->rank[limb] - count) + borrow;
        borrow = neon_sign(own->rank[limb]);
    }
    const neon_bytes differs = is_first ? borrow ^ own->zero : borrow;
    own->entry = neon_select(differs, NEON_SLICE(next[0], own), NEON_SLICE(next[1], own));
    UNROLL
    for (size_t limb = 0; limb < limbs; limb++) {
        own->rank[limb] = (own->rank[limb] ^ borrow) & (uint8_t)(limb + 1 < limbs ? 127 : 255);
    }
    own->zero ^= differs;
    own->sent = neon_settled(own->sent + own->sent) + own->zero;
}

NEON_INLINE void neon_write_run(
    neon_sender *senders, neon_columns *coded, size_t *position, size_t bits, size_t later,
    size_t limbs)
{
    KEEP_LOOP
    for (size_t level = later + bits; level-- > later;) {
        NEON_EACH neon_write_bit(&senders[v], level, limbs, later == M - 1);
        if (++*position % 8 == 0) {
            NEON_EACH coded->rows[*position / 8 - 1][v] = senders[v].sent - 1;
        }
    }
}

NEON_STATIC size_t neon_sliced_encoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    /* Past its end the data reads as zeros, which is what the last block and the tail carry. */
    const size_t blocks = blocks_in(size) + TAIL_WORDS;
    const size_t last = neon_entry_states[neon_entry_for(HOME, 0)] != HOME;
    size_t taken = NEON_NOTHING_LOADED, position = 0;
    neon_columns data, coded;
    neon_open(&data, in, FRAME_BYTES, size, lanes);
    neon_open(&coded, out, CODED_FRAME_BYTES, (blocks * M + 7) / 8, lanes);
    neon_sender senders[NEON_VECTORS];
    neon_row offsets, entries, zeros, ends;
    NEON_EACH {
        senders[v].sent = offsets[v] = (neon_bytes){0};
        senders[v].entry = offsets[v] + neon_entry_for(HOME, last);
        senders[v].zero = offsets[v] - (uint8_t)!last;
    }
    for (size_t k = 0; k < blocks; k++) {
        neon_row field;
        neon_load_for(&data, &taken, S);
        UNROLL
        for (size_t limb = NEON_DATA_LIMBS; limb > 0; limb--) {
            neon_take(&data, &taken, field, limb == NEON_DATA_LIMBS ? NEON_TOP_BITS : 7);
            NEON_EACH senders[v].rank[limb - 1] = field[v];
        }
        NEON_EACH neon_begin_rank(senders[v].rank, offsets[v]);
        neon_write_run(senders, &coded, &position, 1, 24, 4);
        neon_write_run(senders, &coded, &position, 5, 19, 4);
        neon_write_run(senders, &coded, &position, 9, 10, 3);
        neon_write_run(senders, &coded, &position, 8, 2, 2);
        neon_write_run(senders, &coded, &position, 2, 0, 1);
        NEON_EACH offsets[v] = neon_offset(&senders[v]);
        neon_store_after(&coded, &position, M);
    }
    NEON_EACH {
        coded.rows[position / 8][v] = (senders[v].sent - 1) << (int)(-position % 8);
        entries[v] = senders[v].entry;
        zeros[v] = senders[v].zero;
        ends[v] = offsets[v];
    }
    neon_store_chunk(&coded);
    for (size_t lane = 0; lane < lanes; lane++) {
        const size_t entry = ((uint8_t *)entries)[lane] + NEON_ENTRIES * !((uint8_t *)zeros)[lane];
        at[lane] = (cursor){neon_entry_states[entry], ((uint8_t *)ends)[lane]};
    }
    return blocks;
}
#endif

/* ---- Kernels: portable ---- */
#define PORTABLE_WIDTH 16
#define PORTABLE_STATIC static
#define PORTABLE_INLINE INLINE

/* The `count` bits of a number that `later` more follow. */
PORTABLE_INLINE size_t portable_field(uint64_t bits, unsigned later, unsigned count)
{
    return (size_t)(bits >> later & ONES(count));
}

/* How many entries of a sorted cache line are below `limit`. The first is, and all are below
 * half of their type's range.
 */
PORTABLE_INLINE size_t portable_count_below(const void *line, size_t entry_bytes, const uint64_t *limit)
{
    size_t last = 0;
    UNROLL
    for (size_t half = 32 / entry_bytes; half; half /= 2) {
        const size_t k = last + half;
        const uint64_t entry =
            entry_bytes == 8 ? ((const uint64_t *)line)[k] : ((const uint32_t *)line)[k];
        last = entry < *limit ? k : last;
    }
    return last + 1;
}

typedef uint32_t portable_ranks __attribute__((vector_size(PORTABLE_WIDTH), may_alias));

PORTABLE_INLINE portable_ranks portable_lesser(portable_ranks a, portable_ranks b)
{
    return b ^ ((a ^ b) & (portable_ranks)(a < b));
}

/* The least element of each of PORTABLE_WIDTH / 4 vectors, which it may overwrite. */
PORTABLE_INLINE portable_ranks portable_least_of_each(portable_ranks *all)
{
    portable_ranks least = ~(portable_ranks){0};
    for (size_t lane = 0; lane < PORTABLE_WIDTH / 4; lane++) {
        for (size_t k = 0; k < PORTABLE_WIDTH / 4; k++) {
            least[lane] = MIN(least[lane], all[lane][k]);
        }
    }
    return least;
}

/* The guide encoder does each piece in every lane before the next, so that the look-ups overlap. */
PORTABLE_INLINE void portable_encode_guided(
    const uint8_t *restrict in, size_t blocks, uint8_t *restrict out, size_t lanes, cursor *at)
{
    writer pens[8];
    EACH_LANE {
        pens[lane] = writer_at(at_home);
        out[lane * CODED_FRAME_BYTES] = 0;
    }
    for (size_t k = 0; k < blocks; k++) {
        fetch_ahead(in, out, k, 1, lanes);
        EACH_LANE begin_word(&pens[lane], load_bits(in + lane * FRAME_BYTES, k * S, S));
        UNROLL
        for (size_t index = 0; index < WRITTEN_PIECES; index++) {
            EACH_LANE write_piece(&pens[lane], index);
        }
        EACH_LANE append_bits(out + lane * CODED_FRAME_BYTES, k * M, word_of(pens[lane]), M);
    }
    EACH_LANE at[lane] = cursor_of(pens[lane]);
}

PORTABLE_STATIC size_t portable_guide_encoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    IN_LANES(portable_encode_guided, 8, steps_in(size, S), FRAME_BYTES, CODED_FRAME_BYTES);
    return steps_in(size, S);
}

/* The second stage of the scalar decoders. Their look-ups fill a tile with lifted ranks, which are
 * divided in vectors and then packed, an octet of blocks at a time.
 */
typedef uint32_t portable_sum;
typedef portable_sum portable_many __attribute__((vector_size(16)));

/* rank div RADIX, which is rank >> S or one less, since BIAS is small. */
#define PORTABLE_OFFSET(rank, bias) (((rank) - ((rank) >> S) * (bias)) >> S)

/* The blocks that a kernel does: whole octets, which are whole bytes on either side. */
static size_t portable_blocks_for(size_t size)
{
    return size > SLACK_BYTES + S / 8 ? (size - SLACK_BYTES - S / 8 - 1) / S * 8 : 0;
}

/* Sets sums[0] from the first word of a frame. Returns the state after it, or DEAD. */
static size_t portable_open_sums(const uint8_t *in, portable_sum *sums)
{
    slot first = {.bits = load_bits(in, 0, M)};
    const bool sound = read_word(&first, HOME) && first.rank < RADIX;
    sums[0] = (portable_sum)(first.rank + lift(HOME, first.end, M, 0));
    return sound && first.rank + weights[first.end] > BIAS ? first.end : DEAD;
}

/* Turns eight sums into blocks, or into pairs of them where a sum has 32 bits. */
PORTABLE_INLINE void portable_divide_octet(portable_sum *sums, portable_many bias, portable_many radix, portable_many *wrong)
{
    typedef uint64_t fields __attribute__((vector_size(sizeof(portable_many))));
    portable_many own, next;
    UNROLL
    for (size_t k = 0; k < 8; k += sizeof own / sizeof *sums) {
        memcpy(&own, sums + k, sizeof own);
        memcpy(&next, sums + k + 1, sizeof next);
        own -= (portable_sum)HEAVIEST;
        next -= (portable_sum)HEAVIEST;
        const portable_many after = PORTABLE_OFFSET(next, bias), room = bias - after;
        own -= PORTABLE_OFFSET(own, bias) * radix + room;
        *wrong |= own | room;
        fields merged = (fields)own;
        if (sizeof *sums == 4) {
            const fields low = merged & UINT32_MAX, high = merged >> 32;
            merged = LOW_BYTE_FIRST ? low << S % 32 | high : high << S % 32 | low;
        }
        memcpy(sums + k, &merged, sizeof merged);
    }
}

/* Writes an octet's S bytes, and up to seven more. */
PORTABLE_INLINE void portable_pack_octet(const portable_sum *sums, uint8_t *out)
{
    enum { FIELDS = sizeof *sums, BITS = 8 * S / FIELDS };
    uint64_t fields[FIELDS];
    UNROLL
    for (int k = 0; k < FIELDS; k++) {
        memcpy(&fields[k], (const char *)sums + 8 * k, 8);
    }
    UNROLL
    for (int start = 0; start < 8 * S; start += 64) {
        uint64_t bits = 0;
        UNROLL
        for (int k = 0; k < FIELDS; k++) {
            const int later = start + 64 - (k + 1) * BITS;
            if (-BITS < later && later < 64) {
                bits |= later >= 0 ? fields[k] << later : fields[k] >> -later;
            }
        }
        bits = big_endian(bits);
        memcpy(out + start / 8, &bits, 8);
    }
}

/* Writes the data of sums[0] to sums[count - 1], and moves sums[count] to the front. Returns
 * whether they were sound.
 */
PORTABLE_STATIC bool portable_write_data(portable_sum *sums, size_t count, uint8_t *out)
{
    portable_many wrong = {0}, bias = wrong + (portable_sum)BIAS, radix = wrong + (portable_sum)RADIX;
    for (portable_sum *own = sums; own < sums + count; own += 8) {
        portable_divide_octet(own, bias, radix, &wrong);
    }
    for (portable_sum *own = sums; own < sums + count; own += 8, out += S) {
        __builtin_prefetch(out + count / 8 * S);
        portable_pack_octet(own, out);
    }
    sums[0] = sums[count];
    portable_sum seen = 0;
    for (size_t k = 0; k < sizeof wrong / sizeof seen; k++) {
        seen |= wrong[k];
    }
    return seen >> S == 0;
}

/* Where a kernel stops, given the sum of the word after its last block. */
static cursor portable_close_sums(portable_sum sum, size_t state, bool sound)
{
    return cursor_at(state, (sum - HEAVIEST) / RADIX, sound);
}

/* The window decoder looks up each piece together with the bits before it, which stand in for the
 * state, so no look-up waits for another. It passes over many words for a few pieces at a time,
 * whose tables stay in the cache meanwhile.
 */
#define PORTABLE_TILE 256 /* the words of each frame in one pass */

/* Adds `pieces` pieces to the sums of the `count` words after the one at `in`, or with the first
 * piece of a word sets them. A forbidden piece makes the sum too large. Where a wider sum could
 * hide that, or many could overflow, this returns false.
 */
PORTABLE_INLINE bool portable_pass(
    const uint8_t *in, portable_sum *sums, size_t count, size_t first, size_t pieces, size_t lane)
{
    const struct window *steps = windows + first;
    const unsigned later = steps[pieces - 1].later;
    const unsigned span = HISTORY + steps->bits + steps->later - later;
    const char *tables = window_tables;
    size_t wanted = windows[(first + pieces) % WINDOWS].offset + 8 * lane * count;
    uint64_t seen = 0;
    for (const portable_sum *end = sums + count; sums < end; sums += 8, in += M, wanted += 64) {
        __builtin_prefetch(in + 1024);
        if (WINDOW_BYTES >> 20) {
            /* The next pass's table comes from memory in order, rather than at random. */
            __builtin_prefetch((const void *)((uintptr_t)tables + wanted), 0, 1);
        }
        UNROLL
        for (size_t k = 0; k < 8; k++) {
            const size_t start = (k + 2) * M - later - span;
            const uint64_t bits = load_bits(in + start / 8, 0, 64) >> (64 - start % 8 - span);
            uint64_t wide = 0;
            uint32_t narrow = 0;
            UNROLL
            for (const struct window *step = steps; step < steps + pieces; step++) {
                const size_t cell = portable_field(bits, step->later - later, HISTORY + step->bits);
                if (step->entry_bytes == 8) {
                    wide += ((const uint64_t *)(tables + step->offset))[cell];
                } else {
                    narrow += ((const uint32_t *)(tables + step->offset))[cell];
                }
            }
            sums[k] = (portable_sum)(wide + narrow) + (first ? sums[k] : 0);
            if (steps->entry_bytes < sizeof *sums || WINDOWS > 7) {
                seen |= wide + narrow;
                __asm__("" : "+r"(seen)); /* or the compiler keeps all eight for later */
            }
        }
    }
    return seen < FORBIDDEN(steps->entry_bytes);
}

PORTABLE_STATIC size_t portable_window_decoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    const size_t blocks = portable_blocks_for(size), stride = MIN(blocks, PORTABLE_TILE) + 8;
    portable_sum few[1024], *sums = lanes * stride <= 1024 ? few : malloc(lanes * stride * sizeof *sums);
    if (!blocks || !sums) {
        return 0;
    }
    bool sound[1] = {false};
    for (size_t lane = 0; lane < lanes; lane++) {
        sound[lane] = portable_open_sums(in + lane * CODED_FRAME_BYTES, sums + lane * stride) != DEAD;
    }
    for (size_t first = 0; first < blocks; first += PORTABLE_TILE) {
        const size_t count = MIN(blocks - first, PORTABLE_TILE);
        for (size_t lane = 0; lane < lanes; lane++) {
            const uint8_t *words = in + lane * CODED_FRAME_BYTES + first / 8 * M;
            sound[lane] &= portable_pass(words, sums + lane * stride + 1, count, 0, 4, lane);
            uint8_t *data = out + lane * FRAME_BYTES + first / 8 * S;
            sound[lane] &= portable_write_data(sums + lane * stride, count, data);
        }
    }
    for (size_t lane = 0; lane < lanes; lane++, in += CODED_FRAME_BYTES) {
        const size_t state = history_states[load_bits(in, blocks * M - HISTORY, HISTORY)];
        at[lane] = portable_close_sums(sums[lane * stride], state, sound[lane]);
    }
    if (sums != few) {
        free(sums);
    }
    return blocks;
}

/* ---- Choosing a kernel for each batch of frames ---- */

typedef struct {
    const char *name;
    bool decodes;
    int unit;
    size_t fewest_lanes, most_lanes;
    void (*set_up)(void);
    kernel_function *run;
} kernel;

static size_t do_nothing(const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    (void)in, (void)size, (void)out, (void)lanes;
    *at = at_home;
    return 0;
}

/* The fastest come first. The last two leave a whole frame to the plain code. */
static const kernel kernels[] = {
#if defined(__x86_64__)
    {"sliced_encoder", false, AVX512, 56, 256, avx512_set_up_sliced_encoder, avx512_sliced_encoder},
#endif
#if defined(__x86_64__)
    {"sliced_encoder", false, AVX2, 56, 128, avx2_set_up_sliced_encoder, avx2_sliced_encoder},
#endif
#if defined(__aarch64__)
    {"sliced_encoder", false, NEON, 56, 64, neon_set_up_sliced_encoder, neon_sliced_encoder},
#endif
    {"guide_encoder", false, PORTABLE, 1, 8, NULL, portable_guide_encoder},
#if defined(__x86_64__)
    {"sliced_decoder", true, AVX512, 160, 256, avx512_set_up_sliced_decoder, avx512_sliced_decoder},
#endif
#if defined(__x86_64__)
    {"window_decoder", true, AVX2, 1, 1, set_up_windows, avx2_window_decoder},
#endif
    {"window_decoder", true, PORTABLE, 1, 1, set_up_windows, portable_window_decoder},
    {"plain_encoder", false, PORTABLE, 1, 1, NULL, do_nothing},
    {"plain_decoder", true, PORTABLE, 1, 1, NULL, do_nothing},
};

#define KERNELS (sizeof kernels / sizeof *kernels)
static bool in_use[KERNELS];

static const kernel *kernel_for(bool decodes, size_t frames)
{
    size_t k = 0;
    while (!in_use[k] || kernels[k].decodes != decodes || frames < kernels[k].fewest_lanes) {
        k++;
    }
    return &kernels[k];
}

static void encode_frames(const uint8_t *in, size_t size, uint8_t *out, size_t frames)
{
    cursor at[MOST_LANES];
    for (size_t lanes; frames; frames -= lanes) {
        const kernel *chosen = kernel_for(false, frames);
        const size_t done = chosen->run(in, size, out, lanes = MIN(frames, chosen->most_lanes), at);
        for (size_t lane = 0; lane < lanes; lane++, in += FRAME_BYTES, out += CODED_FRAME_BYTES) {
            encode_rest(in, size, out, done, at[lane]);
        }
    }
}

/* Whether a frame is sound, given what a kernel made of it. */
static bool end_frame(const uint8_t *in, size_t coded_size, uint8_t *out, size_t done, cursor at)
{
    return at.state != DEAD && !decode_rest(in, coded_size, out, done, at, false).fault;
}

static outcome decode_frames(
    const uint8_t *in, size_t coded_size, uint8_t *out, size_t frames, bool lenient)
{
    const size_t size = payload_bytes(coded_size);
    const bool fits = coded_bytes(size) == coded_size;
    cursor at[MOST_LANES];
    for (size_t first = 0, lanes; first < frames; first += lanes) {
        const kernel *chosen = kernel_for(true, frames - first);
        lanes = MIN(frames - first, chosen->most_lanes);
        const size_t done = fits ? chosen->run(in, size, out, lanes, at) : 0;
        for (size_t lane = 0; lane < lanes; lane++, in += CODED_FRAME_BYTES, out += FRAME_BYTES) {
            if (done && end_frame(in, coded_size, out, done, at[lane])) {
                continue;
            }
            outcome result = decode_rest(in, coded_size, out, 0, at_home, lenient);
            if (result.fault) {
                result.position += UINT64_C(8) * CODED_FRAME_BYTES * (first + lane);
                return result;
            }
        }
    }
    return (outcome){NO_FAULT, 0};
}

/* Whether a kernel does with a short frame of noise in each lane what the plain code does. */
static bool agrees(const kernel *tried)
{
    const size_t size = MIN(FRAME_BYTES, 200), coded_size = coded_bytes(size);
    const size_t lanes = tried->most_lanes;
    const size_t stride = tried->decodes ? FRAME_BYTES : CODED_FRAME_BYTES;
    uint8_t *data = malloc(lanes * FRAME_BYTES), *coded = malloc(lanes * CODED_FRAME_BYTES);
    uint8_t *results = malloc(lanes * stride);
    bool same = data && coded && results;
    for (size_t lane = 0; same && lane < lanes; lane++) {
        fill_with_noise(data + lane * FRAME_BYTES, size, lane);
        encode_rest(data + lane * FRAME_BYTES, size, coded + lane * CODED_FRAME_BYTES, 0, at_home);
    }
    cursor at[MOST_LANES];
    const uint8_t *in = tried->decodes ? coded : data;
    const size_t done = same ? tried->run(in, size, results, lanes, at) : 0;
    for (size_t lane = 0; same && done && lane < lanes; lane++) {
        const uint8_t *own = data + lane * FRAME_BYTES, *code = coded + lane * CODED_FRAME_BYTES;
        uint8_t *result = results + lane * stride;
        if (tried->decodes) {
            same = end_frame(code, coded_size, result, done, at[lane]);
            same = same && !memcmp(result, own, size);
        } else if ((same = !memcmp(result, code, done * M / 8))) {
            encode_rest(own, size, result, done, at[lane]);
            same = !memcmp(result, code, coded_size);
        }
    }
    free(data), free(coded), free(results);
    return same;
}

/* Each kernel is used on the widest unit on which it agrees with the plain code. */
static bool set_up(void)
{
    if (!set_up_blocks()) {
        return false;
    }
    for (size_t k = 0; k < KERNELS; k++) {
        bool wanted = kernels[k].unit <= unit;
        for (size_t wider = 0; wider < k; wider++) {
            wanted &= !in_use[wider] || strcmp(kernels[wider].name, kernels[k].name) != 0;
        }
        if (wanted && kernels[k].set_up) {
            kernels[k].set_up();
        }
        in_use[k] = kernels[k].run == do_nothing || (wanted && agrees(&kernels[k]));
        if (in_use[k] && kernels[k].unit > kernel_unit) {
            kernel_unit = kernels[k].unit;
        }
    }
    return true;
}

/* Many frames: each thread takes a share of them. */
#define MAX_THREADS 256
#define LEAST_SHARE_BYTES 131072 /* less is not worth a thread */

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
    encode_frames(work->in, work->size, work->out, work->frames);
    return NULL;
}

static void *decode_share(void *argument)
{
    share *work = argument;
    work->result = decode_frames(work->in, work->size, work->out, work->frames, work->lenient);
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
    os_thread workers[threads];
    bool started[threads];
    for (size_t k = 0, first = 0; k <= threads; first += shares[k++].frames) {
        shares[k] = (share){in + first * in_frame, out + first * out_frame, 1, size % in_frame,
                            lenient, {NO_FAULT, 0}};
        if (k < threads) {
            shares[k].frames = (frames + k) / threads;
            shares[k].size = in_frame;
            started[k] = k > 0 && os_start_thread(&workers[k], code, &shares[k]);
        }
    }
    outcome result = {NO_FAULT, 0};
    for (size_t k = 0; k <= threads; k++) {
        if (k < threads && started[k]) {
            os_join_thread(&workers[k]);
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

/* What the fast module calls, from any thread. A buffer that is written must not overlap one that
 * is read. Where a call takes `before` and `crc`, they are the length and the checksum of the data
 * that earlier calls have dealt with.
 */
#define MAX_PADDING 0 /* zero bytes between the data and the trailer */
#define TRAILER_BYTES 2
#define TAG_SEAL 0xAFD3
#define CHECKSUM_SEED 0xD19B9048
#define STACK_BYTES 1024 /* the end of a message is put together on the stack if it fits */

EXPORT const char *lb_6_1_native_kernel(void)
{
    return unit_names[kernel_unit];
}

EXPORT uint64_t lb_6_1_native_coded_size(size_t payload)
{
    return (uint64_t)(payload / FRAME_BYTES) * CODED_FRAME_BYTES +
        coded_bytes(payload % FRAME_BYTES);
}

EXPORT size_t lb_6_1_native_payload_size(size_t coded_size)
{
    return coded_size / CODED_FRAME_BYTES * FRAME_BYTES +
        payload_bytes(coded_size % CODED_FRAME_BYTES);
}

EXPORT int64_t lb_6_1_native_encode_frames(
    const uint8_t *in, size_t size, uint8_t *out, size_t threads)
{
    return answer(code_frames(false, in, size, out, false, threads), 0);
}

EXPORT int64_t lb_6_1_native_decode_frames(
    const uint8_t *in, size_t size, uint8_t *out, bool lenient, size_t threads)
{
    return answer(code_frames(true, in, size, out, lenient, threads), 0);
}

/* The zero bytes that make a message fill its last frame. */
static size_t padding_for(uint64_t length)
{
    const size_t rest = (length + TRAILER_BYTES) % FRAME_BYTES;
    return payload_bytes(coded_bytes(rest)) - rest;
}

/* Encodes the last `size` bytes of a message, from the start of a frame, and its trailer. */
EXPORT int64_t lb_6_1_native_encode_end(
    const uint8_t *in, size_t size, uint8_t *out, uint64_t before, uint32_t crc)
{
    const size_t end_size = size + padding_for(size) + TRAILER_BYTES;
    uint8_t small[STACK_BYTES], *end = end_size <= STACK_BYTES ? small : malloc(end_size);
    if (!end) {
        return -NO_MEMORY;
    }
    memset(end + size, 0, end_size - size);
    if (size) {
        memcpy(end, in, size);
    }
    (void)crc;
    put_bits(end, end_size, 8 * (end_size - 2), ((before + size) ^ TAG_SEAL) & 0xFFFF, 16);
    code_frames(false, end, end_size, out, false, 1);
    if (end != small) {
        free(end);
    }
    return 0;
}

EXPORT int64_t lb_6_1_native_encode(
    const uint8_t *in, size_t size, uint8_t *out, size_t room, size_t threads)
{
    const uint64_t coded_size = lb_6_1_native_coded_size(size + TRAILER_BYTES);
    if (coded_size > room) {
        return -NO_ROOM;
    }
    const size_t frames = size / FRAME_BYTES, whole = frames * FRAME_BYTES;
    uint32_t crc = CHECKSUM_SEED;
    if (frames) {
        code_frames(false, in, whole, out, false, threads);
        in += whole;
        out += frames * CODED_FRAME_BYTES;
    }
    const int64_t fault = lb_6_1_native_encode_end(in, size - whole, out, whole, crc);
    return fault ? fault : (int64_t)coded_size;
}

/* Given the last `size` bytes of the payload of `coded_size` coded bytes, returns how many of them
 * are data, or the fault in the trailer.
 */
EXPORT int64_t lb_6_1_native_read_trailer(
    const uint8_t *end, size_t size, uint64_t coded_size, bool lenient, uint64_t before,
    uint32_t crc)
{
    const size_t rest = size - MIN(size, TRAILER_BYTES);
    const size_t tag =
        size < TRAILER_BYTES ? 0 : get_bits(end, size, 8 * (size - 2), 16) ^ TAG_SEAL;
    const size_t padding = (before + rest - tag) & 0xFFFF;
    bool sealed = size >= TRAILER_BYTES && padding <= rest;
    sealed = sealed && padding == padding_for(before + rest - padding);
    for (size_t k = 1; sealed && k <= padding; k++) {
        sealed = end[rest - k] == 0;
    }
    const size_t kept = sealed ? rest - padding : rest;
    outcome result = {sealed || lenient ? NO_FAULT : BAD_TAG, 0};
    (void)crc;
    if (result.fault && coded_size) {
        const uint64_t start = (coded_size - 1) / CODED_FRAME_BYTES * CODED_FRAME_BYTES;
        result.position = 8 * start + tag_position((size_t)(coded_size - start));
    }
    return answer(result, kept);
}

/* Frames with padding or trailer are decoded aside, so `out` needs room for the data alone. */
EXPORT int64_t lb_6_1_native_decode(
    const uint8_t *in, size_t size, uint8_t *out, size_t room, bool lenient, size_t threads)
{
    const size_t payload = lb_6_1_native_payload_size(size);
    const size_t frames = (payload - MIN(payload, MAX_PADDING + TRAILER_BYTES)) / FRAME_BYTES;
    const size_t whole = frames * FRAME_BYTES, coded_whole = frames * CODED_FRAME_BYTES;
    if (whole > room) {
        return -NO_ROOM;
    }
    const size_t end_size = payload - whole;
    uint8_t small[STACK_BYTES], *end = end_size <= STACK_BYTES ? small : malloc(end_size);
    outcome result = {end ? NO_FAULT : NO_MEMORY, 0};
    uint32_t crc = CHECKSUM_SEED;
    if (!result.fault && frames) {
        result = code_frames(true, in, coded_whole, out, lenient, threads);
    }
    if (!result.fault && size) {
        result = code_frames(true, in + coded_whole, size - coded_whole, end, lenient, 1);
        result.position += UINT64_C(8) * coded_whole;
    }
    int64_t kept = result.fault ? answer(result, 0)
                                : lb_6_1_native_read_trailer(end, end_size, size, lenient, whole, crc);
    if (kept > 0 && whole + (size_t)kept > room) {
        kept = -NO_ROOM;
    } else if (kept > 0) {
        memcpy(out + whole, end, (size_t)kept);
    }
    if (end != small) {
        free(end);
    }
    return kept < 0 ? kept : (int64_t)whole + kept;
}

/* Derives the tables, and holds the library to what lb_6_1.py makes of one message. */
static bool open_library(void)
{
    enum { SIZE = 2000, CODED_SIZE = 2391 };
    static uint8_t data[SIZE], coded[CODED_SIZE], back[SIZE];
    choose_unit();
    if (!set_up()) {
        return false;
    }
    fill_with_noise(data, SIZE, 0);
    uint64_t digest = (uint64_t)lb_6_1_native_encode(data, SIZE, coded, CODED_SIZE, 1) - CODED_SIZE;
    for (size_t k = 0; k < CODED_SIZE; k++) {
        digest += digest_term(k, coded[k]);
    }
    return digest == 720369927u &&
           lb_6_1_native_decode(coded, CODED_SIZE, back, SIZE, false, 1) == SIZE &&
           memcmp(data, back, SIZE) == 0;
}

static bool library_is_sound;

static void open_library_once(void)
{
    library_is_sound = open_library();
}

/* Call this first. Returns the fingerprint, or NULL if a known answer came out wrong. */
EXPORT const char *lb_6_1_native_open(void)
{
    os_run_once(open_library_once);
    return library_is_sound ? "afd3d19b90484844" : NULL;
}
#endif
