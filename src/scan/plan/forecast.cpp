#include "scan/plan/forecast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "processes/list.hpp"
#include "scan/plan/plan.hpp"
#include "scan/plan/quantities.hpp"

namespace bfkl {
namespace {

// Rounded from what tools/benchmark/many_ranks.py prints; see docs/performance.md.
constexpr double point_overhead_seconds = 5e-4;
constexpr double root_seconds_per_task = 1e-6;
constexpr double root_seconds_per_point = 2e-4;
constexpr double root_seconds_per_rank = 1e-3;
constexpr double root_bytes_per_task = 200;
constexpr double root_bytes_per_point = 3000;  // beside its JSON, which is held twice
constexpr double process_bytes = 45e6;
constexpr double thread_bytes = 4e6;

constexpr double tally_bytes_per_second = 300e6;  // through the journal, the merge and the sum
constexpr double summary_bytes_per_tally = 5;

constexpr double least_efficiency = 0.8;

void add_points(const Config& config, Forecast& total) {
  constexpr double word = 8;
  constexpr double words_per_task = 26;
  constexpr double fixed_bytes = 100e3;
  const auto chains = static_cast<double>(config.chains);
  total.file_bytes = total.peak_disk_bytes = fixed_bytes;
  for (std::size_t point = 0; point < config.typed_count(); ++point) {
    const ChainCost cost = expected_cost(config.point(point));
    const auto record_words = static_cast<double>(event_format(config.point(point)).columns().size());
    const double shared_words =
        words_per_task + cost.tally_numbers + cost.stored_ladders * (3 * (cost.rungs + 1) + record_words);
    const double in_journals = chains * word * (shared_words + 2 * cost.stored_ladders);
    const double in_summary = summary_bytes_per_tally * cost.tally_numbers;
    const double in_file = chains * word * (shared_words + 4 * cost.stored_ladders) + in_summary;
    total.overhead_seconds +=
        point_overhead_seconds + cost.pilot_seconds * std::min(chains, static_cast<double>(total.ranks)) +
        chains * (task_overhead_seconds + word * cost.tally_numbers / tally_bytes_per_second);
    total.cpu_seconds += chains * cost.seconds;
    total.longest_task_seconds = std::max(total.longest_task_seconds, cost.seconds);
    total.file_bytes += in_file;
    total.peak_disk_bytes += in_file + in_journals;
    total.rank_0_bytes += root_bytes_per_point + 2 * in_summary + chains * root_bytes_per_task;
  }
}

/// `total.cpu_seconds` comes in as the sampling alone.
void add_schedule(Forecast& total) {
  const auto workers = static_cast<double>(total.ranks * total.threads);
  const auto tasks = static_cast<double>(total.tasks);
  const double sampling = total.cpu_seconds;
  const double mean_task = sampling / tasks;
  const double sampling_wall = std::max(total.longest_task_seconds, std::ceil(tasks / workers) * mean_task);
  total.rank_0_seconds = root_seconds_per_task * tasks +
                         root_seconds_per_point * static_cast<double>(total.points) +
                         root_seconds_per_rank * static_cast<double>(total.ranks - 1);
  total.cpu_seconds += total.overhead_seconds;
  total.wall_seconds = sampling_wall + total.overhead_seconds / workers + total.rank_0_seconds;
  total.efficiency = sampling / (workers * total.wall_seconds);
  if (total.efficiency >= least_efficiency) return;

  const std::string for_workers =
      counted(total.ranks * total.threads, total.threads == 1 ? "rank" : "thread");
  const double idle = sampling_wall - sampling / workers;
  const std::string loss =
      fmt::format("only {:.0f}% of the time would go into sampling", 100 * total.efficiency);
  if (idle > total.wall_seconds - sampling_wall) {
    total.warnings.push_back(
        fmt::format("{} too few for {}: {}. Raise scan.chains and lower scan.samples, or ask for fewer",
                    counted(total.tasks, "task") + (total.tasks == 1 ? " is" : " are"), for_workers, loss));
  } else if (total.wall_seconds > 1) {
    total.warnings.push_back(
        fmt::format("tasks of {} are too short for {}: {}. Raise scan.samples and lower scan.chains{}",
                    format_seconds(mean_task), for_workers, loss, workers > 1 ? ", or ask for fewer" : ""));
  }
}

}  // namespace

Forecast forecast(const Config& config, std::size_t ranks, std::size_t threads) {
  Forecast total{.ranks = ranks,
                 .threads = threads,
                 .points = config.typed_count(),
                 .tasks = config.typed_count() * config.chains};
  add_points(config, total);
  add_schedule(total);
  const double base = process_bytes + thread_bytes * static_cast<double>(threads);
  // Each rank also holds its share of the reduction.
  total.rank_bytes = base + total.rank_0_bytes / static_cast<double>(2 * ranks);
  total.rank_0_bytes += base;
  return total;
}

}  // namespace bfkl
