// The group /points: each point's model and scalar results, as columns.
#pragma once

#include "reduce/summary.hpp"
#include "run/catalog.hpp"
#include "storage/hdf5.hpp"

namespace bfkl {

void write_points_table(hid_t file, const Catalog& catalog, const Summary& summary);

}  // namespace bfkl
