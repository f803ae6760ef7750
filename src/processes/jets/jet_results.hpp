// The results of the two jets furthest apart, from all weighted events and under every variation.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "measure/observables/histogram_tally.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/results/point_summary.hpp"
#include "physics/jet_events.hpp"

namespace bfkl {

/// What jet events have beside the results of a collider.
constexpr std::array<Result, 3> jet_ratio_results{{
    {"all_over_exclusive",
     ResultKind::estimate,
     "all events over those with exactly two jets",
     "1",
     {"all/exclusive", "Further jets"}},
    {"all_over_vetoed",
     ResultKind::estimate,
     "all events over those without a third jet",
     "1",
     {"all/vetoed", "Further jets"}},
    {"gap_fraction",
     ResultKind::estimate,
     "share without a jet between the pair",
     "1",
     {"gap fraction", "Further jets"}},
}};

class JetResults {
 public:
  explicit JetResults(const PointSpec& spec);

  /// `weights` begin with the event's own and those of `jet_variations`, and are multiplied by `unit`.
  void fill(const TaggedJets& jets, std::span<const double> weights, double unit);

  /// Adds what was filled as one independent unit.
  void end_batch(double trials, Tallies& tallies);

  /// The point must have its cross section, and its rows of `variations`.
  void summarise(const Tallies& tallies, PointSummary& point) const;

 private:
  /// A weight's sums, over all events and with each of these as a factor.
  enum Sum : std::size_t { all, cos_phi, cos_2phi, cos_3phi, exclusive, vetoed, gap, sums };

  /// One of the weights.
  struct Choice {
    std::size_t first_entry = 0;  ///< in the tally
    double resolution = 0;
    std::array<double, sums> batch{};
  };

  void set_ratios(const Choice& choice, const Tallies& tallies, ResultTable& table) const;

  bool has_veto_;
  std::vector<Choice> choices_;
  HistogramTally angles_;  ///< in -cos(phi)
};

}  // namespace bfkl
