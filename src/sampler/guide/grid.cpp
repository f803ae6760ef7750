#include "sampler/guide/grid.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "sampler/guide/rung_map.hpp"

namespace bfkl {
namespace {

double linear_log2(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent);
  return exponent + 2 * mantissa - 2;
}

/// How far ln x diffuses above the ends, in all but about one ladder in 1e5.
double diffusion_reach(const ReducedModel& model, double horizon) {
  // 28 zeta(3), and at most 4 zeta(3) for an azimuthal moment.
  const double variance_rate = model.target.harmonic == 0 ? 33.7 : 4.8;
  const double hard_coupling = alpha_bar(model.couplings, 1e17) / alpha_bar(model.couplings, 0);
  return 12 + 2.5 * std::sqrt(variance_rate * hard_coupling * horizon);
}

}  // namespace

Grid::Grid(const ReducedModel& model, double horizon)
    : end_width(static_cast<float>(peak_width(model.log_x_end))) {
  // A moment has few trials, so a coarse grid will do. Its ladders gather at low momenta.
  const bool is_moment = model.target.harmonic > 0;
  if (is_moment) rows_per_unit = 2;
  if (model.log_x_end > 0) rows_per_octave = is_moment ? 2 : 3;
  const double b_of_mu = -model.log_x_end;
  const auto lowest = std::min<double>({b_of_mu - (is_moment ? 7 : 4), model.start - 1, -1});
  const double highest = std::max<double>({b_of_mu, model.start, 0}) + diffusion_reach(model, horizon);
  // A fixed end is the middle of a row; a threshold is the edge of one.
  offset = static_cast<float>(std::ceil(-row_position(lowest)) + (model.free_ends ? 0 : 0.5));

  for (double below = lowest - 1; below < highest;) {
    const double position = static_cast<double>(b.size()) + 0.5;
    double above = below + 3;
    while (above - below > 1e-5 * end_width) {
      const double middle = (below + above) / 2;
      (row_position(middle) < position ? below : above) = middle;
    }
    b.push_back(below);
  }

  constexpr std::uint32_t column_step = 1U << (23 - column_bits);
  for (float edge = least_spare_Y; edge <= horizon;) {
    const auto next = std::bit_cast<float>(std::bit_cast<std::uint32_t>(edge) + column_step);
    spare_Y.push_back((edge + next) / 2);
    most_spare_Y.push_back(next);
    edge = next;
  }
}

double Grid::row_position(double at) const {
  return rows_per_unit * at + std::copysign(rows_per_octave * linear_log2(1 + std::abs(at) / end_width), at) +
         offset;
}

double horizon_for(double spare_Y) {
  double horizon = 11.9;
  if (spare_Y > horizon) horizon = 47.9;
  if (spare_Y > horizon) horizon = 95.9;
  return horizon;
}

}  // namespace bfkl
