// Running sums along a band of neighbouring diagonals, one diagonal in each lane.
//
// A row adds the scores of one letter of A against 64 consecutive letters of B, and takes away those of
// the row that leaves the window. With a matrix, each is a load from that letter's profile along B.
#pragma once

#include "kernels.h"
#include "vector.h"

namespace {

template <class T, bool Profiled>
ptrdiff_t slide_band(const WindowModel& model, Band& band, ptrdiff_t rows, Crossing* crossings) {
    constexpr int DEPTH = BAND_DIAGONALS / LANES<T>;
    const Vector<T> threshold = broadcast<T>(model.threshold);
    const Vector<T> match = broadcast<T>(model.match), mismatch = broadcast<T>(model.mismatch);
    const int32_t* const a = band.a;
    const T* const b = (const T*)model.b;
    const ptrdiff_t diagonal = band.diagonal, stride = model.stride, window = model.window;
    const ptrdiff_t end = band.row + rows, first_full = band.first_row + window;

    const auto scores = [=](ptrdiff_t row, int k) {
        const ptrdiff_t column = row + diagonal + k * LANES<T>;
        if constexpr (Profiled) return load(b + a[row] * stride + column);
        else return load(b + column) == (T)a[row] ? match : mismatch;
    };

    Vector<T> sums[DEPTH];
    __builtin_memcpy(sums, band.sums, sizeof sums);
    uint64_t passing = band.passing;
    ptrdiff_t count = 0;
    for (ptrdiff_t row = band.row; row < end; ++row) {
        const bool is_full = row >= first_full;
#pragma GCC unroll 8
        for (int k = 0; k < DEPTH; ++k) sums[k] += is_full ? scores(row, k) - scores(row - window, k) : scores(row, k);
        Vector<T> highest = sums[0];
#pragma GCC unroll 8
        for (int k = 1; k < DEPTH; ++k) highest = larger(highest, sums[k]);
        if (!passing && !any(highest >= threshold)) continue;

        uint8_t flags[BAND_DIAGONALS];
#pragma GCC unroll 8
        for (int k = 0; k < DEPTH; ++k) {
            const auto bytes = low_bytes<T>((Vector<T>)(sums[k] >= threshold));
            __builtin_memcpy(flags + k * LANES<T>, &bytes, sizeof bytes);
        }
        uint64_t now = 0;
        for (int lane = 0; lane < BAND_DIAGONALS; lane += 8) {
            // Each of eight flags keeps its own bit, and the product adds them up in the top byte.
            uint64_t eight;
            __builtin_memcpy(&eight, flags + lane, 8);
            now |= (eight & 0x8040201008040201) * 0x0101010101010101 >> 56 << lane;
        }
        if (now != passing) crossings[count++] = {row, passing = now};
    }
    __builtin_memcpy(band.sums, sums, sizeof sums);
    band.passing = passing;
    band.row = end;
    return count;
}

template <class T>
ptrdiff_t slide_lanes(const WindowModel& model, Band& band, ptrdiff_t rows, Crossing* crossings) {
    return (model.stride ? slide_band<T, true> : slide_band<T, false>)(model, band, rows, crossings);
}

ptrdiff_t slide(const WindowModel* model, Band* band, ptrdiff_t rows, Crossing* crossings) {
    const auto kernel = model->width == 2 ? slide_lanes<int16_t>
                        : model->width == 4 ? slide_lanes<int32_t>
                                            : slide_lanes<int64_t>;
    return kernel(*model, *band, rows, crossings);
}

}  // namespace
