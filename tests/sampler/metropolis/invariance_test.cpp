// Sweeps change no distribution of exact ladders, and bring long ladders from a wrong start to it.
#include <doctest/doctest.h>

#include <cmath>

#include "ladder_checks.hpp"
#include "sampler/metropolis/metropolis.hpp"
#include "sampler/trials/exact_sampler.hpp"

namespace bfkl::test {
namespace {

/// Of each feature over ladders and their moved selves. Pairs cancel the scatter that comes from n.
void add_differences(const RadialLadders& before, const RadialLadders& after, FeatureSums& sums) {
  for (std::size_t ladder = 0; ladder < before.size(); ++ladder) {
    if (before.rungs(ladder) == 0) continue;
    const Features old_values = features(before, ladder);
    const Features new_values = features(after, ladder);
    const double weight = before.weight[ladder];
    for (std::size_t i = 0; i < feature_count; ++i)
      sums[i].add_unit(weight * (new_values[i] - old_values[i]), weight);
  }
}

/// Moves exact ladders, or wrong ones of the same lengths, and compares them with the exact ones.
void check_against_exact(const NamedPoint& point, bool wrong_start, std::uint64_t trials,
                         std::uint64_t sweeps) {
  INFO(point.name);
  const Stream stream{2, 4, 6};
  ExactSampler sampler(point.model, point.Y);
  Metropolis metropolis(point.model);
  FeatureSums differences;
  RadialLadders exact;
  for (std::uint64_t trial = 0; trial < trials; trial += sampler.largest_batch()) {
    sampler.sample(stream, trial, sampler.largest_batch());
    sampler.extract_accepted(sampler.largest_batch(), exact);
    RadialLadders moved = exact;
    if (wrong_start) {
      moved.clear();
      for (std::size_t i = 0; i < exact.size(); ++i)
        add_wrong_ladder(point.model, point.Y, exact.rungs(i), moved);
      moved.trial = exact.trial;
    }
    metropolis.run(stream, sweeps, moved);
    add_differences(exact, moved, differences);
  }
  FeatureSums none;
  none.fill({.b = 2, .bb = 2});
  check_same_features(differences, none);
}

}  // namespace

TEST_CASE("sweeps change no distribution of exact ladders" * doctest::test_suite("slow")) {
  std::vector<NamedPoint> points = model_cases();
  for (NamedPoint& point : points) point.Y *= 2;
  points.push_back({"dijets", {}, 6});
  points.back().model.dijet = DijetCuts{20, 25, {}};
  for (const NamedPoint& point : points) check_against_exact(point, false, 50'000, 20);
  check_against_exact({"thousands of rungs", {}, 1000}, false, 1000, 10);
}

TEST_CASE("long ladders go from a wrong start to exact ones" * doctest::test_suite("slow")) {
  for (NamedPoint point : model_cases()) {
    point.Y *= 2;
    check_against_exact(point, true, 4000, 300);
  }
}

}  // namespace bfkl::test
