#include "sampler/trials/angular_sampler.hpp"

#include <algorithm>
#include <cmath>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "sampler/guide/angle_proposal.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {
namespace {

constexpr Target whole_ladders{.with_angles = true};

}  // namespace

AngularSampler::AngularSampler(const Model& model, double Y, const SamplerOptions& options)
    : kernel_(kernel_of(model)),
      unit_(alpha_bar(model, 0)),
      radial_(model, Y, {.target = whole_ladders, .guide_distortion = options.guide_distortion}) {
  // The radial pilot has shown that its own first trials hold enough with a weight.
  constexpr std::size_t pilot_ladders = 256;
  constexpr std::size_t pilot_batch = 64;
  const Stream stream = target_stream(pilot_stream(model, Y), whole_ladders);
  std::vector<double> log_weights;
  std::uint64_t trials = 0;
  for (; log_weights.size() < pilot_ladders; trials += pilot_batch) {
    radial_.sample(stream, trials, pilot_batch);
    radial_.extract_trials(trials_);
    for (std::size_t ladder = 0; ladder < trials_.size(); ++ladder)
      log_weights.push_back(turn_ladder(stream, trials, ladder).log);
  }
  log_bound_ = log_mean_exp(log_weights) +
               portable::log(options.bound_factor * static_cast<double>(log_weights.size()) /
                             static_cast<double>(trials));
  BFKL_ASSERT(std::isfinite(log_bound_));
}

SignedLog AngularSampler::turn_ladder(const Stream& stream, std::uint64_t first_trial, std::size_t ladder) {
  trials_.turn.resize(trials_.q.size());
  SignedLog weight{trials_.weight[ladder], radial_.log_weight(trials_.trial[ladder] - first_trial)};
  RandomSequence random(stream, Purpose::azimuths, trials_.trial[ladder]);
  for (std::size_t i = trials_.offset[ladder]; i + 1 < trials_.offset[ladder + 1]; ++i) {
    const RungMomenta rung{trials_.q[i], trials_.q[i + 1], trials_.step[i]};
    const auto [turn, density] = AngleProposal(*kernel_, rung).draw(random.uniform());
    trials_.turn[i] = turn;
    weight.multiply(kernel_->vertex(rung, angle_at(rung, turn).one_less_cos) / (unit_ * density));
  }
  return weight;
}

const RadialLadders& AngularSampler::sample(const Stream& chain, std::uint64_t first_trial, std::size_t count,
                                            std::uint64_t most_accepted) {
  const Stream stream = target_stream(chain, whole_ladders);
  radial_.sample(stream, first_trial, count);
  radial_.extract_trials(trials_);
  accepted_.clear();
  std::size_t ladder = 0;
  for (; ladder < trials_.size() && accepted_.size() < most_accepted; ++ladder) {
    const SignedLog weight = turn_ladder(stream, first_trial, ladder);
    const double size = portable::exp(weight.log - log_bound_);
    trials_.weight[ladder] = weight.sign * size;
    if (radial_.batch().u_acceptance[trials_.trial[ladder] - first_trial] < size) accepted_.push_back(ladder);
  }
  trials_.keep_first(ladder);
  return trials_;
}

void AngularSampler::extract_accepted(RadialLadders& ladders) const {
  ladders.clear();
  for (const std::size_t ladder : accepted_) {
    ladders.trial.push_back(trials_.trial[ladder]);
    ladders.weight.push_back(
        std::copysign(std::max(std::abs(trials_.weight[ladder]), 1.0), trials_.weight[ladder]));
    for (const auto column : RadialLadders::propagator_columns) {
      const double* const from = (trials_.*column).data();
      (ladders.*column)
          .insert((ladders.*column).end(), from + trials_.offset[ladder], from + trials_.offset[ladder + 1]);
    }
    ladders.offset.push_back(ladders.q.size());
  }
}

}  // namespace bfkl
