#include "processes/paper/paper_layout.hpp"

#include <algorithm>
#include <cmath>

#include "physics/coupling.hpp"

namespace bfkl {
namespace {

constexpr double seconds_per_swept_rung = 19e-9;
constexpr double seconds_per_walker_rung = 110e-9;
constexpr double sweeps_of_overhead = 20;  // step 1, the probes and the tallies

/// A batch cannot be interrupted.
constexpr double batch_seconds = 0.5;

/// -2 epsilon, to about a fifth.
double rough_decay(const Model& model, double x) {
  const double coupling_x = model.running.scheme == Scheme::paper ? std::pow(x, 0.6) : x;
  return alpha_bar(model, coupling_x) * std::log(2 + x);
}

}  // namespace

PaperLayout::PaperLayout(const PointSpec& spec, double rungs)
    // The relative variance of a population's estimate is a few times its rungs over its walkers.
    : walkers(static_cast<std::size_t>(std::clamp(16 * rungs, 256.0, 2048.0))),
      stages(static_cast<std::size_t>(rungs / 2) + 2) {
  const double ladder_seconds =
      (rungs + 1) * (static_cast<double>(spec.sweeps) + sweeps_of_overhead) * seconds_per_swept_rung;
  // Ladders are swept eight at a time, and even one chain should have 16 groups.
  const auto vectors = static_cast<std::uint64_t>(std::clamp(batch_seconds / (8 * ladder_seconds), 1.0, 4.0));
  group_trials = std::clamp<std::uint64_t>(spec.samples / 16, 1, 8 * vectors);
  group_seconds = static_cast<double>(group_trials) * ladder_seconds +
                  (rungs + 1) * static_cast<double>(walkers) * seconds_per_walker_rung;
  batch_groups = static_cast<std::uint64_t>(std::clamp(batch_seconds / group_seconds, 1.0, 16.0));
}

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

}  // namespace bfkl
