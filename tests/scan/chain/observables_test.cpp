// The tallies against their definitions, worked out plainly on whole ladders from another seed.
#include <doctest/doctest.h>

#include <cmath>
#include <numbers>

#include "bfkl/generator.hpp"
#include "physics/ends.hpp"
#include "support/agreement.hpp"
#include "support/models.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {
namespace {

constexpr std::size_t bins = 4;
constexpr std::size_t phi_bins = 36;
constexpr std::size_t numbered_rungs = 3;
using PerPoint = std::array<RatioSums, bins + 1>;

struct PlainSums {
  PerPoint abs_log_q, hard, density, multi_regge;
  std::array<RatioSums, numbered_rungs> shares, intervals;
  std::array<RatioSums, 3> cosines;
  std::array<RatioSums, phi_bins> phi;
  RatioSums log_q_a;
  std::array<RatioSums, 32> by_log_q_a;  ///< in bins of 1/2, from -4

  void add_profiles(const Ladder& ladder, double Y) {
    const double w = ladder.weight;
    const double width = Y / bins;
    const auto size = [&](std::size_t i) {
      return std::hypot(ladder.propagators[i].qx, ladder.propagators[i].qy);
    };
    for (std::size_t point = 0; point <= bins; ++point) {
      const double y = width * static_cast<double>(point);
      std::size_t spanning = 0;
      double rungs = 0;
      double far_rungs = 0;
      for (std::size_t i = 0; i < ladder.gluons.size(); ++i) {
        spanning += ladder.gluons[i].y < y ? 1 : 0;
        if (std::abs(ladder.gluons[i].y - y) >= width / 2) continue;
        rungs += 1;
        far_rungs += ladder.propagators[i].dy > 1 ? 1 : 0;
      }
      abs_log_q[point].add_unit(w * std::abs(2 * std::log(size(spanning) / size(0))), w);
      hard[point].add_unit(size(spanning) > 1 ? w : 0, w);
      density[point].add_unit(w * rungs / (point % bins == 0 ? width / 2 : width), w);
      multi_regge[point].add_unit(w * far_rungs, w * rungs);
    }
  }

  void add(const Ladder& ladder, double Y) {
    add_profiles(ladder, Y);
    const double w = ladder.weight;
    for (std::size_t n = 0; n < numbered_rungs; ++n) {
      shares[n].add_unit(ladder.gluons.size() == n + 1 ? w : 0, w);
      if (ladder.gluons.size() > n) intervals[n].add_unit(w * ladder.propagators[n].dy, w);
    }
    log_q_a.add_unit(w * std::log(ladder.propagators.front().qx), w);
    const double position = std::floor(2 * (std::log(ladder.propagators.front().qx) + 4));
    for (std::size_t bin = 0; bin < by_log_q_a.size(); ++bin)
      by_log_q_a[bin].add_unit(position == static_cast<double>(bin) ? 2 * w : 0, w);
    const double angle = std::abs(std::atan2(ladder.propagators.back().qy, ladder.propagators.back().qx));
    for (std::size_t m = 1; m <= 3; ++m)
      cosines[m - 1].add_unit(w * std::cos(static_cast<double>(m) * angle), w);
    constexpr double per_radian = phi_bins / std::numbers::pi;
    for (std::size_t bin = 0; bin < phi_bins; ++bin)
      phi[bin].add_unit(static_cast<std::size_t>(angle * per_radian) == bin ? w * per_radian : 0, w);
  }
};

void check_curve(const char* name, std::span<const MaybeEstimate> curve, std::span<const RatioSums> plain) {
  for (std::size_t i = 0; i < plain.size(); ++i) {
    CAPTURE(i);
    if (!curve[i] && plain[i].a < 50) continue;               // the other run has three times as many trials
    check_agrees(name, curve[i], plain[i].estimate(), 1e-4);  // for what the plain ladders never had
  }
}

}  // namespace

TEST_CASE("profiles, P(n), intervals, angles and ln q_a follow their definitions" *
          doctest::test_suite("slow")) {
  for (const NamedPoint& named : points_of_each_kind()) {
    CAPTURE(named.name);
    PlainSums plain;
    Generator generator(named.model, named.Y, 2);
    for (int i = 0; i < 60'000; ++i) plain.add(generator.next(), named.Y);

    PointSpec spec = spec_of(named.model, named.Y, 200'000);
    spec.bins = bins;
    const PointSummary point = run_point(spec);
    check_curve("abs_log_q", point.curve("profile.abs_log_q"), plain.abs_log_q);
    check_curve("hard_fraction", point.curve("profile.hard_fraction"), plain.hard);
    check_curve("density", point.curve("profile.density"), plain.density);
    check_curve("multi_regge_fraction", point.curve("profile.multi_regge_fraction"), plain.multi_regge);
    check_curve("P(n)", std::span(point.curve("multiplicity_distribution")).subspan(1), plain.shares);
    check_curve("rung_interval", point.curve("rung_interval"), plain.intervals);
    check_curve("cos",
                std::array{point.estimate("cos_phi"), point.estimate("cos_2phi"), point.estimate("cos_3phi")},
                plain.cosines);
    if (!ends_of(spec.model).are_free()) continue;
    check_agrees("log_q_a", point.estimate("log_q_a"), plain.log_q_a.estimate());
    check_curve("ln q_a", point.histogram("log_q_a_distribution").density, plain.by_log_q_a);
    check_curve("phi", point.histogram("phi_distribution").density, plain.phi);
  }
}

TEST_CASE("the fits are least-squares lines through the reported profiles") {
  const PointSummary point = run_point(spec_of({}, 50, 2000));
  CHECK(point.number("fits.y_min") == 1);
  CHECK(point.number("fits.y_max") == 20);
  // The residuals of such a line are orthogonal to both of its terms.
  std::array<double, 4> products{};
  for (std::size_t i = 1; i <= 20; ++i) {
    const double y = point.numbers("profile.y")[i];
    const double diffusion = std::pow(point.curve("profile.abs_log_q")[i]->value, 2) -
                             point.estimate("fits.diffusion_offset")->value -
                             point.estimate("fits.diffusion_slope")->value * y;
    const double density = point.curve("profile.density")[i]->value - point.estimate("fits.c0")->value -
                           point.estimate("fits.c1")->value * std::sqrt(y);
    products = {products[0] + diffusion, products[1] + diffusion * y, products[2] + density,
                products[3] + density * std::sqrt(y)};
  }
  for (const double product : products) CHECK(std::abs(product) < 1e-9);
}

}  // namespace bfkl::test
