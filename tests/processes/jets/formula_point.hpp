// Points of jet events whose densities are a formula, so that no library is needed. The system tests take
// real ones.
#pragma once

#include <cmath>
#include <memory>

#include "processes/jets/jet_pilot.hpp"
#include "processes/jets/jet_sampler.hpp"

namespace bfkl::test {

/// The gluon turns negative at large x, as that of real sets may.
inline std::shared_ptr<const PartonTables> formula_tables() {
  const auto density = [](int id, double x, double Q) {
    const double sea = std::pow(x, -0.2 - 0.03 * std::log(Q)) * std::pow(1 - x, 4 + 0.3 * std::log(Q));
    return id == 21 ? sea * (2 - 2.5 * x) : 0.1 * sea + (id == 2 ? 2 * std::sqrt(x) * std::pow(1 - x, 3) : 0);
  };
  PartonSet set{1e-7, 1.5, 1e5, density, [](double Q) { return 0.8 / std::log(Q / 0.1); }};
  return std::make_shared<const PartonTables>(ErrorRule{}, [&](std::size_t /*member*/) { return set; });
}

inline JetPoint formula_point(double sqrt_s, RapidityBin separation) {
  static const std::shared_ptr<const PartonTables> tables = formula_tables();
  JetPoint point{.model = {},
                 .sqrt_s = sqrt_s,
                 .tables = tables,
                 .cuts = {.k_min = 35, .radius = 0.5, .veto = 20, .separation = separation},
                 .variations = {{.resolution = 17.5}}};
  point.model.mu = 0.0175;
  point.model.running.n_f = 5;
  point.model.kernel = KernelKind::nll_resummed;
  return point;
}

}  // namespace bfkl::test
