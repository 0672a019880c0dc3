# A set of keys, for `verify` to find a repeat among sparse words. A key has some 64-bit limbs.
#
# The set is split by hash into shards, each a hash table with linear probing. A shard grows by
# itself, so growing needs little spare memory. There are 1.25 to 1.9 slots of 8 bytes for each key.
# A key of one limb lies in its slot. Longer keys lie in a list, and the slot of each has its place
# there, counted from 1, in the low half, and its hash in the high half.

from cpython.mem cimport PyMem_RawFree, PyMem_RawMalloc, PyMem_RawRealloc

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
    PAGE_LIMBS = 1 << 15
    KEYS_AHEAD = 16  # their slots are fetched from memory while earlier keys are added


cdef struct Shard:
    uint64_t* slots  # 0 in a free one
    size_t room  # slots
    size_t count  # keys


cdef struct KeySet:  # begins as zeros, but for the first two fields
    size_t limbs
    # Sets must hash differently. Keys that move from one to another come in the order of the old
    # hashes, and with the same hashes they would pile up at one end of each small new shard.
    uint64_t seed
    bint has_zero  # the one-limb key that no slot can hold
    Shard shards[SHARDS]
    # The list of longer keys lies in pages of one size, which never move. Memory that one set frees
    # then suits the next, where a list that grew as a whole would leave gaps in the heap.
    uint64_t** pages
    size_t listed  # keys


cdef inline uint64_t hash_of_key(const uint64_t* key, size_t limbs, uint64_t seed) noexcept nogil:
    cdef uint64_t mixed = seed
    cdef size_t i
    for i in range(limbs):
        mixed = (mixed ^ key[i] ^ key[i] >> 32) * GOLDEN
        mixed = (mixed ^ mixed >> 29) * GOLDEN
    return mixed


cdef inline Shard* shard_of(KeySet* keys, uint64_t mixed) noexcept nogil:
    return &keys.shards[mixed >> 64 - SHARD_BITS]


cdef inline uint64_t hash_in_shard(uint64_t mixed) noexcept nogil:
    """Return the next 32 bits after those that chose the shard, in the high half."""
    return mixed << SHARD_BITS >> 32 << 32


cdef inline size_t home_slot(const Shard* shard, uint64_t inner_hash) noexcept nogil:
    """Slots are in the order of the hashes, so growing a shard writes it from end to end."""
    return high_product(inner_hash, shard.room)


cdef inline size_t next_slot(const Shard* shard, size_t slot) noexcept nogil:
    return slot + 1 if slot + 1 < shard.room else 0


cdef inline size_t keys_per_page(const KeySet* keys) noexcept nogil:
    return PAGE_LIMBS // keys.limbs


cdef inline size_t pages_in_use(const KeySet* keys) noexcept nogil:
    return (keys.listed + keys_per_page(keys) - 1) // keys_per_page(keys)


cdef inline uint64_t* listed_key(const KeySet* keys, size_t index) noexcept nogil:
    return keys.pages[index // keys_per_page(keys)] + index % keys_per_page(keys) * keys.limbs


cdef bint list_key(KeySet* keys, const uint64_t* key) noexcept nogil:
    """Append a long key. False if there is no room."""
    cdef size_t pages = keys.listed // keys_per_page(keys)
    cdef void* memory
    if keys.listed == UINT32_MAX:
        return False
    if keys.listed % keys_per_page(keys) == 0:
        memory = PyMem_RawRealloc(keys.pages, (pages + 1) * sizeof(uint64_t*))
        if memory == NULL:
            return False
        keys.pages = <uint64_t**>memory
        keys.pages[pages] = <uint64_t*>PyMem_RawMalloc(8 * PAGE_LIMBS)
        if keys.pages[pages] == NULL:
            return False
    memcpy(listed_key(keys, keys.listed), key, 8 * keys.limbs)
    keys.listed += 1
    return True


cdef inline uint64_t* find_key(
    const KeySet* keys, const Shard* shard, const uint64_t* key, size_t limbs, uint64_t inner_hash
) noexcept nogil:
    """Return the slot that has the key, or else the free one where it belongs."""
    cdef size_t slot = home_slot(shard, inner_hash)
    cdef uint64_t entry
    while entry := shard.slots[slot]:
        if limbs == 1:
            if entry == key[0]:
                break
        elif entry >> 32 == inner_hash >> 32:
            if not memcmp(listed_key(keys, <uint32_t>entry - 1), key, 8 * limbs):
                break
        slot = next_slot(shard, slot)
    return shard.slots + slot


cdef bint grow_shard(Shard* shard, size_t limbs, uint64_t seed) noexcept nogil:
    """False if there is no memory."""
    cdef size_t i, slot, room = max(shard.room + shard.room // 2, <size_t>FEWEST_SLOTS)
    cdef Shard old = shard[0]
    cdef uint64_t entry
    cdef void* memory = PyMem_RawCalloc(room, 8)
    if memory == NULL:
        return False
    prefer_huge_pages(memory, 8 * room)
    shard.slots, shard.room = <uint64_t*>memory, room
    for i in range(old.room):
        entry = old.slots[i]
        if not entry:
            continue
        if limbs == 1:
            slot = home_slot(shard, hash_in_shard(hash_of_key(&entry, 1, seed)))
        else:
            slot = home_slot(shard, entry >> 32 << 32)
        while shard.slots[slot]:
            slot = next_slot(shard, slot)
        shard.slots[slot] = entry
    PyMem_RawFree(old.slots)
    return True


cdef void empty_shard(Shard* shard) noexcept nogil:
    PyMem_RawFree(shard.slots)
    shard[0] = Shard(NULL, 0, 0)


cdef inline Py_ssize_t add_keys_of_size(
    KeySet* keys, const uint64_t* added, size_t count, size_t limbs
) noexcept nogil:
    cdef const uint64_t* key
    cdef uint64_t mixed
    cdef Shard* shard
    cdef uint64_t* slot
    cdef size_t i, address
    for i in range(count):
        mixed = hash_of_key(added + min(i + KEYS_AHEAD, count - 1) * limbs, limbs, keys.seed)
        shard = shard_of(keys, mixed)
        address = <size_t>shard.slots + 8 * home_slot(shard, hash_in_shard(mixed))
        prefetch(address)
        prefetch(address + 64)  # a search often runs into the next cache line
        key = added + i * limbs
        if limbs == 1 and not key[0]:
            if keys.has_zero:
                return i
            keys.has_zero = True
            continue
        mixed = hash_of_key(key, limbs, keys.seed)
        shard = shard_of(keys, mixed)
        if 5 * shard.count >= 4 * shard.room and not grow_shard(shard, limbs, keys.seed):
            return -1
        slot = find_key(keys, shard, key, limbs, hash_in_shard(mixed))
        if slot[0]:
            return i
        if limbs > 1 and not list_key(keys, key):
            return -1
        slot[0] = key[0] if limbs == 1 else hash_in_shard(mixed) | keys.listed
        shard.count += 1
    return count


cdef Py_ssize_t add_keys(KeySet* keys, const uint64_t* added, size_t count) noexcept nogil:
    """Add keys up to the first that is there already, and return how many were added; or -1 if
    there is no memory."""
    if keys.limbs == 1:  # with a constant, the compiler drops the loops over limbs
        return add_keys_of_size(keys, added, count, 1)
    return add_keys_of_size(keys, added, count, keys.limbs)
