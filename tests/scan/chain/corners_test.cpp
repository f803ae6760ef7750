// Seeded models from across the limits, against the solver: no scalar may be far off without a warning that
// names it. The whole study is skipped by default; run it with
//
//   build/tests/test_chain --no-skip -tc='300 corner*'
#include <doctest/doctest.h>

#include <regex>

#include "random_points.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

constexpr double largest_pull = 4.5;

bool is_doubted(const PointSummary& point, std::string_view name) {
  const std::regex word(fmt::format(R"((^|[^\w.]){}\b)", name));
  return std::ranges::any_of(point.warnings, [&](const auto& text) { return std::regex_search(text, word); });
}

/// Of the runs of one size.
struct CornerCounts {
  int runs = 0;
  int warned = 0;  ///< runs with a warning that names a result
  int needed = 0;  ///< runs that have a large pull
  int pulls = 0;   ///< of results without a warning
  double squares = 0;

  void add(const PointSummary& point, const PointSummary& solved) {
    bool doubted = false;
    bool far_off = false;
    for (const ResultTable::Entry& entry : point.entries()) {
      const Result* result = entry.result;
      if (result->kind != ResultKind::estimate) continue;
      const MaybeEstimate& found = point.estimate(result->name);
      const MaybeEstimate& exact = expected_of(solved, result->name);
      if (!exact) continue;
      const bool named = is_doubted(point, result->name);
      const double pull = !found ? 0
                          : found->value == exact->value
                              ? 0
                              : (found->value - exact->value) / std::hypot(found->error, exact->error);
      doubted = doubted || named;
      far_off = far_off || std::abs(pull) > largest_pull;
      if (named || !found) continue;
      CHECK_MESSAGE(std::abs(pull) <= largest_pull,
                    fmt::format("{} = {} +- {:.2g} against {} +- {:.2g}", result->name, found->value,
                                found->error, exact->value, exact->error));
      ++pulls;
      squares += pull * pull;
    }
    ++runs;
    warned += doubted ? 1 : 0;
    needed += far_off ? 1 : 0;
  }

  std::string text() const {
    return fmt::format(
        "{} runs, {} with a warning, {} with a large pull; {} unwarned pulls with a spread of {:.2f}", runs,
        warned, needed, pulls, std::sqrt(squares / pulls));
  }
};

/// Runs each model with 4,000 trials, and with `chains` chains of the default size.
void check_corners(std::uint64_t models, std::uint64_t chains, double most_warned) {
  CornerCounts small;
  CornerCounts large;
  for (std::uint64_t number = 0; number < models; ++number) {
    RandomPoint drawn(number, 2);
    INFO("model ", number, ": ", drawn.description());
    PointSpec& spec = drawn.spec;
    spec.stored_ladders = 0;
    spec.bins = 10;
    const PointSummary solved = solved_point(spec);
    if (solved.unreliable) continue;
    large.add(run_point(spec, chains), solved);
    // One chain has too few batches for its means, and says so. Four have enough.
    const std::uint64_t small_chains = number / 12 % 2 == 0 ? 4 : 1;
    spec.samples = 4000 / small_chains;
    INFO("with 4,000 trials");
    small.add(run_point(spec, small_chains, 2), solved);
  }
  MESSAGE("4,000 trials: ", small.text(), "\n", chains, " chains: ", large.text());
  CHECK(large.runs > 0.9 * static_cast<double>(models));
  CHECK(large.warned < most_warned * large.runs);
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("models of every combination agree with the solver, or carry a warning") {
    check_corners(24, 8, 0.25);
  }

  TEST_CASE("300 corner models" * doctest::skip()) {
    check_corners(324, 64, 0.05);
  }
}

}  // namespace bfkl::test
