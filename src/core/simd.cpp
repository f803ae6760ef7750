#include "core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <cstdint>
#include <stdexcept>

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

std::int64_t running_target() {
  return HWY_TARGET;
}

bool fuses() {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<float, 1> d;
  const auto near_one = hn::Set(d, 1 + 0x1p-13F);
  return hn::GetLane(hn::MulAdd(near_one, near_one, hn::Neg(near_one * near_one))) != 0;
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace bfkl {
namespace {

HWY_EXPORT(running_target);
HWY_EXPORT(fuses);

std::string target_name(std::int64_t target) {
  if (target == HWY_AVX3) return "AVX-512";
  if (target == HWY_SCALAR || target == HWY_EMU128) return "plain";
#ifdef HWY_SSE2
  if (target == HWY_SSE2) return "plain";
#endif
  return hwy::TargetName(target);
}

const std::vector<std::int64_t>& usable_targets() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::string instruction_set() {
  return target_name(HWY_DYNAMIC_DISPATCH(running_target)());
}

bool has_fused_multiply_add() {
  return HWY_DYNAMIC_DISPATCH(fuses)();
}

std::vector<std::string> instruction_sets() {
  std::vector<std::string> names;
  for (const std::int64_t target : usable_targets()) names.push_back(target_name(target));
  return names;
}

void use_instruction_set(const std::string& name) {
  std::string choices;
  for (const std::int64_t target : usable_targets()) {
    if (target_name(target) == name) return hwy::GetChosenTarget().Update(target);
    choices += " " + target_name(target);
  }
  throw std::invalid_argument("instruction set '" + name +
                              "' is not available; this processor has:" + choices);
}

}  // namespace bfkl
#endif
