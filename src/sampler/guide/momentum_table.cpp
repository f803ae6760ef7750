#include "sampler/guide/momentum_table.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include "core/portable_math.hpp"
#include "sampler/guide/rung_map.hpp"

namespace bfkl {
namespace {

using Levels = std::array<double, quantile_controls>;

/// The u of each control point's knot, from -1 on.
Levels knot_levels() {
  Levels levels{};
  for (std::size_t knot = 0; knot < levels.size(); ++knot) {
    const double target = (static_cast<double>(knot) - 1 - quantile_pieces / 2.0) / knots_per_unit;
    double below = 0;
    double above = 1;
    while (above - below > 1e-12) {
      const double u = (below + above) / 2;
      (portable::log(u / (1 - u)) + centre_stretch * (u - 0.5) < target ? below : above) = u;
    }
    levels[knot] = below;
  }
  return levels;
}

/// The widest end width whose flat top hides little of psi's peak. A narrower one would leave a stretch of
/// phi with almost no weight, which straight pieces cannot follow.
float end_width_for(const Grid& grid, const RowValues& psi) {
  constexpr double window = 1;
  const auto mass_and_variance = [&](double within) {
    std::array<double, 3> moments{};
    const double scale = psi[static_cast<std::size_t>(grid.offset)];
    for (std::size_t row = 1; row + 1 < grid.rows(); ++row) {
      if (std::abs(grid.b[row]) > within) continue;
      const double length = grid.b[row + 1] - grid.b[row - 1];
      const double flattened = psi[row] / scale * std::sqrt(portable::exp(grid.b[row]));
      moments = {moments[0] + length, moments[1] + length * flattened,
                 moments[2] + length * flattened * flattened};
    }
    return std::array{moments[1], moments[2] * moments[0] / moments[1] - moments[1]};
  };
  const auto [mass, variance] = mass_and_variance(window);
  constexpr double tolerated = 0.03;
  if (grid.end_width > window / 4 || !(variance > tolerated * mass)) return no_end_peak;
  double width = window / 2;
  while (width > grid.end_width && mass_and_variance(2 * width)[1] > tolerated * mass) width /= 2;
  return std::max(static_cast<float>(width), grid.end_width);
}

/// One row's mesh in the variable phi.
struct MappedMesh {
  MappedMesh(const std::vector<MeshPoint>& mesh, double width, double map_end_width, double distortion)
      : end_width(map_end_width) {
    for (const MeshPoint& point : mesh) {
      const double slope = 1 / std::sqrt(point.from_centre * point.from_centre + width * width) +
                           1 / std::sqrt(point.b * point.b + end_width * end_width);
      const double end_term =
          end_width < no_end_peak ? portable::asinh(point.b / end_width) : point.b / end_width;
      phi.push_back(portable::asinh(point.from_centre / width) + end_term);
      kernel.push_back(point.kernel / slope);
      if (distortion != 0) kernel.back() *= portable::exp(0.3 * distortion * portable::sin(point.b));
    }
  }

  double end_width;
  std::vector<double> phi;
  std::vector<double> kernel;  ///< per unit of phi
};

/// The quantiles of a density that is straight between its points.
Levels quantiles_of(const std::vector<double>& phi, const std::vector<double>& density, const Levels& levels,
                    std::vector<double>& cumulative) {
  cumulative.resize(phi.size());
  double total = 0;
  for (std::size_t i = 1; i < phi.size(); ++i) {
    total += (density[i - 1] + density[i]) / 2 * (phi[i] - phi[i - 1]);
    cumulative[i] = total;
  }
  Levels quantiles{};
  std::size_t i = 1;
  for (std::size_t knot = 0; knot < levels.size(); ++knot) {
    const double level = levels[knot] * total;
    while (cumulative[i] < level) ++i;
    const double share = (level - cumulative[i - 1]) / (cumulative[i] - cumulative[i - 1]);
    const double lower = density[i - 1] / (density[i - 1] + density[i]);
    const double place = share / (lower + std::sqrt(lower * lower + share * (1 - 2 * lower)));
    quantiles[knot] = phi[i - 1] + place * (phi[i] - phi[i - 1]);
  }
  return quantiles;
}

/// A B-spline misses its control points by a sixth of their second difference. Allow for that while they
/// still rise.
void write_controls(const Levels& quantiles, double scale, float* controls) {
  for (std::size_t k = 0; k < quantiles.size(); ++k) {
    double control = quantiles[k];
    if (k > 0 && k + 1 < quantiles.size()) {
      const double below = quantiles[k] - quantiles[k - 1];
      const double above = quantiles[k + 1] - quantiles[k];
      control += std::clamp((below - above) / 6, -below / 4, above / 4);
    }
    controls[k] = static_cast<float>(control / scale);
  }
}

/// Rounds to 16 bits, in such a way that each cell's control points rise strictly.
void store_controls(const std::vector<float>& controls, Guide& guide) {
  const auto [lowest, highest] = std::ranges::minmax(controls);
  guide.quantile_unit = std::max(-lowest, highest) / (INT16_MAX - quantile_controls);
  guide.quantiles.reserve(controls.size());
  for (std::size_t i = 0; i < controls.size(); ++i) {
    const long least = i % quantile_controls == 0 ? INT16_MIN : guide.quantiles.back() + 1;
    guide.quantiles.push_back(
        static_cast<std::int16_t>(std::max(std::lround(controls[i] / guide.quantile_unit), least)));
  }
}

/// Psi after a rung from `row`. The constraint's sharp edge moves within a cell, so it is given a soft skirt.
RowValues psi_after_detours(const CoarseSolution& solution, const Guide& guide, std::size_t row,
                            double spare_Y, const RowValues& direct) {
  RowValues psi(direct.size());
  std::size_t step = 0;
  for (std::size_t to = 0; to < psi.size(); ++to) {
    const double detour = solution.detour(row, to);
    const double reach = detour / (0.3 * spare_Y + 0.15 * guide.model.constraint_cost);
    const double skirt = reach < 30 ? 0.1 * portable::exp(-reach - 4 * detour) : 0;
    psi[to] = solution.psi().at(to, spare_Y - detour, step) + skirt * direct[to] * std::min(reach, 1.0);
  }
  return psi;
}

}  // namespace

void tabulate_momenta(const CoarseSolution& solution, double distortion, Guide& guide) {
  const Grid& grid = guide.grid;
  const ReducedModel& model = guide.model;
  std::vector<RowValues> psi_by_column;
  std::vector<double> spare_Ys_after;
  std::vector<float> end_widths;
  for (const double spare_Y : grid.spare_Y) {
    spare_Ys_after.push_back(std::max(spare_Y - model.least_interval, 0.05 * spare_Y));
    psi_by_column.push_back(solution.psi().at(spare_Ys_after.back()));
    end_widths.push_back(end_width_for(grid, psi_by_column.back()));
  }
  if (std::ranges::min(end_widths) < no_end_peak) guide.end_width.resize(grid.rows() * grid.columns());
  std::vector<float> controls(grid.rows() * grid.columns() * quantile_controls);

  const Levels levels = knot_levels();
  std::vector<double> density;
  std::vector<double> cumulative;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    const std::vector<MeshPoint>& mesh = solution.mesh(row);
    const double log_x = grid.b[row] + model.log_x_end;
    MappedMesh mapped(mesh, peak_width(log_x), no_end_peak, distortion);
    for (std::size_t column = 0; column < grid.columns(); ++column) {
      const float end_width = log_x < far_log_x - 1 ? end_widths[column] : no_end_peak;
      if (end_width != mapped.end_width) mapped = MappedMesh(mesh, peak_width(log_x), end_width, distortion);
      if (!guide.end_width.empty()) guide.end_width[guide.cell(row, column)] = end_width;

      RowValues constrained;
      if (model.constraint_cost > 0) {
        constrained = psi_after_detours(solution, guide, row, spare_Ys_after[column], psi_by_column[column]);
      }
      const RowValues& psi = constrained.empty() ? psi_by_column[column] : constrained;
      density.resize(mesh.size());
      for (std::size_t i = 0; i < mesh.size(); ++i) {
        const MeshPoint& point = mesh[i];
        const double there = point.lower_share * psi[point.row] + point.upper_share * psi[point.row + 1];
        density[i] = mapped.kernel[i] * there + 1e-290;  // positive, should psi underflow
      }
      write_controls(quantiles_of(mapped.phi, density, levels, cumulative), phi_scale(log_x),
                     &controls[guide.cell(row, column) * quantile_controls]);
    }
  }
  store_controls(controls, guide);
}

}  // namespace bfkl
