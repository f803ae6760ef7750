#include "bfkl/generator.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>

#include "physics/weight.hpp"
#include "support/agreement.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

double length(const Propagator& q) {
  return std::hypot(q.qx, q.qy);
}

bool near(double value, double expected, double scale) {
  return std::abs(value - expected) <= 1e-11 * scale;
}

bool has_its_ends(const Model& model, const Ladder& ladder) {
  const double first = length(ladder.propagators.front());
  const double last = length(ladder.propagators.back());
  if (model.impact) return ladder_weight(model, ladder).sign != 0;
  if (!model.dijet) return near(first, model.q_a, first) && near(last, model.q_b, last);
  const DijetCuts& cuts = *model.dijet;
  return first >= cuts.k_min && last >= cuts.k_min_b &&
         std::max(first, last) <= cuts.k_max.value_or(HUGE_VAL);
}

/// Each gluon is the difference of its neighbours, and the intervals fill Y.
bool is_consistent(const Model& model, double Y, const Ladder& ladder) {
  bool holds = ladder.gluons.size() + 1 == ladder.propagators.size() && ladder.propagators[0].qy == 0;
  double y = 0;
  for (std::size_t i = 0; holds && i < ladder.propagators.size(); ++i) {
    const Propagator& q = ladder.propagators[i];
    y += q.dy;
    holds = q.dy >= model.dy_min;
    if (i == ladder.gluons.size()) break;
    const Propagator& next = ladder.propagators[i + 1];
    const Gluon& k = ladder.gluons[i];
    const double scale = length(q) + length(next);
    holds =
        holds && near(k.y, y, Y) && near(k.kx, q.qx - next.qx, scale) && near(k.ky, q.qy - next.qy, scale);
  }
  return holds && near(y, Y, Y);
}

}  // namespace

TEST_CASE("ladders close on both ends and on Y" * doctest::test_suite("slow")) {
  std::vector<NamedPoint> points = points_of_each_kind();
  points.push_back({"far above mu", model_with([](Model& m) { m.mu = 2e-6; }), 100});
  points.push_back({"a narrow window", model_with([](Model& m) {
                      m.dijet = DijetCuts{20, 45, 45.000001};
                    }),
                    4});
  for (const NamedPoint& point : points_beyond_leading_order()) points.push_back(point);
  for (const NamedPoint& point : points) {
    CAPTURE(point.name);
    Generator generator(point.model, point.Y);
    for (int i = 0; i < 500; ++i) {
      const Ladder& ladder = generator.next();
      REQUIRE(ladder.weight * ladder_weight(point.model, ladder).sign >= 1);
      REQUIRE(has_its_ends(point.model, ladder));
      REQUIRE(is_consistent(point.model, point.Y, ladder));
    }
  }
}

TEST_CASE("a generator measures G") {
  Generator generator({}, 10);
  CHECK(generator.cross_section().value == 0);
  for (int i = 0; i < 20'000; ++i) generator.next();
  const CrossSection green = generator.cross_section();
  check_agrees("green", Estimate{green.value, green.error}, 0.105607);
  CHECK(green.error < 1e-3 * green.value);
}

TEST_CASE("a seed and a chain name a generator's ladders") {
  const auto first_interval = [](std::uint64_t seed, std::uint64_t chain) {
    return Generator({}, 10, seed, chain).next().propagators[0].dy;
  };
  CHECK(first_interval(1, 0) == first_interval(1, 0));
  CHECK(first_interval(1, 0) != first_interval(2, 0));
  CHECK(first_interval(1, 0) != first_interval(1, 1));
  CHECK(first_interval(1, 2) != first_interval(2, 1));
}

TEST_CASE("a generator refuses what the program refuses") {
  for (const Model& model : {
           model_with([](Model& m) { m.alpha_s = 0; }),
           model_with([](Model& m) { m.alpha_s = NAN; }),
           model_with([](Model& m) { m.mu = -1; }),
           model_with([](Model& m) { m.q_b = 1e7; }),
           model_with([](Model& m) { m.dy_min = 5; }),
           model_with([](Model& m) { m.alpha_s = {}, m.running.a = 1.5; }),
           model_with([](Model& m) {
             m.dijet = DijetCuts{20, 30, 25};
           }),
           model_with([](Model& m) { m.kernel = KernelKind::nll, m.constraint = Constraint::collinear; }),
           model_with([](Model& m) { m.q_b = 1e5, m.constraint = Constraint::collinear; }),
       }) {
    CHECK_THROWS_AS(Generator(model, 10), std::invalid_argument);
  }
  CHECK_THROWS_AS(Generator({}, 1001), std::invalid_argument);
  CHECK_THROWS_AS(Generator({}, 0), std::invalid_argument);
}

}  // namespace bfkl::test
