// The exact method against the tables of exact values.
#include <doctest/doctest.h>

#include <algorithm>
#include <map>

#include "support/agreement.hpp"
#include "support/reference.hpp"
#include "support/run_point.hpp"

using namespace bfkl;
using test::check_agrees;

namespace {

void check_row(const test::ReferenceRow& row, const PointSummary& point) {
  CAPTURE(row.line);
  check_agrees("green", point.estimate("green"), row["green"], 2e-6 * row["green"]);
  check_agrees("sigma", point.estimate("acceptance.sigma"), row["green"]);
  check_agrees("slope", point.estimate("slope"), row["slope"]);
  check_agrees("multiplicity", point.estimate("multiplicity"), row["multiplicity"],
               2e-4 * row["multiplicity"]);
  for (const char* name : {"cos_phi", "cos_2phi"})
    check_agrees(name, point.estimate(name), row[name], 2e-6 * row[name]);
}

/// The mean over a bin of width 1, from the values at whole y, by a parabola through three of them.
double bin_mean(const std::vector<double>& values, std::size_t point) {
  const std::size_t last = values.size() - 1;
  if (point == 0) return (8 * values[0] + 5 * values[1] - values[2]) / 12;
  if (point == last) return (8 * values[last] + 5 * values[last - 1] - values[last - 2]) / 12;
  return (values[point - 1] + 22 * values[point] + values[point + 1]) / 24;
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("every row of points.csv") {
    for (const auto& row : test::reference_rows("points.csv")) {
      const auto samples = static_cast<std::uint64_t>(2e7 / (row["multiplicity"] + 5));
      const PointSummary point = test::run_point(test::spec_of(row.model(), row["Y"], samples / 4), 4);
      check_row(row, point);
      CHECK(*point.number("multiplicity_sd") ==
            doctest::Approx(row["multiplicity_sd"]).epsilon(0.02).scale(0));
      CHECK(!point.unreliable);
    }
  }

  TEST_CASE("every row of points.csv under a distorted guide and a poor bound") {
    double bound_factor = 0.3;
    for (const auto& row : test::reference_rows("points.csv")) {
      // The weights have a long tail here. With fewer trials, the pulls are too skewed for four errors to
      // hold.
      PointSpec spec =
          test::spec_of(row.model(), row["Y"], static_cast<std::uint64_t>(4e7 / (row["multiplicity"] + 5)));
      spec.guide_distortion = row["multiplicity"] < 30 ? 1 : 0.5;
      spec.bound_factor = bound_factor = 3 / bound_factor;
      Chain chain;
      StoredLadders ladders;
      ChainState state = test::run_chain(chain, spec, 1, 0, ladders);
      state.totals.weight_fourths = 0;  // by which the summary would see that tail, and withhold its numbers
      PointReducer reducer(spec);
      reducer.add(state);
      check_row(row, reducer.summary());
      // Uneven weights make the standard deviation noisy. Its square's sums have an error to judge it by.
      const Slot squares{TallyId{0}, 1};
      const double square = std::pow(row["multiplicity"], 2) + std::pow(row["multiplicity_sd"], 2);
      check_agrees("n^2", Tallies::unpack(state.tallies)[squares].estimate(), square, 4e-4 * square);
    }
  }

  TEST_CASE("every row of dy_min.csv") {
    for (const auto& row : test::reference_rows("dy_min.csv")) {
      CAPTURE(row.line);
      const PointSummary point = test::run_point(test::spec_of(row.model(), row["Y"], 2'000'000));
      check_agrees("green", point.estimate("green"), row["green"], 2e-5 * row["green"]);
    }
  }

  TEST_CASE("every row of dijets.csv") {
    for (const auto& row : test::reference_rows("dijets.csv")) {
      CAPTURE(row.line);
      Model model = row.model();
      model.dijet = DijetCuts{1000 * model.mu, 1000 * model.mu, {}};
      const PointSummary point = test::run_point(test::spec_of(model, row["Y"], 500'000));
      check_agrees("ratio_to_born", point.estimate("ratio_to_born"), row["ratio_to_born"]);
      check_agrees("cos_phi", point.estimate("cos_phi"), row["cos_phi"]);
      check_agrees("cos_2phi", point.estimate("cos_2phi"), row["cos_2phi"]);
      check_agrees("ratio", point.estimate("cos_2phi_over_cos_phi"), row["cos_2phi"] / row["cos_phi"]);
      CHECK(point.estimate("ratio_to_born")->error < 5e-4 * row["ratio_to_born"]);
    }
  }

  TEST_CASE("every row of profiles.csv, with and without sweeps") {
    std::map<std::string, std::vector<test::ReferenceRow>> by_coupling;
    for (const auto& row : test::reference_rows("profiles.csv"))
      by_coupling[row.cells.at("alpha_s")].push_back(row);
    for (const auto& coupling : by_coupling) {
      const std::vector<test::ReferenceRow>& rows = coupling.second;
      std::vector<double> density(rows.size());
      std::ranges::transform(rows, density.begin(), [](const auto& row) { return row["density"]; });
      for (const std::uint64_t sweeps : {0, 2}) {
        PointSpec spec = test::spec_of(rows[0].model(), 50, sweeps == 0 ? 500'000 : 100'000);
        spec.sweeps = sweeps;
        const PointSummary profile = test::run_point(spec);
        for (std::size_t i = 0; i < rows.size(); ++i) {
          CAPTURE(rows[i].line);
          CHECK(profile.numbers("profile.y")[i] == rows[i]["y"]);
          check_agrees("abs_log_q", profile.curve("profile.abs_log_q")[i], rows[i]["abs_log_q"],
                       2e-3 * rows[i]["abs_log_q"]);
          check_agrees("density", profile.curve("profile.density")[i], bin_mean(density, i),
                       2e-3 * density[i]);
        }
      }
    }
  }
}
