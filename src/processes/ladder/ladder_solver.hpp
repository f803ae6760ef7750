// The solver's numbers as a point's results.
#pragma once

#include "bfkl/model.hpp"
#include "measure/results/point_summary.hpp"
#include "solver/solver.hpp"

namespace bfkl {

void set_solved_moments(const SolvedPoint& solved, ResultTable& table);

/// The solver fills a part of the table that a sampled point has.
void set_solved_results(const Model& model, const SolvedPoint& solved, PointSummary& point);

}  // namespace bfkl
