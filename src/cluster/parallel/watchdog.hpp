// A thread that keeps a job from hanging on a rank that has fallen silent. It never calls MPI, so it works
// wherever the main thread is stuck.
#pragma once

#include <atomic>
#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <vector>

namespace bfkl {

enum class ExitStatus { done = 0, failed = 1, bad_input = 2, stopped = 75 };

class Watchdog {
 public:
  Watchdog();

  /// `hosts` goes by rank, and may be short.
  void introduce(std::size_t own_rank, std::vector<std::string> hosts);

  /// "rank 3 on node7".
  std::string name_of(std::size_t rank) const;

  /// While this is on, the process ends by force if it outlives a request to stop by 20 to 30 s.
  void enforce_stops(bool enforce) { enforcing_ = enforce; }

  /// The process has only to leave MPI. If that takes longer than `seconds`, it ends by force.
  void expect_exit(ExitStatus status, double seconds);

  /// While it lives, the main thread waits for that rank. If an answer `is_due`, a long wait is logged.
  class Wait {
   public:
    Wait(Watchdog& watchdog, std::size_t rank, bool is_due);
    Wait(const Wait&) = delete;
    Wait& operator=(const Wait&) = delete;
    ~Wait();

   private:
    Watchdog& watchdog_;
  };

 private:
  struct Awaited {
    std::size_t rank = 0;
    bool is_due = false;
    double seconds = 0;
    double next_warning = 60;
  };
  struct Exit {
    ExitStatus status;
    double seconds_left;
  };

  void tick();
  std::string name(std::size_t rank) const;
  std::string cause_of_delay() const;

  std::atomic<bool> enforcing_ = false;
  mutable std::mutex mutex_;  ///< for all below
  std::size_t own_rank_ = 0;
  std::vector<std::string> hosts_;
  std::optional<Awaited> awaited_;
  std::optional<Exit> exit_;
  double seconds_since_stop_ = 0;
  std::jthread thread_;  ///< last, so that it ends before the others go
};

}  // namespace bfkl
