// The kinds of value that keys take, read from the input and written as TOML.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "measure/process/key.hpp"
#include "scan/input/document.hpp"

namespace bfkl::input {

/// A value in the input, and where it stands.
struct Entry {
  const Node* node = nullptr;
  Place place;
  bool stored = false;  ///< with results, so its bounds were checked by the rules of its day

  double number(const Interval& allowed) const;
  std::uint64_t count(std::uint64_t least, std::uint64_t most) const;
  std::string string() const;

  /// The index of the value among `words`, in any letter case.
  std::size_t choice(std::span<const std::string_view> words) const;

  /// Whether the value is `word`, in any letter case.
  bool is(std::string_view word) const;

  /// An item of this list or table.
  Entry part(const Node& item) const;
};

std::string toml_string(std::string_view text);

/// As in "T" or "L".
std::string either_of(std::span<const std::string_view> words);

}  // namespace bfkl::input
