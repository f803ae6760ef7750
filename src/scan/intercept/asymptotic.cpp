// The constants below are envelopes: with a margin, they bound the bias of these fits to the solver's curves
// for random models and scans. See docs/intercepts.md.
#include "scan/intercept/asymptotic.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"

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

/// The harmonic mean under the fit's weights, because it is the first points that bias a fit.
double typical_rapidity(std::span<const GrowthPoint> points) {
  double weights = 0;
  double inverses = 0;
  for (const GrowthPoint& point : points) {
    weights += 1 / (point.error * point.error);
    inverses += 1 / (point.error * point.error * point.Y);
  }
  return weights / inverses;
}

/// How long a ladder has had to forget its ends, in units of the rapidity between rungs.
double relaxation_time(const Model& model, double Y) {
  const EndHeights ends = end_heights(model);
  const double spent = model.constraint == Constraint::collinear ? std::abs(ends.a - ends.b) : 0;
  return (Y - spent) / (1 / alpha_bar(model, 1) + 1.5 * model.dy_min);
}

/// Below mu a rung is free of the collinear constraint, which attracts the ladder there. This is 1 where the
/// attraction begins to bind it. On the way the power of Y drifts from -3/2 to 0.
double infrared_attraction(const Model& model) {
  constexpr double binding_alpha_bar = 0.27;
  return model.constraint == Constraint::collinear ? alpha_bar(model, 1) / binding_alpha_bar : 0;
}

/// Fixed coupling: a cut, so that sigma -> exp(Delta Y) Y^(-3/2) (1 + d / Y + ...). The first term left out
/// shifts Delta by O(1 / Y^2), and by more if the ends take long to diffuse down to mu. Shifts between fits
/// of other forms would not do as a systematic: they pass through zero where the bias does not.
std::optional<InterceptFit> extrapolate_cut(const Model& model, std::span<const GrowthPoint> points) {
  const double attraction = std::min(infrared_attraction(model), 1.0);
  const double power = attraction < 1 ? -1.5 : -0.5;
  std::optional<InterceptFit> fit = fit_growth(points, {.power = power, .inverse = true});
  const std::optional<InterceptFit> next_power = fit_growth(points, {.power = power + 1, .inverse = true});
  if (!fit || !next_power) return std::nullopt;
  const double least_value = fit->value - 2 * fit->error;
  if (least_value <= 0) return std::nullopt;

  const EndHeights ends = end_heights(model);
  const double height = std::max(ends.a, ends.b);
  const double shift = fit->value - next_power->value;  // about 1 / (2 Y); noise cancels in it
  const double systematic =
      (11 + 0.5 * height * height) * shift * shift / least_value + 1.3 * attraction * attraction * shift;
  if (systematic > largest_share * least_value) return std::nullopt;
  fit->systematic = systematic;
  return fit;
}

/// The slope that may be left from the start of the evolution, where ln sigma can be straight by accident.
double transient(const Model& model, double Y) {
  const EndHeights ends = end_heights(model);
  const double coupling = alpha_bar(model, 1);
  const double time = relaxation_time(model, Y);
  // Under a running coupling hard ends overlap little with the leading state, which takes longer to win.
  const double delay = (model.alpha_s ? 0.1 : 0.6) * (ends.a + ends.b);
  const double early = coupling * portable::exp(0.9 + delay - 0.8 * time);
  if (!model.alpha_s) return early;
  // A small dy_min leaves the cut's slope, -3 / (2 Y), until Y resolves the gap to the next pole.
  return early + 1.5 / Y * portable::exp(-10 * std::sqrt(coupling * model.dy_min) * time);
}

/// Running coupling or dy_min > 0: a pole, so that sigma -> exp(Delta Y). Freeing the power shows how far the
/// slope would still drift if it settled only as 1 / Y.
std::optional<InterceptFit> extrapolate_pole(const Model& model, std::span<const GrowthPoint> points) {
  std::optional<InterceptFit> fit = fit_growth(points, {.power = 0});
  const std::optional<InterceptFit> bent = fit_growth(points, {.power = std::nullopt});
  if (!fit || !bent) return std::nullopt;
  const double drift = 1.5 * (bent->value - fit->value);
  const double hidden_drift = 0.6 * bent->error;  // noise can cancel a drift
  const double systematic =
      std::sqrt(drift * drift + hidden_drift * hidden_drift) + transient(model, typical_rapidity(points));
  // This intercept can pass through zero, so the coupling sets the scale too.
  const double limit = std::max(largest_share * std::abs(fit->value), 0.5 * alpha_bar(model, 1));
  if (systematic > limit) return std::nullopt;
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
  if (points.size() < least_asymptotic_points) return std::nullopt;
  if (relaxation_time(model, typical_rapidity(points)) < 0.8) return std::nullopt;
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

Asymptotic asymptotic_intercept(const Model& model, std::span<const GrowthPoint> points, Start start) {
  const auto fit =
      start == Start::best ? extrapolate_from_best_start(model, points) : extrapolate(model, points);
  return {fit, fit ? "" : "the ladders are too short or too few; set scan.intercept_precision"};
}

}  // namespace bfkl
