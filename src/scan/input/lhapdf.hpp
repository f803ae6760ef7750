// Parton densities from LHAPDF, which only this file's source knows of.
#pragma once

#include <string>

#include "scan/input/config.hpp"

namespace bfkl {

/// `name` is NAME or NAME/MEMBER. Throws std::runtime_error, which says what to install, if the set or LHAPDF
/// is missing.
TabulatedSet read_parton_set(const std::string& name);

/// One more place for sets, after all the usual ones. Name it before any set is read.
void set_last_parton_folder(const std::string& folder);

}  // namespace bfkl
