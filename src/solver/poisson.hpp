// Uniformisation writes a function of rapidity y as a Poisson mean, with the mean rate * y, of a list of
// terms. A derivative by y is then rate times the change from one term to the next.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "solver/grid_point.hpp"
#include "solver/linear_algebra.hpp"

namespace bfkl::solver {

using Terms = std::vector<Vector>;

/// The number of terms that leave out 1e-13 of a Poisson distribution, beyond its first term.
std::size_t poisson_terms(double mean);

std::vector<double> poisson_weights(double mean, std::size_t terms);

Vector poisson_mean(double mean, std::span<const Vector> terms);

/// Sets to zero what is below `least`, since subnormal numbers are slow.
Vector flushed(Vector vector, double least);

/// Adds the ladders of one harmonic to `point`. `counted` holds the terms of phi and then, for m = 0, its
/// first and half its second derivative by a factor on the kernel, which count the rungs. The last term of
/// each serves only the derivative by y.
void add_poisson_mean(const Vector& first, std::span<const Terms> counted, double rate, double y,
                      std::size_t harmonic, GridPoint& point);

}  // namespace bfkl::solver
