// The elastic solver's own kernel: d psi / dY on a polar grid, in units of mu.
#pragma once

#include <vector>

#include "bfkl/model.hpp"
#include "physics/elastic.hpp"
#include "processes/elastic/solver_convolution.hpp"

namespace bfkl::elastic {

/// Its vectors hold psi times the root of each point's area and coupling. That makes the kernel symmetric but
/// for the grid's error.
class GridKernel {
 public:
  GridKernel(const Model& model, const Elastic& elastic, const GridPlan& plan);
  GridKernel(const GridKernel&) = delete;
  GridKernel& operator=(const GridKernel&) = delete;
  GridKernel(GridKernel&&) = delete;
  GridKernel& operator=(GridKernel&&) = delete;
  ~GridKernel() = default;

  std::vector<double> operator()(const std::vector<double>& vector) const;

  /// The amplitude, in powers of GeV, is the dot product of `end_a` with `end_b` after its evolution.
  const std::vector<double>& end_a() const { return end_a_; }
  const std::vector<double>& end_b() const { return end_b_; }

  /// The growth rate of psi = 1/r far from mu, Q and the grid's end. At a fixed coupling that is the edge of
  /// the singlet's continuous spectrum.
  double growth_far_out() const;

 private:
  struct Point {
    double r = 0;
    double measure = 0;  ///< the factor between psi and a vector
    double area = 0;
    double coupling = 0;  ///< c alpha_bar
    double decay = 0;
    double inverse_P = 0;
    double even = 0;  ///< (D(q) + D(Q - q)) / 2P
    double odd = 0;   ///< (D(q) - D(Q - q)) / 2P
  };

  PolarGrid grid_;
  GluonConvolution convolution_;
  double contact_;  ///< A
  std::vector<Point> points_;
  std::vector<double> end_a_, end_b_;
};

}  // namespace bfkl::elastic
