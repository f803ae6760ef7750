// The table [observable]: from the user's file to an observable that has been tried, and its stored form.
#pragma once

#include <filesystem>
#include <string>

#include "scan/input/config.hpp"
#include "scan/input/entries.hpp"

namespace bfkl::input {

/// Builds and loads the observable, and tries it on ladders of the first and the last point. So this runs the
/// user's code, which reading a stored input never does.
void prepare_observable(const Entries& entries, const std::filesystem::path& input_name, Config& config);

/// What it declares, as comments for a stored input.
std::string observable_comments(const Config& config);

/// Gives the observable of a stored input the results in its comments.
void read_observable_comments(const std::string& text, const Place& place, Config& config);

}  // namespace bfkl::input
