// Where the sums of a user's observable lie among a chain's tallies. Its digest fixes what its cells mean.
#pragma once

#include <cstddef>

#include "measure/observables/point_spec.hpp"
#include "measure/observables/tallies.hpp"

namespace bfkl {

/// Entry choice * cells + cell, where the choice is 0 or one more than a Variation::slot, with a batch as the
/// unit. Let w be a ladder's weight, and f an entry's factor. A mean is the sum of w f x over that of w f. A
/// bin is the sum of w f over that of all ladders' w.
constexpr TallyId own_sums = tally_named("own_observable");

/// One entry a cell, for judging its error. With z for a ladder's part in the cell's numerator, `a` is the
/// sum of z^2 and `aa` that of z^4. For a mean, `b` counts the ladders that filled in another value than the
/// one before.
constexpr TallyId own_scatter_sums = tally_named("own_observable_scatter");

inline std::size_t scale_choice_count(const PointSpec& spec) {
  return event_format(spec).variation_slots + 1;
}

}  // namespace bfkl
