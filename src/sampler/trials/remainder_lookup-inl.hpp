// Reads a RemainderMesh for a row of rungs, in two steps that suit separate loops.
#if defined(BFKL_SAMPLING_REMAINDER_LOOKUP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_REMAINDER_LOOKUP_INL
#undef BFKL_SAMPLING_REMAINDER_LOOKUP_INL
#else
#define BFKL_SAMPLING_REMAINDER_LOOKUP_INL
#endif

#include "core/fetch-inl.hpp"
#include "sampler/trials/remainder_mesh.hpp"
#include "sampler/trials/trial_batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

class RemainderLookup {
 public:
  HWY_INLINE explicit RemainderLookup(const RemainderMesh& mesh) : table_(mesh.cells.data()) {}

  /// tan(phi / 2) = rise / run.
  HWY_INLINE void place(std::size_t i, Floats L, Floats rise, Floats run) {
    const Floats root_rise = hn::Sqrt(hn::Abs(rise));
    const Floats across = root_rise / (root_rise + hn::Sqrt(run)) * splat(RemainderMesh::columns);
    const Floats down = hn::Sqrt(L) * splat(RemainderMesh::rows_per_unit);
    const Indices column = clamp_index(nearest_index(across - splat(0.5F)), RemainderMesh::columns);
    const Indices row = clamp_index(nearest_index(down - splat(0.5F)), RemainderMesh::rows);
    store(cells_[i], hn::ShiftLeft<2>(row * hn::Set(di, RemainderMesh::columns) + column));
    store(acrosses_[i], across - hn::ConvertTo(df, column));
    store(downs_[i], down - hn::ConvertTo(df, row));
  }

  HWY_INLINE Floats at(std::size_t i) const {
    const Quad cell = fetch_quads(table_, &cells_[i]);
    const Floats across = load(acrosses_[i]);
    return hn::MulAdd(hn::MulAdd(cell.fourth, across, cell.third), load(downs_[i]),
                      hn::MulAdd(cell.second, across, cell.first));
  }

 private:
  const float* table_;
  PerLadder<std::int32_t> cells_;
  PerLadder<float> downs_, acrosses_;
};

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
