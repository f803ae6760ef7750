// The stages that a rung passes, put together from the model's kernel, rapidity rule and ends.
#if defined(BFKL_SAMPLING_STAGES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BFKL_SAMPLING_STAGES_INL
#undef BFKL_SAMPLING_STAGES_INL
#else
#define BFKL_SAMPLING_STAGES_INL
#endif

#include <vector>

#include "sampler/trials/draw_momentum-inl.hpp"
#include "sampler/trials/draw_rapidity-inl.hpp"
#include "sampler/trials/free_ends-inl.hpp"
#include "sampler/trials/nll_angle-inl.hpp"
#include "sampler/trials/nll_vertex-inl.hpp"
#include "sampler/trials/weigh_rung-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

using Stage = void (*)(const Rung&);

inline std::vector<Stage> kernel_stages(const TrialPoint& point) {
  const ReducedModel& model = point.guide->model;
  using enum AngleUse;
  if (model.target.with_angles && !point.draws_angles) return {weigh_by_propagator<none>};
  switch (model.couplings.kernel) {
    case KernelKind::nll:
    case KernelKind::nll_resummed:
      return {weigh_by_propagator<vertex>, point.draws_angles ? weigh_by_nll_angle : weigh_by_nll_vertex};
    case KernelKind::ll:
      break;
  }
  std::vector<Stage> stages{point.with_cosines ? weigh_by_propagator<cauchy_law> : weigh_by_propagator<none>};
  if (model.target.harmonic > 0) stages = {weigh_by_propagator<vertex>, weigh_by_rho};
  if (!model.couplings.alpha_s) stages.insert(stages.begin(), weigh_by_coupling);
  return stages;
}

inline std::vector<Stage> stages_for(const TrialPoint& point, Kept kept) {
  const ReducedModel& model = point.guide->model;
  std::vector<Stage> stages{draw_words<2>};
  if (model.target.with_angles) stages = {draw_words<3>, record_even_turns};
  if (needs_early_first_rungs(point)) stages.push_back(favour_early_first_rungs);
  stages.insert(stages.end(), {draw_intervals, draw_phis,
                               model.least_interval > 0 ? draw_endings<true> : draw_endings<false>});
  if (model.free_ends) stages.push_back(aim_at_free_end);
  stages.push_back(model.free_ends ? land<true> : land<false>);
  if (kept == Kept::replay) stages.push_back(record_for_replay);
  if (model.constraint_cost > 0) stages.push_back(constrain);
  for (const Stage stage : kernel_stages(point)) stages.push_back(stage);
  return stages;
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
