// The scores of each letter of some queries against a few columns of targets, one target to a lane.
#pragma once

#include "byte_scores.h"

namespace {

template <class T, int Columns>
class TargetProfile {
    const int32_t* table;
    const ByteScores bytes;
    int used = 0;
    uint8_t letters[LANE_LETTERS];  // those of the queries, each once
    Vector<T>* scores;

public:
    NOINLINE TargetProfile(const LaneModel& model, const Query* queries, int64_t count, Scratch& scratch)
        : table(model.table), bytes(model, true), scores(scratch.take<Vector<T>>(model.letters * Columns)) {
        bool seen[LANE_LETTERS] = {};
        for (const Query* query = queries; query != queries + count; ++query)
            for (int64_t i = 0; i < query->rows; ++i) seen[query->codes[i]] = true;
        for (int letter = 0; letter < model.letters; ++letter)
            if (seen[letter]) letters[used++] = letter;
    }

    // `Columns` vectors for each code.
    const Vector<T>* vectors() const { return scores; }

    NOINLINE void fill(const T (&codes)[Columns][LANES<T>], T bonus = 0) {
        for (int k = 0; k < used; ++k) {
            const int letter = letters[k];
            Vector<T>* row = scores + letter * Columns;
            if (bytes.usable) {
                for (int c = 0; c < Columns; ++c) row[c] = bytes.against<T>(letter, load(codes[c])) + bonus;
                continue;
            }
            const int32_t* entries = table + letter * LANE_TABLE_SIDE;
            for (int c = 0; c < Columns; ++c, stay_scalar())
                for (int lane = 0; lane < LANES<T>; ++lane) ((T*)(row + c))[lane] = entries[codes[c][lane]] + bonus;
        }
    }
};

}  // namespace
