// The final merge, which `run` and `reduce --output` share.
#pragma once

#include <string>
#include <vector>

#include "app/run_record.hpp"
#include "cluster/parallel/world.hpp"
#include "cluster/storage/lock.hpp"
#include "cluster/storage/sources.hpp"
#include "scan/plan/catalog.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

struct Results {
  Results() = default;
  Results(const Summary& summary, const RunRecord& record);

  std::string table;
  std::string json;
};

/// Only the root has these.
struct MergeOrder {
  const Workspace& workspace;
  const Lock& lock;
  const Catalog& catalog;
  Arithmetic arithmetic;
  RunRecord record;
  std::vector<std::string> warnings{};  ///< for the summary
};

/// All ranks write the catalog's chains into a new result file, which then replaces the output and the
/// journals. The root gives the order and gets the results.
Results publish_results(World& world, Sources& sources, const MergeOrder* order);

}  // namespace bfkl
