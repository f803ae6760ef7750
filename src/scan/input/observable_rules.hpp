// The table [observable]: from the user's file to an observable that has been tried, and its stored form.
#pragma once

#include <filesystem>
#include <string>

#include "scan/input/config.hpp"
#include "scan/input/entries.hpp"

namespace bfkl::input {

/// Builds the observable. If it `may_run` the user's code, it also loads it, and tries it on ladders of the
/// first and the last point. Only then are its results and its digest known.
void prepare_observable(const Entries& entries, const std::filesystem::path& input_name, bool may_run,
                        Config& config);

/// What it declares, as comments for a stored input.
std::string observable_comments(const Config& config);

/// Gives the observable of a stored input the results in its comments.
void read_observable_comments(const std::string& text, const Place& place, Config& config);

}  // namespace bfkl::input
