#include "measure/source/exact_source.hpp"

#include <cmath>
#include <optional>

#include "core/portable_math.hpp"
#include "measure/observables/ladder_tally.hpp"
#include "measure/observables/move_tally.hpp"
#include "measure/source/trial_totals.hpp"
#include "sampler/metropolis/metropolis.hpp"
#include "sampler/trials/exact_sampler.hpp"
#include "sampler/trials/guided_moment.hpp"
#include "sampler/trials/ladder_source.hpp"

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
    options_.target = whole_ladders(spec.model);
    if (options_.target.with_angles && ends_of(spec.model).are_free()) side_.end_angles.emplace();
  }

  void sample_batch(const Stream& stream, std::uint64_t wanted, ChainTotals& totals, Tallies& tallies,
                    CompleteLadders& accepted) override {
    const auto [first, count, log_bound] =
        next_batch(totals, spec_.samples, sampler_.largest_batch(), own_log_bound_);
    const bool gives_ladders = wanted > 0 && !options_.target.with_angles;
    sampler_.set_log_bound(log_bound);
    const bool is_profiled = profiles_batch(first, batch_size_);
    const LadderRecords& trials =
        sampler_.sample(stream, first, count, kept_for(metropolis_ || gives_ladders, is_profiled));
    sampler_.batch().records.has_rungs = is_profiled;
    add_trials(sampler_.batch(), sampler_.log_bound(), totals, tallies);
    if (metropolis_) {
      sampler_.extract_accepted(all_ladders, radial_);
      tally_moves(metropolis_->run(stream, spec_.sweeps, radial_), tallies);
      metropolis_->measure(radial_, swept_);
      complete_ladders(spec_.model, stream, radial_, wanted, accepted);
    } else {
      sampler_.extract_accepted(gives_ladders ? wanted : 0, accepted);
    }
    sample_guided_moments(stream, first, count);
    if (options_.target.with_angles) sample_with_angles(stream, first, count, wanted, accepted);
    tally_.add(metropolis_ ? swept_ : trials, tallies, side_);
  }

  LadderSource* separate_ladders() override {
    if (options_.target.with_angles && !angular_) angular_.emplace(spec_.model, spec_.Y, options_);
    return angular_ ? &*angular_ : nullptr;
  }

 private:
  void sample_guided_moments(const Stream& stream, std::uint64_t first, std::uint64_t count) {
    for (std::size_t i = 0; i < guided_.size(); ++i) {
      if (!guided_[i]) continue;
      const double mean = guided_[i]->mean_weight(stream, first / batch_size_);
      side_.moments[i] = {
          static_cast<double>(count) * mean * portable::exp(guided_[i]->log_unit() - sampler_.log_bound()),
          mean};
    }
  }

  /// The trials that give the ladders and the angle between the ends, if the vertex depends on the angle.
  void sample_with_angles(const Stream& stream, std::uint64_t first, std::uint64_t count,
                          std::uint64_t wanted, CompleteLadders& accepted) {
    side_.turned_weights = {};
    if (wanted == 0 && !side_.end_angles) return;
    LadderSource& source = *separate_ladders();
    const std::uint64_t for_end_angles = (count + 15) / 16;
    source.draw(stream, first, wanted > 0 ? count : for_end_angles, wanted, accepted);
    side_.turned_weights = accepted.weight;
    if (!side_.end_angles) return;
    source.sampler().extract_trials(for_end_angles, turned_);
    side_.end_angles->clear();
    for (std::size_t i = 0; i < turned_.size(); ++i) {
      const double qx = turned_.qx[turned_.offset[i + 1] - 1];
      const double qy = turned_.qy[turned_.offset[i + 1] - 1];
      side_.end_angles->push_back({turned_.weight[i], qx / std::sqrt(qx * qx + qy * qy)});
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
  std::optional<LadderSource> angular_;  ///< built on first use
  SideTrials side_;
  CompleteLadders turned_;
  RadialLadders radial_;
  LadderRecords swept_;
};

}  // namespace

std::unique_ptr<BatchSource> make_exact_source(const PointSpec& spec) {
  return std::make_unique<ExactSource>(spec);
}

}  // namespace bfkl
