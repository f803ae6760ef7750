// The ranks of a job. MPI's own waits spin, which would take cores from the workers, so every wait here
// probes and sleeps. All traffic goes to or from rank 0, the root. Only the main thread may call it.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "cluster/parallel/message.hpp"

namespace bfkl {

enum class ExitStatus { done = 0, failed = 1, bad_input = 2, stopped = 75 };

/// A failure that all ranks throw at the same point, so that they can leave MPI in order.
class SharedFailure : public std::runtime_error {
 public:
  SharedFailure(ExitStatus status, const std::string& message) : runtime_error(message), status_(status) {}
  ExitStatus status() const { return status_; }

 private:
  ExitStatus status_;
};

class World {
 public:
  /// Without a launcher it leaves MPI alone, and is one rank.
  World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World();

  std::size_t rank() const { return rank_; }
  std::size_t size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  // All ranks call these, in the same order.

  /// Runs `step` on every rank. If it throws on any, all throw the same SharedFailure.
  void together(const std::function<void()>& step);
  void on_root(const std::function<void()>& step);

  /// The root is given each rank's message, in rank order.
  void gather(Message own, const std::function<void(Message&)>& on_each);
  Message broadcast(Message from_root);

  /// The root makes each rank's message, in rank order.
  Message scatter(const std::function<Message(std::size_t)>& make);

  // A worker asks, and the root answers when it chooses.

  struct Request {
    std::size_t rank = 0;
    Message message;
  };
  Message ask(Message request);
  std::optional<Request> next_request();
  void answer(std::size_t rank, Message message);

  /// Ends the whole job, after a failure that the other ranks cannot know of.
  [[noreturn]] void abort() const;

 private:
  class Mail;
  std::unique_ptr<Mail> mail_;  ///< null without MPI
  std::size_t rank_ = 0;
  std::size_t size_ = 1;
};

}  // namespace bfkl
