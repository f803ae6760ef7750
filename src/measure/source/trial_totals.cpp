#include "measure/source/trial_totals.hpp"

#include <algorithm>

#include "measure/observables/signs.hpp"

namespace bfkl {

std::uint64_t batch_size(std::uint64_t samples, std::uint64_t largest) {
  const std::uint64_t smallest = std::min<std::uint64_t>(max_lanes, (samples + 3) / 4);
  return std::clamp<std::uint64_t>(samples / 32 / max_lanes * max_lanes, smallest, largest);
}

bool profiles_batch(std::uint64_t first_trial, std::uint64_t batch_size) {
  return first_trial < 10 * max_batch || first_trial / batch_size % 8 == 0;
}

BatchPlan next_batch(const ChainTotals& totals, std::uint64_t samples, std::uint64_t largest,
                     double own_log_bound) {
  return {totals.trials, std::min(batch_size(samples, largest), samples - totals.trials),
          totals.trials > 0 ? totals.log_bound : own_log_bound};
}

ChainTotals weightless_trials(std::uint64_t samples) {
  ChainTotals totals;
  totals.trials = totals.offered = samples;
  totals.weight.b = totals.weight.bb = static_cast<double>(samples);
  totals.accepted_weight = totals.weight;
  return totals;
}

void add_weights(std::span<const float> weights, std::span<const float> accepted_weights, double log_bound,
                 ChainTotals& totals, Tallies& tallies) {
  ChainTotals batch;
  SignTally signs;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const double weight = weights[i];
    const double accepted = accepted_weights[i];
    batch.weight.a += weight;
    batch.weight.aa += weight * weight;
    batch.accepted_weight.a += accepted;
    batch.accepted_weight.aa += accepted * accepted;
    batch.accepted += accepted != 0 ? 1 : 0;
    signs.add(weight, accepted != 0);
    batch.weight_fourths += (weight * weight) * (weight * weight);
  }
  for (RatioSums* sums : {&batch.weight, &batch.accepted_weight}) {
    sums->ab = sums->a;  // each denominator is 1
    sums->b = sums->bb = static_cast<double>(weights.size());
  }
  signs.finish_batch(batch.accepted, tallies);
  totals.trials += weights.size();
  totals.offered += weights.size();
  totals.accepted += batch.accepted;
  totals.log_bound = log_bound;
  totals.weight.merge(batch.weight);
  totals.accepted_weight.merge(batch.accepted_weight);
  totals.weight_fourths += batch.weight_fourths;
}

void add_trials(const TrialBatch& trials, double log_bound, ChainTotals& totals, Tallies& tallies) {
  add_weights({trials.records.weight.data(), trials.records.count}, trials.accepted_weight, log_bound, totals,
              tallies);
}

}  // namespace bfkl
