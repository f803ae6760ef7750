#include "cluster/parallel/mail.hpp"

#include <algorithm>
#include <climits>
#include <stdexcept>
#include <utility>

namespace bfkl {
namespace {

bool is_complete(MPI_Request& request) {
  int complete = 0;
  MPI_Test(&request, &complete, MPI_STATUS_IGNORE);
  return complete != 0;
}

}  // namespace

void Mail::post(std::size_t rank, int tag, std::shared_ptr<Message> message) {
  const std::vector<std::byte>& bytes = message->bytes();
  if (bytes.size() > INT_MAX) throw std::runtime_error("a message between ranks is over 2 GiB");
  Outgoing& sent = outbox_.emplace_back(Outgoing{rank, std::move(message)});
  MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, static_cast<int>(rank), tag,
            MPI_COMM_WORLD, &sent.request);
  if (is_complete(sent.request)) outbox_.pop_back();
  ++count_;
}

std::optional<std::size_t> Mail::first_unsent() {
  while (!outbox_.empty() && is_complete(outbox_.front().request)) outbox_.pop_front();
  return outbox_.empty() ? std::nullopt : std::optional(outbox_.front().rank);
}

std::optional<Letter> Mail::poll(std::optional<std::size_t> rank, int tag) {
  first_unsent();
  const auto is_wanted = [&](const Incoming& incoming) {
    return incoming.tag == tag && incoming.letter.rank == rank.value_or(incoming.letter.rank);
  };
  // The messages of one rank must come in order, so only one of them is received at a time.
  if (!rank || std::ranges::none_of(inbox_, is_wanted))
    begin_receiving(rank ? static_cast<int>(*rank) : MPI_ANY_SOURCE, tag);
  for (auto incoming = inbox_.begin(); incoming != inbox_.end(); ++incoming) {
    if (!is_wanted(*incoming) || !is_complete(incoming->request)) continue;
    Letter letter = std::move(incoming->letter);
    inbox_.erase(incoming);
    ++count_;
    return letter;
  }
  return std::nullopt;
}

void Mail::begin_receiving(int source, int tag) {
  int found = 0;
  MPI_Status status;
  // Open MPI looks for a match before it takes in what has arrived, so one probe may miss it.
  for (int probe = 0; probe < 2 && !found; ++probe) MPI_Iprobe(source, tag, MPI_COMM_WORLD, &found, &status);
  if (!found) return;
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Incoming& incoming = inbox_.emplace_back(Incoming{{static_cast<std::size_t>(status.MPI_SOURCE), {}}, tag});
  std::vector<std::byte>& bytes = incoming.letter.message.bytes();
  bytes.resize(static_cast<std::size_t>(size));
  MPI_Irecv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, tag, MPI_COMM_WORLD, &incoming.request);
}

}  // namespace bfkl
