// The deterministic solver. It shares only the model with the samplers, so that each checks the other.
// Errors are estimates of the grid error: the change from a coarser and shorter grid, plus rounding.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bfkl/model.hpp"
#include "core/estimate.hpp"

namespace bfkl {

struct SolverOptions {
  std::size_t bins = 0;   ///< of the profiles; 0 leaves them out
  bool azimuthal = true;  ///< the moments take about half of the time
  int refinement = 0;     ///< 1 or 2 start from finer grids, at several times the cost
};

/// Each curve has bins + 1 points, from y = 0 to Y.
struct SolvedProfile {
  Curve abs_log_q;  ///< all empty for free ends
  Curve density;    ///< the mean over the bin around each point
  Curve hard_fraction;
};

struct SolvedPoint {
  double Y = 0;
  MaybeEstimate total;  ///< the result that physics/ends.hpp names; it may be negative
  MaybeEstimate slope;
  MaybeEstimate multiplicity;
  MaybeEstimate multiplicity_sd;               ///< none if signed weights make the variance negative
  std::array<MaybeEstimate, 3> cos_m_phi;      ///< m = 1, 2, 3
  std::array<MaybeEstimate, 3> moment_ratios;  ///< m = 2 over 1, 3 over 1 and 3 over 2
  std::optional<SolvedProfile> profile;        ///< none with dy_min > 0 or the constraint
  bool unreliable = false;                     ///< the grids differ too much for the errors to be trusted
  std::vector<std::string> warnings;           ///< why a value is missing or not to be trusted
};

/// One entry for each of `rapidities`, in their order. Without the constraint, many usually cost little
/// more than the longest alone.
std::vector<SolvedPoint> solve_points(const Model& model, std::span<const double> rapidities,
                                      const SolverOptions& options = {});

SolvedPoint solve_point(const Model& model, double Y, const SolverOptions& options = {});

/// The limit of d ln G / dY at large Y, from the spectrum. The ends of the ladder play no part. Throws
/// std::invalid_argument for the kernel nll, which oscillates instead.
Estimate solve_intercept(const Model& model);

}  // namespace bfkl
