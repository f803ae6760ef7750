#include "processes/jets/placement.hpp"

#include <algorithm>

namespace bfkl {

/// Each pair of jets has a range of y_a in which both are within y_max, and their outer neighbours are not.
double Placement::find_ranges(std::array<double, 2> log_x, const JetCuts& cuts) {
  ranges_.clear();
  double total = 0;
  for (std::size_t backward = 0; backward < hard_.size(); ++backward) {
    double hardest = hard_[backward].pt;
    for (std::size_t forward = backward + 1; forward < hard_.size(); ++forward) {
      hardest = std::max(hardest, hard_[forward].pt);
      const double separation = hard_[forward].y - hard_[backward].y;
      if (separation < cuts.separation.low || separation >= cuts.separation.high || hardest < cuts.k_lead)
        continue;
      double from = std::max(log_x[0], -cuts.y_max - hard_[backward].y);
      double to = std::min(-log_x[1], cuts.y_max - hard_[forward].y);
      if (backward > 0) to = std::min(to, -cuts.y_max - hard_[backward - 1].y);
      if (forward + 1 < hard_.size()) from = std::max(from, cuts.y_max - hard_[forward + 1].y);
      if (to <= from) continue;
      ranges_.push_back({from, to - from});
      total += to - from;
    }
  }
  return total;
}

/// An evenly spaced comb of places, shifted at random, gives the integral without bias. One of its teeth is
/// chosen by the densities, and stands for them all.
Placement::Draw Placement::draw(std::span<const Jet> jets, std::array<double, 2> log_x, const JetCuts& cuts,
                                const EndDensities& densities, std::array<double, 2> uniforms) {
  hard_.clear();
  for (const Jet& jet : jets) {
    if (jet.pt >= cuts.k_min) hard_.push_back(jet);
  }
  constexpr std::size_t teeth = 5;
  const double spacing = find_ranges(log_x, cuts) / teeth;
  if (spacing == 0) return {};

  std::array<double, teeth> places{};
  std::array<double, teeth> luminosities{};
  double sum = 0;
  double offset = uniforms[0] * spacing;
  std::size_t range = 0;
  for (std::size_t tooth = 0; tooth < teeth; ++tooth, offset += spacing) {
    while (range + 1 < ranges_.size() && offset > ranges_[range].length) offset -= ranges_[range++].length;
    places[tooth] = ranges_[range].from + offset;
    luminosities[tooth] =
        densities.rough(log_x[0] - places[tooth]) * densities.rough(log_x[1] + places[tooth]);
    sum += luminosities[tooth];
  }
  std::size_t chosen = 0;
  double level = uniforms[1] * sum;
  for (std::size_t tooth = 0; tooth + 1 < teeth; ++tooth) {
    level -= luminosities[tooth];
    chosen += level > 0 ? 1 : 0;
  }
  return {places[chosen], spacing * sum / luminosities[chosen]};
}

}  // namespace bfkl
