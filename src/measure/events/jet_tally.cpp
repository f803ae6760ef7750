#include "measure/events/jet_tally.hpp"

#include <algorithm>
#include <numbers>

#include "core/portable_math.hpp"
#include "measure/observables/observable.hpp"

namespace bfkl {
namespace {

constexpr Slot jet_multiplicity_sums{TallyId{9}, 0};
constexpr Slot jet_gap_sums{TallyId{9}, 1};
constexpr Slot jet_rapidity_sums{TallyId{12}};
constexpr double jet_pt_bins_per_decade = 10;

}  // namespace

JetTally::JetTally(const JetSettings& settings, double Y, std::size_t rapidity_bins)
    : settings_(settings), Y_(Y), by_rapidity_(jet_rapidity_sums, equal_edges(0, Y, rapidity_bins)) {}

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
  batch_.jets += weight * count;
  by_count_.fill_bin(jets_.size(), weight);
  if (jets_.size() > 1) {
    batch_.gaps += weight * (count - 1);
    batch_.gap_widths += weight * (jets_.back().y - jets_.front().y);
  }
  for (const Jet& jet : jets_) {
    const double decades = portable::log(jet.pt / settings_.pt_min) / std::numbers::ln10;
    by_pt_.fill(std::max(decades, 0.0) * jet_pt_bins_per_decade, weight);
    by_rapidity_.fill(std::clamp(jet.y, 0.0, Y_), weight);
  }
}

void JetTally::finish_batch(Tallies& tallies) {
  tallies.add(jet_multiplicity_sums, batch_.jets, batch_.ladders);
  tallies.add(jet_gap_sums, batch_.gap_widths, batch_.gaps);
  for (HistogramTally* histogram : {&by_count_, &by_pt_, &by_rapidity_})
    histogram->end_batch(batch_.ladders, tallies);
  batch_ = {};
}

void JetTally::summarise(const Tallies& tallies, PointSummary& point) const {
  const Sample sample = accepted_sample(tallies);
  point.set("jets.multiplicity", sample.share(tallies[jet_multiplicity_sums]));
  const RatioSums gaps = tallies[jet_gap_sums];
  point.set("jets.mean_gap", gaps.bb > 0 ? sample.mean(gaps) : JudgedEstimate{{}, "no ladder has two jets"});
  const std::vector<RatioSums> by_count = by_count_.sums(tallies);
  point.set("jets.gap_fraction", sample.share(by_count.empty() ? RatioSums{} : by_count.front()));
  point.set("jets.multiplicity_distribution", sample.bins(by_count));
  point.set("jets.rapidity", by_rapidity_.finish(tallies, sample));

  const std::vector<RatioSums> by_pt = by_pt_.sums(tallies);
  std::vector<double> edges;
  for (std::size_t edge = 0; edge <= by_pt.size(); ++edge) {
    const double decades = static_cast<double>(edge) / jet_pt_bins_per_decade;
    edges.push_back(settings_.pt_min * portable::exp(decades * std::numbers::ln10));
  }
  point.set("jets.pt", per_unit(edges, sample.bins(by_pt)));
}

}  // namespace bfkl
