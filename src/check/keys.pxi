# `insert_keys`: the hash table in which `verify` finds a repeat among sparse words.
#
# A key is some 64-bit limbs, and so is a slot, which holds zeros while it is free. The slots are
# probed linearly. The key of zeros has one more slot to itself, after the others, and marks it
# with a 1. graygen/_check/seen.py owns the slots, and replaces them before they are full.

cdef enum:
    KEYS_AHEAD = 16  # their slots are fetched from memory while earlier keys are added


cdef inline size_t home_slot(const uint64_t* key, size_t limbs, size_t room) noexcept nogil:
    """Slots are in the order of the hashes, so moving to a larger table writes it end to end."""
    cdef uint64_t mixed = 0
    cdef size_t i
    for i in range(limbs):
        mixed = (mixed ^ key[i] ^ key[i] >> 32) * GOLDEN
        mixed = (mixed ^ mixed >> 29) * GOLDEN
    return high_product(mixed, room)


cdef inline bint is_same_key(const uint64_t* a, const uint64_t* b, size_t limbs) noexcept nogil:
    """`b` may be NULL, for the key of zeros."""
    cdef size_t i
    for i in range(limbs):
        if a[i] != (b[i] if b else 0):
            return False
    return True


cdef inline size_t insert_keys(
    uint64_t* slots, size_t room, const uint64_t* keys, size_t count, size_t limbs
) noexcept nogil:
    """Add keys up to the first that is there already, and return how many were added."""
    cdef const uint64_t* key
    cdef size_t i, slot, probes
    for i in range(count):
        key = keys + min(i + KEYS_AHEAD, count - 1) * limbs
        prefetch(<size_t>(slots + home_slot(key, limbs, room) * limbs))
        key = keys + i * limbs
        if is_same_key(key, NULL, limbs):
            if slots[room * limbs]:
                return i
            slots[room * limbs] = 1
            continue
        slot, probes = home_slot(key, limbs, room), 0
        while not is_same_key(slots + slot * limbs, NULL, limbs):
            if is_same_key(slots + slot * limbs, key, limbs) or probes == room:
                return i
            slot, probes = slot + 1 if slot + 1 < room else 0, probes + 1
        memcpy(slots + slot * limbs, key, 8 * limbs)
    return count
