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

/// Zero for a mean of cos(m phi) that no sum can notice, since denormals are slow.
HWY_INLINE Floats flushed(Floats cosine) {
  return hn::IfThenElseZero(hn::Abs(cosine) > splat(1e-12F), cosine);
}

/// The leading-order vertex under a running coupling.
HWY_NOINLINE void weigh_by_coupling(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  Rates couplings(guide.rates.coupling, guide.rates.first_piece);
  for (std::size_t i = 0; i < size; i += lanes) couplings.place(i, load(state.b[i]));
  for (std::size_t i = 0; i < size; i += lanes)
    store(state.factor[i], load(state.factor[i]) * couplings.at(i));
}

/// What `weigh_by_propagator` does about a rung's angle.
enum class AngleUse {
  none,
  cauchy_law,  ///< it multiplies the mean of cos(phi) by rho
  vertex,      ///< it leaves the root and rho in the scratch, for the next stage
};

/// Over the angle, d^2q' / (pi kappa^2) is x' d ln x' / root; see RungMomenta. Here all is in units of the
/// larger x: `mass` is mu^2, and `q_ratio` the smaller q.
template <AngleUse Use>
HWY_NOINLINE void weigh_by_propagator(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats one = splat(1);
  const Floats log_x_end = splat(guide.model.log_x_end);
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats next_inverse_q = inverse_q_at(load(state.b[i]) + log_x_end);
    const Floats inverse_larger_q = hn::Min(load(state.inverse_q[i]), next_inverse_q);
    store(state.inverse_q[i], next_inverse_q);
    store(scratch.mass[i], inverse_larger_q * inverse_larger_q);
  }
  PerLadder<float> squares;
  for (std::size_t i = 0; i < size; i += lanes) {
    const Exponential q_ratio(hn::Abs(load(scratch.jump[i])) * splat(-0.5F));
    const Floats gap = q_ratio.less_one() * (q_ratio.value() + one);  // the smaller x less 1
    const Floats mass = load(scratch.mass[i]);
    const Floats x_ratio = q_ratio.value() * q_ratio.value();
    store(scratch.q_ratio[i], q_ratio.value());
    store(squares[i], hn::MulAdd(gap, gap, mass * hn::MulAdd(x_ratio + one, splat(2), mass)));
  }
  for (std::size_t i = 0; i < size; i += lanes) {
    const Floats mass = load(scratch.mass[i]);
    const Floats q_ratio = load(scratch.q_ratio[i]);
    const Floats x_ratio = q_ratio * q_ratio;
    const Floats root = hn::Sqrt(load(squares[i]));
    const Floats kernel = hn::IfThenElse(load(scratch.jump[i]) < hn::Zero(df), x_ratio, one) / root;
    const Floats rho = (q_ratio + q_ratio) / (one + x_ratio + mass + root);
    store(state.factor[i], hn::Max(load(state.factor[i]) * kernel, splat(2e-38F)));
    if constexpr (Use == AngleUse::cauchy_law) {
      store(state.cosines[0][i], flushed(load(state.cosines[0][i]) * rho));
    } else if constexpr (Use == AngleUse::vertex) {
      store(scratch.root[i], root);
      store(scratch.rho[i], rho);
    }
  }
}

/// For a moment at leading order. rho^m may pass the range of a float.
HWY_NOINLINE void weigh_by_rho(const Rung& rung) {
  const auto [point, guide, batch, state, scratch, size, record] = rung;
  const Floats m = splat(static_cast<float>(guide.model.target.harmonic));
  for (std::size_t i = 0; i < size; i += lanes) {
    store(state.log_weight[i], hn::MulAdd(m, log_of(load(scratch.rho[i])), load(state.log_weight[i])));
  }
}

/// Multiplies the weights by the size of each `vertices.mean`, and leaves it with its sign in `values`.
template <class Vertices>
HWY_INLINE void weigh_by_mean(const Rung& rung, const Vertices& vertices, PerLadder<float>& values) {
  LadderStates& state = rung.state;
  for (std::size_t i = 0; i < rung.size; i += lanes) {
    const Floats mean = vertices.mean(i);
    const Floats size = hn::Max(hn::Abs(mean), splat(1e-18F));  // the cosines divide by it
    store(values[i], hn::CopySignToAbs(size, mean));
    store(state.factor[i], hn::Max(load(state.factor[i]) * size, splat(2e-38F)));
  }
}

HWY_INLINE void flip_negative(const Rung& rung, const PerLadder<float>& values) {
  const auto is_negative = [&](std::size_t i) HWY_ATTR { return load(values[i]) < hn::Zero(df); };
  for_each_flagged(rung.size, is_negative, [&](std::size_t i) HWY_ATTR { flip_sign(rung, i); });
}

/// For a vertex that depends on the angle. `vertices` gives its `mean`, and its other moments through
/// `for_moments`.
template <class Vertices>
HWY_INLINE void weigh_by_vertex(const Rung& rung, const Vertices& vertices) {
  LadderStates& state = rung.state;
  PerLadder<float> values;
  if (const int m = rung.guide.model.target.harmonic; m > 0) {
    vertices.for_moments(m, [&](std::size_t i, Floats moment) HWY_ATTR {
      store(values[i], moment);
      store(state.log_weight[i], load(state.log_weight[i]) + log_of(hn::Max(hn::Abs(moment), splat(2e-38F))));
    });
  } else {
    weigh_by_mean(rung, vertices, values);
  }
  for (int m = 1; rung.point.with_cosines && m <= 3; ++m) {
    PerLadder<float>& cosines = state.cosines[static_cast<std::size_t>(m - 1)];
    vertices.for_moments(m, [&](std::size_t i, Floats moment) HWY_ATTR {
      store(cosines[i], flushed(hn::Clamp(load(cosines[i]) * flushed(moment) / load(values[i]), splat(-1e20F),
                                          splat(1e20F))));
    });
  }
  flip_negative(rung, values);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
