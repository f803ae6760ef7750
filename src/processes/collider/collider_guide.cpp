#include "processes/collider/collider_guide.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl {

ColliderGuide::ColliderGuide(const Model& model, const Collider& collider, double Y)
    : bin(collider.rapidities(Y)), collider_(collider), cuts_(model.dijet.value()) {
  // Jets fall so steeply that most lie just above their thresholds.
  const double typical_q =
      std::min(1.25 * std::sqrt(cuts_.k_min * cuts_.k_min_b), cuts_.k_max.value_or(HUGE_VAL));
  for (double node = 0.5; node < -F_nodes_per_unit * portable::log(collider.tables->x_min()); ++node) {
    typical_F.push_back(static_cast<float>(
        collider.tables->F(-node / F_nodes_per_unit, portable::log(collider.scales.xi_f * typical_q))));
  }
  std::array<double, separation_parts> luminosities{};
  for (std::size_t part = 0; part < separation_parts; ++part) {
    const double share = static_cast<double>(part) / separation_parts;
    luminosities[part] = luminosity(cuts_.k_min, cuts_.k_min_b, bin.low + share * (bin.high - bin.low));
  }
  const double largest = std::ranges::max(luminosities) + 1e-100;
  for (std::size_t part = 0; part < separation_parts; ++part)
    separations[part] = static_cast<float>(luminosities[part] / largest);
  model_ = model_at_scale(model, collider, collider.scales.xi_r, typical_q);
  model_.dijet.reset();
  model_.impact = {impact_factor(true), impact_factor(false)};
}

double ColliderGuide::luminosity(double q_a, double q_b, double Y) const {
  const double recoil = collider_.energy == EnergyRule::all ? portable::exp(-Y) : 0;
  const std::array log_x{portable::log((q_a + recoil * q_b) / collider_.sqrt_s),
                         portable::log((q_b + recoil * q_a) / collider_.sqrt_s) + Y};
  const auto [lowest, length] = rapidity_window(collider_, log_x, Y);
  const double log_Q = portable::log(q_a * q_b) / 2;
  const double log_mu_f = log_Q + portable::log(collider_.scales.xi_f);
  constexpr int nodes = 12;
  double sum = 0;
  for (int node = 0; node < nodes; ++node) {
    const double y_a = lowest + (node + 0.5) / nodes * length;
    sum += collider_.tables->F(log_x[0] - y_a, log_mu_f) * collider_.tables->F(log_x[1] + y_a, log_mu_f);
  }
  const double alpha_s =
      collider_.alpha_from_pdf ? collider_.tables->alpha_s(log_Q + portable::log(collider_.scales.xi_r)) : 1;
  return sum * length * alpha_s * alpha_s;
}

/// The luminosity does not factorise. So Phi is the larger of what suits two jets that balance, and what
/// suits another jet at its threshold.
ImpactTable ColliderGuide::impact_factor(bool is_first) const {
  const double own = is_first ? cuts_.k_min : cuts_.k_min_b;
  const double other = is_first ? cuts_.k_min_b : cuts_.k_min;
  const auto over_bin = [&](double q, double other_q) {
    double sum = 1e-100;
    for (const double share : {0.0, 0.2, 0.5}) {
      const double Y = bin.low + share * (bin.high - bin.low);
      sum += is_first ? luminosity(q, other_q, Y) : luminosity(other_q, q, Y);
    }
    return sum;
  };
  // x_a x_b is at least q_1 q_{n+1} exp(Y) / s. No weight lies beyond a million times the threshold.
  const double highest = std::min({cuts_.k_max.value_or(HUGE_VAL), 1e6 * own,
                                   collider_.sqrt_s * collider_.sqrt_s * portable::exp(-bin.low) / other});
  const double at_thresholds = over_bin(own, other);

  constexpr int rows = 32;
  ImpactTable table;
  for (int row = 0; row <= rows; ++row) {
    const double share = static_cast<double>(row) / rows;
    const double q = row < rows
                         ? own * portable::exp(share * (0.2 + 0.8 * share) * portable::log(highest / own))
                         : highest;
    if (row > 0 && q <= table.q.back()) continue;
    const double balanced = std::sqrt(over_bin(q, std::max(q, other)) / at_thresholds);
    table.q.push_back(q);
    table.phi.push_back(std::min(std::max(balanced, over_bin(q, other) / at_thresholds), 10.0) +
                        1e-3 * own / q);
  }
  return table;
}

}  // namespace bfkl
