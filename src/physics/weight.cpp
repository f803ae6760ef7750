#include "physics/weight.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "physics/ends.hpp"
#include "physics/rapidity_rule.hpp"

namespace bfkl {
namespace {

constexpr double closing_error = 1e-11;  // of a stored ladder, on its ends and on Y

double end_factor(const FreeEnd& end, double q) {
  const double log_q2 = 2 * portable::log(q);
  const bool within =
      log_q2 > end.breaks().front() - closing_error && log_q2 < end.breaks().back() + closing_error;
  return within ? end.at(log_q2) / (q * q) : 0;
}

struct TurnedRung {
  RungMomenta momenta;
  double one_less_cos = 0;
};

/// In units of mu. The step and the angle come from the gluon k, since q - q' may cancel.
TurnedRung rung_between(const Propagator& from, const Gluon& k, const Propagator& to, double mu) {
  const double q = std::hypot(from.qx, from.qy);
  const double next_q = std::hypot(to.qx, to.qy);
  const double step = -(k.kx * (from.qx + to.qx) + k.ky * (from.qy + to.qy)) / (q + next_q);
  const double cosine = (from.qx * to.qx + from.qy * to.qy) / (q * next_q);
  const double one_less_cos =
      cosine < 0.9999 ? 1 - cosine : (k.kx * k.kx + k.ky * k.ky - step * step) / (2 * q * next_q);
  return {{q / mu, next_q / mu, step / mu}, std::clamp(one_less_cos, 0.0, 2.0)};
}

}  // namespace

void SignedLog::multiply(double factor) {
  if (factor <= 0) sign *= factor < 0 ? -1 : 0;
  log += portable::log(std::abs(factor));
}

SignedLog ladder_weight(const Model& model, const Ladder& ladder, std::optional<int> harmonic) {
  return ladder_weight(model, *kernel_of(model), ladder, harmonic);
}

SignedLog ladder_weight(const Model& model, const Kernel& kernel, const Ladder& ladder,
                        std::optional<int> harmonic) {
  const RapidityRule rule(model);
  const std::vector<Propagator>& propagators = ladder.propagators;
  const auto size = [](const Propagator& q) { return std::hypot(q.qx, q.qy); };

  SignedLog weight;
  double used_before = 0;
  for (std::size_t i = 0; i < propagators.size(); ++i) {
    double used = 0;
    if (i < ladder.gluons.size()) {
      const auto [rung, one_less_cos] =
          rung_between(propagators[i], ladder.gluons[i], propagators[i + 1], model.mu);
      const double emission = harmonic ? kernel.moment(*harmonic, rung) / rung.root()
                                       : kernel.vertex(rung, one_less_cos) / rung.kappa_squared(one_less_cos);
      weight.multiply(emission / (std::numbers::pi * model.mu * model.mu));
      used = rule.used(rung.q, rung.next_q);
    }
    const double dy = propagators[i].dy - (used_before + used) / 2;
    if (dy < rule.dy_min - closing_error) weight.multiply(0);
    weight.log -= kernel.decay(2 * portable::log(size(propagators[i]) / model.mu)) * dy;
    used_before = used;
  }

  if (const Ends ends = ends_of(model); ends.are_free()) {
    weight.multiply(end_factor(*ends.a, size(propagators.front())));
    weight.multiply(end_factor(*ends.b, size(propagators.back())));
  }
  return weight;
}

}  // namespace bfkl
