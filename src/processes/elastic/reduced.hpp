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

#include "core/portable_math.hpp"
#include "physics/elastic.hpp"

namespace bfkl::elastic {

/// A meson far lighter than Q has a narrow peak at Q/2. Draws of their own resolve it: they are even in the
/// angle and in the height ln(1 + x) of v, where q = Q/2 + v M/2 and x = v^2.
struct MesonPeak {
  static constexpr double height_step = 0.25;

  /// They reach out to 0.4 Q.
  MesonPeak(double Q, double mass)
      : width(mass / 2),
        steps(mass > 0 && 0.4 * Q > mass ? std::floor(2 * portable::log(0.4 * Q / width) / height_step) : 0),
        reach(portable::exp(top())) {}

  bool exists() const { return steps > 0; }
  double top() const { return steps * height_step; }

  /// The share of a point that those draws take, by its squared distance from Q/2.
  double share(double l2) const {
    return exists() ? std::max(0.0, 1 - (1 + l2 / (width * width)) / reach) : 0;
  }

  /// That of a rung's end. The usual draws keep the soft rungs, whose D(k) is small.
  double share_of_rung(double l2, double gluon) const {
    return share(l2) * gluon / (gluon + width * width + l2);
  }

  double width;  ///< M/2
  double steps;  ///< of height; a whole number
  double reach;  ///< 1 + x at the top
};

struct Reduced {
  Reduced(double mu, const Elastic& elastic)
      : Q(elastic.Q / mu),
        colour_factor(elastic.colour == Colour::octet ? 0.5 : 1),
        contact(Q * Q + (elastic.colour == Colour::octet ? 1 : 0)),
        far_radius(std::max(0.4 * Q, 1.0)),
        mass_a(elastic.a.value_or(0) / mu),
        mass_b(elastic.b.value_or(0) / mu),
        peak_a(Q, mass_a),
        peak_b(Q, mass_b) {}

  double from_middle(double qx, double qy) const { return (qx - Q / 2) * (qx - Q / 2) + qy * qy; }

  double P(double qx, double qy) const {
    return std::sqrt(1 + qx * qx + qy * qy) * std::sqrt(1 + (Q - qx) * (Q - qx) + qy * qy);
  }

  /// Phi / P. A `blur` above 0 gives its size instead, with a meson's zeros filled in and its peak at Q/2
  /// widened.
  double end_factor(double mass, double qx, double qy, double blur = 0) const {
    if (mass == 0) return 1 / P(qx, qy);
    const double cosine = (qx * (qx - Q) + qy * qy) / P(qx, qy);
    return 16 * (blur > 0 ? std::sqrt(cosine * cosine + blur * blur) : cosine) /
           ((mass * mass + Q * Q) * (mass * mass + 4 * from_middle(qx, qy) + blur * blur * Q * Q));
  }

  double Q;
  double colour_factor;  ///< c
  double contact;        ///< A
  double far_radius;     ///< R of cells.hpp
  double mass_a;         ///< 0 for a parton
  double mass_b;
  MesonPeak peak_a;
  MesonPeak peak_b;
};

}  // namespace bfkl::elastic
