#include "processes/jets/jet_guide.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/nll_kernel.hpp"

namespace bfkl {
namespace {

StepDensity guess_scales(const JetPoint& point) {
  const double threshold = portable::log(std::max(point.cuts.k_min, point.cuts.k_lead));
  const double fall = std::max(3 - point.bias, 1.0);
  return {graded_edges(portable::log(point.resolution()), portable::log(point.sqrt_s / 2),
                       {portable::log(point.cuts.k_min), threshold}, 0.02, 0.2),
          [&](double from, double to) {
            const double excess = (from + to) / 2 - threshold;
            return (to - from) *
                   (excess > 0 ? portable::exp(-fall * excess) / 3 : portable::exp(2 * excess) / 2);
          }};
}

/// Clustering moves a jet from its parton, and a jet of softer partons may lie further out. So the partons'
/// separation has tails beyond the bin.
StepDensity guess_separations(const JetPoint& point) {
  const double low = point.cuts.separation.low;
  const double high = std::min(point.cuts.separation.high, longest_ladder(point));
  return {graded_edges(0, longest_ladder(point), {low, high}, std::min(0.03, high - low), 0.3),
          [&](double from, double to) {
            if (from >= low && to <= high)
              return (portable::exp(low - from) - portable::exp(low - to)) / -portable::expm1(low - high);
            return 0.015 * portable::exp(to <= low ? (to - low) / 2 : 2 * (high - from));
          }};
}

/// The kernel's vertex for a soft gluon, beside propagators of the given ln(q^2 / mu^2).
double soft_vertex(const Model& model, double a, double log_x, double z) {
  if (model.kernel == KernelKind::ll) return a;
  const NllCoefficients c(model.running.n_f);
  return a * std::max(1 + a * (c.S + c.b * (log_x - z)), 0.5);
}

SoftSpectrum tabulate_spectrum(const JetPoint& point, double a, double log_scale,
                               const std::array<double, SoftSpectrum::octaves>& factors) {
  constexpr int pieces = 8;  // an octave
  const double mu = point.model.mu;
  const double log_x = 2 * (log_scale - portable::log(mu));
  SoftSpectrum spectrum;
  std::vector<double> knots{0};
  std::vector<double> below{0};
  for (std::size_t octave = SoftSpectrum::octaves; octave-- > 0;) {
    const double k = std::ldexp(point.resolution(), -static_cast<int>(octave));
    const double width = (portable::log1p(k * k / (mu * mu)) - knots.back()) / pieces;
    for (int piece = 0; piece < pieces; ++piece) {
      const double rate =
          factors[octave] * width * soft_vertex(point.model, a, log_x, knots.back() + width / 2);
      spectrum.octave_rates[octave] += rate;
      below.push_back(below.back() + rate);
      knots.push_back(knots.back() + width);
    }
  }
  spectrum.rate = below.back();
  std::size_t piece = 0;
  for (std::size_t cell = 1; cell <= SoftSpectrum::cells; ++cell) {
    const double level = spectrum.rate * static_cast<double>(cell) / SoftSpectrum::cells;
    while (piece + 2 < below.size() && below[piece + 1] < level) ++piece;
    const double share = (level - below[piece]) / (below[piece + 1] - below[piece]);
    spectrum.quantiles[cell] = static_cast<float>(knots[piece] + share * (knots[piece + 1] - knots[piece]));
  }
  return spectrum;
}

}  // namespace

JetGuide::JetGuide(const JetPoint& point)
    : log_scale(guess_scales(point)), separation(guess_separations(point)) {
  hard_rates.fill(point.cuts.separation.low + 1);
  soft_factors.fill(1);
  const double log_xi_r = portable::log(point.central().scales.xi_r);
  for (std::size_t step = 0; step < log_scale.steps(); ++step)
    alpha_bar.push_back(to_alpha_bar(point.tables->alpha_s(log_scale.middle(step) + log_xi_r)));
  tabulate_soft_gluons(point);
}

void JetGuide::tabulate_soft_gluons(const JetPoint& point) {
  // The kernel makes up for xi_r as if the propagators were that much harder.
  const double log_xi_r = portable::log(point.central().scales.xi_r);
  soft.clear();
  for (std::size_t step = 0; step < log_scale.steps(); ++step)
    soft.push_back(
        tabulate_spectrum(point, alpha_bar[step], log_scale.middle(step) + log_xi_r, soft_factors));
}

std::size_t soft_octave(double k, double resolution) {
  std::size_t octave = 0;
  while (octave + 1 < SoftSpectrum::octaves && (k *= 2) < resolution) ++octave;
  return octave;
}

double longest_ladder(const JetPoint& point) {
  return 2 * portable::log(point.sqrt_s / point.resolution());
}

}  // namespace bfkl
