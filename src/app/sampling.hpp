// The sampling phase of a run, from the stored pieces to the complete list.
#pragma once

#include <cstdint>
#include <vector>

#include "app/run_record.hpp"
#include "cluster/parallel/world.hpp"
#include "cluster/storage/sources.hpp"

namespace bfkl {

struct SamplingSetup {
  Manifest& manifest;  ///< its input gains the points that are added for the intercept
  const Workspace& workspace;
  Sources& sources;
};

/// On the root, `pieces` comes in with the stored work and goes out with exactly the chains of the result.
/// `record` gives the threads, and gets the counts and the time. After a stop too, it tells whether any
/// work was done.
void sample_chains(World& world, const SamplingSetup& setup, std::vector<Piece>& pieces, RunRecord& record);

}  // namespace bfkl
