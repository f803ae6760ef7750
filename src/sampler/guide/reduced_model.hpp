// The model in the sampler's units: rapidity times alpha_bar(0), and momenta as b = ln(x / x_end), x = q^2 /
// mu^2. Without dy_min or a constraint, all fixed couplings have the same reduced model and share their
// tables.
#pragma once

#include <limits>

#include "bfkl/model.hpp"
#include "physics/rapidity_rule.hpp"

namespace bfkl {

struct ReducedModel {
  Model couplings;             ///< only for the coupling's and the trajectory's dependence on x
  double least_interval = 0;   ///< dy_min
  double constraint_cost = 0;  ///< the rapidity that a rung uses up, per unit of |ln(s'/s)|
  bool free_ends = false;      ///< dijets
  float log_x_end = 0;         ///< of q_b, or of the second jet's threshold
  float start = 0;             ///< b of q_a, or of the first jet's threshold
  float highest_end = std::numeric_limits<float>::infinity();  ///< b of the jets' upper limit

  bool operator==(const ReducedModel&) const = default;
};

ReducedModel reduce_model(const Model& model);

}  // namespace bfkl
