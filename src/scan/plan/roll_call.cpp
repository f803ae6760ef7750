#include "scan/plan/roll_call.hpp"

#include <algorithm>

namespace bfkl {
namespace {

constexpr double longest_step = 0.5;  // seconds; also the time between two calls of the roll

}  // namespace

RollCall::RollCall(std::size_t ranks, double patience) : patience_(patience), owing_since_(ranks, 0.0) {
  owing_since_.front().reset();
}

bool RollCall::hear(std::size_t rank) {
  owing_since_[rank].reset();
  return silent_.erase(rank) > 0;
}

std::vector<std::size_t> RollCall::advance(double seconds) {
  now_ += std::min(seconds, longest_step);
  std::vector<std::size_t> newly_silent;
  if (now_ < last_call_ + longest_step) return newly_silent;
  last_call_ = now_;
  for (std::size_t rank = 0; rank < owing_since_.size(); ++rank) {
    if (now_ - owing_since_[rank].value_or(now_) >= patience_ && silent_.insert(rank).second)
      newly_silent.push_back(rank);
  }
  return newly_silent;
}

double RollCall::shortest_silence() const {
  double shortest = now_;
  for (const std::size_t rank : silent_)
    shortest = std::min(shortest, now_ - owing_since_[rank].value_or(now_));
  return shortest;
}

}  // namespace bfkl
