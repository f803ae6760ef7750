// Where a tile's propagators and gluons go: into columns, or into one object a ladder. On the way they pass
// through a strip of pairs of numbers, which a sink arranges so that each ladder's are copied out in whole
// vectors.
#if defined(BFKL_SAMPLING_LADDER_SINKS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_LADDER_SINKS_INL
#undef BFKL_SAMPLING_LADDER_SINKS_INL
#else
#define BFKL_SAMPLING_LADDER_SINKS_INL
#endif

#include <cstring>

#include "sampler/trials/complete_ladders.hpp"
#include "sampler/trials/ladder_tile-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

constexpr std::size_t strip_rows = 16;

/// A lane's numbers n and n + 1, for an even n, are at n * lanes + pair_offset(lane).
struct alignas(64) PairStrip : std::array<double, 3 * strip_rows * lanes> {};

/// The members of a Propagator or a Gluon.
struct Triple {
  Doubles first, second, third;
};

/// Copies `count` of a lane's numbers, of which there are at most `Most`.
template <std::size_t Most>
HWY_INLINE void copy_numbers(const double* pairs, std::size_t count, double* target) {
  if (count == Most) {
#pragma GCC unroll 24
    for (std::size_t n = 0; n < Most; n += joined_size) join_pairs(pairs + n * lanes, 2 * lanes, target + n);
    return;
  }
  std::size_t n = 0;
  for (; n + 1 < count; n += 2) std::memcpy(target + n, pairs + n * lanes, 2 * sizeof(double));
  target[count - 1] = pairs[(count - 1) / 2 * 2 * lanes + (count - 1) % 2];
}

class ColumnSink {
 public:
  ColumnSink(const LadderTile& tile, CompleteLadders& ladders) : tile_(tile), ladders_(ladders) {}

  /// Two rows, the first of which is row `entry / lanes` of the strip.
  HWY_INLINE static void arrange(const Triple& even, const Triple& odd, std::size_t entry, double* pairs) {
    store_pairs(pairs + entry, even.first, odd.first);
    store_pairs(pairs + entry + column_size, even.second, odd.second);
    store_pairs(pairs + entry + 2 * column_size, even.third, odd.third);
  }

  /// The ladders of a tile lie far apart in the columns, so the processor cannot foresee where they go.
  HWY_INLINE void prefetch(std::size_t lane, std::size_t row, std::size_t count) const {
    for (const Targets& targets : {propagators(lane, row), gluons(lane, row)}) {
#pragma GCC unroll 3
      for (const double* target : targets) {
        __builtin_prefetch(target + (count - 1) / 2, 1);
        __builtin_prefetch(target + count - 1, 1);
      }
    }
  }

  HWY_INLINE void copy_propagators(const PairStrip& strip, std::size_t lane, std::size_t row,
                                   std::size_t count) const {
    copy(&strip[pair_offset(lane)], count, propagators(lane, row));
  }

  HWY_INLINE void copy_gluons(const PairStrip& strip, std::size_t lane, std::size_t row,
                              std::size_t count) const {
    copy(&strip[pair_offset(lane)], count, gluons(lane, row));
  }

 private:
  static constexpr std::size_t column_size = strip_rows * lanes;
  using Targets = std::array<double*, 3>;

  HWY_INLINE Targets propagators(std::size_t lane, std::size_t row) const {
    const std::size_t q = ladders_.offset[tile_.members[lane]] + row;
    return {&ladders_.dy[q], &ladders_.qx[q], &ladders_.qy[q]};
  }

  HWY_INLINE Targets gluons(std::size_t lane, std::size_t row) const {
    const std::size_t k = ladders_.first_gluon(tile_.members[lane]) + row;
    return {&ladders_.y[k], &ladders_.kx[k], &ladders_.ky[k]};
  }

  HWY_INLINE static void copy(const double* pairs, std::size_t count, const Targets& targets) {
#pragma GCC unroll 3
    for (std::size_t k = 0; k < 3; ++k) copy_numbers<strip_rows>(pairs + k * column_size, count, targets[k]);
  }

  const LadderTile& tile_;
  CompleteLadders& ladders_;
};

class ObjectSink {
 public:
  ObjectSink(const LadderTile& tile, SingleLadders& ladders)
      : ladders_(&ladders.by_length[tile.first_place]) {
    for (std::size_t lane = 0; lane < tile.members.size(); ++lane) {
      const std::size_t index = tile.members[lane];
      ladders.place[index] = tile.first_place + lane;
      ladders_[lane].weight = ladders.weight[index];
      ladders_[lane].propagators.resize(ladders.rungs(index) + 1);
      ladders_[lane].gluons.resize(ladders.rungs(index));
    }
  }

  HWY_INLINE static void arrange(const Triple& even, const Triple& odd, std::size_t entry, double* pairs) {
    store_pairs(pairs + 3 * entry, even.first, even.second);
    store_pairs(pairs + 3 * entry + 2 * lanes, even.third, odd.first);
    store_pairs(pairs + 3 * entry + 4 * lanes, odd.second, odd.third);
  }

  /// The processor foresees runs of this length.
  void prefetch(std::size_t /*lane*/, std::size_t /*row*/, std::size_t /*count*/) const {}

  HWY_INLINE void copy_propagators(const PairStrip& strip, std::size_t lane, std::size_t row,
                                   std::size_t count) const {
    copy(&strip[pair_offset(lane)], count, &ladders_[lane].propagators[row]);
  }

  HWY_INLINE void copy_gluons(const PairStrip& strip, std::size_t lane, std::size_t row,
                              std::size_t count) const {
    copy(&strip[pair_offset(lane)], count, &ladders_[lane].gluons[row]);
  }

 private:
  template <class Row>
  HWY_INLINE static void copy(const double* pairs, std::size_t count, Row* rows) {
    static_assert(sizeof(Row) == 3 * sizeof(double));
    copy_numbers<3 * strip_rows>(pairs, 3 * count, reinterpret_cast<double*>(rows));
  }

  Ladder* ladders_;
};

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
