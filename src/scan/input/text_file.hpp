// Finding a file that the user names, and reading it whole.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

/// Puts the home folder in place of a leading "~/" or "~user/", as a shell would.
std::string with_home(const std::string& name, const Place& place);

/// The file that the input `input_name` calls `name`. A relative name starts at the input's folder or, if it
/// is not there and the input is a symbolic link, at that of the link's target. A name given with --set may
/// last be in the working directory. An input that comes through a descriptor, such as /dev/stdin, has the
/// working directory as its folder.
std::filesystem::path find_file(const std::string& name, const std::filesystem::path& input_name,
                                const Place& place);

/// Reads once from start to end, so a pipe will do. Refuses at `place` a file that is too large or cannot be
/// read, with `failure` and the reason.
std::string read_text_file(const std::string& path, std::size_t most_bytes, const Place& place,
                           const std::string& failure);

}  // namespace bfkl::input
