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

/// Sets `parts` to (D(L) + A + B a^2 L) / a for a row of rungs.
HWY_INLINE void find_leading_parts(KernelKind kind, const NllCoefficients& c, const PerLadder<float>& as,
                                   const PerLadder<float>& Ls, std::size_t size, PerLadder<float>& parts) {
  const auto A_over_a = [&](std::size_t i)
                            HWY_ATTR { return hn::MulAdd(load(as[i]), rounded(c.A_slope), splat(1)); };
  if (kind == KernelKind::nll) {
    for (std::size_t i = 0; i < size; i += lanes) {
      const Floats L = load(Ls[i]);
      store(parts[i], hn::MulAdd(load(as[i]) * L, hn::MulAdd(L, splat(-0.25F), rounded(c.B)), A_over_a(i)));
    }
    return;
  }
  Rates bessel(bessel_ratio().in_floats(), 0);
  for (std::size_t i = 0; i < size; i += lanes)
    bessel.place(i, hn::Sqrt(splat(2) * load(as[i]) * A_over_a(i)) * load(Ls[i]));
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats damping = Exponential(hn::Max(rounded(c.B) * load(as[i]) * load(Ls[i]), splat(-50))).value();
    store(parts[i], damping * bessel.at(i) * A_over_a(i));
  }
}

/// (a + a^2 S + D(L)) / a, from that part.
HWY_INLINE Floats nll_constant(const NllCoefficients& c, Floats leading_part, Floats a, Floats L) {
  return hn::MulAdd(a, hn::NegMulAdd(rounded(c.B), L, rounded(c.S - c.A_slope)), leading_part);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
