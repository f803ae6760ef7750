#include "processes/collider/collider_sampler.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "physics/member_weights.hpp"
#include "processes/collider/dijet_record.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {

Stream collider_stream(const Stream& stream, const Collider& collider) {
  std::vector<std::uint64_t> identity = collider_key(collider);
  identity.insert(identity.end(), {stream.key0, stream.key1, stream.salt});
  return make_stream(identity);
}

ColliderSampler::ColliderSampler(const Model& model, const Collider& collider, double Y,
                                 const SamplerOptions& options)
    : Y_(Y),
      point_(model, collider, Y),
      radial_(point_.guide.model(), point_.guide.bin.high,
              {.target = {.with_angles = true},
               .guide_distortion = options.guide_distortion,
               .leaves_factors = true}),
      empty_records_(collider_events(collider).empty_records()) {
  run_pilot(collider_stream(pilot_stream(model, Y), collider), options.bound_factor);
}

/// The energy makes these weights less even than a plain ladder's. So the bound is set by the typical weight
/// of an event, which is the mean square over the mean, and few events are left above it.
void ColliderSampler::run_pilot(const Stream& stream, double bound_factor) {
  constexpr std::uint64_t least_trials = 4096;
  constexpr std::uint64_t most_trials = 1 << 18;
  constexpr std::size_t least_found = 64;
  log_bound_ = radial_.log_bound();
  double sizes = 0;
  double squares = 0;
  std::size_t found = 0;
  for (std::uint64_t done = 0; done < least_trials || (found < least_found && done < most_trials);
       done += largest_batch()) {
    sample(stream, done, largest_batch());
    for (std::size_t i = 0; i < largest_batch(); ++i) {
      const double weight = weights(i).front();
      sizes += std::abs(weight);
      squares += weight * weight;
      found += weight != 0 ? 1 : 0;
    }
  }
  log_bound_ = found < least_found
                   ? std::nullopt
                   : std::optional(radial_.log_bound() + portable::log(1.5 * bound_factor * squares / sizes));
}

const TrialBatch& ColliderSampler::sample(const Stream& stream, std::uint64_t first_trial, std::size_t count,
                                          bool is_profiled) {
  TrialBatch& batch = radial_.batch();
  DijetBatch& dijets = *batch_;
  stream_ = stream;
  draw_separations(point_, stream, first_trial, count, batch, dijets);
  radial_.sample(stream, first_trial, count);
  for (const auto step : {set_couplings, turn_rungs, weigh_ends})
    step(point_, radial_.point(), batch, dijets);

  const double unit = portable::exp(radial_.log_bound() - log_bound_.value()) * picobarn_per_inverse_gev2 / 2;
  LadderRecords& records = batch.records;
  weights_.resize(count * point_.choices.size());
  double* weights = weights_.data();
  for (std::size_t i = 0; i < count; ++i) {
    // The other factors of a trial without a weight may be no numbers.
    const bool counts = records.weight[i] != 0 && dijets.volume[i] > 0;
    const double common = unit * records.weight[i] * dijets.volume[i];
    for (const auto [coupling, density] : point_.choices)
      *weights++ = counts ? common * dijets.couplings[coupling][i] * dijets.densities[density][i] : 0;
    batch.reweigh(i, static_cast<float>(*(weights - point_.choices.size())));
    const float cosine = counts ? std::clamp(dijets.turned[RungSum::cos_phi][i], -1.0F, 1.0F) : 1;
    records.cos_phi[i] = cosine;
    records.cos_2phi[i] = 2 * cosine * cosine - 1;
    records.cos_3phi[i] = (4 * cosine * cosine - 3) * cosine;
  }
  records.has_rungs = is_profiled;
  if (is_profiled && point_.collider.bin) stretch_rapidities();
  return batch;
}

ColliderSampler::Trial ColliderSampler::trial(std::size_t index) const {
  const double Y = point_.guide.bin.high - radial_.batch().shortfall[index];
  // A float may have put a jet just outside its range.
  const double y_max = point_.collider.y_max * (1 - 1e-11);
  return {Y, std::max(std::min<double>(batch_->y_a[index], y_max - Y), -y_max), batch_->volume[index]};
}

void ColliderSampler::stretch_rapidities() {
  TrialBatch& batch = radial_.batch();
  std::array<float, max_batch> stretches{};
  for (std::size_t i = 0; i < batch.records.count; ++i) stretches[i] = static_cast<float>(Y_ / trial(i).Y);
  for (const auto [first, size] : batch.records.rows) {
    for (std::size_t i = first; i < first + size; ++i) {
      const auto ladder = static_cast<std::size_t>(batch.records.ladder[i]);
      batch.records.y[i] =
          (batch.records.y[i] - static_cast<float>(batch.shortfall[ladder])) * stretches[ladder];
    }
  }
}

void ColliderSampler::extract_accepted(std::uint64_t most, CompleteLadders& ladders) const {
  radial_.extract_accepted(most, ladders);
  ladders.records = empty_records_;
  const Stream stream = collision_stream(stream_);
  Ladder ladder;
  std::vector<double> further;
  for (std::size_t i = 0; i < ladders.size(); ++i) {
    const std::size_t index = ladders.trial[i] - radial_.batch().first_trial;
    ladders.copy_to(i, ladder);
    RandomSequence random(stream, Purpose::ends, ladders.trial[i]);
    const Collision collision =
        dijet_collision(point_.model, point_.collider, ladder, trial(index).y_a, random);
    further.clear();
    for (const double weight : weights(index).subspan(1))
      further.push_back(ladder.weight * weight / weights(index).front());
    append_member_weights(point_.model, point_.collider, ladder, collision, {}, further);
    append_collision(collision, further, ladders.records);
  }
}

}  // namespace bfkl
