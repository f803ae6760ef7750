// The vector stages against physics/weight.hpp. A trial's weight is W over the density of what was drawn, and
// this file works that density out again in plain doubles, from the guide's tables.
#include "physics/weight.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/ratio_sums.hpp"
#include "physics/coupling.hpp"
#include "physics/rapidity_rule.hpp"
#include "sampler/guide/angle_proposal.hpp"
#include "sampler/guide/rung_map.hpp"
#include "sampler/trials/exact_sampler.hpp"
#include "sampler/trials/rounding.hpp"
#include "support/models.hpp"
#include "support/sequence.hpp"

namespace bfkl::test {
namespace {

constexpr Stream any_stream{1, 2, 3};

PlainSequence words_of(const Stream& stream, std::uint64_t trial) {
  const RandomBlock seed = random_block(stream, Purpose::ends, trial, 0);
  return {seed[0], seed[1], seed[3]};
}

class Proposal {
 public:
  Proposal(const Model& model, const ExactSampler& sampler, const Stream& stream)
      : model_(model),
        ends_(ends_of(model)),
        point_(sampler.point()),
        guide_(*point_.guide),
        stream_(stream) {}

  /// ln of the volume that a trial stands for, in rapidities and in d^2q with the angles integrated out.
  double log_volume(const RadialLadders& ladders, std::size_t ladder) const {
    const std::size_t first = ladders.offset[ladder];
    const std::uint64_t trial = ladders.trial[ladder];
    const double least = guide_.model.least_interval;
    const auto b_of = [&](std::size_t i) {
      return 2 * std::log(ladders.q[first + i] * model_.mu / ends_.q_b);
    };
    const auto log_area = [&](std::size_t i) {
      return std::log(std::numbers::pi) + 2 * std::log(ladders.q[first + i] * model_.mu);
    };

    PlainSequence words = words_of(stream_, trial);
    double volume = 0;
    double spare_Y = point_.spare_Y;
    if (ends_.are_free()) {
      volume += log_area(0) +
                std::log(point_.first_propagators->draw({words.next(), words.next(), words.next()}).per_u /
                         ends_.divisor);
      spare_Y -= guide_.way.direct(guide_.way.mass(b_of(0)));
    }
    for (std::size_t i = 0; i < ladders.rungs(ladder); ++i) {
      const double b = b_of(i);
      const auto row = static_cast<std::size_t>(
          std::clamp(guide_.grid.row_position(b), 0.0, static_cast<double>(guide_.grid.rows() - 1)));
      const double interval = ladders.dy[first + i] / point_.rapidity_unit - least;
      const double rate = guide_.interval_rate[cell(row, spare_Y)] + guide_.rates.decay_at(b);
      volume += std::log(-std::expm1(-rate * spare_Y) / rate * point_.rapidity_unit) + rate * interval;
      spare_Y -= interval;

      const double jump = 2 * std::log1p(ladders.step[first + i] / ladders.q[first + i]);
      const double ending = spare_Y < least ? 1 : guide_.ending[cell(row, spare_Y)];
      if (i + 1 == ladders.rungs(ladder)) {
        volume -= std::log(ending);
        if (!ends_.are_free()) break;
        const RandomBlock random = random_block(stream_, Purpose::ends, trial, 1);
        // The draw holds the peak's width where the vector kernel does.
        const double log_x = b + guide_.model.log_x_end;
        const double held = std::hypot(jump, peak_width(std::min<double>(log_x, far_log_x))) /
                            std::hypot(jump, peak_width(log_x));
        const LastRungs::Start start{b, row, spare_Y, to_uniform(random[0]), to_uniform(random[1])};
        LastRungs::Draw drawn;
        guide_.free_ends->last_rungs.draw({&start, 1}, {&drawn, 1});
        return volume + log_area(i + 1) + std::log(drawn.per_u / held);
      }
      words.next();  // the interval's
      const std::uint32_t word = words.next();
      if (guide_.model.target.with_angles) words.next();
      volume +=
          log_area(i + 1) +
          std::log(log_x_per_u(cell(row, spare_Y), ((word >> 9) + 0.5) * 0x1p-23, b, jump) / (1 - ending));
      spare_Y -= least + guide_.way.detour(guide_.way.mass(b), guide_.way.mass(b_of(i + 1)));
    }
    return volume;
  }

 private:
  std::size_t cell(std::size_t row, double spare_Y) const {
    const std::vector<double>& edges = guide_.grid.most_spare_Y;
    return guide_.cell(row, static_cast<std::size_t>(
                                std::upper_bound(edges.begin(), edges.end() - 1, spare_Y) - edges.begin()));
  }

  double log_x_per_u(std::size_t at, double u, double b, double jump) const {
    const double knot =
        knots_per_unit * (std::log(u / (1 - u)) + centre_stretch * (u - 0.5)) + quantile_pieces / 2.0;
    const double piece = std::clamp(std::floor(knot), 0.0, quantile_pieces - 1.0);
    const double t = std::clamp(knot - piece, 0.0, 1.0);
    const std::int16_t* c = &guide_.quantiles[at * quantile_controls + static_cast<std::size_t>(piece)];
    const double slope =
        (1 - t) * (1 - t) / 2 * (c[1] - c[0]) + (0.5 + t - t * t) * (c[2] - c[1]) + t * t / 2 * (c[3] - c[2]);
    const double log_x = b + guide_.model.log_x_end;
    const double phi_per_u = slope * guide_.quantile_unit * phi_scale(log_x) * knots_per_unit *
                             (1 / (u * (1 - u)) + centre_stretch);
    const double end_term = guide_.end_width.empty() ? 0 : 1 / std::hypot(b + jump, guide_.end_width[at]);
    return phi_per_u / (1 / std::hypot(jump + std::min(log_x, 0.0), peak_width(log_x)) + end_term);
  }

  const Model& model_;
  Ends ends_;
  const TrialPoint& point_;
  const Guide& guide_;
  Stream stream_;
};

/// Rounding puts a few trials into a neighbouring cell, or near a zero of the kernel.
void check_nearly_all(std::size_t agreeing, std::size_t all) {
  CHECK(all > 50);
  CHECK(agreeing >= all - all / 20);
}

void check_radial_weights(const Model& model, double Y, int harmonic) {
  ExactSampler sampler(model, Y, {.target = {.harmonic = harmonic}});
  const LadderRecords& records = sampler.sample(any_stream, 0, 64);
  RadialLadders trials;
  CompleteLadders complete;
  sampler.extract_trials(64, trials);
  sampler.extract_trials(64, complete);
  const Proposal proposal(model, sampler, any_stream);
  std::size_t agreeing = 0;
  Ladder ladder;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    complete.copy_to(i, ladder);
    const std::size_t index = trials.trial[i];
    const SignedLog plain = ladder_weight(model, ladder, harmonic);
    const double expected =
        plain.sign * std::exp(plain.log + proposal.log_volume(trials, i) - sampler.log_bound());
    const double allowed = 2e-4 + 1e-5 * static_cast<double>(ladder.gluons.size());
    bool agrees = std::abs(records.weight[index] / expected - 1) < allowed;
    for (int m = 1; sampler.point().with_cosines && m <= 3; ++m) {
      const SignedLog moment = ladder_weight(model, ladder, m);
      const double cosine = moment.sign * plain.sign * std::exp(moment.log - plain.log);
      agrees = agrees && std::abs(records.cosines(m)[index] - cosine) < allowed * std::abs(cosine) + 1e-7;
    }
    agreeing += agrees ? 1 : 0;
  }
  check_nearly_all(agreeing, trials.size());
}

/// Returns the sums of the weights' errors over those of their sizes. Near a zero of the vertex, an error
/// counts beside the bound, not beside the small weight.
RatioSums check_whole_weights(const Model& model, double Y, std::size_t count = 64) {
  ExactSampler sampler(model, Y, {.target = whole_ladders(model)});
  sampler.sample(any_stream, 0, count);
  RadialLadders trials;
  CompleteLadders complete;
  sampler.extract_trials(count, trials);
  sampler.extract_trials(count, complete);
  const Proposal proposal(model, sampler, any_stream);
  RatioSums errors;
  std::size_t agreeing = 0;
  Ladder ladder;
  for (std::size_t i = 0; i < trials.size(); ++i) {
    complete.copy_to(i, ladder);
    SignedLog expected = ladder_weight(model, ladder);
    PlainSequence words = words_of(any_stream, trials.trial[i]);
    const auto third_word = [&] { return std::array{words.next(), words.next(), words.next()}.back(); };
    if (ends_of(model).are_free()) third_word();  // of the first propagator
    for (std::size_t j = 0; j < ladder.gluons.size(); ++j) {
      const std::size_t at = trials.offset[i] + j;
      const RungMomenta rung{trials.q[at], trials.q[at + 1], trials.step[at]};
      const double kappa_squared =
          1 + std::pow(std::hypot(ladder.gluons[j].kx, ladder.gluons[j].ky) / model.mu, 2);
      expected.multiply(kappa_squared / rung.root() /
                        AngleProposal(*kernel_of(model), rung).draw(to_uniform(third_word())).density);
    }
    const double weight =
        expected.sign * std::exp(expected.log + proposal.log_volume(trials, i) - sampler.log_bound());
    if (std::abs(ladder.weight - weight) > 1e-3 * std::max(std::abs(weight), 1.0)) continue;
    errors.add_unit(ladder.weight - weight, std::abs(weight));
    ++agreeing;
  }
  check_nearly_all(agreeing, trials.size());
  return errors;
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE(
      "in every combination of kernel, rapidity rule and ends, a trial weighs what the plain function says") {
    int number = 0;
    for (const NamedPoint& point : points_of_every_combination()) {
      CAPTURE(point.name);
      check_radial_weights(point.model, point.Y, 0);
      check_radial_weights(point.model, point.Y, 1 + number++ % 3);
      if (point.model.kernel != KernelKind::ll && number % 3 == 0) check_whole_weights(point.model, point.Y);
    }
  }

  TEST_CASE("so does one whose long rungs leave only 1e-8 of the resummed kernel's terms") {
    const Model model = model_with([](Model& m) {
      m.kernel = KernelKind::nll_resummed, m.alpha_s = 0.6, m.q_a = m.q_b = 4e5, m.dy_min = 0.3;
    });
    check_radial_weights(model, 5, 0);
  }

  TEST_CASE("so does one whose momenta are too far above mu for a float to see its soft rungs") {
    for (const KernelKind kernel : {KernelKind::ll, KernelKind::nll_resummed}) {
      const ImpactTable far{{1e5, 1e10, 1e11}, {1e-9, 0, 1}};
      const Model model = model_with([&](Model& m) { m.kernel = kernel, m.impact = {far, far}; });
      check_radial_weights(model, 2, 0);
      if (kernel != KernelKind::ll) check_whole_weights(model, 2);
    }
  }

  TEST_CASE(
      "the mesh of the vertex at an angle moves the mean weight by less than the rounding that is quoted") {
    for (const double alpha_s : {0.1, 0.2, 0.5}) {
      const Model model =
          model_with([&](Model& m) { m.kernel = KernelKind::nll_resummed, m.alpha_s = alpha_s; });
      const double Y = 5 / alpha_s;
      const Estimate mean = check_whole_weights(model, Y, max_batch).estimate().value_or(Estimate{1, 0});
      CHECK(std::abs(mean.value) < mesh_rounding_factor * rounding_error(model, Y, 0) + 4 * mean.error);
    }
  }
}

}  // namespace bfkl::test
