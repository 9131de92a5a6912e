// The few vector operations that the stepper's inner loops need, in the compiler's vector types.
// Eigen's arrays have no bit masks, packing of lanes or products of 32-bit halves. Their logarithms, minima and counts
// take 1.2 to 3 times as long as those here, with GCC 12 at -O2 and at -O3 for the machine.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#endif

// Vectors live only in local variables of inlined code, so no type's layout depends on the processor.
// NOLINTBEGIN(portability-simd-intrinsics)
namespace causeway::detail {

#if defined(__AVX512F__)
constexpr std::size_t vector_bytes = 64;
#elif defined(__AVX2__)
constexpr std::size_t vector_bytes = 32;
#else
constexpr std::size_t vector_bytes = 16;
#endif

using BitsVector [[gnu::vector_size(vector_bytes)]] = std::uint64_t;
using DoubleVector [[gnu::vector_size(vector_bytes)]] = double;
using FourInts [[gnu::vector_size(16)]] = std::int32_t;

/// How many elements the first two have.
constexpr std::size_t vector_lanes = vector_bytes / 8;

template <class Vector, class Element>
[[gnu::always_inline]] inline Vector load_vector(const Element* from) {
  Vector vector;
  std::memcpy(&vector, from, sizeof vector);
  return vector;
}

template <class Vector, class Element>
[[gnu::always_inline]] inline void store_vector(Element* to, Vector vector) {
  std::memcpy(to, &vector, sizeof vector);
}

/// A table's entries at as many indices as there are lanes.
[[gnu::always_inline]] inline BitsVector gather(const std::uint64_t* table, const std::uint32_t* indices) {
  BitsVector entries{};
#pragma GCC unroll 8
  for (std::size_t lane = 0; lane < vector_lanes; ++lane) entries[lane] = table[indices[lane]];
  return entries;
}

/// The 64-bit products of the lanes' low 32 bits.
[[gnu::always_inline]] inline BitsVector low_products(BitsVector a, BitsVector b) {
#if defined(__AVX512F__)
  return BitsVector(_mm512_maskz_mul_epu32(0xFF, __m512i(a), __m512i(b)));
#elif defined(__AVX2__)
  return BitsVector(_mm256_mul_epu32(__m256i(a), __m256i(b)));
#elif defined(__SSE2__)
  return BitsVector(_mm_mul_epu32(__m128i(a), __m128i(b)));
#else
  return (a & 0xFFFFFFFF) * (b & 0xFFFFFFFF);
#endif
}

/// A bit for each lane of a comparison that holds.
[[gnu::always_inline]] inline std::uint32_t true_lanes(FourInts comparison) {
#if defined(__SSE2__)
  return static_cast<std::uint32_t>(_mm_movemask_ps(__m128(comparison)));
#else
  const FourInts bits = comparison & FourInts{1, 2, 4, 8};
  return static_cast<std::uint32_t>(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

/// A bit for each of 16 bytes that is not 0.
[[gnu::always_inline]] inline std::uint32_t nonzero_bytes(const void* bytes) {
#if defined(__SSE2__)
  const __m128i zeros = _mm_cmpeq_epi8(load_vector<__m128i>(bytes), __m128i{});
  return static_cast<std::uint32_t>(_mm_movemask_epi8(zeros)) ^ 0xFFFF;
#else
  std::uint32_t bits = 0;
  for (int lane = 0; lane < 16; ++lane) bits |= (static_cast<const unsigned char*>(bytes)[lane] != 0 ? 1U : 0U) << lane;
  return bits;
#endif
}

/// How many of 8 ascending numbers are at most `limit`.
[[gnu::always_inline]] inline std::size_t count_up_to(const double* numbers, double limit) {
  std::uint32_t bits = 0;
#pragma GCC unroll 4
  for (std::size_t lane = 0; lane < 8; lane += vector_lanes) {
    const auto some = load_vector<DoubleVector>(numbers + lane);
#if defined(__AVX512F__)
    bits = _mm512_cmp_pd_mask(some, _mm512_set1_pd(limit), _CMP_LE_OQ);
#elif defined(__AVX2__)
    bits |= static_cast<std::uint32_t>(_mm256_movemask_pd(__m256d(some <= limit))) << lane;
#elif defined(__SSE2__)
    bits |= static_cast<std::uint32_t>(_mm_movemask_pd(__m128d(some <= limit))) << lane;
#else
    bits |= ((some[0] <= limit ? 1U : 0U) | (some[1] <= limit ? 2U : 0U)) << lane;
#endif
  }
  return static_cast<std::size_t>(std::countr_one(bits));
}

[[gnu::always_inline]] inline FourInts least_of(FourInts a, FourInts b) { return a < b ? a : b; }

[[gnu::always_inline]] inline std::int32_t least_lane(FourInts a) {
  a = least_of(a, __builtin_shufflevector(a, a, 2, 3, 0, 1));
  return least_of(a, __builtin_shufflevector(a, a, 1, 0, 3, 2))[0];
}

/// A bit for each of 16 numbers that is below `limit`.
[[gnu::always_inline]] inline std::uint32_t sixteen_below(const std::int32_t* numbers, std::int32_t limit) {
#if defined(__AVX512F__)
  return _mm512_cmplt_epi32_mask(load_vector<__m512i>(numbers), _mm512_set1_epi32(limit));
#else
  const auto four = [&](std::size_t first) { return load_vector<FourInts>(numbers + first) < limit; };
#if defined(__SSE2__)
  const __m128i bytes = _mm_packs_epi16(_mm_packs_epi32(__m128i(four(0)), __m128i(four(4))),
                                        _mm_packs_epi32(__m128i(four(8)), __m128i(four(12))));
  return static_cast<std::uint32_t>(_mm_movemask_epi8(bytes));
#else
  return true_lanes(four(0)) | true_lanes(four(4)) << 4 | true_lanes(four(8)) << 8 | true_lanes(four(12)) << 12;
#endif
#endif
}

/// A bit for each of the first `count` numbers, or of 16 if there are more, that equals `value`. None may be less.
/// It may read on to the next multiple of four.
[[gnu::always_inline]] inline std::uint32_t equal_lanes(const std::int32_t* numbers, std::size_t count,
                                                        std::int32_t value) {
  if (count >= 16) return sixteen_below(numbers, value + 1);
  std::uint32_t lanes = 0;
#pragma GCC unroll 1
  for (std::size_t lane = 0; lane < count; lane += 4)
    lanes |= true_lanes(load_vector<FourInts>(numbers + lane) == value) << lane;
  return lanes & ((1U << count) - 1);
}

/// Appends `first` plus the index of each of 16 bits that is set, and returns the new end. It may write 16 numbers.
[[gnu::always_inline]] inline std::uint32_t* append_lanes(std::uint32_t lanes, std::uint32_t first,
                                                          std::uint32_t* end) {
#if defined(__AVX512F__)
  const __m512i all = _mm512_add_epi32(_mm512_set1_epi32(static_cast<int>(first)),
                                       _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
  store_vector(end, _mm512_maskz_compress_epi32(static_cast<__mmask16>(lanes), all));
  return end + std::popcount(lanes);
#else
  // There are seldom more than three, and those take no branch.
  do {
#pragma GCC unroll 3
    for (int turn = 0; turn < 3; ++turn) {
      *end = first + static_cast<std::uint32_t>(std::countr_zero(lanes | 1U << 16));
      end += static_cast<std::size_t>(lanes != 0);
      lanes &= lanes - 1;
    }
  } while (lanes != 0);
  return end;
#endif
}

/// A bit for each lane that has any of the bits of `mask`.
[[gnu::always_inline]] inline std::uint32_t lanes_with(BitsVector bits, std::uint64_t mask) {
#if defined(__AVX512F__)
  return _mm512_test_epi64_mask(__m512i(bits), _mm512_set1_epi64(static_cast<long long>(mask)));
#else
  const BitsVector signs = (bits & mask) | -(bits & mask);
#if defined(__AVX2__)
  return static_cast<std::uint32_t>(_mm256_movemask_pd(__m256d(signs)));
#elif defined(__SSE2__)
  return static_cast<std::uint32_t>(_mm_movemask_pd(__m128d(signs)));
#else
  return static_cast<std::uint32_t>(signs[0] >> 63 | signs[1] >> 63 << 1);
#endif
#endif
}

/// The natural logarithms of positive, normal numbers, to about 15 digits.
[[gnu::always_inline]] inline DoubleVector logarithms(DoubleVector x) {
  // x is 2^k m, with m between the square roots of a half and of 2, and log m is 2 artanh((m - 1) / (m + 1)).
  constexpr std::uint64_t root_half = 0x3FE6A09E667F3BCD;
  const BitsVector shifted = BitsVector(x) + (0x3FF0000000000000 - root_half);
  const DoubleVector k = DoubleVector(shifted >> 52 | 0x4330000000000000) - (0x1p52 + 1023);
  const auto m = DoubleVector((shifted & 0xFFFFFFFFFFFFF) + root_half);
  const DoubleVector s = (m - 1) / (m + 1);
  DoubleVector series{};
#pragma GCC unroll 9
  for (int power = 17; power > 0; power -= 2) series = series * (s * s) + 2.0 / power;
  return k * 0.6931471805599453 + s * series;
}

}  // namespace causeway::detail
// NOLINTEND(portability-simd-intrinsics)
