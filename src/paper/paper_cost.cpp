#include "paper/paper_cost.hpp"

#include <cmath>

#include "model/coupling.hpp"
#include "paper/paper_layout.hpp"

namespace bfkl {
namespace {

/// -2 epsilon, to about a fifth.
double rough_decay(const Model& model, double x) {
  const double coupling_x = model.running.scheme == Scheme::paper ? std::pow(x, 0.3) : x;
  return alpha_bar(model, coupling_x) * std::log(2 + x);
}

}  // namespace

double paper_rungs(const PointSpec& spec) {
  // Momenta climb from q_a, by about 12 in ln x for each unit of alpha_bar Y, and settle just under the cut.
  const Model& model = spec.model;
  const double start = 2 * std::log(model.q_a / model.mu);
  const double settled = 2 * std::log(spec.q_max / model.mu) - 2.5;
  constexpr int slices = 8;
  double log_x = start;
  double rungs = 0;
  for (int slice = 0; slice < slices; ++slice) {
    const double decay = rough_decay(model, std::exp(log_x));
    const double emitted = spec.Y / slices / (1 / decay + model.dy_min);
    rungs += emitted;
    log_x += (settled - log_x) * -std::expm1(-emitted * 0.1);
  }
  return std::hypot(rungs, 1.0);
}

double paper_seconds(const PointSpec& spec) {
  const auto trials = static_cast<double>(trials_per_group(spec.samples));
  return static_cast<double>(spec.samples) / trials * group_seconds(paper_rungs(spec), trials, spec.sweeps);
}

}  // namespace bfkl
