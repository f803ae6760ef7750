#include "sampler/guide/first_propagators.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "core/portable_math.hpp"
#include "core/quadrature.hpp"
#include "core/search.hpp"

namespace bfkl {
namespace {

constexpr int top_bits = 11;

/// The edges of both ends' pieces and of the grid's rows, within a range. Empty if the range is.
std::vector<double> edges_within(const Guide& guide, Range one, Range other) {
  const Range range{std::max(one.lowest, other.lowest), std::min(one.highest, other.highest)};
  if (!(range.lowest < range.highest)) return {};
  std::vector<double> edges{range.lowest, range.highest};
  for (const ReducedEnd* end : {&guide.free_ends->a, &guide.free_ends->b})
    edges.insert(edges.end(), end->edges().begin(), end->edges().end());
  for (std::size_t row = 1; row < guide.grid.rows(); ++row)
    edges.push_back((guide.grid.b[row - 1] + guide.grid.b[row]) / 2);
  std::erase_if(edges, [&](double b) { return b < range.lowest || b > range.highest; });
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

/// ln psi near b. The neighbouring rows count too, since psi may have an edge within the row.
double log_psi_near(const Guide& guide, double b, double spare_Y) {
  const Grid& grid = guide.grid;
  const auto row = static_cast<std::size_t>(grid.row_position(std::clamp(b, grid.b.front(), grid.b.back())));
  std::size_t step = 0;
  const auto psi = [&](std::size_t at) { return guide.free_ends->psi.at(at, spare_Y, step); };
  const double largest =
      std::max({psi(row), 0.3 * psi(row > 0 ? row - 1 : 0), 0.3 * psi(std::min(row + 1, grid.rows() - 1))});
  return portable::log(largest + 1e-300) - std::max(b - grid.b.back(), 0.0) / 2;
}

}  // namespace

void FirstPropagators::Pieces::fill(const std::vector<double>& log_weights) {
  const double largest = std::ranges::max(log_weights);
  cumulative = {0};
  // No piece is impossible.
  for (const double log_weight : log_weights)
    cumulative.push_back(cumulative.back() + portable::exp(log_weight - largest) + 1e-6);
  const double total = cumulative.back();
  for (double& probability : cumulative) probability /= total;
  log_total = largest + portable::log(total);
  for (std::uint32_t top = 0; top < 1U << top_bits; ++top)
    first_above.push_back(
        count_up_to(cumulative.data(), cumulative.size(), to_uniform(top << (32 - top_bits))));
}

FirstPropagators::FirstPropagators(const Guide& guide, double spare_Y) {
  const ReducedEnd& a = guide.free_ends->a;
  const ReducedEnd& b = guide.free_ends->b;
  const WayToEnd& way = guide.way;
  const double least = guide.model.least_interval;
  const auto fill = [&](Pieces& pieces, auto log_weight) {
    std::vector<double> log_weights;
    for (std::size_t i = 1; i < pieces.edges.size(); ++i)
      log_weights.push_back(log_weight(pieces.edges[i - 1], pieces.edges[i]));
    pieces.fill(log_weights);
  };
  const auto log_size = [](const ReducedEnd& end, double from, double to) {
    return portable::log(
        integrate(from, to, end.breaks(), 1, [&](double at) { return std::abs(end.at(at)); }) + 1e-300);
  };

  with_rungs_.edges = edges_within(guide, a.range(), way.reach(way.end_masses, spare_Y));
  if (with_rungs_.edges.empty())
    throw std::invalid_argument("no ladder fits: Y is less than its two ends use up");
  fill(with_rungs_, [&](double from, double to) {
    const double middle = (from + to) / 2;
    const double left = spare_Y - std::min(way.direct(way.mass(from)), way.direct(way.mass(to)));
    return log_size(a, from, to) + log_psi_near(guide, middle, std::max(left, 0.0)) +
           guide.free_ends->last_rungs.log_unit() - guide.rates.decay_at(middle) * least;
  });

  without_rungs_.edges = edges_within(guide, a.range(), b.range());
  if (without_rungs_.edges.empty()) return;
  fill(without_rungs_, [&](double from, double to) {
    const double middle = (from + to) / 2;
    return log_size(a, from, to) + log_size(b, from, to) - portable::log(to - from) - middle -
           guide.rates.decay_at(middle) * (spare_Y + 2 * least);
  });
  // The rarer kind is drawn more often than its share, so that even a short run sees enough of it for its
  // errors.
  const double share = 1 / (1 + portable::exp(with_rungs_.log_total - without_rungs_.log_total));
  chance_of_no_rung_ = std::clamp(share, std::clamp(32 * share, 0x1p-16, 0x1p-5), 1 - 0x1p-4);
}

FirstPropagators::Draw FirstPropagators::draw(const std::array<std::uint32_t, 3>& random) const {
  const bool has_rungs = to_uniform(random[0]) >= chance_of_no_rung_;
  const auto& [edges, cumulative, first_above, log_total] = has_rungs ? with_rungs_ : without_rungs_;
  std::size_t upper = first_above[random[2] >> (32 - top_bits)];
  while (cumulative[upper] <= to_uniform(random[2])) ++upper;
  const double length = edges[upper] - edges[upper - 1];
  const double probability =
      (cumulative[upper] - cumulative[upper - 1]) * (has_rungs ? 1 - chance_of_no_rung_ : chance_of_no_rung_);
  return {has_rungs, edges[upper - 1] + to_uniform(random[1]) * length, length / probability};
}

}  // namespace bfkl
