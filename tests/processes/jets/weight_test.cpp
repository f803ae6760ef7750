// The sampler's events against physics/jet_events.hpp and FastJet.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "formula_point.hpp"
#include "measure/jets/fastjet.hpp"
#include "support/instruction_sets.hpp"

namespace bfkl::test {
namespace {

constexpr Stream any_stream{4, 5, 6};

JetPoint varied_point(KernelKind kernel) {
  JetPoint point = formula_point(7000, {3, 6});
  point.model.kernel = kernel;
  point.variations.insert(point.variations.end(), {{{0.5, 1}, 17.5}, {{2, 2}, 17.5}, {{1, 1}, 35}});
  return point;
}

/// JetEvent::volume without the rungs' own 1 / (pi kappa^2).
double log_volume(const JetPoint& point, const JetEvent& event, const Ladder& ladder) {
  double sum =
      std::log(event.volume / (point.cuts.separation.high - point.cuts.separation.low)) + event.log_volume;
  for (const auto [y, kx, ky] : ladder.gluons)
    sum += std::log(std::numbers::pi * (kx * kx + ky * ky + point.model.mu * point.model.mu));
  return sum;
}

TEST_CASE("every weight of an event is that of the plain function") {
  for (const KernelKind kernel : {KernelKind::ll, KernelKind::nll, KernelKind::nll_resummed}) {
    CAPTURE(kernel);
    const JetPoint point = varied_point(kernel);
    JetSampler sampler(point);
    const JetBatch& batch = sampler.sample(JetGuide(point), any_stream, 0, 200);
    REQUIRE(batch.events.size() > 50);
    for (std::size_t choice = 0; choice < point.variations.size(); ++choice) {
      CAPTURE(choice);
      double distance = 0;
      double sum = 0;
      for (std::size_t i = 0; i < batch.events.size(); ++i) {
        const JetEvent& event = batch.events[i];
        Ladder ladder;
        to_ladder(batch.partons_of(event), ladder);
        const SignedLog plain = jet_event_weight(point.model, point.sqrt_s, *point.tables,
                                                 point.variations[choice], ladder, event.y_a);
        const double expected =
            plain.sign == 0 ? 0 : plain.sign * std::exp(plain.log + log_volume(point, event, ladder));
        // A vertex near zero is known less well than the others.
        CHECK(std::abs(batch.weights_of(i)[choice] - expected) <= 0.02 * std::abs(expected));
        distance += std::abs(batch.weights_of(i)[choice] - expected);
        sum += std::abs(expected);
      }
      CHECK(distance < (kernel == KernelKind::ll ? 2e-5 : 3e-4) * sum);
    }
  }
}

TEST_CASE("an event's jets are FastJet's, of the ladder that is stored") {
  JetPoint point = formula_point(13000, {1, 5});
  point.cuts.y_max = 2.8;
  point.cuts.k_lead = 45;
  JetSampler sampler(point);
  const JetBatch& batch = sampler.sample(JetGuide(point), any_stream, 0, 1000);
  REQUIRE(batch.events.size() > 300);
  for (const JetEvent& event : batch.events) {
    Ladder ladder;
    to_ladder(batch.partons_of(event), ladder);
    std::vector<Jet> jets;
    cluster_with_fastjet(all_partons(ladder), {point.cuts.radius, 20}, jets);
    std::ranges::sort(jets, {}, &Jet::y);
    const std::optional<TaggedJets> expected = tag_jets(jets, event.y_a, point.cuts);
    REQUIRE(expected);
    CHECK(event.jets.separation == doctest::Approx(expected->separation).epsilon(1e-9));
    CHECK(event.jets.cos_phi == doctest::Approx(expected->cos_phi).epsilon(1e-9));
    CHECK(event.jets.is_exclusive == expected->is_exclusive);
    CHECK(event.jets.passes_veto == expected->passes_veto);
    CHECK(event.jets.has_gap == expected->has_gap);
  }
}

TEST_CASE("the pair is that of the jets furthest apart within y_max, and the veto sees only the others") {
  const std::vector<Jet> jets{
      {0, 50, 50, 0}, {1, 40, 0, 40}, {2, 25, 25, 0}, {4, 60, 0, -60}, {4.5, 22, 22, 0}};
  JetCuts cuts{.k_min = 35, .y_max = 2.4, .veto = 20, .separation = {2.5, 4.5}};
  const TaggedJets wide = tag_jets(jets, -2, cuts).value();
  CHECK((wide.separation == 4 && wide.cos_phi == 0 && !wide.is_exclusive && !wide.passes_veto &&
         !wide.has_gap));
  const TaggedJets narrow = tag_jets(jets, -3, cuts).value();  // the first is beyond y_max
  CHECK((narrow.separation == 3 && narrow.cos_phi == 1 && narrow.is_exclusive && !narrow.has_gap));

  cuts.veto = 45;  // above k_min, and above one of the pair
  const TaggedJets hard_veto = tag_jets(jets, -2, cuts).value();
  CHECK((!hard_veto.is_exclusive && hard_veto.passes_veto && hard_veto.has_gap));
  cuts.separation = {0.5, 1.5};
  cuts.k_lead = 55;  // which only a jet beyond y_max has
  CHECK(!tag_jets(jets, -1, cuts));
  cuts.k_lead = 45;
  CHECK(tag_jets(jets, -1, cuts));
}

TEST_CASE("with a constant coupling, the form factors are those of the splitting functions") {
  const PartonTables tables(
      PartonSet{1e-7, 1.5, 1e5, [](int, double, double) { return 1.0; }, [](double) { return 0.2; }});
  const double q = 80;
  std::array<double, 2> emissions{};
  constexpr int steps = 300;
  for (double i = 0.5; i < steps; ++i) {
    const double k = 10 * std::pow(q / 10, i / steps);
    for (double j = 0.5; j < steps; ++j) {
      // Even in ln(1 - z), from 1 - z = k / (k + q).
      const double depth = -std::log(k / (k + q));
      const double z = 1 - std::exp(-depth * j / steps);
      const double volume =
          0.2 / (2 * std::numbers::pi) * 2 * std::log(q / 10) / steps * (1 - z) * depth / steps;
      emissions[0] += volume * z * 6 * (z / (1 - z) + (1 - z) / z + z * (1 - z));
      emissions[1] += volume * 4 / 3 * (1 + z * z) / (1 - z);
    }
  }
  emissions[0] +=
      0.2 / (2 * std::numbers::pi) * 2 * std::log(q / 10) * 5 / 3;  // into five flavours of quarks
  const auto [T_g, T_q] = form_factors(tables, 10, q);
  CHECK(T_g == doctest::Approx(std::exp(-emissions[0])).epsilon(1e-4));
  CHECK(T_q == doctest::Approx(std::exp(-emissions[1])).epsilon(1e-4));
}

TEST_CASE("neither the batches, nor the further weights, nor the veto change an event") {
  const JetPoint point = varied_point(KernelKind::nll_resummed);
  const JetGuide guide(point);
  const JetBatch whole = JetSampler(point).sample(guide, any_stream, 1000, 150);
  JetPoint plain = point;
  plain.variations.resize(1);
  plain.cuts.veto.reset();
  JetSampler sampler(plain);
  std::size_t next = 0;
  for (std::uint64_t first = 1000; first < 1150; first += 15) {
    for (const double weight : sampler.sample(guide, any_stream, first, 15).weights)
      CHECK(weight == whole.weights_of(next++)[0]);
  }
  CHECK(next == whole.events.size());
}

TEST_CASE("instruction sets with fused multiply-add give the same bits") {
  const JetPoint point = varied_point(KernelKind::nll_resummed);
  std::vector<std::vector<double>> weights;
  on_each_instruction_set([&] {
    if (has_fused_multiply_add())
      weights.push_back(JetSampler(point).sample(JetGuide(point), any_stream, 0, 500).weights);
  });
  if (weights.size() < 2) MESSAGE("skipped: this processor has fewer than two such sets");
  for (std::size_t i = 1; i < weights.size(); ++i) CHECK(weights[i] == weights[0]);
}

}  // namespace
}  // namespace bfkl::test
