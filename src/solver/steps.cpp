// The method of steps. With d = dy_min, phi starts at Y = d from exp(-decay d) last, and obeys
//
//   d phi / dY = -decay phi(Y) + exp(-decay d) kernel phi(Y - d)
//
// Between two multiples of d it is analytic, and its Poisson terms follow from those of the step before. So
// the kinks at those multiples are exact, and nothing cancels however steeply phi falls.
#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/evolution.hpp"
#include "solver/poisson.hpp"

namespace bfkl::solver {
namespace {

class Stepper {
 public:
  Stepper(const Problem& problem, Vector last, std::size_t harmonic, double dy_min)
      : last_(std::move(last)),
        kernel_(problem.kernels[harmonic]),
        dy_min_(dy_min),
        rate_(std::abs(problem.decay).max()),
        regge_(flushed(std::exp(-dy_min * problem.decay), least_term)),
        survival_(1.0 - problem.decay / rate_),
        counted_(harmonic == 0 ? 3 : 1) {
    const double emission = (regge_ * problem.row_norms(harmonic)).max();
    terms_ =
        poisson_terms((rate_ + std::max(0.0, -problem.decay.min())) * dy_min + std::log1p(emission * dy_min));
  }

  double rate() const { return rate_; }

  /// As `add_poisson_mean` takes them.
  const std::vector<Terms>& counted() const { return counted_; }

  void advance() {
    const bool started = !counted_[0].empty();
    const Vector none(last_.size());
    std::vector<Terms> next;
    next.reserve(counted_.size());
    for (const Terms& terms : counted_)
      next.push_back({started ? poisson_mean(rate_ * dy_min_, terms) : none});
    if (!started) next[0][0] = regge_ * last_;
    for (std::size_t k = 0; k < terms_; ++k) {
      Vector fewer_counts = none;
      for (std::size_t counts = 0; counts < next.size(); ++counts) {
        Vector emitted = started ? Vector(regge_ * product(kernel_, counted_[counts][k]) / rate_) : none;
        next[counts].push_back(flushed(survival_ * next[counts][k] + emitted + fewer_counts, least_term));
        fewer_counts = std::move(emitted);
      }
    }
    counted_ = std::move(next);
  }

 private:
  static constexpr double least_term = 1e-290;

  Vector last_;
  const Matrix& kernel_;
  double dy_min_;
  double rate_;
  Vector regge_;  ///< of a least interval
  Vector survival_;
  std::size_t terms_ = 0;
  std::vector<Terms> counted_;
};

}  // namespace

std::vector<GridPoint> evolve_in_steps(const Setup& setup, const Problem& problem,
                                       std::span<const double> rapidities) {
  const double dy_min = setup.model.dy_min;
  std::vector<GridPoint> points;
  for (const double Y : rapidities) {
    points.push_back(without_rungs(problem, problem.missed_without_rungs(), Y, dy_min));
  }
  const auto step_of = [&](double Y) { return static_cast<int>(Y / dy_min); };
  for (std::size_t m = 0; m < problem.kernels.size(); ++m) {
    for (const EndFactors& factors : problem.factors) {
      Stepper stepper(problem, problem.last * factors.last, m, dy_min);
      for (int step = 1; step <= step_of(std::ranges::max(rapidities)); ++step) {
        stepper.advance();
        for (std::size_t i = 0; i < points.size(); ++i) {
          if (step_of(rapidities[i]) != step) continue;
          const double into_step = std::max(0.0, rapidities[i] - step * dy_min);
          add_poisson_mean(problem.first * factors.first, stepper.counted(), stepper.rate(), into_step, m,
                           points[i]);
        }
      }
    }
  }
  return points;
}

}  // namespace bfkl::solver
