// The rounds of scan.intercept_precision. Each is decided by the chains of the rounds before it and by
// nothing else, so a run that resumes goes through the same rounds, and finds their chains stored.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "measure/results/point_summary.hpp"
#include "scan/input/config.hpp"
#include "scan/intercept/next_round.hpp"
#include "scan/plan/plan.hpp"
#include "scan/plan/point_numbers.hpp"

namespace bfkl {

using StateReader = std::function<ChainState(const Piece&)>;

class Rounds {
 public:
  /// `config` gains the added points, and must outlive the rounds. The first round is the typed scan.
  Rounds(Config& config, StateReader read_state);

  /// For all rounds up to the present one. `stored` has been through `keep_unbroken`, and must outlive it.
  Plan plan(std::span<const Piece> stored) const;

  /// Ends the round of a plan that is done, with all its chains in `stored`. False if it was the last.
  bool advance(const Plan& done, std::span<const Piece> stored);

  /// After the last round: drops the stored chains and the added points that no round asked for.
  void drop_unused(std::vector<Piece>& stored);

  int round() const { return round_; }

 private:
  struct Series {
    std::vector<std::uint32_t> points;  ///< in no order
    bool finished = false;
  };

  SeriesPoint result_of(std::uint32_t point, std::span<const Piece> stored);
  bool add_trials(std::size_t series, const TrialRequest& request);

  Config& config_;
  StateReader read_state_;
  AddedNumbers added_;
  std::vector<Series> series_;
  std::vector<std::uint64_t> chains_;  ///< of each point; empty in the first round
  std::vector<SeriesPoint> results_;   ///< of each point, kept until it gets more trials
  int round_ = 0;
};

/// The limit that kept a series from its precision, and what to change.
std::string why_rounds_ended(const Config& config, std::size_t series, std::span<const PointSummary> points);

}  // namespace bfkl
