// Comparisons within errors.
#pragma once

#include <doctest/doctest.h>

#include <cmath>

#include "core/estimate.hpp"

namespace bfkl::test {

/// Within four standard deviations, plus what the expected value itself may be off by.
inline void check_agrees(const char* name, const MaybeEstimate& measured, double expected,
                         double allowance = 0) {
  INFO(doctest::String(name));
  REQUIRE(measured);
  INFO(measured->value, " +- ", measured->error, " against ", expected);
  CHECK(std::abs(measured->value - expected) <= 4 * measured->error + allowance);
}

/// For two independent estimates.
inline void check_agrees(const char* name, const MaybeEstimate& measured, const MaybeEstimate& other,
                         double allowance = 0) {
  INFO(doctest::String(name));
  REQUIRE((measured && other));
  check_agrees(name, Estimate{measured->value, std::hypot(measured->error, other->error)}, other->value,
               allowance);
}

}  // namespace bfkl::test
