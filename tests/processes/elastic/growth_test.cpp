#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "processes/elastic/elastic_point.hpp"
#include "processes/elastic/elastic_points.hpp"
#include "processes/elastic/elastic_solver.hpp"
#include "scan/intercept/asymptotic.hpp"

namespace bfkl::test {
namespace {

/// Fits every run of three and of five points on the solver's curve, and counts the fits that were made.
int check_coverage(const ElasticCase& point) {
  const Relaxation relaxation = elastic::elastic_growth(point.model(), point.elastic).relaxation;
  std::vector<double> rapidities;
  for (int step = 17; step >= 0; --step) rapidities.push_back(relaxation.longest_Y * std::pow(1.35, -step));
  const auto solved = elastic::solve_amplitudes(point.model(), point.elastic, rapidities);
  const double intercept = elastic::solve_trajectory(point.model(), point.elastic).value;
  int fits = 0;
  for (const std::size_t count : {3, 5}) {
    for (std::size_t first = 0; first + count <= rapidities.size(); ++first) {
      std::vector<GrowthPoint> curve;
      for (std::size_t i = first; i < first + count; ++i)
        curve.push_back({rapidities[i], std::log(std::abs(solved[i].amplitude.value)), 1e-5});
      const std::optional<InterceptFit> fit = asymptotic_intercept(relaxation, curve, Start::first).fit;
      if (!fit) continue;
      ++fits;
      INFO("Q = ", point.elastic.Q, ", mu = ", point.mu, ", from Y = ", rapidities[first]);
      CHECK(std::abs(fit->value - intercept) <= fit->systematic.value() + fit->error);
    }
  }
  return fits;
}

TEST_CASE("the systematic of an elastic intercept covers its extrapolation" * doctest::test_suite("slow")) {
  constexpr std::nullopt_t running = std::nullopt;
  for (const ElasticCase& point : {ElasticCase{0.2, 0.5, {0}},
                                   {0.2, 0.5, {2}},
                                   {0.2, 0.5, {2, Colour::singlet, psi_mass, 30}},
                                   {0.2, 0.5, {4, Colour::octet, psi_mass}},
                                   {running, 0.5, {0}},
                                   {running, 0.5, {1}},
                                   {running, 0.5, {4}},
                                   {running, 0.5, {10, Colour::singlet, psi_mass}},
                                   {running, 0.5, {0.5, Colour::singlet, 9.46, 9.46}},
                                   {running, 3, {3}},
                                   {running, 30, {60}},
                                   {running, 0.2, {2}, Scheme::paper}}) {
    CHECK(check_coverage(point) >= 5);
  }
}

}  // namespace
}  // namespace bfkl::test
