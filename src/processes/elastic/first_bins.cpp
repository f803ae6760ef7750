#include "processes/elastic/first_bins.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "core/portable_math.hpp"

namespace bfkl::elastic {
namespace {

/// Of the draws. The guide is too coarse to see that a second meson makes the peak higher still.
constexpr double least_peak_share = 0.25;

}  // namespace

FirstBins::FirstBins(const Guide& guide, double tau)
    : ladder_(guide.ladder),
      usual_rows_(static_cast<std::size_t>(guide.cells.rings().back().height / height_step)),
      cumulative_{0} {
  const auto peak_rows = static_cast<std::size_t>(ladder_.peak_a.steps);
  for (std::size_t row = 0; row < usual_rows_ + peak_rows; ++row)
    append_row(guide, guide.eras[era_at(tau)].psi, row);

  const std::span<double> peak = std::span(cumulative_).last(peak_rows * angles);
  const double all = std::accumulate(cumulative_.begin(), cumulative_.end(), 0.0);
  const double in_peak = std::accumulate(peak.begin(), peak.end(), 0.0);
  for (double& weight : peak) weight *= std::max(1.0, least_peak_share * all / in_peak);
  std::partial_sum(cumulative_.begin(), cumulative_.end(), cumulative_.begin());
  const double total = cumulative_.back();
  for (double& sum : cumulative_) sum /= total;
}

void FirstBins::append_row(const Guide& guide, const std::vector<double>& psi, std::size_t row) {
  const bool is_in_peak = row >= usual_rows_;
  const double x =
      portable::expm1((static_cast<double>(is_in_peak ? row - usual_rows_ : row) + 0.5) * height_step);
  for (std::size_t column = 0; column < angles; ++column) {
    const double angle = (static_cast<double>(column) + 0.5) * angle_step;
    const auto [qx, qy, area] =
        start_at(std::sqrt(x) * portable::cos(angle), std::sqrt(x) * portable::sin(angle), is_in_peak);
    double rest = 0;
    for (const auto [cell, share] : guide.cells.around(qx, qy)) rest += share * psi[cell];
    // Near the other centres the share varies quickly, so the middle of a bin does not speak for all of it.
    const double weight =
        is_in_peak ? area * std::abs(ladder_.end_factor(ladder_.mass_a, qx, qy))
                   : (area + 0.01 * (1 + x)) * ladder_.end_factor(ladder_.mass_a, qx, qy, end_blur);
    cumulative_.push_back(weight * rest / std::sqrt(ladder_.P(qx, qy)));
  }
}

FirstBins::Draw FirstBins::draw(double for_bin, double for_height, double for_angle) const {
  const auto above = std::ranges::upper_bound(cumulative_, for_bin);
  const auto bin = static_cast<std::size_t>(above - cumulative_.begin()) - 1;
  const std::size_t row = bin / angles;
  const bool is_in_peak = row >= usual_rows_;
  return {(static_cast<double>(is_in_peak ? row - usual_rows_ : row) + for_height) * height_step,
          (static_cast<double>(bin % angles) + for_angle) * angle_step,
          (above[0] - above[-1]) / (height_step * angle_step), is_in_peak};
}

FirstBins::Start FirstBins::start_at(double vx, double vy, bool is_in_peak) const {
  // d^2v = D d(height) d(angle) / 2.
  const double D = 1 + vx * vx + vy * vy;
  const double Q = ladder_.Q;
  const MesonPeak& peak = ladder_.peak_a;
  if (is_in_peak) {
    const double width2 = peak.width * peak.width;
    return {Q / 2 + peak.width * vx, peak.width * vy, width2 * D / 2 * peak.share(width2 * (D - 1))};
  }
  const double ratio = D / (1 + (Q - vx) * (Q - vx) + vy * vy);
  // Each of the two mirror images is drawn half of the time.
  return {vx, vy, D * (1 - peak.share(ladder_.from_middle(vx, vy))) / (1 + ratio * ratio)};
}

}  // namespace bfkl::elastic
