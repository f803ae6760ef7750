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

#include "solver/evolution.hpp"
#include "solver/resolvent.hpp"
#include "solver/transform.hpp"

namespace bfkl::solver {
namespace {

/// Ladders that never go below the state `lowest`, but do go below `hard`.
struct LadderClass {
  std::size_t harmonic = 0;
  int rungs = 1;
  bool or_more = true;
  std::size_t lowest = 0;
  std::size_t hard = 0;
};

/// The sum over a class of ladders at one omega.
class ClassSum {
 public:
  struct Sums {
    Complex total;
    Complex rungs;
    Complex rung_pairs;
    double size = 0;  ///< the total if the states did not cancel
  };

  ClassSum(const Transform& transform, const LadderClass& ladders)
      : ladders_(ladders),
        kernel_(transform.kernel()),
        first_(transform.first()),
        intervals_(transform.intervals()),
        undelayed_(transform.undelayed_intervals()) {
    if (ladders.or_more) resolvent_.emplace(kernel_, intervals_, ladders.lowest);
  }

  bool converges() const { return !resolvent_ || resolvent_->converges(); }

  /// Without the delays that every ladder of the class has.
  Sums sums(const Vector& last, bool count_rungs) const {
    ComplexVector source(last.size());
    for (std::size_t i = 0; i < source.size(); ++i) source[i] = undelayed_[i] * last[i];
    Paths paths = sorted(source, ComplexVector(source.size()));
    for (int rung = 0; rung < ladders_.rungs; ++rung) paths = with_rung(paths, undelayed_);
    if (resolvent_) paths = with_any_rungs(paths);
    Sums sums{project(paths), 0, 0};
    for (std::size_t i = 0; i < first_.size(); ++i) sums.size += std::abs(first_[i] * paths.soft[i]);
    Complex more = 0;  // weighted by the rungs beyond the least number, and by half their pairs
    Complex more_pairs = 0;
    if (resolvent_ && count_rungs) {
      paths = with_any_rungs(with_rung(paths, intervals_));
      more = project(paths);
      more_pairs = project(with_any_rungs(with_rung(paths, intervals_)));
    }
    const double least = ladders_.rungs;
    sums.rungs = least * sums.total + more;
    sums.rung_pairs = least * (least - 1) * sums.total + 2 * least * more + 2.0 * more_pairs;
    return sums;
  }

 private:
  /// The parts of phi that have not yet gone below the state `hard`, and that have.
  struct Paths {
    ComplexVector hard;
    ComplexVector soft;
  };

  Paths sorted(ComplexVector hard, ComplexVector soft) const {
    for (std::size_t i = 0; i < ladders_.hard; ++i) {
      soft[i] = i < ladders_.lowest ? 0 : soft[i] + hard[i];
      hard[i] = 0;
    }
    return {std::move(hard), std::move(soft)};
  }

  bool is_sorted() const { return ladders_.hard < kernel_.size; }

  Paths with_rung(const Paths& paths, const ComplexVector& intervals) const {
    return sorted(is_sorted() ? ComplexVector(intervals * product(kernel_, paths.hard)) : paths.hard,
                  intervals * product(kernel_, paths.soft));
  }

  Paths with_any_rungs(Paths paths) const {
    if (is_sorted()) {
      paths.hard = resolvent_->apply(paths.hard, ladders_.hard);
      paths.soft += sorted(intervals_ * product(kernel_, paths.hard), ComplexVector(kernel_.size)).soft;
    }
    paths.soft = resolvent_->apply(paths.soft, ladders_.lowest);
    return paths;
  }

  Complex project(const Paths& paths) const { return (first_ * paths.soft).sum(); }

  const LadderClass& ladders_;
  ComplexMatrix kernel_;
  ComplexVector first_;
  ComplexVector intervals_;
  ComplexVector undelayed_;
  std::optional<Resolvent> resolvent_;
};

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
  Inversion(const Ladder& ladder, const Problem& problem, double Y, Grid grid)
      : ladder_(ladder), problem_(problem), Y_(Y), grid_(grid) {}

  /// The ladders with rungs.
  GridPoint harmonic(std::size_t m) const {
    if (ladder_.spare(Y_, 1) <= 0) return {};
    const int few = ladder_.few_rungs(Y_);
    const auto sum_over = [&](const std::vector<std::size_t>& floors) {
      GridPoint point;
      for (int rungs = 1; rungs <= std::max(few, 1); ++rungs) {
        std::size_t hard = problem_.size();
        for (const std::size_t lowest : floors) {
          point.add(invert({m, rungs, few == 0, lowest, std::exchange(hard, lowest)}));
        }
      }
      return point;
    };
    GridPoint whole = sum_over({0});
    if (whole.noise[m] <= grid_.geometric(2e-4, 3e-5) * std::abs(whole.harmonics[m])) return whole;
    const std::vector<std::size_t> floors = depths();
    if (floors.size() == 1) return whole;
    GridPoint by_depth = sum_over(floors);
    return by_depth.noise[m] < whole.noise[m] ? by_depth : whole;
  }

 private:
  /// Between hard ends, the few ladders that go down to mu grow faster than the many that do not. These
  /// states sort ladders by how far down they go.
  std::vector<std::size_t> depths() const {
    std::vector<std::size_t> floors;
    const auto nodes = std::span(problem_.t).first(problem_.nodes);
    const double start = std::min(ladder_.a.t, ladder_.b.t) - 1;
    for (int depth = 0; start - 3.5 * depth > nodes.front() + 1; ++depth) {
      floors.push_back(
          static_cast<std::size_t>(std::ranges::lower_bound(nodes, start - 3.5 * depth) - nodes.begin()));
    }
    floors.push_back(0);
    return floors;
  }

  /// Long ladders spread further than exp(-omega distance) suggests, so the intercept is not divided out.
  double kept(double omega) const { return std::clamp(omega, 0.0, ladder_.largest_omega()); }

  /// The logarithm of exp(omega spare) times the transform at a real omega. Like a Chernoff bound, it limits
  /// the class's sum at this and every other rapidity.
  double log_bound(const LadderClass& ladders, double omega) const {
    const ClassSum sum(Transform(ladder_, problem_, ladders.harmonic, omega, kept(omega), 0), ladders);
    if (!sum.converges()) return HUGE_VAL;
    const double size = sum.sums(std::abs(problem_.last), false).size;
    return std::isnan(size) ? HUGE_VAL : std::log(size) + omega * ladder_.spare(Y_, ladders.rungs);
  }

  /// The omega of the tightest bound, to about 1 / spare, and that bound's logarithm.
  std::pair<double, double> saddle(const LadderClass& ladders) const {
    const double spare = ladder_.spare(Y_, ladders.rungs);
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
    const double dy_min = ladder_.model.dy_min;
    if (dy_min == 0) return 0;
    const double q = std::max(std::sinh(std::max(ladder_.a.t, ladder_.b.t)), 3.0);
    const double rate = std::log1p(std::abs(ladder_.kernel->decay(q)) * dy_min) / dy_min;
    const double frequency = rate * std::sqrt(std::pow(1e12, 1 / (spare / dy_min + 2)) - 1);
    return frequency * dy_min < 4 ? 0 : static_cast<std::size_t>(frequency * spare / std::numbers::pi);
  }

  GridPoint invert(const LadderClass& ladders) const {
    const double spare = ladder_.spare(Y_, ladders.rungs);
    const auto [tightest, log_size] = saddle(ladders);
    if (log_size == -HUGE_VAL) return {};
    // The trapezoid rule lets in exp(-2 damping) of the sum at three times the spare rapidity.
    const double damping = grid_.linear(9.5, 10.5);
    double noise = std::exp(log_size - 2 * damping) / spare;
    const double line = tightest + damping / spare;
    Transform transform(ladder_, problem_, ladders.harmonic, line, kept(line), std::numbers::pi / spare);

    const std::size_t averaged = grid_.count(12, 14);
    const std::size_t least_terms =
        averaged + grid_.count(4, 6) + (ladders.or_more ? ripple_terms(spare) : 0);
    EulerSum total(averaged);
    EulerSum derivative(averaged);
    EulerSum rungs(averaged);
    EulerSum rung_pairs(averaged);
    for (std::size_t k = 0; k < least_terms + grid_.count(12, 24); ++k, transform.advance()) {
      const ClassSum::Sums sums = ClassSum(transform, ladders).sums(problem_.last, ladders.harmonic == 0);
      const double sign = k % 2 == 0 ? 1 : -1;
      const double factor = (k == 0 ? 0.5 : sign) * std::exp(line * spare) / spare;
      total.add(factor * sums.total.real());
      derivative.add(factor * (transform.omega() * sums.total).real());
      rungs.add(factor * sums.rungs.real());
      rung_pairs.add(factor * sums.rung_pairs.real());
      noise += 1e-15 * std::abs(factor) * sums.size;
      const double enough = grid_.geometric(3e-6, 3e-7) * std::abs(total.value()) + noise / 10;
      if (k >= least_terms && total.change() < enough) break;
    }
    GridPoint point;
    point.harmonics[ladders.harmonic] = total.value();
    point.noise[ladders.harmonic] = noise + total.change();
    if (ladders.harmonic > 0) return point;
    point.derivative = derivative.value();
    point.rungs = rungs.value();
    point.rung_pairs = rung_pairs.value();
    return point;
  }

  const Ladder& ladder_;
  const Problem& problem_;
  double Y_;
  Grid grid_;
};

}  // namespace

std::vector<GridPoint> evolve_by_inversion(const Ladder& ladder, const Problem& problem,
                                           std::span<const double> rapidities, Grid grid) {
  std::vector<GridPoint> points;
  for (const double Y : rapidities) {
    GridPoint& point = points.emplace_back(without_rungs(problem, problem.no_rung, Y, ladder.model.dy_min));
    const Inversion inversion(ladder, problem, Y, grid);
    for (std::size_t m = 0; m < problem.kernels.size(); ++m) point.add(inversion.harmonic(m));
  }
  return points;
}

}  // namespace bfkl::solver
