#include "physics/elastic.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/portable_math.hpp"
#include "core/quadrature.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"

namespace bfkl {
namespace {

/// The squares of q and Q - q.
struct TwoSides {
  TwoSides(const Propagator& q, double Q)
      : own(q.qx * q.qx + q.qy * q.qy), other((Q - q.qx) * (Q - q.qx) + q.qy * q.qy) {}

  double P(double mu) const { return std::sqrt(own + mu * mu) * std::sqrt(other + mu * mu); }

  double own;
  double other;
};

/// `l2` is (q - Q/2)^2.
double elastic_impact_factor(const MesonMass& mass, double Q, double l2) {
  if (!mass) return 1;
  return 4 / (*mass * *mass + Q * Q) - 4 / (*mass * *mass + 4 * l2);
}

double elastic_kernel(const Model& model, const Elastic& elastic, const TwoSides& from, const TwoSides& to,
                      const Gluon& k) {
  const double mu2 = model.mu * model.mu;
  const bool is_octet = elastic.colour == Colour::octet;
  const double c = is_octet ? 0.5 : 1;
  const double A = elastic.Q * elastic.Q + (is_octet ? mu2 : 0);
  const double coupling = std::sqrt(alpha_bar(model, to.own / mu2) * alpha_bar(model, to.other / mu2));
  const double crossed = (from.own + mu2) * (to.other + mu2) + (to.own + mu2) * (from.other + mu2);
  const double bracket = crossed / (k.kx * k.kx + k.ky * k.ky + mu2) - A;
  return c * coupling / (2 * std::numbers::pi) * bracket / (from.P(model.mu) * to.P(model.mu));
}

}  // namespace

SignedLog elastic_weight(const Model& model, const Elastic& elastic, const Ladder& ladder) {
  const double Q = elastic.Q;
  const double mu2 = model.mu * model.mu;
  SignedLog weight;
  for (std::size_t i = 0; i < ladder.propagators.size(); ++i) {
    const TwoSides sides(ladder.propagators[i], Q);
    const double decay = (regge_decay(model, sides.own / mu2) + regge_decay(model, sides.other / mu2)) / 2;
    weight.log -= decay * ladder.propagators[i].dy;
    if (i < ladder.gluons.size())
      weight.multiply(
          elastic_kernel(model, elastic, sides, {ladder.propagators[i + 1], Q}, ladder.gluons[i]));
  }

  const auto end_factor = [&](const MesonMass& mass, const Propagator& q) {
    const double l2 = (q.qx - Q / 2) * (q.qx - Q / 2) + q.qy * q.qy;
    return elastic_impact_factor(mass, Q, l2) / TwoSides(q, Q).P(model.mu);
  };
  weight.multiply(end_factor(elastic.a, ladder.propagators.front()));
  weight.multiply(end_factor(elastic.b, ladder.propagators.back()));
  return weight;
}

double elastic_born(double mu, const Elastic& elastic) {
  const double Q = elastic.Q;
  // On a circle of radius l about Q/2, the mean of 1 / P^2 is 1 / (m sqrt(m^2 - l^2 Q^2)), where
  // m = l^2 + Q^2/4 + mu^2. It peaks at l = Q/2, so l = Q/2 + width sinh(u).
  const double width = std::min({mu, elastic.a.value_or(mu), elastic.b.value_or(mu)});
  const auto ring = [&](double u) {
    const double growth = portable::exp(u);
    const double offset = width * (growth - 1 / growth) / 2;
    const double l = Q / 2 + offset;
    const double m = l * l + Q * Q / 4 + mu * mu;
    const double root = std::sqrt((offset * offset + mu * mu) * (m + l * Q));
    const double ends =
        elastic_impact_factor(elastic.a, Q, l * l) * elastic_impact_factor(elastic.b, Q, l * l);
    return ends * (2 * std::numbers::pi * l / m) * (width * (growth + 1 / growth) / 2 / root);
  };
  const double hardest = std::max({Q, mu, elastic.a.value_or(0), elastic.b.value_or(0)});
  return integrate(-portable::asinh(Q / 2 / width), portable::log(hardest / width) + 16, {}, 0.05, ring);
}

double quark_cross_section_factor(double alpha_s) {
  constexpr double pb_GeV2 = 0.3893793721e9;
  return 4 * (alpha_s * alpha_s) * (alpha_s * alpha_s) / (81 * std::numbers::pi) * pb_GeV2;
}

}  // namespace bfkl
