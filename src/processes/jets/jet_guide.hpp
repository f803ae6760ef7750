// The density that jet events are drawn from. Like any guide, it moves only the variance.
//
// A parton is hard from the resolution on, so both ends are. A trial draws the pT of the second hardest
// parton, which is its scale, and then the other hard partons below that. Two of them, likely to make jets,
// get a separation near the bin. The rest fall between or outside that pair, and soft gluons fill the ladder.
// The hardest parton takes the recoil.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "processes/jets/jet_point.hpp"
#include "processes/jets/step_density.hpp"

namespace bfkl {

/// The soft gluons of one scale, in z = ln(1 + k^2 / mu^2).
struct SoftSpectrum {
  static constexpr std::size_t cells = 64;
  /// The octaves of k below the resolution that have factors of their own. The last reaches to 0.
  static constexpr std::size_t octaves = 6;

  double rate = 0;  ///< of gluons in a unit of rapidity
  std::array<float, cells + 1> quantiles{};
  std::array<double, octaves> octave_rates{};
};

struct JetGuide {
  /// A first guess, for the pilot to improve.
  explicit JetGuide(const JetPoint& point);

  /// From `soft_factors`.
  void tabulate_soft_gluons(const JetPoint& point);

  StepDensity log_scale;
  StepDensity separation;
  /// The number of other hard partons, over alpha_bar and a unit of ln k^2: below k_min, and from there on.
  std::array<double, 2> hard_rates{};
  /// On the kernel's own rate of emission, for each octave.
  std::array<double, SoftSpectrum::octaves> soft_factors{};

  // For each step of `log_scale`.
  std::vector<double> alpha_bar;
  std::vector<SoftSpectrum> soft;
};

/// The octave of a soft gluon.
std::size_t soft_octave(double k, double resolution);

/// The longest ladder that the energy allows.
double longest_ladder(const JetPoint& point);

}  // namespace bfkl
