#include "processes/ladder/hard_ends.hpp"

#include <algorithm>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/ends.hpp"
#include "physics/limits.hpp"

namespace bfkl {
namespace {

/// ln q^2 diffuses with D = 14 zeta(3) alpha_bar. A wall at the depth L below the ends takes away the share
/// exp(-L^2 / (D Y)) of the ladders.
bool shifts_results(double mu, const HardEnds& ends, const PointSpec& spec) {
  constexpr double zeta_3 = 1.2020569;
  constexpr double tolerated_shift = 1e-3;
  const double depth = 2 * portable::log(std::min(ends.q_a, ends.q_b) / mu) + ends.height;
  return depth * depth < -portable::log(tolerated_shift) * 14 * zeta_3 * alpha_bar(spec.model, 0) * spec.Y;
}

bool can_fall(double mu, const HardEnds& ends) {
  return end_over_mu.contain(10 * std::max(ends.q_a, ends.q_b) / mu);
}

}  // namespace

void set_hard_defaults(const HardEnds& ends, PointSpec& spec) {
  spec.model.running.scheme = Scheme::local;
  if (!spec.model.alpha_s) return;
  const double softer = std::min(ends.q_a, ends.q_b);
  double ratio = ends_over_small_mu;
  while (shifts_results(softer / ratio, ends, spec) && can_fall(softer / ratio, ends)) ratio *= 10;
  spec.model.mu = softer / ratio;
}

void warn_of_diffusion(const HardEnds& ends, const PointSpec& spec, PointSummary& point) {
  if (!spec.model.alpha_s || can_fall(spec.model.mu, ends) || !shifts_results(spec.model.mu, ends, spec))
    return;
  point.warnings.emplace_back(
      "so long a ladder diffuses down to model.mu, which can be no smaller: the results are those of that "
      "gluon "
      "mass, and not of the massless limit");
}

}  // namespace bfkl
