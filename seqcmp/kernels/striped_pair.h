// Gotoh's recurrence on the whole table of one short pair, with next to no set-up.
//
// Each lane owns `depth` consecutive columns (Farrar 2007). A row is first filled as if no gap crossed from
// one lane to the next; a prefix scan then finds the gaps that do (Daily 2016). The path is traced from H
// alone, and is that of engines/alignment/gotoh.py.
#pragma once

#include <stdlib.h>

#include "byte_scores.h"
#include "kernels.h"
#include "vector.h"

namespace {

// The score of each of these codes against one letter. Padding scores at most 0.
template <class T>
INLINE Vector<T> striped_scores(const ShortModel& model, uint8_t letter, Vector<T> codes) {
    constexpr int SPARE_BITS = 8 * sizeof(T) - 8;
    if (!model.has_table) return codes == (T)letter ? broadcast<T>(model.match) : broadcast<T>(model.mismatch);
    const Vector<T> low = (Vector<T>)look_up(model.low[letter], (Vector<int8_t>)codes);
    const Vector<T> high = (Vector<T>)look_up(model.high[letter], (Vector<int8_t>)codes);
    return high << SPARE_BITS >> (SPARE_BITS - 8) | (low & 255);
}

// Carries the gap that enters each lane on into the later ones. It loses `decay` in crossing a lane.
template <class T, int Count = 1>
INLINE Vector<T> carried_on(Vector<T> gaps, Vector<T> decay, Vector<T> lowest) {
    if constexpr (Count == LANES<T>) return gaps;
    else return carried_on<T, 2 * Count>(larger(gaps, shift_lanes<T, Count>(gaps - decay, lowest)), decay + decay, lowest);
}

template <class T>
struct StripedTable {
    static constexpr T PADDING = 255;

    const ShortModel& model;
    ShortPair& pair;
    ptrdiff_t depth, stride;  // vectors in a row, and from one row to the next: 0 if only the latest is kept
    Vector<T>*cells = nullptr, *insertions = nullptr;
    const Vector<T>* profiles[SHORT_LETTERS];  // set for the letters of A
    int16_t* places = nullptr;                 // of each column, from 1, in its row
    ptrdiff_t end_row = 0, end_column = 0;

    StripedTable(const ShortModel& model, ShortPair& pair)
        : model(model), pair(pair), depth((pair.columns + LANES<T> - 1) / LANES<T>), stride(pair.runs ? depth : 0) {}

    int32_t border(ptrdiff_t letters, bool is_free) const {
        return is_free || !letters ? 0 : -model.open - model.extend * (letters - 1);
    }

    int32_t at(ptrdiff_t row, ptrdiff_t column) const {
        return column ? ((const T*)(cells + row * stride))[places[column]] : border(row, model.free_a_start);
    }

    size_t bytes() const {
        const ptrdiff_t letters = smaller<ptrdiff_t>(pair.rows, model.has_table ? SHORT_TABLE_SIDE : SHORT_LETTERS);
        return ((letters + 4) * depth + pair.rows * stride) * VECTOR_BYTES + 6 * 64;
    }

    void lay_out(Scratch scratch) {
        const ptrdiff_t depth = this->depth, columns = pair.columns;
        places = scratch.take<int16_t>(columns + 1);
        insertions = scratch.take<Vector<T>>(depth);
        cells = scratch.take<Vector<T>>(depth + pair.rows * stride);
        Vector<T>* codes = scratch.take<Vector<T>>(depth);
        const T open = model.free_b_start ? 0 : model.open, extend = model.free_b_start ? 0 : model.extend;
        for (ptrdiff_t k = 0; k < depth; ++k) {
            codes[k] = broadcast(PADDING);
            cells[k] = -(open + (lane_numbers<T>() * (T)depth + (T)k) * extend);
            insertions[k] = cells[k] - (T)model.open;
        }
        for (ptrdiff_t column = 0, lane = 0, k = 0; column < columns; ++column) {
            ((T*)codes)[places[column + 1] = k * LANES<T> + lane] = pair.b[column];
            if (++k == depth) k = 0, ++lane;
        }
        bool is_met[SHORT_LETTERS] = {};
        uint8_t letters[SHORT_LETTERS + 1];
        int count = 0;
        for (ptrdiff_t row = 0; row < pair.rows; ++row) {
            letters[count] = pair.a[row];
            count += !is_met[pair.a[row]];
            is_met[pair.a[row]] = true;
        }
        Vector<T>* profile = scratch.take<Vector<T>>(count * depth);
        for (int index = 0; index < count; ++index) {
            profiles[letters[index]] = profile;
            for (ptrdiff_t k = 0; k < depth; ++k) *profile++ = striped_scores<T>(model, letters[index], codes[k]);
        }
    }

    // Of equal ends, the first in row order counts.
    void offer_end(ptrdiff_t row, ptrdiff_t column) {
        if (at(row, column) > pair.score) pair.score = at(row, column), end_row = row, end_column = column;
    }

    template <bool Local>
    NOINLINE void fill() {
        const ptrdiff_t depth = this->depth, stride = this->stride, rows = pair.rows;
        const Vector<T> open = broadcast<T>(model.open), extend = broadcast<T>(model.extend);
        const Vector<T> lowest = broadcast<T>(sizeof(T) == 2 ? INT16_MIN : INT32_MIN), decay = extend * (T)depth;
        Vector<T>*const insertions = this->insertions, *row = cells;
        Vector<T> highest{}, highest_rows{}, left{}, last = row[depth - 1];
        pair.score = Local ? 0 : INT32_MIN;
        for (ptrdiff_t i = 1; i <= rows; ++i) {
            if (!Local && model.free_a_end) offer_end(i - 1, pair.columns);
            const Vector<T>*above = row, *scores = profiles[pair.a[i - 1]];
            const Vector<T> highest_before = highest;
            Vector<T> diagonal = shift_lanes<T>(last, left), deletion = lowest + extend;
            row += stride;
            for (ptrdiff_t k = 0; k < depth; ++k) {
                const Vector<T> up = above[k], insertion = larger(insertions[k] - extend, up - open);
                Vector<T> best = larger(diagonal + scores[k], Local ? larger(insertion, Vector<T>{}) : insertion);
                if constexpr (Local) highest = larger(highest, best);
                insertions[k] = insertion;
                row[k] = last = larger(best, deletion);
                deletion = larger(deletion - extend, best - open);
                diagonal = up;
            }
            if constexpr (Local) highest_rows = highest > highest_before ? broadcast<T>(i) : highest_rows;
            else left = broadcast<T>(border(i, model.free_a_start));
            deletion = carried_on<T>(shift_lanes<T>(deletion, left - open), decay, lowest);
            last = larger(last, deletion - (decay - extend));
            for (ptrdiff_t k = 0; k < depth; ++k, deletion -= extend) row[k] = larger(row[k], deletion);
        }
        if constexpr (Local) {
            find_peak(highest, highest_rows);
        } else {
            for (ptrdiff_t j = model.free_b_end ? 0 : pair.columns; j <= pair.columns; ++j) offer_end(rows, j);
        }
    }

    // A cell of padding is no higher than a real one in its row or above, so it misleads neither search.
    void find_peak(Vector<T> highest, Vector<T> rows) {
        T score = 0, row = pair.rows;
        for (int lane = 0; lane < LANES<T>; ++lane) score = larger<T>(score, highest[lane]);
        pair.score = score;
        if (!pair.runs || !score) return;
        rows = highest == score ? rows : broadcast(row);
        for (int lane = 0; lane < LANES<T>; ++lane) row = smaller<T>(row, rows[lane]);
        for (end_row = row; at(end_row, end_column) != score;) ++end_column;
    }

    // The shortest gap that gives a cell its value, or 0. F and E are at most H, which bounds the longer ones.
    ptrdiff_t gap_into(ptrdiff_t row, ptrdiff_t column, bool is_insertion) const {
        const int32_t value = at(row, column);
        for (ptrdiff_t length = 1; length <= (is_insertion ? row : column); ++length) {
            const int32_t start = is_insertion ? at(row - length, column) : at(row, column - length);
            if (start + border(length, false) == value) return length;
            if (start - model.extend * length < value) break;
        }
        return 0;
    }

    int32_t score_of(uint8_t x, uint8_t y) const {
        if (model.has_table) return 256 * model.high[x][y] + (uint8_t)model.low[x][y];
        return x == y ? model.match : model.mismatch;
    }

    void walk_back() {
        ptrdiff_t row = end_row, column = end_column;
        uint32_t *runs = pair.runs, run = 0;
        const auto back = [&](uint32_t operation, ptrdiff_t count) {
            const bool is_new = !run || (run & 3) != operation;
            runs -= is_new;
            *runs = run = (is_new ? operation : run) + 4 * count;
            row -= count * (operation != MOVE_DELETE);
            column -= count * (operation != MOVE_INSERT);
        };
        while (row && column && !(model.local && at(row, column) == 0)) {
            const uint8_t x = pair.a[row - 1], y = pair.b[column - 1];
            if (at(row, column) == at(row - 1, column - 1) + score_of(x, y)) back(MOVE_PAIR + (x != y), 1);
            else if (const ptrdiff_t length = gap_into(row, column, true)) back(MOVE_INSERT, length);
            else back(MOVE_DELETE, gap_into(row, column, false));
        }
        if (column && !model.free_b_start) back(MOVE_DELETE, column);
        if (row && !model.free_a_start) back(MOVE_INSERT, row);
        pair.runs = runs, pair.a_start = row, pair.b_start = column;
    }

    bool solve() {
        char* memory = (char*)malloc(bytes());
        if (!memory) return false;
        lay_out(Scratch(memory));
        model.local ? fill<true>() : fill<false>();
        if (pair.runs) walk_back();
        free(memory);
        return true;
    }
};

// No cell is above a path of best pairs, or below one of two gaps. A candidate is at most a pair and a gap lower.
bool align_short(const ShortModel* model, ShortPair* pair) {
    const int64_t highest = model->best * smaller(pair->rows, pair->columns);
    const int64_t lowest = model->worst - 3 * model->open - model->extend * (pair->rows + pair->columns + 64);
    if (highest <= INT16_MAX && lowest >= INT16_MIN) return StripedTable<int16_t>(*model, *pair).solve();
    return StripedTable<int32_t>(*model, *pair).solve();
}

}  // namespace
