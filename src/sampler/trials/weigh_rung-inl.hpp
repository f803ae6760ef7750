// The stages that put the rung's kernel into the weight.
#if defined(BFKL_SAMPLING_WEIGH_RUNG_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_WEIGH_RUNG_INL
#undef BFKL_SAMPLING_WEIGH_RUNG_INL
#else
#define BFKL_SAMPLING_WEIGH_RUNG_INL
#endif

#include "sampler/trials/rung-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

HWY_NOINLINE void weigh_by_coupling(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  Rates couplings(guide.rates, guide.rates.coupling);
  for (std::size_t i = 0; i < size; i += lanes) couplings.place(i, load(state.b[i]));
  for (std::size_t i = 0; i < size; i += lanes)
    store(state.factor[i], load(state.factor[i]) * couplings.at(i));
}

/// Over azimuth, K is x' d ln x' / sqrt((x - x')^2 + 2 (x + x') + 1). Here all is in units of the larger x.
HWY_NOINLINE void weigh_by_kernel(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats one = splat(1);
  const Floats log_x_end = splat(guide.model.log_x_end);
  PerLadder<float> masses;    // mu^2
  PerLadder<float> q_ratios;  // the smaller q
  PerLadder<float> gaps;      // the smaller x less 1
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats next_inverse_q = inverse_q_at(load(state.b[i]) + log_x_end);
    const Floats inverse_larger_q = hn::Min(load(state.inverse_q[i]), next_inverse_q);
    const Exponential q_ratio(hn::Abs(load(scratch.jump[i])) * splat(-0.5F));
    store(state.inverse_q[i], next_inverse_q);
    store(masses[i], inverse_larger_q * inverse_larger_q);
    store(q_ratios[i], q_ratio.value());
    store(gaps[i], q_ratio.less_one() * (q_ratio.value() + one));
  }
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats mass = load(masses[i]);
    const Floats q_ratio = load(q_ratios[i]);
    const Floats gap = load(gaps[i]);
    const Floats x_ratio = q_ratio * q_ratio;
    const Floats root = hn::Sqrt(hn::MulAdd(gap, gap, mass * hn::MulAdd(x_ratio + one, splat(2), mass)));
    const Floats kernel = hn::IfThenElse(load(scratch.jump[i]) < hn::Zero(df), x_ratio, one) / root;
    const Floats rho = load(state.rho[i]) * (q_ratio + q_ratio) / (one + x_ratio + mass + root);
    store(state.rho[i], hn::IfThenElseZero(rho > splat(1e-25F), rho));  // denormals are slow
    store(state.factor[i], hn::Max(load(state.factor[i]) * kernel, splat(2e-38F)));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
