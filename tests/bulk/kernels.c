/* Checks the vector kernel that argv[1] names against plain loops, and prints a digest of its
 * output. .ci/cross runs this where there is no Python: on another architecture, under qemu. */
#include <stdio.h>

#include "kernels.h"

enum { MOST = 700, ROOM = MOST + 4 * GG_BLOCK };

static uint64_t state = 1;

static uint64_t draw(void)
{
    state = state * 6364136223846793005u + 1442695040888963407u;
    return state ^ (state >> 32);
}

static int add_is_right(const gg_kernels *kernels, uint8_t *out)
{
    uint8_t tile[ROOM], pattern[ROOM];
    size_t itemsize = (size_t)1 << (draw() % 4), start = draw() % GG_BLOCK, i;
    size_t bytes = draw() % MOST / itemsize * itemsize;
    size_t period = GG_BLOCK + draw() % 200 / itemsize * itemsize;
    for (i = 0; i < ROOM; i++) {
        tile[i] = draw() % 128;
        pattern[i] = i < period ? draw() % 128 : pattern[i - period];
        out[i] = 255;
    }
    kernels->add(out + start, tile, pattern, period, bytes, itemsize);
    for (i = 0; i < ROOM; i++) {
        size_t at = i - start;
        if (out[i] != (at < bytes ? tile[at] + pattern[at % period] : 255)) return 0;
    }
    return 1;
}

static int gray_is_right(const gg_kernels *kernels)
{
    uint64_t ranks[40], words[40], back[40], shift = draw(), all = 0;
    size_t count = draw() % 40, i;
    for (i = 0; i < count; i++) all |= ranks[i] = draw() >> (i + 1) % 32;
    if (kernels->gray((uint8_t *)words, (uint8_t *)ranks, count, 8, shift) != all) return 0;
    kernels->ungray((uint8_t *)back, (uint8_t *)words, count, 8, shift);
    for (i = 0; i < count; i++)
        if (words[i] != (ranks[i] ^ ranks[i] / 2 ^ shift) || back[i] != ranks[i]) return 0;
    return 1;
}

int main(int argc, char **argv)
{
    const gg_kernels *kernels = argc == 2 ? gg_find_kernels(argv[1]) : NULL;
    uint8_t out[ROOM];
    uint64_t digest = 0;
    int round, i;
    for (round = 0; round < 20000; round++) {
        if (!kernels || !add_is_right(kernels, out) || !gray_is_right(kernels)) {
            fprintf(stderr, "the kernel is missing, or wrong in round %d\n", round);
            return 1;
        }
        for (i = 0; i < ROOM; i++) digest = digest * 1000003 + out[i];
    }
    printf("%016llx\n", (unsigned long long)digest);
    return 0;
}
