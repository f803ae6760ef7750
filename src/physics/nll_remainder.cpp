#include "physics/nll_remainder.hpp"

#include <array>
#include <cmath>
#include <complex>
#include <map>
#include <numbers>

#include "core/portable_math.hpp"
#include "core/shared_cache.hpp"

namespace bfkl {
namespace {

using std::numbers::pi;

constexpr double largest_root_L = 9;

/// Li2(1 - exp(-u)) by its Bernoulli series, to rounding for |u| < 1.1.
template <class Number>
Number dilogarithm_series(Number u) {
  // B_2k / (2k + 1)!, from k = 8 down.
  constexpr std::array terms{-3617 / 510.0 / 355687428096000,
                             7 / 6.0 / 1307674368000,
                             -691 / 2730.0 / 6227020800,
                             5 / 66.0 / 39916800,
                             -1 / 30.0 / 362880,
                             1 / 42.0 / 5040,
                             -1 / 30.0 / 120,
                             1 / 36.0};
  const Number u2 = u * u;
  Number sum = 0;
  for (const double term : terms) sum = (sum + term) * u2;
  return u * (1.0 + sum) - u2 / 4.0;
}

/// F / r at one L, as a function of the angle.
class RemainderAt {
 public:
  RemainderAt(double L, double flavours)
      : L_(L), r_(portable::exp(-L / 2)), one_less_r_(-portable::expm1(-L / 2)) {
    const double r2 = r_ * r_;
    const double log_one_plus_r2 = portable::log1p(r2);
    // P cancels to r^2 of its terms' size, so T / r is split into L + 2 + r^2 rest.
    double rest = 0;
    if (r2 < 0.01) {
      for (int k = 8; k > 0; --k) rest = -r2 * rest - (L + 2.0 / (2 * k + 1)) / (2 * k + 1);
    } else {
      const double arctan = portable::atan(r_);
      const double T = L * arctan + 2 * dilogarithm_series(std::complex(-log_one_plus_r2 / 2, arctan)).imag();
      rest = (T / r_ - L - 2) / r2;
    }
    const double T_over_r = L + 2 + r2 * rest;
    const double per_h = 2 - L - rest - r2 * T_over_r;
    constant_ = flavours * (-per_h / 8 - 0.75 * T_over_r) - 3 * T_over_r;
    per_cos_squared_ = flavours * (3 * per_h / 16 + T_over_r / 8);
    U_constant_ = -4 * L * log_one_plus_r2 + 4 * dilogarithm_series(-log_one_plus_r2) + pi * pi / 3;
  }

  double operator()(double one_less_cos) const {
    const double cosine = 1 - one_less_cos;
    const double sine = std::sqrt(one_less_cos * (2 - one_less_cos));
    const double d_minus = one_less_r_ * one_less_r_ + 2 * r_ * one_less_cos + 1e-100;
    const double d_plus = one_less_r_ * one_less_r_ + 2 * r_ * (2 - one_less_cos) + 1e-100;
    const double log_d_minus = r_ < 0.1 ? portable::log1p(r_ * (r_ - 2 * cosine)) : portable::log(d_minus);
    const double argument =
        -portable::atan(r_ * sine / (one_less_r_ + r_ * one_less_cos + 1e-100));  // of 1 - z
    const std::complex log_one_less_z(log_d_minus / 2, argument);
    double dilogarithm = 0;
    if (r_ * cosine <= 0.5) {
      dilogarithm = dilogarithm_series(-log_one_less_z).imag();
    } else {
      // Euler's reflection: Li2(z) + Li2(1 - z) = pi^2 / 6 - ln z ln(1 - z).
      const std::complex log_z(-L_ / 2, portable::atan(sine / cosine));
      dilogarithm = -(log_z * log_one_less_z + dilogarithm_series(-log_z)).imag();
    }
    const double U = 2 * L_ * log_d_minus + U_constant_;
    const double V = L_ / 2 * argument - dilogarithm;
    const double fraction = (one_less_r_ * (1 + r_) * U - 16 * r_ * V * sine) / (d_minus * d_plus);
    return (constant_ + per_cos_squared_ * cosine * cosine + fraction) / 4;
  }

 private:
  double L_, r_, one_less_r_;
  double constant_, per_cos_squared_, U_constant_;
};

using Moments = std::array<double, 4>;

/// The midpoint rule keeps the harmonics exactly apart, which small moments need. At small L, F has peaks of
/// width L at 0 and pi, so there the nodes are even in ln(phi / (pi - phi)).
Moments integrate_moments(double L, double flavours, NllRemainder::Line asymptote) {
  const RemainderAt remainder(L, flavours);
  const bool peaked = L < 1;
  const int nodes = peaked ? 100 : 32;
  Moments moments{};
  for (int node = 0; node < nodes; ++node) {
    constexpr double step = 0.4;
    const double share =
        peaked ? 1 / (1 + portable::exp(step * (node + 0.5 - nodes / 2.0))) : (node + 0.5) / nodes;
    const double half_sine = portable::sin(pi / 2 * share);
    const double c = 1 - 2 * half_sine * half_sine;
    const double term =
        remainder(2 * half_sine * half_sine) * (peaked ? step * share * (1 - share) : 1.0 / nodes);
    const Moments harmonics{1, c, 2 * c * c - 1, (4 * c * c - 3) * c};
    for (std::size_t m = 0; m < moments.size(); ++m) moments[m] += term * harmonics[m];
  }
  moments[0] -= asymptote.at_zero + asymptote.slope * L;
  for (int m = 0; m < 4; ++m) moments[m] *= portable::exp(NllRemainder::falling_power(m) * L / 2);
  return moments;
}

}  // namespace

NllRemainder::NllRemainder(int n_f) : flavours_(1 + n_f / 27.0) {
  std::map<double, Moments> known;
  const auto moment_at = [&](std::size_t m, double L) {
    if (!known.contains(L)) known[L] = integrate_moments(L, flavours_, asymptote());
    return known[L][m];
  };
  for (std::size_t m = 0; m < Moments().size(); ++m) {
    moments_.emplace_back(0, largest_root_L, cubic_pieces_per_unit, [&](double root_L) {
      // A falling moment sinks below the rounding of F. By then it is a straight line in L, to r^2 = 1e-5.
      constexpr double last = 12;
      const double L = root_L * root_L;
      if (m == 2 || L < last) return moment_at(m, L);
      return moment_at(m, last) + (L - last) * (moment_at(m, last) - moment_at(m, last - 1));
    });
  }
}

double NllRemainder::over_r(double L, double one_less_cos) const {
  return RemainderAt(L, flavours_)(one_less_cos);
}

std::array<double, 3> NllRemainder::sketch(double L) const {
  const double root_L = std::sqrt(L);
  const double r = portable::exp(-L / 2);
  const double mean = moment(0)(root_L) * r * r + asymptote().at_zero + asymptote().slope * L;
  const double second = moment(2)(root_L);
  return {mean - 2 * second, 2 * moment(1)(root_L) * r, 4 * second};
}

std::shared_ptr<const NllRemainder> nll_remainder(int n_f) {
  static SharedCache<int, NllRemainder> cache(8);
  return cache.get(n_f, [&] { return NllRemainder(n_f); });
}

}  // namespace bfkl
