#include "scan/plan/piece.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace bfkl {
namespace {

auto chain_of(const Piece& piece) {
  return std::tuple(piece.point, piece.seed, piece.chain);
}

/// Of pieces that end together, the one with the most ladders comes first.
bool comes_before(const Piece& a, const Piece& b) {
  return std::tuple(chain_of(a), a.algorithm, a.trials, b.ladders, a.in_journal, a.source) <
         std::tuple(chain_of(b), b.algorithm, b.trials, a.ladders, b.in_journal, b.source);
}

std::vector<Piece> longest_unbroken(std::span<const Piece> chain) {
  std::map<std::uint64_t, const Piece*> reached;
  for (const Piece& piece : chain) {
    const bool connects = piece.trials_before == 0 || reached.contains(piece.trials_before);
    if (connects && piece.trials > piece.trials_before) reached.emplace(piece.trials, &piece);
  }
  std::vector<Piece> row;
  for (std::uint64_t end = reached.empty() ? 0 : reached.rbegin()->first; end > 0;) {
    row.push_back(*reached.at(end));
    end = row.back().trials_before;
  }
  std::reverse(row.begin(), row.end());
  return row;
}

std::vector<Piece> best_row(std::span<const Piece> chain) {
  const auto finished_trials = [](const std::vector<Piece>& row) {
    return !row.empty() && row.back().finished ? row.back().trials : 0;
  };
  std::vector<Piece> best;
  for (auto first = chain.begin(), end = first; first != chain.end(); first = end) {
    while (end != chain.end() && end->algorithm == first->algorithm) ++end;
    std::vector<Piece> row = longest_unbroken({first, end});
    if (!row.empty() && finished_trials(row) >= finished_trials(best)) best = std::move(row);
  }
  return best;
}

}  // namespace

void keep_unbroken(std::vector<Piece>& pieces) {
  std::sort(pieces.begin(), pieces.end(), comes_before);
  std::size_t kept = 0;
  for (std::span<const Piece> rest = pieces; !rest.empty();) {
    for (const Piece& piece : best_row(take_chain(rest))) pieces[kept++] = piece;
  }
  pieces.resize(kept);
}

std::size_t restart_unfinished_chains(std::vector<Piece>& pieces, int algorithm) {
  std::size_t kept = 0;
  std::size_t restarted = 0;
  for (std::span<const Piece> rest = pieces; !rest.empty();) {
    const std::span<const Piece> chain = take_chain(rest);
    if (!chain.back().finished && chain.back().algorithm != algorithm) {
      ++restarted;
      continue;
    }
    for (const Piece& piece : chain) pieces[kept++] = piece;
  }
  pieces.resize(kept);
  return restarted;
}

std::span<const Piece> take_chain(std::span<const Piece>& pieces) {
  std::size_t count = 1;
  while (count < pieces.size() && chain_of(pieces[count]) == chain_of(pieces.front())) ++count;
  const std::span<const Piece> chain = pieces.first(count);
  pieces = pieces.subspan(count);
  return chain;
}

const Piece* last_piece(std::span<const Piece> pieces, std::uint32_t point, std::uint64_t seed,
                        std::uint64_t chain) {
  const auto wanted = std::tuple(point, seed, chain);
  const auto after = std::partition_point(pieces.begin(), pieces.end(),
                                          [&](const Piece& piece) { return chain_of(piece) <= wanted; });
  if (after == pieces.begin() || chain_of(*(after - 1)) != wanted) return nullptr;
  return &*(after - 1);
}

}  // namespace bfkl
