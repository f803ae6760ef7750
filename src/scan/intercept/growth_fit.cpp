#include "scan/intercept/growth_fit.hpp"

#include <cmath>
#include <valarray>
#include <vector>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

using Column = std::valarray<double>;  // one entry a point

/// The part of `column` that is orthogonal to `others`. A second pass of Gram-Schmidt removes the rounding of
/// the first.
Column orthogonal_part(Column column, const std::vector<Column>& others) {
  for (int pass = 0; pass < 2; ++pass) {
    for (const Column& other : others) column -= (column * other).sum() / (other * other).sum() * other;
  }
  return column;
}

struct LinearFit {
  std::vector<double> coefficients;
  Column last_response;  ///< the derivative of the last coefficient by each datum
  double last_error = 0;
  double chi2 = 0;
};

std::optional<LinearFit> least_squares(const std::vector<Column>& terms, Column data, const Column& errors,
                                       const Column& root_weights) {
  std::vector<Column> basis;
  for (const Column& term : terms) {
    const Column weighted = term * root_weights;
    basis.push_back(orthogonal_part(weighted, basis));
    if (!((basis.back() * basis.back()).sum() > 1e-22 * (weighted * weighted).sum())) return std::nullopt;
  }
  LinearFit fit{std::vector<double>(terms.size()), {}};
  for (std::size_t i = terms.size(); i-- > 0;) {
    const Column response = basis[i] * root_weights / (basis[i] * basis[i]).sum();
    if (i + 1 == terms.size()) fit.last_response = response;
    fit.coefficients[i] = (response * data).sum();
    data -= fit.coefficients[i] * terms[i];
  }
  fit.last_error = std::sqrt((fit.last_response * fit.last_response * errors * errors).sum());
  fit.chi2 = (data * data / (errors * errors)).sum();
  return fit;
}

/// The terms are in the order constant, power, inverse, value.
std::optional<LinearFit> fit_terms(std::span<const GrowthPoint> points, const GrowthForm& form) {
  if (points.size() < form.parameters()) return std::nullopt;
  const Column ones(1.0, points.size());
  Column Y = ones;
  Column log_Y = ones;
  Column data = ones;
  Column errors = ones;
  for (std::size_t i = 0; i < points.size(); ++i) {
    Y[i] = points[i].Y;
    log_Y[i] = portable::log(Y[i]);
    data[i] = points[i].log_sigma - form.power.value_or(0) * log_Y[i];
    errors[i] = points[i].error;
  }
  std::vector<Column> terms{ones};
  if (!form.power) terms.push_back(log_Y);
  if (form.inverse) terms.emplace_back(ones / Y);
  terms.push_back(Y);
  return least_squares(terms, data, errors, form.weighted ? Column(ones / errors) : ones);
}

}  // namespace

std::optional<std::vector<double>> value_responses(std::span<const GrowthPoint> points,
                                                   const GrowthForm& form) {
  const auto linear = fit_terms(points, form);
  if (!linear) return std::nullopt;
  return std::vector<double>(std::begin(linear->last_response), std::end(linear->last_response));
}

std::optional<InterceptFit> fit_growth(std::span<const GrowthPoint> points, const GrowthForm& form) {
  const auto linear = fit_terms(points, form);
  if (!linear) return std::nullopt;

  InterceptFit fit;
  fit.value = linear->coefficients.back();
  fit.error = linear->last_error;
  fit.dof = static_cast<int>(points.size() - form.parameters());
  fit.chi2 = points.size() > form.parameters() ? linear->chi2 : 0;
  fit.constant = linear->coefficients.front();
  fit.power = form.power.value_or(linear->coefficients[1]);
  fit.inverse = form.inverse ? linear->coefficients[form.parameters() - 2] : 0;
  fit.Y_min = points.front().Y;
  fit.Y_max = points.back().Y;
  return fit;
}

}  // namespace bfkl
