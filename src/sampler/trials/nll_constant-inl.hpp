// The part of the next-to-leading vertex that depends on L alone; see physics/nll_kernel.hpp.
#if defined(BFKL_SAMPLING_NLL_CONSTANT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_NLL_CONSTANT_INL
#undef BFKL_SAMPLING_NLL_CONSTANT_INL
#else
#define BFKL_SAMPLING_NLL_CONSTANT_INL
#endif

#include "core/float_math-inl.hpp"
#include "physics/nll_kernel.hpp"
#include "sampler/trials/guide_lookup-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

HWY_INLINE Floats rounded(double value) {
  return splat(static_cast<float>(value));
}

/// Sets `constants` to (a + a^2 S + D(L)) / a for a row of rungs.
HWY_INLINE void find_nll_constants(KernelKind kind, const NllCoefficients& c, const PerLadder<float>& as,
                                   const PerLadder<float>& Ls, std::size_t size,
                                   PerLadder<float>& constants) {
  if (kind == KernelKind::nll) {
    for (std::size_t i = 0; i < size; i += lanes) {
      const Floats L = load(Ls[i]);
      store(constants[i], hn::MulAdd(load(as[i]), hn::MulAdd(L * L, splat(-0.25F), rounded(c.S)), splat(1)));
    }
    return;
  }
  const auto A_over_a = [&](std::size_t i)
                            HWY_ATTR { return hn::MulAdd(load(as[i]), rounded(c.A_slope), splat(1)); };
  Rates bessel(bessel_ratio().in_floats(), 0);
  for (std::size_t i = 0; i < size; i += lanes)
    bessel.place(i, hn::Sqrt(splat(2) * load(as[i]) * A_over_a(i)) * load(Ls[i]));
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats exponent = rounded(c.B) * load(as[i]) * load(Ls[i]);
    const Floats damping = Exponential(hn::Max(exponent, splat(-50))).value();
    store(constants[i], hn::MulAdd(damping * bessel.at(i), A_over_a(i),
                                   hn::MulSub(load(as[i]), rounded(c.S - c.A_slope), exponent)));
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
