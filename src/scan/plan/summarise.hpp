// The summary of a catalog, series by series: from its chains, or from the solver.
#pragma once

#include "scan/plan/catalog.hpp"
#include "scan/plan/rounds.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// Calls `read_state` once for each chain, in task order, with its last piece.
Summary summarise(const Catalog& catalog, const StateReader& read_state, bool complete = true);

/// The catalog is of one input.
Summary solve(const Catalog& catalog);

}  // namespace bfkl
