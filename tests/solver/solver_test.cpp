// The solver against the tables of exact values.
#include "solver/solver.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <functional>
#include <stdexcept>

#include "checks.hpp"
#include "physics/ends.hpp"
#include "support/agreement.hpp"
#include "support/models.hpp"
#include "support/reference.hpp"

namespace bfkl::test {
namespace {

void check_moments(const ReferenceRow& row, const SolvedPoint& point, double relative) {
  check_close("cos_phi", point.cos_m_phi[0], row["cos_phi"], relative);
  check_close("cos_2phi", point.cos_m_phi[1], row["cos_2phi"], relative);
}

/// Solves the rows of each model together. `complete` adds to a row's model what the table leaves out.
template <class Check>
void for_each_solved_row(const std::string& table, Check check,
                         const std::function<void(const ReferenceRow&, Model&)>& complete = {}) {
  const std::vector<ReferenceRow> rows = reference_rows(table);
  std::vector<Model> models;
  for (const ReferenceRow& row : rows) {
    models.push_back(row.model());
    if (complete) complete(row, models.back());
  }
  const bool azimuthal = rows.front().has("cos_phi");
  for (std::size_t first = 0; first < rows.size();) {
    std::vector<double> rapidities;
    for (std::size_t i = first; i < rows.size() && models[i] == models[first]; ++i)
      rapidities.push_back(rows[i]["Y"]);
    for (const SolvedPoint& point : solve_points(models[first], rapidities, {.azimuthal = azimuthal})) {
      CAPTURE(rows[first].line);
      CHECK(point.warnings.empty());
      check(rows[first], point);
      ++first;
    }
  }
}

/// For a table of dijets above `k_min` times mu.
void check_dijets(const std::string& table, double k_min, Constraint constraint, double relative) {
  for_each_solved_row(
      table,
      [&](const ReferenceRow& row, const SolvedPoint& point) {
        check_close("ratio_to_born", point.total, row["ratio_to_born"], relative);
        check_moments(row, point, relative);
      },
      [&](const ReferenceRow& /*row*/, Model& model) {
        model.dijet = DijetCuts{k_min * model.mu, k_min * model.mu, {}};
        model.constraint = constraint;
      });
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

TEST_CASE("the kernel nll has no intercept") {
  const Model model = model_with([](Model& m) { m.kernel = KernelKind::nll; });

  CHECK_THROWS_AS(solve_intercept(model), std::invalid_argument);
}

TEST_SUITE("slow") {
  TEST_CASE("the solver gives every row of points.csv") {
    for_each_solved_row("points.csv", [](const ReferenceRow& row, const SolvedPoint& point) {
      check_close("green", point.total, row["green"], 1e-5);
      check_close("slope", point.slope, row["slope"], 1e-5);
      check_close("cos_phi", point.cos_m_phi[0], row["cos_phi"], 1e-5, 1e-9);
      check_close("cos_2phi", point.cos_m_phi[1], row["cos_2phi"], 1e-5, 1e-9);
      check_close("multiplicity", point.multiplicity, row["multiplicity"], 1e-3);
      check_close("multiplicity_sd", point.multiplicity_sd, row["multiplicity_sd"], 1e-3);
    });
  }

  TEST_CASE("the solver gives every row of dy_min.csv") {
    for_each_solved_row("dy_min.csv", [](const ReferenceRow& row, const SolvedPoint& point) {
      check_agrees("green", point.total, row["green"], 2e-5 * row["green"]);
      CHECK(point.total->error < 1e-4 * row["green"]);
    });
  }

  TEST_CASE("the solver gives every row of small_moments.csv") {
    for_each_solved_row("small_moments.csv", [](const ReferenceRow& row, const SolvedPoint& point) {
      check_moments(row, point, 1e-5);
      check_close("cos_3phi", point.cos_m_phi[2], row["cos_3phi"], 1e-5);
    });
  }

  TEST_CASE("the solver gives every row of the tables of dijets") {
    check_dijets("dijets.csv", 1e6, Constraint::none, 1e-5);
    check_dijets("collinear_dijets.csv", 1e4, Constraint::collinear, 1e-4);
    check_dijets("nll_dijets.csv", 1e5, Constraint::none, 1e-4);
  }

  TEST_CASE("the solver gives every row of photons.csv") {
    const auto add_photons = [](const ReferenceRow& row, Model& model) {
      const Polarisation second =
          row.cells.at("polarisations") == "TT" ? Polarisation::transverse : Polarisation::longitudinal;
      const double Q_b = 1e5 * model.mu;
      model.impact = {VirtualPhoton{Polarisation::transverse, row["Q_a_over_Q_b"] * Q_b},
                      VirtualPhoton{second, Q_b}};
    };
    const auto check = [&](const ReferenceRow& row, const SolvedPoint& point) {
      Model model;
      add_photons(row, model);
      check_close("convolution", point.total, row["ratio_to_born"] * ends_of(model).born(), 1e-4);
    };
    for_each_solved_row("photons.csv", check, add_photons);
  }

  TEST_CASE("the solver gives every row of nll_points.csv") {
    for_each_solved_row("nll_points.csv", [](const ReferenceRow& row, const SolvedPoint& point) {
      check_close("green", point.total, row["green"], 5e-5);
      check_moments(row, point, 5e-5);
      check_close("multiplicity", point.multiplicity, row["multiplicity"], 3e-4);
    });
  }

  TEST_CASE("the solver gives every row of nll_massless.csv") {
    const auto check = [](const ReferenceRow& row, const SolvedPoint& point) {
      check_close("green", point.total, row["green"], 1e-4);
      check_moments(row, point, 1e-4);
    };
    for_each_solved_row("nll_massless.csv", check,
                        [](const ReferenceRow&, Model& model) { model.mu = model.q_a / 1e4; });
  }

  TEST_CASE("the spectrum gives every row of nll_intercepts.csv") {
    for (const ReferenceRow& row : reference_rows("nll_intercepts.csv")) {
      CAPTURE(row.line);
      Model model = row.model();
      model.kernel = KernelKind::nll_resummed;
      const Estimate intercept = solve_intercept(model);
      check_close("intercept", intercept, row["intercept"], 3e-4);
      if (!row.has("massless")) continue;
      // A state bound near mu lies above the continuum by little more than that tolerance.
      const double binding = row["intercept"] - row["massless"];
      CHECK(std::abs(intercept.value - row["intercept"]) < 1e-6 + 0.2 * binding);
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
