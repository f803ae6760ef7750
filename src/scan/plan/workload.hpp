// How many tasks a rank may hold at once.
#pragma once

#include <cstddef>
#include <vector>

#include "scan/plan/plan.hpp"

namespace bfkl {

/// The tasks that one rank has been given and has not finished.
class Workload {
 public:
  Workload(std::size_t threads, std::size_t ranks) : threads_(threads), ranks_(ranks) {}

  /// Takes a task for each free thread. Short tasks come in bundles, so that no thread waits for a message.
  /// The bundles shrink towards the end, so that all ranks finish together.
  std::vector<Task> refill(Plan& plan);

  void finish(double task_seconds);
  bool is_empty() const { return tasks_ == 0; }

 private:
  std::size_t threads_;
  std::size_t ranks_;
  std::size_t tasks_ = 0;
  double seconds_ = 0;
};

}  // namespace bfkl
