// SFC32 in plain integers, as its author states it, for tests that follow a trial's random words.
#pragma once

#include <bit>
#include <cstdint>

namespace bfkl::test {

struct PlainSequence {
  std::uint32_t next() {
    const std::uint32_t word = a + b + counter++;
    a = b ^ (b >> 9);
    b = 9 * c;
    c = std::rotl(c, 21) + word;
    return word;
  }

  std::uint32_t a, b, c;
  std::uint32_t counter = 0;
};

}  // namespace bfkl::test
