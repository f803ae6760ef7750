#include "scan/intercept/bracket.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "core/portable_math.hpp"
#include "scan/intercept/crossover.hpp"

namespace bfkl {
namespace {

/// A fit is linear in its data, so that a term added to ln sigma moves the value by this.
template <class Term>
double shift_by(std::span<const GrowthPoint> points, std::span<const double> responses, Term term) {
  double shift = 0;
  for (std::size_t i = 0; i < points.size(); ++i) shift += responses[i] * term(points[i].Y);
  return shift;
}

double distance_to_limit(const Relaxation& relaxation, Drift drift, double power) {
  if (drift == Drift::crossover) return std::max({0.0, power, power_of_cut - power});
  const bool is_nearer_cut = drift == Drift::inverse || !relaxation.may_be_pole || power < power_of_cut / 2;
  return std::abs(power - (relaxation.may_be_cut && is_nearer_cut ? power_of_cut : 0));
}

/// The curve with a free power that has the given value. Its term in 1 / Y stands in for the drift.
std::optional<InterceptFit> curve_with_value(std::span<const GrowthPoint> points,
                                             std::span<const double> responses, double excess) {
  const double inverse = excess / shift_by(points, responses, [](double Y) { return 1 / Y; });
  std::vector<GrowthPoint> rest(points.begin(), points.end());
  for (GrowthPoint& point : rest) point.log_sigma -= inverse / point.Y;
  std::optional<InterceptFit> fit = fit_growth(rest, {.power = std::nullopt});
  if (fit) fit->inverse = inverse;
  return fit;
}

/// Moves a bracket whose power stays as found to the crossover curve that has the same power.
std::optional<Bracket> follow_crossover(const Relaxation& relaxation, std::span<const GrowthPoint> points,
                                        std::span<const double> held_responses, double held_error,
                                        Bracket bracket) {
  const auto free_responses = value_responses(points, {.power = std::nullopt});
  if (!free_responses) return std::nullopt;
  const CrossoverPowers powers(points, held_responses, *free_responses);
  const double found = bracket.found_power;
  const auto shift_if_found = [&](double change) {
    return (powers.to_hold(found) - powers.to_hold(found + change)) * bracket.shift_per_power;
  };
  const auto fit =
      curve_with_value(points, *free_responses, (powers.to_hold(found) - found) * bracket.shift_per_power);
  if (!fit) return std::nullopt;
  bracket.fit = *fit;

  const auto left_out = [&](double Y) { return relaxation.left_out(Y, false); };
  const double held_shift = shift_by(points, held_responses, left_out);
  const double power_shift =
      (held_shift - shift_by(points, *free_responses, left_out)) / bracket.shift_per_power;
  double noise = 0;
  for (const double sign : {-1, 1}) {
    bracket.left_out =
        std::max(bracket.left_out, std::abs(sign * held_shift + shift_if_found(sign * power_shift)));
    // The relation is not linear, so the error is made to hold at three errors.
    noise = std::max(noise, std::abs(shift_if_found(3 * sign * bracket.power_error)) / 3);
  }
  bracket.fit.error = std::sqrt(held_error * held_error + noise * noise);
  return bracket;
}

}  // namespace

bool Bracket::describes_data() const {
  return *fit.chi2 <= *fit.dof + 3 * std::sqrt(2.0 * *fit.dof);
}

bool may_begin(const Relaxation& relaxation, Drift drift, double Y) {
  if (drift == Drift::none) return true;
  // An expansion gains nothing from a further term until its terms fall.
  return Y >= relaxation.settled_Y() && relaxation.may_be_cut &&
         (drift == Drift::inverse || relaxation.may_be_pole);
}

std::optional<Bracket> bracket_intercept(const Relaxation& relaxation, std::span<const GrowthPoint> points,
                                         Drift drift) {
  if (points.empty() || !may_begin(relaxation, drift, points.front().Y)) return std::nullopt;
  const bool inverse = drift == Drift::inverse;
  const auto free = fit_growth(points, {.power = std::nullopt, .inverse = inverse});
  const auto held = fit_growth(points, {.power = 0, .inverse = inverse});
  const auto responses = value_responses(points, {.power = 0, .inverse = inverse});
  if (!free || !held || !responses) return std::nullopt;

  const double left_out =
      std::abs(shift_by(points, *responses, [&](double Y) { return relaxation.left_out(Y, inverse); }));
  if (relaxation.holds_power) return Bracket{.fit = *held, .left_out = left_out};

  const double per_power = shift_by(points, *responses, portable::log);
  const double added_variance = std::max(0.0, free->error * free->error - held->error * held->error);
  const Bracket bracket{.fit = *free,
                        .found_power = *free->power,
                        .power_error = std::sqrt(added_variance) / per_power,
                        .unexplained_power = distance_to_limit(relaxation, drift, *free->power),
                        .shift_per_power = per_power,
                        .left_out = left_out};
  return drift == Drift::crossover ? follow_crossover(relaxation, points, *responses, held->error, bracket)
                                   : bracket;
}

}  // namespace bfkl
