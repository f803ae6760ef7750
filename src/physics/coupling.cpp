#include "physics/coupling.hpp"

#include "core/portable_math.hpp"

namespace bfkl {

double running_alpha(const RunningCoupling& running, double q_squared) {
  const double b0 = (33 - 2 * running.n_f) / (12 * std::numbers::pi);
  return 1 / (b0 * portable::log(running.a + q_squared / (running.lambda * running.lambda)));
}

double alpha_bar(const Model& model, double x) {
  return to_alpha_bar(model.alpha_s ? *model.alpha_s : running_alpha(model.running, x * model.mu * model.mu));
}

}  // namespace bfkl
