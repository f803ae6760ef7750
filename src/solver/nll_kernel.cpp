// The next-to-leading kernel of Fadin and Lipatov (hep-ph/9802290), with the coupling taken at |q||q'|, and
// its resummation by Sabio Vera (hep-ph/0505128). docs/nll.md defines the symbols:
//
//   pi K      = [a + a^2 (S - b ln(kappa^2 / (s s'))) + D(L)] / kappa^2 + a^2 F(L, phi) / (s s')
//   2 epsilon = -a l + a^2 (3 zeta(3) / 2 - S l - b l^2 / 2)
//
// Every azimuthal mean is in closed form, from the Fourier series of its factors.
#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "core/cubic_table.hpp"
#include "physics/coupling.hpp"
#include "solver/gauss_rule.hpp"
#include "solver/gluon_pole.hpp"
#include "solver/kernel.hpp"
#include "solver/polylogarithm.hpp"

namespace bfkl::solver {
namespace {

constexpr double pi_squared = std::numbers::pi * std::numbers::pi;
constexpr double zeta_3 = 1.2020569031595943;
constexpr double colours_cubed = 27;
constexpr Harmonics harmonic_numbers{0, 1, 1.5, 11.0 / 6};

/// T / r = L arctan(r) / r + 2 Im Li_2(i r) / r, as its limit L + 2 plus r^2 times this function.
double arctangent_remainder(double L) {
  // T / r is the integral over u from 0 to 1 of L / (1 + v^2) + 2 arctan(v) / v, with v = r u.
  const GaussRule& rule = gauss_rule(16);
  double sum = 0;
  for (std::size_t i = 0; i < rule.order(); ++i) {
    const double u = rule.node(i);
    const double v = u * std::exp(-L / 2);
    const double v2 = v * v;
    const double arctangent = v < 0.02 ? -1.0 / 3 + v2 / 5 - v2 * v2 / 7 : (std::atan(v) / v - 1) / v2;
    sum += rule.weight(i) * u * u * (2 * arctangent - L / (1 + v2));
  }
  return sum;
}

/// The mean of cos(m phi) ((1 - r^2) U - 16 r V sin phi) / (d- d+), over r^m.
double crossed_mean(double L, std::size_t m) {
  const double x = std::exp(-L);
  const double log_sum = -std::log1p(x);
  const double rising = dilogarithm(x);
  const double alternating = dilogarithm(-x);
  const double sign = m % 2 == 0 ? 1 : -1;
  double sum = m % 2 == 0 ? 4 * L * log_sum + 4 * alternating + pi_squared / 3 : 0;
  sum -= 2 * L * (sign * log_sum + polylogarithm_tail(1, -x, m, log_sum) + harmonic_numbers[m]);
  sum += 2 * (rising - sign * alternating);
  sum += 2 * (polylogarithm_tail(2, x, m, rising) - polylogarithm_tail(2, -x, m, alternating));
  if (m >= 2) sum -= 4 / static_cast<double>((m - 1) * (m - 1));
  return sum / (1 + x);
}

/// The mean of F cos(m phi), over r for an even m and over r^(m + 1) for an odd one.
double scaled_mean_of_F(double L, std::size_t m, int n_f) {
  if (m % 2 == 1) return crossed_mean(L, m) / 4;
  const double x = std::exp(-L);
  const double remainder = arctangent_remainder(L);
  const double T_over_r = L + 2 + x * remainder;
  const double factor_of_h = 2 - L - remainder - x * T_over_r;
  const double flavours = 1 + n_f / colours_cubed;
  // h = (3 cos(2 phi) - 1) / 32, and 3/4 - c^2 / 8 = (11 - cos(2 phi)) / 16.
  if (m == 2) return (flavours * (3 * factor_of_h / 64 + T_over_r / 32) + x * crossed_mean(L, m)) / 4;
  return (crossed_mean(L, m) - flavours * (factor_of_h / 32 + 11 * T_over_r / 16) - 3 * T_over_r) / 4;
}

class NextToLeadingKernel : public Kernel {
 public:
  explicit NextToLeadingKernel(Model model)
      : model_(std::move(model)),
        n_f_(model_.running.n_f),
        b_((11 - 2.0 * n_f_ / 3) / 12),
        S_((4 - pi_squared) / 12 + 5 * b_ / 3) {
    // In sqrt(L), which smooths L ln L. Beyond L = 144, r is below 1e-31.
    for (std::size_t m = 0; m < max_harmonics; ++m) {
      means_of_F_.emplace_back(0, 12, 128,
                               [&](double root) { return scaled_mean_of_F(root * root, m, n_f_); });
    }
  }

  double decay(double q) const override {
    const double a = alpha_bar(model_, q * q);
    const double l = (q * q + 1) / std::sqrt(q * q + 4) * (2 * std::asinh(q / 2) / q);
    return a * l - a * a * (1.5 * zeta_3 - S_ * l - b_ * l * l / 2);
  }

  Harmonics emission(const Rung& rung) const override {
    const double a = alpha_bar(model_, rung.q * rung.q_next);
    const double L = 2 * std::abs(rung.log_s_ratio);
    const double r = std::exp(-L / 2);
    const double s_product = std::sqrt(rung.q * rung.q + 1) * std::sqrt(rung.q_next * rung.q_next + 1);
    const GluonPole pole(rung);
    const double numerator = a + a * a * (S_ - b_ * std::log(pole.scale / s_product)) + collinear_term(a, L);
    const double log_sum = std::log(pole.scale / pole.root);
    const Harmonics powers_of_r{r, r * r, r, r * r * r * r};
    Harmonics means = pole.means(1);
    for (std::size_t m = 0; m < max_harmonics; ++m) {
      // The mean of ln(scale / kappa^2), weighted by cos(m phi) / kappa^2.
      const double mean_log =
          harmonic_numbers[m] + log_sum + polylogarithm_tail(1, pole.rho * pole.rho, m, log_sum);
      means[m] *= numerator + a * a * b_ * mean_log;
      means[m] += a * a * powers_of_r[m] * means_of_F_[m](std::sqrt(L)) / s_product;
    }
    return means;
  }

  /// Powers of L lengthen the tails, and |L| has a kink. Without the resummation, waves in t grow fastest.
  KernelShape shape() const override {
    const bool resummed = model_.kernel == KernelKind::nll_resummed;
    return {.reach = 17,
            .diffusion = resummed ? 8.4 : 8.4 + 30 * alpha_bar(model_, 0),
            .widest_panel = resummed ? 20.0 : 4.0,
            .finest_detail = 0.1};
  }

 private:
  /// D(L).
  double collinear_term(double a, double L) const {
    if (model_.kernel == KernelKind::nll) return -a * a * L * L / 4;
    const double A = a + a * a * (5 * b_ / 3 - 13.0 * n_f_ / (36 * colours_cubed) - 55.0 / 36);
    const double B = -b_ / 2 - n_f_ / (6 * colours_cubed) - 11.0 / 12;
    const double t = std::sqrt(2 * A) * L;
    const double bessel = t < 1e-8 ? 1 : 2 * ::j1(t) / t;
    return A * (std::exp(B * a * L) * bessel - 1) - B * a * a * L;
  }

  Model model_;
  int n_f_;
  double b_;
  double S_;
  std::vector<CubicTable> means_of_F_;
};

}  // namespace

std::unique_ptr<Kernel> own_nll_kernel(const Model& model) {
  return std::make_unique<NextToLeadingKernel>(model);
}

}  // namespace bfkl::solver
