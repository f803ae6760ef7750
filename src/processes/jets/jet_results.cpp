#include "processes/jets/jet_results.hpp"

#include <cmath>
#include <numbers>
#include <string_view>

#include "core/portable_math.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "processes/jets/jet_keys.hpp"

namespace bfkl {
namespace {

/// A choice's entries are one for each Sum, and then its weight over the central one.
constexpr TallyId jet_pair_sums = tally_named("jet_pair");
constexpr std::size_t over_central = 7;
constexpr std::size_t entries_of_a_choice = 8;

/// Of the central weight: cos(m phi) over cos(n phi), in the order of their sums.
struct MomentRatio {
  std::string_view name;
  std::size_t m;
  std::size_t n;
};
constexpr TallyId moment_ratio_sums = tally_named("jet_pair_moments");
constexpr std::array<MomentRatio, 3> moment_ratios{
    {{"cos_2phi_over_cos_phi", 2, 1}, {"cos_3phi_over_cos_phi", 3, 1}, {"cos_3phi_over_cos_2phi", 3, 2}}};

constexpr std::array<Result, 1> resolution_result{
    {{"resolution", ResultKind::number, "the least pT of the ladder's ends", "GeV"}}};

std::vector<double> angle_edges() {
  return equal_edges(0, std::numbers::pi, 36);
}

std::vector<double> cosine_edges() {
  std::vector<double> edges = angle_edges();
  for (double& edge : edges) edge = -portable::cos(edge);
  edges.front() = -1;
  edges.back() = 1;
  return edges;
}

}  // namespace

JetResults::JetResults(const PointSpec& spec)
    : has_veto_(JetKeys(spec).veto), angles_({tally_named("jet_pair_angles")}, cosine_edges()) {
  const double resolution = JetKeys(spec).resolution;
  choices_.push_back({0, resolution});
  for (const Variation& variation : jet_variations(spec)) {
    choices_.push_back({(variation.slot + 1) * entries_of_a_choice,
                        variation.slot == doubled_resolution_slot ? 2 * resolution : resolution});
  }
}

void JetResults::fill(const TaggedJets& jets, std::span<const double> weights, double unit) {
  const double c = jets.cos_phi;
  const auto counted = [](bool counts) { return static_cast<double>(counts); };
  const std::array<double, sums> factors{1,
                                         c,
                                         2 * c * c - 1,
                                         (4 * c * c - 3) * c,
                                         counted(jets.is_exclusive),
                                         counted(jets.passes_veto),
                                         counted(jets.has_gap)};
  for (std::size_t i = 0; i < choices_.size(); ++i) {
    const double weight = weights[i] * unit;
    for (std::size_t sum = 0; sum < sums; ++sum) choices_[i].batch[sum] += weight * factors[sum];
  }
  angles_.fill(-c, weights[0] * unit);
}

void JetResults::end_batch(double trials, Tallies& tallies) {
  const double central = choices_.front().batch[all];
  angles_.end_batch(central, tallies);
  const std::array<double, sums>& moments = choices_.front().batch;
  for (std::size_t i = 0; i < moment_ratios.size(); ++i)
    tallies.add({moment_ratio_sums, i}, moments[moment_ratios[i].m], moments[moment_ratios[i].n]);
  const std::span<RatioSums> tally =
      tallies.entries(jet_pair_sums, choices_.back().first_entry + entries_of_a_choice);
  for (Choice& choice : choices_) {
    const std::span<RatioSums> entries = tally.subspan(choice.first_entry);
    const std::array<double, sums>& batch = choice.batch;
    entries[all].add_unit(batch[all], trials);
    entries[over_central].add_unit(batch[all], central);
    for (const Sum sum : {cos_phi, cos_2phi, cos_3phi, gap}) entries[sum].add_unit(batch[sum], batch[all]);
    for (const Sum sum : {exclusive, vetoed}) entries[sum].add_unit(batch[all], batch[sum]);
    choice.batch = {};
  }
}

void JetResults::set_ratios(const Choice& choice, const Tallies& tallies, ResultTable& table) const {
  const Sample sample = trial_sample(tallies);
  const auto sums_of = [&](Sum sum) { return tallies[Slot{jet_pair_sums, choice.first_entry + sum}]; };
  table.set("cos_phi", sample.mean(sums_of(cos_phi), 1));
  table.set("cos_2phi", sample.mean(sums_of(cos_2phi), 1));
  table.set("cos_3phi", sample.mean(sums_of(cos_3phi), 1));
  table.set("all_over_exclusive", sample.mean(sums_of(exclusive), 1));
  if (!has_veto_) return;
  table.set("all_over_vetoed", sample.mean(sums_of(vetoed), 1));
  table.set("gap_fraction", sample.bin(sums_of(gap)));
}

void JetResults::summarise(const Tallies& tallies, PointSummary& point) const {
  const MaybeEstimate central = point.estimate("cross_section");
  const bool has_events = central && *central != Estimate{};
  std::vector<ResultTable> rows = point.rows("variations");
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Choice& choice = choices_[i + 1];
    rows[i].declare(jet_ratio_results);
    rows[i].declare(resolution_result);
    rows[i].set("resolution", choice.resolution);
    if (!has_events) continue;
    set_ratios(choice, tallies, rows[i]);
    // The sums are in units of the bound, which the central result has already turned into picobarn.
    JudgedEstimate mean = trial_sample(tallies).ratio(tallies[Slot{jet_pair_sums, choice.first_entry + all}]);
    const RatioSums ratio = tallies[Slot{jet_pair_sums, choice.first_entry + over_central}];
    if (mean.value && ratio.a != 0) {
      const double value = central->value * ratio.a / ratio.b;
      mean.value = Estimate{value, std::abs(value / mean.value->value) * mean.value->error};
    }
    rows[i].set("cross_section", mean);
  }
  point.set("variations", rows);
  if (!has_events) return;
  set_ratios(choices_.front(), tallies, point);
  for (std::size_t i = 0; i < moment_ratios.size(); ++i)
    point.set(moment_ratios[i].name, trial_sample(tallies).ratio(tallies[Slot{moment_ratio_sums, i}]));
  point.set("phi_distribution", per_unit(angle_edges(), trial_sample(tallies).bins(angles_.sums(tallies))));
}

}  // namespace bfkl
