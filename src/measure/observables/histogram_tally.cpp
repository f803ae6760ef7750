#include "measure/observables/histogram_tally.hpp"

#include <algorithm>
#include <utility>

namespace bfkl {

HistogramTally::HistogramTally(Slot first, std::vector<double> edges)
    : first_(first), edges_(std::move(edges)), batch_(booked_bins()) {}

std::optional<std::size_t> HistogramTally::bin_of(double x) const {
  if (edges_.empty()) return x >= 0 ? std::optional(static_cast<std::size_t>(x)) : std::nullopt;
  if (!(x >= edges_.front() && x <= edges_.back())) return std::nullopt;
  // Most histograms have equal bins, which need no search.
  const double along = (x - edges_.front()) / (edges_.back() - edges_.front());
  const std::size_t guess =
      along < 1 ? static_cast<std::size_t>(along * static_cast<double>(booked_bins())) : 0;
  if (guess < booked_bins() && edges_[guess] <= x && x < edges_[guess + 1]) return guess;
  return std::upper_bound(edges_.begin(), edges_.end() - 1, x) - edges_.begin() - 1;
}

void HistogramTally::end_batch(double weight, Tallies& tallies) {
  const std::span<RatioSums> entries = tallies.entries(first_.tally, first_.index + batch_.size());
  for (std::size_t bin = 0; bin < batch_.size(); ++bin)
    entries[first_.index + bin].add_unit(batch_[bin], weight);
  batch_.assign(booked_bins(), 0);
}

std::vector<RatioSums> HistogramTally::sums(const Tallies& tallies) const {
  std::vector<RatioSums> bins(edges_.empty() ? tallies[first_.tally].size() : booked_bins());
  for (std::size_t bin = 0; bin < bins.size(); ++bin) {
    bins[bin] = tallies[Slot{first_.tally, first_.index + bin}];
    // A batch adds nothing to the open bins beyond its last, but every batch adds to the first.
    bins[bin].b = bins.front().b;
    bins[bin].bb = bins.front().bb;
  }
  return bins;
}

JudgedHistogram HistogramTally::finish(const Tallies& tallies, const Sample& sample) const {
  if (tallies[first_.tally].empty()) return {};
  return per_unit(edges_, sample.bins(sums(tallies)));
}

std::vector<double> equal_edges(double low, double high, std::size_t bins) {
  std::vector<double> edges(bins + 1, high);
  for (std::size_t i = 0; i < bins; ++i)
    edges[i] = low + (high - low) * static_cast<double>(i) / static_cast<double>(bins);
  return edges;
}

JudgedHistogram per_unit(std::vector<double> edges, JudgedCurve counts) {
  for (std::size_t bin = 0; bin < counts.value.size(); ++bin) {
    const double width = edges.at(bin + 1) - edges[bin];
    if (MaybeEstimate& count = counts.value[bin])
      count = Estimate{count->value / width, count->error / width};
  }
  return {{std::move(edges), std::move(counts.value)}, counts.reason};
}

}  // namespace bfkl
