// What all vector code shares. Include it before any Highway header.
#pragma once

// On x86: AVX-512, AVX2 and a plain fallback. Other sets would only lengthen the build. The bits below
// HWY_AVX3 are its extensions, which differ between versions of Highway.
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | (HWY_AVX3 - 1) | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

#include <cstddef>
#include <new>
#include <string>
#include <vector>

namespace bfkl {

/// The most 32-bit lanes that vector code uses. Arrays are padded to it and sums are kept in this many
/// partial sums on every instruction set, so that the vector width cannot change a result.
constexpr std::size_t max_lanes = 16;

constexpr std::size_t padded(std::size_t count) {
  return (count + max_lanes - 1) / max_lanes * max_lanes;
}

template <class T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t alignment{64};

  CacheLineAllocator() = default;
  template <class U>
  explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), alignment)); }
  void deallocate(T* data, std::size_t /*count*/) { ::operator delete(data, alignment); }
  bool operator==(const CacheLineAllocator&) const = default;
};

template <class T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

template <class T>
struct UnfillingAllocator : CacheLineAllocator<T> {
  UnfillingAllocator() = default;
  template <class U>
  explicit UnfillingAllocator(const UnfillingAllocator<U>& /*other*/) {}

  void construct(T* place) { ::new (place) T; }
};

/// Its `resize` leaves new numbers unset, for columns that are about to be written.
template <class T>
using UnfilledVector = std::vector<T, UnfillingAllocator<T>>;

/// The instruction set that vector code runs on: "AVX-512", "AVX2", "plain", or Highway's name for another.
std::string instruction_set();

/// Whether that set has fused multiply-add. Sets that agree on this give the same bits.
bool has_fused_multiply_add();

/// The sets that this build and processor can run, best first.
std::vector<std::string> instruction_sets();

/// Makes all vector code use one of `instruction_sets()`, or throws std::invalid_argument.
/// Call it while no other thread samples.
void use_instruction_set(const std::string& name);

}  // namespace bfkl
