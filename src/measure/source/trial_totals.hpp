// What the sources of method `exact` share: the plan of a batch, and its way into a chain's totals.
#pragma once

#include <cstdint>
#include <span>

#include "measure/observables/chain_state.hpp"
#include "measure/observables/tallies.hpp"
#include "sampler/trials/trial_batch.hpp"

namespace bfkl {

/// Batches are the units of most errors, so even one chain has about 32, if they can fill a vector.
std::uint64_t batch_size(std::uint64_t samples, std::uint64_t largest);

/// Whether a batch counts towards the results that are sums over rungs, such as the profiles. Those sums
/// would take a seventh of a run, so after a chain's first trials only every eighth batch does.
bool profiles_batch(std::uint64_t first_trial, std::uint64_t batch_size);

inline Kept kept_for(bool gives_ladders, bool is_profiled) {
  return gives_ladders ? Kept::replay : is_profiled ? Kept::rungs : Kept::ladders;
}

struct BatchPlan {
  std::uint64_t first = 0;
  std::uint64_t count = 0;
  double log_bound = 0;
};

/// A chain keeps the bound that it began under, even if this build's pilot rounds differently.
BatchPlan next_batch(const ChainTotals& totals, std::uint64_t samples, std::uint64_t largest,
                     double own_log_bound);

/// The totals of a whole chain whose cuts or energy leave no room.
ChainTotals weightless_trials(std::uint64_t samples);

/// Here each trial is a unit of its own.
void add_weights(std::span<const float> weights, std::span<const float> accepted_weights, double log_bound,
                 ChainTotals& totals, Tallies& tallies);
void add_trials(const TrialBatch& trials, double log_bound, ChainTotals& totals, Tallies& tallies);

}  // namespace bfkl
