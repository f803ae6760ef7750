// What the solver needs of a BFKL kernel. Momenta are in units of mu, and s = sqrt(q^2 + 1).
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "bfkl/model.hpp"

namespace bfkl::solver {

/// The azimuthal harmonics m = 0 ... 3.
constexpr std::size_t max_harmonics = 4;
using Harmonics = std::array<double, max_harmonics>;

/// The magnitudes of the two propagators at a rung. Their differences are given too, since subtracting them
/// would lose all digits far above mu.
struct Rung {
  double q = 0;
  double q_next = 0;
  double gap = 0;          ///< q_next - q
  double log_s_ratio = 0;  ///< ln(s_next / s)
};

/// What a mesh must allow for. Lengths are in t = asinh(q).
struct KernelShape {
  double reach = 0;          ///< a rung this long, and one back, are negligible
  double diffusion = 0;      ///< a bound on the variance of t, over alpha_bar Y
  double widest_panel = 0;   ///< that still follows the modes that grow fastest
  double finest_detail = 0;  ///< to resolve at q = 0 and at a fixed end; 1 if the kernel is analytic there
};

class Kernel {
 public:
  virtual ~Kernel() = default;

  /// -2 epsilon(q).
  virtual double decay(double q) const = 0;

  /// The means over azimuth of pi K cos(m phi).
  virtual Harmonics emission(const Rung& rung) const = 0;

  virtual KernelShape shape() const = 0;
};

/// The kinds of kernel, one a file.
std::unique_ptr<Kernel> own_leading_kernel(const Model& model);
std::unique_ptr<Kernel> own_nll_kernel(const Model& model);

inline std::unique_ptr<Kernel> own_kernel(const Model& model) {
  return model.kernel == KernelKind::ll ? own_leading_kernel(model) : own_nll_kernel(model);
}

}  // namespace bfkl::solver
