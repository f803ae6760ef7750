// Azimuthal moments far below 1, which the trials for G alone would miss.
#include <doctest/doctest.h>

#include "pulls.hpp"
#include "reference_points.hpp"
#include "support/models.hpp"

namespace bfkl::test {

TEST_SUITE("slow") {
  TEST_CASE("every row of small_moments.csv, to 2% with the default samples") {
    // An eighth of the default 64 chains has errors that are sqrt(8) times as large.
    for (const auto& row : reference_rows("small_moments.csv")) {
      CAPTURE(row.line);
      const PointSummary point = run_point(spec_of(row.model(), row["Y"], PointSpec{}.samples), 8);
      for (const char* name : {"cos_phi", "cos_2phi", "cos_3phi"}) {
        check_agrees(name, point.estimate(name), row[name], 1e-5 * row[name]);
        CHECK(point.estimate(name)->error < 0.02 * std::sqrt(8) * row[name]);
      }
      CHECK(point.warnings.empty());
    }
  }

  TEST_CASE("the errors of small moments and of their ratios are honest") {
    const PointSpec fixed = spec_of({}, 50, 8000);
    check_pulls(fixed, solved_point(fixed), {"cos_phi", "cos_2phi", "cos_3phi"});
    const PointSpec dijets = spec_of(model_with([](Model& m) {
                                       m.alpha_s = 0.2, m.dijet = DijetCuts{3, 3, {}};
                                     }),
                                     20, 8000);
    check_pulls(dijets, solved_point(dijets),
                {"cos_phi", "cos_2phi", "cos_3phi", "cos_2phi_over_cos_phi", "cos_3phi_over_cos_phi",
                 "cos_3phi_over_cos_2phi"});
  }
}

}  // namespace bfkl::test
