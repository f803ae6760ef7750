// 64-bit XXH3 hashes, which find damage at many gigabytes a second.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

struct XXH3_state_s;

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

std::uint64_t checksum(Bytes bytes, std::uint64_t seed = 0);

/// The same hash of data that comes in parts, wherever it is cut.
class RunningChecksum {
 public:
  RunningChecksum();
  void add(Bytes bytes);
  std::uint64_t value() const;
  void reset();

 private:
  struct Release {
    void operator()(XXH3_state_s* state) const;
  };
  std::unique_ptr<XXH3_state_s, Release> state_;
};

}  // namespace bfkl
