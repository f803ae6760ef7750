// Seeded models from across the limits, with every kernel, rapidity rule and kind of end.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

#include "core/random.hpp"
#include "physics/coupling.hpp"

namespace bfkl::test {

class RandomModel {
 public:
  /// `longest` is the most alpha_s Y.
  RandomModel(std::uint64_t number, double longest) : random_({11, 12, 13}, Purpose::rungs, number) {
    model.mu = between(1e-3, 10);
    const double alpha = draw_coupling();
    Y = between(chance(0.2) ? 1e-5 : 0.1, longest) / alpha;
    const double crossing = draw_ends();
    if (chance(0.4)) {
      model.constraint = Constraint::collinear;
      description += " collinear";
    } else if (chance(0.4)) {
      model.kernel = chance(0.3) ? KernelKind::nll : KernelKind::nll_resummed;
      description += model.kernel == KernelKind::nll ? " nll" : " nll_resummed";
    }
    if (chance(0.5)) {
      // Just above or below a number of least intervals, or any share of Y.
      const double intervals = std::floor(between(2, 9));
      const double offset = between(1e-6, 0.1) * (intervals == 2 || chance(0.5) ? 1 : -1);
      model.dy_min = Y * (chance(0.4) ? 1 / (intervals + offset) : between(1e-3, 0.49));
    }
    if (model.constraint == Constraint::collinear) Y += crossing;
    description += fmt::format(" Y={:.6g} dy_min={:.6g}", Y, model.dy_min);
  }

  Model model;
  double Y = 0;
  std::string description;

 private:
  bool chance(double probability) { return random_.uniform() < probability; }
  double between(double lowest, double highest) {
    return lowest * std::pow(highest / lowest, random_.uniform());
  }

  double draw_coupling() {
    const double alpha = between(0.01, 1);
    model.running.n_f = static_cast<int>(7 * random_.uniform());
    model.alpha_s = alpha;
    description = fmt::format("alpha_s={:.3g}", alpha);
    if (chance(0.6)) return alpha;
    model.alpha_s.reset();
    model.running.a = std::exp(12 * M_PI / (33 - 2 * model.running.n_f) / between(0.1, 1));
    model.running.lambda = model.mu * between(1e-3, 1e3);
    model.running.scheme = chance(0.5) ? Scheme::paper : Scheme::local;
    description = fmt::format("alpha(0)={:.3g} lambda/mu={:.3g} {}", running_alpha(model.running, 0),
                              model.running.lambda / model.mu,
                              model.running.scheme == Scheme::paper ? "paper" : "local");
    return running_alpha(model.running, 0);
  }

  /// Returns a rapidity that is enough for the constraint to cross from one end to the other.
  double draw_ends() {
    const double q_a = between(1e-3, 1e6);
    const double q_b = chance(0.3)   ? q_a
                       : chance(0.5) ? std::min(q_a * between(1, 3), 1e6)
                                     : between(1e-3, 1e6);
    description += fmt::format(" q/mu={:.3g},{:.3g}", q_a, q_b);
    model.q_a = q_a * model.mu;
    model.q_b = q_b * model.mu;
    if (chance(0.25)) {
      model.dijet = DijetCuts{model.q_a, model.q_b, {}};
      const double window = between(1e-7, 1e3);
      if (chance(0.5)) model.dijet->k_max = std::max(model.q_a, model.q_b) * (1 + window);
      description += model.dijet->k_max ? fmt::format(" dijets window={:.2g}", window) : " dijets";
      return 0;
    }
    if (chance(0.4)) {
      const ImpactFactor a = draw_factor(model.q_a);
      model.impact = ImpactFactors{a, q_a == q_b ? a : draw_factor(model.q_b)};
    }
    return std::abs(std::log(std::hypot(q_a, 1) / std::hypot(q_b, 1)));
  }

  /// A photon, or a table around `q` that is a bump, or changes sign, or is noisy.
  ImpactFactor draw_factor(double q) {
    if (chance(0.3)) {
      description += " photon";
      return VirtualPhoton{chance(0.5) ? Polarisation::transverse : Polarisation::longitudinal, q};
    }
    const auto rows = static_cast<int>(between(2, 3000));
    const double width = chance(0.3) ? between(1e-5, 1) : between(1, 10);
    const double waves = chance(0.3) ? between(1, 10) : 0;
    const double noise = chance(0.2) ? between(1e-3, 0.1) : 0;
    const double sharpness = between(0.1, 10);
    description +=
        fmt::format(" table(rows={} width={:.2g} waves={:.2g} noise={:.2g})", rows, width, waves, noise);
    ImpactTable table;
    for (int row = 0; row < rows; ++row) {
      const double x = 2.0 * row / (rows - 1) - 1;
      table.q.push_back(q * std::exp(width * x / 2));
      table.phi.push_back(std::exp(-sharpness * x * x) * std::cos(waves * x) *
                          (1 + noise * random_.uniform()));
    }
    return table;
  }

  RandomSequence random_;
};

}  // namespace bfkl::test
