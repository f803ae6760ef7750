// The collider's vector code against physics/collider.hpp. The densities are a formula, so no library is
// needed here; the system tests take real ones.
#include <doctest/doctest.h>

#include <cmath>

#include "core/ratio_sums.hpp"
#include "physics/coupling.hpp"
#include "processes/collider/collider_sampler.hpp"
#include "processes/collider/dijet_record.hpp"
#include "support/agreement.hpp"
#include "support/instruction_sets.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

constexpr Stream any_stream{4, 5, 6};

double formula_density(int id, double x, double Q) {
  const double sea = std::pow(x, -0.2 - 0.03 * std::log(Q)) * std::pow(1 - x, 4 + 0.3 * std::log(Q));
  return id == 21 ? 2 * sea : 0.1 * sea + (id == 2 ? 2 * std::sqrt(x) * std::pow(1 - x, 3) : 0);
}

Collider formula_collider(double sqrt_s) {
  static const auto tables = std::make_shared<const PartonTables>(
      PartonSet{1e-7, 1.5, 1e5, formula_density, [](double Q) { return 0.8 / std::log(Q / 0.1); }});
  return {.sqrt_s = sqrt_s, .tables = tables};
}

Model jets_above(double k_min, double k_min_b) {
  return model_with([&](Model& m) {
    m.alpha_s = 0.15, m.mu = 0.05, m.running.n_f = 5, m.dijet = DijetCuts{k_min, k_min_b, {}};
  });
}

/// What the radial trials are weighed with: the guide's trajectory, and a constant vertex.
class GuideKernel : public Kernel {
 public:
  explicit GuideKernel(const Model& model) : kernel_(kernel_of(model)), unit_(alpha_bar(model, 0)) {}
  double decay(double log_x) const override { return kernel_->decay(log_x); }
  double vertex(const RungMomenta& /*rung*/, double /*one_less_cos*/) const override { return unit_; }
  double moment(int /*m*/, const RungMomenta& /*rung*/) const override { return NAN; }
  bool vertex_depends_on_angle() const override { return false; }

 private:
  std::shared_ptr<const Kernel> kernel_;
  double unit_;
};

/// The further weights follow the collision's fields.
double further_weight(const EventRecords& records, std::size_t choice, std::size_t row) {
  return records.at(collision_fields().size() + choice - 1).values.at(row);
}

void check_weights(const Model& model, const Collider& collider, double Y) {
  ColliderSampler sampler(model, collider, Y, {.bound_factor = 1e-3});  // it accepts nearly all
  const TrialBatch& batch = sampler.sample(any_stream, 0, 256);
  CompleteLadders accepted;
  sampler.extract_accepted(256, accepted);
  REQUIRE(accepted.size() > 50);
  const Model& grown = sampler.guide().model();
  const Ends ends = ends_of(grown);
  const auto impact = [](const FreeEnd& end, const Propagator& q) {
    return end.at(std::log(q.qx * q.qx + q.qy * q.qy));
  };
  const std::vector<ScaleFactors> choices = scale_choices(collider);
  REQUIRE(choices.size() == (collider.alpha_from_pdf ? 7 : 3));
  double distance = 0;
  double sum = 0;
  Ladder ladder;
  for (std::size_t i = 0; i < accepted.size(); ++i) {
    accepted.copy_to(i, ladder);
    const std::size_t index = accepted.trial[i];
    const ColliderSampler::Trial trial = sampler.trial(index);
    const double log_volume = sampler.radial().log_weight(index) -
                              ladder_weight(grown, GuideKernel(grown), ladder).log +
                              std::log(trial.volume * impact(*ends.a, ladder.propagators.front()) *
                                       impact(*ends.b, ladder.propagators.back()));
    for (std::size_t choice = 0; choice < choices.size(); ++choice) {
      const SignedLog plain = collider_weight(model, collider, choices[choice], ladder, trial.y_a);
      const double expected = plain.sign * std::exp(plain.log + log_volume - sampler.log_bound().value_or(0));
      distance += std::abs(sampler.weights(index)[choice] - expected);
      sum += std::abs(expected);
      if (choice > 0)
        REQUIRE(further_weight(accepted.records, choice, i) / accepted.weight[i] ==
                doctest::Approx(sampler.weights(index)[choice] / sampler.weights(index)[0]));
    }
    REQUIRE(collision_in(accepted.records, i).y_a == trial.y_a);
    const Propagator& last = ladder.propagators.back();
    REQUIRE(std::abs(batch.records.cos_phi[index] - last.qx / std::hypot(last.qx, last.qy)) < 1e-4);
  }
  CHECK(distance < 5e-5 * sum);
}

}  // namespace

TEST_CASE("the tables follow the set, keep their own error, and read back") {
  const PartonTables& tables = *formula_collider(0).tables;
  for (const double x : {2e-7, 3e-3, 0.21, 0.6, 0.9}) {
    for (const double Q : {1.6, 37.0, 9e4}) {
      double expected = formula_density(21, x, Q);
      for (std::size_t i = 1; i < parton_ids.size(); ++i)
        expected += 4.0 / 9 * formula_density(parton_ids[i], x, Q);
      CHECK(std::abs(tables.F(std::log(x), std::log(Q)) / expected - 1) < 2e-4);
    }
  }
  CHECK(tables.F(0, 3) == 0);
  CHECK(std::abs(tables.alpha_s(std::log(50.0)) * std::log(500.0) / 0.8 - 1) < 1e-7);
  CHECK((tables.relative_error() > 0 && tables.relative_error() < 1e-5));

  std::vector<double> numbers = tables.numbers();
  CHECK(PartonTables(numbers).digest() == tables.digest());
  numbers.back() += 1e-9;
  CHECK(PartonTables(numbers).digest() != tables.digest());
  numbers.pop_back();
  CHECK_THROWS_AS(PartonTables{numbers}, std::runtime_error);
}

TEST_CASE("a bin is forbidden exactly where its jets at their thresholds take all the energy") {
  Collider collider = formula_collider(2760);
  const double edge = 2 * std::acosh(2760.0 / 70);
  CHECK_FALSE(is_forbidden(jets_above(35, 35), collider, edge - 1e-6));
  CHECK(is_forbidden(jets_above(35, 35), collider, edge + 1e-6));
  collider.bin = {edge - 0.1, edge + 0.9};
  CHECK_FALSE(is_forbidden(jets_above(35, 35), collider, edge + 0.4));
  collider = formula_collider(1e5);
  CHECK(is_forbidden(jets_above(35, 35), collider, 2 * collider.y_max));
}

TEST_CASE("every instruction set with fused multiply-add gives a collider's trials the same bits" *
          BFKL_SAME_BITS) {
  Model model = jets_above(35, 35);
  model.kernel = KernelKind::nll_resummed;
  Collider collider = formula_collider(7000);
  collider.alpha_from_pdf = true;
  ColliderSampler sampler(model, collider, 4);
  check_same_bits([&] { return sampler.sample(any_stream, 0, max_batch).records.weight; });
}

TEST_SUITE("slow") {
  TEST_CASE("a collider's trial weighs what the plain function says, under every choice of scales") {
    int number = 0;
    for (const std::string kind : {"ll", "collinear", "nll", "resummed"}) {
      for (const std::string coupling : {"pdf", "fixed", "running"}) {
        CAPTURE(kind);
        CAPTURE(coupling);
        Model model = jets_above(35, 45);
        Collider collider = formula_collider(7000);
        if (kind == "collinear") model.constraint = Constraint::collinear;
        if (kind == "nll") model.kernel = KernelKind::nll;
        if (kind == "resummed") model.kernel = KernelKind::nll_resummed;
        if (coupling == "running") model.alpha_s.reset();
        collider.alpha_from_pdf = coupling == "pdf";
        collider.scales = {collider.alpha_from_pdf ? 1.5 : 1, 0.8};
        if (number % 2 == 1) collider.energy = EnergyRule::jets;
        if (number % 4 != 2) collider.bin = {3, 5};
        if (number % 5 == 3 || number == 9) model.dy_min = 0.1;
        ++number;
        check_weights(model, collider, 4);
      }
    }
  }

  TEST_CASE("a record drawn for a ladder alone has the trials' own rapidities and scale variations") {
    Model model = jets_above(35, 60);
    model.kernel = KernelKind::nll_resummed;
    Collider collider = formula_collider(2760);
    collider.alpha_from_pdf = true;
    collider.beams = Beams::ppbar;
    ColliderSampler sampler(model, collider, 4);
    std::array<RatioSums, 9> of_trials, of_events;  // the seven weights, y_a and its square
    std::array<int, 2> up_quarks{};
    CompleteLadders accepted;
    Ladder ladder;
    for (std::uint64_t first = 0; first < 20'000; first += max_batch) {
      sampler.sample(any_stream, first, max_batch);
      sampler.extract_accepted(max_batch, accepted);
      for (std::size_t i = 0; i < accepted.size(); ++i) {
        accepted.copy_to(i, ladder);
        RandomSequence random(any_stream, Purpose::paper_ladders, accepted.trial[i]);
        EventRecords drawn = collider_events(collider).empty_records();
        draw_dijet_record(model, collider, ladder, random, drawn);
        const Collision event = collision_in(drawn, 0);
        REQUIRE(std::max(event.x[0], event.x[1]) < 1);
        for (std::size_t side = 0; side < 2; ++side)
          up_quarks[side] += event.flavours[side] == 2 ? 1 : event.flavours[side] == -2 ? -1 : 0;
        const auto add = [&](const EventRecords& records, std::size_t row, std::array<RatioSums, 9>& sums) {
          for (std::size_t k = 1; k < 7; ++k)
            sums[k].add_unit(further_weight(records, k, row), ladder.weight);
          const double place = collision_in(records, row).y_a + 2;
          sums[7].add_unit(ladder.weight * place, ladder.weight);
          sums[8].add_unit(ladder.weight * place * place, ladder.weight);
        };
        add(accepted.records, i, of_trials);
        add(drawn, 0, of_events);
      }
    }
    for (std::size_t k = 1; k < of_trials.size(); ++k)
      check_agrees("a mean", of_events[k].estimate(), of_trials[k].estimate());
    CHECK(up_quarks[0] < -100);
    CHECK(up_quarks[1] > 100);
  }
}

}  // namespace bfkl::test
