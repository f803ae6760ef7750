// The growth rate d ln G/dY, as a mean over the ladders of one Y.
#include "measure/observables/observable.hpp"

namespace bfkl {
namespace {

class Slope : public Observable {
 public:
  explicit Slope(const PointSpec& spec) : applies_(spec.trials.has_slope), Y_(spec.Y) {}

 private:
  static constexpr Slot sums{TallyId{0}, 2};
  static constexpr std::array<Result, 1> results{
      {{"slope", ResultKind::estimate, "d ln G/dY", "1", {"slope"}}}};

  void add(const Batch& batch, Tallies& tallies) override { tallies.add(sums, batch.slope, batch.weight); }

  void summarise(const Tallies& tallies, PointSummary& point) const override {
    point.declare(results);
    // One more rung changes a ladder's slope by about 1/Y.
    if (applies_) point.set("slope", trial_sample(tallies).mean(tallies[sums], 1 / Y_));
  }

  bool applies_;
  double Y_;
};

}  // namespace

std::unique_ptr<Observable> make_slope(const PointSpec& spec) {
  return std::make_unique<Slope>(spec);
}

}  // namespace bfkl
