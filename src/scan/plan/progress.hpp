// The progress line.
#pragma once

#include <string>

#include "scan/plan/plan.hpp"

namespace bfkl {

/// `work_seconds` is the expected cost of what was computed in `wall_seconds`.
std::string progress_text(const Plan::Counts& counts, double work_seconds, double wall_seconds);

/// Rewrites one line on a terminal. Elsewhere it logs plain lines, ever more rarely.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void update(const Plan::Counts& counts, double work_seconds);

 private:
  bool terminal_;
  double start_;
  double next_;
};

}  // namespace bfkl
