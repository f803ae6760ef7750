#include "cluster/parallel/merge.hpp"

#include <fmt/format.h>

#include <optional>
#include <stdexcept>

#include "cluster/storage/chain_writer.hpp"
#include "cluster/storage/layout.hpp"
#include "runtime/log.hpp"

namespace bfkl {
namespace {

std::vector<std::uint32_t> deal_journals(World& world, const std::vector<std::uint32_t>& journals) {
  Message share = world.scatter([&](std::size_t rank) {
    std::vector<std::uint32_t> numbers;
    for (std::size_t i = rank; i < journals.size(); i += world.size()) numbers.push_back(journals[i]);
    return Message().put_list(numbers);
  });
  return share.take_list<std::vector<std::uint32_t>>();
}

struct Share {
  Extent start;
  std::vector<Piece> pieces;
};

Share deal_shares(World& world, std::span<const Piece> pieces) {
  const std::uint64_t total_bytes = extent_of(pieces).bytes();
  Extent dealt;
  Message message = world.scatter([&](std::size_t rank) {
    const Extent start = dealt;
    const std::span<const Piece> from = pieces;
    const std::uint64_t end = (total_bytes / world.size() + 1) * (rank + 1);
    while (!pieces.empty() && dealt.bytes() < end) dealt.add_chain(take_chain(pieces));
    return Message().put(start).put_list(from.first(from.size() - pieces.size()));
  });
  return {message.take<Extent>(), message.take_list<std::vector<Piece>>()};
}

/// As `write_together`.
std::string write_shares(World& world, const Path& draft, std::span<const Piece> pieces, Sources& sources) {
  const Share share = deal_shares(world, pieces);
  std::optional<ChainWriter> written;
  return write_together(
      world, draft,
      [&](hid_t file) {
        // After a failure its datasets must close before the file does.
        ChainWriter writer(file, share.start);
        writer.write(share.pieces, sources);
        written.emplace(std::move(writer));
      },
      [&] {
        if (!share.pieces.empty()) written->verify(draft);
      });
}

/// False if the root must do it alone.
bool try_all_ranks(World& world, const Workspace& workspace, const Path& draft, std::span<const Piece> pieces,
                   Sources& sources) {
  // Some failures of MPI-IO abort the job. The mark then stays for the next attempt to find.
  std::optional<ScratchFile> mark;
  bool died_before = false;
  world.on_root([&] {
    died_before = exists(mark.emplace(workspace.mark(Workspace::Mark::merging)).path());
    mark->create();
  });
  const std::string failure = world.root_value(died_before) ? "the last attempt died in its merge"
                                                            : write_shares(world, draft, pieces, sources);
  if (world.is_root() && !failure.empty())
    log_warning("falling back from parallel HDF5 to one writer, which is slower: " + failure);
  return failure.empty();
}

void write_alone(const Path& draft, std::span<const Piece> pieces, Sources& sources) try {
  h5::Handle file = h5::open_file(draft, true);
  ChainWriter writer(file, {});
  writer.write(pieces, sources);
  file.close();
  writer.verify(draft);
} catch (const h5::Error& error) {
  throw std::runtime_error(fmt::format("cannot write {}: {}", draft.string(), error.what()));
}

}  // namespace

JournalScan scan_journals_together(World& world, const Workspace& workspace,
                                   const std::vector<std::uint32_t>& journals, const Manifest& manifest) {
  const std::vector<std::uint32_t> share = deal_journals(world, journals);
  Message found;
  world.together([&] {
    const JournalScan own = scan_journals(workspace, share, manifest, ScanFor::resuming);
    found.put(own.flaws).put_list(own.pieces);
  });
  JournalScan all;
  world.gather(std::move(found), [&](Message& message) {
    const auto flaws = message.take<JournalScan::Flaws>();
    all.flaws.damaged += flaws.damaged;
    all.flaws.torn += flaws.torn;
    all.flaws.foreign += flaws.foreign;
    const auto pieces = message.take_list<std::vector<Piece>>();
    all.pieces.insert(all.pieces.end(), pieces.begin(), pieces.end());
  });
  return all;
}

void write_chains(World& world, const Workspace& workspace, bool alone, const Path& draft,
                  std::span<const Piece> pieces, Sources& sources) {
  if (alone || !try_all_ranks(world, workspace, draft, pieces, sources))
    world.on_root([&] { write_alone(draft, pieces, sources); });
  sources.release();
}

void clear_together(World& world, const Workspace& workspace) {
  std::vector<std::uint32_t> journals;
  world.on_root([&] { journals = workspace.journals(); });
  journals = deal_journals(world, journals);
  world.together([&] {
    for (const std::uint32_t number : journals) std::filesystem::remove(workspace.journal(number));
  });
  world.on_root([&] { workspace.clear(); });
}

}  // namespace bfkl
