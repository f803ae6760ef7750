// Adds batches of ladders to the sums of the multiplicity, slope, azimuthal moments and profiles.
#pragma once

#include <cstddef>
#include <vector>

#include "measure/observables/point_spec.hpp"
#include "measure/observables/profile_fits.hpp"
#include "measure/observables/rung_sums.hpp"
#include "measure/observables/tallies.hpp"
#include "sampler/trials/ladder_records.hpp"

namespace bfkl {

/// The entries of Series::scalars. Files store these numbers: add new ones at the end.
enum class Scalar : std::size_t {
  multiplicity,
  multiplicity_squared,
  slope,
  cos_phi,
  cos_2phi,
  cos_3phi,
  cos_2phi_over_cos_phi,
  cos_3phi_over_cos_phi,
  cos_3phi_over_cos_2phi,
  weight,  ///< the mean weight under the weights
};
constexpr std::size_t scalar_count = static_cast<std::size_t>(Scalar::weight) + 1;

/// Of Series::phi_distribution, on 0 <= |phi| <= pi.
constexpr std::size_t phi_bins = 36;

class LadderTally {
 public:
  explicit LadderTally(const PointSpec& spec);

  /// The batch is one independent unit of the errors.
  void add(const LadderRecords& batch, Tallies& tallies);

 private:
  /// Sums over the batch's ladders, which the other tallies start from.
  struct BatchWeights {
    double all = 0;
    double hard_at_start = 0;
  };

  BatchWeights add_ladders(const LadderRecords& batch, Tallies& tallies);
  void add_by_rung_number(double weight, Tallies& tallies) const;
  void add_profiles(const BatchWeights& weights, Tallies& tallies);
  void add_phi_distribution(const LadderRecords& batch, double weight, Tallies& tallies) const;

  ProfileFitter fitter_;
  RungSums rung_sums_;
  std::vector<float> half_tangents_;  ///< of phi's inner bin edges; only for dijets
  std::vector<double> weight_by_rungs_;
  std::vector<double> abs_log_q_;
  std::vector<double> density_;
};

}  // namespace bfkl
