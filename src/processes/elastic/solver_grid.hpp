// The elastic solver's polar grid about Q/2, in units of mu. Functions on it are even in the angle, which is
// counted from Q. Radii are the Gauss nodes of panels in t, where r = scale sinh(t).
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace bfkl::elastic {

struct GridPlan {
  double Q = 0;
  double peak_width = 1;  ///< of the structure at q = 0 and q = Q
  double lightest = 0;    ///< of the mesons; 0 without any
  double heaviest = 0;
  double reach = 0;       ///< in t, beyond all these scales
  std::size_t order = 0;  ///< the nodes in a panel
  double digits = 0;      ///< the harmonics resolve the peaks to exp(-digits)
};

struct RadialPanel {
  double low = 0;
  double high = 0;
  std::size_t harmonics = 0;  ///< cos(m phi) for m below this even number
};

/// A circle of the grid. It has half as many points as harmonics, evenly spaced between the angles 0 and
/// pi/2, since q -> Q - q gives the rest.
struct Circle {
  double t = 0;
  double r = 0;
  double area = 0;  ///< of the whole annulus that it stands for
  std::size_t harmonics = 0;
  std::size_t first_point = 0;

  std::size_t points() const { return harmonics / 2; }
};

class PolarGrid {
 public:
  explicit PolarGrid(const GridPlan& plan);

  double scale() const { return scale_; }
  std::size_t order() const { return order_; }
  const std::vector<RadialPanel>& panels() const { return panels_; }
  const std::vector<Circle>& circles() const { return circles_; }  ///< `order` for each panel
  std::size_t points() const { return circles_.back().first_point + circles_.back().points(); }

 private:
  double scale_;
  std::size_t order_;
  std::vector<RadialPanel> panels_;
  std::vector<Circle> circles_;
};

/// The angle of a circle's point.
double angle_of(const Circle& circle, std::size_t point);

}  // namespace bfkl::elastic
