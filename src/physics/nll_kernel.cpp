#include "physics/nll_kernel.hpp"

#include <cmath>
#include <numbers>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/kernel.hpp"
#include "physics/nll_remainder.hpp"
#include "physics/trajectory.hpp"

namespace bfkl {
namespace {

/// The sum over k > m of rho^(2 (k - m)) / k.
double logarithm_tail(int m, double rho_squared, double log_one_less_rho_squared) {
  double tail = 0;
  if (rho_squared < 0.01) {
    for (int k = m + 8; k > m; --k) tail = (tail + 1.0 / k) * rho_squared;
    return tail;
  }
  tail = -log_one_less_rho_squared;
  for (int k = 1; k <= m; ++k) tail = tail / rho_squared - 1.0 / k;
  return tail;
}

class NllKernel : public Kernel {
 public:
  NllKernel(const Model& model, double xi_r)
      : model_(model), c_(model.running.n_f, xi_r), remainder_(nll_remainder(model.running.n_f)) {}

  double decay(double log_x) const override {
    const double x = portable::exp(log_x);
    const double a = alpha_bar(model_, x);
    const double l = trajectory_logarithm(x);
    return c_.regge_exponent(a, 1, l, l * l);
  }

  double vertex(const RungMomenta& rung, double one_less_cos) const override {
    const Scales scales = scales_of(rung);
    return vertex_with(scales, rung.kappa_squared(one_less_cos), remainder_->over_r(scales.L, one_less_cos));
  }

  void sketch(const RungMomenta& rung, std::span<const double> one_less_cos,
              std::span<double> vertices) const override {
    const Scales scales = scales_of(rung);
    const std::array<double, 3> powers = remainder_->sketch(scales.L);
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      const double cosine = 1 - one_less_cos[i];
      vertices[i] = vertex_with(scales, rung.kappa_squared(one_less_cos[i]),
                                powers[0] + cosine * (powers[1] + cosine * powers[2]));
    }
  }

  /// With kappa^2 = C |1 - rho exp(i phi)|^2 and root = C (1 - rho^2), the Fourier series of ln kappa^2 and
  /// of 1 / kappa^2 give the moment of their product: rho^m (ln root - (1 + ... + 1/m) - logarithm_tail).
  double moment(int m, const RungMomenta& rung) const override {
    const Scales scales = scales_of(rung);
    if (m == 0) return mean(rung, scales);
    const double root = rung.root();
    const double rho = rung.rho();
    const double C = (rung.q * rung.q + rung.next_q * rung.next_q + 1 + root) / 2;
    double logarithm =
        portable::log(root / scales.product) - logarithm_tail(m, rho * rho, portable::log(root / C));
    double rho_power = 1;
    double r_power = 1;
    for (int k = 1; k <= m; ++k) {
      logarithm -= 1.0 / k;
      rho_power *= rho;
      r_power *= m % 2 == 1 ? scales.r : 1;
    }
    const double remainder = remainder_->moment(m)(std::sqrt(scales.L)) * r_power * scales.r;
    const double a2 = scales.a * scales.a;
    return rho_power * (scales.constant - a2 * c_.b * logarithm) + a2 * remainder * (root / scales.product);
  }

  bool vertex_depends_on_angle() const override { return true; }

 private:
  /// What does not depend on the angle.
  struct Scales {
    double a;
    double product;  ///< s s'
    double r;        ///< exp(-L / 2)
    double L;
    double leading_part;
    double constant;  ///< a + a^2 S + D(L)
  };

  /// Moment 0. At large L the asymptote of F cancels all of the vertex but `leading_part`, so the other terms
  /// are written as their distances from that limit.
  double mean(const RungMomenta& rung, const Scales& scales) const {
    const double smaller = std::min(rung.q, rung.next_q) * std::min(rung.q, rung.next_q);
    const double larger = scales.product / scales.r;  // the larger s^2
    const double reach = rung.root() / larger;
    const double excess = smaller / larger * ((smaller + 4) / larger - 2) / (1 + reach);  // reach - 1
    const double logarithm = 2 * (reach < 0.5 ? portable::log(reach) : portable::log1p(excess)) -
                             portable::log1p((smaller / larger + excess) / 2);
    const auto [at_zero, slope] = remainder_->asymptote();
    const double remainder = remainder_->moment(0)(std::sqrt(scales.L)) * scales.r * scales.r * reach +
                             (at_zero + slope * scales.L) * excess;
    return scales.leading_part + scales.a * scales.a * (remainder - c_.b * logarithm);
  }

  Scales scales_of(const RungMomenta& rung) const {
    const double a = alpha_bar(model_, rung.q * rung.next_q);
    const double smaller = std::min(rung.q, rung.next_q);
    const double excess =
        std::abs(rung.step) * (rung.q + rung.next_q) / (smaller * smaller + 1);  // exp(L) - 1
    const double L = portable::log1p(excess);
    const double r = 1 / std::sqrt(1 + excess);
    const double leading = leading_part(a, L);
    return {a, (smaller * smaller + 1) / r, r, L, leading, leading + a * a * (c_.S - c_.A_slope - c_.B * L)};
  }

  /// D(L) + A + B a^2 L: the mean vertex of a rung with a large L.
  double leading_part(double a, double L) const {
    const double A = a + c_.A_slope * a * a;
    if (model_.kernel == KernelKind::nll) return A + a * a * L * (c_.B - L / 4);
    BFKL_ASSERT(A > 0);
    return portable::exp(c_.B * a * L) * A * bessel_ratio()(std::sqrt(2 * A) * L);
  }

  double vertex_with(const Scales& scales, double kappa_squared, double remainder_over_r) const {
    const double ratio = kappa_squared / scales.product;
    return scales.constant +
           scales.a * scales.a * (remainder_over_r * scales.r * ratio - c_.b * portable::log(ratio));
  }

  Model model_;
  NllCoefficients c_;
  std::shared_ptr<const NllRemainder> remainder_;
};

}  // namespace

NllCoefficients::NllCoefficients(int n_f, double xi_r)
    : b((11 - 2 * n_f / 3.0) / 12),
      S((4 - std::numbers::pi * std::numbers::pi) / 12 + 5 * b / 3),
      A_slope(5 * b / 3 - 13 * n_f / (36.0 * 27) - 55.0 / 36),
      B(-b / 2 - n_f / (6.0 * 27) - 11.0 / 12) {
  if (xi_r == 1) return;
  for (double* term : {&S, &A_slope}) *term += 2 * b * portable::log(xi_r);
}

double NllCoefficients::regge_exponent(double a, double length, double first_order,
                                       double second_order) const {
  return a * first_order - a * a * (regge_constant * length - S * first_order - b * second_order / 2);
}

const CubicTable& bessel_ratio() {
  // Poisson's integral, 2 / pi times that of sin^2 u cos(t cos u) from 0 to pi. Its integrand is periodic, so
  // the midpoint rule is exact to rounding while it has more than t / 2 nodes, with a margin.
  static const CubicTable table = [] {
    constexpr int nodes = 40;  // up to pi / 2
    std::array<double, nodes> cosines{};
    for (int i = 0; i < nodes; ++i) cosines[i] = portable::cos(std::numbers::pi / 2 * (i + 0.5) / nodes);
    return CubicTable(0, 100, cubic_pieces_per_unit, [&](double t) {
      double sum = 0;
      for (const double cosine : cosines) sum += (1 - cosine * cosine) * portable::cos(t * cosine);
      return 2 * sum / nodes;
    });
  }();
  return table;
}

std::unique_ptr<Kernel> nll_kernel(const Model& model, double xi_r) {
  return std::make_unique<NllKernel>(model, xi_r);
}

}  // namespace bfkl
