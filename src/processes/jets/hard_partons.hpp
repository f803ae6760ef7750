// The first stage of a trial: its partons from the resolution on, as jet_guide.hpp draws them.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "core/random.hpp"
#include "processes/jets/arrangements.hpp"
#include "processes/jets/end_densities.hpp"
#include "processes/jets/jet_guide.hpp"
#include "processes/jets/soft_gluons.hpp"

namespace bfkl {

struct HardParton {
  enum class Role { hardest, second, other };

  Role role = Role::other;
  double y = 0;   ///< from the backward parton of the pair
  double pt = 0;  ///< the scale, for the hardest, until the recoil is known
  double kx = 0;  ///< the recoil also sets the hardest's, and may turn the second round
  double ky = 0;
  double boost = 1;    ///< exp(y)
  double odds = 1;     ///< as in Arrangements::Parton
  double outside = 0;  ///< likewise
};

/// What the pilot must know of how a trial was drawn.
struct HardDraws {
  std::size_t scale_step = 0;
  std::size_t separation_step = 0;
  /// The number of partons beside the two hardest, for each of JetGuide::hard_rates.
  std::array<double, 2> expected{};
  std::array<double, 2> drawn{};
};

class HardPartons {
 public:
  HardPartons(const JetPoint& point, const EndDensities& densities);

  /// All but their rapidities and azimuths.
  void draw(const JetGuide& guide, RandomSequence& random);
  double separation() const { return arrangements_.separation; }

  /// Those, given the soft gluons up to a radius outside the pair. False if the partons need more energy than
  /// there is.
  bool arrange(std::span<const SoftGluons::Soft> near_pair, const Stream& stream, std::uint64_t trial,
               double uniform);

  /// By rising rapidity.
  const std::vector<HardParton>& partons() const { return partons_; }
  const HardDraws& draws() const { return draws_; }

  /// One over their density in the momenta, but for the hardest, and in the differences of rapidity.
  double volume(const JetGuide& guide) const;

 private:
  void draw_momenta(const JetGuide& guide, RandomSequence& random);
  void add_parton(double pt);
  void choose_arrangement(double uniform);
  double rapidity_density(const JetGuide& guide) const;

  double k_min_;
  double log_k_min_;
  double log_resolution_;
  double s_;
  std::vector<float> luminosities_;

  Arrangements arrangements_;
  std::vector<HardParton> partons_;
  double scale_ = 0;
  double volume_ = 0;  ///< but for `rapidity_density`
  HardDraws draws_;
};

}  // namespace bfkl
