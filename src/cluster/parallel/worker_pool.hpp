// The threads of one rank. They compute and write the rank's journal, while the main thread communicates.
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

#include "cluster/parallel/protocol.hpp"
#include "cluster/storage/journal.hpp"
#include "cluster/storage/workspace.hpp"
#include "scan/plan/plan.hpp"

namespace bfkl {

class Chain;

class WorkerPool {
 public:
  /// All threads append to the journal of that number.
  WorkerPool(const Manifest& manifest, const Workspace& workspace, std::uint32_t journal,
             std::size_t threads);
  ~WorkerPool() { stop(); }

  void add(std::span<const Task> tasks);

  /// Drops the waiting tasks, and has the running ones checkpoint after their batch.
  void stop();

  /// Returns early when the pool runs short of tasks.
  void wait(double seconds);
  Report report();

  /// Ends the threads and closes the journal; after a stop it syncs it too.
  void close();

 private:
  void work(const std::stop_token& closing);
  std::optional<Task> next_task(const std::stop_token& closing);
  void compute(const Task& task, Chain& chain, StoredLadders& ladders);
  void end_task(const std::string& error);

  const Config& config_;
  const Workspace& workspace_;
  std::vector<std::uint64_t> fingerprints_;
  std::uint32_t journal_number_;
  JournalWriter journal_;
  std::size_t thread_count_;
  std::atomic<bool> stopping_ = false;
  std::atomic<double> work_seconds_ = 0;

  std::mutex mutex_;  ///< for all below
  std::condition_variable_any task_added_;
  std::condition_variable running_short_;
  std::deque<Task> waiting_;
  std::size_t running_ = 0;
  std::size_t low_water_ = 0;
  bool needs_attention_ = false;
  Report report_;
  std::vector<std::jthread> threads_;  ///< last, so that they end before the others go
};

}  // namespace bfkl
