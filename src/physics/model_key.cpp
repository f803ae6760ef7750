#include "physics/model_key.hpp"

#include <bit>

namespace bfkl {
namespace {

struct KeyWords {
  void add(const std::vector<double>& numbers) {
    words.push_back(numbers.size());
    // Adding 0 turns -0 into 0.
    for (const double number : numbers) words.push_back(std::bit_cast<std::uint64_t>(number + 0.0));
  }

  void operator()(const VirtualPhoton& photon) {
    const auto& [polarisation, Q, mass] = photon;
    const auto kind = static_cast<double>(polarisation);
    add(mass == 0 ? std::vector{kind, Q} : std::vector{kind, Q, mass});
  }

  void operator()(const ImpactTable& table) {
    const auto& [q, phi] = table;
    add(q);
    add(phi);
  }

  std::vector<std::uint64_t> words;
};

}  // namespace

std::vector<std::uint64_t> point_key(const Model& model, double Y) {
  // These bindings stop compiling when a field is added, so none can be forgotten.
  const auto& [alpha_s, running, mu, q_a, q_b, dy_min, constraint, dijet, impact, kernel] = model;
  const auto& [lambda, a, n_f, scheme] = running;

  KeyWords key{{static_cast<std::uint64_t>(constraint)}};
  key.add({Y, mu, dy_min});
  if (alpha_s) {
    key.add({*alpha_s});
  } else {
    key.add(
        {lambda, a, static_cast<double>(n_f), kernel == KernelKind::ll ? static_cast<double>(scheme) : 0});
  }
  if (dijet) {
    const auto& [k_min, k_min_b, k_max] = *dijet;
    key.add({k_min, k_min_b, k_max.value_or(0)});
  } else if (impact) {
    key.add({static_cast<double>(impact->a.index() + 2 * impact->b.index())});
    std::visit(key, impact->a);
    std::visit(key, impact->b);
  } else {
    key.add({q_a, q_b});
  }
  if (kernel != KernelKind::ll) key.add({static_cast<double>(kernel), static_cast<double>(n_f)});
  return key.words;
}

}  // namespace bfkl
