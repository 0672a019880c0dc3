/* The inner loops on lists of flips: the bit that each step changes, as a byte.
 *
 * `braid` merges two lists into `count` flips. Each adds `share` to `phase`, and comes from `a` if
 * that carries. Up to 16 bytes past the end of each list may be read, or of `out` written.
 *
 * `chain` xors `number` with moves[flip] for each flip, stores each result in 64 bits, and returns
 * the last. moves[j] is moves[0] rotated to the left by j, within n bits.
 */
#ifndef GRAYGEN_FLIPS_H
#define GRAYGEN_FLIPS_H

static uint64_t gg_chain_portable(uint8_t *out, const uint8_t *flips, size_t count,
                                  uint64_t number, const uint64_t *moves, int n)
{
    size_t i;
    (void)n;
    for (i = 0; i < count; i++) {
        number ^= moves[flips[i]];
        memcpy(out + 8 * i, &number, 8);
    }
    return number;
}

static void gg_braid_portable(uint8_t *out, const uint8_t *a, const uint8_t *b, uint32_t phase,
                              uint32_t share, size_t count)
{
    uint64_t sum = phase;
    size_t i;
    for (i = 0; i < count; i++, sum += share) {
        size_t taken = (size_t)(sum >> 32);
        uint8_t x = a[taken], y = b[i - taken];
        out[i] = (uint32_t)sum > ~share ? x : y;
    }
}

#ifdef GG_X86_64

/* Eight at a time, if the numbers fit in 32 bits. */
GG_TARGET("avx2")
static uint64_t gg_chain_avx2(uint8_t *out, const uint8_t *flips, size_t count, uint64_t number,
                              const uint64_t *moves, int n)
{
    const __m256i mask = _mm256_set1_epi32((int32_t)moves[0]), width = _mm256_set1_epi32(n);
    const __m256i all = _mm256_set1_epi32((int32_t)(UINT64_MAX >> (64 - n)));
    __m256i before = _mm256_set1_epi32((int32_t)number);
    size_t i, whole = n <= 32 ? count - count % 8 : 0;
    for (i = 0; i < whole; i += 8) {
        __m256i by = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)(flips + i)));
        __m256i x = _mm256_or_si256(_mm256_and_si256(_mm256_sllv_epi32(mask, by), all),
                                    _mm256_srlv_epi32(mask, _mm256_sub_epi32(width, by)));
        __m256i y;
        x = _mm256_xor_si256(x, _mm256_slli_si256(x, 4));
        x = _mm256_xor_si256(x, _mm256_slli_si256(x, 8));
        y = _mm256_shuffle_epi32(x, 255);
        x = _mm256_xor_si256(x, _mm256_permute2x128_si256(y, y, 8));
        y = _mm256_xor_si256(x, before);
        before = _mm256_xor_si256(before, _mm256_permutevar8x32_epi32(x, _mm256_set1_epi32(7)));
        _mm256_storeu_si256((__m256i *)(out + 8 * i),
                            _mm256_cvtepu32_epi64(_mm256_castsi256_si128(y)));
        _mm256_storeu_si256((__m256i *)(out + 8 * i + 32),
                            _mm256_cvtepu32_epi64(_mm256_extracti128_si256(y, 1)));
    }
    if (whole) memcpy(&number, out + 8 * whole - 8, 8);
    return gg_chain_portable(out + 8 * whole, flips + whole, count - whole, number, moves, n);
}

/* Sixteen at a time. Within those, byte j has as many of `a` before it as j shares carry by
 * themselves, and one more if their remainder carries with the phase. */
GG_TARGET("avx2")
static void gg_braid_avx2(uint8_t *out, const uint8_t *a, const uint8_t *b, uint32_t phase,
                          uint32_t share, size_t count)
{
    const uint32_t sign = 0x80000000u; /* the comparison is signed */
    const __m128i places = _mm_setr_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    uint32_t limits[16];
    uint8_t carries[16];
    uint64_t sum = 0;
    size_t i;
    for (i = 0; i < 16; i++) {
        sum += share;
        limits[i] = ~(uint32_t)sum ^ sign;
        carries[i] = (uint8_t)(sum >> 32);
    }
    sum = phase;
    for (i = 0; i < count; i += 16, sum += 16 * (uint64_t)share) {
        size_t taken = (size_t)(sum >> 32);
        __m256i now = _mm256_set1_epi32((int32_t)((uint32_t)sum ^ sign));
        __m256i more = _mm256_packs_epi32(
            _mm256_cmpgt_epi32(now, _mm256_loadu_si256((const __m256i *)limits)),
            _mm256_cmpgt_epi32(now, _mm256_loadu_si256((const __m256i *)(limits + 8))));
        __m128i mixed =
            _mm_packs_epi16(_mm256_castsi256_si128(more), _mm256_extracti128_si256(more, 1));
        __m128i after = _mm_sub_epi8(_mm_loadu_si128((const __m128i *)carries),
                                     _mm_shuffle_epi32(mixed, _MM_SHUFFLE(3, 1, 2, 0)));
        __m128i before = _mm_slli_si128(after, 1);
        __m128i x = _mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)(a + taken)), before);
        __m128i y = _mm_shuffle_epi8(_mm_loadu_si128((const __m128i *)(b + i - taken)),
                                     _mm_sub_epi8(places, before));
        _mm_storeu_si128((__m128i *)(out + i),
                         _mm_blendv_epi8(x, y, _mm_cmpeq_epi8(before, after)));
    }
}

#endif /* GG_X86_64 */

#endif
