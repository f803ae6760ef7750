// Finding a file that the user names, and reading it whole.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

/// Puts the home folder in place of a leading "~/", as a shell would.
std::string with_home(const std::string& name, const Place& place);

/// The file that the input `input_name` calls `name`. It is looked for beside the input, then beside the file
/// that the input links to, and last, for --set or an input from a pipe, in the working directory.
std::filesystem::path find_file(const std::string& name, const std::filesystem::path& input_name,
                                const Place& place);

/// What results may say of a file: its name as typed, but of an absolute one only the last part.
std::string without_folders(const std::filesystem::path& name);

/// A pipe will do. Refuses at `place` a file that is too large or cannot be read, with `failure` and the
/// reason.
std::string read_text_file(const std::string& path, std::size_t most_bytes, const Place& place,
                           const std::string& failure);

}  // namespace bfkl::input
