// Quoted errors against the scatter over seeds.
#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "physics/trajectory.hpp"
#include "pulls.hpp"
#include "support/agreement.hpp"
#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

void check_scalars(PointSpec spec) {
  spec.bins = 1;
  const PointSummary exact = solved_point(spec);
  check_pulls(spec, exact, {std::string(exact.main), "acceptance.sigma", "slope", "multiplicity"});
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("the errors of one short chain are honest") {
    check_scalars(spec_of({}, 50, 2000));
    for (const NamedPoint& point : points_of_each_kind()) {
      CAPTURE(point.name);
      check_scalars(spec_of(point.model, point.Y, 2000));
    }
  }

  TEST_CASE("so are they after sweeps") {
    PointSpec spec = spec_of({}, 20, 2000);
    spec.sweeps = 1;
    check_scalars(spec);
  }

  TEST_CASE("the errors of the profile fits respect the correlation between bins") {
    const PointSpec spec = spec_of({}, 30, 2000);
    check_pulls(spec, solved_point(spec),
                {"fits.diffusion_slope", "fits.diffusion_offset", "fits.c0", "fits.c1"});
  }

  TEST_CASE("green is right to 2e-5") {
    for (const ReferenceRow& row : reference_rows("points.csv")) {
      if (!row.line.starts_with("0.1,,0.5,1.973269804,1.973269804,20,")) continue;
      const PointSummary point = run_point(spec_of(row.model(), row["Y"], 40'000'000));
      check_agrees("green", point.estimate("green"), row["green"], 2e-6 * row["green"]);
      check_agrees("slope", point.estimate("slope"), row["slope"]);
      CHECK(point.estimate("green")->error < 2e-5 * row["green"]);
      return;
    }
    FAIL("the row is missing");
  }

  TEST_CASE("where the weights hardly vary, the error is that of rounding, and says so") {
    // Y holds one rung and no more, so between equal ends G = K (Y - 2 dy_min) exp(2 epsilon Y).
    for (const double q : {0.001, 0.3, 2.0, 700.0, 3e5}) {
      for (const double dy_min : {0.01, 1.0, 70.0}) {
        INFO("q = ", q, ", dy_min = ", dy_min);
        const Model model = model_with([&](Model& m) { m.q_a = m.q_b = q, m.dy_min = dy_min; });
        const double Y = 2.0001 * dy_min;
        const double kernel = 0.3 / (M_PI * M_PI) / (model.mu * std::hypot(2 * q, model.mu));
        const double green = kernel * (Y - 2 * dy_min) * std::exp(-regge_decay(model, 4 * q * q) * Y);
        const PointSummary point = run_point(spec_of(model, Y, 100'000));
        check_agrees("green", point.estimate("green"), green);
        CHECK(point.estimate("green")->error < 1e-4 * green);
        CHECK(warns_of(point, "rounding"));
      }
    }
  }
}

}  // namespace bfkl::test
