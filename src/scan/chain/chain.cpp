#include "scan/chain/chain.hpp"

#include <algorithm>
#include <vector>

#include "measure/events/jet_tally.hpp"
#include "measure/events/member_tally.hpp"
#include "measure/own/own_tally.hpp"
#include "processes/list.hpp"
#include "sampler/trials/ladder_source.hpp"

namespace bfkl {
namespace {

void append(const CompleteLadders& ladders, std::size_t count, StoredLadders& stored) {
  const auto append_first = [](std::size_t size, const auto& column, std::vector<double>& to) {
    to.insert(to.end(), column.data(), column.data() + size);
  };
  append_first(count, ladders.weight, stored.weight);
  for (std::size_t index = 0; index < count; ++index) stored.length.push_back(ladders.gluons(index) + 1);
  append_first(ladders.offset[count], ladders.dy, stored.dy);
  append_first(ladders.offset[count], ladders.qx, stored.qx);
  append_first(ladders.offset[count], ladders.qy, stored.qy);
  if (count == 0) return;
  for (std::size_t i = 0; i < ladders.records.size(); ++i) {
    if (i == stored.records.size()) stored.records.push_back({ladders.records[i].name});
    append_first(count, ladders.records[i].values, stored.records[i].values);
  }
}

/// If there are none, a chain completes only the ladders that it stores.
std::vector<std::unique_ptr<LadderConsumer>> make_consumers(const PointSpec& spec) {
  std::vector<std::unique_ptr<LadderConsumer>> consumers;
  if (spec.jets) consumers.push_back(std::make_unique<JetTally>(*spec.jets, spec.Y, spec.bins));
  if (spec.observable && spec.observable->is_filled) consumers.push_back(make_own_tally(spec));
  if (const std::size_t members = event_format(spec).members.size(); members > 0)
    consumers.push_back(make_member_tally(members));
  return consumers;
}

}  // namespace

void draw_missing_records(const PointSpec& spec, std::uint64_t seed, std::uint64_t number,
                          std::uint64_t first, StoredLadders& ladders) {
  if (!ladders.records.empty()) return;
  ladders.records = event_format(spec).empty_records();
  if (ladders.records.empty()) return;
  const Process& process = process_of(spec);
  const Stream stream = collision_stream(process.stream(spec, seed, number));
  Ladder ladder;
  for (std::size_t i = 0, propagator = 0; i < ladders.weight.size(); propagator += ladders.length[i++]) {
    ladders.copy_to(i, propagator, ladder);
    RandomSequence random(stream, Purpose::ends, first + i);
    process.draw_record(spec, ladder, random, ladders.records);
  }
}

void Chain::start(const PointSpec& spec, std::uint64_t seed, std::uint64_t number, const ChainState& from) {
  if (!source_ || spec != spec_) {
    source_.reset();  // so that a failure below leaves no mixture of two points
    consumers_ = make_consumers(spec);
    source_ = process_of(spec).make_source(spec);
    spec_ = spec;
    accepted_ = {};
  }
  stream_ = process_of(spec).stream(spec, seed, number);
  totals_ = from.totals;
  tallies_ = Tallies::unpack(from.tallies);
}

void Chain::advance(StoredLadders& ladders) {
  const std::uint64_t room = spec_.stored_ladders - totals_.stored;
  sample_batch(room);
  const std::size_t count = std::min<std::uint64_t>(room, accepted_.size());
  append(accepted_, count, ladders);
  totals_.stored += count;
}

const CompleteLadders& Chain::next_ladders() {
  sample_batch(all_ladders);
  return accepted_;
}

const CompleteLadders* Chain::separate_ladders(std::uint64_t number) {
  LadderSource* source = source_->separate_ladders();
  if (source == nullptr) return nullptr;
  const std::size_t count = source->sampler().largest_batch();
  source->draw(stream_, number * count, count, count, separate_);
  return &separate_;
}

void Chain::sample_batch(std::uint64_t wanted) {
  source_->sample_batch(stream_, consumers_.empty() ? wanted : all_ladders, totals_, tallies_, accepted_);
  for (const auto& consumer : consumers_) consumer->add(accepted_, tallies_);
}

}  // namespace bfkl
