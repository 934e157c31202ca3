// Deals targets to the lanes, a few columns at a time. A lane whose target has ended takes the next.
#pragma once

#include "lanes.h"
#include "vector.h"

namespace {

template <class T, int Columns>
class TargetColumns {
    struct Lane {
        const Target* target;  // null while idle
        int64_t column;
    };

    Lane lanes[LANES<T>] = {};

public:
    T codes[Columns][LANES<T>];
    T fresh[LANES<T>];  // whether a lane's target starts in these columns
    bool any_ending = false;

    // `next` gives a target, or null. False once every lane is idle.
    template <class Next>
    NOINLINE bool deal(Next next) {
        uint8_t letters[LANES<T>][Columns];
        __builtin_memset(letters, B_PADDING, sizeof letters);
        bool busy = false, ending = false;
        for (int index = 0; index < LANES<T>; ++index) {
            Lane& lane = lanes[index];
            fresh[index] = !lane.target;
            if (!lane.target) lane = {next(), 0};
            if (!lane.target) continue;
            busy = true;
            const int64_t left = lane.target->length - lane.column;
            if (left >= Columns) __builtin_memcpy(letters[index], lane.target->codes + lane.column, Columns);
            else __builtin_memcpy(letters[index], lane.target->codes + lane.column, left);
            ending |= left <= Columns;
            lane.column += Columns;
        }
        any_ending = ending;
        for (int index = 0; index < LANES<T>; ++index)
            for (int c = 0; c < Columns; ++c) codes[c][index] = letters[index][c];
        return busy;
    }

    void drop(int index) { lanes[index].target = nullptr; }

    // A lane's target if it has ended, which frees the lane. Otherwise null.
    const Target* take_ended(int index) {
        const Target* target = lanes[index].target;
        if (!target || lanes[index].column < target->length) return nullptr;
        drop(index);
        return target;
    }
};

}  // namespace
