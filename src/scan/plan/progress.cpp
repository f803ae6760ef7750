#include "scan/plan/progress.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "runtime/log.hpp"
#include "runtime/stop.hpp"
#include "scan/plan/quantities.hpp"

namespace bfkl {

std::string progress_text(const Plan::Counts& counts, double work_seconds, double wall_seconds) {
  const double left = std::max(0.0, counts.expected_seconds - counts.reused_seconds - work_seconds);
  const std::string time_left =
      work_seconds > 0
          ? fmt::format("about {}", format_seconds(std::ceil(wall_seconds * left / work_seconds)))
          : "unknown time";
  return fmt::format("{:.0f}% done, {} of {}, {} left",
                     std::floor(100 - 100 * left / counts.expected_seconds), counts.reused + counts.computed,
                     counted(counts.expected, "chain"), time_left);
}

Progress::Progress() : terminal_(log_is_terminal()), start_(elapsed_seconds()), next_(terminal_ ? 0.2 : 2) {}

Progress::~Progress() {
  if (terminal_) log_passing("");
}

void Progress::update(const Plan::Counts& counts, double work_seconds) {
  const double wall_seconds = elapsed_seconds() - start_;
  if (wall_seconds < next_) return;
  next_ = wall_seconds + (terminal_ ? 0.2 : std::clamp(wall_seconds / 4, 3.0, 300.0));
  (terminal_ ? log_passing : log_info)(progress_text(counts, work_seconds, wall_seconds));
}

}  // namespace bfkl
