// The program's commands. To add one, declare it here and list it in command_line.cpp.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "cluster/parallel/world.hpp"

namespace bfkl {

struct Options {
  std::vector<std::string> files;
  std::optional<std::string> output;
  std::optional<std::string> json;
  std::optional<std::string> point;
  std::optional<std::string> format;
  std::optional<std::string> soft;
  std::optional<std::string> part;
  std::vector<std::string> overrides;
  std::size_t threads = 1;
  std::optional<std::size_t> ranks;  ///< that `check` should reckon with
  std::optional<double> max_seconds;
  bool overwrite = false;
};

/// Every rank calls it. What may fail goes inside World::together or World::on_root.
using Command = void (*)(World&, const Options&);

void run_command(World& world, const Options& options);
void check_command(World& world, const Options& options);
void status_command(World& world, const Options& options);
void reduce_command(World& world, const Options& options);
void solve_command(World& world, const Options& options);
void export_command(World& world, const Options& options);

struct Invocation {
  Command command = nullptr;  ///< null for --help and --version
  Options options;
  std::string text;       ///< what those two print
  bool can_stop = false;  ///< on a signal or at --max-time, to be carried on
};

/// Throws InputError.
Invocation parse_command_line(std::vector<std::string> arguments);

}  // namespace bfkl
