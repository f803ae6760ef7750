#include "sampler/trials/complete_ladders.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sampler/trials/complete_ladders.cpp"
#include <hwy/foreach_target.h>

#include "core/doubles-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Fills `rows`, each of three doubles, from three columns.
template <class Row>
HWY_INLINE void interleave(const double* first, const double* second, const double* third,
                           std::vector<Row>& rows) {
  static_assert(sizeof(Row) == 3 * sizeof(double));
  const std::size_t size = rows.size();
  if (size < double_lanes) {
    for (std::size_t i = 0; i < size; ++i) rows[i] = {first[i], second[i], third[i]};
    return;
  }
  auto* const numbers = reinterpret_cast<double*>(rows.data());
  for (std::size_t next = 0; next < size; next += double_lanes) {
    const std::size_t i = std::min(next, size - double_lanes);
    hn::StoreInterleaved3(hn::LoadU(dd, first + i), hn::LoadU(dd, second + i), hn::LoadU(dd, third + i), dd,
                          numbers + 3 * i);
  }
}

void copy_ladder(const CompleteLadders& from, std::size_t index, Ladder& ladder) {
  const std::size_t q = from.offset[index];
  const std::size_t k = from.first_gluon(index);
  interleave(from.dy.data() + q, from.qx.data() + q, from.qy.data() + q, ladder.propagators);
  interleave(from.y.data() + k, from.kx.data() + k, from.ky.data() + k, ladder.gluons);
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(copy_ladder);

void CompleteLadders::fit_columns() {
  for (UnfilledVector<double>* column : {&dy, &qx, &qy}) column->resize(offset.back());
  for (UnfilledVector<double>* column : {&y, &kx, &ky}) column->resize(offset.back() - size());
}

void CompleteLadders::copy_to(std::size_t index, Ladder& ladder) const {
  ladder.weight = weight[index];
  ladder.propagators.resize(gluons(index) + 1);
  ladder.gluons.resize(gluons(index));
  HWY_DYNAMIC_DISPATCH(copy_ladder)(*this, index, ladder);
}

}  // namespace bfkl
#endif
