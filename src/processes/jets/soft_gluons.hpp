// A trial's gluons below the resolution: a Poisson process in rapidity, drawn a gluon a lane.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "bfkl/ladder.hpp"
#include "core/random.hpp"
#include "core/simd.hpp"
#include "processes/jets/jet_guide.hpp"

namespace bfkl {

class SoftGluons {
 public:
  struct Soft {
    Gluon gluon;
    double k = 0;
    double boost = 0;   ///< exp(y)
    double volume = 0;  ///< one over its density in rapidity and in z = ln(1 + k^2 / mu^2)
  };

  struct alignas(64) Block {
    using Column = std::array<float, max_lanes>;

    Column dy;     ///< from the gluon before
    Column boost;  ///< exp(dy)
    Column k, kx, ky, volume;
  };

  SoftGluons(double mu, double first_y);

  double first_y() const { return first_y_; }

  /// The trial's number is below 2^52.
  void start(const Stream& stream, std::uint64_t trial, const SoftSpectrum& spectrum);

  /// Valid until the next call.
  std::span<const Soft> before(double y);

 private:
  void draw_block();

  float mu_;
  double first_y_;
  double first_boost_;
  Stream stream_;
  std::uint64_t trial_ = 0;
  const SoftSpectrum* spectrum_ = nullptr;
  std::vector<Soft> gluons_;
  std::size_t drawn_ = 0;
};

}  // namespace bfkl
