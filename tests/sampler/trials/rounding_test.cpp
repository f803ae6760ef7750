// On the longest ladders, a small amount that is added to a large float at every rung must not be rounded the
// same way each time. Comparing with exact values would take minutes to show that.
#include <doctest/doctest.h>

#include <cmath>
#include <memory>
#include <numbers>

#include "sampler/trials/trial_batch.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

constexpr std::size_t long_trials = 256;
constexpr float longest = 95;

/// At this coupling the guide's unit of rapidity is 1.
Model unit_model() {
  return model_with([](Model& m) { m.alpha_s = std::numbers::pi / 3; });
}

std::unique_ptr<TrialBatch> grow(const Guide& guide) {
  auto batch = std::make_unique<TrialBatch>();
  grow_trials({.guide = &guide, .Y = longest, .rapidity_unit = 1, .spare_Y = longest}, {}, 0, long_trials,
              *batch);
  return batch;
}

/// The mean growth of the log weight when the least chance to stop rises from 0 to `chance`.
double cost_of_stops(const Guide& guide, float chance) {
  const auto grow_with = [&](float least) {
    Guide changed = guide;
    for (float& ending : changed.ending) ending = ending == 0x1p-18F ? least : ending;
    return grow(changed);
  };
  const std::unique_ptr<TrialBatch> without = grow_with(0);
  const std::unique_ptr<TrialBatch> with = grow_with(chance);
  double sum = 0;
  double count = 0;
  for (std::size_t i = 0; i < long_trials; ++i) {
    if (with->records.rungs[i] != without->records.rungs[i]) continue;
    sum += with->finished.log_weight[i] - without->finished.log_weight[i];
    ++count;
  }
  return sum / count;
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("least intervals use up just their own length") {
    Model model = unit_model();
    model.dy_min = 1000.45 * 0x1p-17;  // between two floats' steps, at the top of the spare rapidity
    const std::unique_ptr<TrialBatch> batch = grow(*shared_guide(reduce_model(model), longest, 0));
    double used = 0;
    for (const LadderRecords::Row& row : batch->records.rows) {
      for (std::size_t i = 0; i < row.size; ++i) used += batch->records.interval[row.first + i];
    }
    for (std::size_t i = 0; i < long_trials; ++i) used += batch->finished.spare_Y[i] - model.dy_min;
    CHECK(std::abs(used / long_trials - longest) < 2e-5);
  }

  TEST_CASE("the smallest chance to end still counts in a weight") {
    const Model model = unit_model();
    const std::shared_ptr<const Guide> guide = shared_guide(reduce_model(model), longest, 0);
    CHECK(16 * cost_of_stops(*guide, 0x1p-18F) / cost_of_stops(*guide, 0x1p-14F) ==
          doctest::Approx(1).epsilon(0.05).scale(0));
  }
}

}  // namespace bfkl::test
