#include "measure/chain/exact_source.hpp"

#include <algorithm>
#include <optional>

#include "measure/observables/ladder_tally.hpp"
#include "measure/observables/move_tally.hpp"
#include "measure/observables/signs.hpp"
#include "sampler/metropolis/metropolis.hpp"
#include "sampler/trials/exact_sampler.hpp"

namespace bfkl {
namespace {

/// Batches are the units of most errors, so even one chain has about 32, if they can fill a vector.
std::uint64_t batch_size(std::uint64_t samples, std::uint64_t largest) {
  const std::uint64_t smallest = std::min<std::uint64_t>(max_lanes, (samples + 3) / 4);
  return std::clamp<std::uint64_t>(samples / 32 / max_lanes * max_lanes, smallest, largest);
}

class ExactSource : public BatchSource {
 public:
  explicit ExactSource(const PointSpec& spec)
      : spec_(spec),
        sampler_(spec.model, spec.Y, spec.bound_factor, spec.guide_distortion),
        batch_size_(batch_size(spec.samples, sampler_.largest_batch())),
        tally_(spec) {
    if (spec.sweeps > 0) metropolis_.emplace(spec.model);
  }

  const RadialLadders& sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals,
                                    Tallies& tallies) override {
    const std::uint64_t extracted = metropolis_ ? all_ladders : wanted;
    const std::uint64_t count = std::min(batch_size_, spec_.samples - totals.trials);
    const LadderRecords& trials = sampler_.sample(stream, totals.trials, count, extracted > 0);
    add_weights(trials, totals, tallies);
    sampler_.extract_accepted(extracted, accepted_);
    if (metropolis_) {
      tally_moves(metropolis_->run(stream, spec_.sweeps, accepted_), tallies);
      metropolis_->measure(accepted_, swept_);
    }
    tally_.add(metropolis_ ? swept_ : trials, tallies);
    return accepted_;
  }

 private:
  /// Here each trial is a unit of its own.
  void add_weights(const LadderRecords& trials, ChainTotals& totals, Tallies& tallies) const {
    ChainTotals batch;
    SignTally signs;
    for (std::size_t i = 0; i < trials.count; ++i) {
      const double weight = trials.weight[i];
      const double accepted = sampler_.accepted_weight(i);
      batch.weight.add_unit(weight, 1);
      batch.accepted_weight.add_unit(accepted, 1);
      batch.accepted += accepted != 0 ? 1 : 0;
      signs.add(weight, accepted != 0);
      batch.weight_fourths += (weight * weight) * (weight * weight);
    }
    signs.finish_batch(batch.accepted, tallies);
    totals.trials += trials.count;
    totals.offered += trials.count;
    totals.accepted += batch.accepted;
    totals.log_bound = sampler_.log_bound();
    totals.weight.merge(batch.weight);
    totals.accepted_weight.merge(batch.accepted_weight);
    totals.weight_fourths += batch.weight_fourths;
  }

  PointSpec spec_;
  ExactSampler sampler_;
  std::uint64_t batch_size_;
  LadderTally tally_;
  std::optional<Metropolis> metropolis_;
  RadialLadders accepted_;
  LadderRecords swept_;
};

}  // namespace

std::unique_ptr<BatchSource> make_exact_source(const PointSpec& spec) {
  return std::make_unique<ExactSource>(spec);
}

}  // namespace bfkl
