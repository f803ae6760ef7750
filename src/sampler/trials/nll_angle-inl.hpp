// The stage that gives a rung of the next-to-leading kernel its angle, as guide/angle_proposal.hpp does, and
// weighs it by the vertex at that angle. Such a vertex may change its sign with the angle, so these trials
// have a guide of their own, and von Neumann's step comes after the angles. That keeps the weights at +-1.
#if defined(BFKL_SAMPLING_NLL_ANGLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_NLL_ANGLE_INL
#undef BFKL_SAMPLING_NLL_ANGLE_INL
#else
#define BFKL_SAMPLING_NLL_ANGLE_INL
#endif

#include "sampler/guide/angle_proposal.hpp"
#include "sampler/trials/nll_vertex-inl.hpp"
#include "sampler/trials/remainder_lookup-inl.hpp"
#include "sampler/trials/turns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// One row of rungs. With the sine s and cosine c of pi turn / 2, and the Cauchy width w, kappa^2 is its
/// least value over `spread` = c^2 + w^2 s^2.
class NllAngles {
 public:
  HWY_INLINE explicit NllAngles(const Rung& rung)
      : rung_(rung), scales_(rung), turn_(&rung.batch.turn[rung.record]) {
    find_terms();
    for (std::size_t i = 0; i < rung.size; i += lanes) propose(i);
    find_vertices();
  }

  /// The vertex over the density of its turn.
  HWY_INLINE Floats mean(std::size_t i) const { return load(vertex_[i]); }

 private:
  static constexpr std::size_t nodes = AngleProposal::nodes;

  /// The vertex is a (constant + strength (F / r) / spread + a b ln(spread)).
  HWY_NOINLINE void find_terms() {
    const RungScratch& scratch = rung_.scratch;
    const NllCoefficients& c = scales_.c;
    for (std::size_t i = 0; i < rung_.size; i += lanes) {
      const Floats a = load(scales_.a[i]), L = load(scales_.L[i]);
      const Floats sum = load(scratch.q_ratio[i]) + splat(1);
      const Floats width = load(scratch.root[i]) / hn::MulAdd(sum, sum, load(scratch.mass[i]));
      const Floats least = load(scales_.reach[i]) * width;  // r kappa^2 / (s s')
      const Floats logarithm =
          hn::MulAdd(load(scales_.unseen[i]), splat(2), hn::MulAdd(L, splat(0.5F), log_of(least)));
      store(width_[i], width);
      store(strength_[i], a * least);
      store(constant_[i],
            hn::NegMulAdd(a * rounded(c.b), logarithm, nll_constant(c, load(scales_.leading_part[i]), a, L)));
    }
    // NllRemainder::sketch.
    const std::array tables{scales_.remainder_table(0), scales_.remainder_table(1),
                            scales_.remainder_table(2)};
    for (std::size_t i = 0; i < rung_.size; i += lanes) {
      const Floats r = load(scales_.r[i]), strength = load(strength_[i]);
      const Floats second = scales_.remainders.at(i, tables[2]);
      const Floats mean = hn::MulAdd(scales_.remainders.at(i, tables[0]), r * r, scales_.asymptote(i));
      store(powers_[0][i], hn::NegMulAdd(second, splat(2), mean) * strength);
      store(powers_[1][i], scales_.remainders.at(i, tables[1]) * (r + r) * strength);
      store(powers_[2][i], second * splat(4) * strength);
    }
  }

  /// AngleProposal::draw. Leaves the inverse of the density in `vertex_`.
  HWY_INLINE void propose(std::size_t i) {
    const Floats width_squared = load(width_[i]) * load(width_[i]);
    const Floats log_slope = load(scales_.a[i]) * rounded(scales_.c.b);
    alignas(64) std::array<float, nodes * lanes> sizes, areas;
    Floats largest = hn::Zero(df);
    for (std::size_t node = 0; node < nodes; ++node) {
      const Floats run_squared = splat(run_squares_[node]);
      const Floats spread = hn::MulAdd(width_squared, splat(1) - run_squared, run_squared);
      const Floats inverse = splat(1) / spread;
      const Floats cosine = hn::MulSub(run_squared + run_squared, inverse, splat(1));
      const Floats remainder = hn::MulAdd(hn::MulAdd(load(powers_[2][i]), cosine, load(powers_[1][i])),
                                          cosine, load(powers_[0][i]));
      const Floats size =
          hn::Abs(hn::MulAdd(log_slope, log_of(spread), hn::MulAdd(remainder, inverse, load(constant_[i]))));
      store(sizes[node * lanes], size);
      largest = hn::Max(largest, size);
    }
    const Floats floor = hn::MulAdd(largest, rounded(AngleProposal::least_share), splat(1e-12F));
    const auto size_at = [&](std::size_t node) HWY_ATTR { return hn::Max(load(sizes[node * lanes]), floor); };
    const auto length_at = [](std::size_t node) {
      return AngleProposal::turns[node + 1] - AngleProposal::turns[node];
    };
    Floats mass = hn::Zero(df);
#pragma GCC unroll 16
    for (std::size_t node = 0; node + 1 < nodes; ++node) {
      store(areas[node * lanes], mass);
      mass = hn::MulAdd(size_at(node) + size_at(node + 1), rounded(length_at(node) / 2), mass);
    }

    const Floats level = hn::Abs(load(turn_[i])) * mass;
    Floats rest = level, start = hn::Zero(df), low = size_at(0), slope = hn::Zero(df);
#pragma GCC unroll 16
    for (std::size_t node = 0; node + 1 < nodes; ++node) {
      const Flags reached = load(areas[node * lanes]) < level;
      rest = hn::IfThenElse(reached, level - load(areas[node * lanes]), rest);
      start = hn::IfThenElse(reached, rounded(AngleProposal::turns[node]), start);
      low = hn::IfThenElse(reached, size_at(node), low);
      slope =
          hn::IfThenElse(reached, (size_at(node + 1) - size_at(node)) * rounded(1 / length_at(node)), slope);
    }
    const Floats size = hn::Sqrt(hn::Max(hn::MulAdd(slope + slope, rest, low * low), floor * floor));
    const Floats turn = hn::Min(start + (rest + rest) / (low + size), splat(1 - 0x1p-24F));
    store(turn_[i], hn::CopySignToAbs(turn, load(turn_[i])));
    store(vertex_[i], mass / size);
  }

  HWY_NOINLINE void find_vertices() {
    RemainderLookup remainders(*rung_.point.mesh);
    PerLadder<float> spreads;
    for (std::size_t i = 0; i < rung_.size; i += lanes) {
      const Floats rise = load(width_[i]) * quarter_sine(load(turn_[i]));
      const Floats run = quarter_cosine(load(turn_[i]));
      store(spreads[i], hn::MulAdd(rise, rise, run * run));
      remainders.place(i, load(scales_.L[i]), rise, run);
    }
    for (std::size_t i = 0; i < rung_.size; i += lanes) {
      const Floats a = load(scales_.a[i]), spread = load(spreads[i]);
      const Floats over_a =
          hn::MulAdd(a * rounded(scales_.c.b), log_of(spread),
                     hn::MulAdd(load(strength_[i]), remainders.at(i) / spread, load(constant_[i])));
      store(vertex_[i], load(vertex_[i]) * over_a * a * splat(rung_.point.rapidity_unit));
    }
  }

  static const std::array<float, nodes>& run_squares() {
    static const std::array<float, nodes> squares = [] {
      std::array<float, nodes> values{};
      for (std::size_t node = 0; node < nodes; ++node) {
        const double sine = AngleProposal::sines()[node];
        values[node] = static_cast<float>((1 - sine) * (1 + sine));
      }
      return values;
    }();
    return squares;
  }

  const Rung& rung_;
  const std::array<float, nodes>& run_squares_ = run_squares();
  NllScales scales_;
  float* turn_;  // even at first
  PerLadder<float> width_, strength_, constant_, vertex_;
  std::array<PerLadder<float>, 3> powers_;  // of cos(phi) in the sketch of F / r, times the strength
};

HWY_NOINLINE void weigh_by_nll_angle(const Rung& rung) {
  PerLadder<float> values;
  weigh_by_mean(rung, NllAngles(rung), values);
  flip_negative(rung, values);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
