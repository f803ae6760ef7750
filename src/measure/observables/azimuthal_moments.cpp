// The means of cos(m phi) = C_m/C_0, where phi is the angle between the two ends and C_m is the m-th moment
// of the cross section. Each ladder brings these means over its own angles, so none need be drawn. A small
// moment comes from trials that were guided for it.
#include <algorithm>
#include <cmath>

#include "measure/observables/observable.hpp"
#include "physics/ends.hpp"

namespace bfkl {
namespace {

class AzimuthalMoments : public Observable {
 public:
  explicit AzimuthalMoments(const PointSpec& spec)
      : applies_(spec.trials.has_end_angle),
        free_ends_(ends_of(spec.model).are_free()),
        angles_drawn_(spec.trials.angles_drawn),
        unit_weights_(!spec.trials.weighted) {}

 private:
  static constexpr std::string_view section =
      "Azimuthal moments C_m of the cross section; <cos m phi> = C_m/C_0";
  static constexpr std::array<Result, 6> results{{
      {"cos_phi", ResultKind::estimate, "mean cos(phi) between the ends, C_1/C_0", "1", {"<cos phi>"}},
      {"cos_2phi", ResultKind::estimate, "mean cos(2 phi), C_2/C_0", "1", {"<cos 2phi>"}},
      {"cos_3phi", ResultKind::estimate, "mean cos(3 phi), C_3/C_0", "1", {"<cos 3phi>", section, true}},
      {"cos_2phi_over_cos_phi", ResultKind::estimate, "C_2/C_1, for free ends", "1", {"C_2/C_1", section}},
      {"cos_3phi_over_cos_phi", ResultKind::estimate, "C_3/C_1, for free ends", "1", {"C_3/C_1", section}},
      {"cos_3phi_over_cos_2phi", ResultKind::estimate, "C_3/C_2, for free ends", "1", {"C_3/C_2", section}},
  }};
  /// The m of each result's numerator and denominator, in the order of their sums.
  static constexpr std::array<std::array<std::size_t, 2>, 6> ratios{
      {{1, 0}, {2, 0}, {3, 0}, {2, 1}, {3, 1}, {3, 2}}};

  // Sums with guided trials are kept apart, since chains of algorithm 2 have none and would spoil them.
  static constexpr Slot plain(std::size_t ratio) { return {TallyId{0}, 3 + ratio}; }
  static constexpr Slot guided(std::size_t ratio) { return {tally_named("guided_moments"), ratio}; }
  static constexpr Slot evenness(std::size_t m) { return guided(ratios.size() + m - 1); }

  void add(const Batch& batch, Tallies& tallies) override {
    if (!applies_) return;
    std::array<double, 4> moments{batch.weight};
    std::array<bool, 4> is_guided{};
    for (std::size_t m = 1; m < moments.size(); ++m) {
      const std::optional<SideTrials::Moment>& side = batch.side->moments[m - 1];
      const AlignedVector<float>& cosines = batch.ladders->cosines(m);
      is_guided[m] = side.has_value();
      moments[m] = side ? side->sum : batch.weighted_sum([&](std::size_t i) { return cosines[i]; });
      if (side) tallies.add(evenness(m), side->mean_weight * side->mean_weight, 1);
    }
    for (std::size_t i = 0; i < ratios.size(); ++i) {
      const auto [upper, lower] = ratios[i];
      tallies.add(is_guided[upper] || is_guided[lower] ? guided(i) : plain(i), moments[upper],
                  moments[lower]);
    }
  }

  static RatioSums sums_of(const Tallies& tallies, std::size_t ratio) {
    return tallies[tallies[guided(ratio)] != RatioSums{} ? guided(ratio) : plain(ratio)];
  }

  /// Why the error of a small moment would not cover it, if so.
  std::string_view fault_of(const Tallies& tallies, std::size_t m) const {
    const RatioSums sums = sums_of(tallies, m - 1);
    const MaybeEstimate moment = sums.estimate();
    if (!moment || angles_drawn_ || unit_weights_) return {};
    const RatioSums squares = tallies[evenness(m)];
    if (squares.b == 0) {
      return std::abs(moment->value) < 1e-3
                 ? "rare short ladders carry a moment below 1e-3, and these chains "
                   "were not guided to them; use `bfklmpi solve`"
                 : "";
    }
    if (sums.aa < 1e-280) return "a moment below 1e-140 has a variance outside the range of a double";
    // One batch's share of the variance, beyond what equal batches would have.
    const double largest_share = squares.aa / (squares.a * squares.a) - squares.bb / (squares.b * squares.b);
    return largest_share > 0.06 || moment->error > 0.1 * std::abs(moment->value)
               ? "a few trials decide a small moment; raise scan.samples, or use `bfklmpi solve`"
               : "";
  }

  JudgedEstimate judged(const Tallies& tallies, std::size_t ratio) const {
    const auto [upper, lower] = ratios[ratio];
    const Sample sample = trial_sample(tallies);
    const RatioSums sums = sums_of(tallies, ratio);
    // What a moment near 1 lacks comes from the rare ladders with a hard rung.
    const RatioSums of_lower = lower == 0 ? sums : sums_of(tallies, lower - 1);
    const double step = of_lower.a / of_lower.b > 0.9 ? 1 : 0;
    JudgedEstimate found = lower == 0 || step > 0 ? sample.mean(sums, step) : sample.ratio(sums);
    for (const std::size_t m : {upper, lower}) {
      if (m > 0 && !fault_of(tallies, m).empty()) return {{}, fault_of(tallies, m)};
    }
    // N ladders miss a kind whose probability is about 1/N, and its cosine may be as large as 1.
    if (found.value && unit_weights_) found.value->error = std::max(found.value->error, 1 / sums.b);
    return found;
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    point.declare(results);
    for (std::size_t i = 0; i < (free_ends_ ? 6 : 3); ++i) point.set(results[i].name, judged(tallies, i));
  }

  bool applies_;
  bool free_ends_;
  bool angles_drawn_;  ///< then a small moment is a difference of large terms, and has their error
  bool unit_weights_;  ///< method `paper`, which has no guided trials
};

}  // namespace

std::unique_ptr<Observable> make_azimuthal_moments(const PointSpec& spec) {
  return std::make_unique<AzimuthalMoments>(spec);
}

}  // namespace bfkl
