// Turns the source of a user's observable into a shared library.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <utility>

namespace bfkl::input {

/// The message goes on from the file's name.
struct CompileError : std::runtime_error {
  CompileError(const std::string& cause, std::string compiler_output)
      : std::runtime_error(cause), output(std::move(compiler_output)) {}

  std::string output;  ///< its first lines
};

/// Returns the library's bytes. `source` is what was read from `path`. The compiler is $CXX, or else the one
/// that built this program, or else c++.
std::string compile_observable(const std::string& source, const std::filesystem::path& path);

}  // namespace bfkl::input
