# KeyTable: the Python object that owns the hash table of keys.pxi.


@cython.final
@cython.no_gc
cdef class KeyTable:
    """Owns a KeySet."""

    cdef KeySet keys

    def __cinit__(self, size_t limbs=1):
        require(0 < limbs <= MAX_POSITIONS)
        self.keys.limbs = limbs
        self.keys.seed = <size_t><void*>self * GOLDEN  # no two tables have the same

    def __dealloc__(self):
        cdef size_t i
        self.empty_shards()
        for i in range(pages_in_use(&self.keys) if self.keys.listed else 0):
            PyMem_RawFree(self.keys.pages[i])
        PyMem_RawFree(self.keys.pages)

    def add(self, limbs):
        """Run `add_keys` on the keys that these 64-bit integers make up."""
        cdef Buffer source = engine_buffer(limbs)
        require(source.itemsize == 8 and <size_t>source.data % 8 == 0)
        added = add_keys(&self.keys, <uint64_t*>source.data, source.items // self.keys.limbs)
        if added < 0:
            raise MemoryError("no memory is left for the set of words met so far")
        return added

    def pop(self):
        """Remove some of the keys, and return their bytes, which are none if the set is empty.
        From then on, the set may fail to find the keys that are left."""
        return self.pop_shard() if self.keys.limbs == 1 else self.pop_page()

    cdef bytes pop_shard(self):
        cdef Shard* shard = self.keys.shards
        cdef size_t i, count = 0
        if self.keys.has_zero:
            self.keys.has_zero = False
            return bytes(8)
        while not shard.count:
            shard += 1
            if shard == self.keys.shards + SHARDS:
                return b""
        for i in range(shard.room):  # close the gaps
            shard.slots[count] = shard.slots[i]
            count += shard.slots[i] != 0
        try:
            return (<char*>shard.slots)[:8 * count]
        finally:
            empty_shard(shard)

    cdef bytes pop_page(self):
        self.empty_shards()
        if not self.keys.listed:
            return b""
        cdef size_t last = pages_in_use(&self.keys) - 1, kept = last * keys_per_page(&self.keys)
        popped = (<char*>self.keys.pages[last])[:8 * self.keys.limbs * (self.keys.listed - kept)]
        PyMem_RawFree(self.keys.pages[last])
        self.keys.listed = kept
        return popped

    cdef void empty_shards(self) noexcept:
        cdef size_t i
        for i in range(<size_t>SHARDS):
            empty_shard(&self.keys.shards[i])
