#include "physics/kernel.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "core/quadrature.hpp"
#include "physics/coupling.hpp"
#include "support/models.hpp"
#include "support/reference.hpp"

namespace bfkl::test {
namespace {

/// The eigenvalue on (q'/q)^(2 i nu - 1) cos(m phi), far above mu.
double eigenvalue(const Model& model, int m, double nu) {
  constexpr double q = 1e12;
  const std::shared_ptr<const Kernel> kernel = kernel_of(model);
  const auto both_ways = [&](double size) {
    double sum = 0;
    for (const double jump : {size, -size}) {
      const RungMomenta rung{q, q * std::exp(jump / 2), q * std::expm1(jump / 2)};
      sum += q * rung.next_q * kernel->moment(m, rung) / rung.root() * std::cos(nu * jump);
    }
    return sum;
  };
  const double soft = integrate(
      -50, 0, {}, 0.25, [&](double log_size) { return std::exp(log_size) * both_ways(std::exp(log_size)); });
  return soft + integrate(1, 55, {}, 0.1, both_ways) - kernel->decay(2 * std::log(q));
}

Model with_kernel(KernelKind kind, std::optional<double> alpha_s, int n_f = 3) {
  return model_with([&](Model& m) { m.kernel = kind, m.alpha_s = alpha_s, m.running.n_f = n_f; });
}

}  // namespace

TEST_CASE("the leading kernel has the eigenvalue 4 ln 2 alpha_bar") {
  CHECK(std::abs(eigenvalue({}, 0, 0) / bfkl_intercept(0.1) - 1) < 1e-8);
  CHECK(std::abs(eigenvalue({}, 1, 0)) < 1e-8);
}

TEST_CASE("the next-to-leading kernel integrates to its eigenvalues") {
  for (const ReferenceRow& row : reference_rows("nll_eigenvalues.csv")) {
    CAPTURE(row.line);
    const auto omega = [&](KernelKind kind) {
      return eigenvalue(with_kernel(kind, 0.2, static_cast<int>(row["n_f"])), static_cast<int>(row["m"]),
                        row["nu"]);
    };
    CHECK(std::abs((omega(KernelKind::nll) - omega(KernelKind::ll)) / std::pow(to_alpha_bar(0.2), 2) -
                   row["chi_1"]) < 1e-5);
  }
}

TEST_CASE("the resummed kernel integrates to its massless intercepts") {
  for (const ReferenceRow& row : reference_rows("nll_intercepts.csv")) {
    if (!row.has("massless")) continue;
    CAPTURE(row.line);
    CHECK(std::abs(eigenvalue(with_kernel(KernelKind::nll_resummed, row["alpha_s"]), 0, 0) -
                   row["massless"]) < 1e-6);
  }
}

TEST_CASE("a kernel's moments are those of its vertex") {
  for (const Model& model :
       {Model{}, with_kernel(KernelKind::nll, 0.3, 5), with_kernel(KernelKind::nll_resummed, {})}) {
    const std::shared_ptr<const Kernel> kernel = kernel_of(model);
    for (const auto& [q, next_q] :
         {std::pair{0.2, 0.05}, {0.3, 2.0}, {30.0, 30.5}, {900.0, 500.0}, {2.0, 300.0}, {1e4, 3.0}}) {
      const RungMomenta rung{q, next_q, next_q - q};
      for (int m = 0; m <= 3; ++m) {
        CAPTURE(rung.q);
        CAPTURE(m);
        const double mean = integrate(0, std::numbers::pi, {}, 2e-3, [&](double phi) {
          const double one_less_cos = 1 - std::cos(phi);
          return kernel->vertex(rung, one_less_cos) / rung.kappa_squared(one_less_cos) * std::cos(m * phi);
        });
        const double expected = mean / std::numbers::pi * rung.root();
        CHECK(std::abs(kernel->moment(m, rung) - expected) < 2e-5 * std::abs(expected) + 1e-14);
      }
    }
  }
}

}  // namespace bfkl::test
