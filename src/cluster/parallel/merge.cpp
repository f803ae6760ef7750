#include "cluster/parallel/merge.hpp"

#include <fmt/format.h>
#include <mpi.h>

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>

#include "cluster/storage/chain_writer.hpp"
#include "cluster/storage/hdf5.hpp"
#include "cluster/storage/layout.hpp"

namespace bfkl {
namespace {

struct Share {
  Path draft;
  Extent start;
  std::vector<Piece> pieces;
};

Share deal_shares(World& world, const Path& draft, std::span<const Piece> pieces) {
  const std::uint64_t total_bytes = extent_of(pieces).bytes();
  Extent dealt;
  Message message = world.scatter([&](std::size_t rank) {
    const Extent start = dealt;
    const std::span<const Piece> from = pieces;
    const std::uint64_t end = (total_bytes / world.size() + 1) * (rank + 1);
    while (!pieces.empty() && dealt.bytes() < end) dealt.add_chain(take_chain(pieces));
    return Message().put_list(draft.string()).put(start).put_list(from.first(from.size() - pieces.size()));
  });
  return {message.take_list<std::string>(), message.take<Extent>(), message.take_list<std::vector<Piece>>()};
}

h5::Handle open_on_all_ranks(const World& world, const Path& draft) {
  if (world.size() == 1) return h5::open_file(draft, true);
  const h5::Handle access(H5Pcreate(H5P_FILE_ACCESS));
  h5::check(H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL));
  return h5::open_file(draft, true, access);
}

}  // namespace

JournalScan scan_journals_together(World& world, const Workspace& workspace,
                                   const std::vector<std::uint32_t>& journals, const Manifest& manifest) {
  Message share = world.scatter([&](std::size_t rank) {
    std::vector<std::uint32_t> numbers;
    for (std::size_t i = rank; i < journals.size(); i += world.size()) numbers.push_back(journals[i]);
    return Message().put_list(numbers);
  });
  Message found;
  world.together([&] {
    const JournalScan own =
        scan_journals(workspace, share.take_list<std::vector<std::uint32_t>>(), manifest, true);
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

void write_chains_together(World& world, const Path& draft, std::span<const Piece> pieces, Sources& sources) {
  const Share share = deal_shares(world, draft, pieces);
  const auto step = [&](const std::function<void()>& action) {
    world.together([&] {
      try {
        action();
      } catch (const h5::Error& error) {
        throw std::runtime_error(fmt::format("cannot write {}: {}", share.draft.string(), error.what()));
      }
    });
  };
  // Opening and closing are collective, and spin. So all ranks must be ready, and known to get that far.
  h5::Handle file;
  std::optional<ChainWriter> writer;
  step([&] { File(share.draft, File::Mode::update).close(); });
  step([&] { file = open_on_all_ranks(world, share.draft); });
  step([&] { writer.emplace(file, share.start).write(share.pieces, sources); });
  step([&] { file.close(); });
  step([&] {
    sources.release();
    if (!share.pieces.empty()) writer->verify(share.draft);
  });
}

}  // namespace bfkl
