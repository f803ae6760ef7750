// The cells into which the guide divides the plane of q, and the bins of a rung that starts in one.
//
// The ladder is symmetric under q -> Q - q and under reflection in Q, so q is first folded into the quadrant
// qx < Q/2, qy > 0. Cells are then rings in the height b = ln(1 + x), cut into sectors unless q is far above
// Q.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "processes/elastic/choices.hpp"
#include "processes/elastic/reduced.hpp"

namespace bfkl::elastic {

/// A rung's z comes from a coordinate t between 0 and T, in which dz/z / sqrt(1 + x') is nearly even:
///
///   sqrt(z - 1) = sinh(t) / (1 - exp(2 (t - T))),   with exp(T) near 4 sqrt(1 + x).
///
/// `lower` bins count the distance s from t = 0, and `upper` ones that from t = T.
///
/// These coordinates do not resolve the peak at q' = Q. So with l = sqrt(D(Q - q')) they take only the share
/// min(1, l/R) of a rung. The `far` bin draws the rest around Q, with l = R - (R - 1) sqrt(2 s) and the angle
/// pi u.
///
/// The `peak` bin draws its share of the last end's `MesonPeak`, at 2 s times the top height and the angle pi
/// u.
enum class BinKind { lower, upper, far, peak };

/// T at the height b.
double rung_range(double b);

/// Rises from 0 to 1 as the angle of q does from 0 to pi, and needs no arc tangent.
inline double bearing(double qx, double qy) {
  return 0.5 - 0.5 * qx / (std::abs(qx) + std::abs(qy) + 1e-300);
}

struct SizeBin {
  double from = 0;
  double to = HUGE_VAL;
  BinKind kind = BinKind::lower;
};

struct Ring {
  /// The bin's least s and its width. The last lower and upper ones reach to T/2.
  std::array<double, 2> bin(std::size_t index, double half_range) const {
    return {bins[index].from, std::min(bins[index].to, half_range) - bins[index].from};
  }

  std::size_t cell_at(double at_bearing) const {
    return first_cell +
           std::min(static_cast<std::size_t>(at_bearing * static_cast<double>(sectors)), sectors - 1);
  }

  double height = 0;  ///< of its middle
  std::size_t first_cell = 0;
  std::size_t sectors = 1;
  std::array<SizeBin, bin_count> bins{};
};

struct Cell {
  std::size_t ring = 0;
  double qx = 0;  ///< of its middle
  double qy = 0;
};

/// A cell's share in a value that is interpolated between cells.
struct CellShare {
  std::size_t cell = 0;
  double share = 0;
};

class Cells {
 public:
  /// They reach as high as ladders of this duration go. Above that, the last ring serves.
  Cells(const Reduced& ladder, double tau);

  const std::vector<Ring>& rings() const { return rings_; }
  const std::vector<Cell>& all() const { return cells_; }
  std::size_t size() const { return cells_.size(); }

  std::size_t ring_at(double height) const;

  /// For any q, folded or not.
  std::array<CellShare, 4> around(double qx, double qy) const;

 private:
  double Q_;
  std::size_t narrow_rings_ = 0;
  std::vector<Ring> rings_;
  std::vector<Cell> cells_;
};

}  // namespace bfkl::elastic
