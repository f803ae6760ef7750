// The model in the sampler's units: rapidity times alpha_bar(0), and momenta as b = ln(x / x_end), where
// x = q^2 / mu^2 and x_end belongs to the end at Y. A guide is built from this alone, so equal reduced models
// share their tables: at leading order, all fixed couplings without dy_min or the constraint do.
#pragma once

#include <optional>

#include "bfkl/model.hpp"

namespace bfkl {

/// Which sum over ladders the trials estimate.
struct Target {
  int harmonic = 0;          ///< m: that of W cos(m phi), with the angles integrated out
  bool with_angles = false;  ///< that of W, where each rung has its angle and the vertex at that angle

  bool operator==(const Target&) const = default;
};

struct ReducedModel {
  Model couplings;                 ///< only for its kernel
  std::optional<Model> free_ends;  ///< only for its ends
  Target target;
  double least_interval = 0;   ///< dy_min
  double constraint_cost = 0;  ///< the rapidity that a rung uses up, per unit of |ln(s'/s)|
  float log_x_end = 0;         ///< of Ends::q_b
  float start = 0;             ///< b of Ends::q_a

  bool operator==(const ReducedModel&) const = default;
};

ReducedModel reduce_model(const Model& model, Target target = {});

}  // namespace bfkl
