// Repeats a check on each instruction set that this processor has.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include "core/simd.hpp"

namespace bfkl::test {

/// Ends on the best set, which later tests expect.
template <class Check>
void on_each_instruction_set(Check check) {
  std::vector<std::string> names = instruction_sets();
  std::ranges::reverse(names);
  for (const std::string& name : names) {
    use_instruction_set(name);
    CAPTURE(name);
    check();
  }
}

/// Checks that `compute()` gives what is `equal` on all sets with fused multiply-add.
template <class Compute, class Equal = std::equal_to<>>
void check_same_bits(Compute compute, Equal equal = {}) {
  std::vector<decltype(compute())> results;
  on_each_instruction_set([&] {
    if (has_fused_multiply_add()) results.push_back(compute());
  });
  REQUIRE(results.size() >= 2);
  for (const auto& result : results) CHECK(equal(result, results.front()));
}

/// The plain set has no fused multiply-add.
inline bool lacks_two_fusing_sets() {
  const std::vector<std::string> names = instruction_sets();
  return std::ranges::count(names, "AVX-512") + std::ranges::count(names, "AVX2") < 2;
}

/// For a case that calls `check_same_bits`. CTest runs that suite apart, so that it shows as skipped.
#define BFKL_SAME_BITS doctest::test_suite("same_bits") * doctest::skip(bfkl::test::lacks_two_fusing_sets())

}  // namespace bfkl::test
