#include "app/commands.hpp"
#include "scan/input/reader.hpp"

#ifdef BFKL_HAVE_HEPMC3

#include <fmt/format.h>

#include <csignal>
#include <set>
#include <stdexcept>

#include "app/build_info.hpp"
#include "app/collider_sample.hpp"
#include "app/event_stream.hpp"
#include "app/point_choice.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/storage/result_file.hpp"
#include "cluster/storage/workspace.hpp"
#include "measure/events/event_writer.hpp"
#include "scan/chain/chain.hpp"
#include "scan/plan/log.hpp"
#include "scan/plan/quantities.hpp"
#include "scan/plan/stop.hpp"
#include "scan/summary/text_table.hpp"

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

EventLabel label_of(const Catalog& catalog, const PointBlock& block,
                    const std::optional<ColliderSample>& sample, ChainReader& reader) {
  const CatalogPoint& point = catalog.points[block.point];
  const CatalogSeries& series = catalog.series[point.series];
  EventLabel label;
  label.attributes = {{"point", std::to_string(block.point)},
                      {"alpha_s", coupling_text(series)},
                      {"Y", fmt::format("{}", point.Y)}};
  for (const AxisValue& setting : series.settings) label.attributes[setting.key] = value_text(setting);
  const PointSummary summary = summary_of(catalog, block, reader);
  const auto [name, estimate] = main_result(summary);
  if (!estimate) return label;
  label.attributes["cross_section_kind"] = name;
  label.attributes["cross_section_units"] = summary.entry(name).result->units;
  if (sample) return {label.attributes, sample->cross_sections, sample->events, sample->trials};
  label.cross_sections = {*estimate};
  label.accepted = block.ladders;
  for (const Piece& chain : block.chains) label.attempted += chain.trials;
  return label;
}

/// What puts a chain's ladders into the laboratory draws from a stream apart from the chain's own.
Stream collision_stream(const PointSpec& spec, const Piece& chain) {
  const Stream own = chain_stream(spec, chain.seed, chain.chain);
  return make_stream(std::array<std::uint64_t, 3>{own.key0, own.key1, own.salt});
}

/// Returns how many events it wrote.
int write_events(ChainReader& reader, const Catalog& catalog, const std::vector<PointBlock>& blocks,
                 const std::optional<ColliderSample>& sample, EventWriter& writer) {
  Ladder ladder;
  int number = 0;
  for (const PointBlock& block : blocks) {
    const PointSpec spec = catalog.spec(block.point);
    EventLabel label = label_of(catalog, block, sample, reader);
    std::uint64_t row = block.first_row;
    const auto write_ladder = [&](const Stream& stream, std::uint64_t place_in_chain) {
      label.attributes["ladder"] = std::to_string(row++);
      if (!sample)
        return writer.write(number++, partons_of(ladder.propagators, spec.Y), ladder.weight, label);
      ladder.gluons = gluons_of(ladder.propagators);
      RandomSequence random(stream, Purpose::ends, place_in_chain);
      const Collision collision = draw_collision(spec.model, *spec.collider, ladder, random);
      const double Y = (ladder.gluons.empty() ? 0 : ladder.gluons.back().y) + ladder.propagators.back().dy;
      writer.write(number++, partons_of(ladder.propagators, Y, collision.y_a),
                   ladder.weight * sample->unit_weight.at(block.point), label, *spec.collider, collision);
    };
    for (const Piece& chain : block.chains) {
      const Stream stream = collision_stream(spec, chain);
      const std::uint64_t first_row = row;
      reader.ladders(chain.position, [&](const StoredLadders& chunk) {
        for (std::size_t i = 0, next = 0; i < chunk.weight.size(); ++i) {
          if (stop_requested()) throw std::runtime_error("the export was interrupted; nothing was written");
          ladder.weight = chunk.weight[i];
          ladder.propagators.clear();
          for (; ladder.propagators.size() < chunk.length[i]; ++next)
            ladder.propagators.push_back({chunk.dy[next], chunk.qx[next], chunk.qy[next]});
          write_ladder(stream, row - first_row);
        }
      });
    }
  }
  writer.finish();
  return number;
}

/// A name such as mu0.25 has no ending to replace.
Path default_event_file(const Path& source) {
  const bool has_ending = source.extension() == ".h5" || source.extension() == ".hdf5";
  return (has_ending ? source.stem() : source.filename()) += ".hepmc";
}

void export_events(const Options& options) {
  if (options.files.size() > 1) {
    throw InputError(
        "export takes one result file; name the event file with --output, and merge runs with reduce");
  }
  const Path source = options.files.front();
  const Catalog catalog = read_run_to_export(source);
  const std::vector<PointBlock> blocks = choose_blocks(catalog, options);
  const Path output = options.output ? Path(*options.output) : default_event_file(source);
  ChainReader reader(source);
  std::optional<ColliderSample> sample;
  if (catalog.spec(0).collider) sample.emplace(catalog, blocks, reader);
  EventStream file(output, options.overwrite);
  EventWriter writer([&](const std::string& text) { file.append(text); }, build::version,
                     shared_settings(catalog),
                     sample ? sample->weight_names : std::vector<std::string>{"Default"});
  const int events = write_events(reader, catalog, blocks, sample, writer);
  file.publish();
  log_info(fmt::format("wrote {} of {} to {}", counted(events, "event"), counted(blocks.size(), "point"),
                       output.string()));
  if (sample) return;
  log_warning(
      "these events are partonic: their cross section is not in picobarn, although HepMC3's tools will call "
      "it so; add [collider] for that");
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
