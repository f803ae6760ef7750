#include "processes/paper/paper_source.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <stdexcept>

#include "paper_points.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "processes/paper/cut_kernel.hpp"
#include "processes/paper/paper_layout.hpp"
#include "sampler/trials/exact_sampler.hpp"
#include "support/agreement.hpp"

namespace bfkl::test {
namespace {

constexpr std::size_t shape_count = 5;
using ShapesByRungs = std::map<std::size_t, std::array<RatioSums, shape_count>>;

/// The path's mean ln q over each third of the rapidity, its mean square, and the last interval.
void add_shapes(const CompleteLadders& ladders, double Y, ShapesByRungs& sums) {
  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    std::array<double, shape_count> shape{};
    double y = 0;
    for (std::size_t i = ladders.offset[ladder]; i < ladders.offset[ladder + 1]; y += ladders.dy[i++]) {
      const double log_q = std::log(std::hypot(ladders.qx[i], ladders.qy[i]));
      shape.at(static_cast<std::size_t>((y + ladders.dy[i] / 2) / Y * 3)) += log_q * ladders.dy[i];
      shape[3] += log_q * log_q * ladders.dy[i];
      shape[4] = ladders.dy[i];
    }
    const double weight = ladders.weight[ladder];
    for (std::size_t i = 0; i < shape_count; ++i)
      sums[ladders.gluons(ladder)][i].add_unit(weight * shape[i], weight);
  }
}

/// The largest difference from exact ladders of the same n, in standard deviations.
double largest_pull(const PointSpec& spec) {
  const Stream stream{5, 6, 7};
  ShapesByRungs paper, exact;
  const std::unique_ptr<BatchSource> source = make_paper_source(spec);
  Tallies tallies;
  CompleteLadders ladders;
  for (ChainTotals totals; totals.trials < spec.samples;) {
    source->sample_batch(stream, all_ladders, totals, tallies, ladders);
    add_shapes(ladders, spec.Y, paper);
  }
  ExactSampler sampler(spec.model, spec.Y);
  for (std::uint64_t trial = 0; trial < 40 * spec.samples; trial += sampler.largest_batch()) {
    sampler.sample(stream, trial, sampler.largest_batch());
    sampler.extract_accepted(all_ladders, ladders);
    add_shapes(ladders, spec.Y, exact);
  }

  double largest = 0;
  for (std::size_t i = 0; i < shape_count; ++i) {
    double difference = 0;
    double variance = 0;
    for (const auto& [rungs, sums] : paper) {
      const RatioSums& truth = exact[rungs][i];
      if (truth.b < 50) continue;
      const Estimate mean = truth.estimate().value_or(Estimate{});
      difference += sums[i].a - sums[i].b * mean.value;
      variance += mean.error * mean.error * sums[i].b * (truth.b + sums[i].b);
    }
    REQUIRE(variance > 0);
    largest = std::max(largest, std::abs(difference) / std::sqrt(variance));
  }
  return largest;
}

}  // namespace

TEST_CASE("after the default sweeps, ladders of a given n are exact ladders of that n" *
          doctest::test_suite("slow")) {
  CHECK(largest_pull(paper_spec(Model{}, 50, 4000, default_paper_sweeps)) < 4);
  CHECK(largest_pull(paper_spec(Model{}, 50, 1000, 10)) > 8);  // so the comparison can tell

  PointSpec spec = paper_spec(running_model(), 12, 3000, default_paper_sweeps);
  spec.model.dy_min = 0.2;
  spec.model.q_b = 40;
  spec.q_max = 20;
  CHECK(largest_pull(spec) < 4);
}

TEST_CASE("too few sweeps give a warning, and the default gives none" * doctest::test_suite("slow")) {
  const PointSummary mixed = run_point(paper_spec(Model{}, 50, default_paper_samples, default_paper_sweeps));
  CHECK(!warns_of(mixed, "not mixed"));
  CHECK((mixed.number("metropolis.r_hat") > 1 && mixed.number("metropolis.r_hat") < 1.1));
  CHECK((mixed.number("metropolis.autocorrelation_time") > 5 &&
         mixed.number("metropolis.autocorrelation_time") < default_paper_sweeps / 20));
  CHECK(mixed.number("metropolis.rapidity_acceptance") == 1);
  CHECK((mixed.number("metropolis.momentum_acceptance") > 0.5 &&
         mixed.number("metropolis.block_acceptance") > 0.3));
  for (const std::uint64_t sweeps : {1, 4, 60})
    CHECK(warns_of(run_point(paper_spec(Model{}, 50, 64, sweeps)), "not mixed"));
}

TEST_CASE("a chain that is carried on from a checkpoint ends with the same bits, and its ladders close") {
  PointSpec spec = paper_spec(Model{}, 5, 700, 5);
  spec.model.dy_min = 0.5;
  spec.model.q_b = 300;  // above q_max
  spec.stored_ladders = all_ladders;
  Chain chain;
  StoredLadders whole, resumed;
  const ChainState expected = run_chain(chain, spec, 3, 2, whole);
  chain.start(spec, 3, 2);
  chain.advance(resumed);
  REQUIRE(!chain.finished());
  Chain other;
  other.start(spec, 3, 2, chain.state());
  while (!other.finished()) other.advance(resumed);
  CHECK(other.state().tallies == expected.tallies);
  CHECK((other.totals().weight == expected.totals.weight && other.totals().trials == spec.samples));
  CHECK((resumed.dy == whole.dy && resumed.qx == whole.qx));

  CHECK(std::ranges::min(whole.dy) >= spec.model.dy_min);
  std::size_t end = 0;
  for (const std::uint64_t length : whole.length) {
    end += length;
    CHECK(std::accumulate(&whole.dy[end - length], whole.dy.data() + end, 0.0) ==
          doctest::Approx(spec.Y).epsilon(1e-12));
    CHECK(std::hypot(whole.qx[end - 1], whole.qy[end - 1]) == doctest::Approx(spec.model.q_b).epsilon(1e-12));
  }
}

TEST_CASE("a point where nearly all ladders would have no rung keeps all its trials") {
  Model model;
  model.alpha_s = 1e-7;
  const PointSummary point = run_point(paper_spec(model, 1, 256, 8));
  CHECK(point.number("effective_ladders") == doctest::Approx(256));
  CHECK(point.estimate("multiplicity").value_or(Estimate{}).value == 1);
  // To first order, a rung adds alpha_bar Y ln z at the cut, and the Regge factor takes -2 epsilon Y away.
  const double x = std::pow(model.q_a / model.mu, 2);
  const double real = to_alpha_bar(1e-7) * std::log1p(z_less_one_between(x, std::pow(100 / model.mu, 2)));
  check_agrees("sigma", point.estimate("sigma"), 1 + real - regge_decay(model, x));
  CHECK(point.estimate("sigma").value_or(Estimate{0, 1}).error < real / 20);
  CHECK(point.estimate("mean_ladder_sigma").value_or(Estimate{}).error > 0);
  CHECK(!warns_of(point, "not mixed"));
}

TEST_CASE("a point that drops nearly all its ladders still has sigma, and warns" *
          doctest::test_suite("slow")) {
  Model model;
  model.alpha_s = 1;
  model.dy_min = 10;
  const PointSummary point = run_point(paper_spec(model, 29, 256, 8));
  CHECK(point.estimate("sigma").value_or(Estimate{}).value > 0);
  CHECK(warns_of(point, "step 1 kept only"));
}

TEST_CASE("the error of a small azimuthal moment covers the rare ladders that carry it" *
          doctest::test_suite("slow")) {
  const PointSpec spec = paper_spec(running_model(), 20, 256, 4);
  const PointSummary precise = run_point(spec, 64, 100);
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const PointSummary rough = run_point(spec, 1, seed);
    for (const char* name : {"cos_phi", "cos_2phi", "cos_3phi"}) {
      check_agrees(name, rough.estimate(name), precise.estimate(name).value_or(Estimate{}).value);
      CHECK(rough.estimate(name).value_or(Estimate{}).error < 4.0 / 256);
    }
  }
}

TEST_CASE("a moment near 1 has the error of the rare ladders with a hard rung") {
  Model model;
  model.q_a = model.q_b = 1e5;
  PointSpec spec = paper_spec(model, 0.1, 64, 8);
  spec.q_max = 1e6;
  const PointSummary point = run_point(spec);
  CHECK(point.estimate("cos_phi").value_or(Estimate{}).value > 0.9);
  CHECK(point.estimate("cos_phi").value_or(Estimate{}).error > 5.0 / 64);
}

TEST_CASE("a few samples give a warning") {
  for (const std::uint64_t samples : {1, 5}) {
    const PointSummary point = run_point(paper_spec(Model{}, 10, samples, 8));
    CHECK((point.unreliable && warns_of(point, "too few populations")));
  }
}

TEST_CASE("a mean-ladder sigma that is known only to a factor is null") {
  const PointSummary rough = run_point(paper_spec(Model{}, 50, 8, 0));
  CHECK((!rough.estimate("mean_ladder_sigma") && warns_of(rough, "within a factor")));
  CHECK(!warns_of(run_point(paper_spec(Model{}, 5, 64, 0)), "within a factor"));
}

TEST_CASE("dijets and the collinear constraint are refused") {
  PointSpec spec = paper_spec(Model{}, 5, 10, 10);
  spec.model.constraint = Constraint::collinear;
  CHECK_THROWS_AS(make_paper_source(spec), std::invalid_argument);
  spec.model = {};
  spec.model.dijet = DijetCuts{20, 20, {}};
  CHECK_THROWS_AS(make_paper_source(spec), std::invalid_argument);
}

TEST_CASE("the forecast of the rungs is within a third" * doctest::test_suite("slow")) {
  for (const Model& model : {Model{}, running_model(), running_model(Scheme::local)}) {
    for (const auto& [Y, q_max] : {std::pair{2.0, 100.0}, std::pair{50.0, 100.0}, std::pair{30.0, 1e8}}) {
      PointSpec spec = paper_spec(model, Y, 256, 0);
      spec.q_max = q_max;
      CHECK(paper_rungs(spec) ==
            doctest::Approx(run_point(spec).estimate("multiplicity").value_or(Estimate{}).value)
                .epsilon(0.33)
                .scale(0));
    }
  }
}

}  // namespace bfkl::test
