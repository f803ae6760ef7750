#include "core/portable_math.hpp"

#include <doctest/doctest.h>

#include <cmath>

using namespace bfkl;

TEST_CASE("the portable functions agree with libm to a few last bits") {
  const auto close = [](double ours, double theirs) {
    return std::abs(ours - theirs) <= 2e-15 * std::abs(theirs);
  };
  for (int i = -700; i < 700; ++i) {
    const double wide = i + 0.37;
    const double x = std::copysign(std::exp(std::abs(wide) / 20 - 32), wide);
    CAPTURE(i);
    CHECK(close(portable::exp(wide), std::exp(wide)));
    CHECK(close(portable::log(std::exp(wide)), wide));
    CHECK(close(portable::asinh(std::exp(wide)), std::asinh(std::exp(wide))));
    CHECK(close(portable::expm1(x), std::expm1(x)));
    CHECK(close(portable::log1p(x / 30), std::log1p(x / 30)));
    CHECK(close(portable::asinh(x), std::asinh(x)));
    CHECK(close(portable::sin(x), std::sin(x)));
    CHECK(close(portable::cos(x), std::cos(x)));
    CHECK(close(portable::atan(x), std::atan(x)));
  }
  CHECK(portable::exp(-1e4) == 0);
  CHECK(std::isinf(portable::log(0)));
}
