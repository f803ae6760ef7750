// Reads the chains of a result file in bounded memory, and checks them against their checksums.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "cluster/storage/file.hpp"
#include "measure/observables/chain_state.hpp"
#include "scan/chain/stored_ladders.hpp"
#include "scan/input/reader.hpp"
#include "scan/plan/piece.hpp"

namespace bfkl {

/// A result file that is damaged, or is no result file.
class UnreadableFile : public InputError {
 public:
  using InputError::InputError;
  UnreadableFile(const Path& path, const std::string& cause) : InputError(path.string() + " " + cause) {}
};

/// The ladders are its to change. Their records have all the file's columns, in the file's order.
using LadderSink = std::function<void(StoredLadders&)>;

/// A task is a row of /tasks. Failures throw UnreadableFile.
class ChainReader {
 public:
  explicit ChainReader(const Path& path);
  ChainReader(const ChainReader&) = delete;
  ChainReader& operator=(const ChainReader&) = delete;
  ~ChainReader();

  std::uint64_t task_count() const;

  /// The whole chain as one piece, with the file's own number for its point.
  Piece piece(std::uint64_t task);

  /// Throws unless the piece was listed from this very chain.
  void expect(const Piece& piece);

  ChainState state(std::uint64_t task);

  /// Passes the chain's ladders on in chunks of a few megabytes. Damage may show only after the last chunk.
  void ladders(std::uint64_t task, const LadderSink& sink);

  /// `count` of the chain's ladders, from its `first` on. Only `ladders` checks them.
  void read(std::uint64_t task, std::uint64_t first, std::uint64_t count, StoredLadders& into);

 private:
  struct Columns;
  Path path_;
  std::unique_ptr<Columns> columns_;
};

}  // namespace bfkl
