// Seeded points from across the stated limits.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "core/random.hpp"
#include "measure/observables/point_spec.hpp"
#include "physics/coupling.hpp"

namespace bfkl::test {

class RandomPoint {
 public:
  /// `longest` is the most alpha_s Y. Numbers in turn give plain ladders, dy_min, the constraint and dijets.
  RandomPoint(std::uint64_t number, double longest) : random_({2026, 12, 25}, Purpose::rungs, number) {
    Model& model = spec.model;
    model.mu = between(1e-3, 10);
    draw_coupling();
    const double alpha = model.alpha_s.value_or(running_alpha(model.running, 0));
    spec.Y = between(random_.uniform() < 0.2 ? 1e-3 : 0.1, longest) / alpha;
    const double q_a = model.mu * between(1e-3, 1e6);
    const double q_b = random_.uniform() < 0.3 ? q_a : model.mu * between(1e-3, 1e6);
    if (number % 4 == 3) {
      model.dijet =
          DijetCuts{q_a, random_.uniform() < 0.3 ? q_b : std::min(q_a * between(1, 3), 1e6 * model.mu), {}};
      const double k_max = std::max(q_a, model.dijet->k_min_b) * (1 + between(0.02, 100));
      if (random_.uniform() < 0.5 && k_max < 1e6 * model.mu) model.dijet->k_max = k_max;
      return;
    }
    model.q_a = q_a;
    model.q_b = q_b;
    if (number % 4 == 1) model.dy_min = std::min(spec.Y * between(0.003, 0.49), 3 / alpha);
    if (number % 4 == 2) {
      model.constraint = Constraint::collinear;
      const double used = std::abs(std::log(std::hypot(q_a, model.mu) / std::hypot(q_b, model.mu)));
      spec.Y = std::min(spec.Y + used, 100 / alpha);
    }
  }

  std::string description() const {
    const Model& model = spec.model;
    const RunningCoupling& running = model.running;
    const std::string coupling =
        model.alpha_s
            ? fmt::format("alpha_s={:.3g}", *model.alpha_s)
            : fmt::format("alpha(0)={:.3g} lambda/mu={:.3g} {}", running_alpha(running, 0),
                          running.lambda / model.mu, running.scheme == Scheme::paper ? "paper" : "local");
    const std::string ends =
        model.dijet ? fmt::format("k/mu={:.3g},{:.3g}..{:.3g}", model.dijet->k_min / model.mu,
                                  model.dijet->k_min_b / model.mu, model.dijet->k_max.value_or(0) / model.mu)
                    : fmt::format("q/mu={:.3g},{:.3g}", model.q_a / model.mu, model.q_b / model.mu);
    return fmt::format("{} Y={:.4g} {} dy_min={:.3g}{}", coupling, spec.Y, ends, model.dy_min,
                       model.constraint == Constraint::none ? "" : " collinear");
  }

  PointSpec spec;

 private:
  double between(double lowest, double highest) {
    return lowest * std::pow(highest / lowest, random_.uniform());
  }

  void draw_coupling() {
    Model& model = spec.model;
    model.alpha_s = between(0.01, 1);
    if (random_.uniform() < 0.6) return;
    model.running.n_f = static_cast<int>(7 * random_.uniform());
    model.running.a = std::exp(12 * M_PI / (33 - 2 * model.running.n_f) / between(0.1, 1));
    model.running.lambda = model.mu * between(1e-3, 1e3);
    model.running.scheme = random_.uniform() < 0.5 ? Scheme::paper : Scheme::local;
    model.alpha_s.reset();
  }

  RandomSequence random_;
};

}  // namespace bfkl::test
