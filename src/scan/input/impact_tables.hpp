// The tables [process.a] and [process.b], each of which is called an `end` here.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "scan/input/config.hpp"
#include "scan/input/entries.hpp"
#include "scan/input/reader.hpp"

namespace bfkl::input {

/// Letter case counts for nothing elsewhere, so a photon's q is its Q, and a Q beside phi is the column q.
void tell_Q_from_q(Entries& entries, const std::string& end);

/// An end that is `needed` has just one of a photon, a file or two columns, or none if it cannot be a photon.
/// Any other has no keys.
void check_end_is_complete(const Entries& entries, const std::string& end, bool needed);

/// From the files that `table` names, or from the arrays q and phi.
Axis read_tables(const Key& key, const Entries& entries, const std::string& end,
                 const std::filesystem::path& input_name);

void check_table_rows(const Config& config, const Entries& entries);

/// The arrays that `read_tables` reads back to the same axis.
std::vector<Setting> table_settings(const Axis& axis);

}  // namespace bfkl::input
