// Which ranks owe the root a report, and for how long.
#pragma once

#include <cstddef>
#include <optional>
#include <set>
#include <vector>

namespace bfkl {

class RollCall {
 public:
  /// Every rank but 0 owes a first report. It is silent once it has owed one for `patience` seconds.
  RollCall(std::size_t ranks, double patience);

  void expect(std::size_t rank) { owing_since_[rank] = now_; }

  /// True if it had been silent.
  bool hear(std::size_t rank);

  /// Lets time pass, and returns the ranks that have newly fallen silent. A long step counts as a short one,
  /// since the root itself was then not listening: it was busy, or the whole job was suspended.
  std::vector<std::size_t> advance(double seconds);

  const std::set<std::size_t>& silent() const { return silent_; }

  /// Of the ranks that are silent.
  double shortest_silence() const;

 private:
  double patience_;
  double now_ = 0;
  double last_call_ = 0;
  std::vector<std::optional<double>> owing_since_;
  std::set<std::size_t> silent_;
};

}  // namespace bfkl
