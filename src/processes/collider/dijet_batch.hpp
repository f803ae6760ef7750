// What the vector code of a collider's trials reads and writes, beside the radial trials themselves.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "physics/collider.hpp"
#include "physics/nll_kernel.hpp"
#include "processes/collider/collider_guide.hpp"
#include "sampler/trials/trial_batch.hpp"

namespace bfkl {

/// At most this many values of xi_r, and of xi_f, are weighed at once.
constexpr std::size_t most_factors = 3;

struct DijetPoint {
  DijetPoint(Model own_model, Collider own_collider, double Y);

  /// A scale choice, by its places among the distinct factors.
  struct Choice {
    std::size_t coupling = 0;
    std::size_t density = 0;
  };

  Model model;
  Collider collider;
  ColliderGuide guide;
  double log_mu;
  std::vector<double> log_xi_r;
  std::vector<double> log_xi_f;
  std::vector<NllCoefficients> coefficients;  ///< one for each xi_r
  std::vector<Choice> choices;
  FloatMesh alpha_s;
  FloatMesh F;
};

/// What a ladder's rungs add up to, once they have their angles. Those up to `cos_phi` start at 0.
struct RungSum {
  enum : std::size_t {
    backward,  ///< over the gluons, the sums of k exp(-y) and k exp(y), in units of mu
    forward,
    first_order,  ///< over all intervals but the last, the sums of dy l and dy l^2; l is
                  ///< `trajectory_logarithm`
    second_order,
    half_used,  ///< by the constraint, in the last rung
    sin_phi,    ///< of the last propagator's direction
    /// For each xi_r, the product of the vertices is `vertices` times 2^`vertex_octaves`. Each vertex is over
    /// the guide's alpha_bar(0).
    vertex_octaves,
    cos_phi = vertex_octaves + most_factors,
    vertices,
    ladder_alpha_bar = vertices + most_factors,  ///< for each xi_r, unless the coupling runs
    count = ladder_alpha_bar + most_factors,
  };
};
using TurnedLadders = std::array<PerLadder<float>, RungSum::count>;

struct DijetBatch {
  PerLadder<float> bin_share;  ///< Y's place in its bin
  PerLadder<float> Y;
  PerLadder<float> u_rapidity;
  PerLadder<float> y_a;
  PerLadder<float> volume;  ///< one over the density of Y's place and of y_a; 0 if the energy leaves no room
  TurnedLadders turned;
  // The weight of a scale choice is the radial one times the volume and one of each of these.
  std::array<PerLadder<float>, most_factors> couplings;
  std::array<PerLadder<float>, most_factors> densities;
};

/// `trajectory_logarithm` against ln x, as `Rates` reads it.
const AlignedVector<float>& trajectory_logarithms();

// The steps of a batch, in order.

/// Sets Y, and the radial batch's shortfalls, before the radial trials are grown.
void draw_separations(const DijetPoint& point, const Stream& stream, std::uint64_t first_trial,
                      std::size_t count, TrialBatch& radial, DijetBatch& batch);

/// Starts `turned`, with each ladder's coupling.
void set_couplings(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
                   DijetBatch& batch);

/// Gives the rungs their angles, as `replay` will, and fills `turned`. An angle follows the wrapped Cauchy
/// law, and the vertex at that angle goes into the weight.
void turn_rungs(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
                DijetBatch& batch);

/// Draws y_a, and finds the factors of the weights.
void weigh_ends(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
                DijetBatch& batch);

}  // namespace bfkl
