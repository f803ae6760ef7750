#include "measure/observables/move_tally.hpp"

#include <array>

namespace bfkl {
namespace {

constexpr TallyId move_sums{13};

constexpr Result move_result(std::string_view name, std::string_view heading) {
  return {name,
          ResultKind::number,
          "share of this move's attempts that were accepted",
          "1",
          {heading, metropolis_section, true, "{0:.2g}"}};
}

/// The moves are in the order of their sums.
constexpr std::array<Result, 4> move_results{
    {move_result("metropolis.rapidity_acceptance", "rapidity"),
     move_result("metropolis.momentum_acceptance", "momentum"),
     move_result("metropolis.block_acceptance", "block"),
     {"metropolis.sweeps", ResultKind::count, "sweeps on each ladder"}}};

}  // namespace

void tally_moves(const MoveCounts& counts, Tallies& tallies) {
  std::size_t index = 0;
  for (const auto& move : {counts.rapidity, counts.momentum, counts.block})
    tallies.add({move_sums, index++}, static_cast<double>(move.accepted),
                static_cast<double>(move.attempted));
}

void summarise_moves(std::uint64_t sweeps, const Tallies& tallies, PointSummary& point) {
  point.declare(move_results);
  if (sweeps == 0) return;
  point.set("metropolis.sweeps", sweeps);
  for (std::size_t move = 0; move < 3; ++move) {
    if (const RatioSums sums = tallies[{move_sums, move}]; sums.b > 0)
      point.set(move_results[move].name, sums.a / sums.b);
  }
}

}  // namespace bfkl
