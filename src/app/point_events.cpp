#include "app/point_events.hpp"

#include <algorithm>

#include "scan/chain/chain.hpp"

namespace bfkl {

Dealer::Dealer(Part part) : own_(part.index) {
  for (std::uint64_t index = 0; index < part.count; ++index) hands_.emplace(0, index);
}

bool Dealer::deal(double weight) {
  const auto [sum, index] = hands_.top();
  hands_.pop();
  hands_.emplace(sum + weight, index);
  return index == own_;
}

PointEvents::PointEvents(const Catalog& catalog, const PointBlock& block, ChainReader& reader,
                         const ExportFlags& flags, std::size_t numbers)
    : spec_(catalog.spec(block.point)),
      format_(event_format(spec_)),
      no_records_(format_.empty_records()),
      block_(block),
      reader_(&reader),
      numbers_(numbers),
      soft_{flags.soft, format_.beams ? format_.beams->sqrt_s / 2 : HUGE_VAL},
      dealer_(flags.part) {
  Dealer rehearsal = dealer_;
  for (const Piece& chain : block.chains) {
    reader.ladders(chain.position, [&](const StoredLadders& chunk) {
      for (const double weight : chunk.weight) {
        weight_sum_ += weight;
        events_in_part_ += rehearsal.deal(weight) ? 1 : 0;
      }
    });
  }
}

bool PointEvents::next(Event& event) {
  if (next_ladder_ == chunk_.weight.size()) read_chunk();
  const bool is_ours = dealer_.deal(chunk_.weight[next_ladder_]);
  if (is_ours) fill(event);
  next_propagator_ += chunk_.length[next_ladder_++];
  ++passed_;
  return is_ours;
}

void PointEvents::fill(Event& event) {
  chunk_.copy_to(next_ladder_, next_propagator_, ladder_);
  event.row = block_.first_row + passed_;
  event.collision = format_.beams ? collision_in(chunk_.records, next_ladder_)
                                  : Collision{.Y = spec_.Y, .y_a = -spec_.Y / 2};
  event.partons = partons_of(ladder_, event.collision, soft_);
  event.weights.assign(1, ladder_.weight);
  for (const EventColumn& column : std::span(chunk_.records).subspan(format_.fields.size()))
    event.weights.push_back(column.values[next_ladder_]);
}

void PointEvents::read_chunk() {
  for (; read_of_chain_ == block_.chains.front().ladders; read_of_chain_ = 0)
    block_.chains = block_.chains.subspan(1);
  const Piece& chain = block_.chains.front();
  const std::uint64_t numbers_a_ladder = 2 + chain.event_columns + 3 * chain.propagators / chain.ladders;
  const std::uint64_t count = std::min(1 + numbers_ / numbers_a_ladder, chain.ladders - read_of_chain_);
  reader_->read(chain.position, read_of_chain_, count, chunk_);
  draw_missing_records(spec_, chain.seed, chain.chain, read_of_chain_, chunk_);
  arrange_columns(chunk_.records, no_records_, count);
  read_of_chain_ += count;
  next_ladder_ = next_propagator_ = 0;
}

}  // namespace bfkl
