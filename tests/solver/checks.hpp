// Comparisons of the solver's values.
#pragma once

#include <doctest/doctest.h>

#include <cmath>

#include "solver/solver.hpp"

namespace bfkl::test {

/// Both the value and its quoted error must be within the tolerance.
inline void check_close(const char* name, const MaybeEstimate& solved, double exact, double relative,
                        double absolute = 0) {
  INFO(doctest::String(name));
  REQUIRE(solved);
  INFO(solved->value, " +- ", solved->error, " against ", exact);
  CHECK(std::abs(solved->value - exact) <= relative * std::abs(exact) + absolute);
  CHECK(solved->error <= relative * std::abs(exact) + absolute);
}

/// For two ways to the same numbers. `factor` is the first total over the second.
inline void check_same(const SolvedPoint& point, const SolvedPoint& other, double relative,
                       double factor = 1) {
  REQUIRE(other.total);
  check_close("total", point.total, factor * other.total->value, relative);
  check_close("slope", point.slope, other.slope->value, relative, relative / point.Y);
  check_close("multiplicity", point.multiplicity, other.multiplicity->value, relative);
  for (std::size_t m = 0; m < other.cos_m_phi.size(); ++m) {
    if (other.cos_m_phi[m]) check_close("cos_m_phi", point.cos_m_phi[m], other.cos_m_phi[m]->value, relative);
  }
}

}  // namespace bfkl::test
