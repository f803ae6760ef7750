// Sums the jet observables over accepted ladders. A batch is one unit of the errors.
#pragma once

#include <cstddef>
#include <vector>

#include "bfkl/jets.hpp"
#include "bfkl/ladder.hpp"
#include "measure/observables/ladder_consumer.hpp"
#include "measure/observables/tallies.hpp"

namespace bfkl {

constexpr Slot jet_multiplicity_sums{Series{9}, 0};
constexpr Slot jet_gap_sums{Series{9}, 1};
constexpr Slot jet_sign_sums{series_named("jet_signs")};  ///< of the negative weights, as a magnitude
constexpr Series jet_count_sums{10};
constexpr Series jet_pt_sums{11};
constexpr Series jet_rapidity_sums{12};

/// The histogram of pt starts at pt_min, and grows to hold the hardest jet.
constexpr double jet_pt_bins_per_decade = 10;

class JetTally : public LadderConsumer {
 public:
  JetTally(const JetSettings& settings, double Y, std::size_t rapidity_bins);

  void add(const CompleteLadders& ladders, Tallies& tallies) override;

  void add(const Ladder& ladder);

  /// Moves the ladders added since the last call into `tallies`.
  void finish_batch(Tallies& tallies);

 private:
  /// Each sum is weighted by the ladders' weights.
  struct Batch {
    double ladders = 0;
    double negative = 0;
    double jets = 0;
    double gaps = 0;
    double gap_widths = 0;
    std::vector<double> by_count{0};
    std::vector<double> by_pt{0};
    std::vector<double> by_rapidity;
  };

  JetSettings settings_;
  double Y_;
  std::size_t rapidity_bins_;
  Batch batch_;
  Ladder ladder_;  ///< its gluons and weight alone
  std::vector<Jet> jets_;
};

}  // namespace bfkl
