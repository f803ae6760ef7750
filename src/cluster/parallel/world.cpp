#include "cluster/parallel/world.hpp"

#include <fmt/format.h>
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <ctime>
#include <thread>
#include <utility>

#include "cluster/parallel/launcher.hpp"
#include "cluster/parallel/mail.hpp"
#include "runtime/stop.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

constexpr int collective_tag = 1;
constexpr int dispatch_tag = 2;

/// A broadcast passes down a tree with this many children a rank, since it may hold megabytes of tables.
constexpr std::size_t fan_out = 32;

constexpr double longest_nap = 0.02;
constexpr double longest_nap_in_transfer = 0.0005;

/// The delay that it adds is a quarter of the wait at most.
void nap(double start, double limit) {
  std::this_thread::sleep_for(
      std::chrono::duration<double>(std::clamp((elapsed_seconds() - start) / 4, 1e-4, limit)));
}

double thread_cpu_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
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

World::World(Watchdog& watchdog) : watchdog_(watchdog) {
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
  watchdog_.introduce(rank_, {});
}

World::~World() {
  if (mail_) MPI_Finalize();
}

void World::together(const std::function<void()>& step) {
  const double start = thread_cpu_seconds();
  Message outcome = outcome_of(step);
  shared_seconds_ += thread_cpu_seconds() - start;
  agree_on(std::move(outcome));
}

void World::on_root(const std::function<void()>& step) {
  agree_on(outcome_of([&] {
    if (is_root()) step();
  }));
}

void World::agree_on(Message outcome) {
  Message verdict;
  auto worst = ExitStatus::done;
  gather(std::move(outcome), [&](Message& each) {
    const auto status = Message(each).take<ExitStatus>();
    const bool outweighs_stop = worst == ExitStatus::stopped && status != ExitStatus::done;
    if (worst != ExitStatus::done && !outweighs_stop) return;
    worst = status;
    verdict = each;
  });
  verdict = broadcast(verdict);
  const auto status = verdict.take<ExitStatus>();
  if (status != ExitStatus::done) throw SharedFailure(status, verdict.take_list<std::string>());
}

void World::gather(Message own, const std::function<void(Message&)>& on_each) {
  if (!is_root()) {
    post(0, collective_tag, std::move(own));
    return flush(false);
  }
  on_each(own);
  for (std::size_t rank = 1; rank < size_; ++rank) {
    Message message = receive(rank, collective_tag, true);
    on_each(message);
  }
}

void World::gather_lists(std::vector<Message> own, const std::function<void(Message&)>& on_each) {
  std::vector<std::size_t> counts;
  gather(Message().put(own.size()), [&](Message& count) { counts.push_back(count.take<std::size_t>()); });
  for (Message& waiting : own) {
    Message message = std::move(waiting);
    is_root() ? on_each(message) : post(0, collective_tag, std::move(message));
  }
  flush(false);
  for (std::size_t rank = 1; rank < counts.size(); ++rank) {
    for (std::size_t i = 0; i < counts[rank]; ++i) {
      Message message = receive(rank, collective_tag, true);
      on_each(message);
    }
  }
}

Message World::broadcast(Message from_root) {
  const auto message = std::make_shared<Message>(
      is_root() ? std::move(from_root) : receive((rank_ - 1) / fan_out, collective_tag, false));
  for (std::size_t child = rank_ * fan_out + 1; child <= (rank_ + 1) * fan_out && child < size_; ++child)
    mail_->post(child, collective_tag, message);
  flush(is_root());
  return std::move(*message);
}

bool World::any(bool own) {
  bool found = false;
  gather(Message().put(own), [&](Message& each) { found = each.take<bool>() || found; });
  return root_value(found);
}

Message World::scatter(const std::function<Message(std::size_t)>& make) {
  if (!is_root()) return receive(0, collective_tag, false);
  Message own = make(0);
  for (std::size_t rank = 1; rank < size_; ++rank) post(rank, collective_tag, make(rank));
  flush(true);
  return own;
}

Message World::ask(Message request, bool is_due) {
  post(0, dispatch_tag, std::move(request));
  // One rank is enough to say that the root is silent.
  return receive(0, dispatch_tag, is_due && rank_ == 1);
}

std::optional<Letter> World::next_request() {
  return size_ > 1 ? mail_->poll(std::nullopt, dispatch_tag) : std::nullopt;
}

void World::answer(std::size_t rank, Message message) {
  post(rank, dispatch_tag, std::move(message));
}

void World::abort(ExitStatus status) const {
  watchdog_.expect_exit(status, 5);
  if (mail_) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(status));
  std::_Exit(static_cast<int>(status));
}

void World::end_phase(const std::string& name) {
  const Cost so_far{thread_cpu_seconds() - shared_seconds_, mail_ ? mail_->count() : 0};
  phases_[name].seconds += so_far.seconds - accounted_.seconds;
  phases_[name].messages += so_far.messages - accounted_.messages;
  accounted_ = so_far;
}

std::string World::phases_json() const {
  std::string text;
  for (const auto& [name, cost] : phases_) {
    text += fmt::format(R"({}"{}": {{"seconds": {:.6f}, "messages": {}}})", text.empty() ? "" : ", ", name,
                        cost.seconds, cost.messages);
  }
  return "{" + text + "}";
}

void World::post(std::size_t rank, int tag, Message message) {
  mail_->post(rank, tag, std::make_shared<Message>(std::move(message)));
}

void World::flush(bool is_due) {
  if (!mail_) return;
  const double start = elapsed_seconds();
  while (const std::optional<std::size_t> rank = mail_->first_unsent()) {
    const Watchdog::Wait wait(watchdog_, *rank, is_due);
    // After a while, the receiver is probably not even listening yet.
    while (mail_->first_unsent() == rank)
      nap(start, longest_nap_in_transfer * (elapsed_seconds() < start + 0.1 ? 1 : 10));
  }
}

Message World::receive(std::size_t rank, int tag, bool is_due) {
  flush(is_due);
  const Watchdog::Wait wait(watchdog_, rank, is_due);
  for (const double start = elapsed_seconds();;) {
    if (std::optional<Letter> letter = mail_->poll(rank, tag)) return std::move(letter->message);
    nap(start, mail_->is_receiving() ? longest_nap_in_transfer : longest_nap);
  }
}

}  // namespace bfkl
