// A batch of weighted trial ladders, grown side by side a rung at a time.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>

#include "core/random.hpp"
#include "core/simd.hpp"
#include "physics/nll_remainder.hpp"
#include "sampler/guide/first_propagators.hpp"
#include "sampler/guide/guide.hpp"
#include "sampler/trials/ladder_records.hpp"
#include "sampler/trials/remainder_mesh.hpp"

namespace bfkl {

constexpr std::size_t max_batch = 512;

/// The log weight of a ladder that has left the allowed region.
constexpr float lost = -1e30F;

/// One value a ladder. The extra line takes a last vector store, and keeps the arrays apart in the cache.
template <class T>
struct alignas(64) PerLadder : std::array<T, max_batch + max_lanes> {};

/// A point in the guide's units.
struct TrialPoint {
  const Guide* guide = nullptr;
  const FirstPropagators* first_propagators = nullptr;  ///< between free ends
  float Y = 0;                                          ///< in plain rapidity
  float rapidity_unit = 0;                              ///< 1 / alpha_bar(0)
  float spare_Y = 0;   ///< what is left of Y once the ends' least intervals and the constraint have theirs
  float log_unit = 0;  ///< the log weight that becomes a weight of 1
  bool with_cosines = true;   ///< whether the records need them
  bool draws_angles = false;  ///< whether each rung gets its turn, and the vertex there
  bool weighs_ends = true;    ///< whether the weights hold the impact factors
  // Beyond leading order.
  std::shared_ptr<const NllRemainder> remainder{};
  std::shared_ptr<const RemainderMesh> mesh{};  ///< for a target with angles
};

/// The growing ladders, in the guide's units. A weight's size is factor exp(log_weight).
struct LadderStates {
  PerLadder<std::int32_t> index;                    ///< in the batch
  std::array<PerLadder<std::int32_t>, 3> sequence;  ///< of WordSequences
  PerLadder<float> b;
  PerLadder<float> inverse_q;  ///< mu / q
  PerLadder<float> spare_Y;
  PerLadder<float> factor;
  PerLadder<float> log_weight;
  PerLadder<float> regge;  ///< the sum of decay times interval, beyond the least ones
  std::array<PerLadder<float>, 3>
      cosines;                 ///< the products so far. Under the wrapped Cauchy law only the first is kept.
  PerLadder<float> half_used;  ///< half of what the constraint took at the rung before
  PerLadder<float> detours;    ///< the spare rapidity that the constraint took
  std::uint32_t words_drawn = 0;  ///< by each
};

/// The states that ladders ended in, by index. `b` and `spare_Y` are those of the last propagator.
struct FinishedLadders {
  PerLadder<float> b, spare_Y, factor, log_weight, regge, detours;
  PerLadder<float> sign;  ///< it seldom changes, so it is kept here from the start
};

/// What the stages of one rung hand on.
struct RungScratch {
  std::array<PerLadder<std::int32_t>, 3> words;  ///< random; the third is for the turn
  PerLadder<std::int32_t> row;
  PerLadder<std::int32_t> cell;
  PerLadder<float> spare_Y_remainder;  ///< what rounding took from the spare rapidity beside the interval
  PerLadder<float> ending;             ///< the probability that this rung is the last
  PerLadder<float> phi;
  PerLadder<float> phi_per_u;
  PerLadder<float> jump;                      ///< ln(x'/x)
  PerLadder<float> ends;                      ///< a mask
  PerLadder<float> end_b, end_jump;           ///< of a last rung to a free end
  PerLadder<float> mass, q_ratio, root, rho;  ///< see `weigh_by_propagator`
};

/// What a batch keeps of its trials. Each choice includes those before it, and takes more of the cache.
enum class Kept {
  ladders,  ///< the records' values for whole ladders
  rungs,    ///< their rows
  replay,   ///< what it takes to rebuild a ladder in doubles
};

struct TrialBatch {
  Stream stream;
  std::uint64_t first_trial = 0;
  /// Between free ends the caller may shorten each ladder's Y by this. Its records' rapidities then start
  /// there.
  std::array<double, max_batch> shortfall{};
  LadderRecords records;
  Kept kept = Kept::replay;
  AlignedVector<float> b_after;
  AlignedVector<float> fine_jump;  ///< ln(x'/x) or, from above far_log_x, the rung map's phi
  AlignedVector<float> turn;       ///< empty unless the target has angles

  FinishedLadders finished;
  PerLadder<float> first_b;
  PerLadder<float> u_acceptance;
  PerLadder<float> accepted_weight;  ///< 0 if rejected, its sign if accepted, or its weight if over the bound

  LadderStates growing;  ///< packed
  RungScratch scratch;

  /// Gives a trial another weight, and takes von Neumann's step again.
  void reweigh(std::size_t index, float weight) {
    const bool is_accepted = u_acceptance[index] < std::abs(weight);
    records.weight[index] = weight;
    accepted_weight[index] =
        static_cast<float>(is_accepted) * std::copysign(std::max(std::abs(weight), 1.0F), weight);
  }
};

/// Fills `batch` with trials first_trial .. first_trial + count - 1, where count <= max_batch.
void grow_trials(const TrialPoint& point, const Stream& stream, std::uint64_t first_trial, std::size_t count,
                 TrialBatch& batch);

}  // namespace bfkl
