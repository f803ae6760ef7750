// Propagators in vectors of doubles. Highway includes this file once an instruction set.
#if defined(BFKL_METROPOLIS_PROPAGATORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_METROPOLIS_PROPAGATORS_INL
#undef BFKL_METROPOLIS_PROPAGATORS_INL
#else
#define BFKL_METROPOLIS_PROPAGATORS_INL
#endif

#include "core/vectors-inl.hpp"
#include "sampler/metropolis/propagator_model.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE::metropolis {

using RealTag = hn::CappedTag<double, max_lanes / 2>;
using Reals = hn::Vec<RealTag>;
using Truths = hn::Mask<RealTag>;

constexpr RealTag dr;
constexpr std::size_t real_lanes = hn::MaxLanes(dr);

HWY_INLINE Reals real(double value) {
  return hn::Set(dr, value);
}

HWY_INLINE Reals square_plus_one(Reals value) {
  return hn::MulAdd(value, value, real(1));
}

/// One over the square of the kernel, averaged over azimuth, for a rung with this step and this q + q'.
HWY_INLINE Reals kernel_denominator(Reals step, Reals sum) {
  return square_plus_one(step) * square_plus_one(sum);
}

/// What the weight needs of a momentum. See PropagatorCells.
struct Derived {
  Reals decay, slowing, log_scale;
};

/// -2 epsilon / alpha_bar for a coupling that stands outside the integral.
HWY_INLINE Reals decay_shape(Reals any_q) {
  const Reals q = hn::Max(any_q, real(1e-5));  // below this it is constant, and the logarithm would cancel
  const Reals root = hn::Sqrt(hn::MulAdd(q, q, real(4)));
  return square_plus_one(q) / (q * root) * real(2) * hn::Log(dr, (q + root) * real(0.5));
}

HWY_INLINE Reals interpolate_decay(const DecayCubics& cubics, Reals log_one_plus_x) {
  const hn::RebindToSigned<RealTag> indices;
  const std::size_t last_piece = cubics.coefficients.size() / 4 - 1;
  const Reals position = log_one_plus_x * real(DecayCubics::pieces_per_unit);
  const Reals piece = hn::Min(hn::Floor(position), real(static_cast<double>(last_piece)));
  const auto first =
      hn::ShiftLeft<2>(hn::PromoteTo(indices, hn::DemoteTo(hn::Rebind<std::int32_t, RealTag>(), piece)));
  Reals value = hn::GatherIndex(dr, &cubics.coefficients[3], first);
  for (std::size_t power = 3; power-- > 0;) {
    value = hn::MulAdd(value, position - piece, hn::GatherIndex(dr, &cubics.coefficients[power], first));
  }
  return value;
}

HWY_INLINE Derived derive(const PropagatorModel& model, Reals q) {
  Derived derived{real(0), real(1), real(0)};
  if (model.running) {
    derived.slowing = hn::Log(dr, hn::MulAdd(q * q, real(model.mu_over_lambda_squared), real(model.a)));
  }
  if (model.collinear || model.cubics) derived.log_scale = hn::Log(dr, square_plus_one(q)) * real(0.5);
  if (model.cubics) {
    derived.decay = interpolate_decay(*model.cubics, derived.log_scale * real(2));
  } else {
    derived.decay = decay_shape(q) * real(model.strength);
    if (model.running) derived.decay = derived.decay / derived.slowing;
  }
  return derived;
}

}  // namespace bfkl::HWY_NAMESPACE::metropolis
HWY_AFTER_NAMESPACE();

#endif
