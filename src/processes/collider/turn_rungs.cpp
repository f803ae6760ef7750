// Gives the rungs of a batch of radial trials their angles, and gathers what a collider's weight needs of
// each ladder.
#include "processes/collider/dijet_batch.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "processes/collider/turn_rungs.cpp"
#include <hwy/foreach_target.h>

#include <numeric>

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
  RowTurner(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& batch, TurnedLadders& ladders)
      : guide_(*grown.guide),
        model_(guide_.model.couplings),
        unit_(1 / grown.rapidity_unit),
        batch_(batch),
        records_(batch.records),
        coefficients_(point.coefficients),
        remainders_(grown.mesh.get()),
        ladders_(ladders),
        sums_(ladders),
        size_(records_.count) {
    std::iota(seated_.begin(), seated_.end(), 0);
  }

  HWY_INLINE void turn() {
    for (const LadderRecords::Row& row : records_.rows) {
      seat(row);
      find_momenta();
      find_angles();
      find_scales();
      add_intervals();
      if (remainders_ != nullptr) find_angular_terms();
      for (std::size_t choice = 0; choice < coefficients_.size(); ++choice) add_vertices(choice);
    }
    seat({});
  }

 private:
  /// Moves the sums to the places that their ladders have in this row. Most stay where they are, and the
  /// others come from beyond its end.
  HWY_NOINLINE void seat(const LadderRecords::Row& row) {
    const auto copy = [](const TurnedLadders& from, std::size_t here, TurnedLadders& to, std::size_t there) {
#pragma GCC unroll 16
      for (std::size_t sum = 0; sum < RungSum::count; ++sum) to[sum][there] = from[sum][here];
    };
    for (std::size_t place = row.size; place < size_; ++place)
      copy(sums_, place, ladders_, static_cast<std::size_t>(seated_[place]));
    const std::int32_t* const now = records_.ladder.data() + row.first;
    const auto has_changed = [&](std::size_t i)
                                 HWY_ATTR { return hn::RebindMask(df, load(now[i]) != load(seated_[i])); };
    for_each_flagged(row.size, has_changed, [&](std::size_t place) HWY_ATTR {
      copy(sums_, place, ladders_, static_cast<std::size_t>(seated_[place]));
      copy(ladders_, static_cast<std::size_t>(now[place]), sums_, place);
      seated_[place] = now[place];
    });
    first_ = row.first;
    size_ = row.size;
  }

  /// Spare lanes hold anything, and no weight lies outside these limits.
  HWY_INLINE Floats log_x(const AlignedVector<float>& column, std::size_t i) const {
    return hn::Clamp(load(column[first_ + i]), splat(min_log_x), splat(60));
  }

  HWY_NOINLINE void find_momenta() {
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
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
  HWY_NOINLINE void find_angles() {
    const float* const turns = &batch_.turn[first_];
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
      store(rise_[i], quarter_sine(load(turns[i])));
      store(run_[i], quarter_cosine(load(turns[i])));
    }
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
      const Floats step = load(step_[i]);
      const Floats sum = load(q_[i]) + load(next_q_[i]);
      const Floats rise =
          load(rise_[i]) * hn::Sqrt(hn::MulAdd(step, step, splat(1)) / hn::MulAdd(sum, sum, splat(1)));
      const Floats run = load(run_[i]);
      const Floats scale = (rise + rise) / hn::MulAdd(rise, rise, run * run);
      store(rise_[i], rise);
      const Floats cos_before = load(sums_[RungSum::cos_phi][i]),
                   sin_before = load(sums_[RungSum::sin_phi][i]);
      store(sums_[RungSum::cos_phi][i],
            hn::NegMulAdd(scale, hn::MulAdd(rise, cos_before, run * sin_before), cos_before));
      store(sums_[RungSum::sin_phi][i],
            hn::MulAdd(scale, hn::MulSub(run, cos_before, rise * sin_before), sin_before));
      store(k_squared_[i], hn::MulAdd(splat(2) * load(q_[i]) * load(next_q_[i]), scale * rise, step * step));
    }
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
      const Floats k = hn::Sqrt(load(k_squared_[i]));
      const Floats boost = Exponential(load(records_.y[first_ + i])).value();
      store(sums_[RungSum::backward][i], load(sums_[RungSum::backward][i]) + k / boost);
      store(sums_[RungSum::forward][i], hn::MulAdd(k, boost, load(sums_[RungSum::forward][i])));
    }
  }

  HWY_NOINLINE void find_scales() {
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
      const Floats smaller = hn::Min(load(q_[i]), load(next_q_[i]));
      const Floats larger = hn::Max(load(q_[i]), load(next_q_[i]));
      const Floats larger_mass = hn::MulAdd(larger, larger, splat(1));
      store(L_[i], hn::ZeroIfNegative(log_of(larger_mass / hn::MulAdd(smaller, smaller, splat(1)))));
      store(reach_[i], (load(k_squared_[i]) + splat(1)) / larger_mass);
    }
  }

  /// The Regge factor of the interval before the rung.
  HWY_NOINLINE void add_intervals() {
    Rates logarithms(trajectory_logarithms(), static_cast<int>(min_log_x) * RateTable::pieces_per_unit);
    for (std::size_t i = 0, size = size_; i < size; i += lanes)
      logarithms.place(i, log_x(records_.log_x_before, i));
    const Floats used_per_L = splat(guide_.model.constraint_cost > 0 ? 0.25F : 0);
    const float* const intervals = &records_.interval[first_];
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
      const Floats l = logarithms.at(i);
      const Floats used = load(L_[i]) * used_per_L;
      const Floats term = (load(intervals[i]) - load(sums_[RungSum::half_used][i]) - used) * l;
      store(sums_[RungSum::half_used][i], used);
      store(sums_[RungSum::first_order][i], load(sums_[RungSum::first_order][i]) + term);
      store(sums_[RungSum::second_order][i], hn::MulAdd(term, l, load(sums_[RungSum::second_order][i])));
    }
  }

  /// F kappa^2 / (s s') - b ln(kappa^2 / (s s')).
  HWY_NOINLINE void find_angular_terms() {
    RemainderLookup remainders(*remainders_);
    for (std::size_t i = 0, size = size_; i < size; i += lanes)
      remainders.place(i, load(L_[i]), load(rise_[i]), load(run_[i]));
    const Floats b = rounded(coefficients_.front().b);
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
      const Floats logarithm = hn::MulAdd(load(L_[i]), splat(0.5F), log_of(load(reach_[i])));
      store(angular_[i], hn::MulSub(remainders.at(i), load(reach_[i]), b * logarithm));
    }
  }

  HWY_NOINLINE void add_vertices(std::size_t choice) {
    PerLadder<float>& as = sums_[RungSum::ladder_alpha_bar + choice];
    if (!model_.alpha_s) {
      Rates running(guide_.rates.coupling, guide_.rates.first_piece);
      for (std::size_t i = 0, size = size_; i < size; i += lanes) {
        const Floats after = log_x(records_.log_x_after, i);
        const Floats scale =
            remainders_ == nullptr ? after : (log_x(records_.log_x_before, i) + after) * splat(0.5F);
        running.place(i, scale - splat(guide_.model.log_x_end));
      }
      for (std::size_t i = 0, size = size_; i < size; i += lanes) store(as[i], running.at(i) * splat(unit_));
    }
    const NllCoefficients c = coefficients_[choice];
    PerLadder<float> leading_parts;
    if (remainders_ != nullptr) find_leading_parts(model_.kernel, c, as, L_, size_, leading_parts);
    PerLadder<float>&products = sums_[RungSum::vertices + choice],
    &octaves = sums_[RungSum::vertex_octaves + choice];
    const Floats per_unit = splat(1 / unit_);
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
      const Floats a = load(as[i]);
      Floats product = load(products[i]) * (a * per_unit);
      if (remainders_ != nullptr)
        product = product *
                  hn::MulAdd(a, load(angular_[i]), nll_constant(c, load(leading_parts[i]), a, load(L_[i])));
      const Words octave = octave_bits(hn::Abs(product));
      store(products[i], without_octaves(product, octave));
      store(octaves[i],
            hn::MulAdd(hn::ConvertTo(df, hn::BitCast(di, octave)), splat(0x1p-23F), load(octaves[i])));
    }
  }

  const Guide& guide_;
  const Model& model_;
  float unit_;
  const TrialBatch& batch_;
  const LadderRecords& records_;
  const std::vector<NllCoefficients>& coefficients_;
  const RemainderMesh* remainders_;  // beyond leading order
  TurnedLadders& ladders_;           // by their index in the batch
  TurnedLadders sums_;               // by their place in the row
  PerLadder<std::int32_t> seated_;   // the index at each place
  PerLadder<float> rise_, run_, q_, next_q_, step_, k_squared_, L_;
  PerLadder<float> reach_;  // r kappa^2 / (s s')
  PerLadder<float> angular_;
  std::size_t first_ = 0;
  std::size_t size_;
};

void turn_rows(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
               DijetBatch& batch) {
  RowTurner(point, grown, radial, batch.turned).turn();
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(turn_rows);

void turn_rungs(const DijetPoint& point, const TrialPoint& grown, const TrialBatch& radial,
                DijetBatch& batch) {
  HWY_DYNAMIC_DISPATCH(turn_rows)(point, grown, radial, batch);
}

}  // namespace bfkl
#endif
