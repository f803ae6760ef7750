#include "sampler/guide/angle_proposal.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

/// tan(phi / 2) = width tan(pi turn / 2), given the sine of pi turn / 2.
double one_less_cos(double width, double sine) {
  const double rise = width * sine;
  return std::min(2 * rise * rise / (rise * rise + (1 - sine) * (1 + sine)), 2.0);
}

}  // namespace

const AngleProposal::Nodes& AngleProposal::sines() {
  static const Nodes table = [] {
    Nodes values{};
    // The outer nodes stand a little inside, for the mean of a logarithm over their pieces.
    for (std::size_t i = 0; i < nodes; ++i)
      values[i] = portable::sin(std::numbers::pi / 2 * std::clamp(turns[i], 0.004, 0.9985));
    return values;
  }();
  return table;
}

AngleProposal::AngleProposal(const Kernel& kernel, const RungMomenta& rung) {
  const double width = rung.cauchy_width();
  Nodes angles{};
  for (std::size_t i = 0; i < nodes; ++i) angles[i] = one_less_cos(width, sines()[i]);
  kernel.sketch(rung, angles, sizes_);

  for (double& size : sizes_) size = std::abs(size);
  const double floor = least_share * std::ranges::max(sizes_) + 1e-100;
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
