# The choice of vector kernels.

cdef extern from "bulk/kernels.h" nogil:
    enum: GG_BLOCK

    ctypedef uint64_t (*gg_map)(uint8_t*, const uint8_t*, size_t, size_t, uint64_t) noexcept nogil

    ctypedef struct gg_kernels:
        void (*add)(uint8_t*, const uint8_t*, const uint8_t*, size_t, size_t, size_t) noexcept nogil
        gg_map gray
        gg_map ungray

    const gg_kernels* gg_find_kernels(const char* name)

cdef const gg_kernels* kernel = gg_find_kernels("portable")


def kernels():
    """Return the names of the vector kernels that this CPU can run, the fastest first."""
    return [name for name in ("avx2", "portable") if gg_find_kernels(name.encode())]


def choose_kernel(str name not None):
    """Use the kernel of that name, or the fastest if it is empty, and return its name."""
    global kernel
    if name and name not in kernels():
        raise ImportError(f"GRAYGEN_KERNEL must be one of {kernels()} on this CPU, not {name!r}")
    name = name or kernels()[0]
    kernel = gg_find_kernels(name.encode())
    return name
