#include "measure/chain/chain.hpp"

#include <algorithm>
#include <bit>
#include <optional>

#include "measure/chain/collider_source.hpp"
#include "measure/chain/exact_source.hpp"
#include "measure/events/jet_tally.hpp"
#include "measure/paper/paper_source.hpp"
#include "sampler/collider/collider_sampler.hpp"
#include "sampler/trials/azimuths.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {
namespace {

void append(const Ladder& ladder, StoredLadders& stored) {
  stored.weight.push_back(ladder.weight);
  stored.length.push_back(ladder.propagators.size());
  for (const Propagator& propagator : ladder.propagators) {
    stored.dy.push_back(propagator.dy);
    stored.qx.push_back(propagator.qx);
    stored.qy.push_back(propagator.qy);
  }
}

std::unique_ptr<BatchSource> make_source(const PointSpec& spec) {
  if (spec.method == Method::paper) return make_paper_source(spec);
  return spec.collider ? make_collider_source(spec) : make_exact_source(spec);
}

}  // namespace

Stream chain_stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t number) {
  const Stream stream = chain_stream(spec.model, spec.Y, seed, number);
  if (spec.collider) return collider_stream(stream, *spec.collider);
  if (spec.method != Method::paper) return stream;
  return make_stream(std::array<std::uint64_t, 4>{stream.key0, stream.key1, stream.salt,
                                                  std::bit_cast<std::uint64_t>(spec.q_max)});
}

struct Chain::Parts {
  PointSpec spec;
  std::unique_ptr<BatchSource> source;  ///< kept while the chains are of one point
  Stream stream;
  ChainTotals totals;
  Tallies tallies;
  Ladder ladder;
  std::optional<JetTally> jets;
};

Chain::Chain() : parts_(std::make_unique<Parts>()) {}

Chain::~Chain() = default;

void Chain::start(const PointSpec& spec, std::uint64_t seed, std::uint64_t number, const ChainState& from) {
  if (!parts_->source || spec != parts_->spec) {
    parts_->source = make_source(spec);
    parts_->spec = spec;
  }
  parts_->stream = chain_stream(spec, seed, number);
  parts_->totals = from.totals;
  parts_->tallies = Tallies::unpack(from.tallies);
  parts_->jets.reset();
  if (spec.jets) parts_->jets.emplace(*spec.jets, spec.Y, spec.bins);
}

void Chain::advance(StoredLadders& ladders) {
  auto& [spec, source, stream, totals, tallies, ladder, jets] = *parts_;
  const std::uint64_t room = spec.stored_ladders - totals.stored;
  const std::uint64_t wanted = jets ? all_ladders : room;
  const RadialLadders& accepted = source->sample_batch(stream, wanted, totals, tallies);
  for (std::size_t index = 0; index < std::min<std::uint64_t>(wanted, accepted.size()); ++index) {
    draw_azimuths(spec.model, stream, accepted, index, ladder);
    if (jets) jets->add(ladder);
    if (index >= room) continue;
    append(ladder, ladders);
    ++totals.stored;
  }
  if (jets) jets->finish_batch(tallies);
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
