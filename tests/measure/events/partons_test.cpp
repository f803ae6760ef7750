#include "measure/events/partons.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>

namespace bfkl {
namespace {

TEST_CASE("the partons are the two end jets with the gluons between them") {
  const std::vector<Propagator> propagators{{1, 5, 0}, {3, 2, 4}};
  const Partons partons = partons_of(propagators, 4);
  const std::vector<Gluon> expected{{-2, -5, 0}, {-1, 3, -4}, {2, 2, 4}};
  REQUIRE(partons.outgoing.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    const auto [y, kx, ky] = expected[i];
    CHECK(partons.outgoing[i].px == kx);
    CHECK(partons.outgoing[i].py == ky);
    CHECK(partons.outgoing[i].pz == doctest::Approx(std::hypot(kx, ky) * std::sinh(y)).epsilon(1e-14));
    CHECK(partons.outgoing[i].e == doctest::Approx(std::hypot(kx, ky) * std::cosh(y)).epsilon(1e-14));
  }
}

TEST_CASE("dijets without a rung come from two partons of equal energy") {
  const Partons partons = partons_of(std::vector<Propagator>{{3, 35, 0}}, 3);
  const double energy = 35 * std::cosh(1.5);
  CHECK(partons.outgoing.size() == 2);
  CHECK(partons.incoming[0].pz == doctest::Approx(-energy).epsilon(1e-14));
  CHECK(partons.incoming[1].pz == doctest::Approx(energy).epsilon(1e-14));
  for (const FourMomentum& p : partons.incoming) CHECK(p.e == std::abs(p.pz));
}

TEST_CASE("an energy beyond a double is an error, not an infinity") {
  CHECK(std::isfinite(partons_of(std::vector<Propagator>{{1000, 1e36, 0}}, 1000).incoming[0].e));
  CHECK_THROWS_AS(partons_of(std::vector<Propagator>{{1000, 1e100, 0}}, 1000), std::overflow_error);
}

}  // namespace
}  // namespace bfkl
