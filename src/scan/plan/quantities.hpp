// Times, sizes and counts as people write them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace bfkl {

std::string format_seconds(double seconds);
std::string format_bytes(double bytes);

/// "1 chain", "2 chains".
std::string counted(std::uint64_t count, std::string_view noun);

/// A positive time as SECONDS, MM:SS, HH:MM:SS or D-HH:MM:SS.
std::optional<double> parse_seconds(std::string_view text);

}  // namespace bfkl
