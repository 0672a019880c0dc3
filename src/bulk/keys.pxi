# A set of keys, for `verify` to find a repeat among sparse words. A key has some 64-bit limbs.
#
# The set is split by hash into shards, each a hash table with linear probing. A shard grows by
# itself, so growing needs little spare memory, and the set takes 1.25 to 1.9 times its keys' size.

from cpython.mem cimport PyMem_RawFree

cdef extern from "Python.h" nogil:
    """
    /* Random access to much memory is faster on huge pages. NumPy asks for them likewise. */
    #ifdef __linux__
    #include <sys/mman.h>
    #endif
    static inline void gg_prefer_huge_pages(void *memory, size_t size)
    {
    #ifdef MADV_HUGEPAGE
        size_t skipped = (0 - (size_t)memory) % 4096;
        if (size >= 1 << 22) madvise((char *)memory + skipped, size - skipped, MADV_HUGEPAGE);
    #endif
    }
    """
    void* PyMem_RawCalloc(size_t, size_t)
    void prefer_huge_pages "gg_prefer_huge_pages"(void*, size_t)

cdef enum:
    SHARD_BITS = 4
    SHARDS = 1 << SHARD_BITS
    FEWEST_SLOTS = 16
    KEYS_AHEAD = 16  # their slots are fetched from memory while earlier keys are added


cdef struct Shard:
    uint64_t* slots  # a key of zeros marks a free one
    size_t room  # slots
    size_t count  # keys


cdef struct KeySet:  # begins as zeros, but for the first two fields
    size_t limbs
    # Sets must hash differently. Keys that move from one to another come in the order of the old
    # hashes, and with the same hashes they would pile up at one end of each small new shard.
    uint64_t seed
    bint has_zero  # the key that no slot can hold
    Shard shards[SHARDS]


cdef inline uint64_t hash_of_key(const uint64_t* key, size_t limbs, uint64_t seed) noexcept nogil:
    cdef uint64_t mixed = seed
    cdef size_t i
    for i in range(limbs):
        mixed = (mixed ^ key[i] ^ key[i] >> 32) * GOLDEN
        mixed = (mixed ^ mixed >> 29) * GOLDEN
    return mixed


cdef inline bint is_zero_key(const uint64_t* key, size_t limbs) noexcept nogil:
    cdef uint64_t bits = 0
    cdef size_t i
    for i in range(limbs):
        bits |= key[i]
    return not bits


cdef inline Shard* shard_of(KeySet* keys, uint64_t mixed) noexcept nogil:
    return &keys.shards[mixed >> 64 - SHARD_BITS]


cdef inline size_t home_slot(const Shard* shard, uint64_t mixed) noexcept nogil:
    """Slots are in the order of the hashes, so growing a shard writes it from end to end."""
    return high_product(mixed << SHARD_BITS, shard.room)


cdef inline bint put_key(
    Shard* shard, const uint64_t* key, size_t limbs, uint64_t mixed
) noexcept nogil:
    """Add a key that is not zero, given its hash, to a shard with room. False if it was there."""
    cdef size_t slot = home_slot(shard, mixed)
    while not is_zero_key(shard.slots + slot * limbs, limbs):
        if are_same_item(<uint8_t*>(shard.slots + slot * limbs), <const uint8_t*>key, 8 * limbs):
            return False
        slot = slot + 1 if slot + 1 < shard.room else 0
    memcpy(shard.slots + slot * limbs, key, 8 * limbs)
    shard.count += 1
    return True


cdef inline bint grow_shard(Shard* shard, size_t limbs, uint64_t seed) noexcept nogil:
    """False if there is no memory."""
    cdef size_t i, room = max(shard.room + shard.room // 2, <size_t>FEWEST_SLOTS)
    cdef Shard grown = Shard(<uint64_t*>PyMem_RawCalloc(room, 8 * limbs), room, 0)
    cdef const uint64_t* key
    if grown.slots == NULL:
        return False
    prefer_huge_pages(grown.slots, 8 * limbs * room)
    for i in range(shard.room):
        key = shard.slots + i * limbs
        if not is_zero_key(key, limbs):
            put_key(&grown, key, limbs, hash_of_key(key, limbs, seed))
    PyMem_RawFree(shard.slots)
    shard[0] = grown
    return True


cdef inline Py_ssize_t add_keys_of_size(
    KeySet* keys, const uint64_t* added, size_t count, size_t limbs
) noexcept nogil:
    cdef const uint64_t* key
    cdef uint64_t mixed
    cdef Shard* shard
    cdef size_t i, address
    for i in range(count):
        mixed = hash_of_key(added + min(i + KEYS_AHEAD, count - 1) * limbs, limbs, keys.seed)
        shard = shard_of(keys, mixed)
        address = <size_t>shard.slots + 8 * limbs * home_slot(shard, mixed)
        prefetch(address)
        prefetch(address + 64)  # a search often runs into the next cache line
        key = added + i * limbs
        if is_zero_key(key, limbs):
            if keys.has_zero:
                return i
            keys.has_zero = True
            continue
        mixed = hash_of_key(key, limbs, keys.seed)
        shard = shard_of(keys, mixed)
        if 5 * shard.count >= 4 * shard.room and not grow_shard(shard, limbs, keys.seed):
            return -1
        if not put_key(shard, key, limbs, mixed):
            return i
    return count


cdef Py_ssize_t add_keys(KeySet* keys, const uint64_t* added, size_t count) noexcept nogil:
    """Add keys up to the first that is there already, and return how many were added; or -1 if
    there is no memory."""
    if keys.limbs == 1:  # with a constant, the compiler drops the loops over limbs
        return add_keys_of_size(keys, added, count, 1)
    return add_keys_of_size(keys, added, count, keys.limbs)
