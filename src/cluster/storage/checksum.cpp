#include "cluster/storage/checksum.hpp"

#include <xxhash.h>
#ifdef BFKL_HAVE_XXH_DISPATCH
#include <xxh_x86dispatch.h>  // redirects the calls below
#endif

#include <new>

namespace bfkl {

std::uint64_t checksum(Bytes bytes, std::uint64_t seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

RunningChecksum::RunningChecksum() : state_(XXH3_createState()) {
  if (!state_) throw std::bad_alloc();
  reset();
}

void RunningChecksum::add(Bytes bytes) {
  if (!bytes.empty()) XXH3_64bits_update(state_.get(), bytes.data(), bytes.size());
}

std::uint64_t RunningChecksum::value() const {
  return XXH3_64bits_digest(state_.get());
}

void RunningChecksum::reset() {
  XXH3_64bits_reset(state_.get());
}

void RunningChecksum::Release::operator()(XXH3_state_s* state) const {
  XXH3_freeState(state);
}

}  // namespace bfkl
