// The chi2 of the profile fits, and their verdicts.
#include "measure/observables/lack_of_fit.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "measure/results/goodness.hpp"
#include "support/models.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {

TEST_CASE("the verdict turns where the tables of chi2 have one in a thousand") {
  for (const auto& [dof, limit] : {std::pair{1.0, 10.83}, {3.0, 16.27}, {30.0, 59.70}}) {
    CHECK(describes_data(0.96 * limit, dof) == true);
    CHECK(describes_data(1.04 * limit, dof) == false);
  }
  CHECK(!describes_data(0, 0));
}

TEST_CASE("for independent values, a line's chi2 is the sum of its squared residuals") {
  // The line 3 + 2 x, with residuals that are orthogonal to 1 and to x.
  const std::array<double, 4> x{0, 1, 3, 4};
  const Curve values{Estimate{3 + 1, 0.5}, Estimate{5 - 1, 0.5}, Estimate{9 - 1, 0.5}, Estimate{11 + 1, 0.5}};
  CHECK(line_chi2(x, CorrelatedMeans(values)).value() == doctest::Approx(16));
  CHECK(!line_chi2(x, CorrelatedMeans(Curve(4))));
}

TEST_SUITE("slow") {
  TEST_CASE("about the true diffusion, whose bins are correlated, chi2 has the mean of its distribution") {
    constexpr int seeds = 200;
    const std::array<std::size_t, 5> tested{1, 3, 5, 7, 10};
    PointSpec spec = spec_of({}, 20, 4096);
    spec.bins = 20;
    const Curve exact = solved_point(spec).curve("profile.abs_log_q");
    Chain chain;
    StoredLadders ladders;
    double mean = 0;
    for (int seed = 0; seed < seeds; ++seed) {
      Tallies tallies;
      for (const int number : {0, 1, 2})
        tallies.merge(Tallies::unpack(run_chain(chain, spec, seed, number, ladders).tallies), 1);
      CorrelatedMeans squares(estimates(tallies[tally_named("diffusion_test")]), tested.size());
      squares.square();
      for (std::size_t i = 0; i < tested.size(); ++i) squares.mean[i] -= std::pow(exact[tested[i]]->value, 2);
      mean += line_chi2(std::vector<double>(tested.begin(), tested.end()), squares).value() / seeds;
      ladders.clear();
    }
    // With a covariance from N = 96 batches the mean is dof (N - 1)/(N - dof - 2), and the variance about 2
    // dof.
    CHECK(std::abs(mean - 3 * 95.0 / 91) < 4 * std::sqrt(6.0 / seeds));
  }

  TEST_CASE("a flat density is described, and the running coupling's plateau is no line") {
    const PointSummary flat = run_point(spec_of(model_with([](Model& m) { m.alpha_s = 1e-5; }), 50, 200'000));
    CHECK((flat.flag("fits.density_describes_data") == true && flat.count("fits.density_dof") == 3));
    const PointSpec running = spec_of(model_with([](Model& m) { m.alpha_s = {}; }), 20, 100'000);
    const PointSummary sampled = run_point(running);
    CHECK((sampled.flag("fits.diffusion_describes_data") == false &&
           sampled.number("fits.diffusion_chi2") > 100));
    const PointSummary solved = solved_point(running);
    CHECK((solved.flag("fits.diffusion_describes_data") == false && !solved.number("fits.diffusion_chi2")));
  }
}

}  // namespace bfkl::test
