#include "sampler/trials/exact_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <vector>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/limits.hpp"
#include "sampler/trials/replay.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {
namespace {

constexpr std::size_t pilot_trials = 1024;
constexpr std::size_t pilot_batch = 64;
constexpr double rungs_per_batch = 1 << 18;

double free_rapidity(const Model& model, double Y) {
  if (model.dijet) return Y;
  if (model.constraint == Constraint::none) return Y - 2 * model.dy_min;
  const auto log_mass = [&](double q) { return log_transverse_mass(2 * portable::log(q / model.mu)); };
  return Y - std::abs(log_mass(model.q_a) - log_mass(model.q_b));
}

/// The last rung's kernel is per unit of ln x, where G is per d^2q. Dijets are divided by the Born term.
double log_physical_scale(const Model& model) {
  if (!model.dijet) return -portable::log(std::numbers::pi * model.q_b * model.q_b);
  const DijetCuts& cuts = *model.dijet;
  const double lowest = cuts.k_min_b / std::max(cuts.k_min, cuts.k_min_b);
  const double highest = cuts.k_max ? cuts.k_min_b / *cuts.k_max : 0;
  return -portable::log(lowest * lowest - highest * highest);
}

}  // namespace

ExactSampler::ExactSampler(const Model& model, double Y, double bound_factor, double guide_distortion)
    : model_(model), Y_(Y) {
  check_limits(model, Y);
  log_scale_ = log_physical_scale(model);
  const double unit = alpha_bar(model, 0);
  const double slack = unit * free_rapidity(model, Y);
  if (!(slack > 0)) throw std::invalid_argument("no ladder fits: Y is less than its two ends use up");
  guide_ = shared_guide(reduce_model(model), slack, guide_distortion);
  point_ = {.guide = guide_.get(),
            .Y = static_cast<float>(Y),
            .rapidity_unit = static_cast<float>(1 / unit),
            .slack = static_cast<float>(slack)};
  run_pilot(bound_factor);
}

void ExactSampler::run_pilot(double bound_factor) {
  const Stream stream = pilot_stream(model_, Y_);
  std::vector<float> log_weights;
  double rungs = 0;
  for (std::size_t first = 0; first < pilot_trials; first += pilot_batch) {
    const LadderRecords& records = sample(stream, first, pilot_batch);
    log_weights.insert(log_weights.end(), batch_->finished.log_weight.begin(),
                       batch_->finished.log_weight.begin() + pilot_batch);
    for (const LadderRecords::Row& row : records.rows) rungs += static_cast<double>(row.size);
  }
  const double largest = std::ranges::max(log_weights);
  double sum = 0;
  for (const float log_weight : log_weights) sum += portable::exp(log_weight - largest);
  point_.log_unit = static_cast<float>(largest + portable::log(bound_factor * sum / pilot_trials));

  const auto fitting = static_cast<std::size_t>(rungs_per_batch * pilot_trials / (rungs + pilot_trials));
  largest_batch_ = std::clamp(padded(fitting), pilot_batch, max_batch);
}

const LadderRecords& ExactSampler::sample(const Stream& stream, std::uint64_t first_trial, std::size_t count,
                                          bool extractable) {
  batch_->replayable = extractable;
  first_trial_ = first_trial;
  grow_trials(point_, stream, first_trial, count, *batch_);
  return batch_->records;
}

void ExactSampler::extract_accepted(std::uint64_t most, RadialLadders& ladders) const {
  ladders.clear();
  for (std::size_t index = 0; index < batch_->records.count && ladders.size() < most; ++index) {
    const float weight = accepted_weight(index);
    if (weight == 0) continue;
    ladders.trial.push_back(first_trial_ + index);
    ladders.weight.push_back(weight);
    ladders.offset.push_back(ladders.offset.back() + static_cast<std::size_t>(batch_->records.rungs[index]) +
                             1);
  }
  if (ladders.size() > 0) replay(model_, Y_, point_, *batch_, first_trial_, ladders);
}

}  // namespace bfkl
