#include "app/terminal.hpp"

#include <fmt/format.h>

#include <system_error>
#include <utility>

#include "cluster/storage/output.hpp"
#include "cluster/storage/result_file.hpp"
#include "scan/summary/summary_json.hpp"
#include "scan/summary/summary_table.hpp"

namespace bfkl {
namespace {

bool same_file(const Path& first, const Path& second) {
  std::error_code ignored;
  const auto resolved = [&](const Path& path) { return weakly_canonical(absolute(path), ignored); };
  return equivalent(first, second, ignored) || resolved(first) == resolved(second);
}

void write_whole(const Path& name, std::string_view text) {
  Output output(name);
  output.append(text);
  output.publish();
}

}  // namespace

Config load_config(const Options& options, InputUse use) {
  const std::string& name = options.files.front();
  if (is_hdf5_file(name))
    throw InputError(fmt::format("{} holds results, not input; `bfklmpi reduce` prints them", name));
  Config config = parse_input(read_input_file(name), name, options.overrides, use);
  config.file = options.output.value_or(config.file);
  return config;
}

void check_output_file(const Options& options, const Path& output) {
  check_replaceable(output);
  for (const std::string& input : options.files) {
    if (same_file(input, output) && !is_hdf5_file(input)) {
      throw InputError(fmt::format("cannot write {}: it is the input file", output.string()));
    }
  }
}

void check_json_file(const Options& options, const Path& output) {
  if (!options.json) return;
  const Path json = *options.json;
  const auto refuse = [&](const char* cause) {
    throw InputError(fmt::format("--json: cannot write {}: {}", json.string(), cause));
  };
  if (!is_stream(json)) {
    if ((!output.empty() && same_file(json, output)) || is_hdf5_file(json)) refuse("it is a result file");
    if (same_file(json, options.files.front())) refuse("it is the input file");
  }
  Output::check(json);
}

void print(std::string_view text) {
  if (!text.empty()) write_whole("-", text);
}

Results results_of(Summary summary, const RunRecord& record) {
  std::string table = summary_table(summary);
  return {std::move(table), summary_json(std::move(summary), run_json(record))};
}

void show_results(const Options& options, const Results& results) {
  if (options.json) write_whole(*options.json, results.json);
  // Whoever closes standard output does not want the table, unless it is all that the command gives.
  const bool is_spared = standard_output_is_closed() && (results.are_stored || options.json);
  if (options.json != "-" && !is_spared) print(results.table);
}

}  // namespace bfkl
