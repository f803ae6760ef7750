#include "cluster/parallel/dispatch.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "scan/plan/progress.hpp"
#include "scan/plan/workload.hpp"

namespace bfkl {
namespace {

/// Each answer to a report is one of these, then a list of tasks.
enum class Order : std::uint8_t { carry_on, stop, leave };

/// How often the root looks for reports. A bundle of short tasks lasts far longer.
constexpr double poll_seconds = 0.002;

/// A busy rank reports this often, to show progress and to hear of a stop.
double report_period(std::size_t ranks) {
  constexpr double reports_per_second = 2000;
  return std::max(0.25, static_cast<double>(ranks) / reports_per_second);
}

Message pack_report(const Report& report) {
  Message message;
  message.put_list(report.written).put(report.work_seconds).put(report.idle).put(report.stopping);
  return message.put_list(report.error);
}

Report unpack_report(Message& message) {
  return {message.take_list<std::vector<Report::Written>>(), message.take<double>(), message.take<bool>(),
          message.take<bool>(), message.take_list<std::string>()};
}

class Dispatcher {
 public:
  Dispatcher(World& world, std::size_t threads, Plan& plan, std::vector<Piece>& written)
      : world_(world),
        plan_(plan),
        written_(written),
        workloads_(world.size(), Workload(threads, world.size())),
        present_(world.size() - 1) {}

  std::string run(WorkerPool& pool) {
    Progress progress;
    while (true) {
      const Report own = pool.report();
      take_in(0, own);
      if (!stopping_) pool.add(workloads_[0].refill(plan_));
      while (std::optional<World::Request> request = world_.next_request()) serve(*request);
      serve_idle_ranks();
      if (stopping_) pool.stop();
      if (is_over() && own.idle && present_ == 0) return error_;
      progress.update(plan_.counts(), work_seconds_);
      pool.wait(world_.size() > 1 ? poll_seconds : 0.1);
    }
  }

 private:
  bool is_over() const { return stopping_ || plan_.done(); }

  void take_in(std::size_t rank, const Report& report) {
    for (const auto& [piece, totals] : report.written) {
      written_.push_back(piece);
      if (!piece.finished) continue;
      workloads_[rank].finish(plan_.chain_seconds(piece.point));
      finish_task(piece, totals);
    }
    work_seconds_ += report.work_seconds;
    stopping_ = stopping_ || report.stopping;
    if (error_.empty()) error_ = report.error;
  }

  /// Opening a round may read stored chains, which can fail.
  void finish_task(const Piece& piece, const ChainTotals& totals) try {
    plan_.finish(piece.point, piece.chain, totals);
  } catch (const std::exception& failure) {
    stopping_ = true;
    if (error_.empty()) error_ = failure.what();
  }

  void serve(World::Request& request) {
    const Report report = unpack_report(request.message);
    take_in(request.rank, report);
    if (report.idle) return idle_.push_back(request.rank);
    answer(request.rank, stopping_ ? Order::stop : Order::carry_on);
  }

  /// An idle rank gets no answer until there is a task for it, or it may leave.
  void serve_idle_ranks() {
    for (; !idle_.empty() && (is_over() || plan_.has_task()); idle_.pop_back()) {
      if (is_over()) --present_;
      answer(idle_.back(), is_over() ? Order::leave : Order::carry_on);
    }
  }

  void answer(std::size_t rank, Order order) {
    const std::vector<Task> tasks =
        order == Order::carry_on ? workloads_[rank].refill(plan_) : std::vector<Task>();
    world_.answer(rank, Message().put(order).put_list(tasks));
  }

  World& world_;
  Plan& plan_;
  std::vector<Piece>& written_;
  std::vector<Workload> workloads_;
  std::vector<std::size_t> idle_;
  std::size_t present_;  ///< other ranks that have not been told to leave
  double work_seconds_ = 0;
  bool stopping_ = false;
  std::string error_;
};

}  // namespace

std::string dispatch_tasks(World& world, WorkerPool& pool, std::size_t threads, Plan& plan,
                           std::vector<Piece>& written) {
  return Dispatcher(world, threads, plan, written).run(pool);
}

void work_on_tasks(World& world, WorkerPool& pool) {
  while (true) {
    Message answer = world.ask(pack_report(pool.report()));
    const auto order = answer.take<Order>();
    if (order == Order::leave) return;
    if (order == Order::stop) pool.stop();
    pool.add(answer.take_list<std::vector<Task>>());
    pool.wait(report_period(world.size()));
  }
}

}  // namespace bfkl
