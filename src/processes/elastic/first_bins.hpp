// The bins from which a ladder's first propagator is drawn, in the units of reduced.hpp.
#pragma once

#include <cstddef>
#include <numbers>
#include <vector>

#include "processes/elastic/elastic_guide.hpp"

namespace bfkl::elastic {

/// A bin is even in the height ln(1 + x) and in the angle of a vector v, with x = v^2. Most rows lie around
/// q = 0, where q = v, and the caller mirrors q about Q/2 at random. A `MesonPeak` has further rows. Each of
/// these three centres takes its share of every q.
class FirstBins {
 public:
  FirstBins(const Guide& guide, double tau);

  struct Draw {
    double height = 0;
    double angle = 0;
    double density = 0;  ///< per height and angle
    bool is_in_peak = false;
  };
  /// From three uniform numbers.
  Draw draw(double for_bin, double for_height, double for_angle) const;

  struct Start {
    double qx = 0;
    double qy = 0;
    double area = 0;  ///< d^2q per height and angle, times the centre's share
  };
  Start start_at(double vx, double vy, bool is_in_peak) const;

 private:
  static constexpr double height_step = MesonPeak::height_step;
  static constexpr std::size_t angles = 32;
  static constexpr double angle_step = 2 * std::numbers::pi / angles;

  /// The weights of a row's bins.
  void append_row(const Guide& guide, const std::vector<double>& psi, std::size_t row);

  Reduced ladder_;
  std::size_t usual_rows_;
  std::vector<double> cumulative_;  ///< from 0 to 1
};

}  // namespace bfkl::elastic
