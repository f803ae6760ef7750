// The kernel's vertices and the trajectory's logarithms of many ladders, a propagator a lane, at several
// couplings.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "bfkl/model.hpp"
#include "core/simd.hpp"
#include "physics/nll_kernel.hpp"
#include "sampler/trials/remainder_mesh.hpp"

namespace bfkl {

/// Entry i holds a propagator and the rung after it. A ladder's last propagator has no rung, and its vertex
/// means nothing. Momenta are in units of mu.
struct RungFactors {
  struct AtCoupling {
    NllCoefficients coefficients;
    AlignedVector<float> alpha_bar{};
    AlignedVector<float> vertex{};  ///< a result: Kernel::vertex
  };

  explicit RungFactors(const Model& model);

  /// Makes room for that many entries.
  void resize(std::size_t entries);

  /// Sets `logarithm` and each `vertex`.
  void evaluate();

  KernelKind kernel;
  std::shared_ptr<const RemainderMesh> remainders;  ///< beyond leading order
  std::size_t size = 0;
  AlignedVector<float> qx, qy, kx, ky;
  AlignedVector<float> logarithm;  ///< a result: `trajectory_logarithm`
  std::vector<AtCoupling> couplings;
};

}  // namespace bfkl
