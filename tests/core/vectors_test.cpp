// The vector building blocks, on every instruction set that this processor has.
#include "core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/vectors_test.cpp"
#include <hwy/foreach_target.h>

#include "core/fetch-inl.hpp"
#include "core/float_math-inl.hpp"
#include "core/sequences-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// The four words of the first vector of trials, word by word, max_lanes apart. Returns the number of lanes.
std::size_t vector_blocks(const Stream& stream, std::uint64_t first_trial, std::uint32_t* words) {
  const RandomWords blocks = random_words(stream, Purpose::ends, first_trial, hn::Iota(dw, 0), 7);
  for (const Words& word : {blocks.first, blocks.second, blocks.third, blocks.fourth}) {
    hn::StoreU(word, dw, words);
    words += max_lanes;
  }
  return lanes;
}

/// The last lane's first words.
std::vector<std::uint32_t> vector_sequence(const RandomBlock& seed, std::uint32_t count) {
  WordSequences sequences{hn::Iota(dw, seed[0] - (lanes - 1)), hn::Set(dw, seed[1]), hn::Set(dw, seed[2])};
  std::vector<std::uint32_t> words;
  for (std::uint32_t step = 0; step < count; ++step) {
    std::array<std::uint32_t, lanes> all{};
    hn::StoreU(sequences.next(hn::Set(dw, step)), dw, all.data());
    words.push_back(all.back());
  }
  return words;
}

/// exp(x), exp(x) - 1, ln |x| and ln(1 + |x|).
void vector_functions(float x, float* results) {
  const Exponential exponential(splat(x));
  for (const Floats& result : {exponential.value(), exponential.less_one(), log_of(hn::Abs(splat(x))),
                               log_one_plus(hn::Abs(splat(x)))}) {
    *results++ = hn::GetLane(result);
  }
}

/// The four neighbours at each of max_lanes indices: from `floats`, then from `shorts`.
std::vector<float> vector_neighbours(const AlignedVector<float>& floats,
                                     const AlignedVector<std::int16_t>& shorts, const std::int32_t* indices) {
  std::array<std::int32_t, 2 * max_lanes> words{};
  for (std::size_t i = 0; i < max_lanes; i += lanes) fetch<4>(shorts.data(), indices + i, &words[2 * i]);
  std::vector<float> found;
  for (const bool from_shorts : {false, true}) {
    for (std::size_t i = 0; i < max_lanes; i += lanes) {
      alignas(64) std::array<float, 4 * lanes> quads{};
      store_quads(quads.data(),
                  from_shorts ? unpack_shorts(&words[2 * i]) : fetch_quads(floats.data(), indices + i));
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        for (std::size_t k = 0; k < 4; ++k) found.push_back(quads[quad_offset(lane) + k]);
      }
    }
  }
  return found;
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <doctest/doctest.h>

#include <cmath>

#include "support/instruction_sets.hpp"
#include "support/sequence.hpp"

namespace bfkl {

HWY_EXPORT(vector_blocks);
HWY_EXPORT(vector_sequence);
HWY_EXPORT(vector_functions);
HWY_EXPORT(vector_neighbours);

TEST_CASE("each lane gets the four neighbours at its own index, with their signs") {
  AlignedVector<float> floats;
  AlignedVector<std::int16_t> shorts;
  for (int value = INT16_MIN; value <= INT16_MAX; value += 1285) {
    floats.push_back(static_cast<float>(value));
    shorts.push_back(static_cast<std::int16_t>(value));
  }
  const std::array<std::int32_t, max_lanes> indices{48, 0, 24, 7, 7, 25, 1, 40, 13, 2, 33, 23, 47, 9, 30, 18};
  std::vector<float> expected;
  for (const float scale : {1.0F, 0x1p16F}) {
    for (const std::int32_t index : indices) {
      for (std::int32_t k = 0; k < 4; ++k) expected.push_back(floats.at(index + k) * scale);
    }
  }
  test::on_each_instruction_set(
      [&] { CHECK(HWY_DYNAMIC_DISPATCH(vector_neighbours)(floats, shorts, indices.data()) == expected); });
}

TEST_CASE("each lane has Random123's block, across the carry into a trial's high word") {
  test::on_each_instruction_set([] {
    const Stream stream{0x243f6a88, 0x85a308d3, 0x13198a2e};
    for (const std::uint64_t first_trial : {0ULL, (5ULL << 32) - 3}) {
      std::array<std::uint32_t, 4 * max_lanes> words{};
      const std::size_t lanes = HWY_DYNAMIC_DISPATCH(vector_blocks)(stream, first_trial, words.data());
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const RandomBlock block = random_block(stream, Purpose::ends, first_trial + lane, 7);
        for (std::size_t word = 0; word < 4; ++word) CHECK(words[word * max_lanes + lane] == block[word]);
      }
    }
  });
}

TEST_CASE("each lane runs SFC32") {
  const RandomBlock seed = random_block({}, Purpose::ends, 0, 0);
  test::PlainSequence plain{seed[0], seed[1], seed[2]};
  std::vector<std::uint32_t> expected(100);
  for (std::uint32_t& word : expected) word = plain.next();
  test::on_each_instruction_set([&] { CHECK(HWY_DYNAMIC_DISPATCH(vector_sequence)(seed, 100) == expected); });
}

TEST_CASE("the hot loop's exp and log are good to a few last bits, and have no bias") {
  test::on_each_instruction_set([] {
    constexpr int count = 200'000;
    std::array<double, 4> worst{};
    std::array<double, 4> bias{};
    RandomSequence random({}, Purpose::rungs, 0);
    for (int i = 0; i < count; ++i) {
      const auto x = static_cast<float>((i % 2 == 0 ? 80 : -80) * std::pow(1e-3, random.uniform()));
      std::array<float, 4> found{};
      HWY_DYNAMIC_DISPATCH(vector_functions)(x, found.data());
      const double exact = x;
      const std::array expected{std::exp(exact), std::expm1(exact), std::log(std::abs(exact)),
                                std::log1p(std::abs(exact))};
      for (std::size_t f = 0; f < 4; ++f) {
        const double error = expected[f] == 0 ? found[f] : found[f] / expected[f] - 1;
        worst[f] = std::max(worst[f], std::abs(error));
        bias[f] += error / count;
      }
    }
    for (std::size_t f = 0; f < 4; ++f) {
      CAPTURE(f);
      CHECK(worst[f] < 4e-7);
      CHECK(std::abs(bias[f]) < 1e-8);
    }
  });
}

}  // namespace bfkl
#endif
