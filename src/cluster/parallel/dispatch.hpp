// The sampling phase: the root hands out tasks as ranks run short of them, and computes too.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "cluster/parallel/worker_pool.hpp"
#include "cluster/parallel/world.hpp"
#include "scan/plan/plan.hpp"

namespace bfkl {

/// The root's part. Adds all that the ranks write to `written`, and returns the first error of any rank, or
/// nothing. The plan is then done, unless there was an error or a request to stop.
std::string dispatch_tasks(World& world, WorkerPool& pool, std::size_t threads, Plan& plan,
                           std::vector<Piece>& written);

/// Every other rank's part.
void work_on_tasks(World& world, WorkerPool& pool);

}  // namespace bfkl
