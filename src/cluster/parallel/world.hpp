// The ranks of a job. MPI's own waits spin, which would take cores from the workers, so every wait here
// probes and sleeps. Rank 0 is the root. Only the main thread may call these functions.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "cluster/parallel/message.hpp"
#include "cluster/parallel/watchdog.hpp"

namespace bfkl {

class Mail;

class Failure : public std::runtime_error {
 public:
  Failure(ExitStatus status, const std::string& message) : runtime_error(message), status_(status) {}
  ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

/// A failure that all ranks throw at the same point, so that they can leave MPI in order.
class SharedFailure : public Failure {
 public:
  using Failure::Failure;
};

/// The root has given up on some ranks, so the job can only be aborted.
class RanksLost : public Failure {
 public:
  using Failure::Failure;
};

class World {
 public:
  /// Without a launcher it leaves MPI alone, and is one rank. The watchdog must outlive it.
  explicit World(Watchdog& watchdog);
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  std::size_t rank() const { return rank_; }
  std::size_t size() const { return size_; }
  bool is_root() const { return rank_ == 0; }
  Watchdog& watchdog() const { return watchdog_; }

  // All ranks call these, in the same order.

  /// Runs `step` on every rank. If it throws on any, all throw the same SharedFailure.
  void together(const std::function<void()>& step);
  void on_root(const std::function<void()>& step);

  /// The root is given each rank's message, in rank order.
  void gather(Message own, const std::function<void(Message&)>& on_each);

  /// The same for several messages a rank. The root holds one of another rank's at a time.
  void gather_lists(std::vector<Message> own, const std::function<void(Message&)>& on_each);

  Message broadcast(Message from_root);

  template <class Plain>
  Plain root_value(const Plain& value) {
    return broadcast(Message().put(value)).template take<Plain>();
  }

  /// Whether it is true on any rank.
  bool any(bool own);

  /// The root makes each rank's message, in rank order.
  Message scatter(const std::function<Message(std::size_t)>& make);

  // A worker asks, and the root answers when it chooses, or at once if the answer `is_due`.

  Message ask(Message request, bool is_due);
  std::optional<Letter> next_request();
  void answer(std::size_t rank, Message message);

  /// Ends the whole job, after a failure that the other ranks cannot know of.
  [[noreturn]] void abort(ExitStatus status) const;

  /// Ends a phase of `phases_json`.
  void end_phase(const std::string& name);

  /// What more ranks would not shorten: by phase, the main thread's messages, and its CPU seconds outside the
  /// steps of `together`. It is a JSON object.
  std::string phases_json() const;

 private:
  struct Cost {
    double seconds = 0;
    std::uint64_t messages = 0;
  };

  void agree_on(Message outcome);
  void post(std::size_t rank, int tag, Message message);
  void flush(bool is_due);
  Message receive(std::size_t rank, int tag, bool is_due);

  Watchdog& watchdog_;
  std::unique_ptr<Mail> mail_;  ///< null without MPI
  std::size_t rank_ = 0;
  std::size_t size_ = 1;
  double shared_seconds_ = 0;
  Cost accounted_;
  std::map<std::string, Cost> phases_;
};

}  // namespace bfkl
