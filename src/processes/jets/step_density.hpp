// A probability density of one variable that is constant in steps, and learns from weighted trials.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace bfkl {

/// Edges from `low` to `high`. The steps widen from `finest`, beside each of the `marks`, to `coarsest`.
std::vector<double> graded_edges(double low, double high, std::vector<double> marks, double finest,
                                 double coarsest);

class StepDensity {
 public:
  /// `chance(from, to)` is that of a step, up to a common factor.
  StepDensity(std::vector<double> edges, const std::function<double(double, double)>& chance);

  std::size_t steps() const { return densities_.size(); }
  double middle(std::size_t step) const { return (edges_[step] + edges_[step + 1]) / 2; }

  struct Draw {
    double value = 0;
    double density = 0;
    std::size_t step = 0;
  };
  Draw draw(double uniform) const;

  /// Zero beyond the last edge.
  double at(double value) const;

  /// Moves towards the density of least variance, given each step's sum of squared weights (the rule of
  /// VEGAS). The trials may have missed a step's heavy weights. So none falls far below its neighbours, or
  /// below that share of its first chance.
  void adapt(std::span<const double> squares, double least_of_guess);

 private:
  void set_chances(std::vector<double> chances);

  std::vector<double> edges_;
  std::vector<double> below_;  ///< the chance of a value below each edge
  std::vector<double> densities_;
  std::vector<double> guess_;  ///< each step's first chance
};

}  // namespace bfkl
