// Gauss-Legendre quadrature on [0, 1], and interpolation through its nodes.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace bfkl::solver {

class GaussRule {
 public:
  explicit GaussRule(std::size_t order);

  std::size_t order() const { return nodes_.size(); }
  double node(std::size_t i) const { return nodes_[i]; }  ///< in rising order
  double weight(std::size_t i) const { return weights_[i]; }

  /// Fills `values` with each node's Lagrange polynomial at `position`.
  void basis(double position, std::span<double> values) const;

 private:
  std::vector<double> nodes_;
  std::vector<double> weights_;
  std::vector<double> basis_scales_;
};

constexpr std::size_t max_gauss_order = 24;

/// Made once for each order.
const GaussRule& gauss_rule(std::size_t order);

}  // namespace bfkl::solver
