#include "sampler/guide/coarse_solution.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/portable_math.hpp"
#include "sampler/guide/exponential_moments.hpp"
#include "sampler/guide/rung_map.hpp"

namespace bfkl {
namespace {

double next_spare_Y(double spare_Y) {
  const double longest = std::clamp(spare_Y / 50, 0.05, 0.15);
  return spare_Y + std::clamp(spare_Y / 6, Grid::least_spare_Y / 2.0, longest);
}

/// The factor by which a value grew in the last step, as a guess for the next.
double expected_growth(double before, double now) {
  return before > 0 ? std::clamp(now / before, 0.25, 2.0) : 1;
}

}  // namespace

CoarseSolution::CoarseSolution(const ReducedModel& model, const RateTable& rates, const Grid& grid,
                               const WayToEnd& way, Closing closing)
    : model_(model), grid_(grid), closing_(std::move(closing)) {
  const Envelope envelope(model);
  RowValues masses;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    meshes_.push_back(rung_mesh(model, envelope, rates, grid, row));
    decay_.push_back(rates.decay_at(grid.b[row]));
    if (model.constraint_cost > 0) masses.push_back(way.mass(grid.b[row]));
  }
  for (const double to : masses) {
    detours_.emplace_back();
    for (const double from : masses) detours_.back().push_back(way.detour(from, to));
  }
  build_transfer();

  // Two steps at zero give the history something to interpolate and extrapolate from.
  psi_ = {{-1, 0}, {RowValues(grid.rows()), RowValues(grid.rows())}};
  emission_ = {{0}, {closing_(0)}};
  while (psi_.spare_Y.back() < grid.most_spare_Y.back()) step_to(next_spare_Y(psi_.spare_Y.back()));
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

RowValues CoarseSolution::onward_elsewhere(double spare_Y) {
  RowValues sum(grid_.rows());
  std::size_t step = psi_.spare_Y.size() - 2;
  for (std::size_t to = 0; to < sum.size(); ++to) {
    const RowValues& column = transfer_[to];
    if (model_.constraint_cost > 0) {
      for (std::size_t from = 0; from < sum.size(); ++from) {
        if (column[from] > 0)
          sum[from] += column[from] * psi_.at(to, spare_Y - model_.least_interval - detour(from, to), step);
      }
    } else {
      const double there = psi_.at(to, spare_Y - model_.least_interval, step);
#pragma omp simd
      for (std::size_t from = 0; from < sum.size(); ++from) sum[from] += column[from] * there;
    }
  }
  return sum;
}

/// An exponential integrator, implicit in the rungs that stay in their row: they cancel most of the decay.
/// The other rows come from a guess and one correction. The growth that all rows share is taken out of the
/// integrand, which allows long steps.
void CoarseSolution::step_to(double spare_Y) {
  const std::size_t now = psi_.spare_Y.size() - 1;
  const double length = spare_Y - psi_.spare_Y[now];
  const RowValues old_emission = emission_.values.back();
  RowValues guess = psi_.values[now];
  for (std::size_t row = 0; row < guess.size(); ++row) {
    guess[row] *= expected_growth(psi_.values[now - 1][row], guess[row]);
  }
  const double growth = expected_growth(psi_.values[now - 1][0], psi_.values[now][0]);
  const double log_growth = portable::log(growth);
  psi_.spare_Y.push_back(spare_Y);
  psi_.values.push_back(guess);
  const RowValues& old_psi = psi_.values[now];
  RowValues& new_psi = psi_.values.back();

  // Without a least interval the staying rungs just lower the decay rate.
  const double at_once = model_.least_interval == 0 ? 1 : 0;
  const double implicit_share = std::max(0.0, 1 - model_.least_interval / length) - at_once;
  std::vector<ExponentialMoments> moments;
  moments.reserve(guess.size());
  for (std::size_t row = 0; row < guess.size(); ++row) {
    moments.emplace_back((decay_[row] - at_once * staying_[row]) * length + log_growth);
  }

  const RowValues closing = closing_(spare_Y);
  RowValues emission;
  for (int pass = 0; pass < 2; ++pass) {
    emission = onward_elsewhere(spare_Y);
    std::size_t step = now;
    for (std::size_t row = 0; row < guess.size(); ++row) {
      const ExponentialMoments& m = moments[row];
      const double staying_share = implicit_share + at_once;
      const double earlier =
          psi_.at(row, spare_Y - model_.least_interval, step) - staying_share * new_psi[row];
      emission[row] += closing[row] + staying_[row] * std::max(earlier, 0.0);
      const double old_source = std::max(old_emission[row] - at_once * staying_[row] * old_psi[row], 0.0);
      const double new_weight = length * (m.zeroth - m.first);
      new_psi[row] = (growth * (m.survival * old_psi[row] + length * m.first * old_source) +
                      new_weight * emission[row]) /
                     std::max(1 - new_weight * staying_[row] * implicit_share, 1e-3);
      new_psi[row] = std::min(new_psi[row], 1e280);  // a kernel with large negative parts can pass a double
      emission[row] += staying_[row] * staying_share * new_psi[row];
    }
  }
  emission_.spare_Y.push_back(spare_Y);
  emission_.values.push_back(emission);
}

}  // namespace bfkl
