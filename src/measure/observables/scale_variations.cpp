// The cross section and the azimuthal moments at a collider, at other renormalisation and factorisation
// scales. They are further weights of the same ladders.
#include <cmath>

#include "measure/observables/observable.hpp"

namespace bfkl {
namespace {

class ScaleVariations : public Observable {
 public:
  explicit ScaleVariations(const PointSpec& spec) : variations_(event_format(spec).variations) {}

 private:
  static constexpr std::array<Result, 1> results{
      {{"variations", ResultKind::rows, "at a collider: the results at other pairs of scales"}}};
  static constexpr std::array<Result, 6> row_results{{
      {"cross_section", ResultKind::estimate, "dsigma/dY", "pb"},
      {"cos_phi", ResultKind::estimate, "mean cos(phi)"},
      {"cos_2phi", ResultKind::estimate, "mean cos(2 phi)"},
      {"cos_3phi", ResultKind::estimate, "mean cos(3 phi)"},
      {"xi_r", ResultKind::number, "factor of the renormalisation scale"},
      {"xi_f", ResultKind::number, "factor of the factorisation scale"},
  }};

  /// A variation's entries are its weight over the trials, its three moments, and its weight over the central
  /// one.
  static constexpr std::size_t over_central = 4;
  Slot slot(std::size_t variation, std::size_t entry) const {
    return {tally_named("scale_variations"), 5 * variations_[variation].slot + entry};
  }

  void add(const Batch& batch, Tallies& tallies) override {
    for (std::size_t i = 0; i < batch.side->variations.size(); ++i) {
      const std::array<double, 4>& sums = batch.side->variations[i];
      tallies.add(slot(i, over_central), sums[0], batch.weight);
      tallies.add(slot(i, 0), sums[0], static_cast<double>(batch.ladders->count));
      for (std::size_t m = 1; m < sums.size(); ++m) tallies.add(slot(i, m), sums[m], sums[0]);
    }
  }

  /// The sums are in units of the bound, which the central result has already turned into picobarn.
  MaybeEstimate cross_section(const Tallies& tallies, std::size_t variation,
                              const MaybeEstimate& central) const {
    if (!central || *central == Estimate{}) return central;
    const MaybeEstimate mean = tallies[slot(variation, 0)].estimate();
    const RatioSums ratio = tallies[slot(variation, over_central)];
    if (!mean || mean->value == 0 || ratio.b == 0) return std::nullopt;
    const double value = central->value * ratio.a / ratio.b;
    return Estimate{value, std::abs(value / mean->value) * mean->error};
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    point.declare(results);
    std::vector<ResultTable> rows;
    for (std::size_t i = 0; i < variations_.size(); ++i) {
      ResultTable& row = rows.emplace_back();
      row.declare(row_results);
      row.set("xi_r", variations_[i].scales.xi_r);
      row.set("xi_f", variations_[i].scales.xi_f);
      row.set("cross_section", cross_section(tallies, i, point.estimate("cross_section")));
      // The same ladders decide a moment at every scale, so it is null where the central one is.
      for (std::size_t m = 1; m <= 3; ++m) {
        if (point.estimate(row_results[m].name)) row.set(row_results[m].name, tallies[slot(i, m)].estimate());
      }
    }
    point.set("variations", rows);
  }

  std::vector<Variation> variations_;
};

}  // namespace

std::unique_ptr<Observable> make_scale_variations(const PointSpec& spec) {
  return std::make_unique<ScaleVariations>(spec);
}

}  // namespace bfkl
