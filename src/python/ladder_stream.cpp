#include "python/ladder_stream.hpp"

#include <algorithm>
#include <chrono>

#include "core/assert.hpp"
#include "scan/summary/point_reducer.hpp"

namespace bfkl {
namespace {

constexpr std::uint64_t endless = std::uint64_t{1} << 53;  // trials
constexpr std::chrono::milliseconds moment{50};

// Where the ladders come from trials of their own, the chain serves the cross section alone. It samples
// beside each of the first batches, and then beside one in four.
constexpr std::uint64_t first_batches = 32;
constexpr std::uint64_t thinning = 4;

PointSpec only_point(const Config& config) {
  BFKL_ASSERT(config.point_count() == 1);
  PointSpec spec = config.point(0);
  spec.stored_ladders = 0;
  spec.bins = 1;      // nobody reads the profiles
  spec.jets.reset();  // Python clusters a chunk when it is asked to
  return spec;
}

template <class Column>
void copy_rows(const Column& from, std::size_t first, std::size_t last, std::span<double> to,
               std::size_t at) {
  BFKL_ASSERT(at + (last - first) <= to.size());
  std::copy(from.data() + first, from.data() + last, to.data() + at);
}

}  // namespace

LadderStream::LadderStream(const Config& config, std::uint64_t chain, const Position& from)
    : spec_(only_point(config)), seed_(config.seed), number_(chain) {
  chain_.start(spec_, seed_, number_, from.checkpoint);
  for (position_.batches = from.checkpoint_batches; position_.batches < from.batches;) sample_batch();
  position_ = from;
  // An earlier algorithm had other ladders in this batch, and perhaps more.
  position_.next_ladder = std::min<std::uint64_t>(from.next_ladder, batch_ != nullptr ? batch_->size() : 0);
}

bool LadderStream::is_barren() const {
  return chain_.totals().trials >= endless;
}

std::size_t LadderStream::next_length() const {
  const std::size_t next = position_.next_ladder;
  return batch_ != nullptr && next < batch_->size() ? batch_->gluons(next) + 1 : 0;
}

std::size_t LadderStream::fill(const ChunkRoom& room, std::size_t filled) {
  const auto deadline = std::chrono::steady_clock::now() + moment;
  for (bool has_checkpoint = false;; has_checkpoint = true) {
    if (next_length() > 0) filled = take(room, filled);
    if (next_length() > 0 || filled == room.weight.size() || is_barren()) return filled;
    if (!has_checkpoint) {
      position_.checkpoint = chain_.state();
      position_.checkpoint_batches = position_.batches;
    } else if (std::chrono::steady_clock::now() > deadline) {
      return filled;
    }
    sample_batch();
  }
}

void LadderStream::sample_batch() {
  BFKL_ASSERT(!is_barren());
  batch_ = nullptr;
  if (chain_.finished()) {
    spec_.samples = endless;
    chain_.start(spec_, seed_, number_, chain_.state());
  }
  batch_ = chain_.separate_ladders(position_.batches);
  if (batch_ == nullptr) {
    batch_ = &chain_.next_ladders();
  } else if (position_.batches < first_batches || position_.batches % thinning == 0) {
    StoredLadders none;
    chain_.advance(none);
  }
  ++position_.batches;
  position_.next_ladder = 0;
}

std::size_t LadderStream::take(const ChunkRoom& room, std::size_t filled) {
  const CompleteLadders& batch = *batch_;
  const std::size_t first = position_.next_ladder;
  const auto propagators = static_cast<std::size_t>(room.offset[filled]);
  std::size_t last = first;
  for (; last < batch.size() && filled + (last - first) < room.weight.size(); ++last) {
    const std::size_t end = propagators + (batch.offset[last + 1] - batch.offset[first]);
    if (end > room.propagators[0].size()) break;
    room.offset[filled + (last - first) + 1] = static_cast<std::int64_t>(end);
  }

  copy_rows(batch.weight, first, last, room.weight, filled);
  for (std::size_t i = 0; i < batch.records.size(); ++i)
    copy_rows(batch.records[i].values, first, last, room.records.at(i), filled);
  const std::array of_propagators{&batch.dy, &batch.qx, &batch.qy};
  const std::array of_gluons{&batch.y, &batch.kx, &batch.ky};
  for (std::size_t i = 0; i < 3; ++i) {
    copy_rows(*of_propagators[i], batch.offset[first], batch.offset[last], room.propagators[i], propagators);
    copy_rows(*of_gluons[i], batch.first_gluon(first), batch.first_gluon(last), room.gluons[i],
              propagators - filled);
  }
  position_.next_ladder = last;
  position_.taken += last - first;
  return filled + (last - first);
}

PointSummary LadderStream::summary() const {
  PointReducer reducer(spec_);
  reducer.add(chain_.state());
  return reducer.summary();
}

}  // namespace bfkl
