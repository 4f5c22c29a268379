/* lb_6_1_host.c: the library behind lb_6_1_fast.py, for GCC or Clang.
 *
 * Constraint:  every 6 bits hold 2 to 4 ones
 * Rate:        21/25 = 0.8400, scheme ranked
 * Fingerprint: afd3d19b90484844
 * Version:     lbcc 1.2.0
 * Made by:     lbcc build --ell 6 --delta 1
 *
 * This file is generated: run that command again rather than edit it.
 *
 *     cc -O2 -fPIC -shared lb_6_1_host.c -o liblb_6_1.so
 *     gcc -O2 -static-libgcc -shared lb_6_1_host.c -o liblb_6_1.dll     (on Windows)
 *
 * The plain form of the algorithm is encode_rest() and decode_rest(), which code one frame through
 * write_word() and decode_blocks(). The kernels give the same results, and are only faster.
 *
 * Contents:
 *     The platform        threads, memory and the processor's features
 *     Basics              bits in buffers, faults, and the choice of a vector unit
 *     Blocks              the graph, and the plain code of one block
 *     Frames              the plain code of one frame
 *     Batches of frames   what a kernel must do, and how one is chosen and checked
 *     Messages            threads, the trailer, and the functions that Python calls
 *     Kernels             the fast loops, written once for all the vector units
 */

/* Some firmware builds compile every file in a folder. For them and for MSVC, this is empty. */
#if defined(ARDUINO) || !__STDC_HOSTED__ || !(defined(__GNUC__) || defined(__clang__)) || \
    !(defined(__unix__) || defined(__APPLE__) || defined(_WIN32))
typedef int lb_6_1_native_unused;
#elif !defined(VEC_NAME)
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

/* The byte at the position must have only zeros after it. Each call keeps that true. */
INLINE void append_short(uint8_t *bytes, size_t position, uint64_t bits, unsigned count)
{
    uint64_t stored = big_endian(bits << (64 - count - position % 8));
    stored |= big_endian((uint64_t)bytes[position / 8] << 56);
    memcpy(bytes + position / 8, &stored, 8);
}

/* This takes a row of equal fields, so one of whole bytes must begin on a byte. */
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

/* The widest vector unit that the processor has is chosen at run time. If LBCC_KERNEL names a unit,
 * it rules out the wider ones. LBCC_PORTABLE=1 rules out all of them.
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

EXPORT const char *lb_6_1_native_kernel(void)
{
    return unit_names[kernel_unit];
}

#define FRAME_BYTES 16449
#define CODED_FRAME_BYTES 19589

/* These faults can stop a call. lb_6_1_fast.py has the same list. */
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

/* get_bits() and put_bits() stay within `size` bytes. Bits past the end read as zeros. */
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

#if !defined(__clang__) && __GNUC__ >= 12
/* These passes would take a third of the compiler's time, and gain nothing on what follows. */
#pragma GCC optimize("no-tree-vectorize", "no-schedule-insns2", "no-gcse", "no-tree-vrp")
#pragma GCC optimize("no-tree-pre", "no-code-hoisting", "no-thread-jumps")
#endif

/* ---- Blocks ---- */
/* The constraint is a graph. A forbidden bit leads to the state DEAD, which has no way out. */
#define STATES 24
#define DEAD STATES
#define HOME 1

/* This holds the next state, indexed by bit and then by state. */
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

/* This counts the paths of each length from each state, each by the weight of its end. */
static rank_type path_counts[M + 1][STATES + 1];

/* Derives the counts, and returns whether they are those that were proved. */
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

/* A word is read a *piece* of several bits at a time. For each state and each pattern of those
 * bits, one table has the state that they lead to, and another the number of ranks that come before
 * them. The sum of those numbers is the word's first rank. Pieces of one width share the first
 * table.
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
} reading_piece;

#define PIECES 3
static const reading_piece reading_pieces[PIECES] = {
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

INLINE rank_type first_rank(const reading_piece *piece, size_t cell)
{
    return (rank_type)entry_of(piece->firsts, piece->entry_bytes, cell);
}

static size_t end_of_piece(size_t state, uint64_t pattern, unsigned bits)
{
    while (bits--) {
        state = follow(state, pattern >> bits & 1);
    }
    return state;
}

static void set_up_pieces(void)
{
    os_advise_huge_pages(&piece_tables, sizeof piece_tables);
    for (const reading_piece *piece = reading_pieces; piece < reading_pieces + PIECES; piece++) {
        const bool has_ends = piece > reading_pieces && piece->ends == piece[-1].ends;
        for (size_t state = 0, cell = 0; state <= DEAD; state++) {
            rank_type first = 0;
            for (size_t pattern = 0; pattern >> piece->row_bits == 0; pattern++, cell++) {
                if (!has_ends) {
                    const size_t end =
                        pattern >> piece->bits ? DEAD : end_of_piece(state, pattern, piece->bits);
                    piece->ends[cell] = (state_type)end;
                }
                set_entry(piece->firsts, piece->entry_bytes, cell, first);
                first += path_counts[piece->later][piece->ends[cell]];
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
    for (const reading_piece *piece = reading_pieces; piece < reading_pieces + PIECES; piece++) {
        const unsigned bits = piece->bits, later = piece->later;
        const size_t cell = (*state << piece->row_bits) + (word >> later & ONES(bits));
        rank += first_rank(piece, cell);
        if (count < M && count <= M - later) {
            *state = end_of_piece(*state, word >> (M - count), count + bits + later - M);
            break;
        }
        *state = piece->ends[cell];
    }
    return rank;
}

/* A *cursor* is the encoder's state: a graph state and an offset. Each rank stands for the value
 * offset * RADIX + BIAS + data, and gives a word and the next cursor.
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

/* Cursors are numbered by graph state, and then by offset. */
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

/* A word is written a piece of several bits at a time. With the ranks of all the states laid end to
 * end, one number, the *place*, gives both state and rank. The patterns of a piece cut the places
 * into *runs*, and writing a pattern adds a constant of its run to the place. The top bits of a
 * place select a *bucket*, and the guide table names the run in which that bucket begins. No bucket
 * is longer than the shortest run, so the place is in that run or the next.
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
} guide_piece;

static uint32_t guide_1[2110];
static uint64_t jumps_1[686];
static uint32_t guide_2[2045];
static uint64_t jumps_2[686];
static uint32_t guide_3[3964];
static uint64_t jumps_3[686];
static uint32_t guide_4[3842];
static uint64_t jumps_4[1234];

#define WRITTEN_PIECES 4
static const guide_piece guide_pieces[WRITTEN_PIECES] = {
    {6, 19, 19, guide_1, jumps_1},
    {6, 13, 14, guide_2, jumps_2},
    {6, 7, 8, guide_3, jumps_3},
    {7, 0, 3, guide_4, jumps_4},
};

/* Between words, the place is the number of a cursor. This is where that cursor's ranks begin. */
static uint32_t first_places[CURSORS];

/* Enters a run of `length` places from `first` on, which its pattern moves to `target`. */
static void add_run(const guide_piece *piece, size_t run, uint64_t first, uint64_t length,
                    uint64_t pattern, uint64_t target)
{
    const uint64_t size = UINT64_C(1) << piece->shift, end = first + length;
    for (uint64_t start = (first + size - 1) / size * size; start < end; start += size) {
        piece->guide[start / size] = (uint32_t)(run * size - start + size - MIN(end - start, size));
    }
    piece->jumps[run] = (pattern << piece->later << 32) + target - first;
}

static void set_up_guides(void)
{
    static uint64_t bases[STATES + 1];
    for (const guide_piece *piece = guide_pieces; piece < guide_pieces + WRITTEN_PIECES; piece++) {
        const rank_type *lengths = path_counts[piece->later];
        for (size_t state = 0; state < STATES; state++) {
            bases[state + 1] = bases[state] + lengths[state];
        }
        uint64_t place = 0;
        for (size_t state = 0, run = 0; state < STATES; state++) {
            for (rank_type offset = 0; piece == guide_pieces && offset < weights[state]; offset++) {
                size_t number = first_cursors[state] + offset;
                first_places[number] = place + rank_for(cursors[number], 0);
            }
            for (size_t pattern = 0; pattern >> piece->bits == 0; pattern++) {
                size_t end = end_of_piece(state, pattern, piece->bits);
                if (lengths[end]) {
                    add_run(piece, run++, place, lengths[end], pattern, bases[end]);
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

INLINE cursor cursor_of(writer own)
{
    return cursors[(uint32_t)own.place];
}

INLINE void begin_word(writer *own, uint64_t data)
{
    *own = (writer){.place = first_places[(uint32_t)own->place] + data};
}

INLINE void write_piece(writer *own, size_t index)
{
    const guide_piece *piece = &guide_pieces[index];
    const uint32_t place = (uint32_t)own->place;
    own->place += piece->jumps[(place + piece->guide[place >> piece->shift]) >> piece->shift];
}

INLINE uint64_t word_of(writer own)
{
    return own.place >> 32;
}

/* Returns the word for a block of data, and moves the encoder past it. */
static uint64_t write_word(cursor *at, uint64_t data)
{
    writer own = writer_at(*at);
    begin_word(&own, data);
    for (size_t index = 0; index < WRITTEN_PIECES; index++) {
        write_piece(&own, index);
    }
    *at = cursor_of(own);
    return word_of(own);
}

/* Derives the tables with which words are written and read. Returns false if one is wrong. */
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

/* A slot holds one block while it is decoded. */
typedef struct {
    uint64_t bits;  /* first its word, then its data */
    rank_type rank; /* the word's rank if the next offset is 0 */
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

/* Reads damaged words too, each from the first state with a weight that allows it. */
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

/* A word determines its data once the next offset is known, which the next LOOKAHEAD words
 * determine. So blocks of zeros, the *tail*, follow the last data block.
 */
#define LOOKAHEAD 1
#define TAIL_WORDS LOOKAHEAD
#define TAIL_WORD_BITS M

static uint64_t write_tail_word(cursor *at)
{
    return write_word(at, 0);
}

/* Decodes every block that has its look-ahead, up to the first fault. */
static outcome decode_prefix(slot *blocks, size_t count, cursor *at)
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

/* Moves past a word, and returns whether the encoder sends it for a block of zeros. */
static bool pass_zeros(const slot *block, cursor *at)
{
    uint64_t after = at->offset * RADIX + BIAS - block->rank;
    *at = (cursor){block->end, (rank_type)after};
    return after < weights[block->end];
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

/* ---- Frames ---- */
/* A frame holds the words of its data blocks, the tail, and a path back to the home state. */
#define CLOSING_BITS 31 /* the tail and the shortest path home */
#define UNIT_BITS 8 /* a coded frame is a whole number of these */
#define DELAY_BYTES 5 /* more than the longest path home */

/* Row k has a bit for each state, which it sends when k more bits of the path home follow. */
static const uint8_t home_path[111] = {
     16,   8,  16,   0,   0,   0,  52,  58, 112,   0,   0,   0,  32,  60, 120,   0,
     32, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0,
    248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,
      0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,
      0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0,
    248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,
      0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248,   0,   0, 248
};

/* Returns the next `count` bits of the path home that has `length` bits. */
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

/* Returns the coded size of a frame of `size` payload bytes. */
static size_t coded_bytes(size_t size)
{
    size_t bits = (8 * size + S - 1) * M / S + CLOSING_BITS;
    return size ? (bits + UNIT_BITS - 1) / UNIT_BITS * (UNIT_BITS / 8) : 0;
}

/* Returns the most payload bytes whose frame fits in `coded_size` bytes. */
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

/* Decodes `count` blocks, which the tail follows, and leaves the state after the tail. */
static outcome decode_blocks(slot *blocks, size_t count, unsigned padding_bits, cursor *at)
{
    outcome opened = decode_prefix(blocks, count + TAIL_WORDS, at);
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
    bool bad_length = !lenient && coded_bytes(size) != coded_size;
    if (bad_length) {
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
    if (bad_length) {
        /* Damage that comes before the end is reported first, as a streaming decoder would. */
        result = decode_prefix(blocks, count, &at);
        result = result.fault ? result : (outcome){BAD_LENGTH, count * M};
    } else if (!lenient) {
        result = decode_blocks(blocks, count, (unsigned)(blocks_in(size) * S - 8 * size), &at);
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

/* These two code blocks in place, without frames. The words of the tail follow the others. */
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
    outcome result = decode_blocks(blocks, count, 0, &at);
    for (size_t k = 0; k < count; k++) {
        numbers[k] = blocks[k].bits;
    }
    free(blocks);
    return answer(result, 0);
}

/* ---- Batches of frames ---- */
/* Within a frame each look-up waits for the one before. So a *kernel* codes many frames side by
 * side, each in a *lane*. It takes `lanes` frames of `size` payload bytes, and returns how many
 * blocks of each it coded. It leaves the encoder's state at that point in at[lane], with the graph
 * state DEAD if the frame is damaged. encode_rest() and decode_rest() then end each frame and
 * locate any fault. An encoder may go on into the tail, and count those words as blocks.
 */
typedef size_t kernel_function(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at);

#define MOST_LANES 256

/* opaque() hides where a pointer leads, so that the compiler keeps it in one register. Given such a
 * pointer to a struct of tables, AT finds one of them.
 */
#define AT(base, tables, part) ((base) + ((const char *)(part) - (const char *)&(tables)))

INLINE const void *opaque(const void *pointer)
{
    __asm__("" : "+r"(pointer));
    return pointer;
}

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

/* Returns how many steps of `bits` data bits stay SLACK_BYTES from the end of a frame. */
INLINE size_t steps_in(size_t size, size_t bits)
{
    return size > SLACK_BYTES ? 8 * (size - SLACK_BYTES) / bits : 0;
}

/* The processor does not prefetch this many streams by itself. */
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

/* Encodes a group of blocks. The group kernels fill their tables with this. */
INLINE uint64_t write_words(cursor *at, uint64_t data, unsigned blocks)
{
    uint64_t words = 0;
    while (blocks--) {
        words = words << M | write_word(at, data >> blocks * S & ONES(S));
    }
    return words;
}

/* The last HISTORY bits, the *history*, determine the graph state. It is DEAD if they are
 * forbidden.
 */
#define HISTORY 5

static const uint8_t history_states[32] = {
    24, 19, 20,  0, 21,  1,  2,  6, 22,  3,  4,  7,  5,  8,  9, 14,
    23, 10, 11,  0, 12,  1,  2, 15, 13,  3,  4, 16,  5, 17, 18, 24
};

/* The decoding kernels raise the offsets of each state so that they end at MAX_WEIGHT, and call
 * such offsets and their ranks *lifted*. A lifted rank div RADIX is the lifted offset before the
 * word. That is in range if it is below MAX_WEIGHT, which takes no look-up to check. The remainder,
 * plus the next lifted offset, is BIAS plus the data.
 */
#define MAX_WEIGHT (BIAS + 1)

/* Returns what a piece adds to a rank to lift it. Only a word's first and last pieces add. */
INLINE uint64_t lift(size_t state, size_t end, unsigned bits, unsigned later)
{
    const uint64_t opening = bits + later == M ? (MAX_WEIGHT - weights[state]) * RADIX : 0;
    return opening + (later ? 0 : weights[end]);
}

/* Returns the cursor after a kernel's last block, given the lifted offset of the next word. */
INLINE cursor cursor_at(size_t state, uint64_t lifted, bool valid)
{
    const uint64_t offset = lifted + weights[state] - MAX_WEIGHT;
    return valid && offset < weights[state] ? (cursor){(uint32_t)state, (rank_type)offset}
                                            : (cursor){DEAD, 0};
}

/* The kernels are written once, at the end of this file, which includes itself for each unit. */
#ifdef __FILE_NAME__
#define THIS_FILE __FILE_NAME__
#else
#define THIS_FILE "lb_6_1_host.c"
#endif
#define VEC_STATIC VEC_TARGET static
#define VEC_INLINE VEC_TARGET INLINE

#if defined(__x86_64__)
#define FOR_AVX512
#define VEC_NAME(name) avx512_##name
#define VEC_WIDTH 64
#define VEC_TARGET ON_AVX512
#include THIS_FILE
#undef FOR_AVX512
#endif

#if defined(__x86_64__)
#define FOR_AVX2
#define VEC_NAME(name) avx2_##name
#define VEC_WIDTH 32
#define VEC_TARGET ON_AVX2
#include THIS_FILE
#undef FOR_AVX2
#endif

#if defined(__aarch64__)
#define FOR_NEON
#define VEC_NAME(name) neon_##name
#define VEC_WIDTH 16
#define VEC_TARGET
#include THIS_FILE
#undef FOR_NEON
#endif

#define FOR_PORTABLE
#define VEC_NAME(name) portable_##name
#define VEC_WIDTH 16
#define VEC_TARGET
#include THIS_FILE
#undef FOR_PORTABLE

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

/* The fastest kernels come first. The last two leave a whole frame to the plain code. */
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
    {"window_decoder", true, AVX2, 1, 1, set_up_history_tables, avx2_window_decoder},
#endif
    {"window_decoder", true, PORTABLE, 1, 1, set_up_history_tables, portable_window_decoder},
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

/* Decodes what a kernel has left of a frame, and returns whether the frame is valid. */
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

/* Returns whether a kernel agrees with the plain code on a short random frame in each lane. */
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

/* ---- Messages ---- */
/* Each thread takes a share of the frames. */
#define MAX_THREADS 256
#define LEAST_SHARE_BYTES 131072 /* less is not worth a thread */

/* A share is some frames of one size, and the place for their results. */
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

/* The fast module calls these functions, from any thread. A buffer that is written must not overlap
 * one that is read. Where a call takes `before` and `crc`, they are the length and the checksum of
 * the data that earlier calls have coded.
 */
#define MAX_PADDING 0 /* zero bytes between the data and the trailer */
#define TRAILER_BYTES 2
#define TAG_SEAL 0xAFD3
#define CHECKSUM_SEED 0xD19B9048
#define STACK_BYTES 1024 /* the end of a message is put together on the stack if it fits */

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

/* Returns how many zero bytes make a message fill its last frame. */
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
    bool tag_is_right = size >= TRAILER_BYTES && padding <= rest;
    tag_is_right = tag_is_right && padding == padding_for(before + rest - padding);
    for (size_t k = 1; tag_is_right && k <= padding; k++) {
        tag_is_right = end[rest - k] == 0;
    }
    const size_t kept = tag_is_right ? rest - padding : rest;
    outcome result = {tag_is_right || lenient ? NO_FAULT : BAD_TAG, 0};
    (void)crc;
    if (result.fault && coded_size) {
        const uint64_t start = (coded_size - 1) / CODED_FRAME_BYTES * CODED_FRAME_BYTES;
        result.position = 8 * start + tag_position((size_t)(coded_size - start));
    }
    return answer(result, kept);
}

/* The last frames are decoded into a spare buffer, so `out` needs room for the data alone. */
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

/* Derives the tables, and checks that one message comes out as it does from lb_6_1.py. */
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

static bool library_is_valid;

static void open_library_once(void)
{
    library_is_valid = open_library();
}

/* Call this first. It returns the fingerprint, or NULL if the library fails its self-test. */
EXPORT const char *lb_6_1_native_open(void)
{
    os_run_once(open_library_once);
    return library_is_valid ? "afd3d19b90484844" : NULL;
}

#else
/* ---- Kernels ---- */
/* This part is compiled once for each vector unit, and each time its names get the unit's prefix.
 * The primitives come first. Single instructions stand in for <immintrin.h>, which takes half a
 * second to compile.
 */
#define vec_bytes VEC_NAME(bytes)
#define vec_count_below VEC_NAME(count_below)
#define vec_field VEC_NAME(field)
#define vec_load_parts VEC_NAME(load_parts)
#define vec_look_up VEC_NAME(look_up)
#define vec_permute VEC_NAME(permute)
#define vec_ranks VEC_NAME(ranks)
#define vec_select VEC_NAME(select)
#define vec_sign VEC_NAME(sign)
#define vec_store_parts VEC_NAME(store_parts)
#define vec_stored VEC_NAME(stored)
#define vec_weave VEC_NAME(weave)

/* Returns the `count` bits of a number that have `later` bits below them. */
VEC_INLINE size_t vec_field(uint64_t bits, unsigned later, unsigned count)
{
#if defined(FOR_AVX2) || defined(FOR_AVX512)
    if (later) {
        const uint64_t control = (uint64_t)count << 8 | later;
        __asm__("bextr %2, %1, %0" : "=r"(bits) : "r"(bits), "r"(control) : "cc");
        return bits;
    }
#endif
    return (size_t)(bits >> later & ONES(count));
}

#ifdef FOR_AVX512
typedef uint8_t vec_bytes __attribute__((vector_size(64)));
typedef vec_bytes vec_stored __attribute__((may_alias));

VEC_INLINE size_t vec_count_below(const void *line, size_t entry_bytes, const uint64_t *limit)
{
    const vec_bytes entries = *(const vec_stored *)line;
    uint64_t flags;
    if (entry_bytes == 8) {
        __asm__("vpcmpltq %2%{1to8%}, %1, %0" : "=k"(flags) : "v"(entries), "m"(*limit));
    } else {
        __asm__("vpcmpltd %2%{1to16%}, %1, %0" : "=k"(flags) : "v"(entries), "m"(*limit));
    }
    return (size_t)__builtin_popcountll(flags);
}

/* The matrix copies the top bit to all eight. Mask registers would take three times as long. */
VEC_INLINE vec_bytes vec_sign(vec_bytes a)
{
    __asm__("vgf2p8affineqb $0, %2, %1, %0" : "=v"(a) : "v"(a), "v"((vec_bytes){0} + 128));
    return a;
}

VEC_INLINE vec_bytes vec_select(vec_bytes sign, vec_bytes set, vec_bytes clear)
{
    return (set & sign) | (clear & ~sign);
}

/* One instruction looks up in 64 entries or in 128, and ignores the higher bits of the index. */
VEC_INLINE vec_bytes vec_permute(const uint8_t *table, size_t entries, vec_bytes index)
{
    const vec_stored *rows = (const vec_stored *)table;
    if (entries > 64) {
        __asm__("vpermi2b %2, %1, %0" : "+v"(index) : "v"(rows[0]), "v"(rows[1]));
    } else {
        __asm__("vpermb %2, %1, %0" : "=v"(index) : "v"(index), "v"(rows[0]));
    }
    return index;
}

VEC_INLINE vec_bytes vec_look_up(const uint8_t *table, size_t entries, vec_bytes index)
{
    const vec_bytes low = vec_permute(table, entries, index);
    if (entries <= 128) {
        return low;
    }
    const vec_bytes high = vec_permute(table + 128, entries - 128, index);
    return vec_select(vec_sign(index), high, low);
}

VEC_INLINE vec_bytes vec_weave(vec_bytes a, vec_bytes b, size_t half)
{
    if (half) {
        __asm__("vpunpckhbw %2, %1, %0" : "=v"(a) : "v"(a), "v"(b));
    } else {
        __asm__("vpunpcklbw %2, %1, %0" : "=v"(a) : "v"(a), "v"(b));
    }
    return a;
}

#define VEC_PART(k) (*(uint8_t(*)[16])(frames[16 * (k)] + offset))

VEC_INLINE vec_bytes vec_load_parts(uint8_t *const *frames, size_t offset)
{
    vec_bytes parts;
    __asm__("vbroadcasti32x4 %1, %0; vinserti32x4 $1, %2, %0, %0;"
            "vinserti32x4 $2, %3, %0, %0; vinserti32x4 $3, %4, %0, %0"
            : "=v"(parts)
            : "m"(VEC_PART(0)), "m"(VEC_PART(1)), "m"(VEC_PART(2)), "m"(VEC_PART(3)));
    return parts;
}

VEC_INLINE void vec_store_parts(uint8_t *const *frames, size_t offset, vec_bytes parts)
{
    __asm__("vextracti32x4 $0, %4, %0; vextracti32x4 $1, %4, %1;"
            "vextracti32x4 $2, %4, %2; vextracti32x4 $3, %4, %3"
            : "=m"(VEC_PART(0)), "=m"(VEC_PART(1)), "=m"(VEC_PART(2)), "=m"(VEC_PART(3))
            : "v"(parts));
}
#endif

#ifdef FOR_AVX2
typedef uint8_t vec_bytes __attribute__((vector_size(32)));
typedef uint32_t vec_ranks __attribute__((vector_size(32), may_alias));

VEC_INLINE size_t vec_count_below(const void *line, size_t entry_bytes, const uint64_t *limit)
{
    typedef int32_t narrow __attribute__((vector_size(32), may_alias));
    typedef int64_t wide __attribute__((vector_size(32), may_alias));
    vec_bytes below[2];
    UNROLL
    for (size_t k = 0; k < 2; k++) {
        below[k] = entry_bytes == 8 ? (vec_bytes)((int64_t)*limit > ((const wide *)line)[k])
                                    : (vec_bytes)((int32_t)*limit > ((const narrow *)line)[k]);
    }
    vec_bytes low = below[0];
    size_t count;
    __asm__("vpackssdw %2, %1, %1; vpmovmskb %1, %k0; popcnt %k0, %k0"
            : "=r"(count), "+x"(low)
            : "x"(below[1])
            : "cc");
    return count / (entry_bytes / 2);
}

/* A shuffle looks up in a row of 16 entries, and gives 0 for a negative index. So a look-up is the
 * XOR of the rows up to that of its index, and vec_prepare() stores each row XOR the row before.
 */
VEC_INLINE vec_bytes vec_look_up(const uint8_t *table, size_t entries, vec_bytes index)
{
    vec_bytes entry = {0}, row;
    UNROLL
    for (size_t first = 0; first < entries; first += 16) {
        __asm__("vbroadcasti128 %1, %0" : "=x"(row) : "m"(*(const uint8_t(*)[16])(table + first)));
        __asm__("vpshufb %2, %1, %0" : "=x"(row) : "x"(row), "x"(index - (uint8_t)first));
        entry ^= row;
    }
    return entry;
}

VEC_INLINE vec_bytes vec_sign(vec_bytes a)
{
    __asm__("vpcmpgtb %1, %2, %0" : "=x"(a) : "x"(a), "x"((vec_bytes){0}));
    return a;
}

VEC_INLINE vec_bytes vec_select(vec_bytes sign, vec_bytes set, vec_bytes clear)
{
    __asm__("vpblendvb %3, %2, %1, %0" : "=x"(set) : "x"(clear), "x"(set), "x"(sign));
    return set;
}

VEC_INLINE vec_bytes vec_weave(vec_bytes a, vec_bytes b, size_t half)
{
    if (half) {
        __asm__("vpunpckhbw %2, %1, %0" : "=x"(a) : "x"(a), "x"(b));
    } else {
        __asm__("vpunpcklbw %2, %1, %0" : "=x"(a) : "x"(a), "x"(b));
    }
    return a;
}

#define VEC_PART(k) (*(uint8_t(*)[16])(frames[16 * (k)] + offset))

VEC_INLINE vec_bytes vec_load_parts(uint8_t *const *frames, size_t offset)
{
    vec_bytes parts;
    __asm__("vmovdqu %1, %x0; vinserti128 $1, %2, %0, %0"
            : "=x"(parts)
            : "m"(VEC_PART(0)), "m"(VEC_PART(1)));
    return parts;
}

VEC_INLINE void vec_store_parts(uint8_t *const *frames, size_t offset, vec_bytes parts)
{
    __asm__("vmovdqu %x2, %0; vextracti128 $1, %2, %1"
            : "=m"(VEC_PART(0)), "=m"(VEC_PART(1))
            : "x"(parts));
}
#endif

#ifdef FOR_NEON
#include <arm_neon.h>

typedef uint8x16_t vec_bytes;

VEC_INLINE size_t vec_count_below(const void *line, size_t entry_bytes, const uint64_t *limit)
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

/* One instruction looks up in as many as 64 entries, and leaves a higher index's result alone. */
VEC_INLINE vec_bytes vec_look_up(const uint8_t *table, size_t entries, vec_bytes index)
{
    if (entries <= 16) {
        return vqtbl1q_u8(vld1q_u8(table), index);
    }
    if (entries <= 32) {
        return vqtbl2q_u8(vld1q_u8_x2(table), index);
    }
    const vec_bytes low = vqtbl4q_u8(vld1q_u8_x4(table), index);
    return entries <= 64 ? low : vqtbx4q_u8(low, vld1q_u8_x4(table + 64), index - 64);
}

VEC_INLINE vec_bytes vec_sign(vec_bytes a)
{
    return vcltzq_s8((int8x16_t)a);
}

VEC_INLINE vec_bytes vec_select(vec_bytes sign, vec_bytes set, vec_bytes clear)
{
    return vbslq_u8(sign, set, clear);
}

VEC_INLINE vec_bytes vec_weave(vec_bytes a, vec_bytes b, size_t half)
{
    return half ? vzip2q_u8(a, b) : vzip1q_u8(a, b);
}

VEC_INLINE vec_bytes vec_load_parts(uint8_t *const *frames, size_t offset)
{
    return vld1q_u8(*frames + offset);
}

VEC_INLINE void vec_store_parts(uint8_t *const *frames, size_t offset, vec_bytes parts)
{
    vst1q_u8(*frames + offset, parts);
}
#endif

#ifdef FOR_PORTABLE
/* Returns how many entries of a sorted cache line are below `limit`. The first entry always is, and
 * all are below half of their type's range.
 */
VEC_INLINE size_t vec_count_below(const void *line, size_t entry_bytes, const uint64_t *limit)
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
#endif

#if defined(FOR_AVX512) || defined(FOR_AVX2) || defined(FOR_NEON)
/* The sliced kernels hold frames as columns. A row holds one byte of each frame, in several
 * vectors. All the frames are at the same position, so a few shifts cut a field out of them all. A
 * chunk of each frame at a time is transposed into such rows, or out of them.
 */
#define vec_pairs VEC_NAME(pairs)
#define vec_row VEC_NAME(row)
#define vec_columns VEC_NAME(columns)
#define vec_open VEC_NAME(open)
#define vec_prepare VEC_NAME(prepare)
#define vec_transpose VEC_NAME(transpose)
#define vec_move VEC_NAME(move)
#define vec_load_chunk VEC_NAME(load_chunk)
#define vec_store_chunk VEC_NAME(store_chunk)
#define vec_fetch VEC_NAME(fetch)
#define vec_load_for VEC_NAME(load_for)
#define vec_store_after VEC_NAME(store_after)
#define vec_take VEC_NAME(take)

#define VEC_VECTORS 4 /* the vectors in flight at once, which hides their latency */
#define VEC_LANES (VEC_VECTORS * VEC_WIDTH)
#define VEC_EACH UNROLL for (size_t v = 0; v < VEC_VECTORS; v++)
#define VEC_CHUNK 64
#define VEC_SPARE 9 /* the rows that 64 bits can reach into */

typedef uint16_t vec_pairs __attribute__((vector_size(VEC_WIDTH)));
typedef vec_bytes vec_row[VEC_VECTORS];

/* Rows that are read begin at VEC_SPARE + 1, after those left over. Rows that are written begin at
 * 0, and can run over.
 */
typedef struct {
    vec_row rows[VEC_CHUNK + VEC_SPARE + 1];
    uint8_t *frames[VEC_LANES];
    size_t size, moved; /* the bytes of each frame, and those that have been loaded or stored */
    size_t lanes, fetched;
} vec_columns;

/* Lanes without a frame of their own repeat the last one. */
static void vec_open(
    vec_columns *own, const uint8_t *first, size_t stride, size_t size, size_t lanes)
{
    memset(own, 0, sizeof *own);
    for (size_t lane = 0; lane < VEC_LANES; lane++) {
        own->frames[lane] = (uint8_t *)first + MIN(lane, lanes - 1) * stride;
    }
    own->size = size;
    own->lanes = lanes;
}

/* Prepares a table of bytes, which is padded to a multiple of 64, for vec_look_up(). */
static void vec_prepare(uint8_t *table, size_t entries)
{
#ifdef FOR_AVX2
    for (size_t k = (entries + 15) / 16 * 16; k-- > 16;) {
        table[k] ^= table[k - 16];
    }
#endif
    (void)table, (void)entries;
}

/* Four perfect shuffles transpose 16 by 16 bytes, in each part of the vectors. */
VEC_INLINE void vec_transpose(vec_bytes tile[16])
{
    UNROLL
    for (size_t round = 0; round < 4; round++) {
        vec_bytes woven[16];
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            woven[row] = vec_weave(tile[row / 2], tile[row / 2 + 8], row % 2);
        }
        UNROLL
        for (size_t row = 0; row < 16; row++) {
            tile[row] = woven[row];
        }
    }
}

/* Moves the next chunk between the frames and the rows. A short one goes by way of a buffer. */
VEC_INLINE void vec_move(vec_columns *own, vec_row *rows, bool storing)
{
    const size_t count = MIN(own->size - own->moved, VEC_CHUNK);
    uint8_t buffer[VEC_WIDTH][VEC_CHUNK], *buffers[VEC_WIDTH];
    for (size_t v = 0; v * VEC_WIDTH < own->lanes; v++) {
        uint8_t *const *frames = own->frames + v * VEC_WIDTH;
        const bool whole = count == VEC_CHUNK;
        for (size_t lane = 0; !whole && lane < VEC_WIDTH; lane++) {
            buffers[lane] = memset(buffer[lane], 0, VEC_CHUNK);
            memcpy(buffer[lane], frames[lane] + own->moved, storing ? 0 : count);
        }
        uint8_t *const *places = whole ? frames : buffers;
        const size_t offset = whole ? own->moved : 0;
        KEEP_LOOP
        for (size_t first = 0; first < VEC_CHUNK; first += 16) {
            vec_bytes tile[16];
            UNROLL
            for (size_t k = 0; k < 16; k++) {
                tile[k] = storing ? rows[first + k][v] : vec_load_parts(places + k, offset + first);
            }
            vec_transpose(tile);
            UNROLL
            for (size_t k = 0; k < 16; k++) {
                if (storing) {
                    vec_store_parts(places + k, offset + first, tile[k]);
                } else {
                    rows[first + k][v] = tile[k];
                }
            }
        }
        for (size_t lane = 0; storing && !whole && lane < VEC_WIDTH; lane++) {
            memcpy(frames[lane] + own->moved, buffer[lane], count);
        }
    }
    own->moved += count;
    own->fetched = 0;
}

VEC_STATIC __attribute__((noinline)) void vec_load_chunk(vec_columns *own)
{
    memcpy(own->rows[1], own->rows[VEC_CHUNK + 1], VEC_SPARE * sizeof(vec_row));
    vec_move(own, own->rows + VEC_SPARE + 1, false);
}

VEC_STATIC __attribute__((noinline)) void vec_store_chunk(vec_columns *own)
{
    vec_move(own, own->rows, true);
    memcpy(own->rows[0], own->rows[VEC_CHUNK], VEC_SPARE * sizeof(vec_row));
}

/* The processor does not prefetch this many streams by itself. They take turns here. */
VEC_INLINE void vec_fetch(vec_columns *own, size_t bits, size_t ahead)
{
    const size_t count = VEC_LANES * bits / (8 * VEC_CHUNK - bits) + 1;
    const size_t first = MIN(own->fetched, VEC_LANES - count);
    UNROLL
    for (size_t k = 0; k < count; k++) {
        __builtin_prefetch((void *)((uintptr_t)own->frames[first + k] + own->moved + ahead), 0, 2);
    }
    own->fetched += count;
}

/* A position counts bits from the first row. Reading starts here. */
#define VEC_NOTHING_LOADED (8 * (VEC_CHUNK + VEC_SPARE + 1))

/* A kernel calls these before it takes, and after it puts, up to 64 bits. */
VEC_INLINE void vec_load_for(vec_columns *own, size_t *position, size_t bits)
{
    if (*position + bits > VEC_NOTHING_LOADED) {
        vec_load_chunk(own);
        *position -= 8 * VEC_CHUNK;
    }
    vec_fetch(own, bits, VEC_CHUNK - 1);
}

VEC_INLINE void vec_store_after(vec_columns *own, size_t *position, size_t bits)
{
    if (*position >= 8 * VEC_CHUNK) {
        vec_store_chunk(own);
        *position -= 8 * VEC_CHUNK;
    }
    vec_fetch(own, bits, VEC_CHUNK - 1);
}

/* These shift pairs of bytes, so the bits that come in must be masked off. */
#define VEC_UP(bytes, count) ((vec_bytes)((vec_pairs)(bytes) << (int)(count)))
#define VEC_DOWN(bytes, count) ((vec_bytes)((vec_pairs)(bytes) >> (int)(count)))

/* Takes the next `count` bits of every frame, from 1 to 8. */
VEC_INLINE void vec_take(const vec_columns *own, size_t *position, vec_row field, unsigned count)
{
    *position += count;
    const size_t last = (*position - 1) / 8, later = -*position % 8;
    const uint8_t mask = (uint8_t)ONES(count), low = mask & 0xFF >> later;
    VEC_EACH {
        field[v] = (VEC_DOWN(own->rows[last][v], later) & low) |
                   (VEC_UP(own->rows[last - 1][v], 8 - later) & (uint8_t)(mask ^ low));
    }
}
#endif

#if defined(FOR_AVX512) || defined(FOR_AVX2) || defined(FOR_NEON)
/* The sliced encoder goes a bit at a time. A rank is sliced into limbs of 7 bits, a vector for
 * each, so that a limb's sign is its borrow. Later bits of a word need fewer limbs. It equals
 * write_word() on each block.
 *
 * After a 0, ranks are counted from the top. So the paths whose next bit differs from the last
 * always come first, and one rule serves every bit: subtract their count, and if the result is
 * negative, invert it and the bit. The tables have an entry for a state and the bit that led to it,
 * which its mirror image shares. They are so few that a byte shuffle does each look-up.
 */
#define vec_barrier VEC_NAME(barrier)
#define vec_entry_states VEC_NAME(entry_states)
#define vec_slice VEC_NAME(slice)
#define vec_slices VEC_NAME(slices)
#define vec_entry_for VEC_NAME(entry_for)
#define vec_set_up_sliced_encoder VEC_NAME(set_up_sliced_encoder)
#define vec_sender VEC_NAME(sender)
#define vec_offset VEC_NAME(offset)
#define vec_begin_rank VEC_NAME(begin_rank)
#define vec_write_bit VEC_NAME(write_bit)
#define vec_write_piece VEC_NAME(write_piece)
#define vec_sliced_encoder VEC_NAME(sliced_encoder)

#define VEC_DATA_LIMBS ((S + 6) / 7)
#define VEC_LIMBS (VEC_DATA_LIMBS + 1) /* a block of data, and 7 bits of offset above it */
#define VEC_TOP_BITS (S - 7 * (VEC_DATA_LIMBS - 1))
#define VEC_ENTRIES 12

/* This gives the graph state or DEAD, indexed by the last bit and then by entry. */
static const uint8_t vec_entry_states[24] = {
     2,  4,  5,  9, 11, 12, 13, 18, 20, 21, 22, 23,  3,  1,  0, 10,
     8,  7,  6, 19, 17, 16, 15, 14
};

typedef uint8_t vec_slice[64];

/* Index 0 is for a bit that differs, and 1 for one that is the same. */
static struct {
    _Alignas(64) vec_slice next[2];
    vec_slice weights, counts[M + 1][VEC_LIMBS]; /* row M is for a first bit that is the same */
} vec_slices;

static uint8_t vec_entry_for(size_t state, size_t last)
{
    size_t entry = 0;
    while (entry < VEC_ENTRIES - 1 && vec_entry_states[last * VEC_ENTRIES + entry] != state) {
        entry++;
    }
    return (uint8_t)entry;
}

static void vec_set_up_sliced_encoder(void)
{
    memset(&vec_slices, 0, sizeof vec_slices);
    for (size_t entry = 0; entry < VEC_ENTRIES; entry++) {
        const size_t last = vec_entry_states[entry] == DEAD;
        const size_t state = vec_entry_states[last * VEC_ENTRIES + entry];
        vec_slices.weights[entry] = (uint8_t)weights[state];
        vec_slices.next[0][entry] = vec_entry_for(follow(state, !last), !last);
        vec_slices.next[1][entry] = vec_entry_for(follow(state, last), last);
        for (size_t row = 0; row <= M; row++) {
            uint64_t count = path_counts[MIN(row, M - 1)][follow(state, last ^ (row < M))];
            for (size_t limb = 0; limb < VEC_LIMBS; limb++, count >>= 7) {
                vec_slices.counts[row][limb][entry] = count % 128;
            }
        }
    }
    for (size_t at = 0; at < sizeof vec_slices; at += sizeof(vec_slice)) {
        vec_prepare((uint8_t *)&vec_slices + at, VEC_ENTRIES);
    }
}

#define VEC_SLICE(table, own) vec_look_up(vec_slices.table, VEC_ENTRIES, (own)->entry)

/* Returns its argument, which the compiler must compute before it adds anything to it. */
VEC_INLINE vec_bytes vec_barrier(vec_bytes a)
{
#if defined(FOR_AVX2) || defined(FOR_AVX512)
    __asm__("" : "+v"(a));
#elif defined(FOR_NEON)
    __asm__("" : "+w"(a));
#endif
    return a;
}

/* This is the encoder's state for one vector of frames. */
typedef struct {
    vec_bytes entry, rank[VEC_LIMBS];
    vec_bytes sent, zero; /* the last 8 bits, each less 1; and -1 if the very last was a 0 */
} vec_sender;

/* Between words, the rank is the offset. This returns it as counted from the bottom. */
VEC_INLINE vec_bytes vec_offset(const vec_sender *own)
{
    return (own->rank[0] ^ own->zero) + (VEC_SLICE(weights, own) & own->zero);
}

/* Turns data and an offset into offset * RADIX + BIAS + data. */
VEC_INLINE void vec_begin_rank(vec_bytes rank[VEC_LIMBS], vec_bytes offset)
{
    rank[VEC_DATA_LIMBS - 1] |= VEC_UP(offset, VEC_TOP_BITS) & (uint8_t)(127 & 127 << VEC_TOP_BITS);
    rank[VEC_DATA_LIMBS] = VEC_DOWN(offset, 7 - VEC_TOP_BITS) & (uint8_t)ONES(VEC_TOP_BITS);
    const vec_pairs even = ((vec_pairs)(offset + 1) & 255) * (uint16_t)BIAS;
    const vec_pairs odd = ((vec_pairs)(offset + 1) >> 8) * (uint16_t)BIAS;
    rank[0] += (vec_bytes)((even & 127) | (odd & 127) << 8);
    rank[1] += (vec_bytes)(even >> 7 | odd >> 7 << 8);
    UNROLL
    for (size_t limb = 1; limb < VEC_LIMBS; limb++) {
        rank[limb] -= vec_sign(rank[limb - 1]);
        rank[limb - 1] &= 127;
    }
}

/* A word's first rank is counted from the bottom, whatever the last bit was. */
VEC_INLINE void vec_write_bit(vec_sender *own, size_t later, size_t limbs, bool is_first)
{
    vec_bytes borrow = {0};
    UNROLL
    for (size_t limb = 0; limb < limbs; limb++) {
        vec_bytes count = VEC_SLICE(counts[later][limb], own);
        if (is_first) {
            count = vec_select(own->zero, VEC_SLICE(counts[M][limb], own), count);
        }
        own->rank[limb] = vec_barrier(own->rank[limb] - count) + borrow;
        borrow = vec_sign(own->rank[limb]);
    }
    const vec_bytes differs = is_first ? borrow ^ own->zero : borrow;
    own->entry = vec_select(differs, VEC_SLICE(next[0], own), VEC_SLICE(next[1], own));
    UNROLL
    for (size_t limb = 0; limb < limbs; limb++) {
        own->rank[limb] = (own->rank[limb] ^ borrow) & (uint8_t)(limb + 1 < limbs ? 127 : 255);
    }
    own->zero ^= differs;
    own->sent = vec_barrier(own->sent + own->sent) + own->zero;
}

VEC_INLINE void vec_write_piece(
    vec_sender *senders, vec_columns *coded, size_t *position, size_t bits, size_t later,
    size_t limbs)
{
    KEEP_LOOP
    for (size_t level = later + bits; level-- > later;) {
        VEC_EACH vec_write_bit(&senders[v], level, limbs, later == M - 1);
        if (++*position % 8 == 0) {
            VEC_EACH coded->rows[*position / 8 - 1][v] = senders[v].sent - 1;
        }
    }
}

VEC_STATIC size_t vec_sliced_encoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    /* Past its end the data reads as zeros, which is what the last block and the tail carry. */
    const size_t blocks = blocks_in(size) + TAIL_WORDS;
    const size_t last = vec_entry_states[vec_entry_for(HOME, 0)] != HOME;
    size_t taken = VEC_NOTHING_LOADED, position = 0;
    vec_columns data, coded;
    vec_open(&data, in, FRAME_BYTES, size, lanes);
    vec_open(&coded, out, CODED_FRAME_BYTES, (blocks * M + 7) / 8, lanes);
    vec_sender senders[VEC_VECTORS];
    vec_row offsets, entries, zeros, ends;
    VEC_EACH {
        senders[v].sent = offsets[v] = (vec_bytes){0};
        senders[v].entry = offsets[v] + vec_entry_for(HOME, last);
        senders[v].zero = offsets[v] - (uint8_t)!last;
    }
    for (size_t k = 0; k < blocks; k++) {
        vec_row field;
        vec_load_for(&data, &taken, S);
        UNROLL
        for (size_t limb = VEC_DATA_LIMBS; limb > 0; limb--) {
            vec_take(&data, &taken, field, limb == VEC_DATA_LIMBS ? VEC_TOP_BITS : 7);
            VEC_EACH senders[v].rank[limb - 1] = field[v];
        }
        VEC_EACH vec_begin_rank(senders[v].rank, offsets[v]);
        vec_write_piece(senders, &coded, &position, 1, 24, 4);
        vec_write_piece(senders, &coded, &position, 5, 19, 4);
        vec_write_piece(senders, &coded, &position, 9, 10, 3);
        vec_write_piece(senders, &coded, &position, 8, 2, 2);
        vec_write_piece(senders, &coded, &position, 2, 0, 1);
        VEC_EACH offsets[v] = vec_offset(&senders[v]);
        vec_store_after(&coded, &position, M);
    }
    VEC_EACH {
        coded.rows[position / 8][v] = (senders[v].sent - 1) << (int)(-position % 8);
        entries[v] = senders[v].entry;
        zeros[v] = senders[v].zero;
        ends[v] = offsets[v];
    }
    vec_store_chunk(&coded);
    for (size_t lane = 0; lane < lanes; lane++) {
        const size_t entry = ((uint8_t *)entries)[lane] + VEC_ENTRIES * !((uint8_t *)zeros)[lane];
        at[lane] = (cursor){vec_entry_states[entry], ((uint8_t *)ends)[lane]};
    }
    return blocks;
}
#endif

#if defined(FOR_PORTABLE)
/* The guide encoder writes each piece in every lane before the next piece, so that the look-ups
 * overlap. It equals write_word() on each block.
 */
#define vec_encode_guided VEC_NAME(encode_guided)
#define vec_guide_encoder VEC_NAME(guide_encoder)

VEC_INLINE void vec_encode_guided(
    const uint8_t *restrict in, size_t blocks, uint8_t *restrict out, size_t lanes, cursor *at)
{
    writer writers[8];
    EACH_LANE {
        writers[lane] = writer_at(at_home);
        out[lane * CODED_FRAME_BYTES] = 0;
    }
    for (size_t k = 0; k < blocks; k++) {
        fetch_ahead(in, out, k, 1, lanes);
        EACH_LANE begin_word(&writers[lane], load_bits(in + lane * FRAME_BYTES, k * S, S));
        UNROLL
        for (size_t index = 0; index < WRITTEN_PIECES; index++) {
            EACH_LANE write_piece(&writers[lane], index);
        }
        EACH_LANE append_bits(out + lane * CODED_FRAME_BYTES, k * M, word_of(writers[lane]), M);
    }
    EACH_LANE at[lane] = cursor_of(writers[lane]);
}

VEC_STATIC size_t vec_guide_encoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    IN_LANES(vec_encode_guided, 8, steps_in(size, S), FRAME_BYTES, CODED_FRAME_BYTES);
    return steps_in(size, S);
}
#endif

#if defined(FOR_AVX512)
/* The sliced decoder reads a short piece at a time, with a byte shuffle for the next state and one
 * for each byte of what the piece adds to the rank. Sums are kept in 16 bits, for the even and the
 * odd frames apart, and their carries wait for the end of the word. It equals decode_prefix().
 */
#define vec_sums VEC_NAME(sums)
#define vec_pieces VEC_NAME(pieces)
#define vec_set_up_sliced_decoder VEC_NAME(set_up_sliced_decoder)
#define vec_reader VEC_NAME(reader)
#define vec_follow_word VEC_NAME(follow_word)
#define vec_add_up VEC_NAME(add_up)
#define vec_quotient VEC_NAME(quotient)
#define vec_divide VEC_NAME(divide)
#define vec_put VEC_NAME(put)
#define vec_sliced_decoder VEC_NAME(sliced_decoder)

#define VEC_PIECE_BITS 2
#define VEC_PIECES ((M + VEC_PIECE_BITS - 1) / VEC_PIECE_BITS)
#define VEC_CELLS ((STATES + 1) << VEC_PIECE_BITS)
#define VEC_TOP (S / 8) /* the byte in which a block ends; its sum takes all that is higher too */

typedef int16_t vec_sums __attribute__((vector_size(VEC_WIDTH)));

/* Pieces are numbered from the end of a word. If one is short, it is the word's first. */
static struct {
    _Alignas(64) uint8_t next[128];
    uint8_t firsts[VEC_TOP + 2][128];
} vec_pieces[VEC_PIECES];

static void vec_set_up_sliced_decoder(void)
{
    for (unsigned piece = 0; piece < VEC_PIECES; piece++) {
        const unsigned later = piece * VEC_PIECE_BITS, bits = MIN(M - later, VEC_PIECE_BITS);
        for (size_t state = 0; state <= DEAD; state++) {
            uint64_t first = 0;
            for (size_t pattern = 0; pattern >> bits == 0; pattern++) {
                const size_t end = end_of_piece(state, pattern, bits);
                const size_t cell = state << VEC_PIECE_BITS | pattern;
                uint64_t entry = first + lift(state, end, bits, later);
                vec_pieces[piece].next[cell] = (uint8_t)(end << VEC_PIECE_BITS);
                for (size_t k = 0; k < VEC_TOP + 2; k++, entry >>= 8) {
                    vec_pieces[piece].firsts[k][cell] = (uint8_t)entry;
                }
                first += path_counts[later][end];
            }
        }
        for (size_t at = 0; at < sizeof *vec_pieces; at += sizeof vec_pieces->next) {
            vec_prepare((uint8_t *)&vec_pieces[piece] + at, VEC_CELLS);
        }
    }
}

/* This is the decoder's state for one vector of frames, the even ones and the odd. */
typedef struct {
    vec_sums rank[VEC_TOP + 2][2];
    vec_sums held[VEC_TOP + 1][2], offset[2]; /* the last rank's remainder and quotient */
    vec_sums wrong;
} vec_reader;

/* Follows the graph along the next word, and notes the cell of each piece. */
VEC_INLINE void vec_follow_word(vec_columns *coded, size_t *taken, vec_row states, vec_row *cells)
{
    vec_load_for(coded, taken, M);
    KEEP_LOOP
    for (size_t piece = VEC_PIECES, count = (M - 1) % 8 + 1; piece > 0; count = 8) {
        vec_row byte;
        vec_take(coded, taken, byte, (unsigned)count);
        KEEP_LOOP
        do {
            piece--;
            VEC_EACH {
                const vec_bytes bits = VEC_DOWN(byte[v], piece * VEC_PIECE_BITS % 8);
                cells[piece][v] = states[v] | (bits & (uint8_t)ONES(VEC_PIECE_BITS));
                states[v] = vec_look_up(vec_pieces[piece].next, VEC_CELLS, cells[piece][v]);
            }
        } while (piece * VEC_PIECE_BITS % 8);
    }
}

/* Adds up a word's lifted rank, a byte at a time. Late pieces add nothing to its higher bytes. */
VEC_INLINE void vec_add_up(vec_row *cells, vec_reader *readers)
{
    static const uint8_t last_pieces[] = {0, 1, 6, 11};
    KEEP_LOOP
    for (size_t k = 0; k < sizeof last_pieces; k++) {
        vec_pairs both[VEC_VECTORS], odd[VEC_VECTORS];
        VEC_EACH both[v] = odd[v] = (vec_pairs){0};
        KEEP_LOOP
        for (size_t piece = last_pieces[k]; piece < VEC_PIECES; piece++) {
            VEC_EACH {
                const vec_bytes entry =
                    vec_look_up(vec_pieces[piece].firsts[k], VEC_CELLS, cells[piece][v]);
                both[v] += (vec_pairs)entry;
                odd[v] += (vec_pairs)entry >> 8;
            }
        }
        VEC_EACH {
            readers[v].rank[k][0] = (vec_sums)(both[v] - (odd[v] << 8));
            readers[v].rank[k][1] = (vec_sums)odd[v];
        }
    }
}

/* Returns the sum's bits from S up, after `extra` is added. */
VEC_INLINE vec_sums vec_quotient(const vec_sums *sums, vec_sums extra)
{
    UNROLL
    for (size_t k = 0; k <= VEC_TOP; k++) {
        extra = (extra + sums[k]) >> (k < VEC_TOP ? 8 : S % 8);
    }
    return extra;
}

/* Divides a rank, which completes the data of the word before. The quotient is rank >> S or one
 * less, since BIAS is small.
 */
VEC_INLINE void vec_divide(vec_reader *own, vec_row *block, size_t v)
{
    vec_pairs halves[2][VEC_TOP + 1];
    UNROLL
    for (size_t half = 0; half < 2; half++) {
        vec_sums sums[VEC_TOP + 1];
        UNROLL
        for (size_t k = 0; k <= VEC_TOP; k++) {
            sums[k] = own->rank[k][half];
        }
        sums[VEC_TOP] += (vec_sums)((vec_pairs)own->rank[VEC_TOP + 1][half] << 8);
        sums[0] -= (int16_t)MAX_WEIGHT;
        const vec_sums most = vec_quotient(sums, (vec_sums){0});
        const vec_sums offset = own->offset[half] = vec_quotient(sums, most * (int16_t)-BIAS);
        vec_sums carry = offset;
        UNROLL
        for (size_t k = 0; k <= VEC_TOP; k++) {
            carry += own->held[k][half];
            halves[half][k] = (vec_pairs)carry;
            carry >>= k < VEC_TOP ? 8 : S % 8;
            own->held[k][half] = sums[k];
        }
        own->wrong |= carry | ((offset | ((int16_t)BIAS - offset)) >> 15);
        own->held[0][half] -= (offset + 1) * (int16_t)BIAS;
        own->held[VEC_TOP][half] -= offset * (1 << S % 8);
    }
    UNROLL
    for (size_t k = 0; k <= VEC_TOP; k++) {
        block[k][v] = (vec_bytes)((halves[0][k] & 255) | halves[1][k] << 8);
    }
}

/* Appends a block to every frame. Its first byte is the short one, and comes last in `block`. */
VEC_INLINE void vec_put(vec_columns *own, size_t *position, vec_row *block)
{
    const size_t first = *position / 8, used = *position % 8, spare = -(*position + S) % 8;
    const uint8_t low = (uint8_t)((1u << spare) - 1), kept = (uint8_t)(0xFF00 >> used);
    vec_row earlier, later;
    VEC_EACH earlier[v] = own->rows[first][v] & kept, later[v] = (vec_bytes){0};
    *position += S;
    vec_row *row = &own->rows[(*position - 1) / 8];
    UNROLL
    for (size_t k = 0; k <= (S + 7) / 8; k++, row--) {
        if (k >= (S + 7) / 8 && row < own->rows + first) {
            break;
        }
        VEC_EACH {
            const vec_bytes byte = k < (S + 7) / 8 ? block[k][v] : (vec_bytes){0};
            (*row)[v] = (VEC_UP(byte, spare) & (uint8_t)~low) |
                (VEC_DOWN(later[v], 8 - spare) & low);
            later[v] = byte;
        }
    }
    VEC_EACH own->rows[first][v] = earlier[v] | (own->rows[first][v] & (uint8_t)~kept);
}

VEC_STATIC size_t vec_sliced_decoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    const size_t words = 8 * size / S, blocks = words - (words > 0);
    size_t taken = VEC_NOTHING_LOADED, position = 0;
    vec_columns coded, data;
    vec_open(&coded, in, CODED_FRAME_BYTES, (words * M + 7) / 8, lanes);
    vec_open(&data, out, FRAME_BYTES, (blocks * S + 7) / 8, lanes);
    vec_reader readers[VEC_VECTORS];
    vec_row states, before, cells[VEC_PIECES], block[VEC_TOP + 1];
    memset(readers, 0, sizeof readers);
    VEC_EACH before[v] = states[v] = (vec_bytes){0} + (uint8_t)(HOME << VEC_PIECE_BITS);
    for (size_t k = 0; k < words; k++) {
        VEC_EACH before[v] = states[v];
        vec_follow_word(&coded, &taken, states, cells);
        vec_add_up(cells, readers);
        KEEP_LOOP
        for (size_t v = 0; v < VEC_VECTORS; v++) {
            vec_divide(&readers[v], block, v);
        }
        if (RARELY(k == 0)) {
            /* No block is complete, and the first must start from offset 0. */
            const int16_t start = (int16_t)(MAX_WEIGHT - weights[HOME]);
            VEC_EACH {
                readers[v].wrong = (readers[v].offset[0] ^ start) | (readers[v].offset[1] ^ start);
            }
            continue;
        }
        vec_put(&data, &position, block);
        vec_store_after(&data, &position, S);
    }
    vec_store_chunk(&data);
    vec_row ends[2];
    VEC_EACH ends[0][v] = before[v], ends[1][v] = states[v];
    for (size_t lane = 0; lane < lanes; lane++) {
        const vec_reader *own = &readers[lane / VEC_WIDTH];
        const size_t k = lane % VEC_WIDTH, half = k % 2 ^ !LOW_BYTE_FIRST;
        const bool valid =
            !own->wrong[k / 2] && ((uint8_t *)ends[1])[lane] != DEAD << VEC_PIECE_BITS;
        const size_t state = ((uint8_t *)ends[0])[lane] >> VEC_PIECE_BITS;
        at[lane] = cursor_at(state, (uint64_t)own->offset[half][k / 2], valid);
    }
    return blocks;
}
#undef VEC_PIECE_BITS
#endif

#if defined(FOR_AVX2) || defined(FOR_PORTABLE)
/* This is the second stage of the scalar decoders. Their look-ups fill a *tile*, a buffer for many
 * words, with lifted ranks. Those are divided in vectors, and then packed an *octet* of eight
 * blocks at a time.
 */
#define vec_sum VEC_NAME(sum)
#define vec_many VEC_NAME(many)
#define vec_blocks_for VEC_NAME(blocks_for)
#define vec_open_sums VEC_NAME(open_sums)
#define vec_divide_octet VEC_NAME(divide_octet)
#define vec_pack_octet VEC_NAME(pack_octet)
#define vec_write_data VEC_NAME(write_data)
#define vec_close_sums VEC_NAME(close_sums)

typedef uint32_t vec_sum;
typedef vec_sum vec_many __attribute__((vector_size(MIN(VEC_WIDTH, 32))));

/* This is rank div RADIX: rank >> S or one less, since BIAS is small. */
#define VEC_OFFSET(rank, bias) (((rank) - ((rank) >> S) * (bias)) >> S)

/* Returns how many blocks a kernel decodes. It takes whole octets, which fill whole bytes. */
static size_t vec_blocks_for(size_t size)
{
    return size > SLACK_BYTES + S / 8 ? (size - SLACK_BYTES - S / 8 - 1) / S * 8 : 0;
}

/* Sets sums[0] from the first word of a frame. Returns the state after it, or DEAD. */
static size_t vec_open_sums(const uint8_t *in, vec_sum *sums)
{
    slot first = {.bits = load_bits(in, 0, M)};
    const bool valid = read_word(&first, HOME) && first.rank < RADIX;
    sums[0] = (vec_sum)(first.rank + lift(HOME, first.end, M, 0));
    return valid && first.rank + weights[first.end] > BIAS ? first.end : DEAD;
}

/* Turns eight sums into blocks, or into pairs of them where a sum has 32 bits. */
VEC_INLINE void vec_divide_octet(vec_sum *sums, vec_many bias, vec_many radix, vec_many *wrong)
{
    typedef uint64_t fields __attribute__((vector_size(sizeof(vec_many))));
    vec_many own, next;
    UNROLL
    for (size_t k = 0; k < 8; k += sizeof own / sizeof *sums) {
        memcpy(&own, sums + k, sizeof own);
        memcpy(&next, sums + k + 1, sizeof next);
        own -= (vec_sum)MAX_WEIGHT;
        next -= (vec_sum)MAX_WEIGHT;
        const vec_many after = VEC_OFFSET(next, bias), room = bias - after;
        own -= VEC_OFFSET(own, bias) * radix + room;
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
VEC_INLINE void vec_pack_octet(const vec_sum *sums, uint8_t *out)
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
 * whether they were valid.
 */
VEC_STATIC bool vec_write_data(vec_sum *sums, size_t count, uint8_t *out)
{
    vec_many wrong = {0}, bias = wrong + (vec_sum)BIAS, radix = wrong + (vec_sum)RADIX;
#ifdef FOR_AVX2
    __asm__("" : "+x"(bias), "+x"(radix)); /* one multiplication costs less than its shifts */
#endif
    for (vec_sum *own = sums; own < sums + count; own += 8) {
        vec_divide_octet(own, bias, radix, &wrong);
    }
    for (vec_sum *own = sums; own < sums + count; own += 8, out += S) {
        __builtin_prefetch(out + count / 8 * S);
        vec_pack_octet(own, out);
    }
    sums[0] = sums[count];
    vec_sum seen = 0;
    for (size_t k = 0; k < sizeof wrong / sizeof seen; k++) {
        seen |= wrong[k];
    }
    return seen >> S == 0;
}

/* Returns the cursor after a kernel's last block, given the sum of the next word. */
static cursor vec_close_sums(vec_sum sum, size_t state, bool valid)
{
    return cursor_at(state, (sum - MAX_WEIGHT) / RADIX, valid);
}
#endif

#if defined(FOR_AVX2) || defined(FOR_PORTABLE)
/* The window decoder serves graphs with a history, such as those of window constraints. It looks up
 * each piece together with its history, so no look-up waits for another. It passes over many words
 * for a few pieces at a time, whose tables stay in the cache meanwhile. It equals decode_prefix().
 */
#define vec_pass VEC_NAME(pass)
#define vec_window_decoder VEC_NAME(window_decoder)

#ifndef HISTORY_PIECES /* All the units share these tables. */
/* For each piece of a word and its history, a table holds what the piece adds to the lifted rank. A
 * forbidden piece adds an eighth of its type's range. That is more than any rank, and seven such
 * entries cannot overflow.
 */
#define FORBIDDEN(entry_bytes) (UINT64_C(1) << (8 * (entry_bytes) - 3))
#define HISTORY_PIECES 4
#define HISTORY_BYTES 40960

static const struct history_piece {
    unsigned bits, later;
    size_t entry_bytes, offset; /* where its table begins in history_tables */
} history_pieces[HISTORY_PIECES] = {
    {6, 19, 4, 0},
    {6, 13, 4, 8192},
    {6, 7, 4, 16384},
    {7, 0, 4, 24576},
};

static char *history_tables;

static void set_up_history_tables(void)
{
    /* Large tables begin and end on the boundaries of huge pages. */
    enum { UNIT = HISTORY_BYTES >> 20 ? HUGE_PAGE_BYTES : 64 };
    static _Alignas(64) char memory[HISTORY_BYTES + 2 * UNIT];
    lb_6_1_native_advise(memory, sizeof memory);
    history_tables = memory + -(uintptr_t)memory % UNIT;
    for (size_t index = 0; index < HISTORY_PIECES; index++) {
        const struct history_piece *piece = &history_pieces[index];
        for (size_t past = 0, cell = 0; past >> HISTORY == 0; past++) {
            const size_t state = history_states[past];
            uint64_t first = 0;
            for (size_t pattern = 0; pattern >> piece->bits == 0; pattern++, cell++) {
                const size_t end = end_of_piece(state, pattern, piece->bits);
                uint64_t entry = first + lift(state, end, piece->bits, piece->later);
                entry = end == DEAD ? FORBIDDEN(piece->entry_bytes) : entry;
                set_entry(history_tables + piece->offset, piece->entry_bytes, cell, entry);
                first += path_counts[piece->later][end];
            }
        }
    }
}
#endif

#define VEC_TILE 256 /* the words of each frame in one pass */

/* Adds `pieces` pieces to the sums of the `count` words after the one at `in`, or with the first
 * piece of a word sets them. A forbidden piece makes the sum too large. Where a wider sum could
 * hide that, or many could overflow, this returns false.
 */
VEC_INLINE bool vec_pass(
    const uint8_t *in, vec_sum *sums, size_t count, size_t first, size_t pieces, size_t lane)
{
    const struct history_piece *own = history_pieces + first;
    const unsigned later = own[pieces - 1].later;
    const unsigned loaded = HISTORY + own->bits + own->later - later;
    const char *tables = history_tables;
    size_t wanted = history_pieces[(first + pieces) % HISTORY_PIECES].offset + 8 * lane * count;
    uint64_t seen = 0;
    for (const vec_sum *end = sums + count; sums < end; sums += 8, in += M, wanted += 64) {
        __builtin_prefetch(in + 1024);
        if (HISTORY_BYTES >> 20) {
            /* The next pass's table comes from memory in order, rather than at random. */
            __builtin_prefetch((const void *)((uintptr_t)tables + wanted), 0, 1);
        }
        UNROLL
        for (size_t k = 0; k < 8; k++) {
            const size_t start = (k + 2) * M - later - loaded;
            const uint64_t bits = load_bits(in + start / 8, 0, 64) >> (64 - start % 8 - loaded);
            uint64_t wide = 0;
            uint32_t narrow = 0;
            UNROLL
            for (const struct history_piece *piece = own; piece < own + pieces; piece++) {
                const size_t cell = vec_field(bits, piece->later - later, HISTORY + piece->bits);
                if (piece->entry_bytes == 8) {
                    wide += ((const uint64_t *)(tables + piece->offset))[cell];
                } else {
                    narrow += ((const uint32_t *)(tables + piece->offset))[cell];
                }
            }
            sums[k] = (vec_sum)(wide + narrow) + (first ? sums[k] : 0);
            if (own->entry_bytes < sizeof *sums || HISTORY_PIECES > 7) {
                seen |= wide + narrow;
                __asm__("" : "+r"(seen)); /* or else the compiler keeps all eight sums */
            }
        }
    }
    return seen < FORBIDDEN(own->entry_bytes);
}

VEC_STATIC size_t vec_window_decoder(
    const uint8_t *in, size_t size, uint8_t *out, size_t lanes, cursor *at)
{
    const size_t blocks = vec_blocks_for(size), stride = MIN(blocks, VEC_TILE) + 8;
    vec_sum few[1024], *sums = lanes * stride <= 1024 ? few : malloc(lanes * stride * sizeof *sums);
    if (!blocks || !sums) {
        return 0;
    }
    bool valid[1] = {false};
    for (size_t lane = 0; lane < lanes; lane++) {
        valid[lane] = vec_open_sums(in + lane * CODED_FRAME_BYTES, sums + lane * stride) != DEAD;
    }
    for (size_t first = 0; first < blocks; first += VEC_TILE) {
        const size_t count = MIN(blocks - first, VEC_TILE);
        for (size_t lane = 0; lane < lanes; lane++) {
            const uint8_t *words = in + lane * CODED_FRAME_BYTES + first / 8 * M;
            valid[lane] &= vec_pass(words, sums + lane * stride + 1, count, 0, 4, lane);
            uint8_t *data = out + lane * FRAME_BYTES + first / 8 * S;
            valid[lane] &= vec_write_data(sums + lane * stride, count, data);
        }
    }
    for (size_t lane = 0; lane < lanes; lane++, in += CODED_FRAME_BYTES) {
        const size_t state = history_states[load_bits(in, blocks * M - HISTORY, HISTORY)];
        at[lane] = vec_close_sums(sums[lane * stride], state, valid[lane]);
    }
    if (sums != few) {
        free(sums);
    }
    return blocks;
}
#endif

#undef VEC_NAME
#undef VEC_WIDTH
#undef VEC_TARGET
#endif
