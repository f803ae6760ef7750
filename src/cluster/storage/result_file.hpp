// What a finished result file says about itself. ChainReader reads its chains and ladders.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "cluster/storage/chain_reader.hpp"
#include "cluster/storage/file.hpp"
#include "scan/input/config.hpp"
#include "scan/plan/catalog.hpp"
#include "scan/plan/reuse.hpp"

namespace bfkl {

enum class FileKind { monte_carlo, solver };

struct ResultFile {
  Path path;
  FileKind kind = FileKind::monte_carlo;
  Arithmetic arithmetic;
  std::vector<Config> inputs;  ///< `Catalog(inputs)` lists the file's points
};

bool is_hdf5_file(const Path& path);

/// Throws UnreadableFile if it is missing, unfinished, foreign, damaged or of a newer format.
ResultFile read_result_file(const Path& path);

/// The same without a look at /summary and /points, which the chains can give again.
ResultFile read_inputs_of(const Path& path);

/// These throw UnreadableFile if a checksum fails. The earliest files have none here.
std::string read_summary_json(const Path& path);
void check_points_table(const Path& path);

/// Appends the file's chains to the pieces of a catalog that has all its points.
void add_chains(const ResultFile& file, std::uint32_t source, Catalog& catalog);

/// The same for a run that may resume the file, with the points' numbers of `carry_over_points`.
void carry_over_chains(const ResultFile& file, Config& wanted, std::vector<Piece>& pieces);

}  // namespace bfkl
