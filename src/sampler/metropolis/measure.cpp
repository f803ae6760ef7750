#include "sampler/metropolis/measure.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampler/metropolis/measure.cpp"
#include <hwy/foreach_target.h>

#include "sampler/metropolis/propagators-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {
namespace metropolis {

/// The terms of a stretch of propagators, each with the rung after it, worked out in vectors.
class TermWindow {
 public:
  TermWindow(const PropagatorModel& model, const RadialLadders& ladders) : model_(model), ladders_(ladders) {}

  /// Where the terms of a propagator and of the one after it are. Propagators are asked for in rising order.
  HWY_INLINE std::size_t place(std::size_t propagator) {
    if (propagator + 1 >= end_) fill(propagator);
    return propagator + size - end_;
  }

  static constexpr std::size_t size = 256;
  using Terms = std::array<double, size + 1>;
  Terms decay, log_scale, log_x, rho;

 private:
  void fill(std::size_t first) {
    const std::size_t count = std::min(size + 1, ladders_.q.size() - first);
    Terms q, step;
    std::fill(std::copy_n(&ladders_.q[first], count, q.begin()), q.end(), 1);
    std::fill(std::copy_n(&ladders_.step[first], count, step.begin()), step.end(), 0);
    for (std::size_t i = 0; i < size; i += real_lanes) {
      const Derived derived = derive(model_, hn::LoadU(dr, &q[i]));
      hn::StoreU(derived.decay, dr, &decay[i]);
      hn::StoreU(derived.log_scale, dr, &log_scale[i]);
    }
    for (std::size_t i = 0; i < size; i += real_lanes) {
      const Reals left = hn::LoadU(dr, &q[i]);
      const Reals right = hn::LoadU(dr, &q[i + 1]);
      const Reals root = hn::Sqrt(kernel_denominator(hn::LoadU(dr, &step[i]), left + right));
      hn::StoreU(real(2) * left * right / (hn::MulAdd(left, left, square_plus_one(right)) + root), dr,
                 &rho[i]);
      hn::StoreU(real(2) * hn::Log(dr, hn::Max(left, real(1e-30))), dr, &log_x[i]);
    }
    end_ = first + size;
  }

  const PropagatorModel& model_;
  const RadialLadders& ladders_;
  std::size_t end_ = 0;
};

HWY_INLINE void record_ladder(const PropagatorModel& model, const RadialLadders& ladders, std::size_t ladder,
                              TermWindow& terms, LadderRecords& records) {
  const std::size_t first = ladders.offset[ladder];
  const std::size_t rungs = ladders.rungs(ladder);
  double free_rapidity = 0;
  double exponent = 0;
  double cos_phi = 1;
  double y = 0;
  double half_used = 0;  // of the rapidity that the constraint uses up in the last rung
  for (std::size_t i = 0;; ++i) {
    const std::size_t at = terms.place(first + i);
    const double dy = ladders.dy[first + i];
    free_rapidity += dy - model.dy_min;
    exponent += terms.decay[at] * (dy - model.dy_min);
    if (i == 0) records.first_log_x[ladder] = static_cast<float>(terms.log_x[at]);
    if (i == rungs) break;

    double interval = dy + half_used;
    if (model.collinear) half_used = std::abs(terms.log_scale[at + 1] - terms.log_scale[at]) / 2;
    interval += half_used;
    y += interval;
    cos_phi *= terms.rho[at];
    const std::size_t entry = records.rows[i].first + records.rows[i].size++;
    records.ladder[entry] = static_cast<std::int32_t>(ladder);
    records.y[entry] = static_cast<float>(y);
    records.interval[entry] = static_cast<float>(interval);
    records.log_x_before[entry] = static_cast<float>(terms.log_x[at]);
    records.log_x_after[entry] = static_cast<float>(terms.log_x[at + 1]);
  }
  records.weight[ladder] = static_cast<float>(ladders.weight[ladder]);
  records.rungs[ladder] = static_cast<std::int32_t>(rungs);
  records.slope[ladder] = static_cast<float>((static_cast<double>(rungs) - exponent) / free_rapidity);
  records.cos_phi[ladder] = static_cast<float>(cos_phi);
  records.cos_2phi[ladder] = static_cast<float>(cos_phi * cos_phi);
  records.cos_3phi[ladder] = static_cast<float>(cos_phi * cos_phi * cos_phi);
}

}  // namespace metropolis

void record_ladders(const PropagatorModel& model, const RadialLadders& ladders, LadderRecords& records) {
  metropolis::TermWindow terms(model, ladders);
  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    metropolis::record_ladder(model, ladders, ladder, terms, records);
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {
namespace {

HWY_EXPORT(record_ladders);

/// Leaves the rows empty, with room for their rungs. Returns the room that all of them take.
std::size_t lay_out_rows(const RadialLadders& ladders, std::vector<LadderRecords::Row>& rows) {
  rows.clear();
  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    const std::size_t rungs = ladders.rungs(ladder);
    if (rows.size() < rungs) rows.resize(rungs);
    if (rungs > 0) ++rows[rungs - 1].size;
  }
  std::size_t reaching = 0;
  for (const LadderRecords::Row& row : rows) reaching += row.size;
  std::size_t room = 0;
  for (LadderRecords::Row& row : rows) {
    const std::size_t ending = row.size;
    row = {.first = room, .size = 0};
    room += padded(reaching) | max_lanes;  // an odd number of cache lines, or rows would evict each other
    reaching -= ending;
  }
  return room;
}

}  // namespace

void measure_ladders(const PropagatorModel& model, const RadialLadders& ladders, LadderRecords& records) {
  records.count = ladders.size();
  for (AlignedVector<float>* array : {&records.weight, &records.slope, &records.cos_phi, &records.cos_2phi,
                                      &records.cos_3phi, &records.first_log_x}) {
    array->assign(padded(records.count), 0);
  }
  records.rungs.assign(padded(records.count), 0);
  const std::size_t room = lay_out_rows(ladders, records.rows);
  for (AlignedVector<float>* array :
       {&records.y, &records.interval, &records.log_x_before, &records.log_x_after}) {
    array->resize(std::max(room, array->size()));
  }
  records.ladder.resize(std::max(room, records.ladder.size()));
  HWY_DYNAMIC_DISPATCH(record_ladders)(model, ladders, records);
}

}  // namespace bfkl
#endif
