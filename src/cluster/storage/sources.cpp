#include "cluster/storage/sources.hpp"

#include <algorithm>
#include <unordered_map>

#include "runtime/stop.hpp"
#include "scan/chain/chain.hpp"

namespace bfkl {
namespace {

// Within the usual limit of 1024 open files, and the memory of a rank.
constexpr std::size_t most_open_journals = 256;
constexpr std::size_t most_open_results = 8;

template <class Reader, class PathOf>
Reader& keep_open(std::map<std::uint32_t, Reader>& open, std::size_t limit, std::uint32_t number,
                  const PathOf& path) {
  if (const auto found = open.find(number); found != open.end()) return found->second;
  if (open.size() >= limit) open.erase(std::prev(open.end()));
  return open.try_emplace(number, path()).first->second;
}

}  // namespace

ChainState Sources::state(const Piece& piece) {
  return piece.in_journal ? journal(piece.source).state(piece.position, piece.checksum)
                          : result_file(piece).state(piece.position);
}

void Sources::ladders(const Piece& piece, std::uint64_t first, const LadderSink& sink) {
  if (piece.ladders == 0) return;
  const LadderSink with_records = [&](StoredLadders& chunk) {
    if (catalog_ != nullptr)
      draw_missing_records(catalog_->spec(piece.point), piece.seed, piece.chain, first, chunk);
    first += chunk.weight.size();
    sink(chunk);
  };
  if (!piece.in_journal) return result_file(piece).ladders(piece.position, with_records);
  journal(piece.source).ladders(piece.position, piece.checksum, ladders_);
  with_records(ladders_);
}

bool Sources::will_draw_records(const Catalog& catalog) {
  std::vector<bool> has_records;
  has_records.reserve(catalog.series.size());
  for (const CatalogSeries& series : catalog.series)
    has_records.push_back(!event_format(catalog.spec(series.first_point)).columns().empty());
  const auto lacks_them = [&](const Piece& piece) {
    return piece.ladders > 0 && piece.event_columns == 0 && has_records[catalog.points[piece.point].series];
  };
  catalog_ = std::ranges::any_of(catalog.pieces, lacks_them) ? &catalog : nullptr;
  return catalog_ != nullptr;
}

void Sources::release() {
  open_journals_.clear();
  open_results_.clear();
}

JournalReader& Sources::journal(std::uint32_t number) {
  return keep_open(open_journals_, most_open_journals, number, [&] { return workspace_.journal(number); });
}

ChainReader& Sources::result_file(const Piece& piece) {
  ChainReader& reader = keep_open(open_results_, most_open_results, piece.source,
                                  [&] { return result_files_.at(piece.source); });
  reader.expect(piece);
  return reader;
}

JournalScan scan_journals(const Workspace& workspace, const std::vector<std::uint32_t>& journals,
                          const Manifest& manifest, ScanFor purpose) {
  JournalScan scan;
  if (journals.empty()) return scan;
  struct Origin {
    std::uint32_t point = 0;
    std::int64_t algorithm = 0;
  };
  std::unordered_map<std::uint64_t, Origin> origins;
  // Any earlier algorithm may have begun the run.
  for (Arithmetic arithmetic = manifest.arithmetic; arithmetic.algorithm > 0; --arithmetic.algorithm) {
    std::uint32_t point = 0;
    for (const std::uint64_t fingerprint : point_fingerprints(manifest.config, arithmetic))
      origins.emplace(fingerprint, Origin{point++, arithmetic.algorithm});
  }
  for (const std::uint32_t number : journals) {
    JournalReader reader(workspace.journal(number));
    while (const std::optional<Record> record = reader.next(purpose == ScanFor::resuming)) {
      throw_if_stop_requested();
      if (const auto found = origins.find(record->header.fingerprint); found != origins.end()) {
        const auto& [point, algorithm] = found->second;
        scan.pieces.push_back(record->piece(number, point, manifest.config.seed, algorithm));
      } else {
        ++scan.flaws.foreign;
      }
    }
    scan.flaws.damaged += reader.damaged();
    if (!reader.torn()) continue;
    ++scan.flaws.torn;
    // Journals of another input are left as they are.
    if (purpose == ScanFor::resuming && scan.flaws.foreign == 0)
      resize_file(workspace.journal(number), *reader.torn());
  }
  return scan;
}

}  // namespace bfkl
