/* The inner loops that convert `count` unsigned items of 1, 2, 4 or 8 bytes, each by itself.
 *
 * `gray` takes ranks to words of the classic Gray code, xored with `shift`, and `ungray` takes them
 * back. `narrow` keeps the lowest byte of each item. All return the OR of their inputs, for a check
 * of bounds. `out` may be `in`, but no other overlap is allowed.
 *
 * `extend` makes of each byte the 64-bit item from `least` to `least` + 255 that ends in it.
 */
#ifndef GRAYGEN_MAPS_H
#define GRAYGEN_MAPS_H

typedef uint64_t (*gg_map)(uint8_t *out, const uint8_t *in, size_t count, size_t itemsize,
                           uint64_t shift);

/* In an item's own width, so that a vector holds as many as it can. */
#define GG_PUT memcpy(out + sizeof x * i, &x, sizeof x)
#define GG_GRAY(type) x ^= (type)(x >> 1) ^ (type)shift, GG_PUT
#define GG_SPREAD(type, by) x ^= (type)((by) < 8 * sizeof x ? x >> (by) % (8 * sizeof x) : 0)
#define GG_UNGRAY(type)                                                                    \
    x ^= (type)shift, GG_SPREAD(type, 1), GG_SPREAD(type, 2), GG_SPREAD(type, 4),          \
    GG_SPREAD(type, 8), GG_SPREAD(type, 16), GG_SPREAD(type, 32), GG_PUT
#define GG_NARROW(type) (void)shift, out[i] = (uint8_t)x

/* Plain loops, which a compiler can vectorise. */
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

GG_DEFINE_MAP(gg_gray_portable, GG_GRAY)
GG_DEFINE_MAP(gg_ungray_portable, GG_UNGRAY)
GG_DEFINE_MAP(gg_narrow_portable, GG_NARROW)

static void gg_extend_portable(uint8_t *out, const uint8_t *in, size_t count, uint64_t least)
{
    size_t i;
    for (i = 0; i < count; i++) {
        uint64_t x = least + (uint8_t)(in[i] - least);
        GG_PUT;
    }
}

#ifdef GG_X86_64

/* The helpers are inlined where `itemsize` is a constant, which leaves no test in their loops. */
#define GG_FOR_ITEMSIZE(helper, ...)                                                       \
    (itemsize == 8   ? helper(8, __VA_ARGS__)                                              \
     : itemsize == 4 ? helper(4, __VA_ARGS__)                                              \
     : itemsize == 2 ? helper(2, __VA_ARGS__)                                              \
                     : helper(1, __VA_ARGS__))

/* The OR of all the items of a vector. */
GG_TARGET("avx2") static GG_INLINE uint64_t gg_or_items(size_t itemsize, __m256i x)
{
    uint64_t all = gg_or_lanes(x);
    size_t bits;
    for (bits = 32; bits >= 8 * itemsize; bits /= 2) all |= all >> bits;
    return all & UINT64_MAX >> (64 - 8 * itemsize);
}

/* x ^ x >> by, for each item. */
GG_TARGET("avx2") static GG_INLINE __m256i gg_spread(size_t itemsize, __m256i x, int by)
{
    __m256i moved = itemsize == 8   ? _mm256_srli_epi64(x, by)
                    : itemsize == 4 ? _mm256_srli_epi32(x, by)
                                    : _mm256_srli_epi16(x, by);
    if ((size_t)by >= 8 * itemsize) return x;
    if (itemsize == 1) moved = _mm256_and_si256(moved, _mm256_set1_epi8((char)(0xFF >> by % 8)));
    return _mm256_xor_si256(x, moved);
}

GG_TARGET("avx2")
static GG_INLINE uint64_t gg_convert(size_t itemsize, int is_inverse, uint8_t *out,
                                     const uint8_t *in, size_t count, uint64_t shift)
{
    const uint64_t item = UINT64_MAX >> (64 - 8 * itemsize);
    const __m256i shifts = _mm256_set1_epi64x((int64_t)((shift & item) * (UINT64_MAX / item)));
    const size_t rest = count % (32 / itemsize), bytes = (count - rest) * itemsize;
    __m256i seen = _mm256_setzero_si256();
    uint64_t all;
    size_t at;
    for (at = 0; at < bytes; at += 32) {
        __m256i x = GG_LOAD(in + at);
        seen = _mm256_or_si256(seen, x);
        if (is_inverse) {
            x = gg_spread(itemsize, gg_spread(itemsize, _mm256_xor_si256(x, shifts), 1), 2);
            x = gg_spread(itemsize, gg_spread(itemsize, x, 4), 8);
            x = gg_spread(itemsize, gg_spread(itemsize, x, 16), 32);
        } else {
            x = _mm256_xor_si256(gg_spread(itemsize, x, 1), shifts);
        }
        GG_STORE(out + at, x);
    }
    all = gg_or_items(itemsize, seen);
    if (!rest) return all;
    return all | (is_inverse ? gg_ungray_portable : gg_gray_portable)(out + bytes, in + bytes, rest,
                                                                      itemsize, shift);
}

/* The items of a and then b, in half as many bytes each. Their lowest bytes are kept. */
GG_TARGET("avx2") static GG_INLINE __m256i gg_halve(size_t itemsize, __m256i a, __m256i b)
{
    const __m256i low = itemsize == 2 ? _mm256_set1_epi16(0xFF) : _mm256_set1_epi32(0xFF);
    if (itemsize == 8)
        a = _mm256_castps_si256(_mm256_shuffle_ps(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b),
                                                  _MM_SHUFFLE(2, 0, 2, 0)));
    else if (itemsize == 4)
        a = _mm256_packus_epi32(_mm256_and_si256(a, low), _mm256_and_si256(b, low));
    else
        a = _mm256_packus_epi16(_mm256_and_si256(a, low), _mm256_and_si256(b, low));
    return _mm256_permute4x64_epi64(a, _MM_SHUFFLE(3, 1, 2, 0));
}

GG_TARGET("avx2")
static GG_INLINE uint64_t gg_narrow(size_t itemsize, uint8_t *out, const uint8_t *in, size_t count)
{
    __m256i x[8], seen = _mm256_setzero_si256();
    uint64_t all;
    size_t i, size;
    for (; count >= 32; count -= 32, in += 32 * itemsize, out += 32) {
        for (i = 0; i < itemsize; i++) seen = _mm256_or_si256(seen, x[i] = GG_LOAD(in + 32 * i));
        for (size = itemsize; size > 1; size /= 2)
            for (i = 0; i < size / 2; i++) x[i] = gg_halve(size, x[2 * i], x[2 * i + 1]);
        GG_STORE(out, x[0]);
    }
    all = gg_or_items(itemsize, seen);
    return all | gg_narrow_portable(out, in, count, itemsize, 0);
}

GG_TARGET("avx2")
static uint64_t gg_gray_avx2(uint8_t *out, const uint8_t *in, size_t count, size_t itemsize,
                             uint64_t shift)
{
    return GG_FOR_ITEMSIZE(gg_convert, 0, out, in, count, shift);
}

GG_TARGET("avx2")
static uint64_t gg_ungray_avx2(uint8_t *out, const uint8_t *in, size_t count, size_t itemsize,
                               uint64_t shift)
{
    return GG_FOR_ITEMSIZE(gg_convert, 1, out, in, count, shift);
}

GG_TARGET("avx2")
static uint64_t gg_narrow_avx2(uint8_t *out, const uint8_t *in, size_t count, size_t itemsize,
                               uint64_t shift)
{
    (void)shift;
    return GG_FOR_ITEMSIZE(gg_narrow, out, in, count);
}

GG_TARGET("avx2")
static void gg_extend_avx2(uint8_t *out, const uint8_t *in, size_t count, uint64_t least)
{
    const __m256i leasts = _mm256_set1_epi64x((int64_t)least);
    const __m128i low = _mm_set1_epi8((char)least);
    size_t i, at = (0 - (uintptr_t)out) % 32 / 8; /* the items before an aligned store */
    at = at < count ? at : count;
    gg_extend_portable(out, in, at, least);
    for (; at + 16 <= count; at += 16) {
        __m128i x = _mm_sub_epi8(_mm_loadu_si128((const __m128i *)(in + at)), low);
        for (i = 0; i < 16; i += 4, x = _mm_srli_si128(x, 4))
            GG_STORE(out + 8 * (at + i), _mm256_add_epi64(_mm256_cvtepu8_epi64(x), leasts));
    }
    gg_extend_portable(out + 8 * at, in + at, count - at, least);
}

#endif /* GG_X86_64 */

#endif
