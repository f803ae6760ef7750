// A tile is a vector's worth of ladders of about one length, side by side: entry row * lanes + lane belongs
// to propagator `row` of ladder `lane`, and to the rung after it. Past a ladder's end an entry holds any
// number.
#if defined(BFKL_SAMPLING_LADDER_TILE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_LADDER_TILE_INL
#undef BFKL_SAMPLING_LADDER_TILE_INL
#else
#define BFKL_SAMPLING_LADDER_TILE_INL
#endif

#include <span>
#include <vector>

#include "core/doubles-inl.hpp"
#include "sampler/trials/radial_ladders.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// A list's ladders, longest first. Each `lanes` of them make a tile.
inline std::vector<std::uint32_t> longest_first(const LadderList& list) {
  std::size_t longest = 0;
  for (std::size_t j = 0; j < list.size(); ++j) longest = std::max(longest, list.rungs(j));
  std::vector<std::uint32_t> places(longest + 2);
  for (std::size_t j = 0; j < list.size(); ++j) ++places[longest - list.rungs(j) + 1];
  for (std::size_t i = 1; i < places.size(); ++i) places[i] += places[i - 1];
  std::vector<std::uint32_t> order(list.size());
  for (std::uint32_t j = 0; j < list.size(); ++j) order[places[longest - list.rungs(j)]++] = j;
  return order;
}

struct LadderTile {
  /// Loops may run this far past the last row.
  static constexpr std::size_t spare_rows = 4;

  /// Takes the ladders from `order[first]` on.
  void seat(const LadderList& list, std::span<const std::uint32_t> order, std::size_t first) {
    first_place = first;
    members = order.subspan(first, std::min(order.size() - first, lanes));
    longest = list.rungs(members[0]);
    rungs.fill(0);
    for (std::size_t lane = 0; lane < members.size(); ++lane)
      rungs[lane] = static_cast<float>(list.rungs(members[lane]));
    const std::size_t size = std::max(q.size(), (longest + 1 + spare_rows) * lanes);
    for (AlignedVector<double>* column : {&q, &step, &dy}) column->resize(size);
    turn.resize(size);
  }

  void load_from(const RadialLadders& ladders) {
    for_each_propagator(ladders, [&](std::size_t here, std::size_t there) {
      q[here] = ladders.q[there];
      step[here] = ladders.step[there];
      dy[here] = ladders.dy[there];
    });
  }

  void store_in(RadialLadders& ladders) const {
    for_each_propagator(ladders, [&](std::size_t here, std::size_t there) {
      ladders.q[there] = q[here];
      ladders.step[there] = step[here];
      ladders.dy[there] = dy[here];
    });
  }

  template <class Visit>
  void for_each_propagator(const LadderList& list, Visit visit) const {
    for (std::size_t lane = 0; lane < members.size(); ++lane) {
      const std::size_t end = list.offset[members[lane] + 1];
      for (std::size_t here = lane, there = list.offset[members[lane]]; there < end; here += lanes, ++there)
        visit(here, there);
    }
  }

  /// RapidityRule::used under the constraint, and 0 past the end, for the doubles from `lane` on.
  HWY_INLINE Doubles used_by_rung(std::size_t row, std::size_t lane) const {
    const Doubles here = load(q[row * lanes + lane]);
    const Doubles there = load(q[(row + 1) * lanes + lane]);
    const Doubles ratio = hn::MulAdd(there, there, wide(1)) / hn::MulAdd(here, here, wide(1));
    return hn::IfThenElseZero(wide(static_cast<double>(row)) < load_widened(rungs[lane]),
                              hn::Abs(hn::Log(dd, ratio)) * wide(0.5));
  }

  /// Adds `share` of what each rung uses up to the intervals on both of its sides. Returns the sum used.
  HWY_INLINE Doubles share_out_used(double share, std::size_t lane) {
    Doubles sum = hn::Zero(dd);
    Doubles before = hn::Zero(dd);
    for (std::size_t row = 0; row <= longest; ++row) {
      const Doubles used = used_by_rung(row, lane);
      double& interval = dy[row * lanes + lane];
      store(interval, hn::MulAdd(before + used, wide(share), load(interval)));
      sum = sum + used;
      before = used;
    }
    return sum;
  }

  alignas(64) std::array<float, lanes> rungs{};
  std::span<const std::uint32_t> members;  ///< places in the list
  std::size_t first_place = 0;             ///< in the order
  std::size_t longest = 0;                 ///< in rungs
  AlignedVector<double> q, step, dy;       ///< as in RadialLadders
  AlignedVector<float> turn;               ///< see guide/angle_proposal.hpp
};

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
