#include "measure/observables/profile_fits.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>

#include "measure/observables/observable.hpp"
#include "measure/results/goodness.hpp"

namespace bfkl {
namespace {

/// Its column in /points has no "fits_".
constexpr Result fit_result(std::string_view name, ResultKind kind, std::string_view description) {
  return {.name = name, .kind = kind, .description = description, .column = name.substr(name.find('.') + 1)};
}

constexpr std::array<Result, 12> fit_results{{
    {"fits.y_min", ResultKind::number, "first rapidity of the profile fits"},
    {"fits.y_max", ResultKind::number, "last rapidity of the profile fits"},
    fit_result("fits.diffusion_slope", ResultKind::estimate, "of the line abs_log_q^2 = offset + slope y"),
    fit_result("fits.diffusion_offset", ResultKind::estimate, "of the line abs_log_q^2 = offset + slope y"),
    fit_result("fits.diffusion_chi2", ResultKind::number, "of the diffusion line, with correlations"),
    fit_result("fits.diffusion_dof", ResultKind::count, "degrees of freedom of diffusion_chi2"),
    fit_result("fits.diffusion_describes_data", ResultKind::flag,
               "whether the diffusion line describes its profile"),
    fit_result("fits.c0", ResultKind::estimate, "of the curve density = c0 + c1 sqrt(y)"),
    fit_result("fits.c1", ResultKind::estimate, "of the curve density = c0 + c1 sqrt(y)"),
    fit_result("fits.density_chi2", ResultKind::number, "of the density curve, with correlations"),
    fit_result("fits.density_dof", ResultKind::count, "degrees of freedom of density_chi2"),
    fit_result("fits.density_describes_data", ResultKind::flag,
               "whether the density curve describes its profile"),
}};

/// C0, C1, and then the CorrelatedMeans of M_p = sum of y^(p/2) abs_log_q, for p < 4.
constexpr TallyId fit_sums{7};
constexpr std::size_t moments = 4;
constexpr std::size_t fit_entries = 2 + CorrelatedMeans::entries_for(moments);
using Moments = std::array<double, moments>;

/// The CorrelatedMeans of each profile at the tested points.
constexpr TallyId diffusion_test_sums = tally_named("diffusion_test");
constexpr TallyId density_test_sums = tally_named("density_test");
constexpr std::size_t most_tested = 5;

double weighted_sum(const std::vector<double>& weights, const double* values) {
  return std::inner_product(weights.begin(), weights.end(), values, 0.0);
}

/// The error of sum(shares_p M_p).
double error_of(const Moments& shares, const CorrelatedMeans& means) {
  double sum = 0;
  for (std::size_t p = 0; p < moments; ++p) {
    for (std::size_t r = 0; r < moments; ++r) sum += shares[p] * shares[r] * means.covariance[p][r];
  }
  return std::sqrt(std::max(sum, 0.0));
}

MaybeEstimate bounded_sum(const std::vector<double>& weights, const MaybeEstimate* terms) {
  Estimate sum;
  for (const double weight : weights) {
    const MaybeEstimate& term = *terms++;
    if (!term) return std::nullopt;
    sum = {sum.value + weight * term->value, sum.error + std::abs(weight) * term->error};
  }
  return sum;
}

}  // namespace

ProfileFitter::ProfileFitter(double Y, std::size_t bins) {
  constexpr double rounding = 1e-9;
  for (const double y : equal_edges(0, Y, bins)) {
    if (y < 1 - rounding) {
      ++first_;
    } else if (y < std::min(20.0, Y / 2) + rounding) {
      y_.push_back(y);
      root_y_.push_back(std::sqrt(y));
    }
  }
  if (y_.size() < 3) return;
  root_line_.emplace(root_y_);
  const std::size_t count = std::min(y_.size(), most_tested);
  for (std::size_t i = 0; i < count; ++i) tested_.push_back(i * (y_.size() - 1) / (count - 1));
}

void ProfileFitter::add(std::span<const double> abs_log_q, std::span<const double> density, double weight,
                        Tallies& tallies) const {
  if (!root_line_) return;
  const std::span<RatioSums> entries = tallies.entries(fit_sums, fit_entries);
  entries[0].add_unit(weighted_sum(root_line_->offset, &density[first_]), weight);
  entries[1].add_unit(weighted_sum(root_line_->slope, &density[first_]), weight);

  Moments sums{};
  for (std::size_t j = 0; j < y_.size(); ++j) {
    double term = abs_log_q[first_ + j];
    for (double& sum : sums) {
      sum += term;
      term *= root_y_[j];
    }
  }
  CorrelatedMeans::add(sums, weight, entries.subspan(2));

  for (const auto& [tally, profile] :
       {std::pair{diffusion_test_sums, abs_log_q}, {density_test_sums, density}}) {
    std::array<double, most_tested> values{};
    for (std::size_t i = 0; i < tested_.size(); ++i) values[i] = profile[first_ + tested_[i]];
    CorrelatedMeans::add(std::span(values).first(tested_.size()), weight,
                         tallies.entries(tally, CorrelatedMeans::entries_for(tested_.size())));
  }
}

std::optional<double> ProfileFitter::chi2_of(std::string_view fit, CorrelatedMeans values) const {
  const bool diffusion = fit == "fits.diffusion";
  if (diffusion) values.square();
  std::vector<double> x(tested_.size());
  std::ranges::transform(tested_, x.begin(), [&](std::size_t j) { return diffusion ? y_[j] : root_y_[j]; });
  return line_chi2(x, values);
}

void ProfileFitter::judge(std::string_view fit, const Tallies& tallies, TallyId tally,
                          PointSummary& point) const {
  constexpr double fewest_batches = 20;  // for a covariance that can be inverted with little bias
  const RatioSums batches = tallies[Slot{tally}];
  if (!(batches.b * batches.b > fewest_batches * batches.bb)) return;
  const std::optional<double> chi2 = chi2_of(fit, {estimates(tallies[tally]), tested_.size()});
  if (!chi2) return;
  const std::uint64_t dof = tested_.size() - 2;
  point.set(std::string(fit) + "_chi2", chi2);
  point.set(std::string(fit) + "_dof", dof);
  point.set(std::string(fit) + "_describes_data", describes_data(*chi2, static_cast<double>(dof)));
}

void ProfileFitter::summarise(const Curve& abs_log_q, const Tallies& tallies, PointSummary& point) const {
  point.declare(fit_results);
  const Curve entries = estimates(tallies[fit_sums]);
  if (!root_line_ || entries.size() < fit_entries || !entries[0] || abs_log_q.size() < first_ + y_.size())
    return;
  // The parameters rest on the rungs of the fitted range.
  const Sample sample = rung_sample(tallies);
  const RatioSums offset = tallies[Slot{fit_sums}];
  const double middle_density = offset.a + root_y_[y_.size() / 2] * tallies[Slot{fit_sums, 1}].a;
  const double rungs = std::abs(middle_density) * (y_.back() - y_.front()) / sample.ladder_weight;
  const std::string_view fault =
      rungs < Sample::fewest_ladders ? too_few_ladders : sample.mean(offset).reason;
  if (!fault.empty()) {
    for (const Result& result : fit_results) {
      if (result.kind == ResultKind::estimate) point.set(result.name, JudgedEstimate{{}, fault});
    }
    return;
  }

  std::vector<double> means;
  std::vector<double> squares;
  for (std::size_t j = 0; j < y_.size(); ++j) {
    means.push_back(abs_log_q[first_ + j].value_or(Estimate{}).value);
    squares.push_back(means.back() * means.back());
  }
  // A parameter moves by sum(2 weight_j A_j dA_j). The weights are linear in y and, for the error alone, A is
  // taken as linear in sqrt(y): then that sum is one over the moments.
  const double a0 = weighted_sum(root_line_->offset, means.data());
  const double a1 = weighted_sum(root_line_->slope, means.data());
  const auto parameter = [&](const std::vector<double>& weights) {
    const double w1 = (weights.back() - weights.front()) / (y_.back() - y_.front());
    const double w0 = weights.front() - w1 * y_.front();
    return Estimate{
        weighted_sum(weights, squares.data()),
        2 * error_of({w0 * a0, w0 * a1, w1 * a0, w1 * a1}, {std::span(entries).subspan(2), moments})};
  };
  const LineWeights line(y_);
  point.set("fits.y_min", y_.front());
  point.set("fits.y_max", y_.back());
  point.set("fits.diffusion_slope", parameter(line.slope));
  point.set("fits.diffusion_offset", parameter(line.offset));
  point.set("fits.c0", entries[0]);
  point.set("fits.c1", entries[1]);
  judge("fits.diffusion", tallies, diffusion_test_sums, point);
  judge("fits.density", tallies, density_test_sums, point);
}

void ProfileFitter::fit_solved(PointSummary& point) const {
  if (!root_line_) return;
  const Curve& abs_log_q = point.curve("profile.abs_log_q");
  const Curve& density = point.curve("profile.density");
  Curve squares = abs_log_q;
  for (MaybeEstimate& entry : squares) {
    if (entry) entry = Estimate{entry->value * entry->value, 2 * std::abs(entry->value) * entry->error};
  }
  const LineWeights line(y_);
  point.set("fits.y_min", y_.front());
  point.set("fits.y_max", y_.back());
  point.set("fits.diffusion_slope", bounded_sum(line.slope, &squares[first_]));
  point.set("fits.diffusion_offset", bounded_sum(line.offset, &squares[first_]));
  point.set("fits.c0", bounded_sum(root_line_->offset, &density[first_]));
  point.set("fits.c1", bounded_sum(root_line_->slope, &density[first_]));
  for (const auto& [fit, profile] : {std::pair{"fits.diffusion", &abs_log_q}, {"fits.density", &density}}) {
    Curve values;
    for (const std::size_t j : tested_) values.push_back((*profile)[first_ + j]);
    if (const std::optional<double> chi2 = chi2_of(fit, CorrelatedMeans(values)))
      point.set(std::string(fit) + "_describes_data",
                describes_data(*chi2, static_cast<double>(values.size() - 2)));
  }
}

}  // namespace bfkl
