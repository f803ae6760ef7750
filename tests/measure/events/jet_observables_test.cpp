#ifdef BFKL_HAVE_FASTJET

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "measure/events/plain_anti_kt.hpp"
#include "support/agreement.hpp"
#include "support/run_point.hpp"

namespace bfkl {
namespace {

PointSpec dijets_with_jets(double mu, std::uint64_t samples) {
  Model model;
  model.alpha_s = 0.15;
  model.mu = mu;
  model.dijet = DijetCuts{35, 35, {}};
  PointSpec spec = test::spec_of(model, 6, samples);
  spec.jets = JetSettings{};
  spec.bins = 6;
  return spec;
}

/// Weighted sums over the jets that the plain algorithm finds.
struct Recount {
  Recount(const std::vector<Ladder>& all, const JetSettings& settings) {
    for (const Ladder& ladder : all) {
      const std::vector<Jet> found = test::plain_anti_kt(ladder.gluons, settings);
      ladders += ladder.weight;
      by_count.resize(std::max(by_count.size(), found.size() + 1));
      by_count[found.size()] += ladder.weight;
      for (std::size_t i = 0; i < found.size(); ++i) {
        jets.emplace_back(found[i], ladder.weight);
        jet_weights += ladder.weight;
        gaps += i > 0 ? ladder.weight : 0;
        widths += i > 0 ? ladder.weight * (found[i].y - found[i - 1].y) : 0;
      }
    }
  }

  double ladders = 0;
  double jet_weights = 0;
  double gaps = 0;
  double widths = 0;
  std::vector<double> by_count;
  std::vector<std::pair<Jet, double>> jets;
};

void check_equal(const MaybeEstimate& estimate, double expected) {
  CHECK(std::abs(estimate.value_or(Estimate{NAN, 0}).value - expected) <= 1e-9 * std::abs(expected) + 1e-15);
}

/// A bin is null only if it holds few ladders.
void check_bin(const MaybeEstimate& estimate, double weight, double denominator) {
  if (estimate || weight > 60) check_equal(estimate, weight / denominator);
}

void check_spectrum(const Histogram& histogram, double Jet::*quantity, const Recount& count) {
  REQUIRE(histogram.edges.size() == histogram.density.size() + 1);
  double covered = 0;
  for (std::size_t bin = 0; bin < histogram.density.size(); ++bin) {
    const double low = histogram.edges[bin];
    const double high = histogram.edges[bin + 1];
    double inside = 0;
    for (const auto& [jet, weight] : count.jets)
      inside += low <= jet.*quantity && jet.*quantity < high ? weight : 0;
    check_bin(histogram.density[bin], inside, count.ladders * (high - low));
    covered += inside;
  }
  CHECK(covered == doctest::Approx(count.jet_weights).epsilon(1e-12));
}

void check_against_stored_ladders(PointSpec spec, const JetSettings& settings) {
  spec.jets = settings;
  spec.stored_ladders = all_ladders;
  spec.bound_factor = 0.8;  // so that the weights differ
  Chain chain;
  StoredLadders stored;
  PointReducer reducer(spec);
  for (std::uint64_t number = 0; number < 12; ++number)
    reducer.add(test::run_chain(chain, spec, 1, number, stored));
  const PointSummary jets = reducer.summary();
  const Recount count(test::ladders_of(stored), settings);

  REQUIRE(count.gaps > 10);
  check_equal(jets.estimate("jets.multiplicity"), count.jet_weights / count.ladders);
  check_bin(jets.estimate("jets.gap_fraction"), count.by_count[0], count.ladders);
  check_equal(jets.estimate("jets.mean_gap"), count.widths / count.gaps);
  REQUIRE(jets.curve("jets.multiplicity_distribution").size() == count.by_count.size());
  for (std::size_t n = 0; n < count.by_count.size(); ++n) {
    check_bin(jets.curve("jets.multiplicity_distribution")[n], count.by_count[n], count.ladders);
  }
  check_spectrum(jets.histogram("jets.pt"), &Jet::pt, count);
  check_spectrum(jets.histogram("jets.rapidity"), &Jet::y, count);
}

void check_first_bins_agree(const char* name, const Curve& first, const Curve& second, std::size_t bins) {
  REQUIRE(std::min(first.size(), second.size()) >= bins);
  for (std::size_t bin = 0; bin < bins; ++bin) test::check_agrees(name, first[bin], second[bin]);
}

TEST_CASE("the jet observables are those of the stored ladders" * doctest::test_suite("slow")) {
  PointSpec spec = test::spec_of(Model{}, 12, 200);
  SUBCASE("fixed ends") {}
  SUBCASE("after sweeps") {
    spec.sweeps = 3;
  }
  SUBCASE("running coupling") {
    spec.model.alpha_s.reset();
  }
  SUBCASE("dy_min") {
    spec.model.dy_min = 0.2;
  }
  SUBCASE("collinear constraint") {
    spec.model.constraint = Constraint::collinear;
  }
  SUBCASE("dijets") {
    spec = dijets_with_jets(0.035, 100);
  }
  SUBCASE("negative weights") {
    spec.model.kernel = KernelKind::nll;
    spec.model.alpha_s = 0.13;
    spec.samples = 600;  // since their signs cancel
  }
  SUBCASE("method paper") {
    choose_process({.method = "paper"}, spec);
    spec.sweeps = 5;
  }
  SUBCASE("Y = 3000") {
    spec.model.alpha_s = 0.002;
    spec.Y = 3000;
    spec.samples = 16;
  }
  check_against_stored_ladders(spec, {0.7, 3});
}

TEST_CASE("jets stand still when mu is divided by ten, while the rungs grow" * doctest::test_suite("slow")) {
  PointSpec spec = dijets_with_jets(0.2, 300'000);
  SUBCASE("leading order") {}
  SUBCASE("resummed") {
    spec.model.kernel = KernelKind::nll_resummed;
    spec.samples = 100'000;
  }
  const PointSummary coarse = test::run_point(spec);
  spec.model.mu /= 10;
  const PointSummary fine = test::run_point(spec);
  CHECK(fine.estimate("multiplicity").value_or(Estimate{}).value >
        1.3 * coarse.estimate("multiplicity").value_or(Estimate{NAN, 0}).value);
  const PointSummary& first = coarse;
  const PointSummary& second = fine;
  test::check_agrees("multiplicity", first.estimate("jets.multiplicity"),
                     second.estimate("jets.multiplicity"));
  test::check_agrees("mean_gap", first.estimate("jets.mean_gap"), second.estimate("jets.mean_gap"));
  test::check_agrees("gap_fraction", first.estimate("jets.gap_fraction"),
                     second.estimate("jets.gap_fraction"));
  check_first_bins_agree("number", first.curve("jets.multiplicity_distribution"),
                         second.curve("jets.multiplicity_distribution"), 9);
  check_first_bins_agree("pt", first.histogram("jets.pt").density, second.histogram("jets.pt").density, 20);
  check_first_bins_agree("rapidity", first.histogram("jets.rapidity").density,
                         second.histogram("jets.rapidity").density, 6);
}

TEST_CASE("the errors of jet observables match their scatter over seeds" * doctest::test_suite("slow")) {
  constexpr std::uint64_t pairs = 100;
  std::vector<double> chi2(5);
  PointSpec spec = dijets_with_jets(2, 2048);
  spec.jets = JetSettings{0.4, 35};  // so that enough ladders have no jet
  for (std::uint64_t pair = 0; pair < pairs; ++pair) {
    const auto picked = [](const PointSummary& jets) {
      return Curve{jets.estimate("jets.multiplicity"), jets.estimate("jets.mean_gap"),
                   jets.estimate("jets.gap_fraction"), jets.histogram("jets.pt").density.at(7),
                   jets.histogram("jets.rapidity").density.at(0)};
    };
    const Curve first = picked(test::run_point(spec, 1, 2 * pair));
    const Curve second = picked(test::run_point(spec, 1, 2 * pair + 1));
    for (std::size_t i = 0; i < chi2.size(); ++i) {
      const Estimate a = first[i].value_or(Estimate{});
      const Estimate b = second[i].value_or(Estimate{});
      chi2[i] += std::pow((a.value - b.value) / std::hypot(a.error, b.error), 2) / pairs;
    }
  }
  for (const double mean : chi2) CHECK(std::abs(mean - 1) < 4 * std::sqrt(2.0 / pairs));
}

TEST_CASE("jet sums do not depend on threads, stops or storage" * doctest::test_suite("slow")) {
  PointSpec spec = dijets_with_jets(0.2, 4000);
  Chain chain;
  StoredLadders ladders;
  const ChainState whole = test::run_chain(chain, spec, 1, 0, ladders);

  spec.stored_ladders = 0;
  std::vector<ChainState> states(4);
  std::vector<std::jthread> threads;
  threads.reserve(states.size());
  for (ChainState& state : states) {
    threads.emplace_back([&spec, &state] {
      StoredLadders none;
      for (Chain resumed; state.totals.trials < spec.samples; state = resumed.state()) {
        resumed.start(spec, 1, 0, state);
        resumed.advance(none);
      }
    });
  }
  threads.clear();
  for (const ChainState& state : states) CHECK(state.tallies == whole.tallies);
}

TEST_CASE("clustering changes no other result" * doctest::test_suite("slow")) {
  PointSpec spec = dijets_with_jets(2, 1000);
  Chain chain;
  StoredLadders with;
  StoredLadders without;
  const ChainState clustered = test::run_chain(chain, spec, 1, 0, with);
  spec.jets.reset();
  const ChainState plain = test::run_chain(chain, spec, 1, 0, without);
  CHECK(with.weight.size() == spec.stored_ladders);
  CHECK(with.qy == without.qy);
  CHECK(clustered.totals.weight == plain.totals.weight);
  CHECK(Tallies::unpack(clustered.tallies)[TallyId{0}] == Tallies::unpack(plain.tallies)[TallyId{0}]);
  CHECK(Tallies::unpack(plain.tallies)[TallyId{10}].empty());
}

TEST_CASE("a threshold that no jet reaches gives null, and a gap fraction with an error" *
          doctest::test_suite("slow")) {
  PointSpec spec = dijets_with_jets(2, 1000);
  spec.jets = JetSettings{0.4, 1e30};
  const PointSummary jets = test::run_point(spec);
  const Estimate gap_fraction = jets.estimate("jets.gap_fraction").value_or(Estimate{});
  CHECK((gap_fraction.value == 1 && gap_fraction.error > 1.0 / 1000));
  CHECK((!jets.estimate("jets.multiplicity") && !jets.estimate("jets.mean_gap")));
  CHECK(jets.histogram("jets.pt").density == Curve(1));
  CHECK(jets.reason("jets.pt").starts_with("too few ladders"));
}

TEST_CASE("jets whose signs cancel are null, also where those of the cross section do not" *
          doctest::test_suite("slow")) {
  PointSpec spec = test::spec_of(
      {.alpha_s = {}, .running = {}, .dijet = {}, .kernel = KernelKind::nll_resummed}, 50, 2000);
  spec.jets = JetSettings{0.4, 1};
  const PointSummary point = test::run_point(spec);
  CHECK((!point.unreliable && point.estimate("multiplicity") && !point.estimate("jets.multiplicity")));
  CHECK(point.reason("jets.multiplicity").find("signs cancel") != std::string::npos);
}

TEST_CASE("a point without chains has empty jet estimates") {
  const PointSummary jets = PointReducer(dijets_with_jets(2, 1000)).summary();
  CHECK((!jets.estimate("jets.multiplicity") && !jets.estimate("jets.gap_fraction") &&
         jets.histogram("jets.rapidity").density.empty()));
}

}  // namespace
}  // namespace bfkl

#endif
