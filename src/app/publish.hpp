// The final merge, which `run` and `reduce --output` share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/run_record.hpp"
#include "app/terminal.hpp"
#include "cluster/parallel/parallel_file.hpp"
#include "cluster/parallel/world.hpp"
#include "cluster/storage/draft.hpp"
#include "cluster/storage/lock.hpp"
#include "cluster/storage/sources.hpp"
#include "scan/plan/catalog.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// Completes a draft that has its chains, if any, and puts it in the output's place.
Results publish_draft(Draft& draft, const Catalog& catalog, Summary summary, const RunRecord& record);

/// What is to be merged.
struct MergeOrder {
  Catalog catalog;
  Arithmetic arithmetic;
  RunRecord record;
  std::vector<std::string> warnings{};  ///< for the summary
};

/// All ranks write the catalog's chains into a new result file, which then replaces the output and the
/// journals. The root has the lock and the order, and gets the results.
Results publish_results(World& world, const Workspace& workspace, Sources& sources,
                        const std::optional<Lock>& lock, std::optional<MergeOrder>& order);

}  // namespace bfkl
