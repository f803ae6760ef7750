// The solver's errors against finer grids. BFKL_SOLVER_MODELS=300 makes this the study in docs/solver.md.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <ctime>
#include <string>
#include <vector>

#include "random_models.hpp"
#include "solver/solver.hpp"

namespace bfkl::test {
namespace {

std::array<MaybeEstimate, 7> scalars(const SolvedPoint& point) {
  return {point.total,        point.slope,        point.multiplicity, point.multiplicity_sd,
          point.cos_m_phi[0], point.cos_m_phi[1], point.cos_m_phi[2]};
}

std::string quantiles(std::vector<double> values) {
  std::ranges::sort(values);
  return fmt::format("median {:.1e}, nine in ten below {:.1e}, largest {:.1e}", values.at(values.size() / 2),
                     values[values.size() * 9 / 10], values.back());
}

}  // namespace

TEST_CASE("on models from across the limits the errors cover a finer grid" * doctest::test_suite("slow")) {
  const char* const study = std::getenv("BFKL_SOLVER_MODELS");
  const int count = study != nullptr ? std::stoi(study) : 10;
  std::vector<double> errors;
  std::vector<double> seconds;
  for (int number = 0; number < count; ++number) {
    const RandomModel drawn(number, 30);
    INFO(number, ": ", drawn.description);
    const std::clock_t start = std::clock();
    const SolvedPoint point = solve_point(drawn.model, drawn.Y);
    seconds.push_back(static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    if (!point.total) {
      CHECK(point.warnings.at(0).ends_with("too small for a double"));
      continue;
    }
    errors.push_back(point.total->error / std::abs(point.total->value));
    CHECK(point.warnings.empty() == (errors.back() <= 1e-3));
    // The moments are three quarters of the work, so only every fourth model checks them.
    const auto finer =
        scalars(solve_point(drawn.model, drawn.Y, {.azimuthal = number % 4 == 0, .refinement = 1}));
    for (std::size_t i = 0; i < finer.size(); ++i) {
      const MaybeEstimate solved = scalars(point)[i];
      if (!finer[i] || !solved) continue;
      INFO("scalar ", i, ": ", solved->value, " +- ", solved->error, ", finer +- ", finer[i]->error);
      CHECK(std::abs(solved->value - finer[i]->value) <= solved->error + finer[i]->error);
    }
  }
  const auto warned = std::ranges::count_if(errors, [](double error) { return error > 1e-3; });
  CHECK(errors.size() - warned >= 0.95 * count);
  if (study == nullptr) return;
  fmt::print("{} of {} solved, {} with a warning\nrelative error: {}\nCPU seconds: {}\n", errors.size(),
             count, warned, quantiles(errors), quantiles(seconds));
}

}  // namespace bfkl::test
