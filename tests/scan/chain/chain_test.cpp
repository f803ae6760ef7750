// What may not change a chain's bits, and how chains merge.
#include <doctest/doctest.h>

#include <optional>

#include "bfkl/generator.hpp"
#include "support/agreement.hpp"
#include "support/instruction_sets.hpp"
#include "support/models.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

struct ChainOutput {
  ChainState state;
  StoredLadders ladders;

  bool has_sums_of(const ChainOutput& other) const {
    return state.tallies == other.state.tallies && state.totals.weight == other.state.totals.weight &&
           state.totals.accepted_weight == other.state.totals.accepted_weight &&
           state.totals.log_bound == other.state.totals.log_bound;
  }

  bool operator==(const ChainOutput& other) const {
    return has_sums_of(other) && ladders.weight == other.ladders.weight && ladders.dy == other.ladders.dy &&
           ladders.qx == other.ladders.qx && ladders.qy == other.ladders.qy;
  }
};

ChainOutput output_of(const PointSpec& spec) {
  Chain chain;
  ChainOutput output;
  output.state = run_chain(chain, spec, 3, 5, output.ladders);
  return output;
}

}  // namespace

TEST_CASE("instruction sets with fused multiply-add give the same bits" * BFKL_SAME_BITS) {
  for (const NamedPoint& point : points_of_each_kind()) {
    CAPTURE(point.name);
    check_same_bits([&] { return output_of(spec_of(point.model, point.Y, 5003)); });
  }
}

TEST_CASE("a chain that is restarted after every batch ends with the same bits") {
  for (const std::uint64_t sweeps : {0, 2}) {
    PointSpec spec = spec_of({}, 10, 301);
    spec.sweeps = sweeps;
    ChainOutput pieced;
    while (pieced.state.totals.trials < spec.samples) {
      Chain chain;
      chain.start(spec, 3, 5, pieced.state);
      chain.advance(pieced.ladders);
      pieced.state = chain.state();
    }
    CHECK(pieced == output_of(spec));
  }
}

TEST_CASE("the sums do not depend on how many ladders are stored, and the stored ones are the first") {
  PointSpec spec = spec_of({}, 10, 1000);
  spec.stored_ladders = all_ladders;
  const ChainOutput all = output_of(spec);
  CHECK(all.ladders.weight.size() == all.state.totals.accepted);
  for (const std::uint64_t stored : {0, 1, 70}) {
    spec.stored_ladders = stored;
    const ChainOutput some = output_of(spec);
    CHECK(some.has_sums_of(all));
    CHECK(some.ladders.weight.size() == stored);
    CHECK(std::equal(some.ladders.qy.begin(), some.ladders.qy.end(), all.ladders.qy.begin()));
  }
}

TEST_CASE("the library's generator gives a chain's stored ladders") {
  const StoredLadders stored = output_of(spec_of({}, 10, 1000)).ladders;
  Generator generator({}, 10, 3, 5);
  std::vector<double> qy;
  for (std::size_t i = 0; i < stored.weight.size(); ++i) {
    for (const Propagator& propagator : generator.next().propagators) qy.push_back(propagator.qy);
  }
  CHECK(qy == stored.qy);
}

TEST_CASE("chains with different bounds merge to the same G") {
  PointSpec spec = spec_of({}, 10, 5000);
  const PointSummary even = run_point(spec, 2);
  PointReducer reducer(spec);
  Chain chain;
  StoredLadders ladders;
  reducer.add(run_chain(chain, spec, 1, 0, ladders));
  spec.bound_factor = 6;
  reducer.add(run_chain(chain, spec, 1, 1, ladders));
  const PointSummary mixed = reducer.summary();
  CHECK(mixed.estimate("green")->value ==
        doctest::Approx(even.estimate("green")->value).epsilon(1e-6).scale(0));
  CHECK(mixed.estimate("multiplicity")->value ==
        doctest::Approx(even.estimate("multiplicity")->value).epsilon(1e-6));
  CHECK(*mixed.count("acceptance.accepted") < 0.7 * static_cast<double>(*even.count("acceptance.accepted")));
  check_agrees("sigma", mixed.estimate("acceptance.sigma"), even.estimate("green"));
}

TEST_CASE("a result whose sums old chains lack comes from the new chains alone") {
  const PointSpec spec = spec_of(model_with([](Model& m) { m.dijet = DijetCuts{20, 20, {}}; }), 8, 2000);
  Chain chain;
  StoredLadders ladders;
  ChainState old = run_chain(chain, spec, 1, 1, ladders);
  const Tallies all = Tallies::unpack(old.tallies);
  Tallies numbered;
  for (std::uint64_t number = 0; number < 16; ++number) {
    const std::vector<RatioSums>& sums = all[TallyId{number}];
    std::ranges::copy(sums, numbered.entries(TallyId{number}, sums.size()).begin());
  }
  old.tallies = numbered.pack();

  PointReducer reducer(spec);
  reducer.add(old);
  const PointSummary alone = reducer.summary();
  CHECK((alone.estimate("fits.c1") && !alone.number("fits.density_chi2") && !alone.estimate("log_q_a")));
  CHECK(alone.number("negative_share") == 0);
  reducer.add(run_chain(chain, spec, 1, 0, ladders));
  CHECK(reducer.summary().estimate("log_q_a").value() == run_point(spec).estimate("log_q_a"));
  CHECK(reducer.summary().estimate("slope").value() == run_point(spec, 2).estimate("slope"));
}

TEST_CASE("a series keeps the number that files know it by") {
  // FNV-1a's published value for "foobar" is 0x85944171f73967e8.
  CHECK(tally_named("foobar") == TallyId{0x85944171f739});
}

TEST_CASE("dy_min is called unsafe where the ends are far above mu") {
  const auto warned = [](double dy_min, double q) {
    const PointSpec spec =
        spec_of(model_with([&](Model& m) { m.dy_min = dy_min, m.q_a = m.q_b = q; }), 4, 100);
    const bool by_sampler = warns_of(run_point(spec), "not infrared safe");
    CHECK(by_sampler == warns_of(solved_point(spec), "not infrared safe"));
    return by_sampler;
  };
  CHECK((warned(1, 30) && !warned(1, 2) && !warned(0, 30)));
}

TEST_CASE(
    "a number of rungs that hardly ever varies has the error of those that might differ, unless none can") {
  const auto error_at = [](double Y) {
    const Model model = model_with([](Model& m) { m.dy_min = 1; });
    return run_point(spec_of(model, Y, 2000), 2).estimate("multiplicity").value().error;
  };
  CHECK(error_at(3.001) > 5.0 / 4000);
  CHECK(error_at(2.9) < 1e-5);
}

TEST_CASE("a point with too few ladders, or uneven weights, says what to change") {
  CHECK(run_point(spec_of({}, 10, 1000), 2).warnings.empty());
  const PointSummary one_chain = run_point(spec_of({}, 10, 2000));
  CHECK((!one_chain.unreliable && warns_of(one_chain, "batches give the errors of slope")));
  for (const std::uint64_t samples : {1, 150}) {
    const PointSummary few = run_point(spec_of({}, 10, samples));
    CHECK(few.unreliable);
    CHECK(warns_of(few, "too few ladders"));
    CHECK((warns_of(few, "multiplicity") && (samples > 1 || !few.estimate("multiplicity"))));
  }
  PointSpec spec = spec_of({}, 50, 20'000);
  spec.guide_distortion = 1.5;
  const PointSummary uneven = run_point(spec);
  CHECK(uneven.unreliable);
  CHECK((uneven.estimate("green") && warns_of(uneven, "This casts doubt on the errors of green")));
  const PointSummary full_run = run_point(spec, 5);
  CHECK((!full_run.estimate("green") && !full_run.curve("profile.density")[9] &&
         warns_of(full_run, "no green")));
}

}  // namespace bfkl::test
