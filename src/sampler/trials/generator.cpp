#include "bfkl/generator.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "core/portable_math.hpp"
#include "physics/limits.hpp"
#include "sampler/trials/angular_sampler.hpp"
#include "sampler/trials/azimuths.hpp"
#include "sampler/trials/exact_sampler.hpp"
#include "sampler/trials/rounding.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {

struct Generator::State {
  State(Model ladder_model, double Y, std::uint64_t seed, std::uint64_t chain)
      : model(std::move(ladder_model)) {
    check_limits(model, Y);
    stream = chain_stream(model, Y, seed, chain);
    log_bound = kernel_of(model)->vertex_depends_on_angle() ? angular.emplace(model, Y).log_bound()
                                                            : radial.emplace(model, Y).log_bound();
    rounding = rounding_error(model, Y, log_bound);
  }

  void refill() {
    const std::size_t count = angular ? angular->largest_batch() : radial->largest_batch();
    if (angular) {
      for (const double weight : angular->sample(stream, trials, count).weight) add_trial(weight);
      angular->extract_accepted(accepted);
    } else {
      const LadderRecords& records = radial->sample(stream, trials, count);
      for (std::size_t i = 0; i < count; ++i) add_trial(records.weight[i]);
      radial->extract_accepted(count, accepted);
    }
    trials += count;
    handed_out = 0;
  }

  void add_trial(double weight) {
    weights += weight;
    weight_squares += weight * weight;
  }

  Model model;
  Stream stream;
  std::optional<ExactSampler> radial;  ///< one of these two
  std::optional<AngularSampler> angular;
  double log_bound;
  double rounding;
  std::uint64_t trials = 0;
  double weights = 0;
  double weight_squares = 0;
  RadialLadders accepted;
  std::size_t handed_out = 0;
  Ladder ladder;
};

Generator::Generator(const Model& model, double Y, std::uint64_t seed, std::uint64_t chain)
    : state_(std::make_unique<State>(model, Y, seed, chain)) {}

Generator::Generator(Generator&& other) noexcept = default;
Generator& Generator::operator=(Generator&& other) noexcept = default;
Generator::~Generator() = default;

const Ladder& Generator::next() {
  State& state = *state_;
  while (state.handed_out == state.accepted.size()) state.refill();
  draw_azimuths(state.model, state.stream, state.accepted, state.handed_out++, state.ladder);
  return state.ladder;
}

CrossSection Generator::cross_section() const {
  if (state_->trials == 0) return {};
  const auto trials = static_cast<double>(state_->trials);
  const double mean = state_->weights / trials;
  const double variance = std::max(state_->weight_squares / trials - mean * mean, 0.0);
  const double rounding = mean * state_->rounding;
  const double bound = portable::exp(state_->log_bound);
  return {bound * mean, bound * std::sqrt(variance / (trials - 1) + rounding * rounding)};
}

}  // namespace bfkl
