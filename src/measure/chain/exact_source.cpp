#include "measure/chain/exact_source.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/portable_math.hpp"
#include "measure/chain/trial_totals.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "measure/observables/move_tally.hpp"
#include "sampler/metropolis/metropolis.hpp"
#include "sampler/trials/angular_sampler.hpp"
#include "sampler/trials/azimuths.hpp"
#include "sampler/trials/exact_sampler.hpp"
#include "sampler/trials/guided_moment.hpp"

namespace bfkl {
namespace {

class ExactSource : public BatchSource {
 public:
  explicit ExactSource(const PointSpec& spec)
      : spec_(spec),
        options_{.bound_factor = spec.bound_factor, .guide_distortion = spec.guide_distortion},
        sampler_(spec.model, spec.Y, options_),
        own_log_bound_(sampler_.log_bound()),
        batch_size_(batch_size(spec.samples, sampler_.largest_batch())),
        tally_(spec) {
    if (spec.sweeps > 0) metropolis_.emplace(spec.model);
    for (int m = 1; m <= 3; ++m) {
      if (sampler_.measures_moment(m)) continue;
      guided_[static_cast<std::size_t>(m - 1)].emplace(spec.model, spec.Y, m, spec.samples, batch_size_,
                                                       spec.guide_distortion);
    }
    has_angular_vertex_ = sampler_.point().guide->vertex_depends_on_angle;
    if (has_angular_vertex_ && ends_of(spec.model).are_free()) side_.end_angles.emplace();
  }

  void sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals, Tallies& tallies,
                    CompleteLadders& accepted) override {
    if (has_angular_vertex_ && !angular_ && (side_.end_angles || wanted > 0))
      angular_.emplace(spec_.model, spec_.Y, options_);
    const std::uint64_t extracted = metropolis_ ? all_ladders : angular_ ? 0 : wanted;
    const std::uint64_t count = std::min(batch_size_, spec_.samples - totals.trials);
    const std::uint64_t first = totals.trials;
    sampler_.set_log_bound(first > 0 ? totals.log_bound : own_log_bound_);
    const LadderRecords& trials = sampler_.sample(stream, first, count, extracted > 0);
    add_trials(sampler_.batch(), sampler_.log_bound(), totals, tallies);
    sampler_.extract_accepted(extracted, accepted_);
    if (metropolis_) {
      tally_moves(metropolis_->run(stream, spec_.sweeps, accepted_), tallies);
      metropolis_->measure(accepted_, swept_);
    }
    sample_side_trials(stream, first, count);
    if (angular_ && wanted > 0) {
      angular_->sample(stream, first, count, wanted);
      angular_->extract_accepted(accepted_);
    }
    if (angular_) side_.turned_weights = accepted_.weight;
    tally_.add(metropolis_ ? swept_ : trials, tallies, side_);
    complete_ladders(spec_.model, stream, accepted_, wanted, accepted);
  }

 private:
  void sample_side_trials(const Stream& stream, std::uint64_t first, std::uint64_t count) {
    for (std::size_t i = 0; i < guided_.size(); ++i) {
      if (!guided_[i]) continue;
      const double mean = guided_[i]->mean_weight(stream, first / batch_size_);
      side_.moments[i] = {
          static_cast<double>(count) * mean * portable::exp(guided_[i]->log_unit() - sampler_.log_bound()),
          mean};
    }
    if (!side_.end_angles) return;
    // A ladder with its angles costs about 30 without.
    const RadialLadders& turned = angular_->sample(stream, first, (count + 15) / 16);
    side_.end_angles->clear();
    for (std::size_t i = 0; i < turned.size(); ++i) {
      draw_azimuths(spec_.model, stream, turned, i, ladder_);
      const Propagator& last = ladder_.propagators.back();
      side_.end_angles->push_back(
          {ladder_.weight, last.qx / std::sqrt(last.qx * last.qx + last.qy * last.qy)});
    }
  }

  PointSpec spec_;
  SamplerOptions options_;
  ExactSampler sampler_;
  double own_log_bound_;
  std::uint64_t batch_size_;
  LadderTally tally_;
  std::optional<Metropolis> metropolis_;
  std::array<std::optional<GuidedMoment>, 3> guided_;
  std::optional<AngularSampler> angular_;  ///< gives the ladders, if the vertex depends on the angle
  bool has_angular_vertex_ = false;
  SideTrials side_;
  Ladder ladder_;
  RadialLadders accepted_;
  LadderRecords swept_;
};

}  // namespace

std::unique_ptr<BatchSource> make_exact_source(const PointSpec& spec) {
  return std::make_unique<ExactSource>(spec);
}

}  // namespace bfkl
