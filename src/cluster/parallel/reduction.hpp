// The reduction of chains to a summary, shared among the ranks.
#pragma once

#include "cluster/parallel/world.hpp"
#include "scan/plan/summarise.hpp"

namespace bfkl {

/// The root gives the catalog and gets what `summarise` would give, bit for bit. If some rank cannot
/// `read_state` its chains, the root does it all.
Summary summarise_together(World& world, const Catalog* catalog, const StateReader& read_state);

}  // namespace bfkl
