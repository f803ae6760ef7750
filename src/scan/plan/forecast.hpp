// What a run is expected to cost, before any chains that a precision adds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "scan/input/config.hpp"

namespace bfkl {

struct Forecast {
  std::size_t ranks = 1;
  std::size_t threads = 1;
  std::uint64_t points = 0;
  std::uint64_t tasks = 0;
  double cpu_seconds = 0;       ///< with the overhead
  double overhead_seconds = 0;  ///< of CPU, for pilots, and for journalling, merging and summing
  double longest_task_seconds = 0;
  double rank_0_seconds = 0;  ///< in which the others wait for it
  double wall_seconds = 0;    ///< without the launch
  double efficiency = 0;      ///< the share of all threads' time that goes into sampling
  double file_bytes = 0;
  double peak_disk_bytes = 0;  ///< during the merge, when the journals and the file both exist
  double rank_bytes = 0;       ///< of memory, on every rank but 0
  double rank_0_bytes = 0;
  std::vector<std::string> warnings{};  ///< of tasks that are too short or too few
};

Forecast forecast(const Config& config, std::size_t ranks, std::size_t threads);

}  // namespace bfkl
