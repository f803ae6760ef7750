#include "sampler/guide/reduced_model.hpp"

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"

namespace bfkl {

ReducedModel reduce_model(const Model& model) {
  ReducedModel reduced;
  if (!model.alpha_s) {
    reduced.couplings.alpha_s.reset();
    reduced.couplings.running = model.running;
    reduced.couplings.mu = model.mu;
  }
  const double unit = alpha_bar(model, 0);
  reduced.least_interval = unit * model.dy_min;
  reduced.constraint_cost = model.constraint == Constraint::collinear ? unit : 0;
  reduced.free_ends = model.dijet.has_value();

  const auto log_square_ratio = [](double q, double base) {
    return static_cast<float>(2 * portable::log(q / base));
  };
  const double q_end = model.dijet ? model.dijet->k_min_b : model.q_b;
  reduced.log_x_end = log_square_ratio(q_end, model.mu);
  reduced.start = log_square_ratio(model.dijet ? model.dijet->k_min : model.q_a, q_end);
  if (model.dijet && model.dijet->k_max) reduced.highest_end = log_square_ratio(*model.dijet->k_max, q_end);
  return reduced;
}

}  // namespace bfkl
