// The group /points: each point's model and scalar results, as columns.
#pragma once

#include "cluster/storage/hdf5.hpp"
#include "scan/plan/catalog.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

void write_points_table(hid_t file, const Catalog& catalog, const Summary& summary);

}  // namespace bfkl
