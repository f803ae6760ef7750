// The threads of one rank. They compute and write their journals, while the main thread communicates.
#pragma once

#include <atomic>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <thread>
#include <vector>

#include "cluster/storage/journal.hpp"
#include "cluster/storage/workspace.hpp"
#include "scan/plan/plan.hpp"

namespace bfkl {

class Chain;

/// What a rank has done since its last report.
struct Report {
  struct Written {
    Piece piece;
    ChainTotals totals;
  };
  std::vector<Written> written;
  double work_seconds = 0;  ///< by the cost model, with unfinished chains in proportion
  bool idle = false;
  bool stopping = false;
  std::string error;
};

class WorkerPool {
 public:
  /// Creates a journal for each thread, numbered from `first_journal`.
  WorkerPool(const Manifest& manifest, const Workspace& workspace, std::uint32_t first_journal,
             std::size_t threads);
  WorkerPool(const WorkerPool&) = delete;
  WorkerPool& operator=(const WorkerPool&) = delete;
  ~WorkerPool();

  void add(std::span<const Task> tasks);

  /// Drops the waiting tasks, and has the running ones checkpoint after their batch.
  void stop();

  /// Returns early when the pool runs short of tasks.
  void wait(double seconds);
  Report report();

  /// Ends the threads and closes the journals; after a stop it syncs them too.
  void close();

 private:
  void work(std::size_t thread);
  std::optional<Task> next_task();
  void compute(const Task& task, Chain& chain, StoredLadders& ladders, std::size_t thread);
  void end_task(const std::string& error);
  void join();

  const Config& config_;
  const Workspace& workspace_;
  std::vector<std::uint64_t> fingerprints_;
  std::uint32_t first_journal_;
  std::deque<JournalWriter> journals_;
  std::vector<std::thread> threads_;
  std::atomic<bool> stopping_ = false;
  std::atomic<double> work_seconds_ = 0;

  std::mutex mutex_;  ///< for all below
  std::condition_variable task_added_;
  std::condition_variable running_short_;
  std::deque<Task> waiting_;
  std::size_t running_ = 0;
  std::size_t low_water_ = 0;
  bool needs_attention_ = false;
  bool closing_ = false;
  Report report_;
};

}  // namespace bfkl
