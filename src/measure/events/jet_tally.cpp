#include "measure/events/jet_tally.hpp"

#include <algorithm>
#include <numbers>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

void fill(std::vector<double>& histogram, double position, double weight) {
  const auto bin = static_cast<std::size_t>(std::max(position, 0.0));
  if (bin >= histogram.size()) histogram.resize(bin + 1);
  histogram[bin] += weight;
}

void add_histogram(const std::vector<double>& histogram, double ladders, Series series, Tallies& tallies) {
  const std::span<RatioSums> entries = tallies.entries(series, histogram.size());
  for (std::size_t bin = 0; bin < histogram.size(); ++bin) entries[bin].add_unit(histogram[bin], ladders);
}

}  // namespace

JetTally::JetTally(const JetSettings& settings, double Y, std::size_t rapidity_bins)
    : settings_(settings), Y_(Y), rapidity_bins_(rapidity_bins) {}

void JetTally::add(const CompleteLadders& ladders, Tallies& tallies) {
  for (std::size_t index = 0; index < ladders.size(); ++index) {
    ladder_.weight = ladders.weight[index];
    ladder_.gluons.resize(ladders.gluons(index));
    for (std::size_t row = ladders.first_gluon(index); Gluon & gluon : ladder_.gluons) {
      gluon = {ladders.y[row], ladders.kx[row], ladders.ky[row]};
      ++row;
    }
    add(ladder_);
  }
  finish_batch(tallies);
}

void JetTally::add(const Ladder& ladder) {
  find_jets(ladder.gluons, settings_, jets_);
  const double weight = ladder.weight;
  const auto count = static_cast<double>(jets_.size());
  batch_.ladders += weight;
  batch_.negative -= std::min(weight, 0.0);
  batch_.jets += weight * count;
  fill(batch_.by_count, count, weight);
  if (jets_.size() > 1) {
    batch_.gaps += weight * (count - 1);
    batch_.gap_widths += weight * (jets_.back().y - jets_.front().y);
  }
  const auto bins = static_cast<double>(rapidity_bins_);
  for (const Jet& jet : jets_) {
    const double decades = portable::log(jet.pt / settings_.pt_min) / std::numbers::ln10;
    fill(batch_.by_pt, decades * jet_pt_bins_per_decade, weight);
    fill(batch_.by_rapidity, std::min(jet.y / Y_ * bins, bins - 1), weight);
  }
}

void JetTally::finish_batch(Tallies& tallies) {
  tallies.add(jet_multiplicity_sums, batch_.jets, batch_.ladders);
  tallies.add(jet_gap_sums, batch_.gap_widths, batch_.gaps);
  tallies.add(jet_sign_sums, batch_.negative, batch_.ladders);
  batch_.by_rapidity.resize(rapidity_bins_);
  add_histogram(batch_.by_count, batch_.ladders, jet_count_sums, tallies);
  add_histogram(batch_.by_pt, batch_.ladders, jet_pt_sums, tallies);
  add_histogram(batch_.by_rapidity, batch_.ladders, jet_rapidity_sums, tallies);
  batch_ = {};
}

}  // namespace bfkl
