// Reads pieces of chains, whether they lie in journals or in result files.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "cluster/storage/chain_reader.hpp"
#include "cluster/storage/journal.hpp"
#include "cluster/storage/workspace.hpp"
#include "scan/plan/catalog.hpp"
#include "scan/plan/piece.hpp"

namespace bfkl {

class Sources {
 public:
  /// A piece's `source` is the number of a journal in the workspace, or an index into `result_files`.
  Sources(Workspace workspace, std::vector<Path> result_files)
      : workspace_(std::move(workspace)), result_files_(std::move(result_files)) {}

  ChainState state(const Piece& piece);
  std::function<ChainState(const Piece&)> state_reader() {
    return [this](const Piece& piece) { return state(piece); };
  }

  /// `first` counts the chain's stored ladders before the piece.
  void ladders(const Piece& piece, std::uint64_t first, const LadderSink& sink);

  /// Whether some of the catalog's ladders were stored without their records. If so, `ladders` draws those
  /// from here on, and the catalog must outlive that.
  bool will_draw_records(const Catalog& catalog);

  /// Closes the files. A journal must be closed here before it is removed.
  void release();

 private:
  JournalReader& journal(std::uint32_t number);
  ChainReader& result_file(const Piece& piece);

  Workspace workspace_;
  std::vector<Path> result_files_;
  std::map<std::uint32_t, JournalReader> open_journals_;
  std::map<std::uint32_t, ChainReader> open_results_;
  StoredLadders ladders_;
  const Catalog* catalog_ = nullptr;
};

/// What a look through some journals has found.
struct JournalScan {
  struct Flaws {
    std::uint64_t damaged = 0;  ///< records, or stretches of them
    std::uint64_t torn = 0;     ///< journals that end within a record
    std::uint64_t foreign = 0;  ///< intact records of no point of this input
  };
  std::vector<Piece> pieces;
  Flaws flaws;
};

/// For looking, the ladders are not read. For resuming they are, and a torn end is cut off.
enum class ScanFor { looking, resuming };

JournalScan scan_journals(const Workspace& workspace, const std::vector<std::uint32_t>& journals,
                          const Manifest& manifest, ScanFor purpose);

}  // namespace bfkl
