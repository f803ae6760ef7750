#include "physics/jet_events.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "core/portable_math.hpp"
#include "core/quadrature.hpp"
#include "physics/kernel.hpp"

namespace bfkl {
namespace {

/// The splitting functions' integrals up to z = 1 - d, with five flavours.
double gluon_splittings(double d) {
  const double m = 1 - d;
  return 6 * (-portable::log(d) - m * m + m * m * m / 3 - m * m * m * m / 4) + 5.0 / 3;
}

double quark_splittings(double d) {
  const double m = 1 - d;
  return 4.0 / 3 * (-2 * portable::log(d) - m - m * m / 2);
}

double end_density(const PartonTables& tables, const JetVariation& variation, double x, double q) {
  if (q < variation.resolution) return 0;
  const auto [T_g, T_q] = form_factors(tables, variation.resolution, q);
  const auto [gluon, quarks] =
      tables.gluon_and_quarks(portable::log(x), portable::log(variation.scales.xi_f * variation.resolution));
  return std::max(T_g * gluon + T_q * quarks, 0.0);
}

}  // namespace

std::optional<TaggedJets> tag_jets(std::span<const Jet> jets, double y_a, const JetCuts& cuts) {
  const auto is_seen = [&](const Jet& jet) { return std::abs(y_a + jet.y) < cuts.y_max; };
  const Jet* backward = nullptr;
  const Jet* forward = nullptr;
  int count = 0;
  double hardest = 0;
  for (const Jet& jet : jets) {
    if (!is_seen(jet) || jet.pt < cuts.k_min) continue;
    if (++count == 1) backward = &jet;
    forward = &jet;
    hardest = std::max(hardest, jet.pt);
  }
  if (count < 2 || hardest < cuts.k_lead) return std::nullopt;
  const double separation = forward->y - backward->y;
  if (separation < cuts.separation.low || separation >= cuts.separation.high) return std::nullopt;

  const double product = backward->px * forward->px + backward->py * forward->py;
  TaggedJets tagged{separation, std::clamp(-product / (backward->pt * forward->pt), -1.0, 1.0), count == 2,
                    true, true};
  for (const Jet& jet : jets) {
    if (&jet == backward || &jet == forward || !is_seen(jet) || jet.pt < cuts.veto.value_or(HUGE_VAL))
      continue;
    tagged.passes_veto = false;
    if (jet.y > backward->y && jet.y < forward->y) tagged.has_gap = false;
  }
  return tagged;
}

std::array<double, 2> form_factors(const PartonTables& tables, double resolution, double q,
                                   std::size_t member) {
  const double from = portable::log(resolution);
  const double to = portable::log(q);
  const auto form_factor = [&](double (*splittings)(double)) {
    const double emissions = integrate(std::min(from, to), std::max(from, to), {}, 0.5, [&](double log_k) {
      const double k = portable::exp(log_k);
      return tables.alpha_s(log_k, member) / std::numbers::pi * splittings(k / (k + q));
    });
    return portable::exp(to > from ? -emissions : emissions);
  };
  return {form_factor(gluon_splittings), form_factor(quark_splittings)};
}

SignedLog jet_event_weight(const Model& model, double sqrt_s, const PartonTables& tables,
                           const JetVariation& variation, const Ladder& ladder, double y_a) {
  std::vector<double> momenta;
  double x_a = 0;
  double x_b = 0;
  for (const Gluon& parton : all_partons(ladder)) {
    momenta.push_back(length_of(parton.kx, parton.ky));
    x_a += momenta.back() * portable::exp(-y_a - parton.y) / sqrt_s;
    x_b += momenta.back() * portable::exp(y_a + parton.y) / sqrt_s;
  }
  const double first = momenta.front();
  const double last = momenta.back();
  std::ranges::sort(momenta, std::greater());
  const double xi_r = variation.scales.xi_r;
  const double alpha_s = tables.alpha_s(portable::log(xi_r * std::sqrt(momenta[0] * momenta[1])));

  const Model local{
      .alpha_s = alpha_s, .running = model.running, .mu = model.mu, .dijet = {}, .kernel = model.kernel};
  SignedLog weight = ladder_weight(local, *make_kernel(local, xi_r), ladder);
  weight.multiply(picobarn_per_inverse_gev2 * (3 * alpha_s) * (3 * alpha_s) / 2);
  weight.multiply(end_density(tables, variation, x_a, first) / (first * first));
  weight.multiply(end_density(tables, variation, x_b, last) / (last * last));
  return weight;
}

}  // namespace bfkl
