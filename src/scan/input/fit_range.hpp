// The key analysis.fit_Y.
#pragma once

namespace bfkl {

struct FitRange {
  double Y_min = 0;
  double Y_max = 0;

  bool operator==(const FitRange&) const = default;
};

}  // namespace bfkl
