// The elastic ladder in the sampler's units. Momenta are in units of mu, with x = q^2, and the time tau is
// alpha_bar(0) times a rapidity. A rung is then
//
//   K d^2q' dy = c coupling(q') V(q, q') dz/z du/2 dtau,
//
// where z > 1 gives the size of q' as in the forward ladder, x' = (z - 1)(1 + x/z), and u from -1 to 1 gives
// the turn by the wrapped Cauchy law. The vertex V is 1 in the forward ladder, and signed here.
#pragma once

#include <algorithm>
#include <cmath>

#include "physics/elastic.hpp"

namespace bfkl::elastic {

struct Reduced {
  Reduced(double mu, const Elastic& elastic)
      : Q(elastic.Q / mu),
        colour_factor(elastic.colour == Colour::octet ? 0.5 : 1),
        contact(Q * Q + (elastic.colour == Colour::octet ? 1 : 0)),
        far_radius(std::max(0.4 * Q, 1.0)),
        mass_a(elastic.a.value_or(0) / mu),
        mass_b(elastic.b.value_or(0) / mu) {}

  double P(double qx, double qy) const {
    return std::sqrt(1 + qx * qx + qy * qy) * std::sqrt(1 + (Q - qx) * (Q - qx) + qy * qy);
  }

  /// Phi / P. A `blur` above 0 gives its size instead, with a meson's zeros filled in and its peak at Q/2
  /// widened.
  double end_factor(double mass, double qx, double qy, double blur = 0) const {
    if (mass == 0) return 1 / P(qx, qy);
    const double cosine = (qx * (qx - Q) + qy * qy) / P(qx, qy);
    const double l2 = (qx - Q / 2) * (qx - Q / 2) + qy * qy;
    return 16 * (blur > 0 ? std::sqrt(cosine * cosine + blur * blur) : cosine) /
           ((mass * mass + Q * Q) * (mass * mass + 4 * l2 + blur * blur * Q * Q));
  }

  double Q;
  double colour_factor;  ///< c
  double contact;        ///< A
  double far_radius;     ///< R of cells.hpp
  double mass_a;         ///< 0 for a parton
  double mass_b;
};

}  // namespace bfkl::elastic
