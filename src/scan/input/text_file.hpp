// Reading a small file whole.
#pragma once

#include <cstddef>
#include <string>

#include "scan/input/refusal.hpp"

namespace bfkl::input {

/// Refuses at `place` a file that cannot be read, with `failure` and the system's reason, or is too large.
std::string read_text_file(const std::string& path, std::size_t most_bytes, const Place& place,
                           const std::string& failure);

}  // namespace bfkl::input
