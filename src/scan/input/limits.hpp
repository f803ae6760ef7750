// How large an input may be. The bounds of single values are in keys.cpp, and of their ratios in rules.cpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bfkl::input {

constexpr std::size_t max_bytes = 1 << 20;
constexpr std::size_t max_nesting = 16;
constexpr std::size_t max_points = 100'000;
constexpr std::uint64_t max_tasks = 10'000'000;

}  // namespace bfkl::input
