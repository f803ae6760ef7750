#include "physics/member_weights.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "core/portable_math.hpp"
#include "physics/kernel.hpp"
#include "physics/weight.hpp"

namespace bfkl {
namespace {

/// All of an event's weight that depends on the coupling, but for the form factors.
SignedLog weight_at_coupling(Model model, double xi_r, const Ladder& ladder, double alpha_s) {
  model.alpha_s = alpha_s;
  SignedLog weight = ladder_weight(model, *make_kernel(model, xi_r), ladder);
  weight.multiply(alpha_s * alpha_s);
  return weight;
}

/// Over pairs of members: the sums of the squares of the larger step down from the centre, and of that up.
std::array<double, 2> squares_of_pairs(double centre, std::span<const double> values) {
  std::array<double, 2> squares{};
  for (std::size_t i = 0; i + 1 < values.size(); i += 2) {
    const auto [low, high] = std::minmax({values[i] - centre, values[i + 1] - centre, 0.0});
    squares = {squares[0] + low * low, squares[1] + high * high};
  }
  return squares;
}

}  // namespace

void append_member_weights(const Model& model, const Collider& collider, const Ladder& ladder,
                           const Collision& collision, const MemberFactors& factors,
                           std::vector<double>& weights) {
  if (!collider.pdf_members) return;
  const PartonTables& tables = *collider.tables;
  std::array<std::vector<double>, 2> parts;
  for (std::size_t side = 0; side < 2; ++side)
    tables.all_gluons_and_quarks(portable::log(collision.x[side]), portable::log(collision.mu_f),
                                 parts[side]);
  const auto factors_of = [&](std::size_t member) {
    return factors ? factors(member) : std::array<FormFactors, 2>{};
  };
  const auto densities = [&](std::size_t member, const std::array<FormFactors, 2>& ends) {
    double product = 1;
    for (std::size_t side = 0; side < 2; ++side) {
      const double* own = &parts[side][2 * member];
      product *= std::max(ends[side].gluon * own[0] + ends[side].quarks * own[1], 0.0);
    }
    return product;
  };
  const auto with_coupling_of = [&](std::size_t member) {
    const double alpha_s = tables.alpha_s(portable::log(collision.mu_r), member);
    return weight_at_coupling(model, collider.scales.xi_r, ladder, alpha_s);
  };

  const std::array<FormFactors, 2> central_factors = factors_of(0);
  const double central_densities = densities(0, central_factors);
  std::optional<SignedLog> central;
  for (std::size_t member = 0; member < tables.rule().members; ++member) {
    const bool has_own = tables.has_own_coupling(member);
    // Rounding may leave the central densities of an event at the very edge zero.
    double ratio = central_densities > 0
                       ? densities(member, has_own ? factors_of(member) : central_factors) / central_densities
                       : 1;
    if (has_own && collider.alpha_from_pdf) {
      if (!central) central = with_coupling_of(0);
      const SignedLog own = with_coupling_of(member);
      if (central->sign != 0) ratio *= own.sign * central->sign * portable::exp(own.log - central->log);
    }
    weights.push_back(ladder.weight * ratio);
  }
}

std::array<double, 2> uncertainty_range(const ErrorRule& rule, std::span<const double> values) {
  const std::span<const double> core = values.subspan(1, rule.members - 1 - 2 * rule.parameters);
  const auto count = static_cast<double>(core.size());
  const bool has_replicas = rule.kind == ErrorRule::Kind::replicas;
  const double centre =
      has_replicas ? std::accumulate(core.begin(), core.end(), 0.0) / count : values.front();
  std::array<double, 2> squares{};
  if (rule.kind == ErrorRule::Kind::hessian) {
    squares = squares_of_pairs(centre, core);
  } else {
    for (const double value : core)
      squares[0] += (value - centre) * (value - centre) / (has_replicas ? count - 1 : 1);
    squares[1] = squares[0];
  }
  const std::array<double, 2> of_parameters = squares_of_pairs(centre, values.last(2 * rule.parameters));
  return {centre - rule.to_one_sigma * std::sqrt(squares[0] + of_parameters[0]),
          centre + rule.to_one_sigma * std::sqrt(squares[1] + of_parameters[1])};
}

}  // namespace bfkl
