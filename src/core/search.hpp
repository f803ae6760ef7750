// Binary search for random values, at which std::upper_bound's branches would be guessed wrong half the time.
#pragma once

#include <cstddef>

namespace bfkl {

/// How many of `size` rising entries are at most `value`.
template <class Number>
std::size_t count_up_to(const Number* entries, std::size_t size, Number value) {
  if (size == 0) return 0;
  std::size_t below = 0;
  for (; size > 1; size -= size / 2)
    below += size / 2 * static_cast<std::size_t>(entries[below + size / 2 - 1] <= value);
  return below + static_cast<std::size_t>(entries[below] <= value);
}

}  // namespace bfkl
