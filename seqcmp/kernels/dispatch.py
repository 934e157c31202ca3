"""Chooses the instruction set: the widest that the processor has, unless SEQCMP_SIMD names one."""

import os

import cython
from cython.cimports.libc.stdlib import getenv
from cython.cimports.seqcmp.kernels.kernels import Kernels, find_kernel_set

from seqcmp.model.errors import SeqcmpError

_NARROWEST_FIRST = ("portable", "avx2", "avx512")
USABLE = tuple([name for name in _NARROWEST_FIRST if find_kernel_set(name.encode()) != cython.NULL])
_WIDEST = cython.declare(Kernels, find_kernel_set(USABLE[len(USABLE) - 1].encode()))


def instruction_set() -> str:
    name = os.environ.get("SEQCMP_SIMD", "").lower() or USABLE[len(USABLE) - 1]
    if name not in USABLE:
        fault = "this processor cannot run it" if name in _NARROWEST_FIRST else "there is no such set"
        raise SeqcmpError(f"SEQCMP_SIMD is {name!r}, but {fault}; unset it, or use {', '.join(USABLE)}")
    return name


def active_kernels() -> Kernels:
    kernels: Kernels = named_kernels()
    return kernels if kernels else find_kernel_set(instruction_set().encode())


def named_kernels() -> Kernels:
    """The same in a few nanoseconds, or null unless SEQCMP_SIMD is unset or spells a usable set exactly."""
    name: cython.p_const_char = getenv(b"SEQCMP_SIMD")
    return find_kernel_set(name) if name and name[0] else _WIDEST
