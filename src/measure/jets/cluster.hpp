// The momentum of one gluon or several, in a form that loses no digits at any rapidity.
#pragma once

#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"

namespace bfkl {

/// E and pz would give the rapidity through an E^2 - pz^2 that cancels.
struct Cluster {
  double y;
  double px;
  double py;
  double transverse_mass;
};

/// The sum of two four-momenta (the E scheme), through their light-cone components m_T exp(+-y).
inline Cluster merged(const Cluster& a, const Cluster& b) {
  const double boost = portable::exp(b.y - a.y);
  const double plus = a.transverse_mass + b.transverse_mass * boost;
  const double minus = a.transverse_mass + b.transverse_mass / boost;
  const double shift = plus > 0 ? portable::log(plus / minus) / 2 : 0;
  return {a.y + shift, a.px + b.px, a.py + b.py, std::sqrt(plus * minus)};
}

/// The angle of the vector (x, y), from -3 pi/4 to 5 pi/4.
inline double azimuth(double x, double y) {
  constexpr double pi = std::numbers::pi;
  if (std::abs(x) > std::abs(y)) return portable::atan(y / x) + (x < 0 ? pi : 0);
  return y == 0 ? 0 : std::copysign(pi / 2, y) - portable::atan(x / y);
}

}  // namespace bfkl
