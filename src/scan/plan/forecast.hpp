// What a run is expected to cost, before any chains that a precision adds.
#pragma once

#include <cstdint>

#include "scan/input/config.hpp"

namespace bfkl {

struct Forecast {
  std::uint64_t points = 0;
  std::uint64_t tasks = 0;
  double cpu_seconds = 0;
  double longest_task_seconds = 0;
  double file_bytes = 0;
  double peak_disk_bytes = 0;  ///< during the merge, when the journals and the file both exist
};

Forecast forecast(const Config& config);

}  // namespace bfkl
