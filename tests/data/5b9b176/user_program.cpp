// A user's program as it could be written against commit 5b9b176. It must compile as it stands, for ever.
#include <bfkl/generator.hpp>
#include <bfkl/ladder.hpp>
#include <bfkl/model.hpp>
#include <cmath>
#include <cstdio>
#include <stdexcept>
#include <utility>

namespace {

void report(const char* name, const bfkl::Model& model) {
  const double Y = 4;
  bfkl::Generator first(model, Y, /*seed=*/7, /*chain=*/1);
  bfkl::Generator generator = std::move(first);
  double rungs = 0;
  double weights = 0;
  for (int i = 0; i < 4000; ++i) {
    const auto& [weight, propagators, gluons] = generator.next();
    double span = 0;
    for (const auto& [dy, qx, qy] : propagators) span += std::isfinite(qx + qy) ? dy : 0;
    for (const auto& [y, kx, ky] : gluons) rungs += y <= Y && std::isfinite(kx + ky) ? weight : 0;
    if (std::abs(span - Y) > 1e-4 || propagators.size() != gluons.size() + 1) throw std::logic_error(name);
    weights += weight;
  }
  const auto [value, error] = generator.cross_section();
  std::printf("%s %.9g %.9g %.9g\n", name, value, error, rungs / weights);
}

}  // namespace

int main() {
  const bfkl::RunningCoupling running{0.25, 10.3, 4, bfkl::Scheme::paper};
  report("ladder", {std::nullopt, running, 0.5, 1.973269804, 1.973269804, 0, bfkl::Constraint::none, {}});
  bfkl::Model model;
  model.dijet = bfkl::DijetCuts{20, 25, 500};
  report("dijets", model);
  model = {};
  model.dy_min = 0.5;
  report("dy_min", model);
  model = {};
  model.q_b = 5;
  model.constraint = bfkl::Constraint::collinear;
  report("collinear", model);
  try {
    model.mu = -1;
    report("negative", model);
  } catch (const std::invalid_argument&) {
    return model == bfkl::Model{} ? 1 : 0;
  }
  return 1;
}
