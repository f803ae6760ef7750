// The weight of one ladder, in plain doubles: the definition that every fast path is tested against.
//
//   W = exp(2 epsilon(q_1) dy_1) * product over the rungs of K(q_i, q_{i+1}) exp(2 epsilon(q_{i+1}) dy_{i+1})
//
// This is the product of hep-ph/9610528, with the first Regge factor, which the paper leaves out.
#pragma once

#include <optional>

#include "bfkl/ladder.hpp"
#include "bfkl/model.hpp"
#include "physics/kernel.hpp"

namespace bfkl {

/// A number that may pass the range of a double.
struct SignedLog {
  double sign = 1;  ///< 0 for zero
  double log = 0;

  void multiply(double factor);
};

/// W in GeV^(-2n), times Phi / q^2 of each free end. Zero if an interval is too short or an end outside its
/// range. With a `harmonic` m, each K is replaced by the mean of K cos(m phi) over its angle.
SignedLog ladder_weight(const Model& model, const Ladder& ladder, std::optional<int> harmonic = {});

/// With another kernel than the model's own.
SignedLog ladder_weight(const Model& model, const Kernel& kernel, const Ladder& ladder,
                        std::optional<int> harmonic = {});

}  // namespace bfkl
