// Panels in t = asinh(q / mu), each with its Gauss nodes.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace bfkl::solver {

/// ln s, where s = sqrt(q^2 / mu^2 + 1) = cosh t.
inline double log_s_at(double t) {
  return std::log1p(2 * std::pow(std::sinh(t / 2), 2));
}

/// The inverse of `log_s_at`, and 0 for a negative `log_s`.
inline double t_at(double log_s) {
  if (log_s <= 0) return 0;
  return log_s + std::log1p(std::sqrt(-std::expm1(-2 * log_s)));
}

/// A place where the solution varies quickly: it has a singularity at t +- i scale.
struct Feature {
  double t = 0;
  double scale = 0;
};

struct MeshPlan {
  double t_min = 0;
  double t_max = 0;
  std::vector<double> cuts;       ///< kinks and jumps, which must fall between panels
  std::vector<Feature> features;  ///< panels shrink geometrically towards these
  double core_end = 0;            ///< beyond it the solution is smooth, and panels grow
  double max_width = 0;
  double steep_start = 0;  ///< from here to `steep_end` the solution varies as up to exp(4 t)
  double steep_end = 0;
  std::size_t order = 0;        ///< the nodes in a panel
  std::size_t least_order = 0;  ///< narrow panels carry less of the result, and have fewer nodes
  double narrow = 0;            ///< the width in ln q below which they do
};

struct Panel {
  double low = 0;
  double high = 0;
  std::size_t order = 0;
  std::size_t first_node = 0;

  double width() const { return high - low; }
};

class Mesh {
 public:
  explicit Mesh(const MeshPlan& plan);

  const std::vector<Panel>& panels() const { return panels_; }
  std::size_t nodes() const { return panels_.back().first_node + panels_.back().order; }

  /// The nodes, in rising order.
  std::vector<double> places() const;

  /// Makes two panels of one.
  void split(std::size_t panel, double t);

 private:
  void extend_to(double end, const MeshPlan& plan);

  std::vector<Panel> panels_;
};

}  // namespace bfkl::solver
