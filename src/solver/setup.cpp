#include "solver/setup.hpp"

#include <limits>
#include <numbers>

#include "physics/coupling.hpp"
#include "physics/ends.hpp"
#include "solver/mesh.hpp"

namespace bfkl::solver {

Setup::Setup(const Model& given, const Ends& ends) : model(given), kernel(own_kernel(given)) {
  a.t = to_t(ends.are_free() ? ends.a->typical_q() : ends.q_a);
  b.t = to_t(ends.are_free() ? ends.b->typical_q() : ends.q_b);
  if (ends.are_free()) {
    a.shape.emplace(ends.a, model.mu, b.t);
    b.shape.emplace(ends.b, model.mu, a.t);
    scale = 2 * std::numbers::pi * (a.shape->norm() / model.mu) * (b.shape->norm() / model.mu) / ends.divisor;
  } else {
    scale = 1 / (std::hypot(ends.q_a, model.mu) * model.mu);
  }
  for (End* const end : {&a, &b}) {
    const Range t = end->shape ? Range{end->shape->low(), end->shape->high()} : Range{end->t, end->t};
    end->log_s = {log_s_at(t.low), log_s_at(t.high)};
    if (!end->shape) continue;
    const double digits = 2 + t.low + std::abs(std::log(std::sinh(t.low) * model.mu));
    rounding += 2 * std::numeric_limits<double>::epsilon() * digits * std::tanh(t.low) / (t.high - t.low);
  }
}

double Setup::crossing() const {
  return is_constrained() ? std::max({0.0, a.log_s.low - b.log_s.high, b.log_s.low - a.log_s.high}) : 0;
}

int Setup::few_rungs(double Y) const {
  constexpr int few = 5;
  int rungs = 0;
  while (rungs <= few && spare(Y, rungs + 1) > 0) ++rungs;
  return rungs <= few ? rungs : 0;
}

double Setup::largest_omega() const {
  const double unconstrained = 3 * alpha_bar(model, 0);
  return is_constrained() ? unconstrained / (1 + unconstrained) : unconstrained;
}

}  // namespace bfkl::solver
