// The vector loops of the tallies: weighted sums over all rungs, or all ladders, of a batch.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/simd.hpp"
#include "sampler/trials/ladder_records.hpp"

namespace bfkl {

/// What the rungs in half a profile bin add up to. A propagator's profile is the running sum of the changes.
struct HalfBin {
  float rungs = 0;
  float multi_regge_rungs = 0;
  float abs_log_q_change = 0;
  float hard_change = 0;
};

struct RungSums {
  double Y = 0;
  float hard_log_x = 0;  ///< of 1 GeV

  AlignedVector<float> half_bins;  ///< the four sums of each HalfBin in turn
  std::vector<double> intervals;   ///< one a row of the records

  void set_bins(std::size_t bins) { half_bins.resize(bins * 2 * 4); }
  std::size_t half_bin_count() const { return half_bins.size() / 4; }
  HalfBin half_bin(std::size_t index) const {
    const float* sums = &half_bins[4 * index];
    return {sums[0], sums[1], sums[2], sums[3]};
  }
};

/// Replaces `sums.half_bins` and `sums.intervals`.
void sum_rungs(const LadderRecords& records, RungSums& sums);

/// For each angle in (0, pi), given by the tangent of its half: the weight with which |phi| is below it.
/// Given its magnitudes, a ladder's phi is wrapped Cauchy, so no angle need be drawn.
void sum_phi_shares(const LadderRecords& records, std::span<const float> half_tangents,
                    std::span<double> below);

}  // namespace bfkl
