// The storage work that all ranks share: looking through journals, filling the result file, and clearing up.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cluster/parallel/parallel_file.hpp"
#include "cluster/parallel/world.hpp"
#include "cluster/storage/sources.hpp"

namespace bfkl {

/// The root gives the journals' numbers and gets the result. A journal's torn end is cut off, so that it can
/// be written to again.
JournalScan scan_journals_together(World& world, const Workspace& workspace,
                                   const std::vector<std::uint32_t>& journals, const Manifest& manifest);

/// The root gives all the draft's pieces. Each rank copies a stretch of whole chains into it, through
/// parallel HDF5, and reads that stretch back. If that fails, or killed the last attempt, the root does it
/// `alone`.
void write_chains(World& world, const Workspace& workspace, bool alone, const Path& draft,
                  std::span<const Piece> pieces, Sources& sources);

/// Removes all but the lock.
void clear_together(World& world, const Workspace& workspace);

}  // namespace bfkl
