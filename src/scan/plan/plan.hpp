// Which chains a run still has to compute, longest first.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "measure/observables/chain_state.hpp"
#include "scan/input/config.hpp"
#include "scan/plan/piece.hpp"

namespace bfkl {

/// The CPU time of a task without trials.
constexpr double task_overhead_seconds = 3e-5;

struct Task {
  std::uint32_t point = 0;
  std::uint64_t chain = 0;
  std::uint64_t samples = 0;
  double seconds = 0;  ///< the expected cost of the whole chain
  Piece checkpoint;    ///< with no trials for a chain that starts afresh
};

/// With a precision, a point ends at the least count of chains, from `chains` on, that meets it. That count
/// does not depend on how the work was done, and it never falls when the input asks for more. Rounds only
/// decide how far to compute ahead; chains past the final count are dropped.
class Plan {
 public:
  using TotalsReader = std::function<ChainTotals(const Piece&)>;

  /// `stored` has been through `keep_unbroken`. It and `config` must outlive the plan.
  /// It is a plan for the typed points, unless `chains` gives a count for each point, whatever its precision.
  Plan(const Config& config, std::span<const Piece> stored, TotalsReader read_totals,
       std::span<const std::uint64_t> chains = {});

  /// False also while running tasks have yet to decide whether there is another round.
  bool has_task() const { return !waiting_.empty(); }
  double next_seconds() const { return waiting_.top().first; }
  Task take();
  void finish(std::uint32_t point, std::uint64_t chain, const ChainTotals& totals);
  bool done() const { return unsettled_ == 0; }

  /// The chains that belong to a point's result, once the plan is done.
  std::uint64_t chains(std::uint32_t point) const { return points_[point].round_end; }
  double chain_seconds(std::uint32_t point) const { return points_[point].seconds; }

  struct Counts {
    std::uint64_t expected = 0;  ///< with a forecast of the rounds to come
    std::uint64_t reused = 0;
    std::uint64_t computed = 0;
    double expected_seconds = 0;
    double reused_seconds = 0;   ///< with the stored part of unfinished chains
    double waiting_seconds = 0;  ///< of the tasks that `take` can give now
  };
  const Counts& counts() const { return counts_; }

 private:
  struct Point {
    double seconds = 0;  ///< of a mean chain
    double samples = 0;  ///< likewise
    std::optional<double> precision;
    std::uint64_t next = 0;  ///< the first chain that is neither stored nor handed out
    std::uint64_t round_end = 0;
    std::uint64_t unfinished = 0;  ///< in this round
    std::uint64_t expected = 0;
    std::uint64_t judged = 0;  ///< the chains in `merged`
    ChainTotals merged;
    std::map<std::uint64_t, ChainTotals> computed;  ///< in this round; kept only for a precision
  };

  const Piece* stored(std::uint32_t point, std::uint64_t chain) const;
  void skip_stored(std::uint32_t index);
  void open_round(std::uint32_t index, std::uint64_t end);
  void close_finished_rounds(std::uint32_t index);
  bool meets_precision(std::uint32_t index);
  void expect(Point& point, std::uint64_t chains);

  const Config& config_;
  std::span<const Piece> stored_;
  TotalsReader read_totals_;
  std::vector<Point> points_;
  std::priority_queue<std::pair<double, std::uint32_t>> waiting_;  ///< a chain's seconds, and its point
  std::size_t unsettled_;
  Counts counts_;
};

}  // namespace bfkl
