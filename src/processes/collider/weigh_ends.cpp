// The two jets of a batch's trials: their rapidities, and the couplings and parton densities at their scale.
#include "processes/collider/dijet_batch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "processes/collider/weigh_ends.cpp"
#include <hwy/foreach_target.h>

#include <numbers>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "physics/trajectory.hpp"
#include "sampler/trials/nll_constant-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Lagrange's cubic through the four nearest of `count` evenly spaced nodes, as in PartonTables.
struct Stencil {
  HWY_INLINE Stencil(Floats position, std::size_t count) {
    position = hn::Clamp(position, hn::Zero(df), splat(static_cast<float>(count - 1)));
    first = clamp_index(nearest_index(position - splat(1.5F)), count - 3);
    const Floats t = position - hn::ConvertTo(df, first);
    const Floats lower = t * (t - splat(1)) * splat(0.5F);
    const Floats upper = (t - splat(2)) * (t - splat(3)) * splat(0.5F);
    weights = {(splat(1) - t) * upper * splat(1 / 3.0F), t * upper, lower * (splat(3) - t),
               lower * (t - splat(2)) * splat(1 / 3.0F)};
  }

  HWY_INLINE Floats of(const Quad& values) const {
    return hn::MulAdd(weights.first, values.first, weights.second * values.second) +
           hn::MulAdd(weights.third, values.third, weights.fourth * values.fourth);
  }

  Indices first;
  Quad weights;
};

HWY_INLINE Stencil across(const FloatMesh& mesh, Floats log_Q) {
  return {(log_Q - rounded(mesh.log_Q_min)) * rounded(1 / mesh.column_step), mesh.columns};
}

HWY_INLINE Stencil down(const FloatMesh& mesh, Floats log_x) {
  return {hn::Sqrt(hn::ZeroIfNegative(hn::Neg(log_x))) * rounded(1 / mesh.row_step), mesh.rows};
}

/// PartonTables::F.
HWY_NOINLINE Floats density(const FloatMesh& mesh, const Stencil& rows, const Stencil& columns) {
  alignas(64) std::array<std::int32_t, lanes> corners;
  store(corners[0], rows.first * hn::Set(di, static_cast<std::int32_t>(mesh.columns)) + columns.first);
  const auto row = [&](std::size_t which) HWY_ATTR {
    return columns.of(fetch_quads(&mesh.values[which * mesh.columns], corners.data()));
  };
  return hn::ZeroIfNegative(rows.of({row(0), row(1), row(2), row(3)}));
}

struct Drawn {
  Floats share;
  Floats volume;  ///< one over its density
};

/// A place from 0 to 1, in one of the equal parts that have these weights. No part is impossible.
template <std::size_t Parts>
HWY_INLINE Drawn draw_from_parts(const std::array<Floats, Parts>& weights, Floats uniform) {
  Floats sum = hn::Zero(df);
  for (const Floats& weight : weights) sum = sum + weight;
  const Floats floor = hn::MulAdd(sum, splat(0.03F / Parts), splat(1e-30F));
  const Floats total = hn::MulAdd(floor, splat(Parts), sum);
  Floats level = uniform * total, rest = level, chosen = weights[0], part = hn::Zero(df);
  for (std::size_t next = 1; next < Parts; ++next) {
    level = level - (weights[next - 1] + floor);
    const Flags reached = level > hn::Zero(df);
    rest = hn::IfThenElse(reached, level, rest);
    chosen = hn::IfThenElse(reached, weights[next], chosen);
    part = part + hn::IfThenElseZero(reached, splat(1));
  }
  const Floats inverse = splat(1.0F / Parts) / (chosen + floor);
  return {hn::Min(hn::MulAdd(rest, inverse, part * splat(1.0F / Parts)), splat(1)), total * inverse};
}

void draw_separation_shares(const DijetPoint& point, const Stream& stream, std::uint64_t first_trial,
                            std::size_t count, DijetBatch& batch) {
  std::array<Floats, ColliderGuide::separation_parts> weights;
  for (std::size_t part = 0; part < weights.size(); ++part)
    weights[part] = splat(point.guide.separations[part]);
  const auto [low, high] = point.guide.bin;
  for (std::size_t i = 0; i < count; i += lanes) {
    const RandomWords words = random_words(stream, Purpose::ends, first_trial + i, hn::Iota(dw, 0), 2);
    const auto [share, volume] = draw_from_parts(weights, to_uniforms(words.first));
    store(batch.bin_share[i], share);
    store(batch.Y[i], hn::MulAdd(share, rounded(high - low), rounded(low)));
    store(batch.volume[i], low < high ? volume : splat(1));
    store(batch.u_rapidity[i], to_uniforms(words.second));
  }
}

/// ln x of the two jets, within the range where a trial can have a weight.
struct EndMomenta {
  HWY_INLINE EndMomenta(const TrialPoint& grown, const TrialBatch& radial, std::size_t i)
      : first(hn::Clamp(load(radial.records.first_log_x[i]), splat(min_log_x), splat(60))),
        last(hn::Clamp(load(radial.finished.b[i]) + splat(grown.guide->model.log_x_end), splat(min_log_x),
                       splat(60))) {}

  /// ln of their geometric mean in GeV, plus `shift`.
  HWY_INLINE Floats log_scale(const DijetPoint& point, double shift) const {
    return hn::MulAdd(first + last, splat(0.25F), rounded(point.log_mu + shift));
  }

  Floats first, last;
};

void start_sums(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
                DijetBatch& batch) {
  const std::size_t count = padded(radial.records.count);
  for (std::size_t sum = 0; sum < RungSum::ladder_alpha_bar; ++sum)
    std::fill_n(batch.turned[sum].begin(), count, sum < RungSum::cos_phi ? 0.0F : 1.0F);
  for (std::size_t choice = 0; choice < point.log_xi_r.size(); ++choice) {
    PerLadder<float>& couplings = batch.turned[RungSum::ladder_alpha_bar + choice];
    std::fill_n(couplings.begin(), count, static_cast<float>(to_alpha_bar(point.model.alpha_s.value_or(0))));
    for (std::size_t i = 0; point.collider.alpha_from_pdf && i < count; i += lanes) {
      const Stencil scale =
          across(point.alpha_s, EndMomenta(grown, radial, i).log_scale(point, point.log_xi_r[choice]));
      alignas(64) std::array<std::int32_t, lanes> nodes;
      store(nodes[0], scale.first);
      store(couplings[i],
            scale.of(fetch_quads(point.alpha_s.values.data(), nodes.data())) * rounded(to_alpha_bar(1)));
    }
  }
}

class EndWeigher {
 public:
  EndWeigher(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial, DijetBatch& batch)
      : point_(point), grown_(grown), radial_(radial), batch_(batch), count_(radial.records.count) {}

  HWY_INLINE void weigh() {
    find_momentum_fractions();
    draw_first_rapidities();
    find_densities();
    if (!point_.model.alpha_s) return find_running_couplings();
    for (std::size_t choice = 0; choice < point_.log_xi_r.size(); ++choice) find_fixed_couplings(choice);
  }

 private:
  HWY_INLINE Floats sum(std::size_t which, std::size_t i) const { return load(batch_.turned[which][i]); }

  /// `log_momentum_fractions`.
  HWY_NOINLINE void find_momentum_fractions() {
    const Floats log_unit = rounded(point_.log_mu - portable::log(point_.collider.sqrt_s));
    for (std::size_t i = 0; i < count_; i += lanes) {
      const EndMomenta ends(grown_, radial_, i);
      const Floats Y = load(batch_.Y[i]);
      Floats log_a = ends.first * splat(0.5F), log_b = ends.last * splat(0.5F);
      if (point_.collider.energy == EnergyRule::all) {
        const Floats first = Exponential(log_a).value(), last = Exponential(log_b).value();
        const Floats recoil = Exponential(hn::Neg(Y)).value();
        // The records' rapidities end at the point's largest Y.
        const Floats shift = Exponential(splat(grown_.Y) - Y).value();
        log_a = log_of(hn::MulAdd(sum(RungSum::backward, i), shift, hn::MulAdd(last, recoil, first)));
        log_b = log_of(hn::MulAdd(sum(RungSum::forward, i) / shift + first, recoil, last));
      }
      store(log_x_a_[i], log_a + log_unit);
      store(log_x_b_[i], log_b + log_unit + Y);
    }
  }

  /// Within `rapidity_window`, about as the densities ask.
  HWY_NOINLINE void draw_first_rapidities() {
    const AlignedVector<float>& typical = point_.guide.typical_F;
    const auto F = [&](Floats depth) HWY_ATTR {
      const Floats node = hn::MulSub(depth, splat(ColliderGuide::F_nodes_per_unit), splat(0.5F));
      return hn::GatherIndex(df, typical.data(), clamp_index(nearest_index(node), typical.size()));
    };
    const Floats y_max = rounded(point_.collider.y_max);
    for (std::size_t i = 0; i < count_; i += lanes) {
      const Floats log_x_a = load(log_x_a_[i]), log_x_b = load(log_x_b_[i]);
      const Floats lowest = hn::Max(hn::Neg(y_max), log_x_a);
      const Floats length = hn::ZeroIfNegative(hn::Min(y_max - load(batch_.Y[i]), hn::Neg(log_x_b)) - lowest);
      std::array<Floats, 8> weights;
      for (std::size_t part = 0; part < weights.size(); ++part) {
        const Floats y_a =
            hn::MulAdd(splat((static_cast<float>(part) + 0.5F) / weights.size()), length, lowest);
        weights[part] = F(y_a - log_x_a) * F(hn::Neg(log_x_b) - y_a);
      }
      const auto [share, volume] = draw_from_parts(weights, load(batch_.u_rapidity[i]));
      store(batch_.y_a[i], hn::MulAdd(share, length, lowest));
      store(batch_.volume[i],
            hn::IfThenElseZero(length > hn::Zero(df), load(batch_.volume[i]) * volume * length));
    }
  }

  HWY_NOINLINE void find_densities() {
    for (std::size_t i = 0; i < count_; i += lanes) {
      const Floats log_x_a = load(log_x_a_[i]) - load(batch_.y_a[i]);
      const Floats log_x_b = load(log_x_b_[i]) + load(batch_.y_a[i]);
      const Flags is_allowed = hn::Max(log_x_a, log_x_b) < hn::Zero(df);
      const Stencil a = down(point_.F, log_x_a), b = down(point_.F, log_x_b);
      const EndMomenta ends(grown_, radial_, i);
      for (std::size_t choice = 0; choice < point_.log_xi_f.size(); ++choice) {
        const Stencil scale = across(point_.F, ends.log_scale(point_, point_.log_xi_f[choice]));
        store(batch_.densities[choice][i],
              hn::IfThenElseZero(is_allowed, density(point_.F, a, scale) * density(point_.F, b, scale)));
      }
    }
  }

  /// The jets' two N_c alpha, which are pi alpha_bar, with the rungs' vertices and exp(`exponent`).
  HWY_INLINE void set_coupling(std::size_t choice, std::size_t i, Floats alpha_bars, Floats exponent) {
    const Floats octaves = sum(RungSum::vertex_octaves + choice, i);
    const Floats whole = hn::MulAdd(octaves, splat(ln2_tail), hn::MulAdd(octaves, splat(ln2_head), exponent));
    store(batch_.couplings[choice][i], Exponential(hn::Clamp(whole, splat(-80), splat(80))).value() *
                                           sum(RungSum::vertices + choice, i) * alpha_bars *
                                           rounded(std::numbers::pi * std::numbers::pi));
  }

  /// Each at its own jet's momentum.
  HWY_NOINLINE void find_running_couplings() {
    const RateTable& rates = grown_.guide->rates;
    Rates first(rates.coupling, rates.first_piece), last(rates.coupling, rates.first_piece);
    const Floats unit = splat(1 / grown_.rapidity_unit);
    for (std::size_t i = 0; i < count_; i += lanes) {
      first.place(i, load(radial_.first_b[i]));
      last.place(i, load(radial_.finished.b[i]));
      set_coupling(0, i, first.at(i) * unit * last.at(i) * unit, hn::Zero(df));
    }
  }

  /// A coupling that is not the guide's also changes all the Regge factors.
  HWY_NOINLINE void find_fixed_couplings(std::size_t choice) {
    Rates logarithms(trajectory_logarithms(), static_cast<int>(min_log_x) * RateTable::pieces_per_unit);
    const NllCoefficients of_guide(point_.model.running.n_f);
    const double guide_a = 1 / double{grown_.rapidity_unit};
    for (std::size_t i = 0; i < count_; i += lanes) {
      const Floats a = sum(RungSum::ladder_alpha_bar + choice, i);
      Floats exponent = hn::Zero(df);
      if (point_.collider.alpha_from_pdf) {
        logarithms.place(i, EndMomenta(grown_, radial_, i).last);
        const Floats l = logarithms.at(i);
        const Floats dy = hn::MulAdd(load(radial_.finished.spare_Y[i]), splat(grown_.rapidity_unit),
                                     rounded(point_.model.dy_min));
        const Floats first = hn::MulAdd(dy, l, sum(RungSum::first_order, i));
        const Floats second = hn::MulAdd(dy * l, l, sum(RungSum::second_order, i));
        exponent = (rounded(guide_a) - a) * first;
        // NllCoefficients::regge_exponent's terms in a^2.
        const auto next_order = [&](const NllCoefficients& c) HWY_ATTR {
          return hn::MulAdd(
              rounded(c.S), first,
              hn::MulAdd(rounded(c.b / 2), second, rounded(-c.regge_constant) * load(batch_.Y[i])));
        };
        if (point_.model.kernel != KernelKind::ll) {
          exponent = exponent + hn::MulSub(rounded(guide_a * guide_a), next_order(of_guide),
                                           a * a * next_order(point_.coefficients[choice]));
        }
      }
      set_coupling(choice, i, a * a, exponent);
    }
  }

  const DijetPoint& point_;
  const TrialPoint& grown_;
  const TrialBatch& radial_;
  DijetBatch& batch_;
  std::size_t count_;
  PerLadder<float> log_x_a_, log_x_b_;  // at y_a = 0
};

void weigh_both_ends(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
                     DijetBatch& batch) {
  EndWeigher(point, grown, radial, batch).weigh();
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(draw_separation_shares);
HWY_EXPORT(start_sums);
HWY_EXPORT(weigh_both_ends);

void draw_separations(const DijetPoint& point, const Stream& stream, std::uint64_t first_trial,
                      std::size_t count, TrialBatch& radial, DijetBatch& batch) {
  HWY_DYNAMIC_DISPATCH(draw_separation_shares)(point, stream, first_trial, count, batch);
  const auto [low, high] = point.guide.bin;
  for (std::size_t i = 0; i < count; ++i)
    radial.shortfall[i] = (1 - double{batch.bin_share[i]}) * (high - low);
}

void set_couplings(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
                   DijetBatch& batch) {
  HWY_DYNAMIC_DISPATCH(start_sums)(point, grown, radial, batch);
}

void weigh_ends(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
                DijetBatch& batch) {
  HWY_DYNAMIC_DISPATCH(weigh_both_ends)(point, grown, radial, batch);
}

}  // namespace bfkl
#endif
