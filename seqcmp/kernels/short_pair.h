// What the engines see of the kernel for one short pair. Like kernels.h, this header must hold no function bodies.
#pragma once

#include <stddef.h>
#include <stdint.h>

// A matrix takes codes below SHORT_TABLE_SIDE - 1, and has 0 elsewhere. Without one, codes are below SHORT_LETTERS.
enum { SHORT_TABLE_SIDE = 32, SHORT_LETTERS = 128, SHORT_LENGTH = 8192 };

// Every score fits 16 bits.
struct ShortModel {
    int has_table;
    int8_t low[SHORT_TABLE_SIDE][SHORT_TABLE_SIDE], high[SHORT_TABLE_SIDE][SHORT_TABLE_SIDE];  // the bytes of each score
    int32_t match, mismatch;  // the second is not positive
    int32_t best, worst;      // of all pairs, with 0
    int32_t open, extend;
    int local, free_a_start, free_a_end, free_b_start, free_b_end;
};

struct ShortPair {
    const uint8_t *a, *b;
    ptrdiff_t rows, columns;  // from 1 to SHORT_LENGTH
    // Null for the score alone. Else the end of a buffer, which is moved back over the runs of a Path.
    uint32_t* runs;
    ptrdiff_t a_start, b_start;
    int32_t score;
};
