#include "measure/observables/ladder_tally.hpp"

#include "core/portable_math.hpp"
#include "measure/observables/signs.hpp"

namespace bfkl {
namespace {

constexpr Slot weight_under_weights{TallyId{0}, 9};
constexpr Slot profiled_batches{tally_named("profiled_batches")};
constexpr std::array<Result, 1> sample_size{{{"effective_ladders", ResultKind::number,
                                              "the worth of the sample in independent, unweighted ladders"}}};

void sum_ladders(const LadderRecords& ladders, Batch& batch) {
  double all = 0;
  double squares = 0;
  double slope = 0;
  double hard = 0;
  batch.weight_by_rungs.assign(ladders.rows.size() + 1, 0);
  for (std::size_t i = 0; i < ladders.count; ++i) {
    const double weight = ladders.weight[i];
    all += weight;
    squares += weight * weight;
    slope += weight * ladders.slope[i];
    hard += ladders.first_log_x[i] > batch.rungs.hard_log_x ? weight : 0;
    batch.weight_by_rungs[static_cast<std::size_t>(ladders.rungs[i])] += weight;
  }
  batch.ladders = &ladders;
  batch.weight = all;
  batch.weight_squares = squares;
  batch.slope = slope;
  batch.hard_at_start = hard;
}

}  // namespace

LadderTally::LadderTally(const PointSpec& spec) : has_records_(spec.trials.has_records) {
  batch_.rungs.Y = spec.Y;
  // A hair above 1 GeV, so that rounding cannot make an end of exactly 1 GeV hard.
  batch_.rungs.hard_log_x = static_cast<float>(-2 * portable::log(spec.model.mu) + 4e-6);
  batch_.rungs.set_bins(spec.bins);
#define BFKL_MAKE(name) observables_.push_back(make_##name(spec));
  BFKL_OBSERVABLES(BFKL_MAKE)
#undef BFKL_MAKE
}

void LadderTally::add(const LadderRecords& ladders, Tallies& tallies, const SideTrials& side) {
  batch_.side = &side;
  sum_ladders(ladders, batch_);
  if (ladders.has_rungs) {
    sum_rungs(ladders, batch_.rungs);
    tallies.add(profiled_batches, 0, 1);
  }
  tally_sample_size(batch_.weight, batch_.weight_squares, tallies);
  for (const auto& observable : observables_) observable->add(batch_, tallies);
}

void LadderTally::summarise(const Tallies& tallies, PointSummary& point) const {
  for (const auto& observable : observables_) observable->summarise(tallies, point);
  if (!has_records_) point.clear_values({point.main, "variations"});
  point.declare(sample_size);
  const RatioSums weight = tallies[weight_under_weights];
  point.set("effective_ladders", weight.a > 0 ? weight.b * weight.b / weight.a : 0);
}

void tally_sample_size(double weight, double weight_squares, Tallies& tallies) {
  tallies.add(weight_under_weights, weight_squares, weight);
}

Sample accepted_sample(const Tallies& tallies) {
  return {.batches = signed_batches(tallies)};
}

Sample trial_sample(const Tallies& tallies) {
  const RatioSums weight = tallies[weight_under_weights];
  const double magnitudes = weight.b + 2 * negative_weight(tallies);
  return {magnitudes > 0 ? weight.a / magnitudes : 1, signed_batches(tallies)};
}

Sample rung_sample(const Tallies& tallies) {
  Sample sample = trial_sample(tallies);
  // Before algorithm 5, every batch was profiled.
  if (const RatioSums batches = tallies[profiled_batches]; batches.bb > 0)
    sample.batches = batches.even_units();
  return sample;
}

double effective_batches(const Tallies& tallies) {
  const RatioSums weight = tallies[weight_under_weights];
  return weight.bb > 0 ? weight.b * weight.b / weight.bb : 0;
}

}  // namespace bfkl
