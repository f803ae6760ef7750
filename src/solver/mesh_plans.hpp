// How far a mesh must reach for a model, and where it must be fine.
#pragma once

#include "bfkl/model.hpp"
#include "solver/mesh.hpp"

namespace bfkl::solver {

/// Everything is computed on both grids. `coarse` is worse in every respect, so the change shows any of them.
enum class Grid { coarse, fine };

/// The boundary of `hard_fraction`, in GeV.
constexpr double hard_momentum = 1;

/// A rough upper bound on the intercept, for sizing meshes and series.
double largest_omega(const Model& model);

/// t = asinh(q / mu), with q in GeV.
double to_t(const Model& model, double q);

/// For ladders or dijets of rapidity up to `Y`.
MeshPlan plan_for_points(const Model& model, double Y, Grid grid);

/// Adds the kinks and jumps of the profiles' observables.
void add_profile_cuts(const Model& model, MeshPlan& plan);

/// For the leading eigenfunction.
MeshPlan plan_for_spectrum(const Model& model, Grid grid);

}  // namespace bfkl::solver
