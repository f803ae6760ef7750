// The leading-order ladder with the momentum transfer Q, in plain doubles: the definition that its sampler is
// tested against. The two sides carry q and Q - q. With D(q) = q^2 + mu^2 and P(q)^2 = D(q) D(Q - q),
//
//   W = product of K(q_i, q_{i+1}) * product of exp((epsilon(q_i) + epsilon(Q - q_i)) dy_i)
//   K = c N_c alpha / (2 pi^2) * [(D(q) D(Q - q') + D(q') D(Q - q)) / D(q - q') - A] / (P(q) P(q'))
//
// The amplitude sums Phi_a(q_1) / P(q_1) * W * Phi_b(q_{n+1}) / P(q_{n+1}) over all ladders, from n = 0.
#pragma once

#include <optional>

#include "bfkl/ladder.hpp"
#include "bfkl/model.hpp"
#include "physics/weight.hpp"

namespace bfkl {

/// The singlet has c = 1 and A = Q^2. The octet has c = 1/2 and A = Q^2 + mu^2.
enum class Colour { singlet, octet };

/// The mass in GeV of the vector meson that a photon turns into. An end without one is a parton.
using MesonMass = std::optional<double>;

struct Elastic {
  double Q = 0;  ///< sqrt(-t) in GeV. The vector lies along x.
  Colour colour = Colour::singlet;
  MesonMass a{};  ///< at y = 0
  MesonMass b{};  ///< at y = Y

  bool operator==(const Elastic&) const = default;
};

/// Phi_a / P * W * Phi_b / P, in powers of GeV. Of `model`, only the coupling and mu count.
SignedLog elastic_weight(const Model& model, const Elastic& elastic, const Ladder& ladder);

/// The amplitude at Y = 0, to 1e-9.
double elastic_born(double mu, const Elastic& elastic);

/// d sigma / dt of two quarks in pb/GeV^2 over their singlet amplitude squared (Mueller and Tang).
double quark_cross_section_factor(double alpha_s);

}  // namespace bfkl
