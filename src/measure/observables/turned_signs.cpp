// Beyond leading order, the ladders that get their angles have signs of their own, which may cancel much
// further than those behind `negative_share`.
#include <fmt/format.h>

#include <algorithm>

#include "measure/observables/observable.hpp"

namespace bfkl {
namespace {

class TurnedSigns : public Observable {
  static constexpr Slot negative{tally_named("turned_signs")};

  void add(const Batch& batch, Tallies& tallies) override {
    const std::span<const double> weights = batch.side->turned_weights;
    if (weights.empty()) return;
    tallies.add(negative,
                static_cast<double>(std::ranges::count_if(weights, [](double weight) { return weight < 0; })),
                static_cast<double>(weights.size()));
  }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    const RatioSums sums = tallies[negative];
    if (!(sums.a > 0.25 * sums.b)) return;
    point.warnings.push_back(
        fmt::format("with their angles, {:.0f}% of the ladders are negative, so stored ladders, events, jets "
                    "and phi_distribution are noisy; lower Y or alpha_s, or store more. Other results have "
                    "the angles integrated out, and are not affected",
                    100 * sums.a / sums.b));
  }
};

}  // namespace

std::unique_ptr<Observable> make_turned_signs(const PointSpec& /*spec*/) {
  return std::make_unique<TurnedSigns>();
}

}  // namespace bfkl
