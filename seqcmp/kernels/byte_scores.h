// A scoring table as rows of bytes, where one shuffle scores a letter against a whole vector of others.
#pragma once

#include "lanes.h"
#include "vector.h"

namespace {

#if defined(__AVX2__) || defined(__aarch64__)
constexpr bool CAN_LOOK_UP = true;
#else
constexpr bool CAN_LOOK_UP = false;
#endif

// For each byte of `codes`, that entry of a table of 32. B_PADDING gives the last entry, or 0.
INLINE Vector<int8_t> look_up(const int8_t* table, Vector<int8_t> codes) {
#if defined(__AVX512BW__)
    const __m512i low = _mm512_maskz_broadcast_i32x4(0xffff, _mm_loadu_si128((const __m128i*)table));
    const __m512i high = _mm512_maskz_broadcast_i32x4(0xffff, _mm_loadu_si128((const __m128i*)table + 1));
    return codes > 15 ? (Vector<int8_t>)_mm512_shuffle_epi8(high, (__m512i)codes)
                      : (Vector<int8_t>)_mm512_shuffle_epi8(low, (__m512i)codes);
#elif defined(__AVX2__)
    const __m256i low = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i*)table));
    const __m256i high = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i*)table + 1));
    return codes > 15 ? (Vector<int8_t>)_mm256_shuffle_epi8(high, (__m256i)codes)
                      : (Vector<int8_t>)_mm256_shuffle_epi8(low, (__m256i)codes);
#elif defined(__aarch64__)
    return (Vector<int8_t>)vqtbl2q_s8({{vld1q_s8(table), vld1q_s8(table + 16)}}, (uint8x16_t)codes);
#else
    for (int lane = 0; lane < VECTOR_BYTES; ++lane) codes[lane] = table[codes[lane] & 31];
    return codes;
#endif
}

class ByteScores {
    int8_t rows[32][32];

public:
    const bool usable;

    NOINLINE ByteScores(const LaneModel& model, bool wanted)
        : usable(wanted && CAN_LOOK_UP && model.letters < 32 && model.best <= INT8_MAX && model.worst >= INT8_MIN) {
        for (int letter = 0; usable && letter < model.letters; ++letter)
            for (int code = 0; code < 32; ++code) rows[letter][code] = model.table[letter * LANE_TABLE_SIDE + code];
    }

    // A wide lane looks up by its lowest byte, and the shifts extend the sign.
    template <class T>
    INLINE Vector<T> against(int letter, Vector<T> codes) const {
        constexpr int SPARE_BITS = 8 * sizeof(T) - 8;
        return (Vector<T>)look_up(rows[letter], (Vector<int8_t>)codes) << SPARE_BITS >> SPARE_BITS;
    }
};

}  // namespace
