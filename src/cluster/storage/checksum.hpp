// 64-bit XXH3 hashes, which find damage at many gigabytes a second.
#pragma once

#include <xxhash.h>

#include <cstddef>
#include <cstdint>
#include <span>

namespace bfkl {

using Bytes = std::span<const std::byte>;

/// The bytes of a contiguous container.
template <class Container>
Bytes bytes_of(const Container& values) {
  return std::as_bytes(std::span(values));
}

template <class Plain>
Bytes object_bytes(const Plain& object) {
  return std::as_bytes(std::span(&object, 1));
}

inline std::uint64_t checksum(Bytes bytes, std::uint64_t seed = 0) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

/// The same hash of data that comes in parts, wherever it is cut.
class RunningChecksum {
 public:
  RunningChecksum() { reset(); }

  void add(Bytes bytes) { XXH3_64bits_update(&state_, bytes.data(), bytes.size()); }
  std::uint64_t value() const { return XXH3_64bits_digest(&state_); }
  void reset() { XXH3_64bits_reset(&state_); }

 private:
  XXH3_state_t state_{};
};

}  // namespace bfkl
