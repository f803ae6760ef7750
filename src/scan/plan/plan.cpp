#include "scan/plan/plan.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "processes/list.hpp"
#include "scan/summary/point_reducer.hpp"

namespace bfkl {
namespace {

/// Early errors are rough, so a round multiplies a point's chains by at most this.
constexpr std::uint64_t round_growth = 4;

/// From the error falling as 1/sqrt(chains); more than `chains`.
std::uint64_t chains_needed(std::uint64_t chains, std::optional<double> error, const Config& config) {
  const double shortfall = error && config.precision ? *error / *config.precision : 2;
  const double needed = std::ceil(static_cast<double>(chains) * shortfall * shortfall);
  if (!(needed < static_cast<double>(config.max_chains))) return config.max_chains;
  return std::max(chains + 1, static_cast<std::uint64_t>(needed));
}

}  // namespace

Plan::Plan(const Config& config, std::span<const Piece> stored, TotalsReader read_totals,
           std::span<const std::uint64_t> chains)
    : config_(config),
      stored_(stored),
      read_totals_(std::move(read_totals)),
      points_(config.point_count()),
      unsettled_(points_.size()) {
  for (std::uint32_t index = 0; index < points_.size(); ++index) {
    const std::uint64_t count = !chains.empty() ? chains[index] : config.is_added(index) ? 0 : config.chains;
    const PointSpec spec = config.point(index);
    Point& point = points_[index];
    point.samples =
        config.trials(index, std::max<std::uint64_t>(count, 1)) / std::max(1.0, static_cast<double>(count));
    point.seconds = expected_cost(spec).seconds * (point.samples / static_cast<double>(spec.samples)) +
                    task_overhead_seconds;
    if (chains.empty()) point.precision = config.precision_of(index);
    expect(point, count);
    open_round(index, count);
    close_finished_rounds(index);
  }
}

Task Plan::take() {
  const std::uint32_t index = waiting_.top().second;
  Point& point = points_[index];
  const Piece* checkpoint = stored(index, point.next);
  const Task task{index, point.next, config_.samples(index, point.next), point.seconds,
                  checkpoint ? *checkpoint : Piece{}};
  ++point.next;
  skip_stored(index);
  if (point.next == point.round_end) waiting_.pop();
  counts_.waiting_seconds -= task.seconds;
  return task;
}

void Plan::finish(std::uint32_t point, std::uint64_t chain, const ChainTotals& totals) {
  if (points_[point].precision) points_[point].computed.emplace(chain, totals);
  ++counts_.computed;
  --points_[point].unfinished;
  close_finished_rounds(point);
}

const Piece* Plan::stored(std::uint32_t point, std::uint64_t chain) const {
  return last_piece(stored_, point, config_.seed, chain);
}

void Plan::skip_stored(std::uint32_t index) {
  for (Point& point = points_[index]; point.next < point.round_end; ++point.next) {
    const Piece* piece = stored(index, point.next);
    if (!piece || !piece->finished) return;
  }
}

void Plan::open_round(std::uint32_t index, std::uint64_t end) {
  Point& point = points_[index];
  for (std::uint64_t chain = point.round_end; chain < end; ++chain) {
    const Piece* piece = stored(index, chain);
    ++(piece && piece->finished ? counts_.reused : point.unfinished);
    if (!piece) continue;
    counts_.reused_seconds += static_cast<double>(piece->trials) / point.samples * point.seconds;
  }
  point.round_end = end;
  skip_stored(index);
  counts_.waiting_seconds += static_cast<double>(point.unfinished) * point.seconds;
  if (point.unfinished > 0) waiting_.emplace(point.seconds, index);
}

void Plan::close_finished_rounds(std::uint32_t index) {
  Point& point = points_[index];
  while (point.unfinished == 0) {
    const std::uint64_t computed_so_far = point.round_end;
    if (meets_precision(index) || point.round_end >= config_.max_chains) {
      expect(point, computed_so_far);
      --unsettled_;
      return;
    }
    expect(point,
           chains_needed(point.round_end, relative_error(config_.point(index), point.merged), config_));
    open_round(index, std::min(point.expected, round_growth * point.round_end));
  }
}

/// Cuts the round short at the first chain that is enough.
bool Plan::meets_precision(std::uint32_t index) {
  Point& point = points_[index];
  if (!point.precision) return true;
  const PointSpec spec = config_.point(index);
  const std::map<std::uint64_t, ChainTotals> computed = std::exchange(point.computed, {});
  while (point.judged < point.round_end) {
    const auto fresh = computed.find(point.judged);
    merge_totals(point.merged,
                 fresh != computed.end() ? fresh->second : read_totals_(*stored(index, point.judged)));
    if (++point.judged < config_.chains) continue;
    const std::optional<double> error = relative_error(spec, point.merged);
    if (error && *error <= *point.precision) {
      point.round_end = point.judged;
      return true;
    }
  }
  return false;
}

void Plan::expect(Point& point, std::uint64_t chains) {
  counts_.expected += chains - point.expected;
  counts_.expected_seconds +=
      (static_cast<double>(chains) - static_cast<double>(point.expected)) * point.seconds;
  point.expected = chains;
}

}  // namespace bfkl
