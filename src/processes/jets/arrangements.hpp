// Several ways to arrange one trial's hard partons in rapidity and azimuth, one a lane, each with a rough
// weight. The trial goes on with one of them, chosen by that weight, and so stands for them all.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "bfkl/ladder.hpp"
#include "core/random.hpp"
#include "core/simd.hpp"

namespace bfkl {

/// The density of a hard parton outside the pair, over that between them, is
/// height (1 + (distance / reach)^2)^(-3/2). A jet's is lower, since it must escape y_max or be one of the
/// pair itself.
constexpr double outside_height(bool is_jet) {
  return is_jet ? 0.25 : 1;
}

/// The chance that neighbours make a jet of a parton just below k_min. It falls as the square of the pT.
constexpr double odds_below_k_min = 0.2;

struct Arrangements {
  using Column = std::array<float, max_lanes>;

  /// The first is the hardest and the next the second hardest. Both are given the scale as their pT.
  struct alignas(64) Parton {
    Column y, boost, kx, ky;  ///< results; boost is exp(y)
    float pt = 0;
    float odds = 0;     ///< to be one of the pair
    float outside = 0;  ///< the length of rapidity that each side outside the pair is worth
  };

  static constexpr float luminosities_per_unit = 32;

  alignas(64) Column weights{};                 ///< results, above zero
  alignas(64) Column second_kx{}, second_ky{};  ///< results: before JetSampler::balance may turn it round
  AlignedVector<Parton> partons;
  Gluon soft;                     ///< the sum of the soft gluons between the pair, at their mean rapidity
  std::vector<Gluon> neighbours;  ///< the harder soft gluons that may join the pair's jets
  float separation = 0;           ///< of the pair
  float alpha_bar = 0;

  // The same for all trials of a point.
  float sqrt_s = 0;
  float k_min = 0;
  float k_lead = 0;
  float radius = 0;
  float reach = 0;  ///< of partons outside the pair
  float resolution = 0;
  std::span<const float> luminosities;  ///< against -ln(x_a x_b)

  /// The trial's number is below 2^52.
  void draw(const Stream& stream, std::uint64_t trial);
};

}  // namespace bfkl
