#include "sampler/guide/interval_table.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "sampler/guide/exponential_moments.hpp"

namespace bfkl {
namespace {

/// The z for which exp(-z t) on 0 < t < 1 has this mean: the inverse of Langevin's function.
double exponent_for_mean(double mean) {
  const double y = std::clamp(1 - 2 * mean, -0.9, 1 - 1e-9);
  double z = 2 * y * (3 - y * y) / (1 - y * y);
  if (std::abs(y) > 0.01) {
    // One step of Newton's method takes the first guess from 5% to 0.2%.
    const ExponentialMoments m(z);
    const double reached = m.first / m.zeroth;
    z += (reached - (1 - y) / 2) / (m.second / m.zeroth - reached * reached);
  }
  return z;
}

}  // namespace

void tabulate_intervals(const CoarseSolution& solution, double distortion, Guide& guide) {
  const Grid& grid = guide.grid;
  const History& emission = solution.emission();
  History mass{emission.spare_Y, {emission.spare_Y.size(), RowValues(grid.rows())}};
  History mean_interval = mass;
  RowValues first_moment(grid.rows());
  for (std::size_t step = 1; step < emission.spare_Y.size(); ++step) {
    const double length = emission.spare_Y[step] - emission.spare_Y[step - 1];
    for (std::size_t row = 0; row < grid.rows(); ++row) {
      const ExponentialMoments m(solution.decay(row) * length);
      const double now = emission.values[step][row];
      const double change = emission.values[step - 1][row] - now;
      const double old_mass = mass.values[step - 1][row];
      const double new_mass = m.survival * old_mass + length * (now * m.zeroth + change * m.first);
      first_moment[row] = m.survival * (first_moment[row] + length * old_mass) +
                          length * length * (now * m.first + change * m.second);
      mass.values[step][row] = new_mass;
      mean_interval.values[step][row] =
          new_mass > 1e-290 ? first_moment[row] / new_mass : emission.spare_Y[step] / 2;
    }
  }

  for (const double spare_Y : grid.spare_Y) {
    const RowValues means = mean_interval.at(spare_Y);
    for (std::size_t row = 0; row < grid.rows(); ++row) {
      const double rate = exponent_for_mean(means[row] / spare_Y) / spare_Y * (1 - 0.15 * distortion);
      guide.interval_rate.push_back(static_cast<float>(rate - solution.decay(row)));
    }
  }
}

}  // namespace bfkl
