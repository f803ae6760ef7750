// The emission kernel as matrices, in units of mu. They act on phi = s psi, where s = sqrt(q^2 + 1), which
// neither grows nor falls as a power of q.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "solver/linear_algebra.hpp"
#include "solver/mesh.hpp"

namespace bfkl::solver {

/// Azimuthal harmonics m = 0 ... 3.
constexpr std::size_t max_harmonics = 4;

/// The mean over azimuth of cos(m phi) / ((q - q')^2 + 1). `gap` is |q| - |q'|, which may need extra care.
std::array<double, max_harmonics> azimuthal_means(double q, double q_next, double gap);

/// One harmonic, split by the direction of the step, at which the collinear constraint has a kink.
struct SplitKernel {
  Matrix down;
  Matrix up;
};

/// Row i integrates the kernel, without its coupling, from `t[i]` against the polynomials of the mesh, whose
/// nodes come first in `t`. Columns beyond the nodes are zero.
std::vector<SplitKernel> integrate_kernel(const Mesh& mesh, const std::vector<double>& t,
                                          std::size_t harmonics);

}  // namespace bfkl::solver
