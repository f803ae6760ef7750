// When rungs use up rapidity the equation has delays, but its Laplace transform in Y is still a linear
// system. The inverse is the trapezoid rule on a vertical line, with Euler's summation of the alternating
// terms.
//
// That loses digits if the sum over ladders is far smaller at Y than its value at shorter rapidities
// suggests, and converges slowly near a kink. So ladders may be sorted into classes, each inverted on its own
// line.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>
#include <utility>

#include "solver/class_sum.hpp"
#include "solver/evolution.hpp"
#include "solver/transform.hpp"

namespace bfkl::solver {
namespace {

/// Euler's summation of an alternating series: the binomial mean of its last partial sums.
class EulerSum {
 public:
  /// The mean is over `averaged` + 1 of them.
  explicit EulerSum(std::size_t averaged) : means_(averaged + 1) {}

  void add(double term) {
    double mean = means_[0] + term;
    before_ = last_;
    last_ = value();
    for (double& earlier : means_) mean = (mean + std::exchange(earlier, mean)) / 2;
  }

  double value() const { return means_.back(); }

  /// What the last two terms did to the value.
  double change() const { return std::abs(value() - last_) + std::abs(last_ - before_); }

 private:
  std::vector<double> means_;  ///< the latest partial sum, its mean with the one before, and so on
  double last_ = 0;
  double before_ = 0;
};

class Inversion {
 public:
  Inversion(const Setup& setup, const Problem& problem, double Y, Grid grid)
      : setup_(setup), problem_(problem), Y_(Y), grid_(grid) {}

  /// Adds the ladders with rungs.
  void add_harmonic(std::size_t m, GridPoint& point) const {
    if (setup_.spare(Y_, 1) <= 0) return;
    const int few = setup_.few_rungs(Y_);
    std::vector<std::pair<LadderClass, GridPoint>> classes;
    // The ladders without rungs may dwarf the others, but add nothing to the mean number of rungs.
    double certain = m == 0 ? 0 : std::abs(point.harmonics[m]);
    for (int rungs = 1; rungs <= std::max(few, 1); ++rungs) {
      const LadderClass ladders{m, rungs, few == 0, 0, problem_.size()};
      const GridPoint& sum = classes.emplace_back(ladders, invert(ladders, certain)).second;
      certain += certain_size(sum, m);
    }
    for (const auto& [ladders, whole] : classes) {
      const bool precise = whole.noise[m] <= grid_.geometric(2e-4, 3e-5) * certain;
      const std::optional<GridPoint> by_depth = precise ? std::nullopt : invert_by_depth(ladders, certain);
      point.add(by_depth && by_depth->noise[m] < whole.noise[m] ? *by_depth : whole);
    }
  }

 private:
  static double certain_size(const GridPoint& sum, std::size_t m) {
    return std::max(0.0, std::abs(sum.harmonics[m]) - 10 * sum.noise[m]);
  }

  /// Between hard ends, the few ladders that go down to mu grow faster than the many that do not. So they are
  /// sorted by the panel that they go down to. Empty if the ends are soft.
  std::optional<GridPoint> invert_by_depth(LadderClass ladders, double certain) const {
    constexpr double depth_of_a_class = 3;  // in t
    std::vector<std::size_t> floors{0};
    double next = std::min(setup_.a.t, setup_.b.t) - 0.5;
    for (std::size_t i = problem_.panels.size(); i-- > 0;) {
      const Panel& panel = problem_.panels[i];
      if (panel.low > next || panel.low < problem_.t.front() + 1) continue;
      floors.insert(floors.begin() + 1, panel.first_node);
      next = panel.low - depth_of_a_class;
    }
    if (floors.size() == 1) return std::nullopt;
    floors.push_back(problem_.size());
    GridPoint sum;
    for (std::size_t i = 0; i + 1 < floors.size(); ++i) {
      ladders.lowest = floors[i];
      ladders.hard = floors[i + 1];
      sum.add(invert(ladders, certain + certain_size(sum, ladders.harmonic)));
    }
    return sum;
  }

  /// Long ladders spread further than exp(-omega distance) suggests, so the intercept is not divided out.
  double kept(double omega) const { return std::clamp(omega, 0.0, setup_.largest_omega()); }

  /// The logarithm of exp(omega spare) times the transform at a real omega. Like a Chernoff bound, it limits
  /// the class's sum at this and every other rapidity.
  double log_bound(const LadderClass& ladders, double omega) const {
    const ClassSum sum(Transform(setup_, problem_, ladders.harmonic, omega, kept(omega), 0), ladders);
    if (!sum.converges()) return HUGE_VAL;
    const double size = sum.sums(std::abs(problem_.last), problem_.factors, false).size;
    return std::isnan(size) ? HUGE_VAL : std::log(size) + omega * setup_.spare(Y_, ladders.rungs);
  }

  /// The omega of the tightest bound, to about 1 / spare, and that bound's logarithm.
  std::pair<double, double> saddle(const LadderClass& ladders) const {
    const double spare = setup_.spare(Y_, ladders.rungs);
    const Vector growth = problem_.row_norms(ladders.harmonic) - problem_.decay;
    double low = -*std::min_element(begin(problem_.decay) + ladders.lowest, end(problem_.decay));
    double high = std::max(growth.max(), 0.0) + 20 / spare;
    const auto probe = [&](double from, double to) {
      const double omega = from + (to - from) / std::numbers::phi;
      return std::pair(omega, log_bound(ladders, omega));
    };
    std::pair left = probe(high, low);
    std::pair right = probe(low, high);
    while ((high - low) * spare > 3) {
      if (left.second < right.second) {
        high = right.first;
        right = std::exchange(left, probe(high, low));
      } else {
        low = left.first;
        left = std::exchange(right, probe(low, high));
      }
    }
    return left.second < right.second ? left : right;
  }

  /// A least interval makes the sum ripple with the period dy_min. This is the number of terms that the
  /// series needs to pass every overtone of which 1e-6 survives the ladder's intervals.
  std::size_t ripple_terms(double spare) const {
    const double dy_min = setup_.model.dy_min;
    if (dy_min == 0) return 0;
    const double q = std::max(std::sinh(std::max(setup_.a.t, setup_.b.t)), 3.0);
    const double rate = std::log1p(std::abs(setup_.kernel->decay(q)) * dy_min) / dy_min;
    const double frequency = rate * std::sqrt(std::pow(1e12, 1 / (spare / dy_min + 2)) - 1);
    return frequency * dy_min < 4 ? 0 : static_cast<std::size_t>(frequency * spare / std::numbers::pi);
  }

  /// `others` is the size of the sum over other classes, beside which this one needs fewer digits.
  GridPoint invert(const LadderClass& ladders, double others) const {
    const double spare = setup_.spare(Y_, ladders.rungs);
    const auto [tightest, log_size] = saddle(ladders);
    const double bound = std::exp(log_size) / spare;
    GridPoint point;
    if (bound <= 1e-11 * others) return point;
    // The trapezoid rule lets in exp(-2 damping) of the sum at three times the spare rapidity.
    const double damping = grid_.linear(9.5, 10.5);
    double noise = bound * std::exp(-2 * damping);
    const double line = tightest + damping / spare;
    Transform transform(setup_, problem_, ladders.harmonic, line, kept(line), std::numbers::pi / spare);

    const std::size_t averaged = grid_.count(12, 14);
    const std::size_t least_terms =
        averaged + grid_.count(4, 6) + (ladders.or_more ? ripple_terms(spare) : 0);
    EulerSum total(averaged);
    EulerSum derivative(averaged);
    EulerSum rungs(averaged);
    EulerSum rung_pairs(averaged);
    for (std::size_t k = 0; k < least_terms + grid_.count(12, 24); ++k, transform.advance()) {
      const ClassSum::Sums sums =
          ClassSum(transform, ladders).sums(problem_.last, problem_.factors, ladders.harmonic == 0);
      const double sign = k % 2 == 0 ? 1 : -1;
      const double factor = (k == 0 ? 0.5 : sign) * std::exp(line * spare) / spare;
      total.add(factor * sums.total.real());
      derivative.add(factor * (transform.omega() * sums.total).real());
      rungs.add(factor * sums.rungs.real());
      rung_pairs.add(factor * sums.rung_pairs.real());
      noise += 1e-15 * std::abs(factor) * sums.size;
      const double enough = grid_.geometric(3e-6, 3e-7) * (std::abs(total.value()) + others) + noise / 10;
      if (k >= least_terms && total.change() < enough) break;
    }
    point.harmonics[ladders.harmonic] = total.value();
    point.noise[ladders.harmonic] = noise + total.change();
    if (ladders.harmonic > 0) return point;
    point.derivative = derivative.value();
    point.rungs = rungs.value();
    point.rung_pairs = rung_pairs.value();
    return point;
  }

  const Setup& setup_;
  const Problem& problem_;
  double Y_;
  Grid grid_;
};

}  // namespace

std::vector<GridPoint> evolve_by_inversion(const Setup& setup, const Problem& problem,
                                           std::span<const double> rapidities, Grid grid) {
  std::vector<GridPoint> points;
  for (const double Y : rapidities) {
    GridPoint& point = points.emplace_back(without_rungs(problem, problem.no_rung, Y, setup.model.dy_min));
    const Inversion inversion(setup, problem, Y, grid);
    for (std::size_t m = 0; m < problem.kernels.size(); ++m) inversion.add_harmonic(m, point);
  }
  return points;
}

}  // namespace bfkl::solver
