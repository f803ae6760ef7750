#include "app/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

#include "cluster/storage/result_file.hpp"
#include "cluster/storage/workspace.hpp"

namespace bfkl {
namespace {

bool same_file(const Path& first, const Path& second) {
  std::error_code ignored;
  const auto resolved = [&](const Path& path) { return weakly_canonical(absolute(path), ignored); };
  return equivalent(first, second, ignored) || resolved(first) == resolved(second);
}

}  // namespace

Config load_config(World& world, const Options& options, InputUse use) {
  const std::string& name = options.files.front();
  Config config;
  Message input;
  world.on_root([&] {
    if (is_hdf5_file(name)) {
      throw InputError(fmt::format("{} holds results, not input; `bfklmpi reduce` prints them", name));
    }
    config = parse_input(read_input_file(name), name, options.overrides, use);
    config.file = options.output.value_or(config.file);
    input.put_list(resolved_toml(config, use)).put_list(config.file);
  });
  input = world.broadcast(std::move(input));
  world.together([&] {
    if (world.is_root()) return;
    config = parse_stored_input(input.take_list<std::string>(), name, use);
    config.file = input.take_list<std::string>();
  });
  return config;
}

void check_output_file(const Options& options, const Path& output) {
  check_writable(output);
  for (const std::string& input : options.files) {
    if (same_file(input, output) && !is_hdf5_file(input)) {
      throw InputError(fmt::format("cannot write {}: it is the input file", output.string()));
    }
  }
}

void check_json_file(const Options& options, const Path& output) {
  if (!options.json || *options.json == "-") return;
  const Path json = *options.json;
  const auto refuse = [&](const char* cause) {
    throw InputError(fmt::format("--json: cannot write {}: {}", json.string(), cause));
  };
  if ((!output.empty() && same_file(json, output)) || is_hdf5_file(json)) refuse("it is a result file");
  if (same_file(json, options.files.front())) refuse("it is the input file");
  std::error_code ignored;
  if (!exists(json, ignored) || is_directory(json)) return check_writable(json);
  if (access(json.c_str(), W_OK) != 0) refuse("it is not writable");
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void show_results(const Options& options, const std::string& table, const std::string& json) {
  if (options.json == "-") return print(json);
  if (options.json) {
    File file(*options.json, File::Mode::replace);
    file.append({bytes_of(json)});
    file.close();
  }
  print(table);
}

}  // namespace bfkl
