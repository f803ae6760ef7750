// The input file, standard output and --json: the parts that all commands share.
#pragma once

#include <string>
#include <string_view>

#include "app/commands.hpp"
#include "cluster/storage/file.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {

/// The root reads the input file and its tables and applies --set and --output. Every rank gets the result.
Config load_config(World& world, const Options& options, InputUse use);

/// These throw InputError if the file cannot be written, or is one that the command needs.
void check_output_file(const Options& options, const Path& output);
void check_json_file(const Options& options, const Path& output);

/// Throws if standard output cannot take it.
void print(std::string_view text);

/// Prints `table`, and writes `json` where --json says.
void show_results(const Options& options, const std::string& table, const std::string& json);

}  // namespace bfkl
