// Kernel::moment of physics/nll_kernel.cpp, a ladder a lane, over alpha_bar(0).
#if defined(BFKL_SAMPLING_NLL_VERTEX_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_NLL_VERTEX_INL
#undef BFKL_SAMPLING_NLL_VERTEX_INL
#else
#define BFKL_SAMPLING_NLL_VERTEX_INL
#endif

#include "physics/nll_remainder.hpp"
#include "sampler/trials/nll_constant-inl.hpp"
#include "sampler/trials/weigh_rung-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// What a row of rungs' vertices need whatever the angle, with all squared momenta in units of the larger x,
/// as `weigh_by_propagator` left them.
class NllScales {
 public:
  HWY_INLINE explicit NllScales(const Rung& rung)
      : c(rung.guide.model.couplings.running.n_f),
        remainders(rung.point.remainder->moment(0).in_floats(), 0),
        rung_(rung) {
    for (std::size_t i = 0; i < rung.size; i += lanes) find_scales(i);
    find_couplings();
    find_leading_parts(rung.guide.model.couplings.kernel, c, a, L, rung.size, leading_part);
  }

  const float* remainder_table(int m) const { return rung_.point.remainder->moment(m).in_floats().data(); }

  /// NllRemainder::asymptote, from the coefficients that cancel it.
  HWY_INLINE Floats asymptote(std::size_t i) const {
    return hn::MulAdd(rounded(c.B + c.b / 2), load(L[i]), rounded(c.A_slope - c.S));
  }

  NllCoefficients c;
  Rates remainders;  ///< placed at sqrt(L)
  PerLadder<float> a, r, L, unseen, leading_part;
  PerLadder<float> reach;  ///< r root / (s s')

 private:
  HWY_INLINE void find_scales(std::size_t i) {
    const RungScratch& scratch = rung_.scratch;
    const Floats mass = load(scratch.mass[i]);
    const Floats root = load(scratch.root[i]);
    const Floats larger = splat(1) + mass;
    const Floats r_squared = (load(scratch.q_ratio[i]) * load(scratch.q_ratio[i]) + mass) / larger;
    store(r[i], hn::Sqrt(r_squared));
    store(L[i], hn::ZeroIfNegative(hn::Neg(log_of(r_squared))));
    store(unseen[i], unseen_softness(i, root));
    store(reach[i], root / larger);
    remainders.place(i, hn::Sqrt(load(L[i])));
  }

  /// ln of the true root over the one in floats. They differ for a soft rung above far_log_x, where the true
  /// one is 2 cosh(phi) mu / q.
  HWY_INLINE Floats unseen_softness(std::size_t i, Floats root) const {
    const Floats log_x = load(rung_.batch.records.log_x_before[rung_.record + i]);
    const Flags held = hn::And(log_x > splat(far_log_x), root < splat(1e-6F));
    if (hn::AllFalse(df, held)) return hn::Zero(df);
    const Floats phi = hn::Abs(load(rung_.scratch.phi[i]));
    const Floats cosh_excess = log_one_plus(Exponential(hn::Min(phi, splat(20)) * splat(-2)).value());
    return hn::IfThenElseZero(held, phi + cosh_excess - log_x * splat(0.5F) - log_of(root));
  }

  HWY_INLINE void find_couplings() {
    const Guide& guide = rung_.guide;
    const float unit = 1 / rung_.point.rapidity_unit;
    if (guide.model.couplings.alpha_s) {
      std::fill_n(a.begin(), padded(rung_.size), unit);
      return;
    }
    Rates couplings(guide.rates.coupling, guide.rates.first_piece);
    for (std::size_t i = 0; i < rung_.size; i += lanes) {
      couplings.place(i, hn::NegMulAdd(load(rung_.scratch.jump[i]), splat(0.5F), load(rung_.state.b[i])));
    }
    for (std::size_t i = 0; i < rung_.size; i += lanes) store(a[i], couplings.at(i) * splat(unit));
  }

  const Rung& rung_;
};

class NllVertices {
 public:
  HWY_INLINE explicit NllVertices(const Rung& rung) : rung_(rung), scales_(rung) {
    for (std::size_t i = 0; i < rung.size; i += lanes) find_logarithm(i);
  }

  HWY_INLINE Floats mean(std::size_t i) const {
    const Floats remainder =
        hn::MulAdd(scales_.remainders.at(i) * load(scales_.r[i]), load(scales_.r[i]) * load(scales_.reach[i]),
                   scales_.asymptote(i) * load(excess_[i]));
    return combine(i, load(scales_.leading_part[i]), load(logarithm_[i]), remainder);
  }

  /// Calls `use(i, moment)` for each vector. m is from 1 to 3.
  template <class Use>
  HWY_INLINE void for_moments(int m, Use use) const {
    const float* const table = scales_.remainder_table(m);
    for (std::size_t i = 0; i < rung_.size; i += lanes) {
      const Floats rho = load(rung_.scratch.rho[i]);
      const Floats rho_squared = hn::Max(rho * rho, splat(1e-20F));
      const Floats log_one_less = log_of(load(rung_.scratch.root[i]) / load(C_[i])) + load(scales_.unseen[i]);
      Floats series = hn::Zero(df);
      for (int k = m + 10; k > m; --k) series = (series + splat(1 / static_cast<float>(k))) * rho_squared;
      Floats tail = hn::Neg(log_one_less);
      Floats logarithm = hn::MulAdd(load(scales_.L[i]), splat(0.5F), load(logarithm_[i])) - log_one_less;
      Floats rho_power = splat(1);
      Floats remainder = scales_.remainders.at(i, table) * load(scales_.reach[i]);
      for (int k = 1; k <= m; ++k) {
        tail = tail / hn::Max(rho_squared, splat(0.25F)) - splat(1 / static_cast<float>(k));
        logarithm = logarithm - splat(1 / static_cast<float>(k));
        rho_power = rho_power * hn::Max(rho, splat(1e-12F));  // denormals are slow
        if (m % 2 == 1) remainder = remainder * hn::Max(load(scales_.r[i]), splat(1e-11F));
      }
      logarithm = logarithm - hn::IfThenElse(rho_squared < splat(0.25F), series, tail);
      const Floats constant =
          nll_constant(scales_.c, load(scales_.leading_part[i]), load(scales_.a[i]), load(scales_.L[i]));
      use(i, combine(i, rho_power * constant, rho_power * logarithm, remainder));
    }
  }

 private:
  HWY_INLINE void find_logarithm(std::size_t i) {
    const RungScratch& scratch = rung_.scratch;
    const Floats mass = load(scratch.mass[i]);
    const Floats root = load(scratch.root[i]);
    const Floats x_ratio = load(scratch.q_ratio[i]) * load(scratch.q_ratio[i]);
    const Floats larger = splat(1) + mass;
    const Floats C = (larger + x_ratio + root) * splat(0.5F);
    const Floats unseen = load(scales_.unseen[i]);
    const Floats reach = load(scales_.reach[i]);
    const Floats smaller = x_ratio / larger;
    const Floats excess =
        smaller * (hn::MulAdd(mass, splat(4), x_ratio) / larger - splat(2)) / (reach + splat(1));
    // The logarithm's argument is near 0 for a soft rung. For a hard one it is near 1, and `rise` above that.
    const Floats ratio = reach * root / C;
    const Floats rise = hn::MulSub(excess, excess + splat(1.5F), smaller * splat(0.5F)) * larger / C;
    const Floats rounding = hn::IfThenElseZero(ratio > splat(0.9F), rise - (ratio - splat(1)));
    store(C_[i], C);
    store(excess_[i], excess);
    store(logarithm_[i],
          hn::IfThenElse(hn::Abs(rise) < splat(1e-4F), hn::NegMulAdd(rise, rise * splat(0.5F), rise),
                         log_of(ratio) + rounding) +
              unseen + unseen);
  }

  HWY_INLINE Floats combine(std::size_t i, Floats constant_term, Floats logarithm, Floats remainder) const {
    const Floats a = load(scales_.a[i]);
    const Floats correction = hn::NegMulAdd(rounded(scales_.c.b), logarithm, remainder);
    return a * splat(rung_.point.rapidity_unit) * hn::MulAdd(a, correction, constant_term);
  }

  const Rung& rung_;
  NllScales scales_;
  PerLadder<float> C_;
  PerLadder<float> logarithm_;  // the mean of ln(kappa^2 / (s s')), less L / 2
  PerLadder<float> excess_;     // the reach less 1
};

HWY_NOINLINE void weigh_by_nll_vertex(const Rung& rung) {
  weigh_by_vertex(rung, NllVertices(rung));
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
