#include "sampler/guide/reduced_model.hpp"

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

/// Clears what the kernel does not depend on. A field that is forgotten here only costs another table.
Model kernel_settings(Model model) {
  const Model defaults;
  model.q_a = model.q_b = defaults.q_a;
  model.dijet.reset();
  model.impact.reset();
  model.dy_min = 0;
  model.constraint = Constraint::none;
  if (!model.alpha_s) return model;
  model.mu = defaults.mu;
  if (model.kernel == KernelKind::ll) {
    model.alpha_s = defaults.alpha_s;
    model.running = {};
  }
  return model;
}

}  // namespace

ReducedModel reduce_model(const Model& model, Target target) {
  const Ends ends = ends_of(model);
  const double unit = alpha_bar(model, 0);
  const auto log_square_ratio = [](double q, double base) {
    return static_cast<float>(2 * portable::log(q / base));
  };
  ReducedModel reduced{.couplings = kernel_settings(model),
                       .free_ends = {},
                       .target = target,
                       .least_interval = unit * model.dy_min,
                       .constraint_cost = model.constraint == Constraint::collinear ? unit : 0,
                       .log_x_end = log_square_ratio(ends.q_b, model.mu),
                       .start = log_square_ratio(ends.q_a, ends.q_b)};
  if (ends.are_free()) {
    reduced.free_ends = model;
    reduced.free_ends->alpha_s = reduced.couplings.alpha_s;
  }
  return reduced;
}

}  // namespace bfkl
