// A free end, as a function of t = asinh(q / mu).
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "physics/ends.hpp"

namespace bfkl::solver {

struct QuadraturePoint {
  double t = 0;
  double weight = 0;
};

/// A rule from `low` to `high`, which must be above 0, for a polynomial there times powers of q and functions
/// that are smooth between the rising `breaks`.
std::vector<QuadraturePoint> quadrature(double low, double high, std::span<const double> breaks);

/// The end's measure, Phi d^2q / q^2 = 2 pi s shape(t) dt, with shape = Phi / q in units of mu.
class EndShape {
 public:
  /// `other` is the typical t of the other end.
  EndShape(std::shared_ptr<const FreeEnd> end, double mu, double other);

  /// The shape over `norm()`. Beyond the first and last break Phi is continued as a constant.
  double operator()(double t) const;

  /// The integral of |shape|.
  double norm() const { return norm_; }

  /// The share of the result that a unit of the normalised shape at `t` may carry. Long ladders forget where
  /// they started, but short ones must start near the other end.
  double importance(double t) const;

  /// Finite and above 0: an endless tail is cut where it no longer counts.
  const std::vector<double>& breaks() const { return breaks_; }
  double low() const { return breaks_.front(); }
  double high() const { return breaks_.back(); }

  /// The highest t that has the `share` of the end's importance above it.
  double top(double share) const;

 private:
  std::shared_ptr<const FreeEnd> end_;
  double mu_;
  double other_;
  std::vector<double> breaks_;
  std::vector<QuadraturePoint> sizes_;  ///< weighted by |shape|
  double norm_ = 1;
  double share_near_other_ = 0;
};

}  // namespace bfkl::solver
