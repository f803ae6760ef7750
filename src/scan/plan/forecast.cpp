#include "scan/plan/forecast.hpp"

#include <algorithm>

#include "measure/chain/cost.hpp"

namespace bfkl {

Forecast forecast(const Config& config) {
  constexpr double word = 8;
  constexpr double words_per_task = 26;
  constexpr double fixed_bytes = 100e3;
  constexpr double summary_bytes_per_tally = 9;
  const auto chains = static_cast<double>(config.chains);
  Forecast total{.points = config.typed_count(), .tasks = config.typed_count() * config.chains};
  total.file_bytes = total.peak_disk_bytes = fixed_bytes;
  for (std::size_t point = 0; point < config.typed_count(); ++point) {
    const ChainCost cost = expected_cost(config.point(point));
    const double shared_words =
        words_per_task + cost.tally_numbers + cost.stored_ladders * 3 * (cost.rungs + 1);
    const double in_journals = chains * word * (shared_words + 2 * cost.stored_ladders);
    const double in_file = chains * word * (shared_words + 4 * cost.stored_ladders) +
                           summary_bytes_per_tally * cost.tally_numbers;
    total.cpu_seconds += chains * cost.seconds;
    total.longest_task_seconds = std::max(total.longest_task_seconds, cost.seconds);
    total.file_bytes += in_file;
    total.peak_disk_bytes += in_file + in_journals;
  }
  return total;
}

}  // namespace bfkl
