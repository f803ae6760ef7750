// The storage work that all ranks share: looking through journals, and filling the result file.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cluster/parallel/world.hpp"
#include "cluster/storage/sources.hpp"

namespace bfkl {

/// The root gives the journals' numbers and gets the result.
JournalScan scan_journals_together(World& world, const Workspace& workspace,
                                   const std::vector<std::uint32_t>& journals, const Manifest& manifest);

/// The root gives the draft and all its pieces. Each rank copies a stretch of whole chains into it, through
/// parallel HDF5, and reads that stretch back.
void write_chains_together(World& world, const Path& draft, std::span<const Piece> pieces, Sources& sources);

}  // namespace bfkl
