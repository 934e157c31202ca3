// Gotoh's recurrence in a band of diagonals, one pair to a lane, with the traceback.
//
// engines/alignment/gotoh.py is the plain twin, down to its ties. engines/lanes/bands.py chooses the
// bands, and proves when they hold the optimum. The pairs of a group share the union of their bands
// and of their tables; a lane's cells outside its own table come after all those inside, and so
// change none of them. O(m w) time for a band of w diagonals, and half a byte a cell for the traceback.
#pragma once

#include "byte_scores.h"
#include "lane_costs.h"
#include "pair_group.h"

namespace {

template <class T>
class BandSweep {
    using V = Vector<T>;
    using Word = typename UnsignedOf<T>::type;
    static constexpr int CELLS_PER_WORD = 2 * sizeof(T);
    // Below any score that `Shape::fits` admits, with room to take a gap's first two letters off it.
    const T outside;

    // The move into a cell is in the low two bits, numbered as in seqcmp.model.path.
    enum Flag { PAIRED = 0, AT_ZERO = 1, INSERTED = 2, DELETED = 3, INSERTION_GOES_ON = 4, DELETION_GOES_ON = 8 };

    struct End {
        int64_t score, row, column;
    };

    const LaneModel& model;
    BandedBatch& batch;
    BandedPair* const* pairs;
    const int count;
    const Shape shape;
    const ByteScores bytes;
    const ptrdiff_t words_per_row;
    Scratch scratch;
    V *a, *b;  // the letters, from index 1
    V *h, *f;  // of the latest row, by column
    V* scores;  // of one row, unless the letters are plain
    uint32_t* backward_runs;
    Vector<Word>* flags;
    End ends[LANES<T>];
    V peak{};

public:
    BandSweep(const LaneModel& model, BandedBatch& batch, const PairGroup& group)
        : outside(LOWEST<T> + model.open + model.extend),
          model(model),
          batch(batch),
          pairs(group.pairs),
          count(group.count),
          shape(group.shape),
          bytes(model, !shape.plain),
          words_per_row(shape.width() / CELLS_PER_WORD + 1),
          scratch(batch.scratch),
          a(scratch.take<V>(shape.rows + 5)),
          b(scratch.take<V>(shape.columns + 5)),
          h(scratch.take<V>(shape.columns + 1)),
          f(scratch.take<V>(shape.columns + 1)),
          scores(scratch.take<V>(shape.columns + 1)),
          backward_runs(scratch.take<uint32_t>(shape.rows + shape.columns + 1)),
          flags(scratch.take<Vector<Word>>(0)) {}

    template <bool Local, bool Traced>
    NOINLINE void run() {
        const int64_t first_end = start(Local);
        for (ptrdiff_t i = 0; i <= shape.rows; ++i) {
            if (i > 0 && shape.plain) fill_row<Local, Traced, true>(i);
            else if (i > 0) fill_row<Local, Traced, false>(i);
            if (!Local && i >= first_end) note_ends(i);
        }
        for (int lane = 0; lane < count; ++lane) {
            pairs[lane]->score = Local ? peak[lane] : ends[lane].score;
            if constexpr (Traced) walk_back(lane);
        }
    }

private:
    static T& in_lane(V* vectors, ptrdiff_t index, int lane) { return ((T*)vectors)[index * LANES<T> + lane]; }

    int64_t border(int64_t letters, bool free) const {
        return free || letters == 0 ? 0 : -model.open - (letters - 1) * model.extend;
    }

    ptrdiff_t first_column(ptrdiff_t i) const { return larger<ptrdiff_t>(1, i + shape.low); }

    // Fills row 0, and returns the first row in which a path may end.
    NOINLINE int64_t start(bool local) {
        deal(a + 1, shape.rows, true);
        deal(b + 1, shape.columns, false);
        for (ptrdiff_t j = 0; j <= shape.columns; ++j) {
            h[j] = broadcast<T>(j > shape.high ? outside : border(j, model.free_b_start));
            f[j] = broadcast<T>(outside);
        }
        int64_t first_end = model.free_a_end ? 0 : shape.rows;
        for (int lane = 0; lane < count; ++lane) {
            ends[lane] = {local ? 0 : UNSCORED, 0, 0};
            first_end = smaller(first_end, pairs[lane]->rows);
        }
        return first_end;
    }

    // Letters go to their lanes four at a time, and are then spread over four vectors, in place.
    NOINLINE void deal(V* vectors, ptrdiff_t longest, bool of_a) {
        constexpr int PARTS = 4 / sizeof(T);  // lanes in a word
        const ptrdiff_t quads = longest / 4 + 1;
        Vector<uint32_t>* const words = (Vector<uint32_t>*)vectors;
        __builtin_memset(words, of_a ? A_PADDING : B_PADDING, quads * PARTS * sizeof(V));
        for (int lane = 0; lane < count; ++lane) {
            const BandedPair& pair = *pairs[lane];
            const uint8_t* codes = of_a ? batch.a + pair.a_offset : batch.b + pair.b_offset;
            uint8_t* place = (uint8_t*)(words + lane % PARTS) + lane / PARTS * 4;
            ptrdiff_t left = of_a ? pair.rows : pair.columns;
            for (; left >= 4; left -= 4, codes += 4, place += PARTS * sizeof(V), stay_scalar())
                __builtin_memcpy(place, codes, 4);
            for (; left > 0; --left, stay_scalar()) *place++ = *codes++;
        }
        for (ptrdiff_t quad = quads - 1; quad >= 0; --quad) {
            Vector<uint32_t> spread[4] = {};
            for (int part = 0; part < PARTS; ++part)
                for (int k = 0; k < 4; ++k) spread[k] |= (words[quad * PARTS + part] >> 8 * k & 0xff) << 16 * part;
            __builtin_memcpy(vectors + 4 * quad, spread, sizeof spread);
        }
    }

    // One shuffle serves all the lanes that have the same letter of A. False if too few do.
    NOINLINE bool shuffle_scores(ptrdiff_t i, ptrdiff_t first, ptrdiff_t last) {
        uint32_t letters = 0;
        for (int lane = 0; lane < count; ++lane)
            if (i <= pairs[lane]->rows) letters |= 1u << in_lane(a, i, lane);
        if (3 * __builtin_popcount(letters) > LANES<T>) return false;
        for (ptrdiff_t j = first; j <= last; ++j) scores[j] = V{};
        for (; letters; letters &= letters - 1) {
            const T letter = __builtin_ctz(letters);
            const V served = a[i] == letter;
            for (ptrdiff_t j = first; j <= last; ++j) scores[j] |= served & bytes.against<T>(letter, b[j]);
        }
        return true;
    }

    NOINLINE void gather_scores(ptrdiff_t i, ptrdiff_t first, ptrdiff_t last) {
        const int32_t* rows[LANES<T>];
        for (int lane = 0; lane < LANES<T>; ++lane) rows[lane] = model.table + in_lane(a, i, lane) * LANE_TABLE_SIDE;
        for (ptrdiff_t j = first; j <= last; ++j, stay_scalar())
            for (int lane = 0; lane < LANES<T>; ++lane) in_lane(scores, j, lane) = rows[lane][in_lane(b, j, lane)];
    }

    template <bool Local, bool Traced, bool Plain>
    INLINE void fill_row(ptrdiff_t i) {
        const ptrdiff_t first = first_column(i), last = smaller<ptrdiff_t>(shape.columns, i + shape.high);
        if (first > last + 1) return;
        if (!Plain && !(bytes.usable && shuffle_scores(i, first, last))) gather_scores(i, first, last);
        const V open = broadcast<T>(model.open), extend = broadcast<T>(model.extend);
        const V match = broadcast<T>(model.match), mismatch = broadcast<T>(model.mismatch), letter = a[i];
        V *const h = this->h, *const f = this->f;
        const V *const b = this->b, *const scores = this->scores;
        Vector<Word>* words = flags + (i - 1) * words_per_row;

        V diagonal = h[first - 1], deletion = broadcast<T>(outside), row_peak{};
        V here = h[first - 1] = broadcast<T>(i + shape.low <= 0 ? border(i, model.free_a_start) : outside);
        Vector<Word> word{};
        const auto cell = [&](ptrdiff_t j, int place) __attribute__((always_inline)) {
            const V above = h[j], insertion_opened = above - open, deletion_opened = here - open;
            const V paired = Plain ? (letter == b[j] ? diagonal + match : diagonal + mismatch) : diagonal + scores[j];
            const V insertion = f[j] = larger(f[j] - extend, insertion_opened);
            deletion = larger(deletion - extend, deletion_opened);
            here = h[j] = larger(larger(Local ? larger(paired, V{}) : paired, insertion), deletion);
            diagonal = above;
            if (Local) row_peak = larger(row_peak, here);
            if constexpr (Traced) {
                const auto bits = [](Flag flag) { return broadcast<Word>(flag); };
                Vector<Word> flag = here == insertion ? bits(INSERTED) : bits(DELETED);
                flag = here == paired ? bits(PAIRED) : flag;
                if (Local) flag = here == 0 ? bits(AT_ZERO) : flag;
                flag = insertion > insertion_opened ? flag + bits(INSERTION_GOES_ON) : flag;
                flag = deletion > deletion_opened ? flag + bits(DELETION_GOES_ON) : flag;
                word |= flag << 4 * place;
            }
        };
        ptrdiff_t j = first;
        for (; j + CELLS_PER_WORD <= last + 1; j += CELLS_PER_WORD, word = Vector<Word>{}) {
#pragma GCC unroll 8
            for (int place = 0; place < CELLS_PER_WORD; ++place) cell(j + place, place);
            if (Traced) *words++ = word;
        }
        for (int place = 0; j <= last; ++j, ++place) cell(j, place);
        if (Traced) *words = word;
        if (Local) note_peaks<Traced>(i, first, last, row_peak);
    }

    // Padding scores no more than 0, so it cannot raise a peak.
    template <bool Traced>
    INLINE void note_peaks(ptrdiff_t i, ptrdiff_t first, ptrdiff_t last, V row_peak) {
        if (Traced && any(row_peak > peak)) {
            V offsets{};
            for (ptrdiff_t j = last; j >= first; --j) offsets = h[j] == row_peak ? broadcast<T>(j - first) : offsets;
            for (int lane = 0; lane < count; ++lane)
                if (row_peak[lane] > peak[lane]) ends[lane] = {row_peak[lane], i, first + offsets[lane]};
        }
        peak = larger(peak, row_peak);
    }

    NOINLINE void note_ends(ptrdiff_t i) {
        for (int lane = 0; lane < count; ++lane) {
            const ptrdiff_t rows = pairs[lane]->rows, columns = pairs[lane]->columns;
            if (i > rows || (i < rows && !model.free_a_end)) continue;
            const ptrdiff_t first = larger<ptrdiff_t>(i + shape.low, i == rows && model.free_b_end ? 0 : columns);
            for (ptrdiff_t j = first; j <= smaller<ptrdiff_t>(columns, i + shape.high); ++j)
                if (in_lane(h, j, lane) > ends[lane].score) ends[lane] = {in_lane(h, j, lane), i, j};
        }
    }

    INLINE unsigned flag_at(int lane, ptrdiff_t i, ptrdiff_t j) const {
        const size_t place = j - first_column(i);
        const Word word = ((const Word*)(flags + (i - 1) * words_per_row + place / CELLS_PER_WORD))[lane];
        return word >> place % CELLS_PER_WORD * 4 & 15;
    }

    // Of the `most` letters before each place.
    static INLINE ptrdiff_t common_suffix(const uint8_t* a, const uint8_t* b, ptrdiff_t most) {
        ptrdiff_t length = 0;
        for (uint64_t x, y; length + 8 <= most; length += 8) {
            __builtin_memcpy(&x, a - length - 8, 8);
            __builtin_memcpy(&y, b - length - 8, 8);
            if (x != y) return length + __builtin_clzll(x ^ y) / 8;
        }
        while (length < most && a[-1 - length] == b[-1 - length]) ++length;
        return length;
    }

    NOINLINE void walk_back(int lane) {
        BandedPair& pair = *pairs[lane];
        const uint8_t *const a = batch.a + pair.a_offset, *const b = batch.b + pair.b_offset;
        BackwardPath path(backward_runs);
        ptrdiff_t i = ends[lane].row, j = ends[lane].column, similar = 0;
        // Where no pair scores more than two equal letters, a path that leaves those unpaired loses nothing by pairing
        // them and moving its last gap back. A pair wins ties, so their flags need not be read.
        const bool pairs_equal_letters = shape.plain && model.match > 0;
        while (i > 0 && j > 0) {
            if (pairs_equal_letters) {
                const ptrdiff_t same = common_suffix(a + i, b + j, smaller(i, j));
                path.add(BackwardPath::SAME, same);
                i -= same, j -= same;
                if (i == 0 || j == 0) break;
            }
            const ptrdiff_t row = i, column = j;
            const unsigned move = flag_at(lane, i, j) & 3;
            if (move == AT_ZERO) break;
            if (move == INSERTED) {
                while (flag_at(lane, i--, j) & INSERTION_GOES_ON) {}
                path.add(BackwardPath::INSERT, row - i);
            } else if (move == DELETED) {
                while (flag_at(lane, i, j--) & DELETION_GOES_ON) {}
                path.add(BackwardPath::DELETE, column - j);
            } else if (a[i - 1] != b[j - 1]) {
                similar += model.table[a[--i] * LANE_TABLE_SIDE + b[--j]] > 0;
                path.add(BackwardPath::DIFFERENT, 1);
            } else {
                do --i, --j;
                while (i > 0 && j > 0 && a[i - 1] == b[j - 1] && (flag_at(lane, i, j) & 3) == PAIRED);
                path.add(BackwardPath::SAME, row - i);
            }
        }
        pair.a_start = model.free_a_start ? i : 0;
        pair.b_start = model.free_b_start ? j : 0;
        pair.a_end = ends[lane].row;
        pair.b_end = ends[lane].column;
        path.add(BackwardPath::DELETE, j - pair.b_start);
        path.add(BackwardPath::INSERT, i - pair.a_start);
        path.hand_over(pair, similar, batch);
    }
};

template <class T>
int64_t sweep_group(const LaneModel& model, BandedBatch& batch, const PairGroup& group) {
    const bool traced = batch.runs;
    const int64_t cell_cycles = (traced ? 12 : 6) + (group.shape.plain ? 0 : 2 * LANES<T>);
    const int64_t cycles = group.shape.cells() * cell_cycles;
    if (cycles > group.cycles_alone(traced) || group.shape.scratch_bytes<T>(traced) > LANE_SCRATCH_BYTES) return 0;
    BandSweep<T> sweep(model, batch, group);
    if (model.local && traced) sweep.template run<true, true>();
    else if (model.local) sweep.template run<true, false>();
    else if (traced) sweep.template run<false, true>();
    else sweep.template run<false, false>();
    return cycles / CYCLES_PER_NANOSECOND;
}

// Takes the next group of pairs off the batch, and returns roughly the nanoseconds that they took.
int64_t align_group(const LaneModel* model, BandedBatch* batch) {
    if (Shape(batch->pairs[*batch->order]).fits<int16_t>(*model))
        return sweep_group<int16_t>(*model, *batch, take_group<int16_t>(*model, *batch));
    const PairGroup group = take_group<int32_t>(*model, *batch);
    return group.shape.fits<int32_t>(*model) ? sweep_group<int32_t>(*model, *batch, group) : 0;
}

}  // namespace
