// The file that observable.file names: C++ source, or a shared library that was built from it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

struct ObservableFile {
  std::string code;      ///< a shared library's bytes
  std::uint64_t digest;  ///< of the file, and of those that it includes by a name in quotes
};

/// Compiles a source. Each build is also kept in the user's cache, and serves a machine that cannot compile.
ObservableFile read_observable_file(const std::filesystem::path& path, const Place& place);

/// FNV-1a, carried on from `digest` over the text and its length.
std::uint64_t digest_with(std::string_view text, std::uint64_t digest = 0xcbf29ce484222325);

}  // namespace bfkl::input
