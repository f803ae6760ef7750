#include "processes/collider/collider_source.hpp"

#include <algorithm>
#include <optional>

#include "core/assert.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "measure/source/trial_totals.hpp"
#include "processes/collider/collider_sampler.hpp"

namespace bfkl {
namespace {

class ColliderSource : public BatchSource {
 public:
  ColliderSource(const PointSpec& spec, const Collider& collider) : spec_(spec), tally_(spec) {
    BFKL_ASSERT(collider.tables != nullptr && spec.sweeps == 0);
    if (is_forbidden(spec.model, collider, spec.Y)) return;
    own_log_bound_ = sampler_
                         .emplace(spec.model, collider, spec.Y,
                                  SamplerOptions{.bound_factor = spec.bound_factor,
                                                 .guide_distortion = spec.guide_distortion})
                         .log_bound();
    side_.variations.resize(scale_choices(collider).size() - 1);
  }

  void sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals, Tallies& tallies,
                    CompleteLadders& accepted) override {
    if (!sampler_ || !own_log_bound_) {
      totals = weightless_trials(spec_.samples);
      accepted = {};
      return;
    }
    const auto [first, count, log_bound] =
        next_batch(totals, spec_.samples, sampler_->largest_batch(), *own_log_bound_);
    sampler_->set_log_bound(log_bound);
    const TrialBatch& batch = sampler_->sample(
        stream, first, count, profiles_batch(first, batch_size(spec_.samples, sampler_->largest_batch())));
    add_trials(batch, log_bound, totals, tallies);
    fill_side(batch.records, *sampler_);
    tally_.add(batch.records, tallies, side_);
    sampler_->extract_accepted(wanted, accepted);
  }

 private:
  void fill_side(const LadderRecords& records, const ColliderSampler& sampler) {
    std::vector<SideTrials::EndAngle>& angles = side_.end_angles.emplace();
    angles.reserve(records.count);
    std::ranges::fill(side_.variations, std::array<double, 4>{});
    for (std::size_t i = 0; i < records.count; ++i) {
      angles.push_back({records.weight[i], records.cos_phi[i]});
      const std::array<double, 4> harmonics{1, records.cos_phi[i], records.cos_2phi[i], records.cos_3phi[i]};
      const double* weight = sampler.weights(i).data();
      for (std::array<double, 4>& sums : side_.variations) {
        const double varied = *++weight;
        sums = {sums[0] + varied, sums[1] + varied * harmonics[1], sums[2] + varied * harmonics[2],
                sums[3] + varied * harmonics[3]};
      }
    }
  }

  PointSpec spec_;
  std::optional<ColliderSampler> sampler_;
  std::optional<double> own_log_bound_;
  LadderTally tally_;
  SideTrials side_;
};

}  // namespace

std::unique_ptr<BatchSource> make_collider_source(const PointSpec& spec) {
  return std::make_unique<ColliderSource>(spec, spec.collider.value());
}

}  // namespace bfkl
