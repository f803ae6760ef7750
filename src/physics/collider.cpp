#include "physics/collider.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <sstream>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/kernel.hpp"
#include "physics/nll_kernel.hpp"

namespace bfkl {
namespace {

template <class... Parts>
std::string text_of(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  (text << ... << parts);
  return text.str();
}

/// A set of fewer than five flavours may quote the five-flavour alpha_s, which is up to a tenth above its
/// own.
std::optional<BeyondTables> against_the_set(const Model& model, const Collider& collider) {
  const auto& [number, flavours, m_z, declared] = collider.set;
  if ((model.kernel != KernelKind::ll || !model.alpha_s) && model.running.n_f > flavours) {
    return BeyondTables{
        {"model.n_f", "collider.pdf"},
        text_of(collider.pdf, " has NumFlavors: ", flavours, ", but model.n_f is ", model.running.n_f,
                "; set model.n_f = ", flavours, ", or take a set of five flavours")};
  }
  const PartonTables& tables = *collider.tables;
  if (!collider.alpha_from_pdf || declared <= 0 || m_z < tables.Q_min() || m_z > tables.Q_max()) return {};
  const double found = tables.alpha_s(portable::log(m_z));
  if (std::abs(found / declared - 1) < (flavours < 5 ? 0.15 : 0.01)) return {};
  return BeyondTables{
      {"collider.pdf", "scan.alpha_s"},
      text_of(collider.pdf, " declares AlphaS_MZ: ", declared, ", but its alpha_s at the Z mass is ", found,
              "; mend its .info file, or give scan.alpha_s a number")};
}

}  // namespace

double length_of(double x, double y) {
  return std::sqrt(x * x + y * y);
}

double separation_of(const Ladder& ladder) {
  double Y = 0;
  for (const Propagator& propagator : ladder.propagators) Y += propagator.dy;
  return Y;
}

std::array<double, 2> rapidity_window(const Collider& collider, std::array<double, 2> log_x, double Y) {
  const double lowest = std::max(-collider.y_max, log_x[0]);
  return {lowest, std::max(std::min(collider.y_max - Y, -log_x[1]) - lowest, 0.0)};
}

std::vector<Variation> scale_variations(const Collider& collider) {
  constexpr std::array<ScaleFactors, scale_variation_slots> pairs{
      {{0.5, 0.5}, {0.5, 1}, {1, 0.5}, {1, 2}, {2, 1}, {2, 2}}};
  std::vector<Variation> variations;
  for (std::size_t slot = 0; collider.variations && slot < pairs.size(); ++slot) {
    if (pairs[slot].xi_r != 1 && !collider.alpha_from_pdf) continue;
    const ScaleFactors scales{pairs[slot].xi_r * collider.scales.xi_r,
                              pairs[slot].xi_f * collider.scales.xi_f};
    variations.push_back({text_of("MUR", scales.xi_r, "_MUF", scales.xi_f), slot, scales});
  }
  return variations;
}

std::vector<ScaleFactors> scale_choices(const Collider& collider) {
  std::vector<ScaleFactors> choices{collider.scales};
  for (const Variation& variation : scale_variations(collider)) choices.push_back(variation.scales);
  return choices;
}

std::string tables_name(const Collider& collider, bool split) {
  return collider.pdf + (collider.pdf_members ? ":members" : split ? ":split" : "");
}

std::vector<std::string> member_names(const Collider& collider) {
  if (!collider.pdf_members || !collider.tables) return {};
  const std::string start = text_of("MUR", collider.scales.xi_r, "_MUF", collider.scales.xi_f,
                                    collider.set.number > 0 ? "_PDF" : "_MEMBER");
  std::vector<std::string> names(collider.tables->rule().members);
  int number = collider.set.number;
  for (std::string& name : names) name = start + std::to_string(number++);
  return names;
}

std::vector<std::uint64_t> collider_key(const Collider& collider) {
  // The variations and the members are weights of the same events.
  const auto& [sqrt_s, y_max, beams, pdf, energy, scales, variations, alpha_from_pdf, bin, tables, set,
               members] = collider;
  std::vector<std::uint64_t> words(pdf.begin(), pdf.end());
  for (const double number :
       {sqrt_s, y_max, static_cast<double>(beams), static_cast<double>(energy), scales.xi_r, scales.xi_f,
        alpha_from_pdf ? 1.0 : 0.0, bin ? bin->high - bin->low : 0}) {
    words.push_back(std::bit_cast<std::uint64_t>(number));
  }
  return words;
}

bool is_forbidden(const Model& model, const Collider& collider, double Y) {
  const double lowest = collider.rapidities(Y).low;
  const double k_a = model.dijet.value().k_min;
  const double k_b = model.dijet.value().k_min_b;
  const double ratio = portable::exp(lowest);
  // With y_a = 0 and both jets at their thresholds. Under the rule `all`, a gluon must balance them.
  const bool all = collider.energy == EnergyRule::all;
  const double backward = k_a + (all ? k_b / ratio : 0);
  const double forward = k_b * ratio + (all ? k_a : 0);
  const double least_energy = std::sqrt(backward * forward) + (all ? std::abs(k_a - k_b) : 0);
  const double boost = portable::exp(collider.y_max);
  return lowest >= 2 * collider.y_max ||
         std::max({least_energy, backward * ratio / boost, forward / boost}) >= collider.sqrt_s;
}

std::optional<BeyondTables> beyond_tables(const Model& model, const Collider& collider) {
  if (std::optional<BeyondTables> objection = against_the_set(model, collider)) return objection;
  const PartonTables& tables = *collider.tables;
  const DijetCuts& cuts = model.dijet.value();
  const double least_q = std::sqrt(cuts.k_min * cuts.k_min_b);
  const double most_q =
      std::min(cuts.k_max.value_or(HUGE_VAL), collider.sqrt_s / (collider.energy == EnergyRule::all ? 2 : 1));
  const std::string counting = collider.variations ? ", counting collider.variations," : "";
  for (const auto [xi_r, xi_f] : scale_choices(collider)) {
    for (const auto& [key, xi] :
         {std::pair{"collider.xi_f", xi_f}, {"collider.xi_r", collider.alpha_from_pdf ? xi_r : xi_f}}) {
      if (xi * least_q < tables.Q_min()) {
        return BeyondTables{
            {"process.k_min", key},
            text_of("the lowest scale", counting, " is ", xi * least_q, " GeV, but the grid of ",
                    collider.pdf, " starts at ", tables.Q_min(), " GeV")};
      }
      if (xi * most_q > tables.Q_max()) {
        return BeyondTables{
            {"collider.sqrt_s", key},
            text_of("the highest scale", counting, " is ", xi * most_q, " GeV, but the grid of ",
                    collider.pdf, " ends at ", tables.Q_max(), " GeV; set process.k_max")};
      }
    }
    if (!collider.alpha_from_pdf || model.kernel != KernelKind::nll_resummed) continue;
    const double a = to_alpha_bar(tables.alpha_s(portable::log(xi_r * least_q)));
    if (1 + a * NllCoefficients(model.running.n_f, xi_r).A_slope <= 0) {
      return BeyondTables{{"collider.xi_r", "process.k_min"},
                          text_of("at xi_r = ", xi_r, counting,
                                  " the resummed kernel's coefficient A is negative; raise xi_r or k_min")};
    }
  }
  const double least_x =
      std::min(cuts.k_min, cuts.k_min_b) / collider.sqrt_s * portable::exp(-collider.y_max);
  if (least_x >= tables.x_min()) return std::nullopt;
  return BeyondTables{{"collider.y_max", "collider.sqrt_s"},
                      text_of("x goes down to ", least_x, ", but the grid of ", collider.pdf, " starts at ",
                              tables.x_min(), "; lower collider.y_max")};
}

Model model_at_scale(Model model, const Collider& collider, double xi_r, double mean_q) {
  if (collider.alpha_from_pdf) model.alpha_s = collider.tables->alpha_s(portable::log(xi_r * mean_q));
  return model;
}

std::array<double, 2> log_momentum_fractions(const Collider& collider, const Ladder& ladder) {
  const double first = length_of(ladder.propagators.front().qx, ladder.propagators.front().qy);
  const double last = length_of(ladder.propagators.back().qx, ladder.propagators.back().qy);
  const double ratio = portable::exp(separation_of(ladder));
  double backward = first;
  double forward = last * ratio;
  if (collider.energy == EnergyRule::all) {
    backward += last / ratio;
    forward += first;
    for (const Gluon& gluon : ladder.gluons) {
      backward += length_of(gluon.kx, gluon.ky) * portable::exp(-gluon.y);
      forward += length_of(gluon.kx, gluon.ky) * portable::exp(gluon.y);
    }
  }
  return {portable::log(backward / collider.sqrt_s), portable::log(forward / collider.sqrt_s)};
}

SignedLog collider_weight(const Model& model, const Collider& collider, ScaleFactors scales,
                          const Ladder& ladder, double y_a) {
  const double first = length_of(ladder.propagators.front().qx, ladder.propagators.front().qy);
  const double last = length_of(ladder.propagators.back().qx, ladder.propagators.back().qy);
  const double mean_q = std::sqrt(first * last);
  const Model local = model_at_scale(model, collider, scales.xi_r, mean_q);
  SignedLog weight = collider.alpha_from_pdf ? ladder_weight(local, *make_kernel(local, scales.xi_r), ladder)
                                             : ladder_weight(local, ladder);

  // N_c alpha is pi alpha_bar. A running coupling is taken at each jet's own momentum.
  for (const double q : {first / model.mu, last / model.mu})
    weight.multiply(std::numbers::pi * alpha_bar(local, q * q));
  const auto [log_x_a, log_x_b] = log_momentum_fractions(collider, ladder);
  for (const double log_x : {log_x_a - y_a, log_x_b + y_a})
    weight.multiply(collider.tables->F(log_x, portable::log(scales.xi_f * mean_q)));
  const bool within = y_a >= -collider.y_max && y_a + separation_of(ladder) <= collider.y_max;
  weight.multiply(within ? picobarn_per_inverse_gev2 / 2 : 0);
  return weight;
}

}  // namespace bfkl
