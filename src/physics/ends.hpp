// Where a ladder starts and stops.
//
// Between fixed ends, the result is the Green function of hep-ph/9610528: the sum of W over ladders of n >= 1
// rungs from |q_1| = q_a to |q_{n+1}| = q_b. A free end is integrated over, with an impact factor Phi:
//
//   convolution = sum over n >= 0 of the integral of Phi_a(q_1) / q_1^2  W  Phi_b(q_{n+1}) / q_{n+1}^2
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bfkl/model.hpp"

namespace bfkl {

/// The impact factor of one free end, as a function of ln q^2, with q in GeV.
class FreeEnd {
 public:
  virtual ~FreeEnd() = default;

  /// Phi, for a ln q^2 from the first break to the last. It may be negative.
  virtual double at(double log_q2) const = 0;

  /// Rising values of ln q^2. Phi is zero outside them and smooth between each two. The first may be minus
  /// infinity, and the last infinity.
  virtual const std::vector<double>& breaks() const = 0;

  /// In GeV, where Phi / q is largest, or about that.
  virtual double typical_q() const = 0;
};

struct Ends {
  double q_a = 0;  ///< GeV: a fixed end, or the typical momentum of a free one
  double q_b = 0;
  std::shared_ptr<const FreeEnd> a;  ///< both are null for fixed ends
  std::shared_ptr<const FreeEnd> b;
  double divisor = 1;  ///< between free ends, the result is the convolution over this

  bool are_free() const { return a != nullptr; }

  /// The convolution at Y = 0, the integral of d^2q Phi_a Phi_b / q^4. It may be zero or negative.
  double born() const;
};

/// A gluon mass this far below the softer end stands for none.
constexpr double ends_over_small_mu = 1000;

Ends ends_of(const Model& model);

/// The kinds of free end, one a file.
std::shared_ptr<const FreeEnd> free_end(double k_min, std::optional<double> k_max);
std::shared_ptr<const FreeEnd> free_end(const VirtualPhoton& photon);
std::shared_ptr<const FreeEnd> free_end(const ImpactTable& table);

}  // namespace bfkl
