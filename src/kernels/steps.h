/* The inner loops that read steps as masks of the positions that change. kernels.h
 * instantiates them.
 *
 * `weigh` adds to changes[j] how many steps have bit j, and widens bounds[0] and bounds[1] to the
 * fewest and the most bits in a step. `recurs` tells whether a step shares a bit with one of the
 * `run` before it, which may lie before the first. It needs room for 2 * (count + run) steps.
 */
#ifndef GRAYGEN_STEPS_H
#define GRAYGEN_STEPS_H

/* Every eighth bit is summed at once, in bytes that 240 steps cannot overflow. */
#define GG_DEFINE_WEIGH(name)                                                              \
    static void name(uint64_t *changes, uint32_t *bounds, const uint32_t *steps,           \
                     size_t count)                                                         \
    {                                                                                      \
        uint32_t least = bounds[0], most = bounds[1];                                      \
        size_t start, i, j;                                                                \
        for (start = 0; start < count; start += 240) {                                     \
            size_t end = start + 240 < count ? start + 240 : count;                        \
            uint32_t sums[8] = {0};                                                        \
            for (i = start; i < end; i++) {                                                \
                uint32_t bits = 0;                                                         \
                for (j = 0; j < 8; j++) {                                                  \
                    sums[j] += steps[i] >> j & 0x01010101u;                                \
                    bits += steps[i] >> j & 0x01010101u;                                   \
                }                                                                          \
                bits += bits >> 8;                                                         \
                bits = (bits + (bits >> 16)) & 255;                                        \
                least = bits < least ? bits : least;                                       \
                most = bits > most ? bits : most;                                          \
            }                                                                              \
            for (j = 0; j < 32; j++) changes[j] += sums[j % 8] >> j / 8 * 8 & 255;         \
        }                                                                                  \
        bounds[0] = least, bounds[1] = most;                                               \
    }

#define GG_FOUR(x, a, b, c) ((x)[0] | (x)[a] | (x)[b] | (x)[c])

/* windows[i] has the bits of `width` steps, from `run` before step i on. Four cover a run. */
#define GG_DEFINE_RECURS(name)                                                             \
    static int name(const uint32_t *steps, size_t count, size_t run, uint32_t *room)       \
    {                                                                                      \
        const uint32_t *windows = steps - run;                                             \
        uint32_t shared = 0;                                                               \
        size_t i, width, last, second;                                                     \
        for (width = 1; 4 * width < run; width *= 4) {                                     \
            uint32_t *__restrict wider = windows == room ? room + count + run : room;      \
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
