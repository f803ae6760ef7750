// An impact factor from a text file with the columns q and phi.
#pragma once

#include <string>
#include <vector>

#include "bfkl/model.hpp"
#include "scan/input/refusal.hpp"

namespace bfkl::input {

struct ImpactRow {
  double q = 0;
  double phi = 0;
  Place place;
};

/// The rows may rise or fall in q. `whole` is the place of the table itself.
ImpactTable ordered_table(const std::vector<ImpactRow>& rows, const Place& whole);

/// `name` is for messages.
ImpactTable parse_impact_file(const std::string& bytes, const std::string& name);

}  // namespace bfkl::input
