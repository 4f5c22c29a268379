/* This library turns noisy reads into strands. It needs the vector extensions of GCC or Clang. */
#include "platform.h"

#include <math.h>

#include "pool.h"

/* No Model's `longest` is greater. */
#define LONGEST 1216

#define INLINE static inline __attribute__((always_inline))

/* Defines the function `name` from `name##_body`. On x86-64 the body is compiled twice, and each
 * call takes the version that suits the processor. */
#ifdef __x86_64__
#define VECTORISED(name, parameters, arguments)                                   \
    ON_AVX2_FMA static void name##_on_avx2 parameters { name##_body arguments; }  \
    static void name##_plain parameters { name##_body arguments; }                \
    static void name parameters                                                   \
    {                                                                             \
        (cpu_has(CPU_AVX2_FMA) ? name##_on_avx2 : name##_plain) arguments;        \
    }
#else
#define VECTORISED(name, parameters, arguments) \
    static void name parameters { name##_body arguments; }
#endif

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define LETTER(symbol) ((symbol) & 3)
#define QUALITY(symbol) ((symbol) >> 2)

static uint8_t *symbols_of(const Sequences *sequences, int64_t item)
{
    return sequences->symbols + sequences->starts[item];
}

/* XOR with this gives the letter on the other strand. */
static uint8_t complement(const Model *model)
{
    return model->letters == 4 ? 3 : 0;
}

static int directions(const Model *model)
{
    return model->letters == 4 ? 2 : 1;
}

static void turn_round(const Model *model, const uint8_t *from, int length, uint8_t *to)
{
    const uint8_t mask = complement(model);

    for (int at = 0; at < length; at++) {
        to[at] = from[length - 1 - at] ^ mask;
    }
}

static int nearest(float value)
{
    return value < 0 ? -(int)(0.5f - value) : (int)(value + 0.5f);
}

void pool_copy(const Sequences *from, const Sequences *to, int64_t count)
{
    for (int64_t item = 0; item < count; item++) {
        memcpy(symbols_of(to, item), symbols_of(from, item), (size_t)from->lengths[item]);
    }
}

#include "trim.c"
#include "split.c"
#include "join.c"
#include "distance.c"
#include "match.c"
#include "cluster.c"
#include "likelihood.c"
#include "edits.c"
#include "polish.c"
#include "guess.c"
