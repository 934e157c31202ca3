from seqcmp.kernels.kernels cimport Kernels

cdef Kernels active_kernels() except NULL
cdef Kernels named_kernels() noexcept
