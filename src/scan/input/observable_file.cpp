#include "scan/input/observable_file.hpp"

#include <fmt/format.h>

#include <cstdlib>
#include <fstream>
#include <random>
#include <set>
#include <sstream>

#include "scan/input/compiler.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/reader.hpp"
#include "scan/input/text_file.hpp"

namespace bfkl::input {
namespace {

namespace fs = std::filesystem;

std::string contents_of(const fs::path& path, const Place& place) {
  return read_text_file(path, max_observable_bytes, place, "cannot read " + path.string());
}

/// The NAME of a line #include "NAME", or nothing.
std::string_view included_name(std::string_view line) {
  if (line.starts_with("\xef\xbb\xbf")) line.remove_prefix(3);
  for (const std::string_view token : {"#", "include", "\""}) {
    line = trimmed(line);
    if (!line.starts_with(token)) return {};
    line.remove_prefix(token.size());
  }
  return line.substr(0, line.find('"'));
}

/// Follows the includes without a compiler, which a compute node may lack.
class SourceDigest {
 public:
  SourceDigest(const std::string& source, const fs::path& path, Place place)
      : main_folder_(path.parent_path()), place_(std::move(place)) {
    add(source, main_folder_);
  }

  std::uint64_t value() const { return digest_; }

 private:
  void add(const std::string& source, const fs::path& folder) {
    digest_ = digest_with(source, digest_);
    std::istringstream lines(source);
    for (std::string line; std::getline(lines, line);) {
      const std::string_view name = included_name(line);
      if (name.empty()) continue;
      std::error_code ignored;
      const fs::path file = (is_regular_file(folder / name, ignored) ? folder : main_folder_) / name;
      if (is_regular_file(file, ignored) && seen_.insert(canonical(file, ignored)).second)
        add(contents_of(file, place_), file.parent_path());
    }
  }

  fs::path main_folder_;
  Place place_;
  std::set<fs::path> seen_;
  std::uint64_t digest_ = digest_with("");
};

/// Empty if the user has no cache.
fs::path cached_build(std::uint64_t digest) {
  const std::string name = fmt::format("bfklmpi/{:016x}.so", digest);
  for (const auto& [variable, folder] : {std::pair("XDG_CACHE_HOME", ""), std::pair("HOME", ".cache")}) {
    const char* base = std::getenv(variable);
    if (base != nullptr && *base == '/') return fs::path(base) / folder / name;
  }
  return {};
}

/// Whole or not at all, since many jobs may do this at once. A run does not depend on it.
void try_to_keep(const std::string& code, const fs::path& path) {
  std::error_code ignored;
  create_directories(path.parent_path(), ignored);
  const fs::path draft = fmt::format("{}.{:08x}", path.string(), std::random_device()());
  std::ofstream file(draft);
  file << code;
  file.close();
  if (file) rename(draft, path, ignored);
  remove(draft, ignored);
}

std::string build_of(const std::string& source, std::uint64_t digest, const fs::path& path,
                     const Place& place) {
  const fs::path cached = cached_build(digest);
  try {
    std::string code = compile_observable(source, path);
    if (!cached.empty()) try_to_keep(code, cached);
    return code;
  } catch (const CompileError& error) {
    // If this same source compiled before, then the fault is the machine's.
    std::error_code ignored;
    if (is_regular_file(cached, ignored)) return contents_of(cached, place);
    throw InputError(refusal_text(place, path.string() + " " + error.what()) + error.output);
  }
}

}  // namespace

ObservableFile read_observable_file(const fs::path& path, const Place& place) {
  const std::string bytes = contents_of(path, place);
  if (bytes.starts_with("\177ELF")) return {bytes, digest_with(bytes)};
  if (path.extension() == ".py")
    refuse(place, "must be C++. A function in Python takes its ladders from bfkl.Generator or a result file");
  if (bytes.find('\0') != std::string::npos)
    refuse(place, path.string() + " is neither C++ in ASCII or UTF-8, nor a shared library for Linux");
  const std::uint64_t digest = SourceDigest(bytes, path, place).value();
  return {build_of(bytes, digest, path, place), digest};
}

std::uint64_t digest_with(std::string_view text, std::uint64_t digest) {
  constexpr std::uint64_t prime = 0x100000001b3;
  for (const char letter : text) digest = (digest ^ static_cast<unsigned char>(letter)) * prime;
  return (digest ^ text.size()) * prime;
}

}  // namespace bfkl::input
