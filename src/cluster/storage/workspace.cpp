#include "cluster/storage/workspace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <sstream>
#include <string_view>

#include "cluster/storage/lock.hpp"
#include "cluster/storage/output.hpp"
#include "cluster/storage/stored_partons.hpp"
#include "processes/list.hpp"
#include "scan/input/canonical_key.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

constexpr const char* manifest_name = "input.toml";

/// It ends the manifest. A bfklmpi that knows only format version 1 stops at this table, instead of taking
/// the journals for damaged.
constexpr std::string_view format_table = "[journal_of_a_newer_bfklmpi]\nformat_version = 2\n";

std::string checksum_line(const std::string& text) {
  return fmt::format("# checksum {:016x}\n", checksum(bytes_of(text)));
}

}  // namespace

Workspace::Workspace(const Path& output)
    : output_(follow_links(output)), folder_(Path(output_) += ".journal") {}

Path Workspace::journal(std::uint32_t number) const {
  return folder_ / fmt::format("{}.records", number);
}

std::vector<std::uint32_t> Workspace::journals() const {
  std::vector<std::uint32_t> numbers;
  for (const Path& path : entries()) {
    const std::string name = path.filename().string();
    std::uint32_t number = 0;
    std::from_chars(name.data(), name.data() + name.size(), number);
    if (path == journal(number)) numbers.push_back(number);
  }
  std::sort(numbers.begin(), numbers.end());
  return numbers;
}

bool Workspace::has_unfinished_run() const {
  std::error_code ignored;
  return std::filesystem::exists(folder_ / manifest_name, ignored) || !journals().empty();
}

std::optional<Manifest> Workspace::manifest() const {
  const Path path = folder_ / manifest_name;
  std::error_code ignored;
  if (!std::filesystem::exists(path, ignored)) return std::nullopt;
  const std::string whole = File(path, File::Mode::read).read_all();
  std::string text = whole.substr(whole.find('\n') + 1);
  if (whole != checksum_line(text) + text) return std::nullopt;
  if (text.ends_with(format_table)) text.resize(text.size() - format_table.size());

  Manifest manifest{parse_stored_input(text, path.string()), {}, {}};
  if (!read_partons(folder_, manifest.config)) return std::nullopt;
  std::istringstream line(text.substr(0, text.find('\n')));
  std::string label;
  line >> label >> label >> manifest.arithmetic.algorithm >> label >>
      manifest.arithmetic.fused_multiply_add >> label >> manifest.job;
  return manifest;
}

void Workspace::write_manifest(const Manifest& manifest) const {
  const std::string text = fmt::format("# algorithm_version {} fused_multiply_add {} job {}\n{}{}",
                                       manifest.arithmetic.algorithm, manifest.arithmetic.fused_multiply_add,
                                       manifest.job, stored_input(manifest.config), format_table);
  write_partons(folder_, manifest.config);
  write_atomically(folder_ / manifest_name, checksum_line(text) + text);
}

Path Workspace::mark(Mark kind) const {
  return folder_ / std::array{"stopped", "merging", "replaced"}.at(static_cast<std::size_t>(kind));
}

void Workspace::match_privacy() const {
  using std::filesystem::perms;
  std::error_code ignored;  // there may be no such file, or no modes on this file system
  const perms allowed = status(output_, ignored).permissions();
  const auto unless = [&](perms reading, perms all) {
    return (allowed & reading) == perms::none ? all : perms::none;
  };
  const perms withheld =
      unless(perms::group_read, perms::group_all) | unless(perms::others_read, perms::others_all);
  if (withheld != perms::none) permissions(folder_, withheld, std::filesystem::perm_options::remove, ignored);
}

void Workspace::start_over() const {
  if (exists(output_)) {
    File(mark(Mark::replaced), File::Mode::replace).close();
    inherit_access(mark(Mark::replaced), output_);
    std::filesystem::remove(output_);
  }
  clear(mark(Mark::replaced));
}

Path Workspace::new_draft() const {
  return folder_ / (new_name() + ".draft");
}

Path Workspace::new_probe() const {
  return folder_ / (new_name() + ".probe");
}

void Workspace::remove_drafts() const {
  for (const Path& path : entries()) {
    if (path.extension() == ".draft" || path.extension() == ".probe") std::filesystem::remove(path);
  }
}

void Workspace::clear(const Path& kept) const {
  // The manifest goes last, so that no journal is ever without it.
  for (const std::uint32_t number : journals()) std::filesystem::remove(journal(number));
  std::error_code ignored;  // NFS keeps a stand-in for each file that a reader still has open.
  for (const Path& path : entries()) {
    if (!is_lock_file(path) && path != kept) std::filesystem::remove(path, ignored);
  }
}

std::vector<Path> Workspace::entries() const {
  std::error_code error;
  std::filesystem::directory_iterator first(folder_, error);
  if (error && error != std::errc::no_such_file_or_directory && error != std::errc::not_a_directory) {
    throw std::system_error(error, "cannot read " + folder_.string());
  }
  return {first, {}};
}

std::vector<std::uint64_t> point_fingerprints(const Config& config, const Arithmetic& arithmetic) {
  const std::uint64_t base = checksum(object_bytes(arithmetic));
  const auto key_hash = [&](std::size_t point) {
    const PointSpec spec = config.point(point);
    const std::optional<std::string> set = process_of(spec).parton_set(spec);
    const std::uint64_t partons = set && config.partons.contains(*set) ? config.partons.at(*set).digest : 0;
    return checksum(bytes_of(chain_key(spec, config.seed)), base ^ partons);
  };
  std::vector<std::uint64_t> fingerprints;
  std::uint64_t of_series = 0;
  for (std::size_t point = 0; point < config.point_count(); ++point) {
    // The chains of an added point differ in size from those of any typed one, whatever its keys.
    if (config.is_added(point)) of_series = ~key_hash(point);
    if (!config.is_added(point) && point % config.Y.size() == 0) of_series = key_hash(point);
    const input::Value& coupling = config.value(config.axes.front(), config.series_of(point));
    const double* alpha_s = std::get_if<double>(&coupling);
    std::vector<double> place{alpha_s ? *alpha_s : 0, config.Y_of(point)};
    if (!config.partons.empty()) place.push_back(config.width_of(point));
    fingerprints.push_back(checksum(bytes_of(place), of_series));
  }
  return fingerprints;
}

}  // namespace bfkl
