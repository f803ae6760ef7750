// Quoted errors against the scatter over seeds.
#include <doctest/doctest.h>

#include <cmath>
#include <map>
#include <string>

#include "physics/trajectory.hpp"
#include "solver/solver.hpp"
#include "support/agreement.hpp"
#include "support/models.hpp"
#include "support/reference.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

/// So many that the limits below are four standard deviations away.
constexpr std::uint64_t seeds = 200;

class Pulls {
 public:
  void add(const std::string& name, const MaybeEstimate& measured, const MaybeEstimate& exact) {
    REQUIRE((measured && exact));
    const double pull = (measured->value - exact->value) / measured->error;
    moments_[name].first += pull / seeds;
    moments_[name].second += pull * pull / seeds;
  }

  void check() const {
    for (const auto& entry : moments_) {
      CAPTURE(entry.first);
      const double mean = entry.second.first;
      const double spread = std::sqrt(entry.second.second - mean * mean);
      CHECK(std::abs(mean) < 0.3);
      CHECK(spread > 0.8);
      CHECK(spread < 1.25);
    }
  }

 private:
  // Not RatioSums, whose mistakes would cancel here.
  std::map<std::string, std::pair<double, double>> moments_;
};

void check_pulls(PointSpec spec) {
  spec.stored_ladders = 0;
  const SolvedPoint exact = solve_point(spec.model, spec.Y, {.azimuthal = false});
  Pulls pulls;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const PointSummary point = run_point(spec, 1, seed);
    pulls.add("green", main_result(point).estimate, exact.total);
    pulls.add("sigma", point.estimate("acceptance.sigma"), exact.total);
    pulls.add("slope", point.estimate("slope"), exact.slope);
    pulls.add("multiplicity", point.estimate("multiplicity"), exact.multiplicity);
  }
  pulls.check();
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("the errors of one short chain are honest") {
    check_pulls(spec_of({}, 50, 2000));
    for (const NamedPoint& point : points_of_each_kind()) {
      CAPTURE(point.name);
      check_pulls(spec_of(point.model, point.Y, 2000));
    }
  }

  TEST_CASE("so are they after sweeps") {
    PointSpec spec = spec_of({}, 20, 2000);
    spec.sweeps = 1;
    check_pulls(spec);
  }

  TEST_CASE("the errors of the profile fits respect the correlation between bins") {
    const PointSummary exact = run_point(spec_of({}, 30, 2'000'000), 1, 0);
    Pulls pulls;
    for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
      const PointSummary fits = run_point(spec_of({}, 30, 2000), 1, seed);
      pulls.add("diffusion_slope", fits.estimate("fits.diffusion_slope"),
                exact.estimate("fits.diffusion_slope"));
      pulls.add("diffusion_offset", fits.estimate("fits.diffusion_offset"),
                exact.estimate("fits.diffusion_offset"));
      pulls.add("c0", fits.estimate("fits.c0"), exact.estimate("fits.c0"));
      pulls.add("c1", fits.estimate("fits.c1"), exact.estimate("fits.c1"));
    }
    pulls.check();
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
