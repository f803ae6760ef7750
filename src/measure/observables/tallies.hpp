// A chain's sums for every observable.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "core/ratio_sums.hpp"

namespace bfkl {

/// Files store these numbers: add new series at the end.
enum class Series : std::size_t {
  scalars,
  multiplicity_distribution,
  rung_interval,
  abs_log_q,
  density,
  hard_fraction,
  multi_regge_fraction,
  profile_fits,
  phi_distribution,
  jet_scalars,
  jet_count,
  jet_pt,
  jet_rapidity,
  metropolis_moves,
  mixing,
  mean_ladder,
};
constexpr std::size_t series_count = static_cast<std::size_t>(Series::mean_ladder) + 1;

/// Each series is a list of ratios. It may be shorter in one chain than in another, and a missing entry is
/// all zeros. So a histogram without an upper end is read through `open_histogram`.
class Tallies {
 public:
  const std::vector<RatioSums>& operator[](Series series) const {
    return series_[static_cast<std::size_t>(series)];
  }

  /// The first `size` entries of a series, which grows to hold them.
  std::span<RatioSums> entries(Series series, std::size_t size);

  /// Adds another chain's sums, with its ladder weights multiplied by `scale`.
  void merge(const Tallies& other, double scale);

  void clear();

  /// For each series that is not empty: its number, its size, then a, b, aa, ab and bb of each entry.
  std::vector<double> pack() const;

  /// Throws std::runtime_error on numbers that `pack` cannot have written.
  static Tallies unpack(std::span<const double> packed);

 private:
  std::array<std::vector<RatioSums>, series_count> series_;
};

/// The shares of a histogram whose series grows as needed. Batches that did not reach an entry added nothing
/// to its denominator, so that is taken from the first entry, which every batch adds to.
Curve open_histogram(const std::vector<RatioSums>& series);

/// The estimate of each entry.
Curve estimates(const std::vector<RatioSums>& series);

}  // namespace bfkl
