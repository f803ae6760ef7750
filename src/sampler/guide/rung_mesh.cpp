#include "sampler/guide/rung_mesh.hpp"

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "sampler/guide/rung_map.hpp"

namespace bfkl {
namespace {

/// A fixed share of the way to the nearer peak, so the mesh is nearly even in phi.
double mesh_step(double from_centre, double width, double b, double end_width) {
  const double to_centre = std::sqrt(from_centre * from_centre + width * width);
  const double to_end = std::sqrt(b * b + end_width * end_width);
  const bool on_plateau = to_centre < 0.01 * std::min(to_end, 1.0) && to_centre > 10 * width;
  if (on_plateau) return to_centre;
  const double nearer = std::min(to_centre, to_end);
  return std::min(0.2 * nearer, 0.4 + 0.05 * nearer);
}

/// Linear between rows. Above the last one the guide falls as x^(-1/2).
void place_on_rows(const Grid& grid, MeshPoint& point) {
  const auto above = std::upper_bound(grid.b.begin() + 1, grid.b.end() - 1, point.b);
  point.row = static_cast<std::size_t>(above - grid.b.begin()) - 1;
  point.upper_share = std::clamp((point.b - above[-1]) / (above[0] - above[-1]), 0.0, 1.0);
  point.lower_share = 1 - point.upper_share;
  if (point.b > grid.b.back()) point.upper_share = portable::exp((grid.b.back() - point.b) / 2);
}

}  // namespace

std::vector<MeshPoint> rung_mesh(const ReducedModel& model, const Envelope& envelope, const RateTable& rates,
                                 const Grid& grid, std::size_t row) {
  const double log_x = grid.b[row] + model.log_x_end;
  const double centre = std::max(log_x, 0.0);
  const double centre_b = centre - model.log_x_end;
  const double width = peak_width(log_x);
  const double lowest = grid.b.front() - 12 - centre_b;
  const double highest = std::max(-centre_b, 0.0) + 28;

  std::vector<double> places;
  const auto step = [&](double at) { return mesh_step(at, width, centre_b + at, grid.end_width); };
  for (places.push_back(0); places.back() > lowest;) places.push_back(places.back() - step(places.back()));
  std::reverse(places.begin(), places.end());
  while (places.back() < highest) places.push_back(places.back() + step(places.back()));

  std::vector<MeshPoint> mesh;
  mesh.reserve(places.size());
  for (const double place : places) {
    MeshPoint& point = mesh.emplace_back(MeshPoint{.from_centre = place, .b = centre_b + place});
    point.kernel = envelope(log_x, place + (centre - log_x));
    if (model.least_interval > 0)
      point.kernel *= portable::exp(-rates.decay_at(point.b) * model.least_interval);
    place_on_rows(grid, point);
  }
  return mesh;
}

}  // namespace bfkl
