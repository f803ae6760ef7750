#include "sampler/metropolis/tile.hpp"

#include <algorithm>
#include <numeric>

namespace bfkl {
namespace {

template <class T>
void grow(AlignedVector<T>& array, std::size_t size) {
  if (array.size() < size) array.resize(size);
}

}  // namespace

void PropagatorCells::reserve_cells(const PropagatorModel& model, std::size_t cells) {
  for (AlignedVector<double>* array : {&q, &dy, &decay}) grow(*array, cells);
  if (model.running) grow(slowing, cells);
  if (model.collinear) grow(log_scale, cells);
}

void Tile::load(const PropagatorModel& model, const RadialLadders& source,
                std::span<const std::size_t> members) {
  const std::size_t row_count = source.rungs(members.front()) + 1;
  const std::size_t cells = row_count * columns;
  now.reserve_cells(model, cells);
  proposed.reserve_cells(model, cells);
  for (AlignedVector<double>* array : {&step, &factor, &verdict}) grow(*array, cells);
  grow(random, 4 * cells);

  ladders = members.size();
  first_trial = source.trial.front();
  width.assign(row_count, 0);
  for (std::size_t column = 0; column < columns; ++column) {
    std::size_t cell = column;
    rungs[column] = 0;
    if (column < ladders) {
      const std::size_t ladder = members[column];
      trial_offset[column] = static_cast<std::uint32_t>(source.trial[ladder] - first_trial);
      rungs[column] = static_cast<double>(source.rungs(ladder));
      ++width[source.rungs(ladder)];
      for (std::size_t i = source.offset[ladder]; i < source.offset[ladder + 1]; ++i, cell += columns) {
        now.q[cell] = source.q[i];
        now.dy[cell] = source.dy[i];
        step[cell] = source.step[i];
      }
    }
    for (; cell < cells; cell += columns) now.q[cell] = now.dy[cell] = step[cell] = 1;
  }
  std::partial_sum(width.rbegin(), width.rend(), width.rbegin());
}

void Tile::store(std::span<const std::size_t> members, RadialLadders& target) const {
  for (std::size_t column = 0; column < ladders; ++column) {
    const std::size_t end = target.offset[members[column] + 1];
    for (std::size_t i = target.offset[members[column]], cell = column; i < end; ++i, cell += columns) {
      target.q[i] = now.q[cell];
      target.dy[i] = now.dy[cell];
      target.step[i] = step[cell];
    }
  }
}

void sort_longest_first(const RadialLadders& ladders, std::vector<std::size_t>& order) {
  // A counting sort: comparisons would cost as much as a sweep of short ladders.
  std::vector<std::size_t> longer(1);
  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    const std::size_t rungs = ladders.rungs(ladder);
    if (rungs == 0) continue;
    if (longer.size() <= rungs) longer.resize(rungs + 1);
    ++longer[rungs - 1];
  }
  std::partial_sum(longer.rbegin(), longer.rend(), longer.rbegin());
  order.resize(longer.front());
  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    if (ladders.rungs(ladder) > 0) order[longer[ladders.rungs(ladder)]++] = ladder;
  }
}

}  // namespace bfkl
