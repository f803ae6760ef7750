#include "processes/paper/paper_cost.hpp"

#include <cmath>

#include "physics/coupling.hpp"
#include "processes/paper/paper_layout.hpp"

namespace bfkl {
namespace {

/// -2 epsilon, to about a fifth.
double rough_decay(const Model& model, double x) {
  const double coupling_x = model.running.scheme == Scheme::paper ? std::pow(x, 0.6) : x;
  return alpha_bar(model, coupling_x) * std::log(2 + x);
}

}  // namespace

double paper_rungs(const PointSpec& spec) {
  // Momenta climb from q_a, rung by rung, and settle just under the cut.
  const Model& model = spec.model;
  const double settled = 2 * std::log(spec.q_max / model.mu) - 2.5;
  constexpr double climb = 0.2;  // the share of the way there that a rung covers
  constexpr int slices = 8;
  double log_x = std::log1p(model.q_a * model.q_a / (model.mu * model.mu));
  double rungs = 0;
  for (int slice = 0; slice < slices; ++slice) {
    const double decay = rough_decay(model, std::exp(log_x));
    const double emitted = spec.Y / slices / (1 / decay + model.dy_min);
    rungs += emitted;
    log_x += (settled - log_x) * -std::expm1(-emitted * climb);
  }
  return std::hypot(rungs, 1.0);
}

double paper_seconds(const PointSpec& spec) {
  const PaperLayout layout(spec, paper_rungs(spec));
  return static_cast<double>(spec.samples) / static_cast<double>(layout.group_trials) * layout.group_seconds;
}

}  // namespace bfkl
