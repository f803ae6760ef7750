#include "core/portable_math.hpp"

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

#include <cmath>
#include <limits>

// Highway's polynomials on the one instruction set that the whole build assumes: no run-time choice.
namespace bfkl::portable {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
constexpr hn::CappedTag<double, 1> one_lane;
constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double largest_exponent = 706;

}  // namespace

double exp(double x) {
  if (x > largest_exponent) return infinity;
  if (x < -largest_exponent) return 0;
  return hn::GetLane(hn::Exp(one_lane, hn::Set(one_lane, x)));
}

double expm1(double x) {
  if (std::abs(x) > 40) return exp(x) - 1;
  return hn::GetLane(hn::Expm1(one_lane, hn::Set(one_lane, x)));
}

double log(double x) {
  if (!(x > 0 && x < infinity)) return std::log(x);  // an infinity or a NaN
  return hn::GetLane(hn::Log(one_lane, hn::Set(one_lane, x)));
}

double log1p(double x) {
  if (!(std::abs(x) < 0.5)) return log(1 + x);
  return hn::GetLane(hn::Log1p(one_lane, hn::Set(one_lane, x)));
}

double asinh(double x) {
  const double size = std::abs(x);
  if (size > 1e9) return std::copysign(log(2 * size), x);
  return std::copysign(log1p(size + size * size / (1 + std::sqrt(1 + size * size))), x);
}

double sin(double x) {
  return hn::GetLane(hn::Sin(one_lane, hn::Set(one_lane, x)));
}

double cos(double x) {
  return hn::GetLane(hn::Cos(one_lane, hn::Set(one_lane, x)));
}

double atan(double x) {
  return hn::GetLane(hn::Atan(one_lane, hn::Set(one_lane, x)));
}

}  // namespace bfkl::portable
