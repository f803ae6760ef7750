#include "scan/chain/chain.hpp"

#include <algorithm>
#include <vector>

#include "processes/list.hpp"
#include "sampler/trials/ladder_source.hpp"
#include "scan/chain/consumers.hpp"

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

}  // namespace

Stream chain_stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t number) {
  return process_of(spec).stream(spec, seed, number);
}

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

struct Chain::Parts {
  void sample_batch(std::uint64_t wanted) {
    source->sample_batch(stream, consumers.empty() ? wanted : all_ladders, totals, tallies, accepted);
    for (const auto& consumer : consumers) consumer->add(accepted, tallies);
  }

  // Kept while the chains are of one point.
  PointSpec spec;
  std::unique_ptr<BatchSource> source;
  std::vector<std::unique_ptr<LadderConsumer>> consumers;

  Stream stream;
  ChainTotals totals;
  Tallies tallies;
  CompleteLadders accepted;
  CompleteLadders separate;
};

Chain::Chain() : parts_(std::make_unique<Parts>()) {}

Chain::~Chain() = default;

void Chain::start(const PointSpec& spec, std::uint64_t seed, std::uint64_t number, const ChainState& from) {
  if (!parts_->source || spec != parts_->spec) {
    parts_->source.reset();  // so that a failure below leaves no mixture of two points
    parts_->consumers = make_consumers(spec);
    parts_->source = process_of(spec).make_source(spec);
    parts_->spec = spec;
    parts_->accepted = {};
  }
  parts_->stream = chain_stream(spec, seed, number);
  parts_->totals = from.totals;
  parts_->tallies = Tallies::unpack(from.tallies);
}

void Chain::advance(StoredLadders& ladders) {
  const std::uint64_t room = parts_->spec.stored_ladders - parts_->totals.stored;
  parts_->sample_batch(room);
  const std::size_t count = std::min<std::uint64_t>(room, parts_->accepted.size());
  append(parts_->accepted, count, ladders);
  parts_->totals.stored += count;
}

const CompleteLadders& Chain::next_ladders() {
  parts_->sample_batch(all_ladders);
  return parts_->accepted;
}

const CompleteLadders* Chain::separate_ladders(std::uint64_t number) {
  LadderSource* source = parts_->source->separate_ladders();
  if (source == nullptr) return nullptr;
  const std::size_t count = source->sampler().largest_batch();
  source->draw(parts_->stream, number * count, count, count, parts_->separate);
  return &parts_->separate;
}

bool Chain::finished() const {
  return parts_->totals.trials >= parts_->spec.samples;
}

const ChainTotals& Chain::totals() const {
  return parts_->totals;
}

ChainState Chain::state() const {
  return {parts_->totals, parts_->tallies.pack()};
}

}  // namespace bfkl
