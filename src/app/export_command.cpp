#include "app/commands.hpp"
#include "scan/input/reader.hpp"

#ifdef BFKL_HAVE_HEPMC3

#include <fmt/format.h>

#include <csignal>
#include <set>
#include <stdexcept>
#include <system_error>

#include "app/event_stream.hpp"
#include "app/point_choice.hpp"
#include "build_info.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/storage/result_file.hpp"
#include "cluster/storage/workspace.hpp"
#include "measure/events/event_writer.hpp"
#include "scan/plan/log.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/plan/stop.hpp"
#include "scan/summary/point_reducer.hpp"

namespace bfkl {
namespace {

Catalog read_run_to_export(const std::string& name) {
  const ResultFile file = read_result_file(name);
  if (file.kind == FileKind::solver) {
    throw InputError(fmt::format("{} holds the solver's results, which have no ladders to export", name));
  }
  if (Workspace(name).has_unfinished_run()) {
    log_warning(fmt::format("{} is being extended; only its finished part is used", name));
  }
  Catalog catalog(file.inputs);
  add_chains(file, 0, catalog);
  return catalog;
}

/// The keys that have one value in the whole file. A table's numbers are too long for an attribute.
Attributes shared_settings(const Catalog& catalog) {
  Attributes attributes;
  std::set<std::string> varying;
  for (const Config& input : catalog.inputs) {
    for (auto [key, value] : settings(input)) {
      if (!key.starts_with("model.") && !key.starts_with("process.") && !key.starts_with("sampler.") &&
          !key.starts_with("collider."))
        continue;
      const bool is_list = value.starts_with('[') || value.starts_with('{');
      std::erase(value, '"');
      if (is_list || attributes.emplace(key, value).first->second != value) varying.insert(key);
    }
  }
  std::erase_if(attributes, [&](const auto& attribute) { return varying.contains(attribute.first); });
  return attributes;
}

EventLabel label_of(const Catalog& catalog, const PointBlock& block, ChainReader& reader) {
  PointReducer reducer(catalog.spec(block.point));
  std::uint64_t trials = 0;
  for (const Piece& chain : block.chains) {
    reducer.add(reader.state(chain.position));
    trials += chain.trials;
  }
  const PointSummary summary = reducer.summary();
  const CatalogPoint& point = catalog.points[block.point];
  const CatalogSeries& series = catalog.series[point.series];
  EventLabel label{.attributes = {{"point", std::to_string(block.point)},
                                  {"alpha_s", coupling_text(series)},
                                  {"Y", fmt::format("{}", point.Y)}},
                   .cross_section = {},
                   .accepted = block.ladders,
                   .attempted = trials};
  for (const AxisValue& setting : series.settings) label.attributes[setting.key] = setting_text(setting);
  if (const auto [name, estimate] = main_result(summary); estimate) {
    label.cross_section = estimate;
    label.attributes["cross_section_kind"] = name;
  }
  return label;
}

/// Returns how many events it wrote.
int write_events(const Path& source, const Catalog& catalog, const std::vector<PointBlock>& blocks,
                 EventWriter& writer) {
  ChainReader reader(source);
  std::vector<Propagator> propagators;
  int number = 0;
  for (const PointBlock& block : blocks) {
    EventLabel label = label_of(catalog, block, reader);
    std::uint64_t row = block.first_row;
    const auto write_chunk = [&](const StoredLadders& chunk) {
      for (std::size_t ladder = 0, next = 0; ladder < chunk.weight.size(); ++ladder) {
        if (stop_requested()) throw std::runtime_error("the export was interrupted; nothing was written");
        propagators.clear();
        for (; propagators.size() < chunk.length[ladder]; ++next) {
          propagators.push_back({chunk.dy[next], chunk.qx[next], chunk.qy[next]});
        }
        label.attributes["ladder"] = std::to_string(row++);
        writer.write(number++, partons_of(propagators, catalog.points[block.point].Y), chunk.weight[ladder],
                     label);
      }
    };
    for (const Piece& chain : block.chains) reader.ladders(chain.position, write_chunk);
  }
  writer.finish();
  return number;
}

void export_events(const Options& options) {
  if (options.files.size() > 1) {
    throw InputError(
        "export takes one result file; name the event file with --output, and merge runs with reduce");
  }
  const Path source = options.files.front();
  const Catalog catalog = read_run_to_export(source);
  const std::vector<PointBlock> blocks = choose_blocks(catalog, options);
  const Path output = options.output ? Path(*options.output) : source.filename().replace_extension(".hepmc");
  try {
    EventStream file(output, options.overwrite);
    EventWriter writer([&](const std::string& text) { file.append(text); }, build::version,
                       shared_settings(catalog));
    const int events = write_events(source, catalog, blocks, writer);
    file.publish();
    log_info(fmt::format("wrote {} of {} to {}", counted(events, "event"), counted(blocks.size(), "point"),
                         output.string()));
  } catch (const std::system_error& error) {
    throw std::system_error(error.code(), fmt::format("cannot write {}", output.string()));
  }
  if (blocks.size() > 1) log_info("each point has its own cross section; --point picks one");
}

}  // namespace

void export_command(World& world, const Options& options) {
  stop_on_signal(SIGINT, true);
  stop_on_signal(SIGTERM, true);
  world.on_root([&] {
    refuse_unconnected_copies(world.size());
    export_events(options);
  });
}

}  // namespace bfkl

#else

namespace bfkl {

void export_command(World& world, const Options& /*options*/) {
  world.on_root([] {
    throw InputError(
        "export: this build has no HepMC3: install it (libhepmc3-dev on Debian) and build again");
  });
}

}  // namespace bfkl

#endif
