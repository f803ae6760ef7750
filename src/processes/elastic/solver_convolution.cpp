#include "processes/elastic/solver_convolution.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/gauss_rule.hpp"

namespace bfkl::elastic {
namespace {

/// One circle's weights for the nodes of one panel.
class PanelWeights {
 public:
  PanelWeights(const PolarGrid& grid, const Circle& circle, const RadialPanel& panel)
      : scale_(grid.scale()),
        circle_(circle),
        panel_(panel),
        rule_(solver::gauss_rule(grid.order())),
        powers_(std::min(circle.harmonics, panel.harmonics)),
        sums_(grid.order() * powers_.size()) {
    const double low = panel.low - circle.t, high = panel.high - circle.t;
    if (std::max(low, -high) > high - low) {
      for (std::size_t i = 0; i < rule_.order(); ++i)
        add_sample(std::lerp(low, high, rule_.node(i)), (high - low) * rule_.weight(i));
      return;
    }
    if (high > 0) add_side(1, std::max(low, 0.0), high);
    if (low < 0) add_side(-1, std::max(-high, 0.0), -low);
  }

  void append_to(std::vector<double>& weights) const {
    for (std::size_t i = 0; i < rule_.order(); ++i) {
      const double r = scale_ * std::sinh(std::lerp(panel_.low, panel_.high, rule_.node(i)));
      for (std::size_t m = 0; m < powers_.size(); ++m)
        weights.push_back(std::hypot(1.0, r) * sums_[i * powers_.size() + m]);
    }
  }

 private:
  /// The integrand peaks within mu of the circle, and |t' - t| = width sinh(u) flattens that. What is left
  /// varies near u = 0 and towards the largest u, so the pieces grow from both.
  void add_side(double direction, double nearest, double farthest) {
    const solver::GaussRule& pieces = solver::gauss_rule(12);
    const double width = 1 / (scale_ * std::cosh(circle_.t));
    const double least = std::asinh(nearest / width), most = std::asinh(farthest / width);
    for (double upper = most; upper > least;) {
      const double lower = std::max(least, upper - std::min(0.6 + (most - upper) / 3, 1.2 + upper / 3));
      for (std::size_t i = 0; i < pieces.order(); ++i) {
        const double u = std::lerp(lower, upper, pieces.node(i));
        add_sample(direction * width * std::sinh(u),
                   (upper - lower) * pieces.weight(i) * width * std::cosh(u));
      }
      upper = lower;
    }
  }

  /// The mean of cos(m phi) / D(q - q') over the angle between the two is rho^m / root.
  void add_sample(double step, double dt) {
    const double r = circle_.r;
    const double gap = 2 * scale_ * std::cosh(circle_.t + step / 2) * std::sinh(step / 2);
    const double next = scale_ * std::sinh(circle_.t + step);
    const double root = std::hypot(1.0, gap) * std::hypot(1.0, r + next);
    const double rho = 2 * r * next / (r * r + next * next + 1 + root);
    double power = 2 * next * std::hypot(scale_, next) * dt / root / std::hypot(1.0, next);
    std::size_t count = 0;
    for (const double least = 1e-20 * power; count < powers_.size() && power > least; power *= rho)
      powers_[count++] = power;

    std::array<double, solver::max_gauss_order> basis{};
    rule_.basis((circle_.t - panel_.low + step) / (panel_.high - panel_.low), basis);
    for (std::size_t i = 0; i < rule_.order(); ++i) {
      double* sums = &sums_[i * powers_.size()];
#pragma omp simd
      for (std::size_t m = 0; m < count; ++m) sums[m] += basis[i] * powers_[m];
    }
  }

  double scale_;
  const Circle& circle_;
  const RadialPanel& panel_;
  const solver::GaussRule& rule_;
  std::vector<double> powers_;
  std::vector<double> sums_;
};

}  // namespace

GluonConvolution::GluonConvolution(const PolarGrid& grid) : grid_(grid) {
  for (const Circle& circle : grid.circles()) {
    for (const RadialPanel& panel : grid.panels()) PanelWeights(grid, circle, panel).append_to(weights_);
    std::vector<double>& cosines = cosines_[circle.harmonics];
    for (std::size_t m = cosines.empty() ? 0 : circle.harmonics; m < circle.harmonics; ++m) {
      for (std::size_t point = 0; point < circle.points(); ++point)
        cosines.push_back(std::cos(static_cast<double>(m) * angle_of(circle, point)));
    }
  }
}

EvenAndOdd GluonConvolution::operator()(const EvenAndOdd& function) const {
  // Even harmonics belong to the even part, and odd ones to the odd part.
  std::vector<double> harmonics(2 * grid_.points());
  for (const Circle& circle : grid_.circles()) {
    const std::size_t points = circle.points();
    const double* cosines = cosines_.at(circle.harmonics).data();
    for (std::size_t m = 0; m < circle.harmonics; ++m, cosines += points) {
      const double* values = &(m % 2 == 0 ? function.even : function.odd)[circle.first_point];
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (std::size_t point = 0; point < points; ++point) sum += cosines[point] * values[point];
      harmonics[2 * circle.first_point + m] = (m == 0 ? 1 : 2) * sum / static_cast<double>(points);
    }
  }

  EvenAndOdd result{std::vector<double>(grid_.points()), std::vector<double>(grid_.points())};
  const double* weights = weights_.data();
  for (const Circle& circle : grid_.circles()) {
    std::vector<double> sums(circle.harmonics);
    for (const Circle& other : grid_.circles()) {
      const std::size_t count = std::min(circle.harmonics, other.harmonics);
      const double* values = &harmonics[2 * other.first_point];
#pragma omp simd
      for (std::size_t m = 0; m < count; ++m) sums[m] += weights[m] * values[m];
      weights += count;
    }
    const std::size_t points = circle.points();
    const double* cosines = cosines_.at(circle.harmonics).data();
    for (std::size_t m = 0; m < circle.harmonics; ++m, cosines += points) {
      double* values = &(m % 2 == 0 ? result.even : result.odd)[circle.first_point];
      const double sum = sums[m];
#pragma omp simd
      for (std::size_t point = 0; point < points; ++point) values[point] += sum * cosines[point];
    }
  }
  return result;
}

}  // namespace bfkl::elastic
