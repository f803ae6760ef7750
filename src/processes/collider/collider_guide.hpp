// What the parton densities and the energy tell the sampler's proposals. Like any guide, it moves only the
// variance.
#pragma once

#include <array>

#include "core/simd.hpp"
#include "physics/collider.hpp"

namespace bfkl {

class ColliderGuide {
 public:
  /// The point must not be forbidden.
  ColliderGuide(const Model& model, const Collider& collider, double Y);

  /// The model that ladders are grown in. Its coupling is a typical one, and its impact factors fall with
  /// each jet's momentum as the densities do.
  const Model& model() const { return model_; }

  static constexpr std::size_t separation_parts = 16;
  static constexpr float F_nodes_per_unit = 64;

  RapidityBin bin;
  std::array<float, separation_parts> separations{};  ///< the weights of equal parts of the bin
  AlignedVector<float> typical_F;                     ///< against -ln x, at the thresholds' scale

 private:
  /// Of the Born term, but for its 1 / q^4 and constant factors.
  double luminosity(double q_a, double q_b, double Y) const;
  ImpactTable impact_factor(bool is_first) const;

  Collider collider_;
  DijetCuts cuts_;
  Model model_;
};

}  // namespace bfkl
