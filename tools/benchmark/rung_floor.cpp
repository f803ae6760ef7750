// The CPU time of what one rung cannot do without: two random words, two logarithms and four
// exponentials, with the sampler's own functions.
#include "core/simd.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rung_floor.cpp"
#include <hwy/foreach_target.h>

#include "core/float_math-inl.hpp"
#include "core/sequences-inl.hpp"
#include "sampler/trials/trial_batch.hpp"

HWY_BEFORE_NAMESPACE();
namespace bfkl::HWY_NAMESPACE {

/// Two rungs of each ladder of a batch, in short loops as in the sampler.
float two_rungs(std::uint32_t step) {
  std::array<PerLadder<float>, 2> rungs;
  for (std::size_t i = 0; i < max_batch; i += lanes) {
    WordSequences sequences{hn::Iota(dw, i), hn::Iota(dw, step), hn::Iota(dw, 1)};
    const auto uniform = [&]() HWY_ATTR { return to_uniforms(sequences.next(hn::Set(dw, step))); };
    for (PerLadder<float>& values : rungs) store(values[i], uniform() + uniform());
  }
  for (PerLadder<float>& values : rungs) {
    for (int call = 0; call < 4; ++call) {
      for (std::size_t i = 0; i < max_batch; i += lanes)
        store(values[i], Exponential(load(values[i])).value());
      if (call % 2 == 1) continue;
      for (std::size_t i = 0; i < max_batch; i += lanes) store(values[i], log_of(load(values[i])));
    }
  }
  return rungs[0][step % max_batch] + rungs[1][step % max_batch];
}

}  // namespace bfkl::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <cstdio>
#include <cstdlib>
#include <ctime>

namespace bfkl {

HWY_EXPORT(two_rungs);

void print_floor() {
  constexpr std::uint32_t steps = 200'000;
  double sum = 0;  // printed, so that the work cannot be optimised away
  const std::clock_t start = std::clock();
  for (std::uint32_t step = 0; step < steps; ++step) sum += HWY_DYNAMIC_DISPATCH(two_rungs)(step);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  std::printf("{\"seconds\": %g, \"sum\": %g}\n", seconds / (2.0 * steps * max_batch), sum);
}

}  // namespace bfkl

int main() {
  if (const char* set = std::getenv("BFKL_INSTRUCTION_SET"); set != nullptr && *set != 0)
    bfkl::use_instruction_set(set);
  bfkl::print_floor();
}
#endif
