// What the parton densities and the energy tell the sampler's proposals. Like any guide, it moves only the
// variance.
#pragma once

#include <array>
#include <vector>

#include "physics/collider.hpp"

namespace bfkl {

class ColliderGuide {
 public:
  /// The point must not be forbidden.
  ColliderGuide(const Model& model, const Collider& collider, double Y);

  /// The model that ladders are grown in. Its coupling is a typical one, and its impact factors fall with
  /// each jet's momentum as the densities do.
  const Model& model() const { return model_; }

  struct Draw {
    double value = 0;
    double volume = 0;  ///< one over its density
  };

  /// Y, with its volume as a share of the bin.
  Draw draw_separation(double uniform) const;

  /// y_a, given `log_momentum_fractions`. The volume is 0 if the energy leaves it no room.
  Draw draw_first_rapidity(std::array<double, 2> log_x, double Y, double uniform) const;

 private:
  /// Of the Born term, but for its 1 / q^4 and constant factors.
  double luminosity(double q_a, double q_b, double Y) const;
  ImpactTable impact_factor(bool is_first) const;

  Collider collider_;
  DijetCuts cuts_;
  RapidityBin bin_;
  Model model_;
  std::array<double, 16> separations_{};  ///< the weights of equal parts of the bin
  std::vector<float> typical_F_;          ///< against -ln x, at the thresholds' scale
};

}  // namespace bfkl
