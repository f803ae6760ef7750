// From a wrong start, Metropolis reaches the distribution that a plain integration of W gives.
#include <doctest/doctest.h>

#include <cmath>

#include "ladder_checks.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "sampler/metropolis/metropolis.hpp"

namespace bfkl::test {
namespace {

/// Draws ladders of one length from simple densities, and weighs them with W over those.
class PlainIntegrator {
 public:
  PlainIntegrator(const NamedPoint& point, std::size_t rungs) : point_(point), trajectory_(point.model) {
    add_wrong_ladder(point.model, point.Y, rungs, ladder_);
  }

  FeatureSums integrate(std::uint64_t trials) {
    FeatureSums sums;
    for (std::uint64_t trial = 0; trial < trials; ++trial) {
      RandomSequence random({1, 2, 3}, Purpose::rungs, trial);
      ladder_.weight[0] = draw_momenta(random);
      ladder_.weight[0] *= draw_intervals(random);
      if (ladder_.weight[0] > 0) add_features(ladder_, 0, sums);
    }
    return sums;
  }

 private:
  /// K d^2q' = alpha_bar dz/z, where x' = (z - 1)(1 + x/z). A power of z is drawn, from the last momentum or
  /// the end.
  double draw_momenta(RandomSequence& random) {
    std::vector<double>& q = ladder_.q;
    const auto kernel = [](double a, double b) {
      return 1 / std::sqrt(((a - b) * (a - b) + 1) * ((a + b) * (a + b) + 1));
    };
    const auto density = [&](double from, double to) {
      const double z = (to * to + 1 - from * from + 1 / kernel(from, to)) / 2;
      return kernel(from, to) * power / std::pow(z, power);
    };
    double weight = 1;
    for (std::size_t i = 1; i + 1 < q.size(); ++i) {
      const double from = random.uniform() < 0.8 ? q[i - 1] : q.back();
      const double z = std::pow(random.uniform(), -1 / power);
      q[i] = std::sqrt((z - 1) * (1 + from * from / z));
      weight *= alpha_bar(point_.model, q[i] * q[i]) * kernel(q[i - 1], q[i]) /
                (0.8 * density(q[i - 1], q[i]) + 0.2 * density(q.back(), q[i]));
      if (!(q[i] < 1e6)) return 0;
    }
    for (std::size_t i = 0; i + 1 < q.size(); ++i) ladder_.step[i] = q[i + 1] - q[i];
    return weight * kernel(q[q.size() - 2], q.back());
  }

  /// Uniform on the simplex of the rapidity that is free.
  double draw_intervals(RandomSequence& random) {
    const Model& model = point_.model;
    double free = point_.Y;
    double total = 0;
    for (std::size_t i = 0; i < ladder_.q.size(); ++i) {
      free -= model.dy_min + (i > 0 ? used_rapidity(model, ladder_.q[i - 1], ladder_.q[i]) : 0);
      total += ladder_.dy[i] = -std::log(random.uniform());
    }
    if (free <= 0) return 0;
    double exponent = 0;
    for (std::size_t i = 0; i < ladder_.q.size(); ++i) {
      ladder_.dy[i] = model.dy_min + ladder_.dy[i] * free / total;
      exponent += trajectory_.decay(2 * std::log(ladder_.q[i])) * ladder_.dy[i];
    }
    return std::pow(free, ladder_.rungs(0)) * std::exp(-exponent);
  }

  static constexpr double power = 0.2;
  NamedPoint point_;
  Trajectory trajectory_;
  RadialLadders ladder_;
};

}  // namespace

TEST_CASE("short ladders go from a wrong start to the integral of W" * doctest::test_suite("slow")) {
  const std::array<std::size_t, 2> lengths{2, 4};
  for (const NamedPoint& point : model_cases()) {
    RadialLadders ladders;
    for (std::size_t i = 0; i < 60'000; ++i) add_wrong_ladder(point.model, point.Y, lengths[i % 2], ladders);
    Metropolis(point.model).run({4, 5, 6}, 50, ladders);
    for (std::size_t kind = 0; kind < lengths.size(); ++kind) {
      INFO(point.name, ", n = ", lengths[kind]);
      FeatureSums moved;
      for (std::size_t i = kind; i < ladders.size(); i += 2) add_features(ladders, i, moved);
      check_same_features(moved, PlainIntegrator(point, lengths[kind]).integrate(200'000 * (kind + 1)));
    }
  }
}

}  // namespace bfkl::test
