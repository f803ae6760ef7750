// Sums the jet observables over accepted ladders. A batch is one unit of the errors.
#pragma once

#include <cstddef>
#include <vector>

#include "bfkl/jets.hpp"
#include "bfkl/ladder.hpp"
#include "measure/observables/histogram_tally.hpp"
#include "measure/observables/ladder_consumer.hpp"
#include "measure/results/point_summary.hpp"

namespace bfkl {

class JetTally : public LadderConsumer {
 public:
  JetTally(const JetSettings& settings, double Y, std::size_t rapidity_bins);

  void add(const CompleteLadders& ladders, Tallies& tallies) override;

  void add(const Ladder& ladder);

  /// Moves the ladders added since the last call into `tallies`.
  void finish_batch(Tallies& tallies);

  /// Sets the results of the group `jets`.
  void summarise(const Tallies& tallies, PointSummary& point) const;

 private:
  /// Each sum is weighted by the ladders' weights.
  struct Batch {
    double ladders = 0;
    double jets = 0;
    double gaps = 0;
    double gap_widths = 0;
  };

  JetSettings settings_;
  double Y_;
  Batch batch_;
  HistogramTally by_count_{{TallyId{10}}};
  HistogramTally by_pt_{{TallyId{11}}};  ///< from pt_min, in equal steps of ln pt, up to the hardest jet
  HistogramTally by_rapidity_;
  Ladder ladder_;  ///< its gluons and weight alone
  std::vector<Jet> jets_;
};

}  // namespace bfkl
