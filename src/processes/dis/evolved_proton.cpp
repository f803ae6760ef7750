#include "processes/dis/evolved_proton.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <tuple>

#include "core/shared_cache.hpp"
#include "solver/gauss_rule.hpp"
#include "solver/mesh_plans.hpp"
#include "solver/propagator.hpp"

namespace bfkl::dis {

using solver::GaussRule;
using solver::Panel;
using solver::Vector;

Probe::Probe(const Vector& first, const std::vector<solver::Terms>& counted, double rate) : rate_(rate) {
  const Vector sizes = std::abs(first);
  for (std::size_t k = 0; k < counted[0].size(); ++k) {
    terms_.push_back({solver::dot(first, counted[0][k]), solver::dot(sizes, std::abs(counted[0][k])),
                      solver::dot(first, counted[1][k]), solver::dot(first, counted[2][k])});
  }
}

solver::GridPoint Probe::at(double Y) const {
  const std::vector<double> weights = solver::poisson_weights(rate_ * Y, terms_.size() - 1);
  solver::GridPoint point;
  for (std::size_t k = 0; k < weights.size(); ++k) {
    point.harmonics[0] += weights[k] * terms_[k].total;
    point.noise[0] += weights[k] * 1e-13 * (1 + rate_ * Y) * terms_[k].size;
    point.derivative += weights[k] * rate_ * (terms_[k + 1].total - terms_[k].total);
    point.rungs += weights[k] * terms_[k].rungs;
    point.rung_pairs += weights[k] * 2 * terms_[k].half_pairs;
  }
  return point;
}

EvolvedProton::Range EvolvedProton::Range::around(double Q2, double Y) {
  Range range;
  while (range.Q * range.Q < Q2) range.Q *= 16;
  while (range.Y < Y) range.Y *= 2;
  return range;
}

std::shared_ptr<const EvolvedProton> EvolvedProton::shared(const Model& model, const Proton& proton,
                                                           Range range, solver::Grid grid) {
  static SharedCache<std::tuple<Model, Proton, Range, int>, EvolvedProton> evolved(12);
  return evolved.get({model, proton, range, grid.level},
                     [&] { return EvolvedProton(model, proton, range, grid); });
}

EvolvedProton::EvolvedProton(const Model& model, const Proton& proton, Range range, solver::Grid grid)
    : mu_(model.mu) {
  // The hardest photon decides how far the mesh reaches, and the lightest quark how fine it is near q = 0.
  const solver::Setup setup(
      model, {.a = std::make_shared<QuarkLoop>(model, range.Q * range.Q, light), .b = proton_end(proton)});
  solver::Mesh mesh = solver::mesh_for_points(setup, range.Y, {.azimuthal = false}, grid);
  while (mesh.panels().front().high > 2 * setup.to_t(2 * light.mass))
    mesh.split(0, mesh.panels().front().high / 2.5);
  const solver::Problem problem = solver::discretise(setup, mesh, range.Y, 1, grid);
  const solver::Propagator propagator(problem, 0, range.Y);
  counted_ = {propagator.from_right(problem.last)};
  while (counted_.size() < 3) counted_.push_back(propagator.count_rungs(counted_.back()));
  norm_ = setup.b.shape.value().norm();
  rate_ = propagator.rate();
  panels_ = mesh.panels();
}

/// The measure of an end is Phi d^2q / q^2 = 2 pi s (Phi / q) dt, and the states hold s psi.
EvolvedProton::Photon EvolvedProton::photon(const QuarkLoop& loop) const {
  Vector both(counted_[0][0].size());
  Vector longitudinal(both.size());
  for (const Panel& panel : panels_) {
    const GaussRule& rule = solver::gauss_rule(panel.order);
    for (std::size_t i = 0; i < panel.order; ++i) {
      const double q = std::sinh(std::lerp(panel.low, panel.high, rule.node(i)));
      const double measure = 2 * std::numbers::pi * norm_ / (mu_ * mu_) * panel.width() * rule.weight(i) / q;
      const QuarkLoop::Parts phi = loop.parts(2 * std::log(q * mu_));
      both[panel.first_node + i] = measure * phi.both;
      longitudinal[panel.first_node + i] = measure * phi.longitudinal;
    }
  }
  return {{both, counted_, rate_}, {longitudinal, counted_, rate_}};
}

/// f = k^2 psi.
Probe EvolvedProton::gluon_at(double k) const {
  const double t = std::asinh(k / mu_);
  const Panel& panel = *std::ranges::find_if(panels_, [&](const Panel& each) { return each.high > t; });
  Vector first(counted_[0][0].size());
  solver::gauss_rule(panel.order)
      .basis((t - panel.low) / panel.width(), {&first[panel.first_node], panel.order});
  return {first * (norm_ * std::sinh(t) * std::tanh(t)), counted_, rate_};
}

/// dk^2 psi = 2 q (s psi) dt.
Probe EvolvedProton::gluon_below(double k) const {
  const double top = std::asinh(k / mu_);
  Vector first(counted_[0][0].size());
  std::array<double, solver::max_gauss_order> basis{};
  for (const Panel& panel : panels_) {
    const double length = std::min(panel.high, top) - panel.low;
    const GaussRule& rule = solver::gauss_rule(panel.order);
    for (std::size_t j = 0; length > 0 && j < panel.order; ++j) {
      rule.basis(rule.node(j) * length / panel.width(), basis);
      const double measure =
          2 * norm_ * std::sinh(panel.low + rule.node(j) * length) * rule.weight(j) * length;
      for (std::size_t i = 0; i < panel.order; ++i) first[panel.first_node + i] += measure * basis[i];
    }
  }
  return {first, counted_, rate_};
}

}  // namespace bfkl::dis
