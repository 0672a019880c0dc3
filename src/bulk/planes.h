/* The inner loops that read rows of bytes, a position at a time. kernels.h instantiates them.
 *
 * `turn` copies eight neighbouring bytes from each of `count` rows, a multiple of GG_TURNED, into
 * eight planes. `fold` appends a digit to each key: the byte, cut down to `cap`, less `low`. It
 * returns the greatest digit. `differ` adds 1 to changes[i] where plane[i] is not plane[i + 1].
 */
#ifndef GRAYGEN_PLANES_H
#define GRAYGEN_PLANES_H

#define GG_TURNED 16

#define GG_DEFINE_FOLD(name)                                                               \
    static uint8_t name(uint16_t *__restrict keys, uint16_t times,                         \
                        const uint8_t *__restrict plane, size_t count, uint8_t cap,        \
                        uint8_t low)                                                       \
    {                                                                                      \
        uint8_t most = 0;                                                                  \
        size_t i;                                                                          \
        for (i = 0; i < count; i++) {                                                      \
            uint8_t digit = (uint8_t)((plane[i] < cap ? plane[i] : cap) - low);            \
            most = digit > most ? digit : most;                                            \
            keys[i] = (uint16_t)((unsigned)keys[i] * times + digit);                       \
        }                                                                                  \
        return most;                                                                       \
    }

#define GG_DEFINE_DIFFER(name)                                                             \
    static void name(uint8_t *__restrict changes, const uint8_t *__restrict plane,         \
                     size_t count)                                                         \
    {                                                                                      \
        size_t i;                                                                          \
        for (i = 0; i < count; i++) changes[i] += plane[i] != plane[i + 1];                \
    }

static void gg_turn_portable(uint8_t *planes, size_t pitch, const uint8_t *rows, ptrdiff_t stride,
                             size_t count)
{
    uint8_t block[8 * GG_TURNED];
    size_t start, i, j;
    for (start = 0; start < count; start += GG_TURNED) {
        for (i = 0; i < GG_TURNED; i++)
            memcpy(block + 8 * i, rows + (ptrdiff_t)(start + i) * stride, 8);
        for (j = 0; j < 8; j++)
            for (i = 0; i < GG_TURNED; i++) planes[j * pitch + start + i] = block[8 * i + j];
    }
}

#ifdef GG_X86_64

/* Four rounds of interleaving, of ever wider items. */
GG_TARGET("avx2")
static void gg_turn_avx2(uint8_t *planes, size_t pitch, const uint8_t *rows, ptrdiff_t stride,
                         size_t count)
{
    __m128i a[8], b[8];
    size_t start;
    int i;
    for (start = 0; start < count; start += GG_TURNED) {
        for (i = 0; i < 8; i++) {
            const uint8_t *row = rows + (ptrdiff_t)(start + 2 * i) * stride;
            a[i] = _mm_unpacklo_epi8(_mm_loadl_epi64((const __m128i *)row),
                                     _mm_loadl_epi64((const __m128i *)(row + stride)));
        }
        for (i = 0; i < 4; i++) {
            b[i] = _mm_unpacklo_epi16(a[2 * i], a[2 * i + 1]);
            b[i + 4] = _mm_unpackhi_epi16(a[2 * i], a[2 * i + 1]);
        }
        for (i = 0; i < 4; i++) {
            a[i + (i & 2)] = _mm_unpacklo_epi32(b[2 * i], b[2 * i + 1]);
            a[i + (i & 2) + 2] = _mm_unpackhi_epi32(b[2 * i], b[2 * i + 1]);
        }
        for (i = 0; i < 8; i += 2) {
            uint8_t *plane = planes + i * pitch + start;
            _mm_storeu_si128((__m128i *)plane, _mm_unpacklo_epi64(a[i], a[i + 1]));
            _mm_storeu_si128((__m128i *)(plane + pitch), _mm_unpackhi_epi64(a[i], a[i + 1]));
        }
    }
}

#endif /* GG_X86_64 */

#endif
