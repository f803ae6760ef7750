#include "processes/paper/cut_kernel.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/portable_math.hpp"
#include "core/shared_cache.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"

namespace bfkl {
namespace {

constexpr double knots_per_unit = 256;  // of ln x; straight lines between them are good to 1e-6
constexpr double envelopes_per_unit = 16;
constexpr double first_envelope_end = -4;  // in ln x; one envelope serves all that is below
constexpr double tilted_share = 0.25;

double knot_position(double log_x) {
  return (std::max(log_x, min_log_x) - min_log_x) * knots_per_unit;
}

std::size_t envelope_number(double log_x) {
  return static_cast<std::size_t>(std::max(0.0, (log_x - first_envelope_end) * envelopes_per_unit + 1));
}

double next_x(double x, double z_less_one) {
  return z_less_one * (1 + x / (1 + z_less_one));
}

}  // namespace

/// The positive root u of u^2 + (1 + x - x') u = x'.
double z_less_one_between(double x, double to_x) {
  const double half = (x - to_x + 1) / 2;
  const double root = std::sqrt(half * half + to_x);
  return half > 0 ? to_x / (root + half) : root - half;
}

CutKernel::CutKernel(const Model& model, double q_max)
    : x_max_(std::min(q_max * q_max / (model.mu * model.mu), portable::exp(max_log_x))) {
  const double start_x = model.q_a * model.q_a / (model.mu * model.mu);
  const double top = portable::log(std::max(x_max_, start_x));
  const Trajectory trajectory(model);
  knots_.resize(static_cast<std::size_t>(knot_position(top)) + 3);
  for (std::size_t i = 0; i < knots_.size(); ++i) {
    const double log_x = min_log_x + static_cast<double>(i) / knots_per_unit;
    const double decay = trajectory.decay(log_x);
    knots_[i] = {decay, alpha_bar(model, portable::exp(log_x)) / decay};
  }
  start_ = momentum(start_x);

  // The highest density from each knot on.
  std::vector<double> ceiling(knots_.size() + 1);
  for (std::size_t i = knots_.size(); i-- > 0;) ceiling[i] = std::max(ceiling[i + 1], knots_[i].density);
  envelopes_.push_back(envelope_above(0, ceiling));
  for (std::size_t i = 0; i <= envelope_number(top); ++i) {
    const double least_log_x = first_envelope_end + static_cast<double>(i) / envelopes_per_unit;
    envelopes_.push_back(envelope_above(portable::exp(least_log_x), ceiling));
  }
}

CutKernel::Knot CutKernel::interpolate(double log_x) const {
  const double position = knot_position(log_x);
  const auto index = static_cast<std::size_t>(position);
  const double part = position - static_cast<double>(index);
  const Knot& low = knots_[index];
  const Knot& high = knots_[index + 1];
  return {low.decay + part * (high.decay - low.decay), low.density + part * (high.density - low.density)};
}

Momentum CutKernel::momentum(double x) const {
  const double log_x = portable::log(x);
  return {x, log_x, interpolate(log_x).decay};
}

/// x' rises with both x and z, so the ceiling at the least of each bounds a stair.
CutKernel::Envelope CutKernel::envelope_above(double least_x, const std::vector<double>& ceiling) const {
  // The edges are evenly spaced in ln(z - 1), from where x' is well below 1 and below its cut.
  const double last = portable::log(z_less_one_between(least_x, x_max_));
  const double first = std::min(last, -portable::log1p(least_x)) - 2;
  Envelope envelope;
  Envelope::Edges tilted_area{};
  double low_x = 0;
  for (std::size_t i = 0; i < Envelope::stairs; ++i) {
    const double z_less_one =
        portable::exp(first + (last - first) * static_cast<double>(i) / (Envelope::stairs - 1));
    const double high_x = next_x(least_x, z_less_one);
    envelope.log_z[i + 1] = portable::log1p(z_less_one);
    envelope.height[i] = ceiling[static_cast<std::size_t>(knot_position(portable::log(low_x)))];
    const double width = envelope.log_z[i + 1] - envelope.log_z[i];
    envelope.area[i + 1] = envelope.area[i] + envelope.height[i] * width;
    tilted_area[i + 1] = tilted_area[i] + width / (1 + (low_x + high_x) / 2);
    low_x = high_x;
  }
  for (std::size_t i = 0; i <= Envelope::stairs; ++i) {
    envelope.tilted_chance[i] =
        std::lerp(envelope.area[i] / envelope.area.back(), tilted_area[i] / tilted_area.back(), tilted_share);
  }
  return envelope;
}

Offer CutKernel::offer_from(const Momentum& from, const Envelope& envelope, const Envelope::Edges& chance,
                            RandomSequence& random) const {
  const double target = random.uniform() * chance.back();
  std::size_t stair = 0;
  for (std::size_t half = Envelope::stairs / 2; half > 0; half /= 2) {
    stair += chance[stair + half] <= target ? half : 0;
  }
  const double width = envelope.log_z[stair + 1] - envelope.log_z[stair];
  const double width_per_chance = width / (chance[stair + 1] - chance[stair]);
  const double z_less_one =
      portable::expm1(envelope.log_z[stair] + (target - chance[stair]) * width_per_chance);
  Offer offer{.envelope = envelope.height[stair] * width_per_chance * chance.back(),
              .accepted = {},
              .growth = z_less_one - from.x / (1 + z_less_one)};
  const double x = next_x(from.x, z_less_one);
  if (x > x_max_) return offer;

  const double log_x = portable::log(x);
  const Knot knot = interpolate(log_x);
  if (random.uniform() * envelope.height[stair] < knot.density) offer.accepted = {x, log_x, knot.decay};
  return offer;
}

Offer CutKernel::offer(const Momentum& from, RandomSequence& random) const {
  const Envelope& envelope = envelopes_[envelope_number(from.log_x)];
  return offer_from(from, envelope, envelope.area, random);
}

Offer CutKernel::offer_tilted(const Momentum& from, RandomSequence& random) const {
  const Envelope& envelope = envelopes_[envelope_number(from.log_x)];
  return offer_from(from, envelope, envelope.tilted_chance, random);
}

/// Simpson's rule in ln(z - 1).
double CutKernel::integral(double x) const {
  const double last = portable::log(z_less_one_between(x, x_max_));
  const double first = std::min(last, 0.0) - 20;
  const int intervals = 2 * static_cast<int>(5 * (last - first));
  const double width = (last - first) / intervals;
  double sum = 0;
  for (int node = 0; node <= intervals; ++node) {
    const double z_less_one = portable::exp(first + node * width);
    const double density = interpolate(portable::log(next_x(x, z_less_one))).density;
    const int weight = node == 0 || node == intervals ? 1 : 2 + 2 * (node % 2);
    sum += weight * density * z_less_one / (1 + z_less_one);
  }
  return sum * width / 3;
}

std::shared_ptr<const CutKernel> shared_cut_kernel(const Model& model, double q_max) {
  // Fixed couplings are many and cheap; they must not push out the running one.
  static SharedCache<std::pair<Model, double>, CutKernel> fixed(8), running(2);
  return (model.alpha_s ? fixed : running).get({model, q_max}, [&] { return CutKernel(model, q_max); });
}

}  // namespace bfkl
