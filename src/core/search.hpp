// Finding a value among numbers.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace bfkl {

/// How many of `size` rising entries are at most `value`. At a random value, std::upper_bound's branches
/// would be guessed wrong half the time.
template <class Number>
std::size_t count_up_to(const Number* entries, std::size_t size, Number value) {
  if (size == 0) return 0;
  std::size_t below = 0;
  for (; size > 1; size -= size / 2)
    below += size / 2 * static_cast<std::size_t>(entries[below + size / 2 - 1] <= value);
  return below + static_cast<std::size_t>(entries[below] <= value);
}

/// Its place in the list, to which it is added if it is new.
inline std::size_t place_among(double value, std::vector<double>& list) {
  if (std::ranges::find(list, value) == list.end()) list.push_back(value);
  return static_cast<std::size_t>(std::ranges::find(list, value) - list.begin());
}

}  // namespace bfkl
