// Parton densities from LHAPDF, which only this file's source knows of.
#pragma once

#include <string>

#include "scan/input/config.hpp"

namespace bfkl {

/// `name` is a set's name or number, with or without /MEMBER, as `tables_name` gives it. Throws
/// std::runtime_error if it holds no densities of a proton, or if it or LHAPDF is missing, and then says what
/// to install.
TabulatedSet read_parton_set(const std::string& name);

/// For a file that did not keep SetFacts::number. 0 if LHAPDF does not know it.
int parton_set_number(const std::string& name);

/// One more place for sets, after all the usual ones. Name it before any set is read.
void set_last_parton_folder(const std::string& folder);

}  // namespace bfkl
