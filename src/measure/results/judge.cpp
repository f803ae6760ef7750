#include "measure/results/judge.hpp"

#include <algorithm>
#include <cmath>

namespace bfkl {

JudgedEstimate Sample::ratio(const RatioSums& sums) const {
  constexpr double fewest_batches = 10;
  constexpr double largest_denominator_error = 0.1;  // beyond it, the first-order error of a ratio fails
  if (sums.bb == 0) return {};
  const double even_batches = sums.even_units();
  const double units = std::max(batches, even_batches);
  if (units < fewest_batches)
    return {{}, "too few batches of ladders give the error; raise scan.samples or scan.chains"};
  const double denominator_variance = 1 / even_batches - 1 / units;
  const MaybeEstimate estimate = sums.estimate();
  if (estimate && denominator_variance <= largest_denominator_error * largest_denominator_error)
    return {estimate};
  return {{},
          "the denominator is not known to 10%, as it has few ladders or their signs cancel; raise "
          "scan.samples or scan.chains"};
}

JudgedEstimate Sample::mean(const RatioSums& sums, double step) const {
  JudgedEstimate found = ratio(sums);
  if (!found.value) return found;
  const double ladders = std::abs(sums.b) / ladder_weight;
  if (ladders < fewest_ladders) return {{}, too_few_ladders};
  found.value->error = std::max(found.value->error, std::sqrt(fewest_ladders) * step / ladders);
  return found;
}

JudgedEstimate Sample::share(const RatioSums& sums, double unit) const {
  constexpr double rounding = 4e-6;  // of a difference of running sums of floats
  // A rare ladder may leave a bin that all others fill, or put several times the usual share into it.
  const double size = std::abs(sums.a / sums.b);
  JudgedEstimate found = mean(sums, std::min(unit, 4 * size));
  if (!found.value) return found;
  const double one_ladder = unit * ladder_weight / std::abs(sums.b);
  const double scatter = sums.estimate().value_or(Estimate{}).error;
  if (size < fewest_ladders * one_ladder && scatter < std::sqrt(fewest_ladders) * one_ladder)
    return {{}, too_few_ladders};
  found.value->error = std::max(found.value->error, rounding * size);
  return found;
}

JudgedEstimate Sample::bin(const RatioSums& sums, double unit) const {
  return as_entry(share(sums, unit), std::abs(sums.a) / (unit * ladder_weight));
}

JudgedCurve Sample::bins(std::span<const RatioSums> tally, double unit) const {
  JudgedCurve curve;
  for (const RatioSums& sums : tally) append(curve, bin(sums, unit));
  return curve;
}

JudgedEstimate Sample::as_entry(JudgedEstimate entry, double ladders) const {
  constexpr double enough = 1000;
  // A count k lies z errors below its mean at a distance of z (1 + z / (2 sqrt k)) of its own. Here z = 4.
  const double count = std::clamp(ladders, Sample::fewest_ladders, enough);
  const double skew = 1 + 2 * (1 / std::sqrt(count) - 1 / std::sqrt(enough));
  // With n batches, Student's t reaches z (1 + (z^2 + 1) / (4 n)) as often as a Gaussian reaches z.
  const double tails = batches > 0 ? 1 + 17.0 / 4 * (1 / std::min(batches, enough) - 1 / enough) : 1;
  if (entry.value) entry.value->error *= skew * tails;
  return entry;
}

void append(JudgedCurve& curve, const JudgedEstimate& entry) {
  curve.value.push_back(entry.value);
  if (!entry.value && curve.reason.empty())
    curve.reason = entry.reason.empty() ? too_few_ladders : entry.reason;
}

}  // namespace bfkl
