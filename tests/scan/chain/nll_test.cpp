// The next-to-leading kernels, through real chains.
#include <doctest/doctest.h>

#include <cmath>

#include "pulls.hpp"
#include "reference_points.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

const std::vector<std::string> nll_scalars{"acceptance.sigma", "slope", "multiplicity", "cos_phi",
                                           "cos_2phi"};

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("every row of nll_points.csv") {
    for (const auto& row : reference_rows("nll_points.csv"))
      check_reference(row, row.model(), static_cast<std::uint64_t>(1e7 / (row["multiplicity"] + 5)), 3e-4);
  }

  TEST_CASE("every row of nll_massless.csv, the negative ones too") {
    for (const auto& row : reference_rows("nll_massless.csv")) {
      Model model = row.model();
      model.mu = model.q_a / 3000;
      const PointSummary point = check_reference(row, model, 300'000, 1e-4);
      CHECK(point.estimate("green")->error < 0.02 * std::abs(row["green"]));
    }
  }

  TEST_CASE("every row of nll_dijets.csv") {
    for (const auto& row : reference_rows("nll_dijets.csv")) {
      Model model = row.model();
      model.dijet = DijetCuts{3000 * model.mu, 3000 * model.mu, {}};
      check_reference(row, model, 100'000, 1e-4);
    }
  }

  TEST_CASE("the resummed rows of photons.csv") {
    for (const auto& row : reference_rows("photons.csv")) {
      if (row.cells.at("kernel") != "ll") check_reference(row, photons_of(row), 60'000, 1e-4);
    }
  }

  TEST_CASE("beyond leading order the errors are honest, and a distorted guide changes only the cost") {
    for (const NamedPoint& named : points_beyond_leading_order()) {
      CAPTURE(named.name);
      PointSpec spec = spec_of(named.model, named.Y, 4000);
      spec.bins = 2;
      const PointSummary solved = solved_point(spec);
      std::vector<std::string> names = nll_scalars;
      names.emplace_back(solved.main);
      check_pulls(spec, solved, names, 2);  // a run this short may be too uneven to give a result

      spec.samples = 200'000;
      const PointSummary guided = run_point(spec);
      spec.guide_distortion = 1;
      spec.bound_factor = 0.3;
      const PointSummary distorted = run_point(spec, 1, 2);
      for (const std::string& name : names)
        check_agrees(name.c_str(), distorted.estimate(name), expected_of(solved, name));
      CHECK(*distorted.number("effective_ladders") < 0.95 * *guided.number("effective_ladders"));
    }
  }

  TEST_CASE("beyond leading order the stored ladders alone give the angles and the number of rungs") {
    for (const NamedPoint& named : points_beyond_leading_order()) {
      CAPTURE(named.name);
      PointSpec spec = spec_of(named.model, named.Y, 60'000);
      spec.bins = 2;
      spec.stored_ladders = all_ladders;
      Chain chain;
      StoredLadders ladders;
      run_chain(chain, spec, 1, 0, ladders);
      RatioSums rungs;
      std::array<RatioSums, 2> cosines;
      for (std::size_t i = 0, end = 0; i < ladders.weight.size(); ++i) {
        end += ladders.length[i];
        const double w = ladders.weight[i];
        const double phi = std::atan2(ladders.qy[end - 1], ladders.qx[end - 1]);
        rungs.add_unit(w * static_cast<double>(ladders.length[i] - 1), w);
        cosines[0].add_unit(w * std::cos(phi), w);
        cosines[1].add_unit(w * std::cos(2 * phi), w);
      }
      const PointSummary solved = solved_point(spec);
      check_agrees("multiplicity", rungs.estimate(), solved.estimate("multiplicity"));
      check_agrees("cos_phi", cosines[0].estimate(), solved.estimate("cos_phi"));
      check_agrees("cos_2phi", cosines[1].estimate(), solved.estimate("cos_2phi"));
    }
  }
}

}  // namespace bfkl::test
