// The parameters of the model. Momenta are in GeV; the defaults are those of hep-ph/9610528.
#pragma once

#include <optional>
#include <variant>
#include <vector>

namespace bfkl {

/// Where the running coupling stands in the gluon trajectory: under the integral, or outside it.
enum class Scheme { paper, local };

/// With `collinear`, each rung uses up the rapidity |ln(s'/s)|, where s = sqrt(q^2 + mu^2).
enum class Constraint { none, collinear };

/// The BFKL kernel: at leading order, at next-to-leading order, or the latter with its collinear logarithms
/// resummed.
enum class KernelKind { ll, nll, nll_resummed };

/// alpha(q^2) = 1 / (b0 ln(a + q^2/lambda^2)), with b0 = (33 - 2 n_f) / (12 pi).
struct RunningCoupling {
  double lambda = 0.25;
  double a = 10.3;
  int n_f = 3;  ///< the next-to-leading kernels use it at fixed coupling too
  Scheme scheme = Scheme::paper;

  bool operator==(const RunningCoupling&) const = default;
};

/// The transverse momenta allowed to the two tagged jets.
struct DijetCuts {
  double k_min = 0;             ///< of the jet at y = 0
  double k_min_b = 0;           ///< of the jet at y = Y
  std::optional<double> k_max;  ///< of both

  bool operator==(const DijetCuts&) const = default;
};

enum class Polarisation { transverse, longitudinal };

/// The impact factor of a photon of virtuality Q^2.
struct VirtualPhoton {
  Polarisation polarisation = Polarisation::transverse;
  double Q = 0;
  double mass = 0;  ///< of the quarks that it splits into

  bool operator==(const VirtualPhoton&) const = default;
};

/// An impact factor that is linear in ln q between its rows, and zero outside them. `q` rises.
struct ImpactTable {
  std::vector<double> q;
  std::vector<double> phi;

  bool operator==(const ImpactTable&) const = default;
};

using ImpactFactor = std::variant<VirtualPhoton, ImpactTable>;

struct ImpactFactors {
  ImpactFactor a;  ///< at y = 0
  ImpactFactor b;  ///< at y = Y

  bool operator==(const ImpactFactors&) const = default;
};

struct Model {
  std::optional<double> alpha_s = 0.1;  ///< empty for the running coupling
  RunningCoupling running;              ///< used only when `alpha_s` is empty
  double mu = 0.5;                      ///< the gluon mass that regulates the infrared
  double q_a = 1.973269804;
  double q_b = 1.973269804;
  double dy_min = 0;  ///< the least rapidity interval
  Constraint constraint = Constraint::none;
  std::optional<DijetCuts> dijet;         ///< frees both ends, in place of `q_a` and `q_b`
  std::optional<ImpactFactors> impact{};  ///< likewise; not together with `dijet`
  KernelKind kernel = KernelKind::ll;

  bool operator==(const Model&) const = default;
};

}  // namespace bfkl
