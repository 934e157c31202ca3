// What the engines see of the kernel that finds where a pattern may end (pattern_filter.h).
//
// This header is shared between instruction sets, so it must hold no function bodies.
#pragma once

#include <stddef.h>
#include <stdint.h>

// A tile of a text, cut into as many stretches as a vector has bits. Each bit works through one stretch.
// The stretch of bit l is `stride` letters from first + l * stride, and it reads `lead` letters before those.
struct SlicedText {
    const uint8_t* bytes;  // the low byte of each code of the whole text
    ptrdiff_t length;
    ptrdiff_t first, stride, lead;  // `stride` and `lead` are multiples of 8
    int letters;                    // bytes are below this
    const uint8_t* wanted;          // for each of them, whether a pattern holds it
    const uint32_t* matches;        // null, or for each of at most 32 letters a bit for each that it matches
    char* scratch;                  // (letters + 4) * (lead + stride) + 8 vectors
};

// The last letters of a pattern.
struct Suffix {
    const int32_t* codes;  // only their low bytes are compared
    ptrdiff_t length;  // above `limit`. Rounded up to a multiple of 4, and with `limit` added, at most `lead`
    ptrdiff_t limit;
    bool edits;  // or mismatches alone
};
