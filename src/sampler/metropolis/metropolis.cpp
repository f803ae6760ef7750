#include "sampler/metropolis/metropolis.hpp"

#include <algorithm>
#include <bit>
#include <span>

#include "sampler/metropolis/measure.hpp"
#include "sampler/metropolis/moves.hpp"

namespace bfkl {
namespace {

/// A number from 0 to count - 1.
std::size_t pick(std::uint32_t word, std::size_t count) {
  return static_cast<std::size_t>(std::uint64_t{word} * count >> 32);
}

/// Suits the sweep to one ladder of the tile, taken at random. The plan depends on nothing that moves change.
SweepPlan plan_sweep(const Stream& stream, std::uint64_t sweep, const Tile& tile) {
  const RandomBlock key = random_block(stream, Purpose::metropolis_schedule, sweep, 0);
  const RandomBlock choice = random_block(stream, Purpose::metropolis_schedule, sweep, 1);
  const auto rungs = static_cast<std::size_t>(tile.rungs[pick(choice[0], tile.ladders)]);
  const std::size_t halvings = pick(choice[1], std::bit_width(rungs / 128) + 1);
  return {.stream = {key[0], key[1], key[2]},
          .pair_distance = 1 + pick(choice[2], (rungs + 1) / 2),
          .cut_rate = 1 / static_cast<double>(std::uint64_t{1} << halvings)};
}

}  // namespace

MoveCounts Metropolis::run(const Stream& stream, std::uint64_t sweeps, RadialLadders& ladders,
                           std::uint64_t first_sweep) {
  MoveCounts counts;
  if (sweeps == 0) return counts;
  sort_longest_first(ladders, longest_first_);
  for (std::span<const std::size_t> left = longest_first_; !left.empty();) {
    const std::span<const std::size_t> members = left.first(std::min(left.size(), Tile::columns));
    tile_.load(model_, ladders, members);
    derive_propagators(model_, tile_);
    for (std::uint64_t sweep = first_sweep; sweep - first_sweep < sweeps; ++sweep) {
      counts += sweep_tile(model_, plan_sweep(stream, sweep, tile_), tile_);
    }
    tile_.store(members, ladders);
    left = left.subspan(members.size());
  }
  return counts;
}

void Metropolis::measure(const RadialLadders& ladders, LadderRecords& records) {
  measure_ladders(model_, ladders, records);
}

}  // namespace bfkl
