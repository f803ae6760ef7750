#include "core/random.hpp"

#include <Random123/philox.h>
#include <Random123/threefry.h>

namespace bfkl {

Stream make_stream(std::span<const std::uint64_t> identity) {
  // Each word keys one encryption of the running state.
  threefry2x64_ctr_t state{{0, identity.size()}};
  for (const std::uint64_t word : identity) state = r123::Threefry2x64()(state, {{word, state[0]}});
  return {static_cast<std::uint32_t>(state[0]), static_cast<std::uint32_t>(state[0] >> 32),
          static_cast<std::uint32_t>(state[1])};
}

RandomBlock random_block(const Stream& stream, Purpose purpose, std::uint64_t trial, std::uint32_t step) {
  const std::uint32_t high =
      static_cast<std::uint32_t>(purpose) << purpose_shift | static_cast<std::uint32_t>(trial >> 32);
  const philox4x32_ctr_t counter{{static_cast<std::uint32_t>(trial), high, step, stream.salt}};
  const philox4x32_ctr_t block = r123::Philox4x32()(counter, {{stream.key0, stream.key1}});
  return {block[0], block[1], block[2], block[3]};
}

}  // namespace bfkl
