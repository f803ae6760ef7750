#include "bfkl/generator.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "physics/limits.hpp"
#include "sampler/trials/ladder_source.hpp"
#include "sampler/trials/rounding.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {

struct Generator::State {
  State(const Model& model, double Y, std::uint64_t seed, std::uint64_t chain)
      : stream(chain_stream(model, Y, seed, chain)),
        source(model, Y),
        rounding(rounding_error(model, Y, source.sampler().log_bound()) *
                 (source.sampler().point().draws_angles ? mesh_rounding_factor : 1)) {}

  void refill() {
    // Half a batch keeps its trials and their complete ladders in the processor's second cache.
    const std::size_t count = padded(source.sampler().largest_batch() / 2);
    const LadderRecords& records = source.draw(stream, trials, count, count, accepted);
    for (std::size_t i = 0; i < count; ++i) {
      const double weight = records.weight[i];
      weights += weight;
      weight_squares += weight * weight;
    }
    trials += count;
    handed_out = 0;
  }

  Stream stream;
  LadderSource source;
  double rounding;
  std::uint64_t trials = 0;
  double weights = 0;
  double weight_squares = 0;
  SingleLadders accepted;
  std::size_t handed_out = 0;
};

Generator::Generator(const Model& model, double Y, std::uint64_t seed, std::uint64_t chain) {
  check_limits(model, Y);
  state_ = std::make_unique<State>(model, Y, seed, chain);
}

Generator::Generator(Generator&& other) noexcept = default;
Generator& Generator::operator=(Generator&& other) noexcept = default;
Generator::~Generator() = default;

const Ladder& Generator::next() {
  State& state = *state_;
  while (state.handed_out == state.accepted.size()) state.refill();
  return state.accepted[state.handed_out++];
}

CrossSection Generator::cross_section() const {
  if (state_->trials == 0) return {};
  const auto trials = static_cast<double>(state_->trials);
  const double mean = state_->weights / trials;
  const double variance = std::max(state_->weight_squares / trials - mean * mean, 0.0);
  const double rounding = mean * state_->rounding;
  const double bound = portable::exp(state_->source.sampler().log_bound());
  return {bound * mean, bound * std::sqrt(variance / (trials - 1) + rounding * rounding)};
}

}  // namespace bfkl
