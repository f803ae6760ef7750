#include "sampler/guide/last_rungs.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "core/assert.hpp"
#include "core/portable_math.hpp"
#include "core/quadrature.hpp"
#include "core/search.hpp"
#include "sampler/guide/rung_map.hpp"

namespace bfkl {
namespace {

/// exp(asinh(z)).
double exp_of_asinh(double z) {
  const double size = std::abs(z) + std::sqrt(z * z + 1);
  return std::array{size, 1 / size}[z < 0 ? 1 : 0];  // a branch would often be guessed wrong
}

/// A stretch of b', in which the kernel goes as one over the distance from its peak. A draw takes the steps
/// below in order.
class Stretch {
 public:
  Stretch() = default;

  /// `b` is where the rung starts.
  Stretch(double b, double log_x_end, Range range)
      : range_(range), centre_(std::max(b, -log_x_end)), width_(peak_width(b + log_x_end)) {
    const double gap = std::max({range.lowest - centre_, centre_ - range.highest, width_});
    flat_ = range.highest - range.lowest < 0.5 * gap;
  }

  bool is_flat() const { return flat_; }

  // A flat stretch needs none of these three.
  void find_ends() {
    rising_ = exp_of_asinh((range_.lowest - centre_) / width_);
    growth_ = exp_of_asinh((range_.highest - centre_) / width_) / rising_;
  }
  void find_length() { length_ = portable::log(growth_); }
  void advance(double share) { rising_ *= portable::exp(share * length_); }

  /// The place that has this share of the kernel before it.
  LastRungs::Draw at(double share) const {
    const double span = range_.highest - range_.lowest;
    if (flat_) return {range_.lowest + share * span, 0, span};
    const double phi = width_ < 2 * far_width ? portable::log(rising_) : 0;
    const double distance = width_ * (rising_ - 1 / rising_) / 2;
    const double width = std::max(width_, far_width);  // as the kernel is held there
    return {std::clamp(centre_ + distance, range_.lowest, range_.highest), phi,
            length_ * std::sqrt(distance * distance + width * width)};
  }

  /// By the midpoint rule in phi.
  double integral(const Envelope& envelope, double b, double log_x_end) {
    if (!flat_) {
      find_ends();
      find_length();
      advance(0.5);
    }
    const LastRungs::Draw middle = at(0.5);
    return middle.per_u * envelope(std::min<double>(b + log_x_end, far_log_x), middle.b - b);
  }

 private:
  Range range_;
  double centre_ = 0;
  double width_ = 0;
  bool flat_ = false;
  double rising_ = 0;  // exp(phi): at its start, and then at the place
  double growth_ = 0;  // of that, from start to end
  double length_ = 0;
};

}  // namespace

double LastRungs::spare_Y_at(std::size_t octave) {
  return static_cast<double>(std::uint64_t{1} << octave) / (1 << -least_octave);
}

LastRungs::LastRungs(const ReducedModel& model, const ReducedEnd& end, const RateTable& rates,
                     const Grid& grid)
    : log_x_end_(model.log_x_end),
      constrained_(model.constraint_cost > 0),
      way_(model, end.range()),
      edges_(end.edges()) {
  while (spare_Y_at(octaves_ - 1) < grid.most_spare_Y.back()) ++octaves_;
  std::vector<double> decays;
  for (std::size_t piece = 0; piece + 1 < edges_.size(); ++piece)
    decays.push_back(rates.decay_at((edges_[piece] + edges_[piece + 1]) / 2));
  least_decay_ = std::ranges::min(decays);
  log_unit_ = -least_decay_ * model.least_interval;

  std::vector<double> sizes;  // the mean of |Phi| x_end / x', with the Regge factor of the least interval
  for (std::size_t piece = 0; piece < decays.size(); ++piece) {
    decays[piece] -= least_decay_;
    const double mass = integrate(edges_[piece], edges_[piece + 1], end.breaks(), 1,
                                  [&](double b) { return std::abs(end.at(b)) * portable::exp(-b); });
    sizes.push_back(mass / (edges_[piece + 1] - edges_[piece]) *
                    portable::exp(-std::min(decays[piece] * model.least_interval, 100.0)));
  }
  const Envelope envelope(model);
  for (const double b : grid.b) add_row(b, envelope, sizes, decays);
}

void LastRungs::add_row(double b, const Envelope& envelope, const std::vector<double>& sizes,
                        const std::vector<double>& decays) {
  const auto weight_in = [&](std::size_t piece, Range range) {
    return sizes[piece] * Stretch(b, log_x_end_, range).integral(envelope, b, log_x_end_);
  };
  std::vector<double> whole;
  std::vector<double> detours(sizes.size());
  for (std::size_t piece = 0; piece < sizes.size(); ++piece) {
    whole.push_back(weight_in(piece, {edges_[piece], edges_[piece + 1]}));
    if (constrained_)
      detours[piece] = way_.detour(way_.mass(b), way_.mass(std::clamp(b, edges_[piece], edges_[piece + 1])));
  }

  std::vector<double> weights(sizes.size());
  for (std::size_t octave = 0; octave < octaves_; ++octave) {
    const double spare_Y = spare_Y_at(octave);
    const Range within = reach(b, spare_Y);
    double total = 0;
    double reachable = 0;
    for (std::size_t piece = 0; piece < sizes.size(); ++piece) {
      const double used = std::min(detours[piece], spare_Y);
      const double survival =
          portable::exp(std::min(least_decay_ * used - decays[piece] * (spare_Y - used), 300.0));
      weights[piece] = whole[piece] * survival;
      total += weights[piece];
      const Range part{std::max(edges_[piece], within.lowest), std::min(edges_[piece + 1], within.highest)};
      if (part.lowest == edges_[piece] && part.highest == edges_[piece + 1]) {
        reachable += weights[piece];
      } else if (part.lowest < part.highest) {
        reachable += weight_in(piece, part) * survival;
      }
    }
    log_weights_.push_back(portable::log(reachable + 1e-290));
    // No piece is impossible, and every difference of these sums is good to 1e-7.
    cumulative_.push_back(0);
    for (const double weight : weights)
      cumulative_.push_back(cumulative_.back() + weight + 1e-9 * total + 1e-290);
  }
}

RowValues LastRungs::weights(double spare_Y) const {
  std::size_t octave = 0;
  while (octave + 2 < octaves_ && spare_Y_at(octave + 1) < spare_Y) ++octave;
  const double share = std::max(spare_Y / spare_Y_at(octave) - 1, 0.0);
  RowValues values;
  for (std::size_t entry = octave; entry < log_weights_.size(); entry += octaves_) {
    values.push_back(portable::exp(log_weights_[entry] +
                                   share * (log_weights_[entry + 1] - log_weights_[entry]) -
                                   least_decay_ * spare_Y));
  }
  return values;
}

Range LastRungs::reach(double b, double spare_Y) const {
  if (!constrained_) return {edges_.front(), edges_.back()};
  const double nearest = std::clamp(way_.mass(b), way_.end_masses.lowest, way_.end_masses.highest);
  const Range range = way_.reach({nearest, nearest}, spare_Y);
  return {std::clamp(range.lowest, edges_.front(), edges_.back()),
          std::clamp(range.highest, edges_.front(), edges_.back())};
}

std::size_t LastRungs::piece_at(double b) const {
  return count_up_to(&edges_[1], edges_.size() - 2, b);
}

/// The table below this spare rapidity, whose tails are the longer.
const double* LastRungs::sums_for(std::size_t row, double spare_Y) const {
  const auto steps = static_cast<std::uint64_t>(std::max(spare_Y / spare_Y_at(0), 1.0));
  const std::size_t octave = std::min<std::size_t>(std::bit_width(steps), octaves_) - 1;
  return &cumulative_[(row * octaves_ + octave) * edges_.size()];
}

LastRungs::Search LastRungs::begin_search(const Start& start) const {
  const double* const sums = sums_for(start.row, start.spare_Y);
  const Range within = reach(start.b, start.spare_Y);
  const std::size_t first = constrained_ ? piece_at(within.lowest) : 0;
  const std::size_t last = constrained_ ? piece_at(within.highest) : edges_.size() - 2;
  for (std::size_t edge = first; edge <= last + 1; edge += 8) __builtin_prefetch(sums + edge);
  return {sums, within, first, last};
}

/// The table has the peak in the middle of the row. So the pieces near the true peak are drawn as one.
std::pair<std::size_t, std::size_t> LastRungs::joined(const Search& search, std::size_t piece,
                                                      double b) const {
  constexpr double near = 0.25;
  std::size_t lower = piece;
  std::size_t upper = piece + 1;
  if (b + log_x_end_ > 3 && edges_[lower] < b + near && edges_[upper] > b - near) {
    while (lower > search.first && edges_[lower] > b - near) --lower;
    while (upper <= search.last && edges_[upper] < b + near) ++upper;
  }
  return {lower, upper};
}

/// A draw is one long chain of look-ups, roots and logarithms. Each step is therefore taken for all rungs
/// before the next, so that their chains overlap in the processor.
void LastRungs::draw(std::span<const Start> starts, std::span<Draw> draws) const {
  BFKL_ASSERT(starts.size() <= most_at_once);
  std::array<Search, most_at_once> searches;
  std::array<std::size_t, most_at_once> pieces, peaked;
  std::array<Stretch, most_at_once> stretches;
  std::array<double, most_at_once> odds;
  for (std::size_t i = 0; i < starts.size(); ++i) searches[i] = begin_search(starts[i]);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const auto& [sums, within, first, last] = searches[i];
    odds[i] = sums[last + 1] - sums[first];
    pieces[i] =
        first + count_up_to(sums + first + 1, last - first, sums[first] + starts[i].u_piece * odds[i]);
  }
  std::size_t count = 0;
  for (std::size_t i = 0; i < starts.size(); ++i) {
    const auto& [sums, within, first, last] = searches[i];
    const auto [lower, upper] = joined(searches[i], pieces[i], starts[i].b);
    odds[i] /= sums[upper] - sums[lower];
    stretches[i] = {starts[i].b,
                    log_x_end_,
                    {std::max(edges_[lower], within.lowest), std::min(edges_[upper], within.highest)}};
    peaked[count] = i;
    count += stretches[i].is_flat() ? 0 : 1;
  }
  const auto with_peak = std::span(peaked).first(count);
  for (const std::size_t i : with_peak) stretches[i].find_ends();
  for (const std::size_t i : with_peak) stretches[i].find_length();
  for (const std::size_t i : with_peak) stretches[i].advance(starts[i].u_place);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    draws[i] = stretches[i].at(starts[i].u_place);
    draws[i].per_u *= odds[i];
  }
}

}  // namespace bfkl
