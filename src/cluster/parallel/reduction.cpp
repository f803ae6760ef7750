#include "cluster/parallel/reduction.hpp"

#include <optional>
#include <type_traits>
#include <utility>

#include "cluster/parallel/agreement.hpp"
#include "core/assert.hpp"
#include "scan/summary/summary_json.hpp"

namespace bfkl {
namespace {

/// A block of one point's chains. A rank turns a whole point into its results, and a part into a sum.
struct Block {
  std::size_t point = 0;
  std::size_t pieces = 0;
  bool is_first = true;
  bool is_last = true;

  bool is_whole() const { return is_first && is_last; }
};

std::vector<Block> blocks_of(const Catalog& catalog) {
  std::vector<Block> blocks;
  std::span<const Piece> pieces = catalog.pieces;
  for (std::size_t point = 0; point < catalog.points.size(); ++point) {
    for (bool is_first = true; is_first || !blocks.back().is_last; is_first = false) {
      const std::size_t count = take_block(pieces, point).size();
      blocks.push_back({point, count, is_first, pieces.empty() || pieces.front().point != point});
    }
  }
  return blocks;
}

/// Each rank gets successive blocks, of about the same cost.
Message deal_blocks(World& world, std::span<const Block> blocks, std::span<const Piece> pieces) {
  constexpr std::size_t chains_worth_a_point = 50;
  const std::size_t total = pieces.size() + chains_worth_a_point * blocks.size();
  std::size_t dealt = 0;
  return world.scatter([&](std::size_t rank) {
    std::size_t block_count = 0;
    std::size_t piece_count = 0;
    for (; block_count < blocks.size() && dealt * world.size() < total * (rank + 1); ++block_count) {
      piece_count += blocks[block_count].pieces;
      dealt += blocks[block_count].pieces + chains_worth_a_point;
    }
    Message share;
    share.put_list(blocks.first(block_count)).put_list(pieces.first(piece_count));
    blocks = blocks.subspan(block_count);
    pieces = pieces.subspan(piece_count);
    return share;
  });
}

/// The scalars, which are all that the root needs beside the point's JSON.
void put_point(Message& message, const PointSummary& point) {
  message.put_list(point_json(point)).put(point.Y).put(point.chains).put(point.unreliable);
  message.put_texts(point.warnings).put(point.entries().size());
  for (const ResultTable::Entry& entry : point.entries()) {
    std::visit(
        [&]<class Value>(const Value& value) {
          if constexpr (std::is_trivially_copyable_v<Value>) message.put(value);
        },
        entry.value);
  }
}

/// `point` comes with its results declared.
void take_scalars(Message& message, PointSummary& point) {
  point.Y = message.take<double>();
  point.chains = message.take<std::uint64_t>();
  point.unreliable = message.take<bool>();
  point.warnings = message.take_texts();
  const auto count = message.take<std::size_t>();
  BFKL_ASSERT(count == point.entries().size());
  for (std::size_t i = 0; i < count; ++i) {
    std::visit(
        [&]<class Value>(const Value& /*of_its_kind*/) {
          if constexpr (std::is_trivially_copyable_v<Value>) point.set_value(i, message.take<Value>());
        },
        point.entries()[i].value);
  }
}

std::vector<Message> reduce_share(const Catalog& catalog, Message& share, const StateReader& read_state) {
  constexpr std::size_t message_bytes = 1 << 18;
  const auto blocks = share.take_list<std::vector<Block>>();
  const auto pieces = share.take_list<std::vector<Piece>>();
  std::vector<Message> results;
  std::size_t first = 0;
  for (const Block& block : blocks) {
    const PointReducer sum =
        reduce_block(catalog, block.point, std::span(pieces).subspan(first, block.pieces), read_state);
    first += block.pieces;
    if (results.empty() || results.back().bytes().size() > message_bytes) results.emplace_back();
    Message& message = results.back().put(block);
    if (block.is_whole()) {
      put_point(message, summarise_point(catalog, block.point, sum));
    } else {
      const ChainState state = sum.sum();
      message.put(sum.chains()).put(state.totals).put_list(state.tallies);
    }
  }
  return results;
}

/// Takes the blocks' results in order.
class Collector {
 public:
  explicit Collector(const Catalog& catalog) : catalog_(catalog), builder_(catalog) {}

  void take(Message& message) {
    while (!message.is_used_up()) {
      const auto block = message.take<Block>();
      block.is_whole() ? take_point(block.point, message) : take_part(block, message);
    }
  }

  Summary finish() { return builder_.finish(); }

 private:
  void take_point(std::size_t number, Message& message) {
    const CatalogPoint& place = catalog_.points[number];
    if (const auto kind = std::pair(place.series, place.added); kind != blank_kind_) {
      blank_ = summarise_point(catalog_, number, PointReducer(catalog_.spec(number)));
      blank_kind_ = kind;
    }
    const auto json = message.take_list<std::string>();
    PointSummary point = blank_;
    take_scalars(message, point);
    builder_.add(std::move(point), json);
  }

  void take_part(const Block& block, Message& message) {
    if (block.is_first) parts_.emplace(catalog_.spec(block.point));
    const auto chains = message.take<std::uint64_t>();
    parts_->add({message.take<ChainTotals>(), message.take_list<std::vector<double>>()}, chains);
    if (block.is_last) builder_.add(summarise_point(catalog_, block.point, *parts_));
  }

  const Catalog& catalog_;
  SummaryBuilder builder_;
  std::optional<PointReducer> parts_;
  PointSummary blank_;  ///< of a point without chains, of the series and sort below
  std::optional<std::pair<std::size_t, bool>> blank_kind_;
};

Summary summarise_shares(World& world, const Catalog* catalog, const StateReader& read_state) {
  std::vector<Config> inputs =
      share_inputs(world, catalog ? catalog->inputs : std::vector<Config>(), InputUse::looking);
  Message share =
      catalog ? deal_blocks(world, blocks_of(*catalog), catalog->pieces) : deal_blocks(world, {}, {});
  std::vector<Message> results;
  world.together([&] {
    results = catalog ? reduce_share(*catalog, share, read_state)
                      : reduce_share(Catalog(std::move(inputs)), share, read_state);
  });
  std::optional<Collector> collector;
  if (catalog) collector.emplace(*catalog);
  world.gather_lists(std::move(results), [&](Message& message) { collector->take(message); });
  Summary summary;
  world.on_root([&] { summary = collector->finish(); });
  return summary;
}

}  // namespace

Summary summarise_together(World& world, const Catalog* catalog, const StateReader& read_state) {
  try {
    if (world.size() > 1) return summarise_shares(world, catalog, read_state);
  } catch (const SharedFailure& failure) {
    // The files may be on the root's own disk. If they are damaged, the root finds that too.
    if (failure.status() == ExitStatus::stopped) throw;
  }
  Summary summary;
  world.on_root([&] { summary = summarise(*catalog, read_state); });
  return summary;
}

}  // namespace bfkl
