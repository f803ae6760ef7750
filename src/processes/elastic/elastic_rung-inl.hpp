// The arithmetic of an elastic ladder, one ladder a lane. Highway includes this file once an instruction set.
#if defined(BFKL_ELASTIC_RUNG_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_ELASTIC_RUNG_INL
#undef BFKL_ELASTIC_RUNG_INL
#else
#define BFKL_ELASTIC_RUNG_INL
#endif

#include <numbers>

#include "core/doubles-inl.hpp"
#include "physics/trajectory.hpp"
#include "processes/elastic/elastic_trials.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::elastic::HWY_NAMESPACE {

using namespace bfkl::HWY_NAMESPACE;

HWY_INLINE void draw_words(Purpose purpose, std::uint32_t step, TrialBatch& batch) {
  Growing& ladders = batch.growing;
  for (std::size_t i = 0; i < ladders.size; i += lanes) {
    const RandomWords words =
        random_words(batch.stream, purpose, batch.first_trial, hn::Load(dw, &ladders.index[i]), step);
    hn::Store(words.first, dw, &ladders.words[0][i]);
    hn::Store(words.second, dw, &ladders.words[1][i]);
    hn::Store(words.third, dw, &ladders.words[2][i]);
    hn::Store(words.fourth, dw, &ladders.words[3][i]);
  }
}

/// `to_uniform`, lane by lane.
HWY_INLINE Doubles uniforms_from(const std::uint32_t& first) {
  const auto words = hn::PromoteTo(dd_bits, hn::Load(hn::Rebind<std::uint32_t, DoubleTag>(), &first));
  return hn::BitCast(dd, hn::Or(hn::ShiftLeft<20>(words), hn::BitCast(dd_bits, wide(1)))) - wide(1 - 0x1p-33);
}

/// The vectors v of first_bins.hpp, from their heights in `s` and their angles in `u`.
HWY_INLINE void place_first_propagators(Growing& ladders) {
  for (std::size_t i = 0; i < ladders.size; i += double_lanes) {
    const Doubles q = hn::Sqrt(hn::Expm1(dd, load(ladders.s[i])));
    store(ladders.qx[i], q * hn::Cos(dd, load(ladders.u[i])));
    store(ladders.qy[i], q * hn::Sin(dd, load(ladders.u[i])));
  }
}

HWY_INLINE Doubles place_in_sides(Doubles x) {
  const Doubles log_x = hn::Clamp(hn::Log(dd, x + wide(1e-300)), wide(min_log_x), wide(max_log_x));
  return (log_x - wide(min_log_x)) * wide(SideRates::pieces_per_unit);
}

/// Finds each propagator's place in the tables, and draws its interval for a rate of 1.
HWY_INLINE void locate(double Q, Growing& ladders) {
  for (std::size_t i = 0; i < ladders.size; i += double_lanes) {
    const Doubles qy = hn::Abs(load(ladders.qy[i]));
    const Doubles near = hn::Min(load(ladders.qx[i]), wide(Q) - load(ladders.qx[i]));
    const Doubles far = wide(Q) - near;
    store(ladders.near_place[i], place_in_sides(near * near + qy * qy));
    store(ladders.far_place[i], place_in_sides(far * far + qy * qy));
    store(ladders.bearing[i], wide(0.5) - wide(0.5) * near / (hn::Abs(near) + qy + wide(1e-300)));
    store(ladders.wait[i], hn::Neg(hn::Log(dd, uniforms_from(ladders.words[0][i]))));
  }
}

HWY_INLINE auto is_of_kind(BinKind kind, const Growing& ladders, std::size_t i) {
  return load(ladders.kind[i]) == wide(static_cast<int>(kind));
}

/// In the folded plane.
struct RungEnd {
  Doubles qx, qy, kx, ky;
  Doubles measure;  ///< d^2q' / (pi D(k)) over ds du/2
};

/// The map of cells.hpp. `sine` and `cosine` are those of pi u / 2.
HWY_INLINE RungEnd end_by_size_and_turn(Doubles qx, Doubles qy, Doubles sine, Doubles cosine,
                                        const Growing& ladders, std::size_t i) {
  const Doubles one = wide(1), two = wide(2);
  const auto is_upper = is_of_kind(BinKind::upper, ladders, i);
  const Doubles range = load(ladders.exp_range[i]);
  const Doubles near = hn::Expm1(dd, two * load(ladders.s[i]));
  const Doubles far = range * range / (one + near) - one;
  const Doubles rise = hn::IfThenElse(is_upper, far, near);  // exp(2 t) - 1
  const Doubles fall = hn::IfThenElse(is_upper, near, far);  // exp(2 (T - t)) - 1
  const Doubles inverse = one / (rise * fall);
  const Doubles inverse_gap = one + rise * inverse;
  const Doubles z_less_one = rise / (wide(4) * (one + rise)) * rise * inverse_gap * inverse_gap;
  const Doubles inverse_z = one / (one + z_less_one);

  const Doubles x = qx * qx + qy * qy;
  const Doubles q = hn::Sqrt(x);
  const Doubles next_q = hn::Sqrt(z_less_one * (one + x * inverse_z));
  const Doubles sum = q + next_q;
  const Doubles step = (z_less_one - x * inverse_z) / sum;  // next_q - q, which would cancel

  // The tangent of half the turn is narrowed / cosine.
  const Doubles narrowed = hn::Sqrt((step * step + one) / (sum * sum + one)) * sine;
  const Doubles scale = two * next_q * narrowed / (narrowed * narrowed + cosine * cosine);
  const Doubles along = next_q - scale * narrowed;
  const Doubles across = scale * cosine;
  const Doubles back = scale * narrowed - step;
  const Doubles unit_x = qx / q, unit_y = qy / q;
  return {along * unit_x - across * unit_y, along * unit_y + across * unit_x, back * unit_x + across * unit_y,
          back * unit_y - across * unit_x,
          two * z_less_one * inverse_z * (two * (rise + fall) * inverse + one)};
}

/// Gives the bin `peak` its ends, and every end its share by `MesonPeak::share_of_rung`.
HWY_INLINE RungEnd beside_or_in_peak(const Reduced& ladder, Doubles qx, Doubles qy, Doubles sine,
                                     Doubles cosine, const RungEnd& beside, const Growing& ladders,
                                     std::size_t i) {
  const MesonPeak& peak = ladder.peak_b;
  const Doubles one = wide(1), middle = wide(ladder.Q / 2), width2 = wide(peak.width * peak.width);
  const auto is_peak = is_of_kind(BinKind::peak, ladders, i);
  const Doubles x = hn::Expm1(dd, wide(2 * peak.top()) * hn::IfThenElseZero(is_peak, load(ladders.s[i])));
  const Doubles radius = hn::Sqrt(width2 * x);
  const Doubles next_qx =
      hn::IfThenElse(is_peak, middle + radius * (cosine * cosine - sine * sine), beside.qx);
  const Doubles next_qy = hn::IfThenElse(is_peak, wide(2) * radius * sine * cosine, beside.qy);
  const Doubles kx = hn::IfThenElse(is_peak, qx - next_qx, beside.kx);
  const Doubles ky = hn::IfThenElse(is_peak, qy - next_qy, beside.ky);

  const Doubles gluon = one + kx * kx + ky * ky;
  const Doubles distance = width2 + (next_qx - middle) * (next_qx - middle) + next_qy * next_qy;
  const Doubles share =
      hn::Max(wide(0), one - distance / (width2 * wide(peak.reach))) * gluon / (gluon + distance);
  return {next_qx, next_qy, kx, ky,
          hn::IfThenElse(is_peak, wide(2 * peak.top()) * distance / gluon * share,
                         beside.measure * (one - share))};
}

/// By size and turn, around Q, or in a meson's peak. Each has its share of the rung in its measure.
HWY_INLINE RungEnd rung_end(const Reduced& ladder, Doubles qx, Doubles qy, const Growing& ladders,
                            std::size_t i) {
  const Doubles one = wide(1), Q = wide(ladder.Q), R = wide(ladder.far_radius);
  const Doubles angle = wide(std::numbers::pi / 2) * load(ladders.u[i]);
  const Doubles sine = hn::Sin(dd, angle), cosine = hn::Cos(dd, angle);
  const RungEnd usual = end_by_size_and_turn(qx, qy, sine, cosine, ladders, i);
  const Doubles usual_l = hn::Sqrt(one + (Q - usual.qx) * (Q - usual.qx) + usual.qy * usual.qy);

  const Doubles l = R - (R - one) * hn::Sqrt(hn::Min(wide(2) * load(ladders.s[i]), one));
  const Doubles radius = hn::Sqrt(hn::Abs(l * l - one));
  const Doubles next_qx = Q + radius * (cosine * cosine - sine * sine),
                next_qy = wide(2) * radius * sine * cosine;
  const Doubles kx = qx - next_qx, ky = qy - next_qy;
  const Doubles measure = wide(2) * l * (R - one) * (R - one) / (R * (one + kx * kx + ky * ky));

  const auto is_far = is_of_kind(BinKind::far, ladders, i);
  const RungEnd end{
      hn::IfThenElse(is_far, next_qx, usual.qx), hn::IfThenElse(is_far, next_qy, usual.qy),
      hn::IfThenElse(is_far, kx, usual.kx), hn::IfThenElse(is_far, ky, usual.ky),
      hn::IfThenElse(is_far, measure, usual.measure * hn::Min(one, usual_l * wide(1 / ladder.far_radius)))};
  return ladder.peak_b.exists() ? beside_or_in_peak(ladder, qx, qy, sine, cosine, end, ladders, i) : end;
}

/// Moves each ladder by the rung that `s` and `u` stand for, and weighs it.
HWY_INLINE void take_rungs(const Reduced& ladder, double largest_x, Growing& ladders) {
  const Doubles one = wide(1), Q = wide(ladder.Q);
  for (std::size_t i = 0; i < ladders.size; i += double_lanes) {
    const auto is_mirrored = Q - load(ladders.qx[i]) < load(ladders.qx[i]);
    const Doubles mirror_y = hn::CopySign(one, load(ladders.qy[i]));
    const Doubles qx = hn::Min(load(ladders.qx[i]), Q - load(ladders.qx[i]));
    const Doubles qy = hn::Abs(load(ladders.qy[i])) + wide(1e-100);  // so that q has a direction
    const RungEnd next = rung_end(ladder, qx, qy, ladders, i);

    // V = (D E' + D' E - A D(k)) / (2 P P'), where E = D(Q - q).
    const Doubles E = one + (Q - qx) * (Q - qx) + qy * qy;
    const Doubles next_D = one + next.qx * next.qx + next.qy * next.qy;
    const Doubles next_E = one + (Q - next.qx) * (Q - next.qx) + next.qy * next.qy;
    const Doubles ratio = (one + qx * qx + qy * qy) / E, next_ratio = next_D / next_E;
    const Doubles gluon = one + next.kx * next.kx + next.ky * next.ky;
    const Doubles vertex = (ratio + next_ratio - wide(ladder.contact) * gluon / (E * next_E)) /
                           (wide(2) * hn::Sqrt(ratio * next_ratio));

    const Doubles spread = load(ladders.spread[i]) * next.measure;
    const Doubles factor = load(ladders.factor[i]) * (wide(ladder.colour_factor) * vertex * spread);
    // A ladder that leaves the tables ends here, without weight.
    const auto is_within = next_D < wide(largest_x);
    store(ladders.factor[i], hn::IfThenElseZero(is_within, factor));
    store(ladders.tau[i], hn::IfThenElseZero(is_within, load(ladders.tau[i])));
    store(ladders.qx[i], hn::IfThenElseZero(is_within, hn::IfThenElse(is_mirrored, Q - next.qx, next.qx)));
    store(ladders.qy[i], hn::IfThenElseZero(is_within, mirror_y * next.qy));
    store(ladders.kx[i], hn::IfThenElse(is_mirrored, hn::Neg(next.kx), next.kx));
    store(ladders.ky[i], mirror_y * next.ky);
    store(ladders.density[i], one / (wide(std::numbers::pi) * gluon * spread));
  }
}

}  // namespace bfkl::elastic::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
