#include "cluster/parallel/world.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <cstdlib>
#include <list>
#include <thread>
#include <utility>

#include "cluster/parallel/launcher.hpp"
#include "scan/input/reader.hpp"
#include "scan/plan/stop.hpp"

namespace bfkl {
namespace {

constexpr int collective_tag = 1;
constexpr int dispatch_tag = 2;

// A large message moves only while both sides call MPI, so they sleep less then.
constexpr double longest_nap = 0.02;
constexpr double longest_nap_in_transfer = 0.0005;

/// The delay that it adds is a quarter of the wait at most.
template <class Ready>
void sleep_until(double nap_limit, const Ready& ready) {
  const double start = elapsed_seconds();
  while (!ready()) {
    const double nap = std::clamp((elapsed_seconds() - start) / 4, 1e-4, nap_limit);
    std::this_thread::sleep_for(std::chrono::duration<double>(nap));
  }
}

bool is_complete(MPI_Request& request) {
  int complete = 0;
  MPI_Test(&request, &complete, MPI_STATUS_IGNORE);
  return complete != 0;
}

Message outcome_of(const std::function<void()>& step) {
  const auto outcome = [](ExitStatus status, const std::string& text) {
    return Message().put(status).put_list(text);
  };
  try {
    step();
    return outcome(ExitStatus::done, "");
  } catch (const InputError& error) {
    return outcome(ExitStatus::bad_input, error.what());
  } catch (const Stopped& error) {
    return outcome(ExitStatus::stopped, error.what());
  } catch (const std::exception& error) {
    return outcome(ExitStatus::failed, error.what());
  }
}

}  // namespace

class World::Mail {
 public:
  /// Returns at once.
  void post(std::size_t rank, int tag, Message message) {
    if (message.bytes().size() > INT_MAX) throw std::runtime_error("a message between ranks is over 2 GiB");
    auto& [request, bytes] = outbox_.emplace_back(MPI_REQUEST_NULL, std::move(message.bytes()));
    MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, static_cast<int>(rank), tag,
              MPI_COMM_WORLD, &request);
  }

  bool all_sent() {
    while (!outbox_.empty() && is_complete(outbox_.front().first)) outbox_.pop_front();
    return outbox_.empty();
  }

  void flush() {
    // The receiver may not even be listening yet.
    const double start = elapsed_seconds();
    sleep_until(longest_nap_in_transfer, [&] { return all_sent() || elapsed_seconds() > start + 0.1; });
    sleep_until(10 * longest_nap_in_transfer, [&] { return all_sent(); });
  }

  std::optional<Request> poll(int source, int tag) {
    all_sent();
    int found = 0;
    MPI_Status status;
    // Open MPI looks for a match before it takes in what has arrived, so one probe may miss it.
    for (int probe = 0; probe < 2 && !found; ++probe)
      MPI_Iprobe(source, tag, MPI_COMM_WORLD, &found, &status);
    if (!found) return std::nullopt;
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Request letter{static_cast<std::size_t>(status.MPI_SOURCE), {}};
    letter.message.bytes().resize(static_cast<std::size_t>(size));
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Irecv(letter.message.bytes().data(), size, MPI_BYTE, status.MPI_SOURCE, tag, MPI_COMM_WORLD,
              &request);
    sleep_until(longest_nap_in_transfer, [&] { return is_complete(request); });
    return letter;
  }

  Message receive(std::size_t rank, int tag) {
    flush();
    std::optional<Request> letter;
    sleep_until(longest_nap, [&] { return (letter = poll(static_cast<int>(rank), tag)).has_value(); });
    return std::move(letter->message);
  }

 private:
  std::list<std::pair<MPI_Request, std::vector<std::byte>>> outbox_;
};

World::World() {
  if (!needs_mpi()) return;
  tune_mpi();
  int provided = 0;
  int rank = 0;
  int size = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  mail_ = std::make_unique<Mail>();
  rank_ = static_cast<std::size_t>(rank);
  size_ = static_cast<std::size_t>(size);
}

World::~World() {
  if (mail_) MPI_Finalize();
}

void World::together(const std::function<void()>& step) {
  Message verdict;
  auto worst = ExitStatus::done;
  gather(outcome_of(step), [&](Message& outcome) {
    const auto status = Message(outcome).take<ExitStatus>();
    const bool outweighs_stop = worst == ExitStatus::stopped && status != ExitStatus::done;
    if (worst != ExitStatus::done && !outweighs_stop) return;
    worst = status;
    verdict = outcome;
  });
  verdict = broadcast(verdict);
  const auto status = verdict.take<ExitStatus>();
  if (status != ExitStatus::done) throw SharedFailure(status, verdict.take_list<std::string>());
}

void World::on_root(const std::function<void()>& step) {
  together([&] {
    if (is_root()) step();
  });
}

void World::gather(Message own, const std::function<void(Message&)>& on_each) {
  if (!is_root()) {
    mail_->post(0, collective_tag, std::move(own));
    return mail_->flush();
  }
  on_each(own);
  for (std::size_t rank = 1; rank < size_; ++rank) {
    Message message = mail_->receive(rank, collective_tag);
    on_each(message);
  }
}

Message World::broadcast(Message from_root) {
  return scatter([&](std::size_t /*rank*/) { return from_root; });
}

Message World::scatter(const std::function<Message(std::size_t)>& make) {
  if (!is_root()) return mail_->receive(0, collective_tag);
  Message own = make(0);
  for (std::size_t rank = 1; rank < size_; ++rank) mail_->post(rank, collective_tag, make(rank));
  if (mail_) mail_->flush();
  return own;
}

Message World::ask(Message request) {
  mail_->post(0, dispatch_tag, std::move(request));
  return mail_->receive(0, dispatch_tag);
}

std::optional<World::Request> World::next_request() {
  return size_ > 1 ? mail_->poll(MPI_ANY_SOURCE, dispatch_tag) : std::nullopt;
}

void World::answer(std::size_t rank, Message message) {
  mail_->post(rank, dispatch_tag, std::move(message));
}

void World::abort() const {
  if (mail_) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(ExitStatus::failed));
  std::_Exit(static_cast<int>(ExitStatus::failed));
}

}  // namespace bfkl
