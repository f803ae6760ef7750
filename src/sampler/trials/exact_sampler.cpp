#include "sampler/trials/exact_sampler.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/limits.hpp"
#include "physics/rapidity_rule.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {
namespace {

constexpr std::size_t pilot_trials = 1024;
constexpr std::size_t pilot_batch = 64;
constexpr double rungs_per_batch = 1 << 18;

/// What is left of Y after the first and last intervals' dy_min and, between fixed ends, the constraint's
/// direct way.
double free_rapidity(const Model& model, const Ends& ends, double Y) {
  return Y - 2 * model.dy_min -
         (ends.are_free() ? 0 : RapidityRule(model).used(ends.q_a / model.mu, ends.q_b / model.mu));
}

/// The last rung's kernel is per unit of ln x, where G is per d^2q. Each free end has the measure pi d ln x.
double log_physical_scale(const Ends& ends, const Guide& guide, bool leaves_factors) {
  if (!ends.are_free()) return -portable::log(std::numbers::pi * ends.q_b * ends.q_b);
  const double measure = portable::log(std::numbers::pi / (ends.q_b * ends.q_b * ends.divisor));
  if (leaves_factors) return measure;
  return measure + portable::log(guide.free_ends->a.unit()) + portable::log(guide.free_ends->b.unit());
}

/// Since |cos| <= 1, a moment above 1% cannot hide in trials much rarer than that. The other conditions are
/// for kernels whose moments are not bounded by their mean.
bool is_well_measured(const std::vector<double>& weights, const std::vector<double>& cosines) {
  double sum = 0, squares = 0, moment = 0, moment_squares = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    sum += weights[i];
    squares += weights[i] * weights[i];
    moment += weights[i] * cosines[i];
    moment_squares += weights[i] * cosines[i] * weights[i] * cosines[i];
  }
  const double size = std::abs(moment / sum);
  return size > 0.01 && size < 2 && moment_squares * sum * sum < 16 * squares * moment * moment;
}

/// ln of the bound. It is as low as leaves 95% of the weight in trials below it, so that few ladders are
/// thrown away and few weigh more than 1, but from 1.15 to 1.5 times the mean size of a weight. Any lower,
/// and a short run would reject too few trials to know the error of its acceptance.
double log_bound_for(std::vector<double> logs) {
  std::ranges::sort(logs, std::greater());
  std::vector<double> sizes;
  sizes.reserve(logs.size());
  for (const double log : logs) sizes.push_back(portable::exp(log - logs.front()));
  std::vector<double> sums(sizes.size());
  std::partial_sum(sizes.begin(), sizes.end(), sums.begin());
  const double mean = sums.back() / static_cast<double>(sizes.size());
  const double quantile = sizes[std::ranges::lower_bound(sums, 0.05 * sums.back()) - sums.begin()];
  return logs.front() + portable::log(std::clamp(quantile, 1.15 * mean, 1.5 * mean));
}

}  // namespace

Target whole_ladders(const Model& model) {
  return {.with_angles = kernel_of(model)->vertex_depends_on_angle()};
}

ExactSampler::ExactSampler(const Model& model, double Y, const SamplerOptions& options)
    : model_(model), Y_(Y) {
  check_limits(model, Y);
  ends_ = ends_of(model);
  const double unit = alpha_bar(model, 0);
  const double spare_Y = unit * free_rapidity(model, ends_, Y);
  if (!(spare_Y > 0)) throw std::invalid_argument("no ladder fits: Y is less than its two ends use up");
  guide_ = shared_guide(reduce_model(model, options.target), spare_Y, options.guide_distortion);
  if (ends_.are_free()) first_propagators_ = std::make_unique<FirstPropagators>(*guide_, spare_Y);
  log_scale_ = log_physical_scale(ends_, *guide_, options.leaves_factors);
  point_ = {.guide = guide_.get(),
            .first_propagators = first_propagators_.get(),
            .Y = static_cast<float>(Y),
            .rapidity_unit = static_cast<float>(1 / unit),
            .spare_Y = static_cast<float>(spare_Y),
            .with_cosines = options.target == Target{},
            .draws_angles = options.target.with_angles && !options.leaves_factors,
            .weighs_ends = !options.leaves_factors};
  BFKL_ASSERT(!point_.draws_angles || guide_->vertex_depends_on_angle);
  if (guide_->vertex_depends_on_angle) point_.remainder = nll_remainder(model.running.n_f);
  if (guide_->vertex_depends_on_angle && options.target.with_angles)
    point_.mesh = remainder_mesh(model.running.n_f);
  replay_point_.emplace(model, Y, point_);
  run_pilot(options.bound_factor);
}

void ExactSampler::run_pilot(double bound_factor) {
  const Stream stream = target_stream(pilot_stream(model_, Y_), guide_->model.target);
  std::vector<double> log_weights;
  std::vector<double> weights;
  std::array<std::vector<double>, 3> cosines;
  double rungs = 0;
  const auto found = [&] {
    return std::ranges::count_if(log_weights, [](double log_weight) { return log_weight > lost / 2; });
  };
  // A bound from trials that all missed would accept anything.
  while (log_weights.size() < pilot_trials || found() < 16) {
    if (log_weights.size() == 64 * pilot_trials) {
      throw std::runtime_error(
          "hardly any trial ladder reaches its end, so this point cannot be sampled; use `bfklmpi solve`");
    }
    const LadderRecords& records = sample(stream, log_weights.size(), pilot_batch, Kept::ladders);
    for (std::size_t i = 0; i < pilot_batch; ++i) {
      log_weights.push_back(batch_->finished.log_weight[i]);
      weights.push_back(batch_->finished.sign[i]);
      for (std::size_t m = 0; m < cosines.size(); ++m) cosines[m].push_back(records.cosines(m + 1)[i]);
    }
    for (const LadderRecords::Row& row : records.rows) rungs += static_cast<double>(row.size);
  }
  point_.log_unit = static_cast<float>(log_bound_for(log_weights) + portable::log(bound_factor));
  BFKL_ASSERT(std::isfinite(point_.log_unit));

  for (std::size_t i = 0; i < weights.size(); ++i)
    weights[i] *= portable::exp(log_weights[i] - point_.log_unit);
  for (std::size_t m = 0; m < cosines.size(); ++m)
    measures_moment_[m] = point_.with_cosines && is_well_measured(weights, cosines[m]);
  point_.with_cosines = std::ranges::max(measures_moment_);

  const auto trials = static_cast<double>(weights.size());
  largest_batch_ = std::clamp(padded(static_cast<std::size_t>(rungs_per_batch * trials / (rungs + trials))),
                              pilot_batch, max_batch);
}

const LadderRecords& ExactSampler::sample(const Stream& stream, std::uint64_t first_trial, std::size_t count,
                                          Kept kept) {
  BFKL_ASSERT(count <= max_batch);
  batch_->kept = kept;
  grow_trials(point_, stream, first_trial, count, *batch_);
  return batch_->records;
}

void ExactSampler::list(const float* weights, std::size_t count, std::uint64_t most,
                        LadderList& ladders) const {
  // Each trial is written down, and the next takes its place if it has no weight: a branch would be a guess.
  ladders.list_first(most > 0 ? count : 0);
  std::size_t size = 0;
  for (std::size_t index = 0; index < count && size < most; ++index) {
    ladders.trial[size] = batch_->first_trial + index;
    ladders.weight[size] = weights[index];
    ladders.offset[size + 1] =
        ladders.offset[size] + static_cast<std::size_t>(batch_->records.rungs[index]) + 1;
    size += weights[index] != 0 ? 1 : 0;
  }
  ladders.list_first(size);
  BFKL_ASSERT(size == 0 || batch_->kept == Kept::replay);
}

}  // namespace bfkl
