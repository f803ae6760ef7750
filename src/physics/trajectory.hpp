// The gluon trajectory of hep-ph/9610528, as the decay rate -2 epsilon(q) > 0 of a propagator's Regge factor:
//
//   epsilon(q) = -(q^2 + mu^2) * integral of d^2k / (2 pi)^2  N_c alpha(k^2) / ((k^2 + mu^2) ((k - q)^2 +
//   mu^2))
//
// The paper's form for large q has 4 pi where this integral gives 2 pi.
#pragma once

#include <vector>

#include "bfkl/model.hpp"

namespace bfkl {

/// The range of ln x = ln(q^2 / mu^2) that tables cover. Below it nothing depends on x, to 1e-9. Within the
/// limit on alpha_s Y, fewer than one ladder in 1e20 passes above it.
constexpr double min_log_x = -22;
constexpr double max_log_x = 320;

/// -2 epsilon / alpha_bar for a coupling that stands outside the integral. It tends to ln x.
double trajectory_logarithm(double x);

/// -2 epsilon at x = q^2 / mu^2, from the closed form or, for scheme `paper`, by quadrature (microseconds).
double regge_decay(const Model& model, double x);

/// `regge_decay` to 1e-7, made cheap by a table where there is no closed form.
class Trajectory {
 public:
  explicit Trajectory(const Model& model);

  double decay(double log_x) const;

 private:
  Model model_;
  std::vector<double> knots_;
};

}  // namespace bfkl
