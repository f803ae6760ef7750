#include "processes/jets/jet_source.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/portable_math.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "measure/observables/signs.hpp"
#include "measure/source/trial_totals.hpp"
#include "processes/jets/jet_keys.hpp"
#include "processes/jets/jet_pilot.hpp"
#include "processes/jets/jet_record.hpp"
#include "processes/jets/jet_results.hpp"
#include "processes/jets/jet_sampler.hpp"

namespace bfkl {
namespace {

class JetSource : public BatchSource {
 public:
  JetSource(const PointSpec& spec, const JetPoint& point, std::shared_ptr<const JetPilot> pilot)
      : samples_(spec.samples),
        own_log_bound_(pilot->log_bound.value() +
                       portable::log(spec.bound_factor / static_cast<double>(pilot->attempts))),
        pilot_(std::move(pilot)),
        sampler_(point),
        results_(spec),
        recorder_(spec, point) {}

  /// A trial's weight is the sum of its attempts', so the chain's unit is an attempt's bound over their
  /// number.
  void sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals, Tallies& tallies,
                    CompleteLadders& accepted) override {
    const std::size_t attempts = pilot_->attempts;
    const auto [first, count, log_bound] = next_batch(
        totals, samples_, std::max(JetSampler::largest_batch / attempts, max_lanes), own_log_bound_);
    const JetBatch& batch = sampler_.sample(pilot_->guide, stream, first * attempts, count * attempts);
    const double unit = portable::exp(-log_bound) / static_cast<double>(attempts);
    recorder_.clear(accepted);
    trials_.assign(count, {});
    SignTally signs;
    std::uint64_t kept_events = 0;
    for (std::size_t i = 0; i < batch.events.size(); ++i) {
      const JetEvent& event = batch.events[i];
      const double weight = batch.weights_of(i)[0] * unit;
      const bool is_kept = event.u_acceptance < std::abs(weight) * event.bias;
      Trial& trial = trials_[event.trial / attempts - first];
      trial.weight += weight;
      signs.add(weight, is_kept);
      results_.fill(event.jets, batch.weights_of(i), unit);
      if (!is_kept) continue;
      const double kept = std::copysign(std::max(std::abs(weight), 1 / event.bias), weight);
      trial.accepted_weight += kept;
      if (kept_events++ < wanted) recorder_.append(batch, i, kept, stream, sampler_.densities(), accepted);
    }
    signs.finish_batch(kept_events, tallies);
    results_.end_batch(static_cast<double>(count), tallies);
    totals.log_bound = log_bound;
    totals.offered += count * attempts;
    totals.accepted += kept_events;
    add_to_totals(totals, tallies);
  }

 private:
  struct Trial {
    double weight = 0;
    double accepted_weight = 0;
  };

  /// Each trial is a unit of its own.
  void add_to_totals(ChainTotals& totals, Tallies& tallies) const {
    ChainTotals batch;
    for (const auto [weight, accepted_weight] : trials_) {
      batch.weight.add_unit(weight, 1);
      batch.accepted_weight.add_unit(accepted_weight, 1);
      batch.weight_fourths += (weight * weight) * (weight * weight);
    }
    tally_sample_size(batch.weight.a, batch.weight.aa, tallies);
    totals.trials += trials_.size();
    totals.weight.merge(batch.weight);
    totals.accepted_weight.merge(batch.accepted_weight);
    totals.weight_fourths += batch.weight_fourths;
  }

  std::uint64_t samples_;
  double own_log_bound_;
  std::shared_ptr<const JetPilot> pilot_;
  JetSampler sampler_;
  JetResults results_;
  JetRecorder recorder_;
  std::vector<Trial> trials_;
};

/// Where no trial can pass the cuts, a chain ends at once.
class NoJetSource : public BatchSource {
 public:
  explicit NoJetSource(const PointSpec& spec) : samples_(spec.samples) {}

  void sample_batch(const Stream& /*stream*/, std::uint64_t /*wanted*/, ChainTotals& totals,
                    Tallies& /*tallies*/, CompleteLadders& accepted) override {
    totals = weightless_trials(samples_);
    accepted = {};
  }

 private:
  std::uint64_t samples_;
};

}  // namespace

std::unique_ptr<BatchSource> make_jet_source(const PointSpec& spec, bool has_room) {
  const JetPoint point = jet_point(spec);
  const std::shared_ptr<const JetPilot> pilot = has_room ? jet_pilot(point) : nullptr;
  if (!pilot || !pilot->log_bound) return std::make_unique<NoJetSource>(spec);
  return std::make_unique<JetSource>(spec, point, pilot);
}

}  // namespace bfkl
