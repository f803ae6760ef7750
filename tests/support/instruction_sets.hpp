// Repeats a check on each instruction set that this processor has.
#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <string>

#include "core/simd.hpp"

namespace bfkl::test {

/// Ends on the best set, which later tests expect.
template <class Check>
void on_each_instruction_set(Check check) {
  std::vector<std::string> names = instruction_sets();
  std::ranges::reverse(names);
  for (const std::string& name : names) {
    use_instruction_set(name);
    CAPTURE(name);
    check();
  }
}

}  // namespace bfkl::test
