// The solver against analytic BFKL, which it must approach as mu goes to 0.
#include <doctest/doctest.h>

#include <cmath>
#include <complex>
#include <numbers>

#include "physics/coupling.hpp"
#include "solver/solver.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

/// By its recurrence, up to where Stirling's series is good to 1e-13.
double real_digamma(std::complex<double> z) {
  std::complex<double> sum = 0;
  for (; z.real() < 30; z += 1) sum -= 1.0 / z;
  const std::complex<double> w = 1.0 / (z * z);
  return (sum + std::log(z) - 0.5 / z - w * (1.0 / 12 - w * (1.0 / 120 - w / 252.0))).real();
}

/// G_m = 1 / (2 pi^2 q_a q_b) times the integral over nu of (q_a^2 / q_b^2)^(i nu) exp(alpha_bar Y chi(m,
/// nu)).
double massless_harmonic(const Model& model, double Y, int m) {
  constexpr double step = 0.01;
  double sum = 0;
  for (int i = 0; i < 20'000; ++i) {
    const double nu = (i + 0.5) * step;
    const double chi = -2 * std::numbers::egamma - 2 * real_digamma({(m + 1) / 2.0, nu});
    sum +=
        std::cos(2 * nu * std::log(model.q_a / model.q_b)) * std::exp(to_alpha_bar(*model.alpha_s) * Y * chi);
  }
  return sum * step / (std::numbers::pi * std::numbers::pi * model.q_a * model.q_b);
}

}  // namespace

TEST_CASE("far above mu the solver is massless BFKL" * doctest::test_suite("slow")) {
  const double Y = 10;
  Model model = model_with([](Model& m) { m.alpha_s = 0.2, m.q_a = 20, m.q_b = 50; });
  const double green = massless_harmonic(model, Y, 0);
  const auto deviation = [](const MaybeEstimate& solved, double exact) {
    return std::abs(solved->value / exact - 1);
  };
  CHECK(deviation(solve_point(model, Y, {.azimuthal = false}).total, green) > 1e-3);

  model.mu = 5e-5;
  const SolvedPoint point = solve_point(model, Y);
  CHECK(deviation(point.total, green) < 1e-6);
  CHECK(deviation(point.cos_m_phi[0], massless_harmonic(model, Y, 1) / green) < 1e-6);
  CHECK(deviation(point.cos_m_phi[1], massless_harmonic(model, Y, 2) / green) < 1e-5);
}

}  // namespace bfkl::test
