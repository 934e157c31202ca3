// The compiler's vector types at the width of this build, and the few operations that they lack.
//
// Every header of the kernels keeps to an anonymous namespace and avoids the C++ library: the linker
// would otherwise merge inline functions, and could hand an AVX-512 copy to the portable build.
#pragma once

#include <stddef.h>
#include <stdint.h>

#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__ARM_NEON)
#include <arm_neon.h>
#endif

#define INLINE inline __attribute__((always_inline))
// Gives a hot loop the registers to itself, or lets many instances of a template share one copy of their
// set-up. Each inlined copy would be unrolled and vectorised anew, which doubles the time to compile.
#define NOINLINE __attribute__((noinline))

namespace {

#if defined(__AVX512BW__)
constexpr int VECTOR_BYTES = 64;
#elif defined(__AVX2__)
constexpr int VECTOR_BYTES = 32;
#else
constexpr int VECTOR_BYTES = 16;
#endif

template <class T, int Bytes>
struct VectorOf {
    typedef T type __attribute__((vector_size(Bytes)));
};

template <class T>
using Vector = typename VectorOf<T, VECTOR_BYTES>::type;

template <class T>
constexpr int LANES = VECTOR_BYTES / sizeof(T);

// Passes a compile-time choice to a lambda.
template <bool Value>
struct Choice {
    static constexpr bool value = Value;
};

// Keeps the loop round it from being vectorised, where vectors would only be taken apart again.
INLINE void stay_scalar() { asm volatile(""); }

template <class V>
INLINE V larger(V x, V y) {
    return x > y ? x : y;
}

template <class V>
INLINE V smaller(V x, V y) {
    return x < y ? x : y;
}

template <class T>
INLINE Vector<T> broadcast(T value) {
    return Vector<T>{} + value;
}

template <class T>
INLINE Vector<T> load(const T* address) {
    Vector<T> vector;
    __builtin_memcpy(&vector, address, sizeof vector);
    return vector;
}

template <class T>
INLINE Vector<T> lane_numbers() {
    Vector<T> numbers{};
    for (int lane = 0; lane < LANES<T>; ++lane) numbers[lane] = lane;
    return numbers;
}

// The lowest byte of each lane. Without AVX-512, GCC narrows a vector only by halves, and otherwise lane by lane.
template <class T, int Count = LANES<T>>
INLINE auto low_bytes(typename VectorOf<T, Count * sizeof(T)>::type vector) {
    if constexpr (sizeof(T) == 4 && VECTOR_BYTES < 64)
        return low_bytes<int16_t, Count>(__builtin_convertvector(vector, typename VectorOf<int16_t, 2 * Count>::type));
    else return __builtin_convertvector(vector, typename VectorOf<uint8_t, Count>::type);
}

// Moves every lane up by one. Lane 0 takes the last lane of `below`.
template <class T>
INLINE Vector<T> shift_lanes(Vector<T> vector, Vector<T> below) {
    constexpr int KEPT = 16 - sizeof(T);
#if defined(__AVX512BW__)
    const __m512i high = (__m512i)vector, low = (__m512i)below;
    if constexpr (sizeof(T) == 8) return (Vector<T>)_mm512_maskz_alignr_epi64(0xff, high, low, 7);
    return (Vector<T>)_mm512_alignr_epi8(high, _mm512_maskz_alignr_epi64(0xff, high, low, 6), KEPT);
#elif defined(__AVX2__)
    const __m256i high = (__m256i)vector, low = (__m256i)below;
    return (Vector<T>)_mm256_alignr_epi8(high, _mm256_permute2x128_si256(low, high, 0x21), KEPT);
#elif defined(__SSE2__)
    return (Vector<T>)(_mm_slli_si128((__m128i)vector, sizeof(T)) | _mm_srli_si128((__m128i)below, KEPT));
#elif defined(__ARM_NEON)
    return (Vector<T>)vextq_u8((uint8x16_t)below, (uint8x16_t)vector, KEPT);
#else
    const Vector<T> both[2] = {below, vector};
    return load((const T*)both + KEPT / sizeof(T));
#endif
}

// x - y, or 0 where that would be negative.
INLINE Vector<uint8_t> minus_or_zero(Vector<uint8_t> x, Vector<uint8_t> y) {
#if defined(__AVX512BW__)
    return (Vector<uint8_t>)_mm512_subs_epu8((__m512i)x, (__m512i)y);
#elif defined(__AVX2__)
    return (Vector<uint8_t>)_mm256_subs_epu8((__m256i)x, (__m256i)y);
#elif defined(__SSE2__)
    return (Vector<uint8_t>)_mm_subs_epu8((__m128i)x, (__m128i)y);
#else
    return larger(x, y) - y;
#endif
}

// Whether a comparison holds in any lane.
template <class Mask>
INLINE bool any(Mask mask) {
#if defined(__AVX512BW__)
    return _mm512_test_epi64_mask((__m512i)mask, (__m512i)mask);
#elif defined(__AVX2__)
    return _mm256_movemask_epi8((__m256i)mask);
#elif defined(__SSE2__)
    return _mm_movemask_epi8((__m128i)mask);
#else
    const Vector<uint64_t> halves = (Vector<uint64_t>)mask;
    return halves[0] | halves[1];
#endif
}

// The bits of `kept` that `mask` lacks. Left to itself, the compiler spends an instruction on a shared negation.
template <class V>
INLINE constexpr V without(V kept, V mask) {
#if defined(__AVX512BW__)
    if constexpr (sizeof(V) == VECTOR_BYTES) return (V)_mm512_maskz_andnot_epi64(0xff, (__m512i)mask, (__m512i)kept);
#elif defined(__AVX2__)
    if constexpr (sizeof(V) == VECTOR_BYTES) return (V)_mm256_andnot_si256((__m256i)mask, (__m256i)kept);
#elif defined(__SSE2__)
    if constexpr (sizeof(V) == VECTOR_BYTES) return (V)_mm_andnot_si128((__m128i)mask, (__m128i)kept);
#endif
    return kept & ~mask;
}

// Any bitwise function of three vectors. AVX-512 has it as one instruction, which compilers often miss.
template <class Function, class V>
INLINE V logic(Function function, V x, V y, V z) {
#if defined(__AVX512BW__)
    constexpr int TRUTHS = function(0xf0, 0xcc, 0xaa) & 0xff;
    return (V)_mm512_ternarylogic_epi64((__m512i)x, (__m512i)y, (__m512i)z, TRUTHS);
#else
    return function(x, y, z);
#endif
}

// Hands out aligned pieces of the caller's scratch memory. A copy frees its own pieces as it goes.
class Scratch {
    char* next;

public:
    explicit Scratch(char* memory) : next(memory) {}

    template <class T>
    T* take(ptrdiff_t count) {
        next += -(uintptr_t)next % 64;
        T* piece = (T*)next;
        next += count * sizeof(T);
        return piece;
    }
};

}  // namespace
