#include "processes/jets/rung_factors.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "processes/jets/rung_factors.cpp"
#include <hwy/foreach_target.h>

#include <algorithm>

#include "sampler/trials/nll_constant-inl.hpp"
#include "sampler/trials/remainder_lookup-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Up to `max_batch` entries, in short loops. The formulas are in physics/nll_kernel.hpp.
class RungStretch {
 public:
  RungStretch(RungFactors& rungs, std::size_t first)
      : rungs_(rungs), first_(first), size_(std::min(rungs.size - first, max_batch)) {}

  HWY_INLINE void find_logarithms() {
    for (std::size_t i = first_; i < first_ + size_; i += lanes) {
      const Floats x = hn::Max(square(load(rungs_.qx[i]), load(rungs_.qy[i])), splat(1e-10F));
      const Floats root = hn::Sqrt(x) * hn::Sqrt(x + splat(4));
      store(rungs_.logarithm[i], (x + splat(1)) / root * log_one_plus((x + root) * splat(0.5F)));
    }
  }

  /// F kappa^2 / (s s') - b ln(kappa^2 / (s s')), which no coupling changes.
  HWY_INLINE void find_angular_terms() {
    RemainderLookup remainders(*rungs_.remainders);
    for (std::size_t i = 0; i < size_; i += lanes) place_rung(i, remainders);
    const Floats b = rounded(rungs_.couplings.front().coefficients.b);
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Floats logarithm = hn::MulAdd(load(L_[i]), splat(0.5F), log_of(load(reach_[i])));
      store(angular_[i], hn::MulSub(remainders.at(i), load(reach_[i]), b * logarithm));
    }
  }

  HWY_INLINE void find_vertices(RungFactors::AtCoupling& coupling) {
    PerLadder<float> as;
    PerLadder<float> leading;
    std::copy_n(&coupling.alpha_bar[first_], padded(size_), as.begin());
    find_leading_parts(rungs_.kernel, coupling.coefficients, as, L_, size_, leading);
    for (std::size_t i = 0; i < size_; i += lanes) {
      const Floats a = load(as[i]);
      const Floats constant = nll_constant(coupling.coefficients, load(leading[i]), a, load(L_[i]));
      store(coupling.vertex[first_ + i], a * hn::MulAdd(a, load(angular_[i]), constant));
    }
  }

 private:
  static HWY_INLINE Floats square(Floats x, Floats y) { return hn::MulAdd(x, x, y * y); }

  HWY_INLINE void place_rung(std::size_t i, RemainderLookup& remainders) {
    const std::size_t entry = first_ + i;
    const Floats qx = load(rungs_.qx[entry]);
    const Floats qy = load(rungs_.qy[entry]);
    const Floats kx = load(rungs_.kx[entry]);
    const Floats ky = load(rungs_.ky[entry]);
    const Floats next_qx = hn::LoadU(df, &rungs_.qx[entry + 1]);
    const Floats next_qy = hn::LoadU(df, &rungs_.qy[entry + 1]);
    const Floats x = square(qx, qy);
    const Floats next_x = square(next_qx, next_qy);
    const Floats larger = hn::Max(x, next_x) + splat(1);
    const Floats L = hn::ZeroIfNegative(log_of(larger / (hn::Min(x, next_x) + splat(1))));
    store(L_[i], L);
    store(reach_[i], (square(kx, ky) + splat(1)) / larger);

    // tan(phi / 2) is sin / (1 + cos) and (1 - cos) / sin. One of the two does not cancel.
    const Floats dot = hn::MulAdd(qx, next_qx, qy * next_qy);
    const Floats cross = hn::Abs(hn::MulSub(qx, ky, qy * kx));
    const Floats sum = hn::MulAdd(hn::Sqrt(x), hn::Sqrt(next_x), hn::Abs(dot) + splat(1e-20F));
    const Flags acute = dot > hn::Zero(df);
    remainders.place(i, L, hn::IfThenElse(acute, cross, sum), hn::IfThenElse(acute, sum, cross));
  }

  RungFactors& rungs_;
  std::size_t first_;
  std::size_t size_;
  PerLadder<float> L_;
  PerLadder<float> reach_;  // r kappa^2 / (s s')
  PerLadder<float> angular_;
};

void evaluate_rungs(RungFactors& rungs) {
  for (std::size_t first = 0; first < rungs.size; first += max_batch) {
    RungStretch stretch(rungs, first);
    stretch.find_logarithms();
    if (rungs.kernel == KernelKind::ll) continue;
    stretch.find_angular_terms();
    for (RungFactors::AtCoupling& coupling : rungs.couplings) stretch.find_vertices(coupling);
  }
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {

HWY_EXPORT(evaluate_rungs);

RungFactors::RungFactors(const Model& model) : kernel(model.kernel) {
  if (kernel != KernelKind::ll) remainders = remainder_mesh(model.running.n_f);
}

void RungFactors::resize(std::size_t entries) {
  size = entries;
  const std::size_t room = std::max(padded(entries + max_lanes), qx.size());
  for (AlignedVector<float>* column : {&qx, &qy, &kx, &ky, &logarithm}) column->resize(room);
  for (AtCoupling& coupling : couplings) {
    coupling.alpha_bar.resize(room);
    coupling.vertex.resize(room);
  }
}

void RungFactors::evaluate() {
  HWY_DYNAMIC_DISPATCH(evaluate_rungs)(*this);
  if (kernel != KernelKind::ll) return;
  for (AtCoupling& coupling : couplings) coupling.vertex = coupling.alpha_bar;
}

}  // namespace bfkl
#endif
