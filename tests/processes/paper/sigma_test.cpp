// Step 1 and both ways to sigma. None of them depends on the sweeps, so these tests make none.
#include <doctest/doctest.h>

#include <cmath>
#include <map>

#include "paper_points.hpp"
#include "processes/paper/cut_kernel.hpp"
#include "support/agreement.hpp"
#include "support/reference.hpp"

namespace bfkl::test {
namespace {

struct PlainResults {
  RatioSums sigma, rungs;
};

/// The definitions, word for word: no walkers, exact Z, and every ladder drawn before it is dropped.
PlainResults plain_step_one(const PointSpec& spec, std::uint64_t trials) {
  const CutKernel kernel(spec.model, spec.q_max);
  const double dy_min = spec.model.dy_min;
  PlainResults results;
  for (std::uint64_t trial = 0; trial < trials; ++trial) {
    RandomSequence random({2, 7, 1}, Purpose::rungs, trial);
    Momentum momentum = kernel.start();
    double product = 1 / momentum.decay;
    double left = spec.Y;
    double rungs = 0;
    for (;; ++rungs) {
      product *= std::exp(-momentum.decay * dy_min);
      const double dy = dy_min - std::log(random.uniform()) / momentum.decay;
      if (dy > left) break;
      left -= dy;
      product *= kernel.integral(momentum.x);
      std::optional<Momentum> next;
      while (!next) next = kernel.offer(momentum, random).accepted;
      momentum = *next;
    }
    results.sigma.add_unit(left < dy_min ? 0 : product * momentum.decay, 1);
    if (left >= dy_min && rungs > 0) results.rungs.add_unit(rungs, 1);
  }
  return results;
}

}  // namespace

TEST_CASE("method paper gives its reference values" * doctest::test_suite("slow")) {
  for (const ReferenceRow& row : reference_rows("paper_method.csv")) {
    INFO(row.line);
    PointSpec spec = paper_spec(row.model(), row["Y"], 512, 0);
    spec.q_max = row["q_max"];
    const PointSummary point = run_point(spec, 16);
    check_agrees("sigma", point.estimate("sigma"), row["sigma"], 1e-3 * row["sigma"]);
    check_agrees("multiplicity", point.estimate("multiplicity"), row["multiplicity"], 0.03);
    check_agrees("mean ladder", point.estimate("mean_ladder_sigma"), row["mean_ladder_sigma"],
                 0.02 * row["mean_ladder_sigma"]);
    CHECK(point.estimate("sigma").value_or(Estimate{0, 1}).error < 0.03 * row["sigma"]);
    CHECK(point.estimate("acceptance.sigma") == point.estimate("sigma"));
    CHECK(!point.unreliable);
  }
}

TEST_CASE("with a running coupling or a least interval, walkers give the plain product" *
          doctest::test_suite("slow")) {
  std::vector<PointSpec> specs{paper_spec(running_model(), 2, 512, 0),
                               paper_spec(running_model(Scheme::local), 3, 512, 0),
                               paper_spec(Model{}, 9, 512, 0)};
  specs[1].model.dy_min = 0.6;
  specs[2].model.dy_min = 2;
  for (PointSpec& spec : specs) {
    INFO("Y = ", spec.Y);
    spec.q_max = 20;
    const PlainResults plain = plain_step_one(spec, 60'000);
    const PointSummary point = run_point(spec, 60);
    check_agrees("sigma", point.estimate("sigma"), plain.sigma.estimate());
    check_agrees("multiplicity", point.estimate("multiplicity"), plain.rungs.estimate());
  }
}

TEST_CASE("the errors of one short chain are the scatter between seeds" * doctest::test_suite("slow")) {
  constexpr int seeds = 150;
  const PointSpec spec = paper_spec(Model{}, 20, 256, 0);
  std::map<std::string, std::vector<Estimate>> results;
  for (int seed = 0; seed < seeds; ++seed) {
    const PointSummary point = run_point(spec, 1, seed);
    results["sigma"].push_back(point.estimate("sigma").value_or(Estimate{}));
    results["mean ladder"].push_back(point.estimate("mean_ladder_sigma").value_or(Estimate{}));
    results["multiplicity"].push_back(point.estimate("multiplicity").value_or(Estimate{}));
  }
  for (const auto& named : results) {
    RatioSums values;
    double squared_error = 0;
    for (const Estimate& estimate : named.second) {
      values.add_unit(estimate.value, 1);
      squared_error += estimate.error * estimate.error / seeds;
    }
    const double ratio = values.estimate().value_or(Estimate{}).error * std::sqrt(seeds / squared_error);
    INFO(named.first, ": scatter over error is ", ratio);
    CHECK(std::abs(ratio - 1) < 4 / std::sqrt(2 * seeds));
  }
}

}  // namespace bfkl::test
