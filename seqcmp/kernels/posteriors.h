// What the engines see of pair_hmm.h. Like kernels.h, it must hold no function bodies.
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { PIVOT_LANES = 16, CERTAIN = 1 << 12 };

// The factors by which gaps multiply the odds of an alignment. None is above 1.
struct GapOdds {
    float open[2], extend[2];  // of short gaps and of long ones
    float overhang;            // of a gap at an end, whatever its length
};

// A row's letter lies at a site of a pivot with this chance, out of CERTAIN.
struct Link {
    int32_t row, site, chance;
};

// One sequence against PIVOT_LANES others, the pivots. Site j * PIVOT_LANES + l is place j of pivot l.
struct PivotTable {
    GapOdds gaps;
    float least;        // chance that is listed
    const float* odds;  // by letter and site: between 2^-12 and 2^12, and 0 past a pivot's end
    const int32_t* lengths;
    ptrdiff_t columns;
    const int32_t* codes;
    ptrdiff_t rows;
    char* scratch;  // of (rows + 5) * (columns + 2) * PIVOT_LANES floats
    Link* links;
    ptrdiff_t most_links;  // for each row and pivot
};
