// The sampling phase of a run, from the stored pieces to the complete list.
#pragma once

#include <cstdint>
#include <vector>

#include "app/run_record.hpp"
#include "cluster/parallel/world.hpp"
#include "cluster/storage/sources.hpp"

namespace bfkl {

/// Fails unless all ranks would give the same bits.
void require_one_arithmetic(World& world);

/// Gives every rank what only the root has read: the added points and the parton densities.
void share_stored_parts(World& world, Config& config);

struct SamplingSetup {
  Manifest& manifest;  ///< its input gains the points that are added for the intercept
  const Workspace& workspace;
  Sources& sources;
  std::uint32_t first_journal;  ///< the first number that is free; only the root knows it
};

/// On the root, `pieces` comes in with the stored work and goes out with exactly the chains of the result.
/// `record` gives the threads, and gets the counts and the time.
void sample_chains(World& world, const SamplingSetup& setup, std::vector<Piece>& pieces, RunRecord& record);

}  // namespace bfkl
