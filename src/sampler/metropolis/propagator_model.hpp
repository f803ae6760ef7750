// What the weight needs of one propagator, in the form that vector code evaluates. Momenta are in units of
// mu.
#pragma once

#include <memory>
#include <vector>

#include "bfkl/model.hpp"

namespace bfkl {

/// -2 epsilon in scheme `paper`, as cubics in ln(1 + q^2): four coefficients a piece, the constant first.
struct DecayCubics {
  static constexpr double pieces_per_unit = 16;

  explicit DecayCubics(const Model& model);

  std::vector<double> coefficients;
};

struct PropagatorModel {
  explicit PropagatorModel(const Model& model);

  double dy_min;
  bool collinear;
  bool running;
  double largest_q;  ///< where the tables end

  /// alpha_bar is `strength`, over ln(a + q^2 mu_over_lambda_squared) if it runs.
  double strength;
  double a;
  double mu_over_lambda_squared;

  std::shared_ptr<const DecayCubics> cubics;  ///< empty where -2 epsilon has a closed form
};

}  // namespace bfkl
