#include "measure/events/partons.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <stdexcept>

namespace bfkl {
namespace {

Partons born_partons(double Y, double q) {
  return partons_of({1, {{Y, q, 0}}, {}}, {.Y = Y, .y_a = -Y / 2});
}

TEST_CASE("the partons are the two end jets with the gluons between them, turned and boosted") {
  const Ladder ladder{1, {{1, 5, 0}, {3, 2, 4}}, {{1, 3, -4}}};
  const Partons partons =
      partons_of(ladder, {.Y = 4, .y_a = -1.5, .azimuth = std::numbers::pi / 2, .flavours = {-2, 1}});
  const std::vector<Gluon> expected{{-1.5, 0, -5}, {-0.5, 4, 3}, {2.5, -4, 2}};
  REQUIRE(partons.outgoing.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const auto [y, kx, ky] = expected[i];
    CHECK(partons.outgoing[i].id == std::array{-2, 21, 1}[i]);
    CHECK(partons.outgoing[i].px == doctest::Approx(kx).epsilon(1e-14));
    CHECK(partons.outgoing[i].py == doctest::Approx(ky).epsilon(1e-14));
    CHECK(partons.outgoing[i].pz == doctest::Approx(std::hypot(kx, ky) * std::sinh(y)).epsilon(1e-14));
    CHECK(partons.outgoing[i].e == doctest::Approx(std::hypot(kx, ky) * std::cosh(y)).epsilon(1e-14));
  }
}

TEST_CASE("dijets without a rung come from two partons of equal energy") {
  const Partons partons = born_partons(3, 35);
  const double energy = 35 * std::cosh(1.5);
  CHECK(partons.outgoing.size() == 2);
  CHECK(partons.incoming[0].pz == doctest::Approx(-energy).epsilon(1e-14));
  CHECK(partons.incoming[1].pz == doctest::Approx(energy).epsilon(1e-14));
  for (const Parton& p : partons.incoming) CHECK(p.e == std::abs(p.pz));
}

TEST_CASE("leaving out a soft gluon asks no beam for more than it has") {
  // The gluon balances a part of the first end, so the second end grows without it.
  const Ladder ladder{1, {{2, 40, 0}, {2, 38, 0}}, {{2, 2, 0}}};
  const Collision collision{.Y = 4, .y_a = -1};
  const double before = partons_of(ladder, collision).incoming[1].e;
  CHECK(partons_of(ladder, collision, {3}).incoming[1].e > 1.01 * before);
  const Partons bounded = partons_of(ladder, collision, {3, 1.001 * before});
  REQUIRE(bounded.outgoing.size() == 2);
  CHECK(bounded.incoming[1].e == doctest::Approx(before));
  CHECK(bounded.outgoing[0].px == doctest::Approx(-bounded.outgoing[1].px));
}

TEST_CASE("an energy beyond a double is an error, not an infinity") {
  CHECK(std::isfinite(born_partons(1000, 1e36).incoming[0].e));
  CHECK_THROWS_AS(born_partons(1000, 1e100), std::overflow_error);
}

}  // namespace
}  // namespace bfkl
