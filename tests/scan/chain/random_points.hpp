// Seeded points from across the stated limits.
#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "core/random.hpp"
#include "measure/observables/point_spec.hpp"
#include "physics/coupling.hpp"
#include "physics/ends.hpp"
#include "processes/list.hpp"

namespace bfkl::test {

class RandomPoint {
 public:
  /// `longest` is the most alpha_s Y. Each twelve numbers in turn give every combination of dy_min, the
  /// constraint, and fixed ends, dijets or impact factors. In every third twelve, those without the
  /// constraint have a next-to-leading kernel.
  RandomPoint(std::uint64_t number, double longest) : random_({2026, 12, 25}, Purpose::rungs, number) {
    Model& model = spec.model;
    model.mu = between(1e-3, 10);
    if (number / 12 % 3 == 1 && number % 4 < 2)
      model.kernel = random_.uniform() < 0.5 ? KernelKind::nll : KernelKind::nll_resummed;
    draw_coupling(model.kernel == KernelKind::ll ? 1 : 0.3);
    const double alpha = model.alpha_s.value_or(running_alpha(model.running, 0));
    spec.Y = between(random_.uniform() < 0.2 ? 1e-3 : 0.1, longest) / alpha;
    const double q_a = model.mu * between(1e-3, 1e6);
    const double q_b = random_.uniform() < 0.3 ? q_a : model.mu * between(1e-3, 1e6);
    if (number % 3 == 0) {
      model.q_a = q_a;
      model.q_b = q_b;
    } else {
      const double near = std::min(q_a * between(1, 3), 1e6 * model.mu);
      draw_free_ends(number % 3 == 1, q_a, random_.uniform() < 0.3 ? q_b : near);
    }
    if (number % 2 == 1) model.dy_min = std::min(spec.Y * between(0.003, 0.49), 3 / alpha);
    if (number % 4 < 2) return;
    model.constraint = Constraint::collinear;
    const Ends ends = ends_of(model);
    spec.Y += std::abs(std::log(std::hypot(ends.q_a, model.mu) / std::hypot(ends.q_b, model.mu)));
  }

  /// The point as the keys of an input.
  std::string description() const {
    const Model& model = spec.model;
    const RunningCoupling& running = model.running;
    std::string text =
        fmt::format("kernel={} Y={} mu={} dy_min={}{} ",
                    std::array{"ll", "nll", "nll_resummed"}[static_cast<std::size_t>(model.kernel)], spec.Y,
                    model.mu, model.dy_min, model.constraint == Constraint::none ? "" : " collinear");
    text += model.alpha_s ? fmt::format("alpha_s={} ", *model.alpha_s)
                          : fmt::format("lambda={} a={} n_f={} scheme={} ", running.lambda, running.a,
                                        running.n_f, running.scheme == Scheme::paper ? "paper" : "local");
    if (model.impact)
      return text + fmt::format("a=({}) b=({})", text_of(model.impact->a), text_of(model.impact->b));
    if (!model.dijet) return text + fmt::format("q_a={} q_b={}", model.q_a, model.q_b);
    return text + fmt::format("k_min={} k_min_b={} k_max={}", model.dijet->k_min, model.dijet->k_min_b,
                              model.dijet->k_max.value_or(HUGE_VAL));
  }

  PointSpec spec;

 private:
  static std::string text_of(const ImpactFactor& factor) {
    if (const auto* table = std::get_if<ImpactTable>(&factor))
      return fmt::format("q={} phi={}", table->q, table->phi);
    const auto& photon = std::get<VirtualPhoton>(factor);
    return fmt::format("photon={} Q={}", photon.polarisation == Polarisation::transverse ? "T" : "L",
                       photon.Q);
  }

  double between(double lowest, double highest) {
    return lowest * std::pow(highest / lowest, random_.uniform());
  }

  void draw_coupling(double strongest) {
    Model& model = spec.model;
    model.alpha_s = between(0.01, strongest);
    if (random_.uniform() < 0.6) return;
    model.running.n_f = static_cast<int>(7 * random_.uniform());
    model.running.a = std::exp(12 * M_PI / (33 - 2 * model.running.n_f) / between(0.1, strongest));
    model.running.lambda = model.mu * between(1e-3, 1e3);
    if (model.kernel == KernelKind::ll)
      model.running.scheme = random_.uniform() < 0.5 ? Scheme::paper : Scheme::local;
    model.alpha_s.reset();
  }

  void draw_free_ends(bool dijet, double q_a, double q_b) {
    Model& model = spec.model;
    choose_process({dijet ? "dijet" : "impact"}, spec);
    if (!dijet) {
      model.impact = ImpactFactors{draw_impact_factor(q_a), draw_impact_factor(q_b)};
      return;
    }
    model.dijet = DijetCuts{q_a, q_b, {}};
    const double k_max = std::max(q_a, q_b) * (1 + between(0.02, 100));
    if (random_.uniform() < 0.5 && k_max < 1e6 * model.mu) model.dijet->k_max = k_max;
  }

  /// A photon or a table, about the momentum `q`. A third of the tables may change sign.
  ImpactFactor draw_impact_factor(double q) {
    if (random_.uniform() < 0.4)
      return VirtualPhoton{random_.uniform() < 0.5 ? Polarisation::transverse : Polarisation::longitudinal,
                           q};
    const double lowest_phi = random_.uniform() < 1.0 / 3 ? -0.7 : 0;
    const int rows = 2 + static_cast<int>(6 * random_.uniform());
    const double span = 1 + between(0.1, 300);
    const double first = std::clamp(q / std::sqrt(span), 1e-3 * spec.model.mu, 1e6 * spec.model.mu / span);
    ImpactTable table;
    for (int row = 0; row < rows; ++row) {
      table.q.push_back(first * std::pow(span, row / (rows - 1.0)));
      table.phi.push_back(lowest_phi + random_.uniform());
    }
    return table;
  }

  RandomSequence random_;
};

}  // namespace bfkl::test
