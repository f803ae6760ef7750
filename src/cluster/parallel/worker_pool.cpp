#include "cluster/parallel/worker_pool.hpp"

#include <algorithm>
#include <chrono>
#include <functional>
#include <utility>

#include "runtime/stop.hpp"
#include "scan/chain/chain.hpp"

namespace bfkl {
namespace {

constexpr std::size_t propagators_per_piece = 1 << 16;

/// Checkpoints are frequent at first, so that even a run that is soon killed gets somewhere.
double next_checkpoint_time() {
  const double now = elapsed_seconds();
  return now + std::clamp(now / 4, 0.25, 15.0);
}

}  // namespace

WorkerPool::WorkerPool(const Manifest& manifest, const Workspace& workspace, std::uint32_t journal,
                       std::size_t threads)
    : config_(manifest.config),
      workspace_(workspace),
      fingerprints_(point_fingerprints(manifest.config, manifest.arithmetic)),
      journal_number_(journal),
      journal_(workspace.journal(journal)),
      thread_count_(threads) {
  for (std::size_t i = 0; i < threads; ++i) threads_.emplace_back(std::bind_front(&WorkerPool::work, this));
}

void WorkerPool::add(std::span<const Task> tasks) {
  const std::lock_guard guard(mutex_);
  if (stopping_ || tasks.empty()) return;
  waiting_.insert(waiting_.end(), tasks.begin(), tasks.end());
  low_water_ = (waiting_.size() + running_ + thread_count_) / 2;
  task_added_.notify_all();
}

void WorkerPool::stop() {
  const std::lock_guard guard(mutex_);
  if (stopping_.exchange(true)) return;
  waiting_.clear();
  needs_attention_ = true;
  running_short_.notify_one();
}

void WorkerPool::wait(double seconds) {
  std::unique_lock guard(mutex_);
  running_short_.wait_for(guard, std::chrono::duration<double>(seconds), [this] { return needs_attention_; });
}

Report WorkerPool::report() {
  if (stop_requested()) stop();
  const std::lock_guard guard(mutex_);
  needs_attention_ = false;
  report_.work_seconds = work_seconds_.exchange(0);
  report_.idle = waiting_.empty() && running_ == 0;
  report_.stopping = stopping_;
  return std::exchange(report_, {});
}

void WorkerPool::close() {
  threads_.clear();
  // After a complete run the result file is synced instead, and the journals need never reach the disk.
  journal_.close(stopping_);
}

void WorkerPool::work(const std::stop_token& closing) {
  Chain chain;
  StoredLadders ladders;
  while (const std::optional<Task> task = next_task(closing)) {
    std::string error;
    try {
      compute(*task, chain, ladders);
    } catch (const std::exception& failure) {
      error = failure.what();
      stop();
    }
    end_task(error);
  }
}

std::optional<Task> WorkerPool::next_task(const std::stop_token& closing) {
  std::unique_lock guard(mutex_);
  if (!task_added_.wait(guard, closing, [this] { return !waiting_.empty(); })) return std::nullopt;
  const Task task = waiting_.front();
  waiting_.pop_front();
  ++running_;
  return task;
}

void WorkerPool::compute(const Task& task, Chain& chain, StoredLadders& ladders) {
  const Piece& checkpoint = task.checkpoint;
  PointSpec spec = config_.point(task.point);
  spec.samples = task.samples;
  chain.start(spec, config_.seed, task.chain,
              checkpoint.trials == 0 ? ChainState{}
                                     : JournalReader(workspace_.journal(checkpoint.source))
                                           .state(checkpoint.position, checkpoint.checksum));
  const double seconds_per_trial = task.seconds / static_cast<double>(task.samples);
  RecordHeader header;
  header.fingerprint = fingerprints_[task.point];
  header.chain = task.chain;
  while (!chain.finished() && !stopping_) {
    header.trials_before = chain.totals().trials;
    ladders.clear();
    const double due = next_checkpoint_time();
    do {
      const std::uint64_t before = chain.totals().trials;
      chain.advance(ladders);
      work_seconds_ += seconds_per_trial * static_cast<double>(chain.totals().trials - before);
      if (stop_requested()) stop();
    } while (!chain.finished() && !stopping_ && ladders.dy.size() < propagators_per_piece &&
             elapsed_seconds() < due);

    header.finished = chain.finished() ? 1 : 0;
    const Record record = journal_.append(header, chain.state(), ladders);
    const std::lock_guard guard(mutex_);
    report_.written.push_back(
        {record.piece(journal_number_, task.point, config_.seed, algorithm_version), record.header.totals});
  }
}

void WorkerPool::end_task(const std::string& error) {
  const std::lock_guard guard(mutex_);
  --running_;
  if (report_.error.empty()) report_.error = error;
  if (waiting_.size() + running_ > low_water_) return;
  // Once the root has nothing more to give, ask it ever more rarely.
  low_water_ = (waiting_.size() + running_ + thread_count_) / 2;
  needs_attention_ = true;
  running_short_.notify_one();
}

}  // namespace bfkl
