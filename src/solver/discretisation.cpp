#include "solver/discretisation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "solver/gauss_rule.hpp"
#include "solver/mesh_plans.hpp"

namespace bfkl::solver {
namespace {

std::vector<double> node_places(const Mesh& mesh) {
  const GaussRule rule(mesh.order);
  std::vector<double> t;
  for (std::size_t panel = 0; panel < mesh.panels(); ++panel) {
    for (std::size_t i = 0; i < mesh.order; ++i) {
      t.push_back(std::lerp(mesh.edges[panel], mesh.edges[panel + 1], rule.node(i)));
    }
  }
  return t;
}

/// The kernels still lack the coupling.
States make_states(const Model& model, const Mesh& mesh, const std::vector<double>& t,
                   std::size_t harmonics) {
  States states{t, Vector(t.size()), Vector(t.size()), integrate_kernel(mesh, t, harmonics)};
  for (std::size_t i = 0; i < t.size(); ++i) {
    const double x = std::pow(std::sinh(t[i]), 2);
    states.decay[i] = regge_decay(model, x);
    states.log_s[i] = std::log1p(x) / 2;
  }
  return states;
}

void apply_coupling(const Model& model, States& states) {
  Vector coupling(states.size());
  for (std::size_t j = 0; j < states.size(); ++j) {
    coupling[j] = alpha_bar(model, std::pow(std::sinh(states.t[j]), 2));
  }
  for (auto& [down, up] : states.kernels) {
    for (std::size_t i = 0; i < states.size(); ++i) {
      for (std::size_t j = 0; j < states.size(); ++j) {
        down(i, j) *= coupling[j];
        up(i, j) *= coupling[j];
      }
    }
  }
}

/// Makes the last state a delta function: every other state has a rung into it, and it has none.
void pin_last_state(States& states) {
  const std::size_t end = states.size() - 1;
  const double q_end = std::sinh(states.t[end]);
  for (std::size_t i = 0; i < end; ++i) {
    const double q = std::sinh(states.t[i]);
    const auto means = azimuthal_means(q, q_end, q - q_end);
    for (std::size_t m = 0; m < states.kernels.size(); ++m) {
      auto& [down, up] = states.kernels[m];
      (q < q_end ? up : down)(i, end) = std::cosh(states.t[i]) * means[m] / std::numbers::pi;
      down(end, i) = up(end, i) = 0;
    }
  }
}

Problem discretise_ladder(const Model& model, const Mesh& mesh, std::size_t harmonics) {
  std::vector<double> t = node_places(mesh);
  t.push_back(to_t(model, model.q_a));
  t.push_back(to_t(model, model.q_b));
  Problem problem{make_states(model, mesh, t, harmonics), Vector(t.size()), Vector(t.size())};
  pin_last_state(problem.states);
  problem.first[mesh.nodes()] = 1 / (std::hypot(model.q_a, model.mu) * model.mu);
  problem.last[mesh.nodes() + 1] = 1;
  return problem;
}

/// Each jet has the measure d^2q / q^2, and the Born term is the integral of d^2q / q^4 within both cuts.
Problem discretise_dijet(const Model& model, const DijetCuts& cuts, const Mesh& mesh, std::size_t harmonics) {
  const std::vector<double> t = node_places(mesh);
  Problem problem{make_states(model, mesh, t, harmonics), Vector(t.size()), Vector(t.size())};
  const double k_max = cuts.k_max.value_or(std::numeric_limits<double>::infinity());
  const double born =
      std::pow(model.mu / std::max(cuts.k_min, cuts.k_min_b), 2) - std::pow(model.mu / k_max, 2);
  const GaussRule rule(mesh.order);
  for (std::size_t i = 0; i < t.size(); ++i) {
    const std::size_t panel = i / mesh.order;
    const double weight = rule.weight(i % mesh.order) * (mesh.edges[panel + 1] - mesh.edges[panel]);
    const double q = std::sinh(t[i]);
    if (q * model.mu > k_max) break;
    if (q * model.mu > cuts.k_min) problem.first[i] = 2 * weight / (q * born);
    if (q * model.mu > cuts.k_min_b) problem.last[i] = std::cosh(t[i]) / (q * q);
  }
  return problem;
}

}  // namespace

Matrix States::kernel(std::size_t m) const {
  Matrix sum = kernels[m].down;
  sum.entries += kernels[m].up.entries;
  return sum;
}

ComplexMatrix States::constrained_kernel(std::size_t m, Complex omega) const {
  ComplexVector rising(size());
  ComplexVector falling(size());
  for (std::size_t i = 0; i < size(); ++i) {
    rising[i] = std::exp(omega * (log_s[i] - log_s[0]));
    falling[i] = 1.0 / rising[i];
  }
  const auto& [down, up] = kernels[m];
  ComplexMatrix sum(size());
  for (std::size_t i = 0; i < size(); ++i) {
    for (std::size_t j = 0; j < size(); ++j) {
      sum(i, j) = up(i, j) * rising[i] * falling[j] + down(i, j) * falling[i] * rising[j];
    }
  }
  return sum;
}

States discretise_kernel(const Model& model, const Mesh& mesh) {
  States states = make_states(model, mesh, node_places(mesh), 1);
  apply_coupling(model, states);
  return states;
}

Problem discretise(const Model& model, const Mesh& mesh, std::size_t harmonics) {
  Problem problem = model.dijet ? discretise_dijet(model, *model.dijet, mesh, harmonics)
                                : discretise_ladder(model, mesh, harmonics);
  apply_coupling(model, problem.states);
  return problem;
}

}  // namespace bfkl::solver
