// The summary's `run`: all that may differ between two runs with the same results.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "scan/plan/forecast.hpp"

namespace bfkl {

struct RunRecord {
  std::string command;
  std::size_t ranks = 1;
  std::size_t threads = 1;
  double other_ranks_cpu_seconds = 0;
  double sampling_seconds = 0;
  std::optional<double> merge_start{};
  std::uint64_t tasks_computed = 0;
  std::uint64_t tasks_reused = 0;
  bool has_journalled = false;  ///< any work; not in the JSON

  struct Status {
    std::string state;
    std::uint64_t tasks_done = 0;
    std::uint64_t tasks_expected = 0;
    double fraction_done = 0;
  };
  std::optional<Status> status{};
};

/// With the times up to now, the build and the instruction set.
std::string run_json(const RunRecord& record);

/// The SLURM job that wrote a summary, or nothing.
std::string job_of_summary(const std::string& summary_json);

std::string forecast_json(const Forecast& forecast, const std::string& resolved_input);

/// What tells one build from another; `version_text` adds the instruction set in use.
std::string build_text();
std::string version_text();

}  // namespace bfkl
