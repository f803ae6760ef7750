// The sampling phase: the root hands out tasks as ranks run short of them, and computes too.
#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "cluster/parallel/worker_pool.hpp"
#include "cluster/parallel/world.hpp"
#include "scan/plan/plan.hpp"

namespace bfkl {

using PieceSink = std::function<void(const Piece&)>;

/// The root's part. Passes on all that the ranks write, and returns the first error of any rank, or
/// nothing. The plan is then done, unless there was an error or a request to stop. Throws RanksLost if only
/// silent ranks are left to wait for.
std::string dispatch_tasks(World& world, WorkerPool& pool, std::size_t threads, Plan& plan,
                           const PieceSink& written);

/// Every other rank's part.
void work_on_tasks(World& world, WorkerPool& pool);

}  // namespace bfkl
