#include "cluster/parallel/dispatch.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "runtime/log.hpp"
#include "runtime/stop.hpp"
#include "scan/plan/progress.hpp"
#include "scan/plan/roll_call.hpp"
#include "scan/plan/workload.hpp"

namespace bfkl {
namespace {

/// How often the root looks for reports. A bundle of short tasks lasts far longer.
constexpr double poll_seconds = 0.002;

/// A rank that owes a report for this long is named in the log, and a stop does not wait for it.
double patience_seconds(std::size_t ranks) {
  return std::max(10.0, 3 * report_period(ranks));
}

/// Without a request to stop, the job ends when it has waited this long for nothing but silent ranks.
constexpr double hopeless_silence_seconds = 60;

constexpr std::size_t most_names = 8;

class Dispatcher {
 public:
  Dispatcher(World& world, std::size_t threads, Plan& plan, const PieceSink& written)
      : world_(world),
        plan_(plan),
        written_(written),
        workloads_(world.size(), Workload(threads, world.size())),
        roll_(world.size(), patience_seconds(world.size())),
        present_(world.size() - 1) {}

  std::string run(WorkerPool& pool) {
    Progress progress;
    for (double last_look = elapsed_seconds();;) {
      const Report own = pool.report();
      take_in(0, own);
      if (!stopping_) pool.add(workloads_[0].refill(plan_));
      // With a bound, so that a flood of reports cannot keep the root from its own threads.
      for (std::size_t served = 0; served < world_.size(); ++served) {
        std::optional<Letter> request = world_.next_request();
        if (!request) break;
        serve(*request);
      }
      serve_idle_ranks();
      if (stopping_) stop(pool);
      if (is_over() && own.idle && present_ == 0) return error_;
      const double now = elapsed_seconds();
      call_roll(now - std::exchange(last_look, now));
      if (own.idle && (stopping_ || workloads_[0].is_empty())) give_up_if_hopeless();
      progress.update(plan_.counts(), work_seconds_);
      pool.wait(world_.size() > 1 ? poll_seconds : 0.1);
    }
  }

 private:
  bool is_over() const { return stopping_ || plan_.done(); }

  /// Whoever asked for it, the watchdog now bounds the wait.
  static void stop(WorkerPool& pool) {
    request_stop();
    pool.stop();
  }

  template <class Ranks>
  std::string names(const Ranks& ranks) const {
    std::vector<std::string> first;
    for (const std::size_t rank : ranks) {
      if (first.size() < most_names) first.push_back(world_.watchdog().name_of(rank));
    }
    const std::size_t rest = ranks.size() - first.size();
    return fmt::format("{}{}", fmt::join(first, ", "), rest > 0 ? fmt::format(" and {} more", rest) : "");
  }

  void call_roll(double seconds) {
    const std::vector<std::size_t> silent = roll_.advance(seconds);
    if (silent.empty()) return;
    log_warning(fmt::format("no word for {:.0f} s from {}", patience_seconds(world_.size()), names(silent)));
  }

  void give_up_if_hopeless() const {
    if (roll_.silent().empty() || idle_.size() + roll_.silent().size() < present_) return;
    if (!stopping_ && roll_.shortest_silence() < hopeless_silence_seconds) return;
    const std::string loss = fmt::format("{} fell silent", names(roll_.silent()));
    if (error_.empty()) throw RanksLost(ExitStatus::stopped, loss);
    throw RanksLost(ExitStatus::failed, fmt::format("{}, and {}", error_, loss));
  }

  void take_in(std::size_t rank, const Report& report) {
    for (const auto& [piece, totals] : report.written) {
      written_(piece);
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

  void serve(Letter& request) {
    if (roll_.hear(request.rank)) log_info(world_.watchdog().name_of(request.rank) + " answers again");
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
    if (order != Order::leave) roll_.expect(rank);
    world_.answer(rank, Message().put(order).put_list(tasks));
  }

  World& world_;
  Plan& plan_;
  const PieceSink& written_;
  std::vector<Workload> workloads_;
  RollCall roll_;
  std::vector<std::size_t> idle_;
  std::size_t present_;  ///< other ranks that have not been told to leave
  double work_seconds_ = 0;
  bool stopping_ = false;
  std::string error_;
};

}  // namespace

std::string dispatch_tasks(World& world, WorkerPool& pool, std::size_t threads, Plan& plan,
                           const PieceSink& written) {
  return Dispatcher(world, threads, plan, written).run(pool);
}

void work_on_tasks(World& world, WorkerPool& pool) {
  while (true) {
    const Report report = pool.report();
    Message answer = world.ask(pack_report(report), !report.idle);
    const auto order = answer.take<Order>();
    if (order == Order::leave) return;
    if (order == Order::stop) pool.stop();
    pool.add(answer.take_list<std::vector<Task>>());
    pool.wait(report_period(world.size()));
  }
}

}  // namespace bfkl
