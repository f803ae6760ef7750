// Exact ladders for a program of your own, without MPI or files.
#pragma once

#include <cstdint>
#include <memory>

#include "bfkl/ladder.hpp"
#include "bfkl/model.hpp"

namespace bfkl {

/// A cross section and one standard deviation of it.
struct CrossSection {
  double value = 0;
  double error = 0;
};

/// Gives the ladders that bfklmpi stores for the same model, Y, seed and chain, with `sweeps = 0`.
/// Use one generator a thread; different seeds or chains are independent.
class Generator {
 public:
  /// Throws std::invalid_argument if the model or Y is outside the limits of bfklmpi's input.
  Generator(const Model& model, double Y, std::uint64_t seed = 1, std::uint64_t chain = 0);
  Generator(Generator&& other) noexcept;
  Generator& operator=(Generator&& other) noexcept;
  ~Generator();

  /// The next accepted ladder, valid until the next call. Weigh it by its `weight`.
  const Ladder& next();

  /// From all trials so far, and zero before `next`: G(Y) in GeV^-2, for dijets the ratio to the Born term,
  /// and for impact factors their convolution.
  CrossSection cross_section() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace bfkl
