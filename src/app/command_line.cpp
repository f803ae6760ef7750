#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>

#include "app/commands.hpp"
#include "app/run_record.hpp"
#include "scan/input/numbers.hpp"
#include "scan/input/reader.hpp"
#include "scan/plan/quantities.hpp"

namespace bfkl {
namespace {

constexpr std::size_t most_threads = 1024;
constexpr std::size_t most_ranks = 10'000'000;

enum Takes : unsigned {
  an_input = 1,       ///< one input file, in place of several result files
  summary_flags = 2,  ///< --json and --set
  overwrite_flag = 4,
  sampling_flags = 8,  ///< --threads and --max-time
  event_flags = 16,    ///< --point and the like, and --output names an event file
  ranks_flag = 32,
  all_of_run = an_input | summary_flags | overwrite_flag | sampling_flags,
};

struct CommandEntry {
  const char* name;
  Command command;
  unsigned takes;
  const char* description;
};

// `check` and `status` accept the whole command line of a run.
constexpr std::array command_table{
    CommandEntry{"run", run_command, all_of_run, "Run a scan, or carry on an unfinished one (the default)"},
    CommandEntry{"check", check_command, all_of_run | ranks_flag,
                 "Validate an input; show it resolved, with the expected cost"},
    CommandEntry{"status", status_command, all_of_run, "Show the progress and the results so far of a run"},
    CommandEntry{"reduce", reduce_command, summary_flags | overwrite_flag,
                 "Merge finished runs and extract the intercepts again"},
    CommandEntry{"solve", solve_command, an_input | summary_flags | overwrite_flag,
                 "Give the same summary from the deterministic solver"},
    CommandEntry{"export", export_command, event_flags | overwrite_flag,
                 "Write a run's stored ladders as HepMC3 or Les Houches events"},
};

constexpr const char* help_footer = R"(Examples:
  mpirun -n 64 bfklmpi scan.toml
  bfklmpi check scan.toml --ranks 512
  bfklmpi scan.toml --threads 2 --set scan.seed=7 --output seed7.h5
  bfklmpi reduce scan.h5 seed7.h5 --set 'analysis.fit_Y=[20, 50]' --json -
  bfklmpi export scan.h5 --point 0.1,50 --output events.hepmc

Exit status: 0 done, 2 bad input (nothing written), 75 stopped and resumable, 1 any other failure.)";

double parse_max_time(const std::string& text) {
  if (const std::optional<double> seconds = parse_seconds(text)) return *seconds;
  throw InputError(fmt::format("--max-time: '{}' is not a positive time, as SECONDS or HH:MM:SS", text));
}

void add_flags(CLI::App& app, unsigned takes, Options& options) {
  const auto add_value = [&](const char* name, const char* value, const char* description, auto store) {
    app.add_option_function<std::string>(name, store, description)->type_name(value)->take_last();
  };
  add_value("-o,--output", "FILE",
            takes & event_flags
                ? "A file, a pipe, NAME.gz, or - for standard output (default: FILE with .hepmc)"
                : "The HDF5 file; overrides output.file",
            [&](const std::string& text) { options.output = expand_home(text); });
  if (takes & event_flags) {
    add_value("--point", "POINT", "Only this point: ALPHA_S,Y[,KEY=VALUE...] or its number from 0",
              [&](const std::string& text) { options.point = text; });
    add_value("--format", "NAME", "hepmc, or lhe for Les Houches events (default: by the output's ending)",
              [&](const std::string& text) { options.format = text; });
    add_value("--soft", "K",
              "Leave out gluons below K GeV (default: 3 for lhe, where K is the scale; else 0)",
              [&](const std::string& text) { options.soft = text; });
    add_value("--part", "I/N", "Only the I-th of N parts, from 1; each has the whole cross section",
              [&](const std::string& text) { options.part = text; });
  }
  if (takes & summary_flags) {
    add_value("--json", "FILE", "Also write the summary as JSON; - prints it in place of the table",
              [&](const std::string& text) { options.json = expand_home(text); });
    app.add_option("--set", options.overrides, "Override one input key; may be repeated")
        ->type_name("table.key=value")
        ->allow_extra_args(false);
  }
  if (takes & sampling_flags) {
    add_value("--threads", "N", "Worker threads a rank (default 1)", [&](const std::string& text) {
      options.threads = input::to_count(text, 1, most_threads, {"--threads", 0, ""});
    });
    add_value("--max-time", "SECONDS", "Stop cleanly in time, resumable; also takes HH:MM:SS",
              [&](const std::string& text) { options.max_seconds = parse_max_time(text); });
  }
  if (takes & ranks_flag) {
    add_value("--ranks", "N", "Forecast for this many ranks (default: those of this mpirun, or 1)",
              [&](const std::string& text) {
                options.ranks = input::to_count(text, 1, most_ranks, {"--ranks", 0, ""});
              });
  }
  if (takes & overwrite_flag)
    app.add_flag("--overwrite", options.overwrite, "Start again over existing results");
}

/// Takes the command's name out of the arguments, if it comes before the first file.
const CommandEntry* take_command(std::vector<std::string>& arguments) {
  for (auto word = arguments.begin(); word != arguments.end(); ++word) {
    const bool is_value = word != arguments.begin() && (word - 1)->starts_with('-') &&
                          *(word - 1) != "--overwrite" && (word - 1)->find('=') == std::string::npos;
    if (word->starts_with('-') || is_value) continue;
    const auto* entry = std::find_if(command_table.begin(), command_table.end(),
                                     [&](const CommandEntry& known) { return *word == known.name; });
    if (entry == command_table.end()) return nullptr;
    arguments.erase(word);
    return entry;
  }
  return nullptr;
}

std::string overview() {
  std::string text =
      "Monte Carlo for the gluon ladders of the BFKL Pomeron.\n\nCommands (each has its own --help):\n";
  for (const CommandEntry& entry : command_table)
    text += fmt::format("  {:8}{}\n", entry.name, entry.description);
  return text;
}

void check_files(const CommandEntry& entry, bool named, const Options& options) {
  const std::vector<std::string>& files = options.files;
  if (files.empty()) {
    throw InputError(fmt::format("name {}; see bfklmpi --help",
                                 entry.takes & an_input ? "an input file" : "a result file"));
  }
  if (files.size() > 1 && (entry.takes & an_input)) {
    throw InputError(
        named ? fmt::format("{} takes one input file, not {}", entry.name, files.size())
              : fmt::format("'{}' is not a command, and a run takes one input file; see bfklmpi --help",
                            files.front()));
  }
  if (options.output == "" || (options.output == "-" && !(entry.takes & event_flags)))
    throw InputError("--output: needs the name of a file");
  if (options.json == "") throw InputError("--json: needs the name of a file, or -");
}

}  // namespace

Invocation parse_command_line(std::vector<std::string> arguments) {
  const CommandEntry* named = take_command(arguments);
  const CommandEntry& entry = named ? *named : command_table.front();
  Invocation invocation{
      entry.command, {}, {}, entry.command == run_command || entry.command == reduce_command};
  CLI::App app("", fmt::format("bfklmpi {}", named ? entry.name : "[COMMAND]"));
  app.add_option("FILE", invocation.options.files,
                 entry.takes & an_input ? "The input, in TOML" : "Result files")
      ->type_name("");
  add_flags(app, entry.takes, invocation.options);
  app.set_version_flag("--version", version_text(), "Print the version and exit");
  app.get_formatter()->column_width(26);
  try {
    std::reverse(arguments.begin(), arguments.end());
    app.parse(arguments);
  } catch (const CLI::CallForHelp&) {
    // CLI11 2.5 would reflow a description or a footer, and so scramble their tables.
    return {nullptr,
            {},
            fmt::format("{}\n{}{}\n", named ? entry.description : overview(), app.help(), help_footer)};
  } catch (const CLI::CallForVersion&) {
    return {nullptr, {}, version_text() + "\n"};
  } catch (const CLI::ParseError& error) {
    throw InputError(fmt::format("{}; see bfklmpi {} --help", error.what(), entry.name));
  }
  for (std::string& name : invocation.options.files) name = expand_home(name);
  check_files(entry, named != nullptr, invocation.options);
  return invocation;
}

}  // namespace bfkl
