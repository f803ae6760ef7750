// Counter-based random numbers (Philox4x32-10). A number is a pure function of its stream, purpose, trial and
// step, so it cannot depend on ranks, threads, vector lanes or interruptions.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace bfkl {

/// 96 bits that name a stream: Philox's key and the last word of its counter.
struct Stream {
  std::uint32_t key0 = 0;
  std::uint32_t key1 = 0;
  std::uint32_t salt = 0;

  bool operator==(const Stream&) const = default;
};

/// Keeps the consumers of one stream apart.
enum class Purpose : std::uint32_t {
  rungs,
  ends,
  azimuths,
  metropolis_moves,
  metropolis_schedule,
  paper_ladders,
  paper_walkers,
  paper_resampling,
};

/// The counter is (low word of trial, purpose << purpose_shift | high word of trial, step, salt).
constexpr int purpose_shift = 24;

using RandomBlock = std::array<std::uint32_t, 4>;

/// The stream named by a list of words. Lists that differ anywhere give unrelated streams.
Stream make_stream(std::span<const std::uint64_t> identity);

/// `trial` is below 2^56.
RandomBlock random_block(const Stream& stream, Purpose purpose, std::uint64_t trial, std::uint32_t step);

/// The middle of one of 2^32 equal parts of (0, 1).
constexpr double to_uniform(std::uint32_t word) {
  return (word + 0.5) * 0x1p-32;
}

/// Successive uniform numbers of one trial, for scalar code.
class RandomSequence {
 public:
  RandomSequence(const Stream& stream, Purpose purpose, std::uint64_t trial)
      : stream_(stream), purpose_(purpose), trial_(trial) {}

  double uniform() {
    if (used_ == block_.size()) {
      block_ = random_block(stream_, purpose_, trial_, step_++);
      used_ = 0;
    }
    return to_uniform(block_[used_++]);
  }

 private:
  Stream stream_;
  Purpose purpose_;
  std::uint64_t trial_;
  std::uint32_t step_ = 0;
  RandomBlock block_{};
  std::size_t used_ = block_.size();
};

}  // namespace bfkl
