// The solver against the tables of exact values.
#include "solver/solver.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "support/agreement.hpp"
#include "support/models.hpp"
#include "support/reference.hpp"

namespace bfkl::test {
namespace {

void check_close(const char* name, const MaybeEstimate& solved, double exact, double relative,
                 double absolute = 0) {
  INFO(doctest::String(name));
  REQUIRE(solved);
  CHECK(std::abs(solved->value - exact) <= relative * std::abs(exact) + absolute);
  CHECK(solved->error <= relative * std::abs(exact) + absolute);
}

/// Solves the rows of each model together.
template <class Check>
void for_each_solved_row(const std::vector<ReferenceRow>& rows, Check check) {
  for (std::size_t first = 0; first < rows.size();) {
    std::vector<double> rapidities;
    for (std::size_t i = first; i < rows.size() && rows[i].model() == rows[first].model(); ++i)
      rapidities.push_back(rows[i]["Y"]);
    for (const SolvedPoint& point : solve_points(rows[first].model(), rapidities)) {
      CAPTURE(rows[first].line);
      CHECK(point.warnings.empty());
      check(rows[first++], point);
    }
  }
}

}  // namespace

TEST_CASE("a short ladder is its one-rung term") {
  // Over azimuth, K is alpha_bar / pi / sqrt(((q - q')^2 + mu^2) ((q + q')^2 + mu^2)).
  const Model model = model_with([](Model& m) { m.q_a = 1, m.q_b = 3; });
  const double Y = 1e-6;
  const SolvedPoint point = solve_point(model, Y, {.azimuthal = false});
  check_close("green", point.total, 0.3 / (M_PI * M_PI) * Y / std::sqrt(4.25 * 16.25), 1e-6);
  check_close("multiplicity", point.multiplicity, 1, 1e-6);
}

TEST_SUITE("slow") {
  TEST_CASE("the solver gives every row of points.csv") {
    for_each_solved_row(reference_rows("points.csv"), [](const ReferenceRow& row, const SolvedPoint& point) {
      check_close("green", point.total, row["green"], 1e-5);
      check_close("slope", point.slope, row["slope"], 1e-5);
      check_close("cos_phi", point.cos_m_phi[0], row["cos_phi"], 1e-5, 1e-9);
      check_close("cos_2phi", point.cos_m_phi[1], row["cos_2phi"], 1e-5, 1e-9);
      check_close("multiplicity", point.multiplicity, row["multiplicity"], 1e-3);
      check_close("multiplicity_sd", point.multiplicity_sd, row["multiplicity_sd"], 1e-3);
    });
  }

  TEST_CASE("the solver gives every row of dy_min.csv") {
    for_each_solved_row(reference_rows("dy_min.csv"), [](const ReferenceRow& row, const SolvedPoint& point) {
      check_agrees("green", point.total, row["green"], 2e-5 * row["green"]);
      CHECK(point.total->error < 1e-4 * row["green"]);
    });
  }

  TEST_CASE("the solver gives every row of dijets.csv") {
    for (const ReferenceRow& row : reference_rows("dijets.csv")) {
      CAPTURE(row.line);
      Model model = row.model();
      model.dijet = DijetCuts{1e6 * model.mu, 1e6 * model.mu, {}};
      const SolvedPoint point = solve_point(model, row["Y"]);
      check_close("ratio_to_born", point.total, row["ratio_to_born"], 1e-5);
      check_close("cos_phi", point.cos_m_phi[0], row["cos_phi"], 1e-5);
      check_close("cos_2phi", point.cos_m_phi[1], row["cos_2phi"], 1e-5);
    }
  }

  TEST_CASE("the spectrum gives every row of intercepts.csv without a cut") {
    for (const ReferenceRow& row : reference_rows("intercepts.csv")) {
      CAPTURE(row.line);
      if (!row.has("q_max"))
        check_close("intercept", solve_intercept(row.model()), row["intercept"], 0, 1e-5);
    }
  }
}

}  // namespace bfkl::test
