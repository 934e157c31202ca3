// Edit distances of several short sequences, one in each word of a vector, from one text or from a text each.
//
// The lanes' sequences are the rows of their tables, so a letter of a shared text picks the match masks of
// all lanes with one load, and no carry crosses lanes (Hyyro, Fredriksson and Navarro 2005). The rows
// are swept in strips of as many words as stay in registers.
//
// A strip covers only the columns that a path within the limit can visit (Ukkonen 1985). Outside them
// the distance is taken to rise by one a step, which is the cost of a real path. So the right edges
// of the strips form a staircase to the last cell, and a distance is the length of the text plus the
// vertical differences down those edges.
//
// The plain twin is engines/distance/wagner_fischer.py.
#pragma once

#include "bit_rules.h"

namespace {

INLINE int32_t length_of(const Lanes& lanes, ptrdiff_t member) {
    return lanes.starts[lanes.members[member] + 1] - lanes.starts[lanes.members[member]];
}

// Gives each letter's mask the bits of all the letters that it matches. Masks lie `stride` apart.
void widen_masks(Words* masks, int stride, const Lanes& lanes) {
    Words own[32];
    for (int letter = 0; letter < lanes.letters; ++letter) own[letter] = masks[letter * stride];
    for (int letter = 0; letter < lanes.letters; ++letter)
        for (uint32_t others = lanes.matches[letter]; others; others &= others - 1)
            masks[letter * stride] |= own[__builtin_ctz(others)];
}

constexpr int STRIP_WORDS = 4, STRIP_ROWS = 64 * STRIP_WORDS;

struct SharedText {
    const uint8_t* codes;
    ptrdiff_t length;

    INLINE ptrdiff_t start(int) const { return 0; }
    INLINE Words has_started(ptrdiff_t) const { return broadcast<uint64_t>(1); }
    INLINE Words equal(const Words* masks, ptrdiff_t column) const { return masks[codes[column] * STRIP_WORDS]; }
};

// The lanes' own texts, which end together. Before its start a text holds a spare letter that matches nothing,
// and the border stays level, so its first column is carried along unchanged.
class OwnTexts {
public:
    ptrdiff_t length = 0;

    NOINLINE OwnTexts(const Lanes& lanes, const int64_t* texts, int count, uint16_t* scratch) : places(scratch) {
        ptrdiff_t lengths[WIDTH] = {};
        for (int lane = 0; lane < count; ++lane) {
            lengths[lane] = lanes.starts[texts[lane] + 1] - lanes.starts[texts[lane]];
            length = larger(length, lengths[lane]);
        }
        for (int lane = 0; lane < WIDTH; ++lane) {
            const uint8_t* codes = lanes.codes + (lane < count ? lanes.starts[texts[lane]] : 0);
            uint16_t* place = places + lane;
            starts[lane] = length - lengths[lane];
            for (ptrdiff_t left = start(lane); left--; place += WIDTH) *place = lanes.letters * STRIP_WORDS * WIDTH;
            for (const uint8_t* end = codes + lengths[lane]; codes < end; place += WIDTH) {
                stay_scalar();
                *place = *codes++ * STRIP_WORDS * WIDTH;
            }
        }
    }

    INLINE ptrdiff_t start(int lane) const { return starts[lane]; }
    INLINE Words has_started(ptrdiff_t column) const { return (starts - uint64_t(column + 1)) >> 63; }

    INLINE Words equal(const Words* masks, ptrdiff_t column) const {
        Words found;
#pragma GCC unroll 8
        for (int lane = 0; lane < WIDTH; ++lane)
            found[lane] = ((const uint64_t*)masks)[places[column * WIDTH + lane] + lane];
        return found;
    }

private:
    static constexpr int WIDTH = LANES<uint64_t>;

    uint16_t* places;  // [column][lane]: where the letter's masks lie in a strip
    Words starts = {};
};

template <class Rule>
class BitLanes {
public:
    explicit BitLanes(const Lanes& lanes) : lanes(lanes), count(smaller<ptrdiff_t>(lanes.count, LANES<uint64_t>)) {
        Scratch scratch(lanes.scratch);
        carries = scratch.take<Words>(LANE_LENGTH * Rule::BITS);
        places = scratch.take<uint16_t>(LANE_LENGTH * LANES<uint64_t>);
        masks = scratch.take<Words>(0);
        for (int lane = 0; lane < count; ++lane) height = larger<ptrdiff_t>(height, length_of(lanes, lane));
    }

    NOINLINE ptrdiff_t load() {
        for (ptrdiff_t top = 0; top < height; top += STRIP_ROWS) {
            Words* strip = masks_of(top);
            __builtin_memset(strip, 0, (lanes.letters + 1) * STRIP_WORDS * sizeof(Words));
            for (int lane = 0; lane < count; ++lane) {
                const uint8_t* codes = lanes.codes + lanes.starts[lanes.members[lane]] + top;
                const ptrdiff_t rows = smaller<ptrdiff_t>(STRIP_ROWS, length_of(lanes, lane) - top);
                for (ptrdiff_t row = 0; row < rows; ++row)
                    strip[codes[row] * STRIP_WORDS + (row >> 6)][lane] |= uint64_t{1} << (row & 63);
            }
            for (int word = 0; lanes.matches && word < STRIP_WORDS; ++word)
                widen_masks(strip + word, STRIP_WORDS, lanes);
        }
        return count;
    }

    ptrdiff_t measure_pairs(const int64_t* texts, ptrdiff_t limit, int32_t* distances) {
        load();
        measure(OwnTexts(lanes, texts, count, places), limit, distances);
        return count;
    }

    template <class Text>
    NOINLINE void measure(const Text text, ptrdiff_t limit, int32_t* distances) {
        const ptrdiff_t length = text.length;
        // The diagonals, column less row, that any lane needs.
        ptrdiff_t lowest = 0, highest = 0;
        unsigned open = 0;  // the lanes that have rows left, and may yet end within the limit
        for (int lane = 0; lane < count; ++lane) {
            const ptrdiff_t rows = length_of(lanes, lane), columns = length - text.start(lane), last = columns - rows;
            const ptrdiff_t bound = smaller(limit, SUBSTITUTES ? larger(rows, columns) : rows + columns);
            const bool is_near = magnitude(last) <= bound;
            distances[lane] = is_near ? columns : limit + 1;
            if (!is_near || !rows) continue;
            open |= 1u << lane;
            lowest = smaller(lowest, text.start(lane) + (last - bound) / 2);
            highest = larger(highest, text.start(lane) + (last + bound) / 2);
        }
        for (ptrdiff_t top = 0, reached = 0; open; top += STRIP_ROWS) {
            const int words = smaller<ptrdiff_t>(STRIP_WORDS, (height - top + 63) / 64);
            const ptrdiff_t bottom = top + 64 * words, end = smaller(length, bottom + highest);
            for (; reached < end; ++reached)
                for (int bit = 0; bit < Rule::BITS; ++bit)
                    carries[reached * Rule::BITS + bit] = SUBSTITUTES && !bit ? text.has_started(reached) ^ 1 : Words{};
            sweep<STRIP_WORDS>(words, masks_of(top), text, larger<ptrdiff_t>(0, top + lowest), end);

            for (int lane = 0; lane < count; ++lane) {
                if (!(open >> lane & 1)) continue;
                const ptrdiff_t rows = length_of(lanes, lane);
                distances[lane] += edge_sum(lane, smaller(bottom, rows) - top);
                // Neighbours differ by at most one, and a path must still get to the last diagonal.
                const ptrdiff_t corner = distances[lane] - (length - end);
                const bool is_lost = rows > bottom && corner - magnitude(end - bottom - (length - rows)) > limit;
                if (is_lost) distances[lane] = limit + 1;
                if (is_lost || rows <= bottom) open ^= 1u << lane;
            }
        }
    }

private:
    static constexpr bool SUBSTITUTES = Rule::BITS == 2;
    static constexpr uint8_t RISE = 0;  // the step of a border along which the distance grows

    const Lanes& lanes;
    const int count;
    ptrdiff_t height = 0;                 // of the longest sequence
    uint16_t* places;                     // for OwnTexts
    Words* carries;                       // [column][bit]: the differences along the bottom of the last strip
    Words* masks;                         // [strip][letter][word]: the rows that a letter matches
    Words edge[STRIP_WORDS][Rule::BITS];  // the differences down the last column swept

    static INLINE ptrdiff_t magnitude(ptrdiff_t value) { return larger(value, -value); }

    Words* masks_of(ptrdiff_t top) const { return masks + top / 64 * (lanes.letters + 1); }

    template <int Count, class Text>
    void sweep(int words, const Words* strip, const Text text, ptrdiff_t begin, ptrdiff_t end) {
        if constexpr (Count > 1)
            if (words < Count) return sweep<Count - 1>(words, strip, text, begin, end);
        Words column[Count][Rule::BITS], carry[Count][Rule::BITS] = {}, unused[Rule::TRACED];
        for (int word = 0; word < Count; ++word)
            for (int bit = 0; bit < Rule::BITS; ++bit) column[word][bit] = broadcast(-Rule::column_bit(RISE, bit));
        Words* const border = carries;
        // Each word runs a column behind the one above, so that none waits for a carry.
        const auto step = [&](ptrdiff_t lead, auto ramp) __attribute__((always_inline)) {
#pragma GCC unroll 8
            for (int word = Count - 1; word >= 0; --word) {
                const ptrdiff_t j = lead - word;
                if (ramp.value && (j < begin || j >= end)) continue;
                for (int bit = 0; bit < Rule::BITS; ++bit)
                    carry[word][bit] = word ? carry[word - 1][bit] : border[j * Rule::BITS + bit];
                Rule::advance(text.equal(strip + word, j), column[word], carry[word], unused);
                for (int bit = 0; word == Count - 1 && bit < Rule::BITS; ++bit)
                    border[j * Rule::BITS + bit] = carry[word][bit];
            }
        };
        ptrdiff_t lead = begin;
        for (; lead < begin + Count - 1; ++lead) step(lead, Choice<true>{});
        for (; lead < end; ++lead) step(lead, Choice<false>{});
        for (; lead < end + Count - 1; ++lead) step(lead, Choice<true>{});
        for (int word = 0; word < Count; ++word)
            for (int bit = 0; bit < Rule::BITS; ++bit) edge[word][bit] = column[word][bit];
    }

    // How much the distance grows down the first rows of the edge.
    int edge_sum(int lane, ptrdiff_t rows) const {
        int sum = 0;
        for (int word = 0; rows > 0; ++word, rows -= 64) {
            const uint64_t rises = edge[word][0][lane], falls = SUBSTITUTES ? edge[word][Rule::BITS - 1][lane] : ~rises;
            const int unused = larger<ptrdiff_t>(0, 64 - rows);
            sum += __builtin_popcountll(rises << unused) - __builtin_popcountll(falls << unused);
        }
        return sum;
    }
};

}  // namespace
