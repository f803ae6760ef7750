// The input file, standard output and --json: the parts that all commands share.
#pragma once

#include <string>
#include <string_view>

#include "app/commands.hpp"
#include "app/run_record.hpp"
#include "cluster/storage/file.hpp"
#include "scan/input/reader.hpp"
#include "scan/summary/summary.hpp"

namespace bfkl {

/// Reads the input file and its tables, and applies --set and --output. Only the root calls it.
Config load_config(const Options& options, InputUse use);

/// These throw InputError if the file cannot be written, or is one that the command needs.
void check_output_file(const Options& options, const Path& output);
void check_json_file(const Options& options, const Path& output);

/// Throws if standard output cannot take it.
void print(std::string_view text);

/// What a command has to show.
struct Results {
  std::string table;
  std::string json;
  bool are_stored = false;  ///< in a result file
};

Results results_of(Summary summary, const RunRecord& record);

/// Prints the table, and writes the JSON where --json says.
void show_results(const Options& options, const Results& results);

}  // namespace bfkl
