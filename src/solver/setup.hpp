// A model in the solver's terms: its kernel, its ends and the rapidity that its rungs use up.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include "bfkl/model.hpp"
#include "physics/ends.hpp"
#include "solver/end_shape.hpp"
#include "solver/kernel.hpp"

namespace bfkl::solver {

struct Range {
  double low = 0;
  double high = 0;

  double distance(double place) const { return std::max({0.0, low - place, place - high}); }
};

struct End {
  double t = 0;                   ///< of a fixed end, or the typical one of a free end
  Range log_s;                    ///< what it can have
  std::optional<EndShape> shape;  ///< of a free end
};

struct Setup {
  Model model;
  std::unique_ptr<Kernel> kernel;
  End a;
  End b;
  double scale = 1;     ///< turns the sum over states into the result that physics/ends.hpp names
  double rounding = 0;  ///< relative, from the edges of a narrow end

  explicit Setup(const Model& given) : Setup(given, ends_of(given)) {}

  /// With other ends than the model's own.
  Setup(const Model& given, const Ends& ends);

  bool has_free_ends() const { return a.shape.has_value(); }
  bool is_constrained() const { return model.constraint == Constraint::collinear; }

  /// t = asinh(q / mu), with q in GeV.
  double to_t(double q) const { return std::asinh(q / model.mu); }

  /// The rapidity that the constraint takes for the way from one end to the other.
  double crossing() const;

  /// What a ladder of this many rungs leaves of `Y`, beyond its least intervals and the crossing.
  double spare(double Y, double rungs) const { return Y - (rungs + 1) * model.dy_min - crossing(); }

  /// A least interval gives each number of rungs a kink in Y. If only a few numbers fit, the inversion takes
  /// each alone, and this is the largest. Otherwise it is 0.
  int few_rungs(double Y) const;

  /// A rough upper bound on the leading-order intercept.
  double largest_omega() const;
};

}  // namespace bfkl::solver
