#include <fmt/format.h>

#include "app/commands.hpp"
#include "app/existing.hpp"
#include "app/run_record.hpp"
#include "app/terminal.hpp"
#include "runtime/log.hpp"
#include "scan/plan/forecast.hpp"
#include "scan/plan/quantities.hpp"

namespace bfkl {
namespace {

/// As TOML comments, so that the whole output is an input file.
std::string forecast_comments(const Forecast& expected, const Config& config) {
  std::string text = fmt::format(
      "\n"
      "# tasks: {} ({} of {})\n"
      "# expected CPU time: {}; the longest task takes {}\n"
      "# expected file size: {}\n"
      "# peak disk use: {}, while the journals are merged into the file\n",
      expected.tasks, counted(expected.points, "point"), counted(config.chains, "chain"),
      format_seconds(expected.cpu_seconds), format_seconds(expected.longest_task_seconds),
      format_bytes(expected.file_bytes), format_bytes(expected.peak_disk_bytes));
  text += fmt::format(
      "# handling the tasks and points: {} of that CPU time, and {} of rank 0 alone\n"
      "# on {} of {}: {} after the launch, {:.0f}% of it sampling\n"
      "# memory: {} on rank 0{}\n",
      format_seconds(expected.overhead_seconds), format_seconds(expected.rank_0_seconds),
      counted(expected.ranks, "rank"), counted(expected.threads, "thread"),
      format_seconds(expected.wall_seconds), 100 * expected.efficiency, format_bytes(expected.rank_0_bytes),
      expected.ranks > 1 ? fmt::format(", and {} on each other rank", format_bytes(expected.rank_bytes))
                         : "");
  if (config.precision) {
    text += fmt::format("# scan.precision may add chains, and so multiply all these by up to {:.3g}\n",
                        static_cast<double>(config.max_chains) / static_cast<double>(config.chains));
  }
  if (config.intercept_precision)
    text += "# scan.intercept_precision adds longer ladders, whose time and size are not counted here\n";
  return text;
}

/// An observable's digest covers what its code declares, which only a run finds out.
Config with_stored_observable(Config config, const Workspace& workspace) {
  const std::optional<Manifest> unfinished = workspace.manifest();
  if (!config.common.observable || (!unfinished && !is_hdf5_file(workspace.output()))) return config;
  const Config stored = unfinished ? unfinished->config : read_inputs_of(workspace.output()).inputs.front();
  if (stored.common.observable) config.common.observable = stored.common.observable;
  log_info("only a run can tell whether the observable is still the stored one");
  return config;
}

/// The input may be meant for another machine, so these are only warnings.
void look_at_output(const Options& options, const Config& config, const Forecast& expected) try {
  const Workspace workspace(config.file);
  check_output_file(options, workspace.output());
  if (!options.overwrite) {
    const Existing existing =
        inspect_existing(workspace, {with_stored_observable(config, workspace), current_arithmetic(), ""});
    if (existing.up_to_date) return log_info(fmt::format("{} is already finished", config.file));
    if (existing.file || workspace.has_unfinished_run()) {
      log_info(fmt::format("a run would reuse the work that is stored for {}", config.file));
    }
  }
  warn_of_small_disk(workspace, expected.peak_disk_bytes);
} catch (const std::runtime_error& error) {
  log_warning(fmt::format("a run here would be refused: {}", error.what()));
}

}  // namespace

void check_command(World& world, const Options& options) {
  world.on_root([&] {
    const Config config = load_config(options, InputUse::sampling);
    check_json_file(options, config.file);
    const Forecast expected = forecast(config, options.ranks.value_or(world.size()), options.threads);
    show_results(options, {resolved_toml(config) + forecast_comments(expected, config),
                           forecast_json(expected, stored_input(config))});
    for (const std::string& warning : expected.warnings) log_warning(warning);
    look_at_output(options, config, expected);
  });
}

}  // namespace bfkl
