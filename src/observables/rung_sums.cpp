#include "observables/rung_sums.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "observables/rung_sums.cpp"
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

/// A row's rungs go through three short loops, a chunk at a time.
class RungChunk {
 public:
  static constexpr std::size_t capacity = 256;

  HWY_INLINE void fetch_ladders(const LadderRecords& records, bool free_ends, std::size_t first,
                                std::size_t size) {
    alignas(64) std::array<std::int32_t, capacity> ladder;
    for (std::size_t i = 0; i < size; i += lanes)
      store(ladder[i], clamp_index(load(records.ladder[first + i]), records.count));
    fetch(records.weight, ladder.data(), size, weight_.data());
    if (free_ends) fetch(records.first_log_x, ladder.data(), size, first_log_x_.data());
  }

  HWY_INLINE void work_out_terms(const LadderRecords& records, const RungSums& sums, std::size_t first,
                                 std::size_t size, PartialSums& intervals) {
    const std::size_t half_bins = sums.half_bins.size();
    const Floats half_bins_per_y = splat(static_cast<float>(static_cast<double>(half_bins) / sums.Y));
    const Floats hard = splat(sums.hard_log_x);
    const Floats fixed_start = splat(records.first_log_x[0]);
    for (std::size_t i = 0; i < size; i += lanes) {
      const Floats weight = load(weight_[i]);
      const Floats start = sums.free_ends ? load(first_log_x_[i]) : fixed_start;
      const Floats interval = load(records.interval[first + i]);
      const Floats before = load(records.log_x_before[first + i]);
      const Floats after = load(records.log_x_after[first + i]);
      const Floats position = hn::MulSub(load(records.y[first + i]), half_bins_per_y, splat(0.5F));

      intervals.add(i, hn::IfThenElseZero(hn::FirstN(df, std::min(size - i, lanes)), weight * interval));
      store(half_bin_[i], clamp_index(nearest_index(position), half_bins));
      hn::StoreInterleaved4(
          weight, hn::IfThenElseZero(interval > splat(1), weight),
          weight * (hn::Abs(after - start) - hn::Abs(before - start)),
          hn::IfThenElseZero(after > hard, weight) - hn::IfThenElseZero(before > hard, weight), df,
          &terms_[i].rungs);
    }
  }

  HWY_INLINE void add_terms(std::size_t size, HalfBin* HWY_RESTRICT half_bins) const {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < size; ++i) {
      const HalfBin& term = terms_[i];
      HalfBin& sum = half_bins[half_bin_[i]];
      sum = {sum.rungs + term.rungs, sum.multi_regge_rungs + term.multi_regge_rungs,
             sum.abs_log_q_change + term.abs_log_q_change, sum.hard_change + term.hard_change};
    }
  }

 private:
  alignas(64) std::array<float, capacity> weight_;
  alignas(64) std::array<float, capacity> first_log_x_;
  alignas(64) std::array<HalfBin, capacity> terms_;
  alignas(64) std::array<std::int32_t, capacity> half_bin_;
};

void sum_rung_rows(const LadderRecords& records, RungSums& sums) {
  std::ranges::fill(sums.half_bins, HalfBin{});
  sums.intervals.clear();
  RungChunk chunk;
  for (const LadderRecords::Row& row : records.rows) {
    PartialSums intervals;
    for (std::size_t done = 0; done < row.size; done += RungChunk::capacity) {
      const std::size_t size = std::min(row.size - done, RungChunk::capacity);
      chunk.fetch_ladders(records, sums.free_ends, row.first + done, size);
      chunk.work_out_terms(records, sums, row.first + done, size, intervals);
      chunk.add_terms(size, sums.half_bins.data());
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
