// The number of rungs n, and the mean interval before the N-th rung (Fig. 4 of hep-ph/9610528).
#include <algorithm>
#include <cmath>

#include "measure/observables/observable.hpp"
#include "measure/observables/signs.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class Multiplicity : public Observable {
 public:
  explicit Multiplicity(const PointSpec& spec)
      : fixed_ends_(!ends_of(spec.model).are_free()),
        has_one_rung_(fixed_ends_ && spec.Y <= 3 * spec.model.dy_min) {}

 private:
  static constexpr Slot mean{TallyId{0}, 0};
  static constexpr Slot mean_square{TallyId{0}, 1};
  static constexpr TallyId interval_by_rung{2};
  static constexpr std::array<Result, 4> results{{
      {"multiplicity", ResultKind::estimate, "mean number of rungs", "1", {"<n>"}},
      {"multiplicity_sd", ResultKind::number, "standard deviation of the number of rungs"},
      {.name = "multiplicity_distribution",
       .kind = ResultKind::curve,
       .description = "share of ladders with n rungs, from n = 0",
       .variable = {.name = "n", .first = 0}},
      {.name = "rung_interval",
       .kind = ResultKind::curve,
       .description = "mean rapidity interval before the N-th rung, from N = 1",
       .variable = {.name = "N", .first = 1}},
  }};

  void add(const Batch& batch, Tallies& tallies) override {
    const std::vector<double>& by_rungs = batch.weight_by_rungs;
    double rungs = 0;
    double squares = 0;
    for (std::size_t n = 0; n < by_rungs.size(); ++n) {
      rungs += by_rungs[n] * static_cast<double>(n);
      squares += by_rungs[n] * static_cast<double>(n * n);
      shares_.fill_bin(n, by_rungs[n]);
    }
    shares_.end_batch(batch.weight, tallies);
    tallies.add(mean, rungs, batch.weight);
    tallies.add(mean_square, squares, batch.weight);

    if (!batch.ladders->has_rungs) return;
    const std::span<RatioSums> intervals = tallies.entries(interval_by_rung, batch.rungs.intervals.size());
    double reaching = 0;
    for (std::size_t n = intervals.size(); n > 0; --n) {
      reaching += by_rungs[n];
      intervals[n - 1].add_unit(batch.rungs.intervals[n - 1], reaching);
    }
  }

  JudgedCurve distribution(const Tallies& tallies, const Sample& sample) const {
    JudgedCurve shares;
    for (const RatioSums& sums : shares_.sums(tallies)) {
      const bool is_certain = has_one_rung_ || (fixed_ends_ && shares.value.empty() && sums.aa == 0);
      append(shares, is_certain ? sample.ratio(sums) : sample.bin(sums));
    }
    return shares;
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    const Sample sample = trial_sample(tallies);
    const Sample profiled = rung_sample(tallies);
    JudgedCurve intervals;
    for (const RatioSums& sums : tallies[interval_by_rung]) {
      // Intervals are about exponential, and so twice as skewed as a count.
      const double count = std::abs(sums.b) / profiled.ladder_weight / 4;
      append(intervals, count < Sample::fewest_ladders ? JudgedEstimate{}
                                                       : profiled.as_entry(profiled.mean(sums), count));
    }
    point.declare(results);
    point.set("multiplicity", sample.mean(tallies[mean], has_one_rung_ ? 0 : 1));
    point.set("multiplicity_distribution", distribution(tallies, sample));
    point.set("rung_interval", intervals);
    const MaybeEstimate rungs = point.estimate("multiplicity");
    const MaybeEstimate square = tallies[mean_square].estimate();
    if (!rungs || !square) return;
    // Below zero it is rounding, or with signed weights a variance that has no root.
    const double variance = square->value - rungs->value * rungs->value;
    if (variance >= 0 || negative_weight(tallies) == 0)
      point.set("multiplicity_sd", std::sqrt(std::max(variance, 0.0)));
  }

  bool fixed_ends_;    ///< then every ladder has a rung
  bool has_one_rung_;  ///< dy_min leaves room for no more
  HistogramTally shares_{{TallyId{1}}};
};

}  // namespace

std::unique_ptr<Observable> make_multiplicity(const PointSpec& spec) {
  return std::make_unique<Multiplicity>(spec);
}

}  // namespace bfkl
