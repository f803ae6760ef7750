// Events with at least two anti-kt jets at a hadron collider. The partons are -q_1 at y_a, the ladder's
// gluons and q_{n+1}. Both ends have at least the resolution k_0, and any rapidity. Summed over ladders as in
// ends.hpp, with every parton's energy in x,
//
//   sigma = (hbar c)^2 * integral of dy_1 dy_n  (N_c alpha)^2 / 2  W / (q_1^2 q_{n+1}^2)
//           F(x_a, |q_1|) F(x_b, |q_{n+1}|)  cuts
//   F(x, q) = T_g(q) x g(x, xi_f k_0) + (4/9) T_q(q) * sum of x (q + qbar)(x, xi_f k_0)
//
// alpha is the set's alpha_s(xi_r sqrt(p p')), where p and p' are the pT of the two hardest partons.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "bfkl/jets.hpp"
#include "physics/collision.hpp"

namespace bfkl {

/// Momenta are in GeV.
struct JetCuts {
  double k_min = 0;
  double k_lead = 0;  ///< of the hardest jet
  double radius = 0.4;
  double y_max = 4.7;
  std::optional<double> veto{};
  RapidityBin separation{};  ///< of the two jets furthest apart

  bool operator==(const JetCuts&) const = default;
};

/// The choices that one weight of an event stands for.
struct JetVariation {
  ScaleFactors scales{};
  double resolution = 0;  ///< k_0, in GeV

  bool operator==(const JetVariation&) const = default;
};

/// What the results need of the two jets furthest apart, and of the others.
struct TaggedJets {
  double separation = 0;
  double cos_phi = 0;  ///< 1 if they are back to back
  bool is_exclusive = false;
  bool passes_veto = false;  ///< no other jet within y_max is above the veto
  bool has_gap = false;      ///< none between them is
};

/// Empty if the event fails the cuts. `jets` rise in rapidity, which counts from y_a, and reach down to the
/// lesser of k_min and the veto.
std::optional<TaggedJets> tag_jets(std::span<const Jet> jets, double y_a, const JetCuts& cuts);

/// T_g and T_q: the chance that an incoming parton emits nothing above the resolution outside an end of
/// momentum q. It is the form factor of Kimber, Martin and Ryskin (hep-ph/0101348). Below the resolution it
/// is continued smoothly, for tables.
std::array<double, 2> form_factors(const PartonTables& tables, double resolution, double q,
                                   std::size_t member = 0);

/// The integrand above without its cuts, in pb: the definition that the sampler is tested against. Of the
/// model, only the kernel, n_f and mu count.
SignedLog jet_event_weight(const Model& model, double sqrt_s, const PartonTables& tables,
                           const JetVariation& variation, const Ladder& ladder, double y_a);

}  // namespace bfkl
