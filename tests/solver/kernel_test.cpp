// The solver's own next-to-leading kernel against its eigenvalues.
#include "solver/kernel.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "core/quadrature.hpp"
#include "physics/coupling.hpp"
#include "solver/kernel_matrix.hpp"
#include "support/reference.hpp"

namespace bfkl::test {
namespace {

/// On (q' / q)^(2 i nu - 1) cos(m phi), far above mu.
double eigenvalue(const Model& model, std::size_t m, double nu) {
  constexpr double t = 40;
  constexpr double reach = 30;
  const auto kernel = solver::own_kernel(model);
  const auto both_ways = [&](double step) {
    double sum = 0;
    for (const solver::Rung& rung : {solver::rung_from(t, step), solver::rung_from(t, -step)}) {
      sum += 2 * rung.q * rung.q_next * kernel->emission(rung)[m];
    }
    return sum * std::cos(2 * nu * step);
  };
  const auto in_log = [&](double log_step) { return std::exp(log_step) * both_ways(std::exp(log_step)); };
  return integrate(-t - 25, 0, {}, 0.2, in_log) + integrate(1, reach, {}, 0.1, both_ways) -
         kernel->decay(std::sinh(t));
}

}  // namespace

TEST_CASE("the solver's kernel integrates to every row of nll_eigenvalues.csv") {
  for (const ReferenceRow& row : reference_rows("nll_eigenvalues.csv")) {
    CAPTURE(row.line);
    Model model;
    model.running.n_f = static_cast<int>(row["n_f"]);
    const auto m = static_cast<std::size_t>(row["m"]);
    const double leading = eigenvalue(model, m, row["nu"]);
    model.kernel = KernelKind::nll;
    const double chi_1 = (eigenvalue(model, m, row["nu"]) - leading) / std::pow(alpha_bar(model, 0), 2);
    CHECK(std::abs(chi_1 - row["chi_1"]) < 1e-5);
  }
}

}  // namespace bfkl::test
