#include "processes/elastic/elastic_guide.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "core/cubic_table.hpp"
#include "core/portable_math.hpp"
#include "core/shared_cache.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"

namespace bfkl::elastic {
namespace {

// The shares of the draws that ignore the guide. The vertex's zeros move about within a cell, so turns need
// more.
constexpr double size_floor = 1e-3;
constexpr double turn_floor = 0.15;

std::vector<SideRates> side_rates(const Model& model, const Trajectory& trajectory, const Cells& cells) {
  const double unit = alpha_bar(model, 0);
  const auto log_x_at = [](double place) { return min_log_x + place / SideRates::pieces_per_unit; };
  std::vector<SideRates> sides(
      static_cast<std::size_t>((max_log_x - min_log_x) * SideRates::pieces_per_unit) + 1);
  std::vector<double> decays, couplings;
  for (std::size_t knot = 0; knot < sides.size() + 3; ++knot) {
    const double log_x = log_x_at(static_cast<double>(knot) - 1);
    decays.push_back(trajectory.decay(log_x) / (2 * unit));
    couplings.push_back(std::sqrt(alpha_bar(model, portable::exp(log_x)) / unit));
  }
  for (std::size_t piece = 0; piece < sides.size(); ++piece) {
    const double height = portable::log1p(portable::exp(log_x_at(static_cast<double>(piece) + 0.5)));
    sides[piece] = {cubic_through(&decays[piece]), cubic_through(&couplings[piece]), cells.ring_at(height),
                    rung_range(height) / 2, portable::exp(rung_range(height))};
  }
  return sides;
}

CellRates cell_rates(const Model& model, const Trajectory& trajectory, const Guide& guide) {
  const double unit = alpha_bar(model, 0);
  CellRates rates;
  for (const auto& [ring, qx, qy] : guide.cells.all()) {
    const double own = qx * qx + qy * qy;
    const double other = (guide.ladder.Q - qx) * (guide.ladder.Q - qx) + qy * qy;
    rates.decay.push_back((trajectory.decay(portable::log(own)) + trajectory.decay(portable::log(other))) /
                          (2 * unit));
    rates.coupling.push_back(std::sqrt(alpha_bar(model, own) * alpha_bar(model, other)) / unit);
  }
  return rates;
}

void distort(const Cells& cells, double distortion, std::vector<Era>& eras) {
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const auto [ring, qx, qy] = cells.all()[cell];
    const double wave = distortion * portable::sin(cells.rings()[ring].height + 3 * bearing(qx, qy));
    for (Era& era : eras) {
      era.psi[cell] *= portable::exp(wave);
      era.growth[cell] += wave;
    }
  }
}

/// A bin's middle may fall on a zero of the vertex, so each takes in some of its neighbours.
BinWeights smoothed(const BinWeights& weights) {
  const double scale = std::ranges::max(weights);
  if (scale == 0) return weights;
  const auto square = [&](std::size_t bin) {
    const double relative = weights[bin % bin_count] / scale;
    return relative * relative;
  };
  BinWeights smooth{};
  for (std::size_t bin = 0; bin < bin_count; ++bin)
    smooth[bin] = std::sqrt(square(bin + bin_count - 1) + 3 * square(bin) + square(bin + 1));
  return smooth;
}

/// The cells blur a meson's peak, which counts for as long as a ladder may stay in it.
double peak_boost(std::size_t era) {
  return 1 + 2 / (1 + era_start(era) * era_start(era));
}

void tabulate_rungs(const CellRates& rates, Guide& guide) {
  const std::size_t eras = guide.eras.size();
  const std::size_t cells = guide.cells.size();
  std::vector<double> arrival(cells * eras);
  for (std::size_t i = 0; i < arrival.size(); ++i)
    arrival[i] = rates.coupling[i / eras] * guide.eras[i % eras].psi[i / eras];

  const Choices even({}, 1);
  guide.sizes.assign(cells * eras, even);
  std::vector<BinWeights> size_weights(eras);
  std::vector<double> sums(eras);
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const Ring& ring = guide.cells.rings()[guide.cells.all()[cell].ring];
    for (std::size_t bin = 0; bin < bin_count; ++bin) {
      const std::array<SampleRung, bin_count> rungs = sample_rungs(guide.ladder, guide.cells, cell, bin);
      BinWeights turn_weights{};  // the last era's serve for all
      std::ranges::fill(sums, 0);
      for (std::size_t turn = 0; turn < bin_count; ++turn) {
        for (const CellShare& end : rungs[turn].end) {
          const std::size_t to = end.cell;
          const double weight = rungs[turn].weight * end.share;
#pragma omp simd
          for (std::size_t era = 0; era < eras; ++era) sums[era] += weight * arrival[to * eras + era];
          turn_weights[turn] += weight * arrival[to * eras + eras - 1];
        }
      }
      const bool is_peak = ring.bins[bin].kind == BinKind::peak;
      for (std::size_t era = 0; era < eras; ++era)
        size_weights[era][bin] = (is_peak ? peak_boost(era) : 1) * sums[era];
      if (ring.sectors > 1) guide.turns.emplace_back(smoothed(turn_weights), is_peak ? 1 : turn_floor);
    }
    for (std::size_t era = 0; era < eras; ++era)
      guide.sizes[era * cells + cell] = {size_weights[era], size_floor};
  }
  guide.turns.push_back(even);
  guide.turns.shrink_to_fit();
}

}  // namespace

Guide::Guide(const Model& model, const Elastic& elastic, std::size_t era_count, double distortion)
    : ladder(model.mu, elastic), cells(ladder, era_start(era_count)) {
  const Trajectory trajectory(model);
  const CellRates rates = cell_rates(model, trajectory, *this);
  sides = side_rates(model, trajectory, cells);
  eras = solve_outlook(ladder, cells, rates, era_count);
  if (distortion != 0) distort(cells, distortion, eras);
  tabulate_rungs(rates, *this);
}

std::shared_ptr<const Guide> shared_guide(const Model& model, const Elastic& elastic, double tau,
                                          double distortion) {
  static SharedCache<std::tuple<Model, Elastic, std::size_t, double>, Guide> cache(6);
  // Few lengths, so that the points of a scan in Y share their guides.
  const std::size_t eras = std::max<std::size_t>(era_at(tau) / 4 * 4 + 4, 12);
  return cache.get({model, elastic, eras, distortion},
                   [&] { return Guide(model, elastic, eras, distortion); });
}

}  // namespace bfkl::elastic
