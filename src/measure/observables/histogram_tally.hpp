// The accumulator of every histogram: book it, fill it batch by batch, and finish it from all chains' sums.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "measure/observables/tallies.hpp"
#include "measure/results/judge.hpp"

namespace bfkl {

class HistogramTally {
 public:
  /// Its sums lie from `first` on. Without edges it has the bins 0, 1, 2 and so on, as many as are filled.
  explicit HistogramTally(Slot first, std::vector<double> edges = {});

  /// Empty outside the edges. The last edge belongs to the last bin.
  std::optional<std::size_t> bin_of(double x) const;

  void fill(double x, double weight) {
    if (const std::optional<std::size_t> bin = bin_of(x)) fill_bin(*bin, weight);
  }

  void fill_bin(std::size_t bin, double weight) {
    if (bin >= batch_.size()) batch_.resize(bin + 1);
    batch_[bin] += weight;
  }

  /// Adds what was filled as one independent unit. `weight` is that of all the batch's ladders.
  void end_batch(double weight, Tallies& tallies);

  /// Of each bin, over the weight of all ladders.
  std::vector<RatioSums> sums(const Tallies& tallies) const;

  /// Entries a ladder, per unit of the binned quantity. It is null if no batch has been added.
  JudgedHistogram finish(const Tallies& tallies, const Sample& sample) const;

  const std::vector<double>& edges() const { return edges_; }

 private:
  std::size_t booked_bins() const { return edges_.empty() ? 1 : edges_.size() - 1; }

  Slot first_;
  std::vector<double> edges_;
  std::vector<double> batch_;
};

/// The bins + 1 equally spaced points from `low` to `high`.
std::vector<double> equal_edges(double low, double high, std::size_t bins);

/// Divides each bin by its width.
JudgedHistogram per_unit(std::vector<double> edges, JudgedCurve counts);

}  // namespace bfkl
