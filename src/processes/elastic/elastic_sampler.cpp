#include "processes/elastic/elastic_sampler.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "physics/coupling.hpp"

namespace bfkl::elastic {
namespace {

constexpr double links_per_batch = 1 << 17;
constexpr double bound_over_mean = 1.5;

}  // namespace

ElasticSampler::ElasticSampler(const Model& model, const Elastic& elastic, double Y, double guide_distortion)
    : mu_(model.mu),
      rapidity_unit_(1 / alpha_bar(model, 0)),
      tau_(Y / rapidity_unit_),
      log_scale_(-2 * portable::log(mu_) * (1 + (elastic.a ? 1 : 0) + (elastic.b ? 1 : 0))),
      guide_(shared_guide(model, elastic, tau_, guide_distortion)),
      first_bins_(*guide_, tau_),
      log_bound_(HUGE_VAL) {
  sample(make_stream(std::array<std::uint64_t, 1>{}), 0, max_trials, false);
  double sizes = 0, links = 0;
  for (const Trial& trial : batch_->trials) {
    sizes += std::abs(trial.factor) * portable::exp(trial.exponent) / max_trials;
    links += (trial.rungs + 1.0) / max_trials;
  }
  log_bound_ = log_scale_ + portable::log(bound_over_mean * sizes);
  BFKL_ASSERT(std::isfinite(log_bound_));
  largest_batch_ = std::min(padded(static_cast<std::size_t>(links_per_batch / links)), max_trials);
}

const WeightedTrials& ElasticSampler::sample(const Stream& stream, std::uint64_t first_trial,
                                             std::size_t count, bool extractable) {
  BFKL_ASSERT(count <= max_trials);
  batch_->stream = stream;
  batch_->first_trial = first_trial;
  batch_->trials.resize(count);
  batch_->keeps_links = extractable;
  grow_trials(*guide_, first_bins_, tau_, *batch_);

  for (std::vector<float>* column : {&weighted_.weight, &weighted_.accepted_weight}) column->resize(count);
  for (std::vector<double>* column : {&weighted_.rungs, &weighted_.regge}) column->resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    const Trial& trial = batch_->trials[i];
    const double weight = trial.factor * portable::exp(trial.exponent + log_scale_ - log_bound_);
    const double accepted =
        trial.u_acceptance < std::abs(weight) ? std::copysign(std::max(std::abs(weight), 1.0), weight) : 0;
    weighted_.weight[i] = static_cast<float>(weight);
    weighted_.accepted_weight[i] = static_cast<float>(accepted);
    weighted_.rungs[i] = trial.rungs;
    weighted_.regge[i] = trial.regge;
  }
  return weighted_;
}

void ElasticSampler::extract_accepted(std::uint64_t most, CompleteLadders& ladders) const {
  std::vector<std::size_t> place_in_list(batch_->trials.size(), max_trials);
  ladders.list_first(0);
  for (std::size_t index = 0; index < batch_->trials.size() && ladders.size() < most; ++index) {
    if (weighted_.accepted_weight[index] == 0) continue;
    place_in_list[index] = ladders.size();
    ladders.trial.push_back(batch_->first_trial + index);
    ladders.weight.push_back(weighted_.accepted_weight[index]);
    ladders.offset.push_back(ladders.offset.back() + batch_->trials[index].rungs + 1);
  }
  BFKL_ASSERT(ladders.size() == 0 || batch_->keeps_links);
  ladders.fit_columns();

  for (const Link& link : batch_->links) {
    const std::size_t ladder = place_in_list[link.index];
    if (ladder == max_trials) continue;
    const std::size_t propagator = ladders.offset[ladder] + link.place;
    ladders.dy[propagator] = link.interval * rapidity_unit_;
    ladders.qx[propagator] = link.qx * mu_;
    ladders.qy[propagator] = link.qy * mu_;
    if (link.place == 0) continue;
    const std::size_t gluon = ladders.first_gluon(ladder) + link.place - 1;
    ladders.y[gluon] = (link.place > 1 ? ladders.y[gluon - 1] : 0) + ladders.dy[propagator - 1];
    ladders.kx[gluon] = link.kx * mu_;
    ladders.ky[gluon] = link.ky * mu_;
  }
}

double ElasticSampler::log_density(std::size_t index) const {
  double sum = 0;
  for (const Link& link : batch_->links) {
    if (link.index != index) continue;
    const double unit = mu_ * mu_ * (link.place > 0 ? rapidity_unit_ : 1);
    sum += portable::log(link.density / unit) - link.rate * link.interval;
  }
  return sum;
}

}  // namespace bfkl::elastic
