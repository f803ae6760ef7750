// Elastic points for the tests.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "physics/elastic.hpp"
#include "support/reference.hpp"
#include "support/run_point.hpp"

namespace bfkl::test {

constexpr double psi_mass = 3.0969;

struct ElasticCase {
  std::optional<double> alpha_s = 0.2;
  double mu = 0.5;
  Elastic elastic{};
  Scheme scheme = Scheme::local;

  Model model() const {
    Model model;
    model.alpha_s = alpha_s;
    model.mu = mu;
    model.running.scheme = scheme;
    return model;
  }

  PointSpec spec(double Y, std::uint64_t samples = 1) const {
    PointSpec spec;
    choose_process({"elastic"}, spec);
    spec.model = model();
    spec.Y = Y;
    spec.samples = samples;
    spec.stored_ladders = 0;
    spec.parameters["process.t"] = -elastic.Q * elastic.Q;
    spec.parameters["process.colour"] = elastic.colour == Colour::octet ? "octet" : "singlet";
    if (elastic.a) spec.parameters["process.a.meson_mass"] = *elastic.a;
    if (elastic.b) spec.parameters["process.b.meson_mass"] = *elastic.b;
    return spec;
  }
};

/// A row without a coupling has the running one, and one without mu has mu = Q / 100.
inline ElasticCase case_of(const ReferenceRow& row) {
  const auto cell = [&](const char* name) { return row.has(name) ? std::optional(row[name]) : std::nullopt; };
  const double Q = std::sqrt(std::abs(row["t"]));
  return {
      cell("alpha_s"), cell("mu").value_or(Q / 100), {Q, Colour::singlet, cell("mass_a"), cell("mass_b")}};
}

/// One of each kind of coupling, colour and end.
inline std::vector<ElasticCase> varied_cases() {
  return {{0.3, 0.5, {0}},
          {0.1, 2, {0.7, Colour::singlet, {}, 0.8}},
          {0.2, 0.1, {4, Colour::singlet, 9.46, 0.77}},
          {0.2, 0.5, {8, Colour::singlet, 0.77, 1.02}},
          {0.2, 0.5, {10, Colour::singlet, {}, 0.77}},
          {0.25, 0.5, {2, Colour::octet}},
          {0.2, 0.3, {1.5, Colour::octet, psi_mass, 1.02}},
          {std::nullopt, 0.5, {3, Colour::singlet, psi_mass}},
          {std::nullopt, 1.5, {2}, Scheme::paper}};
}

/// The gluon's trajectory at a fixed coupling, in closed form.
inline double gluon_trajectory(double alpha_s, double Q_over_mu) {
  const double x = Q_over_mu * Q_over_mu;
  return -3 * alpha_s / M_PI * (x + 1) / std::sqrt(x * (x + 4)) * std::asinh(Q_over_mu / 2);
}

}  // namespace bfkl::test
