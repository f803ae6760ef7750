#include "physics/kernel.hpp"

#include <cmath>
#include <stdexcept>

#include "core/shared_cache.hpp"

namespace bfkl {

double RungMomenta::root() const {
  return std::sqrt(step * step + 1) * std::sqrt((q + next_q) * (q + next_q) + 1);
}

double RungMomenta::rho() const {
  return 2 * q * next_q / (q * q + next_q * next_q + 1 + root());
}

double RungMomenta::cauchy_width() const {
  return std::sqrt((step * step + 1) / ((q + next_q) * (q + next_q) + 1));
}

void Kernel::sketch(const RungMomenta& rung, std::span<const double> one_less_cos,
                    std::span<double> vertices) const {
  for (std::size_t i = 0; i < vertices.size(); ++i) vertices[i] = vertex(rung, one_less_cos[i]);
}

std::unique_ptr<Kernel> make_kernel(const Model& model, double xi_r) {
  switch (model.kernel) {
    case KernelKind::ll:
      return leading_kernel(model);
    case KernelKind::nll:
    case KernelKind::nll_resummed:
      return nll_kernel(model, xi_r);
  }
  throw std::invalid_argument("bfkl: the model has no such kernel");
}

std::shared_ptr<const Kernel> kernel_of(const Model& model) {
  static SharedCache<Model, std::unique_ptr<Kernel>> cache(16);
  const auto owner = cache.get(model, [&] { return make_kernel(model); });
  return {owner, owner->get()};
}

}  // namespace bfkl
