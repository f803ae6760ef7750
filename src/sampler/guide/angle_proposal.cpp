#include "sampler/guide/angle_proposal.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

using Nodes = std::array<double, AngleProposal::nodes>;

/// Closer at both ends, where the vertex has logarithms.
constexpr Nodes turns{0, 0.03, 0.1, 0.2, 0.33, 0.5, 0.67, 0.8, 0.9, 0.96, 0.99, 1};

/// tan(phi / 2) = width tan(pi turn / 2), given the sine of pi turn / 2.
Angle angle_from(double width, double sine) {
  const double rise = width * sine;
  const double run_squared = (1 - sine) * (1 + sine);
  const double scale = 2 * rise / (rise * rise + run_squared);
  return {std::min(scale * rise, 2.0), scale * std::sqrt(run_squared)};
}

}  // namespace

Angle angle_at(const RungMomenta& rung, double turn) {
  return angle_from(rung.cauchy_width(), portable::sin(std::numbers::pi / 2 * turn));
}

AngleProposal::AngleProposal(const Kernel& kernel, const RungMomenta& rung) {
  static const Nodes sines = [] {
    Nodes values{};
    // The outer nodes stand a little inside, for the mean of a logarithm over their pieces.
    for (std::size_t i = 0; i < nodes; ++i)
      values[i] = portable::sin(std::numbers::pi / 2 * std::clamp(turns[i], 0.004, 0.9985));
    return values;
  }();
  const double width = rung.cauchy_width();
  Nodes angles{};
  for (std::size_t i = 0; i < nodes; ++i) angles[i] = angle_from(width, sines[i]).one_less_cos;
  kernel.sketch(rung, angles, sizes_);

  for (double& size : sizes_) size = std::abs(size);
  const double floor = 0.03 * std::ranges::max(sizes_) + 1e-100;  // a sketch's zero is not the vertex's
  for (double& size : sizes_) size = std::max(size, floor);
  for (std::size_t i = 1; i < nodes; ++i) {
    cumulative_[i] = cumulative_[i - 1] + (sizes_[i - 1] + sizes_[i]) / 2 * (turns[i] - turns[i - 1]);
  }
}

AngleProposal::Draw AngleProposal::draw(double uniform) const {
  const double level = std::abs(2 * uniform - 1) * mass();
  std::size_t i = 1;
  while (i + 1 < nodes && cumulative_[i] < level) ++i;
  const double rest = level - cumulative_[i - 1];
  const double slope = (sizes_[i] - sizes_[i - 1]) / (turns[i] - turns[i - 1]);
  const double size = std::sqrt(sizes_[i - 1] * sizes_[i - 1] + 2 * slope * rest);
  return {std::copysign(turns[i - 1] + 2 * rest / (sizes_[i - 1] + size), uniform - 0.5), size / mass()};
}

}  // namespace bfkl
