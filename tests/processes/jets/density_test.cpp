// That the sampler's weights are over the density that it really draws from, and their errors honest.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "core/ratio_sums.hpp"
#include "formula_point.hpp"
#include "support/agreement.hpp"

namespace bfkl::test {
namespace {

struct Measured {
  RatioSums cross_section;
  RatioSums cos_phi;

  void add(double weight, double its_cos_phi) {
    cross_section.add_unit(weight, 1);
    cos_phi.add_unit(weight * its_cos_phi, weight);
  }
};

Measured sample_point(const JetPoint& point, JetSampler& sampler, const JetGuide& guide, std::uint64_t seed,
                      std::size_t attempts) {
  Measured measured;
  for (std::size_t done = 0; done < attempts; done += 250) {
    const JetBatch& batch = sampler.sample(guide, jet_stream(point, {seed, 0}), done, 250);
    for (std::size_t i = 0; i < 250; ++i) {
      const bool counts = i < batch.events.size();
      measured.add(counts ? batch.weights_of(i)[0] : 0, counts ? batch.events[i].jets.cos_phi : 0);
    }
  }
  return measured;
}

/// Grows the ladder from its first end and lets the last take the recoil, knowing nothing of jets. Returns
/// one over its density.
double draw_plainly(const JetPoint& point, RandomSequence& random, Ladder& ladder, double& y_a) {
  constexpr double reach = 4.5;  // no end is further out at the energies below
  constexpr double rate = 0.12;
  constexpr double pi = std::numbers::pi;
  const double mu_squared = point.model.mu * point.model.mu;
  const double range = std::log1p(point.sqrt_s * point.sqrt_s / 4 / mu_squared);
  const std::array ends{reach * (2 * random.uniform() - 1), reach * (2 * random.uniform() - 1)};
  y_a = std::min(ends[0], ends[1]);
  const double Y = std::abs(ends[0] - ends[1]);
  const double first = point.resolution() / std::pow(random.uniform(), 0.7);
  double volume = 2 * reach * reach * 2 * pi * 0.7 * first * first *
                  std::pow(first / point.resolution(), 1 / 0.7) * std::exp(rate * range * Y);
  ladder = {1, {{0, first, 0}}, {}};
  double y = 0;
  for (double dy = 0; y + (dy = -std::log(random.uniform()) / (rate * range)) < Y; y += dy) {
    const double k = std::sqrt(mu_squared * std::expm1(range * random.uniform()));
    const double angle = 2 * pi * random.uniform();
    ladder.gluons.push_back({y + dy, k * std::cos(angle), k * std::sin(angle)});
    Propagator& before = ladder.propagators.back();
    before.dy = dy;
    ladder.propagators.push_back(
        {0, before.qx - ladder.gluons.back().kx, before.qy - ladder.gluons.back().ky});
    volume *= pi * (k * k + mu_squared) / rate;
  }
  ladder.propagators.back().dy = Y - y;
  return volume;
}

Measured sample_plainly(const JetPoint& point, std::uint64_t trials) {
  Measured measured;
  Ladder ladder;
  std::vector<Jet> jets;
  for (std::uint64_t trial = 0; trial < trials; ++trial) {
    RandomSequence random({7, 8, 9}, Purpose::ends, trial);
    double y_a = 0;
    const double volume = draw_plainly(point, random, ladder, y_a);
    find_jets(all_partons(ladder), {point.cuts.radius, point.cuts.k_min}, jets);
    const std::optional<TaggedJets> tagged = tag_jets(jets, y_a, point.cuts);
    const SignedLog weight =
        tagged ? jet_event_weight(point.model, point.sqrt_s, *point.tables, point.central(), ladder, y_a)
               : SignedLog{0};
    const double width = point.cuts.separation.high - point.cuts.separation.low;
    measured.add(weight.sign == 0 ? 0 : weight.sign * std::exp(weight.log) * volume / width,
                 tagged ? tagged->cos_phi : 0);
  }
  return measured;
}

TEST_CASE("a plain generator agrees where jets escape y_max, merge, and must pass k_lead" *
          doctest::test_suite("slow")) {
  JetPoint point = formula_point(1500, {0, 3});
  point.model.mu = 4;
  point.cuts.y_max = 1.6;
  point.cuts.radius = 0.9;
  SUBCASE("from Y = 0") {}
  SUBCASE("with k_lead and a bias") {
    point.cuts.k_lead = 60;
    point.cuts.separation.low = 1;
    point.bias = 3;
  }
  JetSampler sampler(point);
  const Measured found = sample_point(point, sampler, jet_pilot(point)->guide, 1, 100'000);
  const Measured plain = sample_plainly(point, 2'000'000);
  check_agrees("cross section", found.cross_section.estimate(), plain.cross_section.estimate());
  check_agrees("cos phi", found.cos_phi.estimate(), plain.cos_phi.estimate());
  CHECK(plain.cross_section.estimate()->error < 0.02 * plain.cross_section.estimate()->value);
}

TEST_CASE("the guide moves only the variance" * doctest::test_suite("slow")) {
  const JetPoint point = formula_point(7000, {4, 5.5});
  JetSampler sampler(point);
  JetGuide guide(point);
  guide.hard_rates = {8, 3};
  guide.soft_factors = {1.3, 0.7, 1.2, 0.8, 1.1, 0.9};
  guide.tabulate_soft_gluons(point);
  const Measured poor = sample_point(point, sampler, guide, 1, 300'000);
  const Measured adapted = sample_point(point, sampler, jet_pilot(point)->guide, 2, 100'000);
  check_agrees("cross section", poor.cross_section.estimate(), adapted.cross_section.estimate());
  check_agrees("cos phi", poor.cos_phi.estimate(), adapted.cos_phi.estimate());
  CHECK(adapted.cross_section.estimate()->error < 0.006 * adapted.cross_section.estimate()->value);
}

TEST_CASE("pulls over 100 seeds have a spread of 1, at the edge of phase space too" *
          doctest::test_suite("slow")) {
  for (const JetPoint& point : {formula_point(7000, {4, 5.5}), formula_point(2760, {7, 8})}) {
    CAPTURE(point.sqrt_s);
    const std::shared_ptr<const JetPilot> pilot = jet_pilot(point);
    JetSampler sampler(point);
    std::vector<Measured> runs;
    for (std::uint64_t seed = 1; seed <= 100; ++seed)
      runs.push_back(sample_point(point, sampler, pilot->guide, seed, 5000 * pilot->attempts));
    for (const auto result : {&Measured::cross_section, &Measured::cos_phi}) {
      RatioSums all;
      for (const Measured& run : runs) all.merge(run.*result);
      double squares = 0;
      for (const Measured& run : runs) {
        const Estimate found = (run.*result).estimate().value();
        squares += std::pow((found.value - all.a / all.b) / found.error, 2);
      }
      CHECK(std::sqrt(squares / 99) > 0.8);
      CHECK(std::sqrt(squares / 99) < 1.25);
    }
  }
}

}  // namespace
}  // namespace bfkl::test
