// How large an input may be. The model's own limits are in physics/limits.hpp.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bfkl::input {

/// Room for a resolved input that lists all the values of the longest scan.
constexpr std::size_t max_bytes = 4 << 20;
constexpr std::size_t max_names = 4'000;
constexpr std::size_t max_nesting = 16;
constexpr std::size_t max_points = 100'000;
constexpr std::uint64_t max_tasks = 10'000'000;

/// Of all the impact factors of an input together, so that the resolved input can hold their numbers.
constexpr std::size_t max_table_rows = 20'000;
constexpr std::size_t max_table_bytes = 16 << 20;

constexpr std::size_t max_observable_bytes = 64 << 20;

}  // namespace bfkl::input
