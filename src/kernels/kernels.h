/* The inner loops of bulk output, once per instruction set, and the CPU detection for them.
 *
 * `add` stores out[i] = tile[i] + pattern[i % period] for `bytes` bytes, adding in
 * 64-bit lanes. The caller guarantees that
 *   - no item overflows, so lanes may start at any multiple of `itemsize`;
 *   - `period` is at least GG_BLOCK and a multiple of `itemsize`;
 *   - the pattern goes on for GG_BLOCK bytes past `period`, and the tile past `bytes`.
 *
 * `flip` is the same with xor in place of the sum. `pour` is `add` for a part of an output of
 * `large` bytes or more, which the caches cannot hold. It prefetches, or else bypasses the caches.
 * `add` does neither: a prefetch from a page that was never touched costs more than the store.
 *
 * `gray` takes `count` unsigned ranks to words of the classic Gray code, xored with `shift`, and
 * `ungray` takes them back. Both return the OR of their inputs, for a check of bounds. `out` may
 * be `in`, but no other overlap is allowed. `narrow` keeps the lowest byte of each item, and
 * returns their OR too.
 *
 * `blend` adds gains[j] * (planes[j] - planes[2]) to the tile for j = 0 and 1, and copies the
 * result to `out` unless that is NULL. `bytes` is a multiple of GG_BLOCK. It works in lanes of
 * `itemsize` bytes or more, so no such item may overflow in the end.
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

#include "flips.h"
#include "planes.h"
#include "scores.h"
#include "steps.h"

#define GG_BLOCK 64   /* bytes per round: one cache line */
#define GG_AHEAD 2048 /* how far ahead of the stores to prefetch */
#define GG_SHORT 4096 /* fewer bytes do not repay the fence after streaming */

typedef uint64_t (*gg_map)(uint8_t *out, const uint8_t *in, size_t count, size_t itemsize,
                           uint64_t shift);

typedef void (*gg_join)(uint8_t *out, const uint8_t *tile, const uint8_t *pattern, size_t period,
                        size_t bytes, size_t itemsize);

typedef struct {
    size_t large;
    gg_join add, flip, pour;
    gg_map gray, ungray, narrow;
    void (*turn)(uint8_t *planes, size_t pitch, const uint8_t *rows, ptrdiff_t stride,
                 size_t count);
    uint8_t (*fold)(uint16_t *keys, uint16_t times, const uint8_t *plane, size_t count,
                    uint8_t cap, uint8_t low);
    void (*differ)(uint8_t *changes, const uint8_t *plane, size_t count, uint8_t bit);
    void (*weigh)(uint64_t *changes, uint8_t *weights, const uint8_t *steps, size_t count);
    int (*recurs)(const uint8_t *steps, size_t count, size_t run, uint8_t *room);
    void (*unlike)(uint64_t *bits, const uint8_t *a, const uint8_t *b, size_t count);
    void (*braid)(uint8_t *out, const uint8_t *a, const uint8_t *b, uint32_t phase,
                  uint32_t share, size_t count);
    void (*blend)(uint8_t *out, uint8_t *tile, const uint8_t **planes, const uint64_t *gains,
                  size_t bytes, size_t itemsize);
    size_t (*within)(const gg_sums *sums, uint64_t low, uint64_t width);
    int (*scale)(uint64_t *out, const uint64_t *units, size_t count, double unit, uint64_t small);
} gg_kernels;

/* In an item's own width, so that a vector holds as many as it can. */
#define GG_PUT memcpy(out + sizeof x * i, &x, sizeof x)
#define GG_GRAY(type) x ^= (type)(x >> 1) ^ (type)shift, GG_PUT
#define GG_SPREAD(type, by) x ^= (type)((by) < 8 * sizeof x ? x >> (by) % (8 * sizeof x) : 0)
#define GG_UNGRAY(type)                                                                    \
    x ^= (type)shift, GG_SPREAD(type, 1), GG_SPREAD(type, 2), GG_SPREAD(type, 4),          \
    GG_SPREAD(type, 8), GG_SPREAD(type, 16), GG_SPREAD(type, 32), GG_PUT
#define GG_NARROW(type) (void)shift, out[i] = (uint8_t)x

/* Plain loops, which the compiler vectorises for the instruction set in force. */
#define GG_MAP_ITEMS(type, convert)                                                        \
    if (itemsize == sizeof(type)) {                                                        \
        type x, seen = 0;                                                                  \
        for (i = 0; i < count; i++) {                                                      \
            memcpy(&x, in + sizeof x * i, sizeof x);                                       \
            seen |= x;                                                                     \
            convert(type);                                                                 \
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

/* The narrowest lanes multiply fastest. `wide` keeps C from making signed numbers of them. */
#define GG_BLEND_LANES(type, wide)                                                         \
    for (at = 0; at < bytes; at += GG_BLOCK) {                                             \
        type *lanes = (type *)(tile + at);                                                 \
        const type *a = (const type *)(first + at), *b = (const type *)(second + at);      \
        const type *less = (const type *)(third + at);                                     \
        for (i = 0; i < GG_BLOCK / sizeof(type); i++)                                      \
            lanes[i] += (type)((wide)x * (a[i] - less[i]) + (wide)y * (b[i] - less[i]));   \
        if (out) GG_PREFETCH((uintptr_t)out + at + GG_AHEAD);                              \
        if (out) memcpy(out + at, lanes, GG_BLOCK);                                        \
    }

#define GG_DEFINE_BLEND(name)                                                              \
    static void name(uint8_t *out, uint8_t *__restrict tile, const uint8_t **planes,       \
                     const uint64_t *gains, size_t bytes, size_t itemsize)                 \
    {                                                                                      \
        const uint8_t *first = planes[0], *second = planes[1], *third = planes[2];         \
        uint64_t x = gains[0], y = gains[1];                                               \
        size_t at, i;                                                                      \
        if (itemsize == 8) GG_BLEND_LANES(uint64_t, uint64_t)                              \
        else if (itemsize == 4) GG_BLEND_LANES(uint32_t, uint32_t)                         \
        else GG_BLEND_LANES(uint16_t, uint32_t)                                            \
    }

enum { GG_ADD, GG_FLIP, GG_PREFETCHED, GG_STREAMED };

/* The first and last blocks overlap their neighbours, so that the rest fill cache lines. */
#define GG_DEFINE_JOIN(name, join, mode)                                                   \
    static void name(uint8_t *out, const uint8_t *tile, const uint8_t *pattern,            \
                     size_t period, size_t bytes, size_t itemsize)                         \
    {                                                                                      \
        const int plain = mode == GG_FLIP ? GG_FLIP : GG_ADD;                              \
        size_t last = bytes - GG_BLOCK;                                                    \
        size_t i = (0 - (uintptr_t)out) & (GG_BLOCK - itemsize);                           \
        size_t phase = i;                                                                  \
        if (bytes < GG_BLOCK) {                                                            \
            uint8_t block[GG_BLOCK];                                                       \
            join(block, tile, pattern, plain);                                             \
            memcpy(out, block, bytes);                                                     \
            return;                                                                        \
        }                                                                                  \
        join(out, tile, pattern, plain);                                                   \
        for (; i < last; i += GG_BLOCK) {                                                  \
            if (mode == GG_PREFETCHED) GG_PREFETCH((uintptr_t)out + i + GG_AHEAD);         \
            join(out + i, tile + i, pattern + phase, mode);                                \
            phase += GG_BLOCK;                                                             \
            phase = phase >= period ? phase - period : phase;                              \
        }                                                                                  \
        phase += last - i;                                                                 \
        phase = phase < period ? phase : phase + period;                                   \
        join(out + last, tile + last, pattern + phase, plain);                             \
    }

#define GG_KERNELS(name, large, pour)                                                      \
    {large,            gg_add_##name,    gg_flip_##name,   pour,                           \
     gg_gray_##name,   gg_ungray_##name, gg_narrow_##name, gg_turn_##name,                 \
     gg_fold_##name,   gg_differ_##name, gg_weigh_##name,  gg_recurs_##name,               \
     gg_unlike_##name, gg_braid_##name,  gg_blend_##name,  gg_within_##name,                \
     gg_scale_##name}

#define GG_DEFINE_KERNELS(name, target)                                                    \
    target GG_DEFINE_JOIN(gg_add_##name, gg_block_##name, GG_ADD)                          \
    target GG_DEFINE_JOIN(gg_flip_##name, gg_block_##name, GG_FLIP)                        \
    target GG_DEFINE_JOIN(gg_pour_##name, gg_block_##name, GG_PREFETCHED)                  \
    target GG_DEFINE_MAP(gg_gray_##name, GG_GRAY)                                          \
    target GG_DEFINE_MAP(gg_ungray_##name, GG_UNGRAY)                                      \
    target GG_DEFINE_MAP(gg_narrow_##name, GG_NARROW)                                      \
    target GG_DEFINE_FOLD(gg_fold_##name)                                                  \
    target GG_DEFINE_DIFFER(gg_differ_##name)                                              \
    target GG_DEFINE_WEIGH(gg_weigh_##name)                                                \
    target GG_DEFINE_RECURS(gg_recurs_##name)                                              \
    target GG_DEFINE_SCALE(gg_scale_##name)                                                \
    target GG_DEFINE_BLEND(gg_blend_##name)                                                \
    static const gg_kernels gg_##name = GG_KERNELS(name, 4 << 20, gg_pour_##name);

static inline void gg_block_portable(uint8_t *out, const uint8_t *a, const uint8_t *b, int mode)
{
    int i;
    for (i = 0; i < GG_BLOCK; i += 16) { /* compilers turn each round into one vector */
        uint64_t x[2], y[2];
        memcpy(x, a + i, 16);
        memcpy(y, b + i, 16);
        x[0] = mode == GG_FLIP ? x[0] ^ y[0] : x[0] + y[0];
        x[1] = mode == GG_FLIP ? x[1] ^ y[1] : x[1] + y[1];
        memcpy(out + i, x, 16);
    }
}

GG_DEFINE_KERNELS(portable, GG_ANY_TARGET)

#ifdef GG_X86_64

GG_TARGET("avx2")
static inline void gg_block_avx2(uint8_t *out, const uint8_t *a, const uint8_t *b, int mode)
{
    int i;
    for (i = 0; i < GG_BLOCK; i += 32) {
        __m256i x = _mm256_loadu_si256((const __m256i *)(a + i));
        __m256i y = _mm256_loadu_si256((const __m256i *)(b + i));
        x = mode == GG_FLIP ? _mm256_xor_si256(x, y) : _mm256_add_epi64(x, y);
        if (mode == GG_STREAMED) _mm256_stream_si256((__m256i *)(out + i), x);
        else _mm256_storeu_si256((__m256i *)(out + i), x);
    }
}

GG_DEFINE_KERNELS(avx2, GG_TARGET("avx2"))

GG_TARGET("avx2") GG_DEFINE_JOIN(gg_stream_lines, gg_block_avx2, GG_STREAMED)

/* Streamed stores must be aligned, and fenced before another thread reads them. */
static void gg_pour_streamed(uint8_t *out, const uint8_t *tile, const uint8_t *pattern,
                             size_t period, size_t bytes, size_t itemsize)
{
    if ((uintptr_t)out % itemsize || bytes < GG_SHORT) {
        gg_add_avx2(out, tile, pattern, period, bytes, itemsize);
        return;
    }
    gg_stream_lines(out, tile, pattern, period, bytes, itemsize);
    _mm_sfence();
}

static const gg_kernels gg_streaming = GG_KERNELS(avx2, 32 << 20, gg_pour_streamed);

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

static inline int gg_is_amd(void)
{
    int registers[4];
    __cpuid(registers, 0);
    return memcmp(&registers[1], "Auth", 4) == 0;
}
#else
static int gg_has_avx2(void) { return __builtin_cpu_supports("avx2"); }
static inline int gg_is_amd(void) { return __builtin_cpu_is("amd"); }
#endif

#else
static inline int gg_is_amd(void) { return 0; }
#endif /* GG_X86_64 */

/* Returns the kernels of that name, or NULL if this CPU cannot run them. */
static const gg_kernels *gg_find_kernels(const char *name)
{
#ifdef GG_X86_64
    if (strcmp(name, "avx2") == 0 && gg_has_avx2()) return &gg_avx2;
    if (strcmp(name, "avx2-stream") == 0 && gg_has_avx2()) return &gg_streaming;
#endif
    return strcmp(name, "portable") == 0 ? &gg_portable : NULL;
}

#endif
