/* The inner loop of bulk output, once per instruction set, and the CPU detection for it.
 *
 * A kernel stores out[i] = tile[i] + pattern[i % period] for `bytes` bytes, adding in
 * 64-bit lanes. The caller guarantees that
 *   - no item overflows, so lanes may start at any multiple of `itemsize`;
 *   - `period` is at least GG_BLOCK and a multiple of `itemsize`;
 *   - the pattern goes on for GG_BLOCK bytes past `period`;
 *   - `bytes` is at least GG_BLOCK.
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

#define GG_BLOCK 64   /* bytes per round: one cache line */
#define GG_AHEAD 2048 /* how far ahead of the stores to prefetch */

typedef void (*gg_kernel)(unsigned char *out, const unsigned char *tile,
                          const unsigned char *pattern, size_t period, size_t bytes,
                          size_t itemsize);

/* The first and last blocks overlap their neighbours, so that the rest fill cache lines. */
#define GG_DEFINE_KERNEL(name, add_block)                                              \
    static void name(unsigned char *out, const unsigned char *tile,                    \
                     const unsigned char *pattern, size_t period, size_t bytes,        \
                     size_t itemsize)                                                  \
    {                                                                                  \
        size_t last = bytes - GG_BLOCK;                                                \
        size_t i = (0 - (uintptr_t)out) & (GG_BLOCK - itemsize);                       \
        size_t phase = i;                                                              \
        add_block(out, tile, pattern);                                                 \
        for (; i < last; i += GG_BLOCK) {                                              \
            GG_PREFETCH((uintptr_t)out + i + GG_AHEAD);                                \
            add_block(out + i, tile + i, pattern + phase);                             \
            phase += GG_BLOCK;                                                         \
            phase = phase >= period ? phase - period : phase;                          \
        }                                                                              \
        phase += last - i;                                                             \
        add_block(out + last, tile + last,                                             \
                  pattern + (phase < period ? phase : phase + period));                \
    }

static inline void gg_add_portable(unsigned char *out, const unsigned char *a,
                                   const unsigned char *b)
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

GG_DEFINE_KERNEL(gg_kernel_portable, gg_add_portable)

#ifdef GG_X86_64

GG_TARGET("avx2")
static inline void gg_add_avx2(unsigned char *out, const unsigned char *a, const unsigned char *b)
{
    int i;
    for (i = 0; i < GG_BLOCK; i += 32) {
        __m256i x = _mm256_loadu_si256((const __m256i *)(a + i));
        __m256i y = _mm256_loadu_si256((const __m256i *)(b + i));
        _mm256_storeu_si256((__m256i *)(out + i), _mm256_add_epi64(x, y));
    }
}

GG_TARGET("avx2") GG_DEFINE_KERNEL(gg_kernel_avx2, gg_add_avx2)

GG_TARGET("avx512f")
static inline void gg_add_avx512(unsigned char *out, const unsigned char *a, const unsigned char *b)
{
    _mm512_storeu_si512(out, _mm512_add_epi64(_mm512_loadu_si512(a), _mm512_loadu_si512(b)));
}

GG_TARGET("avx512f") GG_DEFINE_KERNEL(gg_kernel_avx512, gg_add_avx512)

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

/* Returns the kernel of that name, or NULL if this CPU cannot run it. */
static gg_kernel gg_find_kernel(const char *name)
{
#ifdef GG_X86_64
    if (strcmp(name, "avx2") == 0 && gg_has_avx2()) return gg_kernel_avx2;
    if (strcmp(name, "avx512") == 0) return gg_kernel_avx512;
#endif
    return strcmp(name, "portable") == 0 ? gg_kernel_portable : NULL;
}

#endif
