#include "processes/paper/mixing.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "core/portable_math.hpp"

namespace bfkl {
namespace {

constexpr TallyId mixing_sums{14};

// Each probe has these slots in the tally: the variance within a half, the variogram at each lag, and then
// the mean of a half for each n.
constexpr std::size_t within_slot = 0;
constexpr std::size_t first_lag_slot = 1;

std::size_t entry_at(std::size_t slot, std::size_t probe) {
  return slot * probe_count + probe;
}

std::size_t first_mean_slot(const TraceSchedule& schedule) {
  return first_lag_slot + schedule.pairs.size();
}

/// Between the means of halves, pooled over n.
double variance_of_means(const TraceSchedule& schedule, std::size_t probe,
                         const std::vector<RatioSums>& tally) {
  double squares = 0;
  double freedom = 0;
  for (std::size_t i = entry_at(first_mean_slot(schedule), probe); i < tally.size(); i += probe_count) {
    if (tally[i].b == 0) continue;
    squares += tally[i].aa - tally[i].a * tally[i].a / tally[i].b;
    freedom += tally[i].b - 1;
  }
  return squares / freedom;
}

}  // namespace

TraceSchedule::TraceSchedule(std::uint64_t sweeps) {
  if (sweeps < fewest_sweeps) return;
  const std::uint64_t stride = std::bit_ceil((sweeps - 1) / 32 + 1);
  const std::uint64_t even_count = (sweeps - sweeps / 8) / stride / 2 * 2;
  for (std::uint64_t back = even_count; back-- > 1;) {
    even.push_back(times.size());
    times.push_back(sweeps - back * stride);
  }
  for (std::uint64_t back = stride / 2; back > 0; back /= 2) times.push_back(sweeps - back);
  even.push_back(times.size());
  times.push_back(sweeps);

  pairs.resize(std::bit_width((sweeps - times.front()) / 2));
  for (std::size_t later = 0; later < times.size(); ++later) {
    for (std::size_t earlier = 0; earlier < later; ++earlier) {
      const std::uint64_t lag = times[later] - times[earlier];
      const auto octave = static_cast<std::size_t>(std::countr_zero(lag));
      if (std::has_single_bit(lag) && octave < pairs.size()) pairs[octave].emplace_back(earlier, later);
    }
  }
}

void tally_trace(const TraceSchedule& schedule, std::size_t probe, std::size_t rungs,
                 std::span<const double> trace, Tallies& tallies) {
  if (schedule.times.empty()) return;
  const std::size_t mean_slot = first_mean_slot(schedule) + rungs;
  const std::span<RatioSums> tally = tallies.entries(mixing_sums, entry_at(mean_slot + 1, 0));

  const std::span<const std::size_t> even = schedule.even;
  for (const auto half : {even.first(even.size() / 2), even.last(even.size() / 2)}) {
    const auto length = static_cast<double>(half.size());
    double mean = 0;
    double squares = 0;
    for (const std::size_t i : half) mean += trace[i] / length;
    for (const std::size_t i : half) squares += (trace[i] - mean) * (trace[i] - mean);
    tally[entry_at(within_slot, probe)].add_unit(squares, length - 1);
    tally[entry_at(mean_slot, probe)].add_unit(mean, 1);
  }
  for (std::size_t octave = 0; octave < schedule.pairs.size(); ++octave) {
    double squares = 0;
    for (const auto& [i, j] : schedule.pairs[octave])
      squares += (trace[i] - trace[j]) * (trace[i] - trace[j]);
    tally[entry_at(first_lag_slot + octave, probe)].add_unit(
        squares / 2, static_cast<double>(schedule.pairs[octave].size()));
  }
}

std::optional<Mixing> diagnose_mixing(const TraceSchedule& schedule, std::size_t probe,
                                      const Tallies& tallies) {
  const std::vector<RatioSums>& tally = tallies[mixing_sums];
  if (tally.size() <= entry_at(first_mean_slot(schedule), probe)) return std::nullopt;
  const auto mean_in = [&](std::size_t slot) {
    return tally[entry_at(slot, probe)].a / tally[entry_at(slot, probe)].b;
  };
  const double within = mean_in(within_slot);
  if (!(within > 0)) return std::nullopt;

  const double half_length = static_cast<double>(schedule.even.size()) / 2;
  const double variance =
      within * (half_length - 1) / half_length + variance_of_means(schedule, probe, tally);
  std::vector<double> correlations(schedule.pairs.size());
  for (std::size_t octave = 0; octave < correlations.size(); ++octave) {
    correlations[octave] = 1 - mean_in(first_lag_slot + octave) / variance;
  }
  return Mixing{std::sqrt(variance / within), autocorrelation_time(correlations)};
}

double autocorrelation_time(std::span<const double> correlations) {
  constexpr double noise = 0.02;  // from here on, measured values would add more noise than signal
  double time = 0.5;
  double lag = 0;
  double correlation = 1;
  for (const double measured : correlations) {
    const double gap = std::max(lag, 1.0);
    const double next = std::clamp(measured, correlation * noise * noise, correlation * (1 - 1e-6));
    time += (correlation - next) / portable::expm1(portable::log(correlation / next) / gap);
    lag += gap;
    correlation = next;
    if (correlation < noise) break;
  }
  return time + correlation / portable::expm1(-portable::log(correlation) / lag);
}

}  // namespace bfkl
