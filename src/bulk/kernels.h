/* The inner loops of bulk output, once per instruction set, and the CPU detection for them.
 *
 * `add` stores out[i] = tile[i] + pattern[i % period] for `bytes` bytes, adding in
 * 64-bit lanes. The caller guarantees that
 *   - no item overflows, so lanes may start at any multiple of `itemsize`;
 *   - `period` is at least GG_BLOCK and a multiple of `itemsize`;
 *   - the pattern goes on for GG_BLOCK bytes past `period`, and the tile past `bytes`.
 *
 * `gray` takes `count` unsigned ranks to words of the classic Gray code, xored with `shift`, and
 * `ungray` takes them back. Both return the OR of their inputs, for a check of bounds. `out` may
 * be `in`, but no other overlap is allowed.
 */
#ifndef GRAYGEN_KERNELS_H
#define GRAYGEN_KERNELS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define GG_X86_64
#include <immintrin.h>
#endif

#ifdef _MSC_VER
#include <intrin.h>
#endif

#if defined(__GNUC__) || defined(__clang__)
#define GG_TARGET(features) __attribute__((target(features)))
#define GG_PREFETCH(address) __builtin_prefetch((const void *)(address), 1)
#else
#define GG_TARGET(features)
#define GG_PREFETCH(address) ((void)0)
#endif

#define GG_ANY_TARGET

#define GG_BLOCK 64   /* bytes per round: one cache line */
#define GG_AHEAD 2048 /* how far ahead of the stores to prefetch */

typedef uint64_t (*gg_map)(uint8_t *out, const uint8_t *in, size_t count, size_t itemsize,
                           uint64_t shift);

typedef struct {
    void (*add)(uint8_t *out, const uint8_t *tile, const uint8_t *pattern, size_t period,
                size_t bytes, size_t itemsize);
    gg_map gray, ungray;
} gg_kernels;

/* In an item's own width, so that a vector holds as many as it can. */
#define GG_GRAY(type) x ^= (type)(x >> 1) ^ (type)shift
#define GG_FOLD(type, by) x ^= (type)((by) < 8 * sizeof x ? x >> (by) % (8 * sizeof x) : 0)
#define GG_UNGRAY(type)                                                                    \
    x ^= (type)shift, GG_FOLD(type, 1), GG_FOLD(type, 2), GG_FOLD(type, 4),                \
    GG_FOLD(type, 8), GG_FOLD(type, 16), GG_FOLD(type, 32)

/* Plain loops, which the compiler vectorises for the instruction set in force. */
#define GG_MAP_ITEMS(type, convert)                                                        \
    if (itemsize == sizeof(type)) {                                                        \
        type x, seen = 0;                                                                  \
        for (i = 0; i < count; i++) {                                                      \
            memcpy(&x, in + sizeof x * i, sizeof x);                                       \
            seen |= x;                                                                     \
            convert(type);                                                                 \
            memcpy(out + sizeof x * i, &x, sizeof x);                                      \
        }                                                                                  \
        return seen;                                                                       \
    }

#define GG_DEFINE_MAP(name, convert)                                                       \
    static uint64_t name(uint8_t *out, const uint8_t *in, size_t count, size_t itemsize,   \
                         uint64_t shift)                                                   \
    {                                                                                      \
        size_t i;                                                                          \
        GG_MAP_ITEMS(uint64_t, convert)                                                    \
        GG_MAP_ITEMS(uint32_t, convert)                                                    \
        GG_MAP_ITEMS(uint16_t, convert)                                                    \
        GG_MAP_ITEMS(uint8_t, convert)                                                     \
        return 0;                                                                          \
    }

/* The first and last blocks overlap their neighbours, so that the rest fill cache lines. */
#define GG_DEFINE_ADD(name, add_block)                                                     \
    static void name(uint8_t *out, const uint8_t *tile,                                    \
                     const uint8_t *pattern, size_t period, size_t bytes,                  \
                     size_t itemsize)                                                      \
    {                                                                                      \
        size_t last = bytes - GG_BLOCK;                                                    \
        size_t i = (0 - (uintptr_t)out) & (GG_BLOCK - itemsize);                           \
        size_t phase = i;                                                                  \
        if (bytes < GG_BLOCK) {                                                            \
            uint8_t block[GG_BLOCK];                                                       \
            add_block(block, tile, pattern);                                               \
            memcpy(out, block, bytes);                                                     \
            return;                                                                        \
        }                                                                                  \
        add_block(out, tile, pattern);                                                     \
        for (; i < last; i += GG_BLOCK) {                                                  \
            GG_PREFETCH((uintptr_t)out + i + GG_AHEAD);                                    \
            add_block(out + i, tile + i, pattern + phase);                                 \
            phase += GG_BLOCK;                                                             \
            phase = phase >= period ? phase - period : phase;                              \
        }                                                                                  \
        phase += last - i;                                                                 \
        add_block(out + last, tile + last,                                                 \
                  pattern + (phase < period ? phase : phase + period));                    \
    }

#define GG_DEFINE_KERNELS(name, target)                                                    \
    target GG_DEFINE_ADD(gg_add_##name, gg_block_##name)                                   \
    target GG_DEFINE_MAP(gg_gray_##name, GG_GRAY)                                          \
    target GG_DEFINE_MAP(gg_ungray_##name, GG_UNGRAY)                                      \
    static const gg_kernels gg_##name = {gg_add_##name, gg_gray_##name, gg_ungray_##name};

static inline void gg_block_portable(uint8_t *out, const uint8_t *a,
                                   const uint8_t *b)
{
    int i;
    for (i = 0; i < GG_BLOCK; i += 16) { /* compilers turn each round into one vector */
        uint64_t x[2], y[2];
        memcpy(x, a + i, 16);
        memcpy(y, b + i, 16);
        x[0] += y[0];
        x[1] += y[1];
        memcpy(out + i, x, 16);
    }
}

GG_DEFINE_KERNELS(portable, GG_ANY_TARGET)

#ifdef GG_X86_64

GG_TARGET("avx2")
static inline void gg_block_avx2(uint8_t *out, const uint8_t *a, const uint8_t *b)
{
    int i;
    for (i = 0; i < GG_BLOCK; i += 32) {
        __m256i x = _mm256_loadu_si256((const __m256i *)(a + i));
        __m256i y = _mm256_loadu_si256((const __m256i *)(b + i));
        _mm256_storeu_si256((__m256i *)(out + i), _mm256_add_epi64(x, y));
    }
}

GG_DEFINE_KERNELS(avx2, GG_TARGET("avx2"))

#ifdef _MSC_VER
GG_TARGET("xsave") static int gg_has_avx2(void)
{
    int registers[4];
    __cpuid(registers, 0);
    if (registers[0] < 7) return 0;
    __cpuid(registers, 1);
    /* The system must save the AVX registers, or the CPU's support is of no use. */
    if (!(registers[2] & (1 << 27)) || (_xgetbv(0) & 6) != 6) return 0;
    __cpuidex(registers, 7, 0);
    return registers[1] & (1 << 5);
}
#else
static int gg_has_avx2(void) { return __builtin_cpu_supports("avx2"); }
#endif

#endif /* GG_X86_64 */

/* Returns the kernels of that name, or NULL if this CPU cannot run them. */
static const gg_kernels *gg_find_kernels(const char *name)
{
#ifdef GG_X86_64
    if (strcmp(name, "avx2") == 0 && gg_has_avx2()) return &gg_avx2;
#endif
    return strcmp(name, "portable") == 0 ? &gg_portable : NULL;
}

#endif
