// When sums over batches give an estimate that covers the truth, and why not otherwise.
//
// An entry's own error cannot tell. Where the guide seldom leads, many light ladders make an entry look well
// measured, while the few of ordinary weight that decide it have not been drawn. So an entry is judged by the
// weight of a typical ladder of the whole sample.
#pragma once

#include <span>
#include <string_view>

#include "core/ratio_sums.hpp"
#include "measure/results/result_table.hpp"

namespace bfkl {

/// The ladders behind some sums.
struct Sample {
  /// A count of this size lies five of its errors below its mean about once in 20,000 times.
  static constexpr double fewest_ladders = 50;

  double ladder_weight = 1;  ///< typical, in magnitude
  double batches = 0;        ///< if it is unknown, no weight is negative and the denominators tell it

  /// Any ratio. It needs ten batches, and a denominator that is known to 10%. Without any sums it is null,
  /// and has no reason.
  JudgedEstimate ratio(const RatioSums& sums) const;

  /// A ratio whose denominator is the weight of some ladders. If a rare ladder may differ from the others by
  /// `step`, the error is at least that of `fewest_ladders` such ladders, however few were seen.
  JudgedEstimate mean(const RatioSums& sums, double step = 0) const;

  /// A share of the ladders, or a count of their entries, each of which counts as `unit`. It must hold the
  /// weight of `fewest_ladders` typical ladders or, where signs cancel, their variance.
  JudgedEstimate share(const RatioSums& sums, double unit = 1) const;

  /// A share that is one entry of many: see `as_entry`.
  JudgedEstimate bin(const RatioSums& sums, double unit = 1) const;

  JudgedCurve bins(std::span<const RatioSums> tally, double unit = 1) const;

  /// Few ladders or batches that happen to give too little also give too small an error, and among the many
  /// entries of a curve some do. This widens the error by 22% for 50 ladders and by 9% for 50 batches, and
  /// not at all from 1,000 of each on.
  JudgedEstimate as_entry(JudgedEstimate entry, double ladders) const;
};

/// Adds an entry to a curve, which keeps the first reason.
void append(JudgedCurve& curve, const JudgedEstimate& entry);

constexpr std::string_view too_few_ladders = "too few ladders contribute; raise scan.samples or scan.chains";

}  // namespace bfkl
