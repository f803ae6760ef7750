// Messages between two ranks. Nothing here waits, so no one rank can hold up the traffic with the others.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <cstdint>
#include <list>
#include <memory>
#include <optional>

#include "cluster/parallel/message.hpp"

namespace bfkl {

class Mail {
 public:
  /// One message may go to many ranks.
  void post(std::size_t rank, int tag, std::shared_ptr<Message> message);

  /// A rank that has yet to take its message, if there is one.
  std::optional<std::size_t> first_unsent();

  /// The next message from that rank, or from any, once it has arrived whole.
  std::optional<Letter> poll(std::optional<std::size_t> rank, int tag);

  /// A large message moves only while both sides call MPI.
  bool is_receiving() const { return !inbox_.empty(); }

  /// Of the messages sent and received.
  std::uint64_t count() const { return count_; }

 private:
  struct Outgoing {
    std::size_t rank = 0;
    std::shared_ptr<Message> message;
    MPI_Request request = MPI_REQUEST_NULL;
  };
  struct Incoming {
    Letter letter;
    int tag = 0;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void begin_receiving(int source, int tag);

  std::list<Outgoing> outbox_;
  std::list<Incoming> inbox_;
  std::uint64_t count_ = 0;
};

}  // namespace bfkl
