// What is measured on weighted ladders. Each observable is one file, and one line in the list below.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "measure/observables/histogram_tally.hpp"
#include "measure/observables/point_spec.hpp"
#include "measure/observables/rung_sums.hpp"
#include "measure/observables/tallies.hpp"
#include "measure/results/point_summary.hpp"
#include "sampler/trials/ladder_records.hpp"

namespace bfkl {

/// What a batch's own ladders cannot tell, from a few further trials that were drawn for it.
struct SideTrials {
  struct Moment {
    double sum = 0;          ///< in place of the sum of weight cos(m phi) over the batch
    double mean_weight = 0;  ///< of its trials, near 1 if their guide is good
  };
  std::array<std::optional<Moment>, 3> moments{};  ///< m = 1, 2 and 3, where they are small

  struct EndAngle {
    double weight = 0;
    double cos_phi = 0;
  };
  /// Between free ends, if the angles do not follow the wrapped Cauchy law.
  std::optional<std::vector<EndAngle>> end_angles{};
  /// In that case too: of the accepted ladders that were given their angles, to be stored or clustered.
  std::span<const double> turned_weights{};

  /// For each of EventFormat::variations: the batch's own sums of weight cos(m phi), from m = 0.
  std::vector<std::array<double, 4>> variations{};
};

/// One independent unit of the errors: its ladders, and sums over them that are cheapest made in one pass.
/// Weights may be negative.
struct Batch {
  const LadderRecords* ladders = nullptr;
  const SideTrials* side = nullptr;
  double weight = 0;
  double weight_squares = 0;
  double slope = 0;                     ///< weighted, like all below
  double hard_at_start = 0;             ///< the ladders whose first propagator is above 1 GeV
  std::vector<double> weight_by_rungs;  ///< entry n: the ladders with n rungs
  RungSums rungs;                       ///< if the ladders have their rungs

  /// The sum over ladders i of weight_i value_of(i).
  template <class Function>
  double weighted_sum(Function value_of) const {
    std::array<double, 4> parts{};  // so that no addition waits for the one before
    const auto term = [&](std::size_t i) { return double{ladders->weight[i]} * value_of(i); };
    std::size_t i = 0;
    for (; i + 4 <= ladders->count; i += 4)
      parts = {parts[0] + term(i), parts[1] + term(i + 1), parts[2] + term(i + 2), parts[3] + term(i + 3)};
    for (; i < ladders->count; ++i) parts[0] += term(i);
    return (parts[0] + parts[1]) + (parts[2] + parts[3]);
  }
};

/// The weighted trials behind a point's sums, and the accepted ones among them, which weigh about 1.
Sample trial_sample(const Tallies& tallies);
Sample accepted_sample(const Tallies& tallies);

/// The trials of the batches whose rungs were summed.
Sample rung_sample(const Tallies& tallies);

class Observable {
 public:
  virtual ~Observable() = default;

  virtual void add(const Batch& batch, Tallies& tallies) = 0;

  /// Declares its results, whatever the point, and sets those that apply from the sums of all chains.
  virtual void summarise(const Tallies& tallies, PointSummary& point) const = 0;
};

// In the order of their results. NAME.cpp defines make_NAME.
// clang-format off
#define BFKL_OBSERVABLES(X) \
  X(slope)                  \
  X(multiplicity)           \
  X(azimuthal_moments)      \
  X(phi_distribution)       \
  X(log_q_a)                \
  X(log_q_a_distribution)   \
  X(turned_signs)           \
  X(scale_variations)       \
  X(profiles)
// clang-format on

#define BFKL_DECLARE_MAKER(name) std::unique_ptr<Observable> make_##name(const PointSpec& spec);
BFKL_OBSERVABLES(BFKL_DECLARE_MAKER)
#undef BFKL_DECLARE_MAKER

}  // namespace bfkl
