#include "cluster/storage/result_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "cluster/storage/hdf5.hpp"
#include "cluster/storage/layout.hpp"
#include "cluster/storage/stored_partons.hpp"
#include "cluster/storage/workspace.hpp"
#include "scan/input/text_file.hpp"

namespace bfkl {
namespace {

h5::Handle open_result(const Path& path) {
  if (access(path.c_str(), R_OK) != 0) {
    const int cause = errno;
    if (cause == ENOENT && Workspace(path).has_unfinished_run()) {
      throw UnreadableFile(path, "is not finished: its run is still going, or has to be carried on");
    }
    throw UnreadableFile(path, fmt::format("cannot be read: {}", std::strerror(cause)));
  }
  if (!is_hdf5_file(path)) throw UnreadableFile(path, "is not an HDF5 file");
  h5::Handle file = h5::open_file(path);
  // HDF5 can crash on a damaged attribute that holds text, so those are looked for but never read.
  if (!h5::has_attribute(file, "format") || !h5::has_attribute(file, "kind") ||
      !h5::has_member(file, "summary")) {
    throw UnreadableFile(path, "is an HDF5 file, but not one of bfklmpi's");
  }
  if (const std::int64_t version = h5::integer_attribute(file, "version");
      version < 1 || version > format_version) {
    throw UnreadableFile(path, fmt::format("has format version {}, and this bfklmpi reads up to version {}",
                                           version, format_version));
  }
  return file;
}

/// Format 1 labelled a table by its whole path, which must not pass into new files.
void shorten_labels(Config& config) {
  for (input::Axis& axis : config.axes) {
    for (input::Value& value : axis.values) {
      if (auto* table = std::get_if<input::LabelledTable>(&value))
        table->label = input::without_folders(table->label);
    }
  }
}

std::vector<Config> read_inputs(hid_t file, const Path& path, InputUse use) {
  const h5::Handle dataset = h5::open_dataset(file, "inputs");
  const std::vector<std::string> texts = h5::read_texts(dataset);
  if (texts.empty() ||
      chained_checksum({texts.begin(), texts.end()}) != h5::integer_attribute(dataset, "checksum")) {
    throw h5::Error("/inputs fails its checksum");
  }
  std::vector<Config> inputs;
  inputs.reserve(texts.size());
  for (const std::string& text : texts)
    inputs.push_back(parse_stored_input(text, path.string() + ":/inputs", use));
  if (h5::integer_attribute(file, "version") == 1) std::ranges::for_each(inputs, shorten_labels);
  read_partons(file, inputs);
  return inputs;
}

void expect_checksum(hid_t dataset, const std::string& name, const std::vector<std::string_view>& parts) {
  if (h5::has_attribute(dataset, "checksum") &&
      h5::integer_attribute(dataset, "checksum") != chained_checksum(parts)) {
    throw h5::Error(name + " fails its checksum");
  }
}

UnreadableFile damaged_file(const Path& path, const h5::Error& error) {
  return {path, fmt::format("is truncated or damaged: {}", error.what())};
}

/// `numbers` gives the point of the pieces for each of the file's own.
void append_chains(const ResultFile& file, std::uint32_t source, const std::vector<std::uint32_t>& numbers,
                   std::vector<Piece>& pieces) {
  ChainReader reader(file.path);
  for (std::uint64_t task = 0, count = reader.task_count(); task < count; ++task) {
    Piece piece = reader.piece(task);
    if (piece.point >= numbers.size()) throw UnreadableFile(file.path, "has chains that its inputs lack");
    piece.point = numbers[piece.point];
    piece.source = source;
    pieces.push_back(piece);
  }
}

}  // namespace

bool is_hdf5_file(const Path& path) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(path, ignored) && H5Fis_hdf5(path.c_str()) > 0;
}

ResultFile read_result_file(const Path& path) {
  ResultFile file = read_inputs_of(path);
  try {
    read_summary_json(path);
    check_points_table(path);
  } catch (const UnreadableFile& error) {
    if (file.kind == FileKind::solver) throw;
    throw UnreadableFile(
        fmt::format("{}. `bfklmpi reduce {} --output NEW.h5` makes a sound file from its chains",
                    error.what(), path.string()));
  }
  return file;
}

ResultFile read_inputs_of(const Path& path) try {
  const h5::Handle file = open_result(path);
  if (!h5::has_member(file, "tasks") && !h5::has_attribute(file, "algorithm_version")) {
    return {path, FileKind::solver, {}, read_inputs(file, path, InputUse::solving)};
  }
  const Arithmetic arithmetic{h5::integer_attribute(file, "algorithm_version"),
                              h5::integer_attribute(file, "fused_multiply_add")};
  return {path, FileKind::monte_carlo, arithmetic, read_inputs(file, path, InputUse::looking)};
} catch (const h5::Error& error) {
  throw damaged_file(path, error);
}

std::string read_summary_json(const Path& path) try {
  const h5::Handle dataset = h5::open_dataset(open_result(path), "summary");
  if (h5::row_count(dataset) != 1) throw h5::Error("/summary is not one text");
  std::string json = std::move(h5::read_texts(dataset).front());
  expect_checksum(dataset, "/summary", {json});
  return json;
} catch (const h5::Error& error) {
  throw damaged_file(path, error);
}

void check_points_table(const Path& path) try {
  const h5::Handle file = open_result(path);
  for (const std::string& name : h5::names_in(file, "points")) {
    // What a user has added has no checksum, and need not even be a dataset.
    const h5::Handle column(H5Oopen(file, ("points/" + name).c_str(), H5P_DEFAULT));
    if (!h5::has_attribute(column, "checksum")) continue;
    const std::vector<std::string> cells =
        h5::holds_text(column) ? h5::read_texts(column) : std::vector{h5::read_bytes(column)};
    std::vector<std::string_view> parts{name};
    parts.insert(parts.end(), cells.begin(), cells.end());
    expect_checksum(column, "/points/" + name, parts);
  }
} catch (const h5::Error& error) {
  throw damaged_file(path, error);
}

void add_chains(const ResultFile& file, std::uint32_t source, Catalog& catalog) {
  append_chains(file, source, catalog.numbers_of(Catalog(file.inputs)), catalog.pieces);
}

void carry_over_chains(const ResultFile& file, Config& wanted, std::vector<Piece>& pieces) {
  const std::vector<std::uint32_t> by_index = carry_over_points(file.inputs.front(), wanted);
  const Catalog stored(file.inputs);
  std::vector<std::uint32_t> numbers;
  numbers.reserve(stored.points.size());
  for (const CatalogPoint& point : stored.points) numbers.push_back(by_index[point.index]);
  append_chains(file, 0, numbers, pieces);
}

}  // namespace bfkl
