#include "processes/collider/collider_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/member_weights.hpp"
#include "physics/trajectory.hpp"
#include "processes/collider/dijet_record.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {
namespace {

/// Its place in the list, to which it is added if it is new.
std::size_t place_of(double value, std::vector<double>& values) {
  if (std::ranges::find(values, value) == values.end()) values.push_back(value);
  return static_cast<std::size_t>(std::ranges::find(values, value) - values.begin());
}

}  // namespace

Stream collider_stream(const Stream& stream, const Collider& collider) {
  std::vector<std::uint64_t> identity = collider_key(collider);
  identity.insert(identity.end(), {stream.key0, stream.key1, stream.salt});
  return make_stream(identity);
}

ColliderSampler::ColliderSampler(const Model& model, const Collider& collider, double Y,
                                 const SamplerOptions& options)
    : model_(model),
      collider_(collider),
      Y_(Y),
      guide_(model, collider, Y),
      ends_(ends_of(guide_.model())),
      radial_(guide_.model(), collider.rapidities(Y).high,
              {.target = {.with_angles = true},
               .guide_distortion = options.guide_distortion,
               .leaves_vertices = true}),
      log_q2_end_(2 * portable::log(ends_.q_b)),
      log_sqrt_s_(portable::log(collider.sqrt_s)),
      guide_coefficients_(model.running.n_f),
      empty_records_(collider_events(collider).empty_records()) {
  for (const auto [xi_r, xi_f] : scale_choices(collider)) {
    const double used_xi_r = collider.alpha_from_pdf ? xi_r : 1;
    choices_.push_back(
        {place_of(portable::log(used_xi_r), log_xi_r_), place_of(portable::log(xi_f), log_xi_f_)});
    if (couplings_->coefficients.size() < log_xi_r_.size())
      couplings_->coefficients.emplace_back(model.running.n_f, used_xi_r);
  }
  BFKL_ASSERT(log_xi_r_.size() <= most_couplings && log_xi_f_.size() <= most_couplings);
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
    for (std::size_t i = 0; i < trials_.size(); ++i) {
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

const TrialBatch& ColliderSampler::sample(const Stream& stream, std::uint64_t first_trial,
                                          std::size_t count) {
  TrialBatch& batch = radial_.batch();
  const double longest = collider_.rapidities(Y_).high;
  stream_ = stream;
  trials_.assign(count, {});
  weights_.assign(count * choices_.size(), 0);
  std::array<double, max_batch> uniforms{};
  for (std::size_t i = 0; i < count; ++i) {
    const RandomBlock random = random_block(stream, Purpose::ends, first_trial + i, 2);
    const auto [Y, volume] = guide_.draw_separation(to_uniform(random[0]));
    trials_[i] = {.Y = Y, .volume = volume};
    batch.shortfall[i] = longest - Y;
    uniforms[i] = to_uniform(random[1]);
  }
  radial_.sample(stream, first_trial, count);
  for (std::size_t i = 0; i < count; ++i) set_couplings(i);
  turn_rungs(radial_.point(), batch, *couplings_, turned_);

  const double unit = portable::exp(radial_.log_bound() - log_bound_.value());
  LadderRecords& records = batch.records;
  for (std::size_t i = 0; i < count; ++i) {
    if (records.weight[i] != 0) weigh(i, uniforms[i], unit);
    const auto weight = static_cast<float>(weights(i).front());
    const auto cosine = static_cast<float>(turned_[i].cos_phi);
    records.weight[i] = weight;
    batch.accepted_weight[i] = batch.u_acceptance[i] < std::abs(weight)
                                   ? std::copysign(std::max(std::abs(weight), 1.0F), weight)
                                   : 0;
    records.cos_phi[i] = cosine;
    records.cos_2phi[i] = 2 * cosine * cosine - 1;
    records.cos_3phi[i] = (4 * cosine * cosine - 3) * cosine;
  }
  if (collider_.bin) stretch_rapidities();
  return batch;
}

void ColliderSampler::set_couplings(std::size_t index) {
  const TrialBatch& batch = radial_.batch();
  const double log_mean_q = log_q2_end_ / 2 + (double{batch.first_b[index]} + batch.finished.b[index]) / 4;
  for (std::size_t choice = 0; choice < log_xi_r_.size(); ++choice) {
    const double alpha_s = collider_.alpha_from_pdf
                               ? collider_.tables->alpha_s(log_mean_q + log_xi_r_[choice])
                               : model_.alpha_s.value_or(0);
    couplings_->alpha_bar[choice][index] = static_cast<float>(to_alpha_bar(alpha_s));
  }
}

/// What a fixed coupling gives: (N_c alpha)^2 and, if it is not the guide's, the change of all the Regge
/// factors. `l` and `dy` are the last propagator's.
double ColliderSampler::coupling_factor(std::size_t index, std::size_t choice, double l, double dy) const {
  const double a = couplings_->alpha_bar[choice][index];
  const double vertices = std::numbers::pi * std::numbers::pi * a * a;
  if (!collider_.alpha_from_pdf) return vertices;
  const double first_order = turned_[index].first_order + dy * l;
  const double second_order = turned_[index].second_order + dy * l * l;
  const auto exponent = [&](double coupling, const NllCoefficients& c) {
    return model_.kernel == KernelKind::ll
               ? coupling * first_order
               : c.regge_exponent(coupling, trials_[index].Y, first_order, second_order);
  };
  return vertices * portable::exp(exponent(1 / double{radial_.point().rapidity_unit}, guide_coefficients_) -
                                  exponent(a, couplings_->coefficients[choice]));
}

void ColliderSampler::weigh(std::size_t index, double uniform, double unit) {
  const TrialBatch& batch = radial_.batch();
  Trial& trial = trials_[index];
  const TurnedLadder& turned = turned_[index];
  const double first_log_q2 = log_q2_end_ + batch.first_b[index];
  const double last_log_q2 = log_q2_end_ + batch.finished.b[index];
  const double first = portable::exp(first_log_q2 / 2);
  const double last = portable::exp(last_log_q2 / 2);

  std::array log_x{first_log_q2 / 2, last_log_q2 / 2 + trial.Y};
  if (collider_.energy == EnergyRule::all) {
    // The records' rapidities start at the shortfall.
    const double ratio = portable::exp(trial.Y);
    const double shift = batch.shortfall[index] > 0 ? portable::exp(batch.shortfall[index]) : 1;
    log_x = {portable::log(first + last / ratio + model_.mu * turned.backward * shift),
             portable::log(first + last * ratio + model_.mu * turned.forward / shift)};
  }
  for (double& fraction : log_x) fraction -= log_sqrt_s_;
  const auto [y_a, volume] = guide_.draw_first_rapidity(log_x, trial.Y, uniform);
  trial.y_a = y_a;
  trial.volume *= volume;
  if (volume == 0) return;

  std::array<double, most_couplings> densities{};
  for (std::size_t choice = 0; choice < log_xi_f_.size(); ++choice) {
    const double log_mu_f = (first_log_q2 + last_log_q2) / 4 + log_xi_f_[choice];
    densities[choice] =
        collider_.tables->F(log_x[0] - y_a, log_mu_f) * collider_.tables->F(log_x[1] + y_a, log_mu_f);
  }
  const auto x_of = [&](double q) { return q * q / (model_.mu * model_.mu); };
  const double l = collider_.alpha_from_pdf ? trajectory_logarithm(x_of(last)) : 0;
  const double dy = batch.finished.slack[index] * radial_.point().rapidity_unit + model_.dy_min;
  std::array<double, most_couplings> couplings{};
  for (std::size_t choice = 0; choice < log_xi_r_.size(); ++choice) {
    couplings[choice] = turned.vertices[choice] *
                        (model_.alpha_s ? coupling_factor(index, choice, l, dy)
                                        : std::numbers::pi * std::numbers::pi *
                                              alpha_bar(model_, x_of(first)) * alpha_bar(model_, x_of(last)));
  }
  const double common = batch.records.weight[index] * unit * trial.volume * picobarn_per_inverse_gev2 / 2 /
                        (ends_.a->at(first_log_q2) * ends_.b->at(last_log_q2));
  for (std::size_t i = 0; i < choices_.size(); ++i)
    weights_[index * choices_.size() + i] =
        common * couplings[choices_[i].coupling] * densities[choices_[i].density];
}

void ColliderSampler::stretch_rapidities() {
  TrialBatch& batch = radial_.batch();
  std::array<float, max_batch> stretches{};
  for (std::size_t i = 0; i < trials_.size(); ++i) stretches[i] = static_cast<float>(Y_ / trials_[i].Y);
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
    const Collision collision = dijet_collision(model_, collider_, ladder, trials_[index].y_a, random);
    further.clear();
    for (const double weight : weights(index).subspan(1))
      further.push_back(ladder.weight * weight / weights(index).front());
    append_member_weights(model_, collider_, ladder, collision, {}, further);
    append_collision(collision, further, ladders.records);
  }
}

}  // namespace bfkl
