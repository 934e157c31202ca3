// Read, precompiled, before each module that Cython generates.
//
// Most of such a module is set-up, error handling and calls into Python. Optimising that takes most of the
// compiler's time and gains nothing. These settings leave typed loops as they are.
#include <Python.h>

#include <atomic>
#include <cmath>
#include <cstdlib>

// CYTHON_SMALL_CODE marks what runs only on import or on an error, such as the top level of a module.
// translate.py puts SEQCMP_GLUE on Cython's other helpers, in place of any request to inline them.
#ifdef __clang__
#define CYTHON_SMALL_CODE __attribute__((cold, optnone))
#define SEQCMP_GLUE
#else
#define CYTHON_SMALL_CODE __attribute__((cold, optimize("O0")))
// A loop would lose strict aliasing by inlining a function that lacks it.
#define SEQCMP_GLUE __attribute__((optimize("O1", "strict-aliasing")))
#endif

// Short cuts past Python's own functions, which would be spelled out at each call.
#define CYTHON_UNPACK_METHODS 0
#define CYTHON_FAST_THREAD_STATE 0

#define CYTHON_COMPRESS_STRINGS 0

// Each use of a Python object ends in one of these. As calls, they add no branches to optimise.
__attribute__((noinline, unused)) static void drop_reference(PyObject* object) { Py_XDECREF(object); }
#undef Py_XDECREF
#define Py_XDECREF(object) drop_reference((PyObject*)(object))
#undef Py_DECREF
#define Py_DECREF(object) drop_reference((PyObject*)(object))
