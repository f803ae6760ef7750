#include "scan/plan/plan.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <random>
#include <set>
#include <vector>

#include "processes/list.hpp"
#include "scan/input/reader.hpp"
#include "scan/plan/progress.hpp"
#include "scan/plan/workload.hpp"
#include "scan/summary/point_reducer.hpp"

using namespace bfkl;

namespace {

Config scan_of(std::uint64_t chains, std::optional<double> precision = {}) {
  Config config = parse_input("[scan]\nalpha_s = [0.05, 0.2]\nY = [10, 30]", "scan.toml");
  config.chains = chains;
  config.precision = precision;
  config.max_chains = precision ? 1000 : chains;
  return config;
}

/// Weights with a long tail, so that the error does not fall steadily.
ChainTotals made_up_totals(std::uint32_t point, std::uint64_t chain) {
  std::mt19937_64 random(chain * 100 + point);
  ChainTotals totals;
  for (totals.trials = 0; totals.trials < 10; ++totals.trials) {
    totals.weight.add_unit(std::lognormal_distribution<>()(random), 1);
  }
  return totals;
}

ChainTotals stored_totals(const Piece& piece) {
  return made_up_totals(piece.point, piece.chain);
}

/// Finishes the tasks in a random order, and returns each point's count of chains.
std::vector<std::uint64_t> work_through(Plan& plan, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<Task> running;
  while (!plan.done()) {
    while (plan.has_task() && running.size() < seed) running.push_back(plan.take());
    REQUIRE(!running.empty());
    std::swap(running[random() % running.size()], running.back());
    const Task& task = running.back();
    plan.finish(task.point, task.chain, made_up_totals(task.point, task.chain));
    running.pop_back();
  }
  CHECK(running.empty());
  return {plan.chains(0), plan.chains(1), plan.chains(2), plan.chains(3)};
}

std::uint64_t least_chains_that_meet(std::uint32_t point, const Config& config) {
  ChainTotals sum;
  for (std::uint64_t chains = 1;; ++chains) {
    merge_totals(sum, made_up_totals(point, chains - 1));
    if (chains == config.max_chains) return chains;
    if (chains >= config.chains && relative_error(config.point(point), sum) <= config.precision)
      return chains;
  }
}

}  // namespace

TEST_CASE("every task is handed out once, longest first") {
  const Config config = scan_of(3);
  Plan plan(config, {}, stored_totals);
  std::set<std::pair<std::uint32_t, std::uint64_t>> seen;
  std::vector<double> costs;
  while (plan.has_task()) {
    const Task task = plan.take();
    CHECK(seen.emplace(task.point, task.chain).second);
    costs.push_back(expected_cost(config.point(task.point)).seconds);
  }
  CHECK(seen.size() == 12);
  CHECK(std::is_sorted(costs.rbegin(), costs.rend()));
  CHECK(!plan.done());
}

TEST_CASE("finished chains are skipped and unfinished ones start from their checkpoint") {
  const Config config = scan_of(3);
  const std::vector<Piece> stored{{.seed = 1, .chain = 0, .point = 3, .trials = 20'000, .finished = true},
                                  {.seed = 1, .chain = 1, .point = 3, .trials = 512},
                                  {.seed = 1, .chain = 2, .point = 3, .trials = 20'000, .finished = true}};
  Plan plan(config, stored, stored_totals);
  CHECK(plan.counts().reused == 2);
  CHECK(plan.take().checkpoint == stored[1]);
  CHECK(plan.take().point != 3);
}

TEST_CASE("a precision ends at the least count that meets it, whatever the order or the stored work") {
  for (const double precision : {0.5, 0.1, 0.03, 1e-4}) {
    const Config config = scan_of(4, precision);
    std::vector<std::uint64_t> expected;
    std::vector<Piece> stored;
    for (std::uint32_t point = 0; point < 4; ++point) {
      expected.push_back(least_chains_that_meet(point, config));
      for (std::uint64_t chain = point; chain < 300; chain += 1 + point) {
        stored.push_back({.seed = 1, .chain = chain, .point = point, .trials = 10, .finished = true});
      }
    }
    Plan serial(config, {}, stored_totals);
    Plan wide(config, {}, stored_totals);
    Plan resumed(config, stored, stored_totals);
    CHECK(work_through(serial, 1) == expected);
    CHECK(work_through(wide, 50) == expected);
    CHECK(work_through(resumed, 7) == expected);
    CHECK(wide.counts().computed == serial.counts().computed);
  }
}

TEST_CASE("long tasks go out one to a thread, and short ones in bundles that leave work for others") {
  Config config = scan_of(1000);
  config.common.samples = 100'000'000;
  Plan long_tasks(config, {}, stored_totals);
  Workload rank(3, 4);
  const std::vector<Task> first = rank.refill(long_tasks);
  CHECK(first.size() == 3);
  CHECK(rank.refill(long_tasks).empty());
  rank.finish(first[0].seconds);
  CHECK(rank.refill(long_tasks).size() == 1);

  config.common.samples = 10;
  Plan short_tasks(config, {}, stored_totals);
  const std::size_t bundle = Workload(1, 4).refill(short_tasks).size();
  CHECK(bundle > 50);
  CHECK(bundle <= 4000 / 8);
}

TEST_CASE("the time left counts only the work of this attempt") {
  const Plan::Counts counts{
      .expected = 100, .reused = 50, .computed = 10, .expected_seconds = 200, .reused_seconds = 100};
  CHECK(progress_text(counts, 20, 5) == "60% done, 60 of 100 chains, about 20 s left");
  CHECK(progress_text(counts, 0, 5) == "50% done, 60 of 100 chains, unknown time left");
}
