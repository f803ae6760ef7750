#include <doctest/doctest.h>

#include <cmath>
#include <map>

#include "processes/elastic/elastic_points.hpp"
#include "processes/elastic/elastic_sampler.hpp"
#include "scan/chain/pulls.hpp"
#include "support/agreement.hpp"
#include "support/instruction_sets.hpp"

namespace bfkl::test {
namespace {

constexpr Stream some_stream{1, 2, 3};

TEST_CASE("a choice is drawn with the probability that it quotes") {
  elastic::BinWeights weights{};
  for (std::size_t bin = 3; bin < weights.size(); ++bin) weights[bin] = std::exp(8 * std::sin(bin));
  const elastic::Choices choices(weights, 0);
  elastic::BinWeights shares{};
  constexpr std::uint32_t words = 1U << (32 - elastic::Choices::spare_bits);
  for (std::uint32_t word = 0; word < words; ++word)
    shares[choices.draw(word << elastic::Choices::spare_bits)] += 1.0 / words;
  for (std::size_t bin = 0; bin < weights.size(); ++bin) {
    CHECK(shares[bin] == choices.probability(bin));
    CHECK(shares[bin] > 0);
  }
}

void check_plain_weights(const ElasticCase& point, double Y) {
  elastic::ElasticSampler sampler(point.model(), point.elastic, Y);
  const elastic::WeightedTrials& trials = sampler.sample(some_stream, 0, 61, true);
  CompleteLadders ladders;
  sampler.extract_accepted(all_ladders, ladders);
  REQUIRE(ladders.size() > 15);
  Ladder ladder;
  for (std::size_t i = 0; i < ladders.size(); ++i) {
    ladders.copy_to(i, ladder);
    const std::size_t index = ladders.trial[i];
    const double weight = trials.weight[index];
    const SignedLog plain = elastic_weight(point.model(), point.elastic, ladder);
    CHECK(plain.sign * weight > 0);
    CHECK(plain.sign * ladder.weight >= 1);
    CHECK(std::abs(std::log(std::abs(weight)) + sampler.log_bound() + sampler.log_density(index) -
                   plain.log) < 1e-6);

    double y = 0;
    for (std::size_t rung = 0; rung < ladder.gluons.size(); ++rung) {
      const Propagator from = ladder.propagators[rung], to = ladder.propagators[rung + 1];
      const Gluon gluon = ladder.gluons[rung];
      y += from.dy;
      CHECK(gluon.y == y);
      CHECK(std::hypot(from.qx - to.qx - gluon.kx, from.qy - to.qy - gluon.ky) <
            1e-12 * (point.elastic.Q + std::hypot(from.qx, from.qy) + std::hypot(to.qx, to.qy)));
    }
    CHECK(std::abs(y + ladder.propagators.back().dy - Y) < 1e-12 * Y);
  }
}

TEST_CASE("an elastic ladder has the weight of the plain function") {
  check_plain_weights({0.2, 0.5, {0.4, Colour::singlet, psi_mass}}, 10);
}

TEST_CASE("so has every kind of elastic ladder" * doctest::test_suite("slow")) {
  for (const ElasticCase& point : varied_cases()) check_plain_weights(point, 8);
  check_plain_weights({0.2, 0.5, {0.4}}, 150);
}

TEST_CASE("an elastic trial depends on neither its batch nor the instruction set") {
  const ElasticCase point{0.2, 0.5, {0.4, Colour::singlet, psi_mass}};
  elastic::ElasticSampler sampler(point.model(), point.elastic, 10);
  std::map<bool, std::vector<double>> by_fusing;
  on_each_instruction_set([&] {
    const std::vector<double> regge = sampler.sample(some_stream, 0, 200, false).regge;
    CHECK(sampler.sample(some_stream, 197, 3, true).regge == std::vector(regge.begin() + 197, regge.end()));
    CHECK(by_fusing.try_emplace(has_fused_multiply_add(), regge).first->second == regge);
  });
}

TEST_CASE("the sampler gives the reference amplitudes" * doctest::test_suite("slow")) {
  for (const char* file : {"elastic.csv", "mueller_tang.csv"}) {
    for (const ReferenceRow& row : reference_rows(file)) {
      INFO(row.line);
      const double expected = row["amplitude"];
      const PointSummary point = run_point(case_of(row).spec(std::max(row["Y"], least_Y), 100'000));
      const double accuracy = row.has("mu") ? 2e-5 : 1e-3;
      check_agrees("amplitude", point.estimate("amplitude"), expected, accuracy * expected);
      check_agrees("acceptance.sigma", point.estimate("acceptance.sigma"), expected, accuracy * expected);
      CHECK(point.estimate("amplitude")->error < 0.03 * expected);
    }
  }
}

TEST_CASE("the sampled octet is the reggeized gluon" * doctest::test_suite("slow")) {
  for (const double Q_over_mu : {1, 5, 20}) {
    const PointSummary point =
        run_point(ElasticCase{0.2, 0.5, {0.5 * Q_over_mu, Colour::octet}}.spec(10, 400'000));
    const double trajectory = gluon_trajectory(0.2, Q_over_mu);
    check_agrees("ratio_to_born", point.estimate("ratio_to_born"), std::exp(10 * trajectory));
    check_agrees("slope", point.estimate("slope"), trajectory);
    CHECK(point.estimate("ratio_to_born")->error < 0.005 * std::exp(10 * trajectory));
    CHECK(!point.estimate("dsigma_dt"));
  }
}

TEST_CASE("sampler and solver agree, whatever the guide and the bound" * doctest::test_suite("slow")) {
  for (const ElasticCase& point : varied_cases()) {
    PointSpec spec = point.spec(7, 150'000);
    const PointSummary solved = solved_point(spec);
    const PointSummary sampled = run_point(spec);
    spec.guide_distortion = 0.3;
    spec.bound_factor = 0.5;
    const PointSummary distorted = run_point(spec, 1, 2);
    INFO("Q = ", point.elastic.Q);
    for (const char* name : {"amplitude", "ratio_to_born", "slope", "acceptance.sigma"}) {
      check_agrees(name, sampled.estimate(name), expected_of(solved, name));
      check_agrees(name, distorted.estimate(name), expected_of(solved, name));
    }
    check_agrees("multiplicity", sampled.estimate("multiplicity"), distorted.estimate("multiplicity"));
    CHECK(distorted.estimate("amplitude")->error > sampled.estimate("amplitude")->error);
    CHECK(!sampled.estimate("cos_phi"));
    CHECK(sampled.warnings.empty());
  }
}

TEST_CASE("elastic errors are honest over 200 seeds" * doctest::test_suite("slow")) {
  for (const ElasticCase& point : {ElasticCase{0.2, 0.5, {3}},
                                   {0.2, 0.5, {3, Colour::octet}},
                                   {std::nullopt, 0.5, {2, Colour::singlet, psi_mass}}}) {
    const PointSpec spec = point.spec(8, 8000);
    check_pulls(spec, solved_point(spec), {"amplitude", "slope", "acceptance.sigma"});
  }
}

}  // namespace
}  // namespace bfkl::test
