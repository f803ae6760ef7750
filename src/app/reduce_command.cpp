#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "app/commands.hpp"
#include "app/existing.hpp"
#include "app/publish.hpp"
#include "app/terminal.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/parallel/reduction.hpp"
#include "runtime/log.hpp"
#include "scan/plan/quantities.hpp"

namespace bfkl {
namespace {

/// A new file is made from the chains alone, so it mends a damaged /summary or /points.
ResultFile read_run_to_mend(const std::string& name) try {
  return read_result_file(name);
} catch (const UnreadableFile&) {
  ResultFile file = read_inputs_of(name);
  log_warning(fmt::format("{} has a damaged /summary or /points; they are made anew from its chains", name));
  return file;
}

void check_mergeable(const std::vector<ResultFile>& files) {
  const auto refuse_if = [](const Objection& objection, const ResultFile& there, const ResultFile& here) {
    if (!objection) return;
    throw InputError(
        fmt::format("{} cannot be merged with {}: {}", here.path.string(), there.path.string(), *objection));
  };
  const ResultFile& first = files.front();
  std::map<std::string, std::pair<TabulatedSet, const ResultFile*>> sets;
  for (const ResultFile& file : files) {
    for (const Config& input : file.inputs) {
      for (const auto& [name, set] : input.partons) {
        const auto& [known, holder] = sets.emplace(name, std::pair(set, &file)).first->second;
        refuse_if(objection_to_partons({{name, known}}, input), *holder, file);
      }
    }
    if (file.arithmetic.algorithm != first.arithmetic.algorithm) {
      refuse_if(objection_to_algorithm(first.arithmetic), first, file);
      refuse_if(objection_to_algorithm(file.arithmetic), file, first);
    }
    for (const Config& input : file.inputs)
      refuse_if(objection_to_merging(first.inputs.front(), input), first, file);
  }
}

Config with_analysis(const Config& input, const std::string& name,
                     const std::vector<std::string>& overrides) {
  if (overrides.empty()) return input;
  const std::string text = stored_input(input);
  Config changed = parse_stored_input(text, name, InputUse::looking, overrides);
  changed.partons = input.partons;
  const auto fixed_settings = [](const Config& config) {
    std::map<std::string, std::string> values;
    for (const auto& [key, value] : settings(config)) {
      if (!key.starts_with("analysis.")) values.emplace(key, value);
    }
    return values;
  };
  std::vector<std::pair<std::string, std::string>> changes;
  std::ranges::set_symmetric_difference(fixed_settings(parse_stored_input(text, name)),
                                        fixed_settings(changed), std::back_inserter(changes));
  if (!changes.empty()) {
    throw InputError(
        fmt::format("--set: {}: reduce can change only the keys of [analysis]", changes.front().first));
  }
  return changed;
}

/// Several result files as one.
MergeOrder collect(const Options& options, std::size_t ranks) {
  std::vector<ResultFile> files;
  files.reserve(options.files.size());
  for (const std::string& name : options.files) {
    files.push_back(options.output ? read_run_to_mend(name) : read_result_file(name));
    require_sampled_run(files.back(), "; reduce merges only Monte Carlo runs");
  }
  check_mergeable(files);

  std::vector<Config> inputs;
  std::set<std::string> seen;
  for (const ResultFile& file : files) {
    for (const Config& stored : file.inputs) {
      const Config input = with_analysis(stored, file.path.string(), options.overrides);
      if (seen.insert(stored_input(input)).second) inputs.push_back(input);
    }
  }
  MergeOrder all{Catalog(inputs), files.front().arithmetic, {.command = "reduce", .ranks = ranks}};
  for (std::uint32_t source = 0; source < files.size(); ++source) {
    add_chains(files[source], source, all.catalog);
    if (files[source].arithmetic.fused_multiply_add != all.arithmetic.fused_multiply_add)
      all.arithmetic.fused_multiply_add = Arithmetic::mixed;
  }
  if (all.arithmetic.fused_multiply_add == Arithmetic::mixed) {
    all.warnings.emplace_back(
        "the runs differ in fused_multiply_add: the merged results hold, but no one processor gives these "
        "bits");
  }
  const std::size_t listed = all.catalog.pieces.size();
  keep_unbroken(all.catalog.pieces);
  if (const std::size_t repeated = listed - all.catalog.pieces.size(); repeated > 0) {
    log_warning(
        fmt::format("{} with the same seed, point and number as another counted once; only runs with "
                    "different scan.seed add statistics",
                    counted(repeated, "chain")));
  }
  all.record.tasks_reused = all.catalog.pieces.size();
  return all;
}

void claim_merged_output(const Options& options, const Workspace& workspace, std::optional<Lock>& lock) {
  check_output_file(options, workspace.output());
  lock.emplace(workspace.folder());
  refuse_other_kind(workspace, FileKind::monte_carlo);
  if (!options.overwrite && (exists(workspace.output()) || workspace.has_unfinished_run())) {
    throw InputError(
        fmt::format("{} exists, or is being made. Choose another --output, or replace it with --overwrite",
                    workspace.output().string()));
  }
  workspace.match_privacy();
  workspace.remove_drafts();
}

}  // namespace

void reduce_command(World& world, const Options& options) {
  const Workspace workspace(options.output.value_or(""));
  Sources sources(workspace, {options.files.begin(), options.files.end()});
  std::optional<MergeOrder> all;
  std::optional<Lock> lock;
  world.on_root([&] {
    if (options.output) refuse_unconnected_copies(world.size());
    check_json_file(options, workspace.output());
    all = collect(options, world.size());
    if (options.output) claim_merged_output(options, workspace, lock);
  });
  Results results;
  if (options.output) {
    require_shared_folder(world, workspace);
    results = publish_results(world, workspace, sources, lock, all);
  } else {
    Summary summary = summarise_together(world, all ? &all->catalog : nullptr, sources.state_reader());
    world.on_root([&] {
      summary.warnings.insert(summary.warnings.end(), all->warnings.begin(), all->warnings.end());
      results = results_of(std::move(summary), all->record);
    });
  }
  lock.reset();
  world.on_root([&] { show_results(options, results); });
}

}  // namespace bfkl
