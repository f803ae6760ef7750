// The guide's parts, each against a plain calculation. But for the rates they cost only variance, so the
// tests of results would not notice a fault in them.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "core/quadrature.hpp"
#include "physics/coupling.hpp"
#include "sampler/guide/angle_proposal.hpp"
#include "sampler/guide/envelope.hpp"
#include "sampler/guide/exponential_moments.hpp"
#include "sampler/guide/first_propagators.hpp"
#include "sampler/guide/guide.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

doctest::Approx within(double share, double value) {
  return doctest::Approx(value).epsilon(share).scale(0);
}

}  // namespace

TEST_CASE("the moments of an exponential are its integrals, on both sides of the switch to a series") {
  for (const double z : {-3.0, -0.0101, -0.0099, 0.0, 1e-6, 0.0099, 0.0101, 7.0}) {
    const auto moment = [&](int k) {
      return integrate(0, 1, {}, 0.1, [&](double t) { return std::pow(t, k) * std::exp(-z * t); });
    };
    const ExponentialMoments found(z);
    CHECK(found.zeroth == within(1e-6, moment(0)));
    CHECK(found.first == within(1e-6, moment(1)));
    CHECK(found.second == within(1e-6, moment(2)));
  }
}

TEST_CASE("the table of rates has the kernel's trajectory to a float's precision") {
  for (const NamedPoint& point : points_of_each_kind()) {
    CAPTURE(point.name);
    const ReducedModel reduced = reduce_model(point.model);
    const RateTable rates(reduced);
    for (int step = 0; step < 40; ++step) {
      const double b = -5 + 0.61 * step;
      const double decay = kernel_of(point.model)->decay(b + reduced.log_x_end) / alpha_bar(point.model, 0);
      CHECK(rates.decay_at(b) == within(1e-6, decay));
    }
  }
}

TEST_CASE("a grid's cells hold their own middles, both ends and the whole spare_Y") {
  for (const NamedPoint& point : points_of_each_kind()) {
    CAPTURE(point.name);
    const ReducedModel reduced = reduce_model(point.model);
    const Grid grid(reduced, horizon_for(20));
    for (std::size_t row = 0; row < grid.rows(); ++row)
      REQUIRE(std::abs(grid.row_position(grid.b[row]) - (static_cast<double>(row) + 0.5)) < 1e-3);
    CHECK((grid.b.front() < std::min(reduced.start, 0.0F) && grid.b.back() > std::max(reduced.start, 0.0F)));
    CHECK(grid.most_spare_Y.back() >= 20);
  }
}

TEST_CASE("the envelope is the leading kernel, integrated over the angle") {
  const Envelope envelope(reduce_model({}));
  for (const double log_x : {-3.0, 0.5, 4.0}) {
    for (const double jump : {-2.0, 0.3, 3.0}) {
      const double x = std::exp(log_x);
      const double next_x = std::exp(log_x + jump);
      const double mean = integrate(0, 1, {}, 0.005, [&](double turn) {
        return 1 / (x + next_x - 2 * std::sqrt(x * next_x) * std::cos(std::numbers::pi * turn) + 1);
      });
      CHECK(envelope(log_x, jump) == within(1e-6, next_x * mean));
    }
  }
}

TEST_CASE("a proposed angle comes with its own density") {
  const auto kernel = kernel_of(model_with([](Model& m) { m.kernel = KernelKind::nll_resummed; }));
  const AngleProposal proposal(*kernel, {30, 41, 11});
  constexpr double step = 1e-7;
  for (int node = 0; node < 50; ++node) {
    const double uniform = (node + 0.37) / 50;
    const double slope =
        (proposal.draw(uniform + step).turn - proposal.draw(uniform - step).turn) / (2 * step);
    CHECK(proposal.draw(uniform).density == within(1e-4, 2 / slope));
  }
  CHECK(proposal.draw(1).turn == within(1e-12, 1));
}

TEST_CASE(
    "first propagators, with rungs and without, are weighted back to a flat law over the jets' window") {
  const Model model = model_with([](Model& m) { m.dijet = DijetCuts{20, 20, 40}; });
  const FirstPropagators first(*shared_guide(reduce_model(model), 0.5, 0), 0.5);
  constexpr int draws = 1'000'000;
  std::array<double, 2> sums{};
  std::array<double, 2> squares{};
  for (int i = 0; i < draws; ++i) {
    const RandomBlock random = random_block({1, 2, 3}, Purpose::ends, i, 0);
    const auto [has_rungs, b, per_u] = first.draw({random[0], random[1], random[3]});
    sums.at(has_rungs ? 1 : 0) += per_u / draws;
    squares.at(has_rungs ? 1 : 0) += per_u * per_u / draws;
  }
  for (std::size_t kind = 0; kind < 2; ++kind) {
    const double error = std::sqrt((squares[kind] - sums[kind] * sums[kind]) / draws);
    CHECK(std::abs(sums[kind] - 2 * std::numbers::ln2) < 4 * error);
    CHECK(error < 0.01 * sums[kind]);
  }
}

TEST_CASE("a ladder is likelier to end as its spare_Y runs out, and can always end") {
  const std::shared_ptr<const Guide> guide = shared_guide(reduce_model({}), 1, 0);
  const auto row = static_cast<std::size_t>(guide->grid.row_position(0));
  CHECK(guide->ending[guide->cell(row, 0)] > 0.9);
  CHECK(guide->ending[guide->cell(row, guide->grid.columns() - 1)] < 0.01);
  CHECK((std::ranges::min(guide->ending) > 0 && std::ranges::max(guide->ending) <= 1));
}

TEST_CASE("fixed couplings share one guide, and other ends or a distortion do not") {
  const auto guide = [](const Model& model, double distortion = 0) {
    return shared_guide(reduce_model(model), 1, distortion);
  };
  CHECK(guide({}) == guide(model_with([](Model& m) { m.alpha_s = 0.2; })));
  CHECK(guide({}) != guide(model_with([](Model& m) { m.q_b = 3; })));
  CHECK(guide({})->quantiles != guide({}, 1)->quantiles);
}

}  // namespace bfkl::test
