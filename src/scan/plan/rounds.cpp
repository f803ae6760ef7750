#include "scan/plan/rounds.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "processes/list.hpp"
#include "scan/summary/intercepts.hpp"
#include "scan/summary/point_reducer.hpp"

namespace bfkl {
namespace {

SeriesPoint series_point(const PointSummary& summary) {
  SeriesPoint point{.Y = summary.Y, .log_sigma = {}, .unreliable = summary.unreliable};
  point.trials = static_cast<double>(summary.count("acceptance.total").value_or(0));
  const MaybeEstimate& sigma = summary.estimate("acceptance.sigma");
  if (!sigma || !std::isnormal(sigma->value) || !std::isfinite(sigma->error)) return point;
  point.log_sigma = portable::log(std::abs(sigma->value));
  point.error = sigma->error / std::abs(sigma->value);
  return point;
}

NextRound ask(const Config& config, std::size_t series, std::vector<SeriesPoint> points, int round) {
  const auto seconds_per_trial = [&](double Y) {
    const std::optional<std::uint32_t> typed = typed_number(config, {series, Y});
    const PointSpec spec = typed ? config.point(*typed) : config.added_point({series, Y});
    return expected_cost(spec).seconds / static_cast<double>(spec.samples);
  };
  std::ranges::sort(points, {}, &SeriesPoint::Y);
  const PointSpec first = config.series(series);
  return next_round(
      process_of(first).growth(first).value().relaxation,
      {config.intercept_precision.value(), config.fit_Y, config.most_trials(), seconds_per_trial}, points,
      round);
}

}  // namespace

Rounds::Rounds(Config& config, StateReader read_state)
    : config_(config), read_state_(std::move(read_state)), added_(config) {
  if (!config.intercept_precision) return;
  series_.resize(config.series_count());
  for (std::uint32_t point = 0; point < config.typed_count(); ++point)
    series_[config.series_of(point)].points.push_back(point);
  for (std::size_t index = 0; index < series_.size(); ++index)
    series_[index].finished = !has_intercept(config.series(index).model);
}

Plan Rounds::plan(std::span<const Piece> stored) const {
  return {config_, stored, [this](const Piece& piece) { return read_state_(piece).totals; }, chains_};
}

bool Rounds::advance(const Plan& done, std::span<const Piece> stored) {
  BFKL_ASSERT(done.done());
  chains_.resize(config_.point_count());
  for (std::uint32_t point = 0; point < chains_.size(); ++point) chains_[point] = done.chains(point);
  bool has_more = false;
  for (std::size_t index = 0; index < series_.size(); ++index) {
    Series& series = series_[index];
    if (series.finished) continue;
    std::vector<SeriesPoint> points;
    points.reserve(series.points.size());
    for (const std::uint32_t point : series.points) points.push_back(result_of(point, stored));
    series.finished = true;
    for (const TrialRequest& request : ask(config_, index, points, round_).requests) {
      if (add_trials(index, request)) series.finished = false;
    }
    has_more = has_more || !series.finished;
  }
  ++round_;
  return has_more;
}

void Rounds::drop_unused(std::vector<Piece>& stored) {
  std::erase_if(stored, [&](const Piece& piece) { return piece.chain >= chains_[piece.point]; });
  // The order in which they were added may be that of an earlier run, so they are sorted.
  std::vector<std::uint32_t> used;
  for (auto point = static_cast<std::uint32_t>(config_.typed_count()); point < chains_.size(); ++point) {
    if (chains_[point] > 0) used.push_back(point);
  }
  const auto place_of = [&](std::uint32_t point) { return config_.added[point - config_.typed_count()]; };
  std::ranges::sort(used, {}, place_of);
  std::vector<std::uint32_t> numbers(chains_.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  std::vector<AddedPoint> added;
  for (const std::uint32_t point : used) {
    numbers[point] = static_cast<std::uint32_t>(config_.typed_count() + added.size());
    added.push_back(place_of(point));
  }
  config_.added = std::move(added);
  for (Piece& piece : stored) piece.point = numbers[piece.point];
}

SeriesPoint Rounds::result_of(std::uint32_t point, std::span<const Piece> stored) {
  results_.resize(chains_.size());
  if (results_[point].trials > 0) return results_[point];
  PointReducer reducer(config_.point(point));
  for (std::uint64_t chain = 0; chain < chains_[point]; ++chain)
    reducer.add(read_state_(*last_piece(stored, point, config_.seed, chain)));
  return results_[point] = series_point(reducer.summary());
}

/// False if the point has all the chains that it may have.
bool Rounds::add_trials(std::size_t series, const TrialRequest& request) {
  const std::optional<std::uint32_t> typed = typed_number(config_, {series, request.Y});
  const std::uint32_t point = typed ? *typed : added_.number({series, request.Y});
  chains_.resize(config_.point_count());
  results_.resize(chains_.size());
  const std::uint64_t before = chains_[point];
  for (double trials = 0; trials < request.trials && chains_[point] < config_.max_chains;)
    trials += static_cast<double>(config_.samples(point, chains_[point]++));
  if (chains_[point] == before) return false;
  if (before == 0) series_[series].points.push_back(point);
  results_[point] = {};
  return true;
}

std::string why_rounds_ended(const Config& config, std::size_t series, std::span<const PointSummary> points) {
  std::vector<SeriesPoint> results(points.size());
  std::ranges::transform(points, results.begin(), series_point);
  const std::string cause = ask(config, series, results, 1).why_not;
  return cause.empty()
             ? "the run came to its limit of chains or rounds; raise scan.max_chains, or ask for less"
             : cause;
}

}  // namespace bfkl
