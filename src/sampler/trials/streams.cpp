#include "sampler/trials/streams.hpp"

#include <bit>
#include <initializer_list>
#include <vector>

namespace bfkl {
namespace {

std::vector<std::uint64_t> point_identity(const Model& model, double Y) {
  std::vector<std::uint64_t> words{static_cast<std::uint64_t>(model.constraint)};
  const auto add = [&](std::initializer_list<double> numbers) {
    words.push_back(numbers.size());
    // Adding 0 turns -0 into 0.
    for (const double number : numbers) words.push_back(std::bit_cast<std::uint64_t>(number + 0.0));
  };
  add({Y, model.mu, model.dy_min});
  if (model.alpha_s) {
    add({*model.alpha_s});
  } else {
    const RunningCoupling& running = model.running;
    add({running.lambda, running.a, static_cast<double>(running.n_f), static_cast<double>(running.scheme)});
  }
  if (model.dijet) {
    add({model.dijet->k_min, model.dijet->k_min_b, model.dijet->k_max.value_or(0)});
  } else {
    add({model.q_a, model.q_b});
  }
  return words;
}

}  // namespace

Stream chain_stream(const Model& model, double Y, std::uint64_t seed, std::uint64_t chain) {
  std::vector<std::uint64_t> identity = point_identity(model, Y);
  identity.insert(identity.end(), {seed, chain});
  return make_stream(identity);
}

Stream pilot_stream(const Model& model, double Y) {
  return make_stream(point_identity(model, Y));
}

}  // namespace bfkl
