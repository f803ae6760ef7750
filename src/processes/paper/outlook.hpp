// A coarse solution for the weight that lies ahead of a walker. It decides which walkers are copied, and is
// divided out of their weights again: its errors cost only variance.
#pragma once

#include <cstddef>
#include <vector>

#include "processes/paper/cut_kernel.hpp"

namespace bfkl {

class Outlook {
 public:
  Outlook(const CutKernel& kernel, const Model& model, double Y);

  /// The total weight of the ways on to Y, from a momentum that is free to emit from the rapidity y.
  double weight_ahead(const Momentum& momentum, double y) const;

 private:
  std::vector<double> transitions(const Model& model) const;
  void add_row(const std::vector<double>& transitions);

  /// `left` is the rapidity up to Y - dy_min, after which no rung fits.
  std::size_t row_at(double left) const;
  double weight_without_rungs(const Momentum& momentum, double left) const;

  double Y_;
  double dy_min_;
  double top_;                   ///< ln x_max
  double step_ = 0;              ///< in rapidity, between rows
  std::vector<Momentum> nodes_;  ///< from the top down
  std::vector<double> weights_;  ///< a row of nodes for each step back from Y - dy_min
};

}  // namespace bfkl
