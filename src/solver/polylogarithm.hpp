// The sums that the next-to-leading kernel's azimuthal means are made of.
#pragma once

#include <cstddef>

namespace bfkl::solver {

/// Li_2(x), for -1 <= x <= 1.
double dilogarithm(double x);

/// The sum over k > m of x^(k - m) / k^power, for |x| <= 1. `whole` is its value at m = 0: -ln(1 - x) for
/// the power 1, and Li_2(x) for the power 2.
double polylogarithm_tail(int power, double x, std::size_t m, double whole);

}  // namespace bfkl::solver
