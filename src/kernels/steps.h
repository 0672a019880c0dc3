/* The inner loops that read steps as bytes, with a bit for each of eight positions that is set
 * where it changes. kernels.h instantiates them.
 *
 * `weigh` adds to changes[j] how many steps have bit j, and to weights[i] how many bits step i
 * has. `count` is a multiple of 4, and at most 1020. `recurs` tells whether a step shares a bit
 * with one of the `run` before it, which may lie before the first. It needs room for
 * 2 * (count + run) steps.
 */
#ifndef GRAYGEN_STEPS_H
#define GRAYGEN_STEPS_H

/* Four steps are summed at once, in bytes that cannot overflow. */
#define GG_DEFINE_WEIGH(name)                                                              \
    static void name(uint64_t *changes, uint8_t *__restrict weights,                       \
                     const uint8_t *__restrict steps, size_t count)                        \
    {                                                                                      \
        uint32_t sums[8] = {0}, four, bits;                                                \
        size_t i, j;                                                                       \
        for (i = 0; i < count; i += 4) {                                                   \
            memcpy(&four, steps + i, 4);                                                   \
            memcpy(&bits, weights + i, 4);                                                 \
            for (j = 0; j < 8; j++) {                                                      \
                sums[j] += four >> j & 0x01010101u;                                        \
                bits += four >> j & 0x01010101u;                                           \
            }                                                                              \
            memcpy(weights + i, &bits, 4);                                                 \
        }                                                                                  \
        for (j = 0; j < 8; j++) {                                                          \
            four = (sums[j] & 0x00FF00FFu) + (sums[j] >> 8 & 0x00FF00FFu);                 \
            changes[j] += (four + (four >> 16)) & 0xFFFF;                                  \
        }                                                                                  \
    }

#define GG_FOUR(x, a, b, c) ((x)[0] | (x)[a] | (x)[b] | (x)[c])

/* windows[i] has the bits of `width` steps, from `run` before step i on. Four cover a run. */
#define GG_DEFINE_RECURS(name)                                                             \
    static int name(const uint8_t *steps, size_t count, size_t run, uint8_t *room)         \
    {                                                                                      \
        const uint8_t *windows = steps - run;                                              \
        uint8_t shared = 0;                                                                \
        size_t i, width, last, second;                                                     \
        for (width = 1; 4 * width < run; width *= 4) {                                     \
            uint8_t *__restrict wider = windows == room ? room + count + run : room;       \
            for (i = 0; i < count + run - 4 * width; i++)                                  \
                wider[i] = GG_FOUR(windows + i, width, 2 * width, 3 * width);              \
            windows = wider;                                                               \
        }                                                                                  \
        last = run - width, second = width < last ? width : last;                          \
        for (i = 0; i < count; i++)                                                        \
            shared |= steps[i] & GG_FOUR(windows + i, second, last - second, last);        \
        return shared != 0;                                                                \
    }

#endif
