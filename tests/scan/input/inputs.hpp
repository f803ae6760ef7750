// Small inputs for the tests of the reader.
#pragma once

#include <string>
#include <vector>

#include "scan/input/reader.hpp"

/// Three lines, so that what is appended starts on line 4, still in [scan].
inline const std::string least_input = "[scan]\nalpha_s = 0.1\nY = 10\n";

inline bfkl::Config read_with(const std::string& more, const std::vector<std::string>& overrides = {},
                              bfkl::InputUse use = bfkl::InputUse::looking) {
  return bfkl::parse_input(least_input + more, "in.toml", overrides, use);
}

/// The message that the input is refused with, or "accepted".
inline std::string refusal_of(const std::string& text, const std::vector<std::string>& overrides = {},
                              bfkl::InputUse use = bfkl::InputUse::looking) {
  try {
    bfkl::parse_input(text, "in.toml", overrides, use);
  } catch (const bfkl::InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) all += text;
  return all;
}
