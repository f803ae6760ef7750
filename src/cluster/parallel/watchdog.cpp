#include "cluster/parallel/watchdog.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <utility>

#include "runtime/log.hpp"
#include "runtime/stop.hpp"

namespace bfkl {
namespace {

/// Time is counted in ticks, so that none passes while the whole job is suspended.
constexpr double tick_seconds = 0.25;

/// The first rank to end takes the job with it. That should be the root, which knows whom it waits for, or
/// else rank 1, so that thousands do not say the same.
double grace_seconds(std::size_t rank) {
  return 20 + 5 * static_cast<double>(std::min<std::size_t>(rank, 2));
}

/// The log may lie on the very file system that hangs.
[[noreturn]] void end_by_force(ExitStatus status, const std::string& cause) {
  std::thread([status] {
    std::this_thread::sleep_for(std::chrono::seconds(2));
    std::_Exit(static_cast<int>(status));
  }).detach();
  log_warning(cause);
  std::_Exit(static_cast<int>(status));
}

}  // namespace

Watchdog::Watchdog() : thread_(repeat_every(tick_seconds, [this] { tick(); })) {}

void Watchdog::introduce(std::size_t own_rank, std::vector<std::string> hosts) {
  const std::lock_guard guard(mutex_);
  own_rank_ = own_rank;
  hosts_ = std::move(hosts);
}

std::string Watchdog::name_of(std::size_t rank) const {
  const std::lock_guard guard(mutex_);
  return name(rank);
}

void Watchdog::expect_exit(ExitStatus status, double seconds) {
  const std::lock_guard guard(mutex_);
  exit_ = {status, seconds};
}

Watchdog::Wait::Wait(Watchdog& watchdog, std::size_t rank, bool is_due) : watchdog_(watchdog) {
  const std::lock_guard guard(watchdog_.mutex_);
  watchdog_.awaited_ = Awaited{.rank = rank, .is_due = is_due};
}

Watchdog::Wait::~Wait() {
  const std::lock_guard guard(watchdog_.mutex_);
  watchdog_.awaited_.reset();
}

void Watchdog::tick() {
  const std::lock_guard guard(mutex_);
  if (awaited_ && (awaited_->seconds += tick_seconds) >= awaited_->next_warning && awaited_->is_due) {
    log_warning(cause_of_delay());
    awaited_->next_warning *= 4;
  }
  if (enforcing_ && stop_requested()) seconds_since_stop_ += tick_seconds;
  const bool is_overdue = seconds_since_stop_ >= grace_seconds(own_rank_);
  if (exit_) {
    if ((exit_->seconds_left -= tick_seconds) <= 0 || is_overdue)
      end_by_force(exit_->status, "MPI does not end, so some rank may be silent; ending the job by force");
  } else if (is_overdue) {
    end_by_force(ExitStatus::stopped,
                 cause_of_delay() + "; ending the job by force. The same command carries on");
  }
}

std::string Watchdog::name(std::size_t rank) const {
  return rank < hosts_.size() ? fmt::format("rank {} on {}", rank, hosts_[rank])
                              : fmt::format("rank {}", rank);
}

std::string Watchdog::cause_of_delay() const {
  if (awaited_)
    return fmt::format("{} has been silent for {:.0f} s", name(awaited_->rank), awaited_->seconds);
  return fmt::format("{} cannot stop: it waits for its disk, or in a call of MPI that needs every rank",
                     hosts_.empty() ? "this rank" : name(own_rank_));
}

}  // namespace bfkl
