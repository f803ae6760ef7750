#include "processes/dis/dis_source.hpp"

#include <optional>

#include "measure/observables/ladder_tally.hpp"
#include "measure/source/trial_totals.hpp"
#include "processes/dis/dis_keys.hpp"
#include "processes/dis/dis_sampler.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl::dis {
namespace {

void tally_parts(const LadderRecords& records, const std::vector<Sampler::Trial>& trials, Tallies& tallies) {
  const std::span<RatioSums> sums = tallies.entries(longitudinal_sums.tally, 3);
  for (std::size_t i = 0; i < records.count; ++i) {
    const double weight = records.weight[i];
    const double of_charm = trials[i].flavour == charm ? weight : 0;
    sums[longitudinal_sums.index].add_unit(weight * trials[i].longitudinal, weight);
    sums[charm_sums.index].add_unit(of_charm, weight);
    sums[charm_longitudinal_sums.index].add_unit(of_charm * trials[i].longitudinal, weight);
  }
}

class DisSource : public BatchSource {
 public:
  explicit DisSource(const PointSpec& spec)
      : spec_(spec),
        collision_(collision_of(spec)),
        options_{.bound_factor = spec.bound_factor, .guide_distortion = spec.guide_distortion},
        tally_(spec) {
    if (light.is_open(spec.model, collision_.Q2, spec.Y))
      own_log_bound_ = sampler_.emplace(spec.model, collision_, spec.Y, options_).ladders().log_bound();
    options_.target = whole_ladders(spec.model);
  }

  void sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals, Tallies& tallies,
                    CompleteLadders& accepted) override {
    if (!sampler_) {
      totals = weightless_trials(spec_.samples);
      accepted = {};
      return;
    }
    ExactSampler& ladders = sampler_->ladders();
    const auto [first, count, log_bound] =
        next_batch(totals, spec_.samples, ladders.largest_batch(), own_log_bound_);
    const bool gives_ladders = wanted > 0 && !options_.target.with_angles;
    ladders.set_log_bound(log_bound);
    const bool is_profiled = profiles_batch(first, batch_size(spec_.samples, ladders.largest_batch()));
    const TrialBatch& batch = sampler_->sample(stream, first, count, kept_for(gives_ladders, is_profiled));
    ladders.batch().records.has_rungs = is_profiled;
    add_trials(batch, ladders.log_bound(), totals, tallies);
    tally_parts(batch.records, sampler_->trials(), tallies);
    ladders.extract_accepted(gives_ladders ? wanted : 0, accepted);
    SideTrials side;
    if (wanted > 0 && !gives_ladders) {
      // A vertex that depends on the angle needs trials of its own for complete ladders.
      if (!angular_) angular_.emplace(spec_.model, collision_, spec_.Y, options_);
      angular_->sample(target_stream(stream, options_.target), first, count, Kept::replay);
      angular_->ladders().extract_accepted(wanted, accepted);
      side.turned_weights = accepted.weight;
    }
    tally_.add(batch.records, tallies, side);
  }

 private:
  PointSpec spec_;
  Collision collision_;
  SamplerOptions options_;
  std::optional<Sampler> sampler_;  ///< none if x leaves no room for a quark pair
  std::optional<Sampler> angular_;
  double own_log_bound_ = 0;
  LadderTally tally_;
};

}  // namespace

std::unique_ptr<BatchSource> make_dis_source(const PointSpec& spec) {
  return std::make_unique<DisSource>(spec);
}

}  // namespace bfkl::dis
