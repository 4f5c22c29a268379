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
