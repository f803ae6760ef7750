#include "processes/collider/turn_rungs.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "processes/collider/turn_rungs.cpp"
#include <hwy/foreach_target.h>

#include "core/portable_math.hpp"
#include "physics/trajectory.hpp"
#include "sampler/guide/rung_map.hpp"
#include "sampler/trials/nll_constant-inl.hpp"
#include "sampler/trials/remainder_lookup-inl.hpp"
#include "sampler/trials/turns-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Works through the records a row at a time, in short loops. Momenta are in units of mu.
class RowTurner {
 public:
  RowTurner(const TrialPoint& point, const TrialBatch& batch, const LadderCouplings& couplings,
            const CubicTable& logarithms)
      : guide_(*point.guide),
        model_(guide_.model.couplings),
        unit_(1 / point.rapidity_unit),
        batch_(batch),
        records_(batch.records),
        couplings_(couplings),
        logarithms_(logarithms),
        remainders_(point.mesh.get()) {}

  HWY_INLINE void turn(std::uint32_t rung, std::vector<TurnedLadder>& ladders) {
    first_ = records_.rows[rung].first;
    size_ = records_.rows[rung].size;
    draw_turns(rung);
    find_momenta();
    find_angles();
    find_scales();
    if (remainders_ != nullptr) find_angular_terms();
    for (std::size_t choice = 0; choice < couplings_.coefficients.size(); ++choice) find_vertices(choice);
    for (std::size_t i = 0; i < size_; ++i)
      add_rung(i, ladders[static_cast<std::size_t>(records_.ladder[first_ + i])]);
  }

 private:
  /// Spare lanes hold anything, and no weight lies outside these limits.
  HWY_INLINE Floats log_x(const AlignedVector<float>& column, std::size_t i) const {
    return hn::Clamp(load(column[first_ + i]), splat(min_log_x), splat(60));
  }

  HWY_INLINE void draw_turns(std::uint32_t rung) {
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Words index = hn::BitCast(dw, load(records_.ladder[first_ + i]));
      const Floats turn = even_turns(batch_.stream, batch_.first_trial, index, rung);
      store(rise_[i], quarter_sine(turn));
      store(run_[i], quarter_cosine(turn));
    }
  }

  HWY_INLINE void find_momenta() {
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Floats before = log_x(records_.log_x_before, i);
      const Floats jump = hn::IfThenElse(before > splat(far_log_x), log_x(records_.log_x_after, i) - before,
                                         load(batch_.fine_jump[first_ + i]));
      const Floats q = Exponential(before * splat(0.5F)).value();
      const Exponential growth(hn::Min(jump, splat(60) - before) * splat(0.5F));
      store(q_[i], q);
      store(next_q_[i], q * growth.value());
      store(step_[i], q * growth.less_one());
    }
  }

  /// tan(phi / 2) = rise / run.
  HWY_INLINE void find_angles() {
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Floats step = load(step_[i]);
      const Floats sum = load(q_[i]) + load(next_q_[i]);
      const Floats rise =
          load(rise_[i]) * hn::Sqrt(hn::MulAdd(step, step, splat(1)) / hn::MulAdd(sum, sum, splat(1)));
      const Floats run = load(run_[i]);
      const Floats scale = (rise + rise) / hn::MulAdd(rise, rise, run * run);
      store(rise_[i], rise);
      store(one_less_cos_[i], scale * rise);
      store(sine_[i], scale * run);
      store(k_squared_[i], hn::MulAdd(splat(2) * load(q_[i]) * load(next_q_[i]), scale * rise, step * step));
    }
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Floats k = hn::Sqrt(load(k_squared_[i]));
      const Floats boost = Exponential(load(records_.y[first_ + i])).value();
      store(backward_[i], k / boost);
      store(forward_[i], k * boost);
    }
  }

  HWY_INLINE void find_scales() {
    Rates logarithms(logarithms_.in_floats(), static_cast<int>(min_log_x) * RateTable::pieces_per_unit);
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Floats smaller = hn::Min(load(q_[i]), load(next_q_[i]));
      const Floats larger = hn::Max(load(q_[i]), load(next_q_[i]));
      const Floats larger_mass = hn::MulAdd(larger, larger, splat(1));
      store(L_[i], hn::ZeroIfNegative(log_of(larger_mass / hn::MulAdd(smaller, smaller, splat(1)))));
      store(reach_[i], (load(k_squared_[i]) + splat(1)) / larger_mass);
      logarithms.place(i, log_x(records_.log_x_before, i));
    }
    for (std::size_t i = 0; i < size_; i += lanes) store(l_[i], logarithms.at(i));
  }

  /// F kappa^2 / (s s') - b ln(kappa^2 / (s s')).
  HWY_INLINE void find_angular_terms() {
    RemainderLookup remainders(*remainders_);
    for (std::size_t i = 0; i < size_; i += lanes)
      remainders.place(i, load(L_[i]), load(rise_[i]), load(run_[i]));
    const Floats b = rounded(couplings_.coefficients.front().b);
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Floats logarithm = hn::MulAdd(load(L_[i]), splat(0.5F), log_of(load(reach_[i])));
      store(angular_[i], hn::MulSub(remainders.at(i), load(reach_[i]), b * logarithm));
    }
  }

  HWY_INLINE void find_vertices(std::size_t choice) {
    PerLadder<float> as;
    if (model_.alpha_s) {
      const float* const of_ladders = couplings_.alpha_bar[choice].data();
      for (std::size_t i = 0; i < size_; i += lanes)
        store(as[i], hn::GatherIndex(df, of_ladders,
                                     clamp_index(load(records_.ladder[first_ + i]), records_.count)));
    } else {
      Rates running(guide_.rates.coupling, guide_.rates.first_piece);
      for (std::size_t i = 0; i < size_; i += lanes) {
        const Floats after = log_x(records_.log_x_after, i);
        const Floats scale =
            remainders_ == nullptr ? after : (log_x(records_.log_x_before, i) + after) * splat(0.5F);
        running.place(i, scale - splat(guide_.model.log_x_end));
      }
      for (std::size_t i = 0; i < size_; i += lanes) store(as[i], running.at(i) * splat(unit_));
    }
    PerLadder<float>& vertices = vertices_[choice];
    if (remainders_ != nullptr)
      find_leading_parts(model_.kernel, couplings_.coefficients[choice], as, L_, size_, vertices);
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Floats over_a = remainders_ == nullptr
                                ? splat(1)
                                : hn::MulAdd(load(as[i]), load(angular_[i]),
                                             nll_constant(couplings_.coefficients[choice], load(vertices[i]),
                                                          load(as[i]), load(L_[i])));
      store(vertices[i], over_a * load(as[i]) / splat(unit_));
    }
  }

  HWY_INLINE void add_rung(std::size_t i, TurnedLadder& ladder) const {
    ladder.backward += backward_[i];
    ladder.forward += forward_[i];
    const double cos_phi = ladder.cos_phi;
    ladder.cos_phi -= one_less_cos_[i] * cos_phi + sine_[i] * ladder.sin_phi;
    ladder.sin_phi += sine_[i] * cos_phi - one_less_cos_[i] * ladder.sin_phi;
    const double half_used = guide_.model.constraint_cost > 0 ? L_[i] / 4 : 0;
    const double term = (records_.interval[first_ + i] - ladder.half_used - half_used) * l_[i];
    ladder.half_used = half_used;
    ladder.first_order += term;
    ladder.second_order += term * l_[i];
    for (std::size_t choice = 0; choice < couplings_.coefficients.size(); ++choice)
      ladder.vertices[choice] *= vertices_[choice][i];
  }

  const Guide& guide_;
  const Model& model_;
  float unit_;
  const TrialBatch& batch_;
  const LadderRecords& records_;
  const LadderCouplings& couplings_;
  const CubicTable& logarithms_;
  const RemainderMesh* remainders_;  // beyond leading order
  std::size_t first_ = 0;
  std::size_t size_ = 0;
  PerLadder<float> rise_, run_, q_, next_q_, step_, one_less_cos_, sine_, k_squared_, backward_, forward_, L_,
      l_;
  PerLadder<float> reach_;  // r kappa^2 / (s s')
  PerLadder<float> angular_;
  std::array<PerLadder<float>, most_couplings> vertices_;
};

void turn_rows(const TrialPoint& point, const TrialBatch& batch, const LadderCouplings& couplings,
               const CubicTable& logarithms, std::vector<TurnedLadder>& ladders) {
  RowTurner turner(point, batch, couplings, logarithms);
  for (std::uint32_t rung = 0; rung < batch.records.rows.size(); ++rung) turner.turn(rung, ladders);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(turn_rows);

void turn_rungs(const TrialPoint& point, const TrialBatch& batch, const LadderCouplings& couplings,
                std::vector<TurnedLadder>& ladders) {
  static const CubicTable logarithms(min_log_x, 61, RateTable::pieces_per_unit,
                                     [](double log_x) { return trajectory_logarithm(portable::exp(log_x)); });
  ladders.assign(batch.records.count, {});
  HWY_DYNAMIC_DISPATCH(turn_rows)(point, batch, couplings, logarithms, ladders);
}

}  // namespace bfkl
#endif
