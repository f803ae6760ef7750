#include "sampler/guide/coarse_solution.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/portable_math.hpp"
#include "sampler/guide/exponential_moments.hpp"
#include "sampler/guide/rung_map.hpp"

namespace bfkl {
namespace {

double next_slack(double slack) {
  const double longest = std::clamp(slack / 50, 0.05, 0.15);
  return slack + std::clamp(slack / 6, Grid::least_slack / 2.0, longest);
}

/// The factor by which a value grew in the last step, as a guess for the next.
double expected_growth(double before, double now) {
  return before > 0 ? std::clamp(now / before, 0.25, 2.0) : 1;
}

}  // namespace

CoarseSolution::CoarseSolution(const ReducedModel& model, const RateTable& rates, const Grid& grid)
    : model_(model), grid_(grid), end_decay_(rates.decay_at(0)) {
  const double end_factor = model.free_ends ? 0 : 1;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    const double b = grid.b[row];
    meshes_.push_back(rung_mesh(model, rates, grid, row));
    decay_.push_back(rates.decay_at(b));
    closing_kernel_.push_back(end_factor * radial_kernel(-b, model.log_x_end));
    mass_from_end_.push_back(log_transverse_mass(b + model.log_x_end) - log_transverse_mass(model.log_x_end));
  }
  build_transfer();

  // Two steps at zero give the history something to interpolate and extrapolate from.
  psi_ = {{-1, 0}, {start(), start()}};
  RowValues first_emission = onward_elsewhere(0);
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    first_emission[row] += closing_kernel_[row] + staying_[row] * psi_.values[0][row];
  }
  emission_ = {{0}, {first_emission}};
  while (psi_.slack.back() < grid.most_slack.back()) step_to(next_slack(psi_.slack.back()));
}

double CoarseSolution::closing(std::size_t row, double slack) const {
  return closing_kernel_[row] * portable::exp(-end_decay_ * slack);
}

double CoarseSolution::detour(std::size_t from, std::size_t to) const {
  const double here = mass_from_end_[from];
  const double there = mass_from_end_[to];
  return model_.constraint_cost * (std::abs(here - there) + std::abs(there) - std::abs(here));
}

void CoarseSolution::build_transfer() {
  transfer_.assign(grid_.rows(), RowValues(grid_.rows()));
  for (std::size_t from = 0; from < grid_.rows(); ++from) {
    const std::vector<MeshPoint>& points = meshes_[from];
    // The trapezoid rule in asinh(from_centre / width), where soft rungs are flat.
    const double width = peak_width(grid_.b[from] + model_.log_x_end);
    RowValues angle;
    for (const MeshPoint& point : points) angle.push_back(portable::asinh(point.from_centre / width));
    for (std::size_t i = 1; i + 1 < points.size(); ++i) {
      const MeshPoint& point = points[i];
      const double jacobian = std::sqrt(point.from_centre * point.from_centre + width * width);
      const double weight = point.kernel * jacobian * (angle[i + 1] - angle[i - 1]) / 2;
      transfer_[point.row][from] += weight * point.lower_share;
      transfer_[point.row + 1][from] += weight * point.upper_share;
    }
    staying_.push_back(std::exchange(transfer_[from][from], 0));
  }
}

/// Zero for a fixed end. For free ends, x_end / x times the share of the row that is within the cuts.
RowValues CoarseSolution::start() const {
  RowValues values(grid_.rows());
  if (!model_.free_ends) return values;
  const double top = grid_.row_position(std::min<double>(model_.highest_end, grid_.b.back() + 1));
  for (std::size_t row = 0; row < values.size(); ++row) {
    const double share = std::clamp(top - static_cast<double>(row), 0.0, 1.0);
    if (grid_.b[row] > 0) values[row] = share * portable::exp(-grid_.b[row]);
  }
  return values;
}

RowValues CoarseSolution::onward_elsewhere(double slack) {
  RowValues sum(grid_.rows());
  std::size_t step = psi_.slack.size() - 2;
  for (std::size_t to = 0; to < sum.size(); ++to) {
    const RowValues& column = transfer_[to];
    if (model_.constraint_cost > 0) {
      for (std::size_t from = 0; from < sum.size(); ++from) {
        if (column[from] > 0) sum[from] += column[from] * psi_.at(to, slack - detour(from, to), step);
      }
    } else {
      const double there = psi_.at(to, slack - model_.least_interval, step);
#pragma omp simd
      for (std::size_t from = 0; from < sum.size(); ++from) sum[from] += column[from] * there;
    }
  }
  return sum;
}

/// An exponential integrator, implicit in the rungs that stay in their row: they cancel most of the decay.
/// The other rows come from a guess and one correction. The common growth is factored out, so long steps do.
void CoarseSolution::step_to(double slack) {
  const std::size_t now = psi_.slack.size() - 1;
  const double length = slack - psi_.slack[now];
  const RowValues old_emission = emission_.values.back();
  RowValues guess = psi_.values[now];
  for (std::size_t row = 0; row < guess.size(); ++row) {
    guess[row] *= expected_growth(psi_.values[now - 1][row], guess[row]);
  }
  const double growth = expected_growth(psi_.values[now - 1][0], psi_.values[now][0]);
  const double log_growth = portable::log(growth);
  psi_.slack.push_back(slack);
  psi_.values.push_back(guess);
  const RowValues& old_psi = psi_.values[now];
  RowValues& new_psi = psi_.values.back();

  // Without a least interval the staying rungs just lower the decay rate.
  const double at_once = model_.least_interval == 0 ? 1 : 0;
  const double implicit_share = std::max(0.0, 1 - model_.least_interval / length) - at_once;
  std::vector<ExponentialMoments> moments;
  for (std::size_t row = 0; row < guess.size(); ++row) {
    moments.emplace_back((decay_[row] - at_once * staying_[row]) * length + log_growth);
  }

  const double end_survival = portable::exp(-end_decay_ * slack);
  RowValues emission;
  for (int pass = 0; pass < 2; ++pass) {
    emission = onward_elsewhere(slack);
    std::size_t step = now;
    for (std::size_t row = 0; row < guess.size(); ++row) {
      const ExponentialMoments& m = moments[row];
      const double staying_share = implicit_share + at_once;
      const double earlier = psi_.at(row, slack - model_.least_interval, step) - staying_share * new_psi[row];
      emission[row] += closing_kernel_[row] * end_survival + staying_[row] * std::max(earlier, 0.0);
      const double old_source = std::max(old_emission[row] - at_once * staying_[row] * old_psi[row], 0.0);
      const double new_weight = length * (m.zeroth - m.first);
      new_psi[row] = (growth * (m.survival * old_psi[row] + length * m.first * old_source) +
                      new_weight * emission[row]) /
                     std::max(1 - new_weight * staying_[row] * implicit_share, 1e-3);
      emission[row] += staying_[row] * staying_share * new_psi[row];
    }
  }
  emission_.slack.push_back(slack);
  emission_.values.push_back(emission);
}

}  // namespace bfkl
