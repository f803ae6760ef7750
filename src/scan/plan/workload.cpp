#include "scan/plan/workload.hpp"

#include <algorithm>

namespace bfkl {
namespace {

constexpr double bundle_seconds_per_thread = 0.2;
constexpr std::size_t bundle_tasks_per_thread = 1000;

}  // namespace

std::vector<Task> Workload::refill(Plan& plan) {
  const double half_of_fair_share = plan.counts().waiting_seconds / static_cast<double>(2 * ranks_);
  const double budget =
      std::min(bundle_seconds_per_thread * static_cast<double>(threads_), half_of_fair_share);
  std::vector<Task> bundle;
  while (plan.has_task() && tasks_ < bundle_tasks_per_thread * threads_) {
    if (tasks_ >= threads_ && seconds_ + plan.next_seconds() > budget) break;
    bundle.push_back(plan.take());
    ++tasks_;
    seconds_ += bundle.back().seconds;
  }
  return bundle;
}

void Workload::finish(double task_seconds) {
  seconds_ = --tasks_ == 0 ? 0 : seconds_ - task_seconds;
}

}  // namespace bfkl
