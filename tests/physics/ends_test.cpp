#include "physics/ends.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <utility>

#include "core/quadrature.hpp"
#include "physics/weight.hpp"
#include "support/models.hpp"

namespace bfkl::test {

TEST_CASE("a photon's impact factor is its double integral, on both sides of Q") {
  for (const Polarisation polarisation : {Polarisation::transverse, Polarisation::longitudinal}) {
    for (const double r : {0.01, 0.7, 1.0, 40.0}) {
      // Over u = z (1 - z), in the variable ln(z / (1 - z)).
      const auto over_share = [](auto function) {
        return integrate(-30, 30, {}, 1, [&](double log_odds) {
          const double u = 1 / (2 + 2 * std::cosh(log_odds));
          return u * function(u);
        });
      };
      const double expected = over_share([&](double u) {
        return over_share([&](double v) {
          return r * (polarisation == Polarisation::transverse ? (1 - 2 * u) * (1 - 2 * v) : 8 * u * v) /
                 (u + v * r);
        });
      });
      CHECK(std::abs(free_end(VirtualPhoton{polarisation, 3})->at(std::log(9 * r)) / expected - 1) < 1e-6);
    }
  }
}

TEST_CASE("a massive photon is its double integral, and becomes the massless one") {
  const auto over_share = [](auto function) {
    return 2 * integrate(0, 70, {}, 1, [&](double log_odds) {
             const double u = 1 / (2 + 2 * std::cosh(log_odds));
             return u * function(u);
           });
  };
  for (const Polarisation polarisation : {Polarisation::transverse, Polarisation::longitudinal}) {
    for (const auto& [Q, m] : {std::pair(3.0, 0.14), {2.5, 1.4}, {0.01, 4.75}, {300.0, 0.14}}) {
      for (const double q2 : {1e-13, 3e-5, 0.011, 0.083, 0.9, 7.0, 130.0, 2e5, 1e9, 1e20}) {
        const double expected = over_share([&, Q2 = Q * Q, m2 = m * m](double u) {
          const double E = u * Q2 + m2;
          return over_share([&](double v) {
            const double above = polarisation == Polarisation::transverse
                                     ? (1 - 2 * u) * ((1 - 2 * v) * u * Q2 + m2) + 4 * u * v * m2
                                     : 8 * u * u * v * Q2;
            return q2 * above / (E * (E + v * q2));
          });
        });
        CHECK(std::abs(free_end(VirtualPhoton{polarisation, Q, m})->at(std::log(q2)) / expected - 1) < 2e-7);
      }
    }
    for (const double m : {1e-7, 1e-200}) {
      for (const double log_q2 : {-9.0, -1.3, 2.0, 11.0, 45.0}) {
        const double massless = free_end(VirtualPhoton{polarisation, 3})->at(log_q2);
        CHECK(std::abs(free_end(VirtualPhoton{polarisation, 3, m})->at(log_q2) / massless - 1) < 2e-7);
      }
    }
  }
}

TEST_CASE("a table is linear in ln q, and a flat one has the Born term of dijets") {
  const auto end = free_end(ImpactTable{{0.1, 1, 2, 8, 20, 50}, {0, 0, 4, -2, 0, 0}});
  CHECK(end->at(2 * std::log(4.0)) == doctest::Approx(1));
  CHECK(end->breaks().front() == doctest::Approx(0));
  CHECK(end->breaks().back() == doctest::Approx(2 * std::log(20.0)));

  const Ends flat = ends_of(model_with([](Model& m) {
    m.impact = {ImpactTable{{20, 200}, {1, 1}}, ImpactTable{{30, 200}, {1, 1}}};
  }));
  const Ends jets = ends_of(model_with([](Model& m) { m.dijet = DijetCuts{20, 30, 200}; }));
  const double born = std::numbers::pi * (1 / 900.0 - 1 / 40000.0);
  CHECK(std::abs(flat.born() / born - 1) < 1e-10);
  CHECK(std::abs(jets.divisor / born - 1) < 1e-12);
}

TEST_CASE("the weight of a one-rung ladder is the paper's formula, worked out by hand") {
  Model model = model_with([](Model& m) { m.mu = 1, m.q_a = 2, m.q_b = 1; });
  const Ladder ladder{1, {{3, 2, 0}, {1, 0, 1}}, {{3, 2, -1}}};
  const double alpha_bar = 0.3 / std::numbers::pi;
  const double decay_a = alpha_bar * 5 / std::sqrt(32.0) * 2 * std::asinh(1.0);
  const double decay_b = alpha_bar * 2 / std::sqrt(5.0) * 2 * std::asinh(0.5);
  const double plain = std::log(alpha_bar / (6 * std::numbers::pi)) - 3 * decay_a - decay_b;
  CHECK(ladder_weight(model, ladder).log == doctest::Approx(plain).epsilon(1e-12));

  model.constraint = Constraint::collinear;
  const double half_used = std::log(2.5) / 4;
  CHECK(ladder_weight(model, ladder).log ==
        doctest::Approx(plain + half_used * (decay_a + decay_b)).epsilon(1e-12));
  model.dy_min = 0.8;
  CHECK(ladder_weight(model, ladder).sign == 0);

  model = model_with([](Model& m) {
    m.mu = 1, m.impact = {ImpactTable{{1, 4}, {0, -6}}, ImpactTable{{0.5, 2}, {5, 5}}};
  });
  CHECK(ladder_weight(model, ladder).sign == -1);
  CHECK(ladder_weight(model, ladder).log == doctest::Approx(plain + std::log(3.0 / 4 * 5)).epsilon(1e-12));
}

}  // namespace bfkl::test
