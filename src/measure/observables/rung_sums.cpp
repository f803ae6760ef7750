#include "measure/observables/rung_sums.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "measure/observables/rung_sums.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>
#include <array>
#include <numbers>
#include <numeric>

#include "core/fetch-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// A sum that is added in the same order on every vector width.
class PartialSums {
 public:
  HWY_INLINE void add(std::size_t i, Floats values) {
    store(parts_[i % max_lanes], load(parts_[i % max_lanes]) + values);
  }

  HWY_INLINE double total() const {
    std::array<float, 4> quarters{};
    for (std::size_t i = 0; i < 4; ++i)
      quarters[i] = (parts_[i] + parts_[i + 4]) + (parts_[i + 8] + parts_[i + 12]);
    return (double{quarters[0]} + quarters[1]) + (double{quarters[2]} + quarters[3]);
  }

 private:
  alignas(64) std::array<float, max_lanes> parts_{};
};

/// The ladder at each place of a row. From row to row most keep their places, and need not be looked up
/// again.
struct RowLadders {
  explicit RowLadders(std::size_t places) : index(places, -1), weight(places), first_log_x(places) {}

  HWY_INLINE void move_to(const LadderRecords& records, const LadderRecords::Row& row) {
    const std::int32_t* const now = &records.ladder[row.first];
    std::int32_t* const before = index.data();
    const auto has_changed = [&](std::size_t i)
                                 HWY_ATTR { return hn::RebindMask(df, load(now[i]) != load(before[i])); };
    for_each_flagged(row.size, has_changed, [&](std::size_t place) HWY_ATTR {
      const auto ladder = static_cast<std::size_t>(now[place]);
      before[place] = now[place];
      weight[place] = records.weight[ladder];
      first_log_x[place] = records.first_log_x[ladder];
    });
  }

  AlignedVector<std::int32_t> index;
  AlignedVector<float> weight;
  AlignedVector<float> first_log_x;
};

/// A row's rungs go through two short loops, a chunk at a time.
class RungChunk {
 public:
  static constexpr std::size_t capacity = 256;

  /// Of the row's rungs from `done` on. Those of the last vector's spare lanes are zero.
  HWY_INLINE void work_out_terms(const LadderRecords& records, const RungSums& sums,
                                 const LadderRecords::Row& row, const RowLadders& ladders, std::size_t done,
                                 PartialSums& interval_sum) {
    size_ = std::min(row.size - done, capacity);
    const std::size_t half_bins = sums.half_bin_count();
    const Floats half_bins_per_y = splat(static_cast<float>(static_cast<double>(half_bins) / sums.Y));
    const Floats hard = splat(sums.hard_log_x);
    const float* const weights = &ladders.weight[done];
    const float* const starts = &ladders.first_log_x[done];
    const float* const intervals = &records.interval[row.first + done];
    const float* const befores = &records.log_x_before[row.first + done];
    const float* const afters = &records.log_x_after[row.first + done];
    const float* const ys = &records.y[row.first + done];
    for (std::size_t i = 0, size = size_; i < size; i += lanes) {
      const Flags real = hn::FirstN(df, std::min(size - i, lanes));
      const Floats weight = hn::IfThenElseZero(real, load(weights[i]));
      const Floats interval = load(intervals[i]);
      const Floats before = load(befores[i]);
      const Floats after = load(afters[i]);
      const Floats change = hn::Abs(after - load(starts[i])) - hn::Abs(before - load(starts[i]));
      const Floats position = hn::MulSub(load(ys[i]), half_bins_per_y, splat(0.5F));

      interval_sum.add(i, hn::IfThenElseZero(real, weight * interval));
      store(target_[i], hn::ShiftLeft<2>(clamp_index(nearest_index(position), half_bins)));
      store_quads(
          &terms_[4 * i],
          {weight, hn::IfThenElseZero(interval > splat(1), weight), hn::IfThenElseZero(real, weight * change),
           hn::IfThenElseZero(after > hard, weight) - hn::IfThenElseZero(before > hard, weight)});
    }
  }

  HWY_INLINE void add_terms(float* HWY_RESTRICT half_bins) const {
    for (std::size_t i = 0; i < size_; i += lanes) {
#pragma GCC unroll 16
      for (std::size_t lane = 0; lane < lanes; ++lane) {
        const float* term = &terms_[4 * i + quad_offset(lane)];
        float* sum = half_bins + target_[i + lane];
#pragma omp simd
        for (std::size_t k = 0; k < 4; ++k) sum[k] += term[k];
      }
    }
  }

 private:
  alignas(64) std::array<float, 4 * capacity> terms_;      ///< in the order of HalfBin
  alignas(64) std::array<std::int32_t, capacity> target_;  ///< where each rung's half bin starts
  std::size_t size_ = 0;
};

void sum_rung_rows(const LadderRecords& records, RungSums& sums) {
  std::ranges::fill(sums.half_bins, 0.0F);
  sums.intervals.clear();
  RowLadders ladders(padded(records.count));
  RungChunk chunk;
  for (const LadderRecords::Row& row : records.rows) {
    ladders.move_to(records, row);
    PartialSums intervals;
    for (std::size_t done = 0; done < row.size; done += RungChunk::capacity) {
      chunk.work_out_terms(records, sums, row, ladders, done, intervals);
      chunk.add_terms(sums.half_bins.data());
    }
    sums.intervals.push_back(intervals.total());
  }
}

double sum_phi_share(const LadderRecords& records, float half_tangent) {
  PartialSums sum;
  for (std::size_t i = 0; i < records.count; i += lanes) {
    const Floats rho = load(records.cos_phi[i]);
    const Floats spread = hn::ZeroIfNegative(splat(1) - rho) / (splat(1) + rho);
    const Floats above =
        hn::Atan(df, spread * splat(1 / half_tangent)) * splat(2 / std::numbers::pi_v<float>);
    const Flags real = hn::FirstN(df, std::min(records.count - i, lanes));
    sum.add(i, hn::IfThenElseZero(real, load(records.weight[i]) * (splat(1) - above)));
  }
  return sum.total();
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(sum_rung_rows);
HWY_EXPORT(sum_phi_share);

void sum_rungs(const LadderRecords& records, RungSums& sums) {
  HWY_DYNAMIC_DISPATCH(sum_rung_rows)(records, sums);
}

void sum_phi_shares(const LadderRecords& records, std::span<const float> half_tangents,
                    std::span<double> below) {
  for (std::size_t i = 0; i < below.size(); ++i)
    below[i] = HWY_DYNAMIC_DISPATCH(sum_phi_share)(records, half_tangents[i]);
}

}  // namespace bfkl
#endif
