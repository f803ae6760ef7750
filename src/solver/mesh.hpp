// Panels in t = asinh(q / mu), each with the same number of Gauss nodes.
#pragma once

#include <cstddef>
#include <vector>

namespace bfkl::solver {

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
  double max_width = 1e9;
  std::size_t order = 0;
};

struct Mesh {
  std::vector<double> edges;
  std::size_t order = 0;

  std::size_t panels() const { return edges.size() - 1; }
  std::size_t nodes() const { return panels() * order; }
};

Mesh make_mesh(const MeshPlan& plan);

}  // namespace bfkl::solver
