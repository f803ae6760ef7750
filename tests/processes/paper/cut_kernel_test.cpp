#include "processes/paper/cut_kernel.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "paper_points.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "support/agreement.hpp"

namespace bfkl::test {
namespace {

/// Z and the mean of ln x' under the density, by the midpoint rule in q' and without the variable z.
std::pair<double, double> plain_integrals(const Model& model, double q_max, double q) {
  constexpr int nodes = 4000;
  const Trajectory trajectory(model);
  const double low = std::asinh(-q);
  const double width = (std::asinh(q_max / model.mu - q) - low) / nodes;
  double total = 0;
  double log_x = 0;
  for (int node = 0; node < nodes; ++node) {
    const double to = q + std::sinh(low + (node + 0.5) * width);  // which cancels the kernel's peak
    const double weight = 2 * to * width / std::hypot(q + to, 1) * alpha_bar(model, to * to) /
                          trajectory.decay(2 * std::log(to));
    total += weight;
    log_x += weight * 2 * std::log(to);
  }
  return {total, log_x / total};
}

}  // namespace

TEST_CASE("von Neumann's trials give the density and its integral" * doctest::test_suite("slow")) {
  constexpr double q_max = 100;
  for (const Model& model : {Model{}, running_model(), running_model(Scheme::local)}) {
    const CutKernel kernel(model, q_max);
    for (const double q : {0.01, 4.0, 70.0, 199.9}) {
      INFO("q / mu = ", q);
      const auto [integral, mean_log_x] = plain_integrals(model, q_max, q);
      CHECK(kernel.integral(q * q) == doctest::Approx(integral).epsilon(2e-5));

      RandomSequence random({1, 2, 3}, Purpose::paper_ladders, 0);
      RatioSums plain, tilted, log_x;
      for (int trial = 0; trial < 100'000; ++trial) {
        const Offer offer = kernel.offer(kernel.momentum(q * q), random);
        plain.add_unit(offer.accepted ? offer.envelope : 0, 1);
        if (offer.accepted) log_x.add_unit(offer.accepted->log_x, 1);
        const Offer other = kernel.offer_tilted(kernel.momentum(q * q), random);
        tilted.add_unit(other.accepted ? other.envelope : 0, 1);
      }
      check_agrees("plain", plain.estimate(), integral);
      check_agrees("tilted", tilted.estimate(), integral);
      check_agrees("ln x", log_x.estimate(), mean_log_x);
    }
  }
}

}  // namespace bfkl::test
