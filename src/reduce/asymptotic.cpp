// The constants below are envelopes: with a margin, they bound the bias of these fits to the solver's curves
// for random models and scans. See docs/intercepts.md.
#include "reduce/asymptotic.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/portable_math.hpp"
#include "model/coupling.hpp"

namespace bfkl {
namespace {

/// Past this share of the intercept, a systematic is itself too uncertain.
constexpr double largest_share = 0.2;

/// How far the ends lie above the infrared, as ln sqrt(q^2 / mu^2 + 1).
struct EndHeights {
  double a = 0;
  double b = 0;
};

EndHeights end_heights(const Model& model) {
  const auto height = [&](double q) { return portable::log1p(q * q / (model.mu * model.mu)) / 2; };
  if (!model.dijet) return {height(model.q_a), height(model.q_b)};
  // Most jets lie within a few times their threshold.
  return {height(3 * model.dijet->k_min), height(3 * model.dijet->k_min_b)};
}

/// The rapidity in which a ladder can relax, in units of the time between rungs: the harmonic mean over the
/// points, under the fit's weights, without what the constraint spends on the way from one end to the other.
double relaxation_time(const Model& model, std::span<const GrowthPoint> points) {
  const EndHeights ends = end_heights(model);
  const double spent = model.constraint == Constraint::collinear ? std::abs(ends.a - ends.b) : 0;
  double weights = 0;
  double inverses = 0;
  for (const GrowthPoint& point : points) {
    weights += 1 / (point.error * point.error);
    inverses += 1 / (point.error * point.error * point.Y);
  }
  return (weights / inverses - spent) / (1 / alpha_bar(model, 1) + 1.5 * model.dy_min);
}

/// Fixed coupling: a cut, so that sigma -> exp(Delta Y) Y^(-3/2) (1 + d / Y + ...). The first term left out
/// shifts Delta by O(1 / Y^2), and by more if the ends take long to diffuse down to mu. Shifts between fits
/// of other forms would not do as a systematic: they pass through zero where the bias does not.
std::optional<InterceptFit> extrapolate_cut(const Model& model, std::span<const GrowthPoint> points) {
  std::optional<InterceptFit> fit = fit_growth(points, {.power = -1.5, .inverse = true});
  const std::optional<InterceptFit> free_diffusion = fit_growth(points, {.power = -0.5, .inverse = true});
  if (!fit || !free_diffusion) return std::nullopt;
  const double least_value = fit->value - 2 * fit->error;
  if (least_value <= 0) return std::nullopt;

  const EndHeights ends = end_heights(model);
  const double height = std::max(ends.a, ends.b);
  const double shift_per_power = fit->value - free_diffusion->value;  // about 2 / Y; it has no noise
  const double systematic = (11 + 0.5 * height * height) * shift_per_power * shift_per_power / least_value;
  if (systematic > largest_share * least_value) return std::nullopt;
  fit->systematic = systematic;
  return fit;
}

/// What may be left of the start of the evolution, during which ln sigma can be straight by accident. With a
/// running coupling, hard ends overlap little with the leading state, which takes longer to win.
double transient(const Model& model, std::span<const GrowthPoint> points) {
  const EndHeights ends = end_heights(model);
  const double delay = (model.alpha_s ? 0.1 : 0.6) * (ends.a + ends.b);
  return alpha_bar(model, 1) * portable::exp(0.9 + delay - 0.8 * relaxation_time(model, points));
}

/// Running coupling or dy_min > 0: a pole, so that sigma -> exp(Delta Y). Freeing the power shows how far the
/// slope would still drift if it settled only as 1 / Y, as it does while the next pole is close.
std::optional<InterceptFit> extrapolate_pole(const Model& model, std::span<const GrowthPoint> points) {
  std::optional<InterceptFit> fit = fit_growth(points, {.power = 0});
  const std::optional<InterceptFit> bent = fit_growth(points, {.power = std::nullopt});
  if (!fit || !bent) return std::nullopt;
  const double drift = 1.5 * (bent->value - fit->value);
  const double hidden_drift = 0.6 * bent->error;  // noise can cancel a drift
  const double systematic = std::sqrt(drift * drift + hidden_drift * hidden_drift) + transient(model, points);
  // This intercept can pass through zero, so the coupling sets the scale too.
  if (systematic > std::max(largest_share * std::abs(fit->value), 0.5 * alpha_bar(model, 1)))
    return std::nullopt;
  fit->systematic = systematic;
  return fit;
}

/// A fit whose chi2 can test it comes before one through all of its points.
bool is_better(const InterceptFit& fit, const InterceptFit& other) {
  if ((fit.dof == 0) != (other.dof == 0)) return other.dof == 0;
  return 3 * fit.error + fit.systematic.value_or(0) < 3 * other.error + other.systematic.value_or(0);
}

}  // namespace

std::optional<InterceptFit> extrapolate(const Model& model, std::span<const GrowthPoint> points) {
  if (points.size() < least_asymptotic_points || relaxation_time(model, points) < 0.8) return std::nullopt;
  const bool is_cut = model.alpha_s && model.dy_min == 0;
  return is_cut ? extrapolate_cut(model, points) : extrapolate_pole(model, points);
}

std::optional<InterceptFit> extrapolate_from_best_start(const Model& model,
                                                        std::span<const GrowthPoint> points) {
  constexpr std::size_t most_starts = 32;
  std::optional<InterceptFit> best;
  for (std::size_t start = 0; start < points.size(); start += 1 + points.size() / most_starts) {
    const std::optional<InterceptFit> fit = extrapolate(model, points.subspan(start));
    if (fit && (!best || is_better(*fit, *best))) best = fit;
  }
  return best;
}

}  // namespace bfkl
