#include "cluster/storage/workspace.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstring>
#include <random>
#include <sstream>

#include "cluster/storage/lock.hpp"
#include "cluster/storage/stored_partons.hpp"
#include "scan/input/canonical_key.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

constexpr const char* manifest_name = "input.toml";

std::string checksum_line(const std::string& text) {
  return fmt::format("# checksum {:016x}\n", checksum(bytes_of(text)));
}

Path follow_links(Path path) {
  constexpr int most_links = 40;
  std::error_code ignored;
  for (int links = 0; links < most_links && std::filesystem::is_symlink(path, ignored); ++links) {
    path = path.parent_path() / std::filesystem::read_symlink(path);
  }
  return path;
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
  const std::string text = whole.substr(whole.find('\n') + 1);
  if (whole != checksum_line(text) + text) return std::nullopt;

  Manifest manifest{parse_stored_input(text, path.string()), {}, {}};
  if (!read_partons(folder_, manifest.config)) return std::nullopt;
  std::istringstream line(text.substr(0, text.find('\n')));
  std::string label;
  line >> label >> label >> manifest.arithmetic.algorithm >> label >>
      manifest.arithmetic.fused_multiply_add >> label >> manifest.job;
  return manifest;
}

void Workspace::write_manifest(const Manifest& manifest) const {
  const std::string text =
      fmt::format("# algorithm_version {} fused_multiply_add {} job {}\n{}", manifest.arithmetic.algorithm,
                  manifest.arithmetic.fused_multiply_add, manifest.job, stored_input(manifest.config));
  write_partons(folder_, manifest.config);
  write_atomically(folder_ / manifest_name, checksum_line(text) + text);
}

bool Workspace::mark_stop() const {
  std::uint64_t bytes = 0;
  for (const std::uint32_t number : journals()) bytes += File(journal(number), File::Mode::read).size();
  const Path mark = folder_ / fmt::format("stopped-at-{}", bytes);
  if (std::filesystem::exists(mark)) return false;
  File(mark, File::Mode::replace).close();
  return true;
}

Path Workspace::new_draft() const {
  return folder_ / fmt::format("{:08x}.draft", std::random_device{}());
}

void Workspace::remove_drafts() const {
  for (const Path& path : entries()) {
    if (path.extension() == ".draft") std::filesystem::remove(path);
  }
}

void Workspace::clear() const {
  // The manifest goes last, so that no journal is ever without it.
  for (const std::uint32_t number : journals()) std::filesystem::remove(journal(number));
  std::error_code ignored;  // NFS keeps a stand-in for each file that a reader still has open.
  for (const Path& path : entries()) {
    if (!is_lock_file(path)) std::filesystem::remove(path, ignored);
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

void check_writable(const Path& file) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("cannot write {}: {}", file.string(), cause));
  };
  const Path folder = folder_of(file);
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(file, error);
  if (!status_known(status)) refuse(error.message());
  if (!file.has_filename() || is_directory(status)) refuse("it names a folder, not a file");
  if (exists(status) && !is_regular_file(status)) refuse("it is not a regular file");
  if (!std::filesystem::is_directory(folder))
    refuse(fmt::format("the folder {} does not exist", folder.string()));
  if (access(folder.c_str(), W_OK | X_OK) != 0) {
    refuse(fmt::format("the folder {} is not writable ({})", folder.string(), std::strerror(errno)));
  }
}

std::vector<std::uint64_t> point_fingerprints(const Config& config, const Arithmetic& arithmetic) {
  const std::uint64_t base = checksum(object_bytes(arithmetic));
  const auto key_hash = [&](std::size_t point) {
    const PointSpec spec = config.point(point);
    const std::uint64_t partons =
        spec.collider && spec.collider->tables ? spec.collider->tables->digest() : 0;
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
    if (config.common.collider) place.push_back(config.width_of(point));
    fingerprints.push_back(checksum(bytes_of(place), of_series));
  }
  return fingerprints;
}

}  // namespace bfkl
