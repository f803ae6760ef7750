#include <fmt/format.h>

#include <algorithm>
#include <csignal>
#include <set>
#include <stdexcept>

#include "app/build_info.hpp"
#include "app/commands.hpp"
#include "app/event_sample.hpp"
#include "app/event_stream.hpp"
#include "app/existing.hpp"
#include "app/export_flags.hpp"
#include "app/point_choice.hpp"
#include "cluster/parallel/launcher.hpp"
#include "cluster/storage/result_file.hpp"
#include "cluster/storage/workspace.hpp"
#include "measure/events/event_writer.hpp"
#include "processes/list.hpp"
#include "runtime/log.hpp"
#include "runtime/stop.hpp"
#include "scan/input/lhapdf.hpp"
#include "scan/input/reader.hpp"
#include "scan/plan/quantities.hpp"

namespace bfkl {
namespace {

Catalog read_run_to_export(const std::string& name) {
  const ResultFile file = read_result_file(name);
  require_sampled_run(file, ", which have no ladders to export");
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

/// With beams the bins are one sample. Otherwise each point has a cross section of its own.
std::vector<EventSample> samples_of(const Catalog& catalog, const std::vector<PointBlock>& blocks,
                                    ChainReader& reader, const ExportFlags& flags, Listing& listing) {
  std::vector<EventSample> samples;
  const std::size_t points = listing.beams ? blocks.size() : 1;
  for (std::size_t first = 0; first < blocks.size(); first += points)
    samples.emplace_back(catalog, std::span(blocks).subspan(first, points), reader, flags, listing);
  return samples;
}

/// Returns how many events it wrote.
std::uint64_t write_events(std::vector<EventSample> samples, const EventWriter& writer, EventStream& file) {
  constexpr std::size_t piece_bytes = 1 << 18;
  EventText text;
  Event event;
  std::uint64_t written = 0;
  const auto flush = [&] {
    if (stop_requested()) throw std::runtime_error("the export was interrupted; nothing was written");
    file.append({text.data(), text.size()});
    text.clear();
  };
  writer.begin(text);
  for (EventSample& sample : samples) {
    sample.write(event, [&](const Event& next) {
      writer.write(next, text);
      ++written;
      if (text.size() >= piece_bytes) flush();
    });
  }
  writer.finish(text);
  flush();
  file.publish();
  return written;
}

void export_events(const Options& options) {
  if (options.files.size() > 1) {
    throw InputError(
        "export takes one result file; name the event file with --output, and merge runs with reduce");
  }
  const ExportFlags flags(options);
  const Path& output = flags.output;
  const Path source = options.files.front();
  const Catalog catalog = read_run_to_export(source);
  const std::vector<PointBlock> blocks = choose_blocks(catalog, options);
  for (const PointBlock& block : blocks) {
    if (const std::string cause = event_format(catalog.spec(block.point)).why_no_events; !cause.empty())
      throw InputError(fmt::format("{} has no events to export: {}", source.string(), cause));
  }
  EventStream::check(output, options.overwrite);
  const PointSpec spec = catalog.spec(blocks.front().point);
  EventFormat format = event_format(spec);
  if (format.beams && format.beams->set_number == 0)
    format.beams->set_number = parton_set_number(process_of(spec).parton_set(spec).value());
  if (flags.format.is_for_showers && !format.beams)
    throw InputError(fmt::format("Les Houches events need beams, and {} has no [collider]", source.string()));
  Listing listing{build::version, shared_settings(catalog), format.beams, format.weight_names(), flags.soft};
  if (flags.soft > 0) listing.settings["export.soft"] = fmt::format("{}", flags.soft);
  ChainReader reader(source);
  std::vector<EventSample> samples = samples_of(catalog, blocks, reader, flags, listing);
  for (const std::string& caveat : format.caveats) log_warning(caveat);
  EventStream file(output);
  const std::uint64_t events = write_events(std::move(samples), *flags.format.make_writer(listing), file);
  log_info(fmt::format("wrote {} of {} to {}", counted(events, "event"),
                       counted(listing.labels.size(), "point"), output.string()));
  if (listing.beams) return;
  log_warning(
      "these events are partonic: their cross section is not in picobarn, although HepMC3's tools will call "
      "it so; add [collider] for that");
  if (listing.labels.size() > 1) log_info("each point has its own cross section; --point picks one");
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
