// The integral of f(q') / (pi D(q - q')) over the plane. It is diagonal in the harmonics of the polar grid.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "processes/elastic/solver_grid.hpp"

namespace bfkl::elastic {

/// A function at the grid's points, as its parts that keep and change their sign under q -> Q - q.
struct EvenAndOdd {
  std::vector<double> even;
  std::vector<double> odd;
};

class GluonConvolution {
 public:
  /// The grid must outlive it.
  explicit GluonConvolution(const PolarGrid& grid);

  EvenAndOdd operator()(const EvenAndOdd& function) const;

 private:
  const PolarGrid& grid_;
  /// For each circle and each other circle in turn, one weight for each harmonic that both have. The
  /// polynomials of a panel interpolate f times sqrt(1 + r^2), which varies slowly.
  std::vector<double> weights_;
  /// By the number of harmonics: cos(m phi), for each m in turn at all points.
  std::map<std::size_t, std::vector<double>> cosines_;
};

}  // namespace bfkl::elastic
