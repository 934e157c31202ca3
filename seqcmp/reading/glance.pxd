from libc.stdint cimport uint8_t

cdef extern from "Python.h":
    bint is_ascii "PyUnicode_IS_ASCII"(object)
    Py_ssize_t length_of "PyUnicode_GET_LENGTH"(object)
    const uint8_t* bytes_of "PyUnicode_1BYTE_DATA"(object)

cdef enum:
    UNSURE = -1, DNA, RNA, PROTEIN, TEXT  # the places of the members of Alphabet


cdef int evident_alphabet(object a, object b, object named) except -2
