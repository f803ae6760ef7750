#include "scan/input/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "physics/limits.hpp"
#include "processes/list.hpp"
#include "scan/input/lhapdf.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/process_keys.hpp"

namespace bfkl::input {
namespace {

void refuse_if(const std::optional<BrokenLimit>& broken, const Entries& entries) {
  if (broken) refuse(entries.blame(broken->keys), broken->cause);
}

void check_series(PointSpec spec, const Config& config, const Request& request, const Entries& entries) {
  const Process& process = process_of(spec);
  if (spec.alpha_from_pdf && !process.parton_set(spec))
    refuse(entries.blame({"scan.alpha_s"}), "\"pdf\" needs [collider]");
  if (const Place Y = entries.blame({"scan.Y"}); !key_named(Y.key).applies(spec))
    refuse(Y, key_named(Y.key).applies.otherwise + "; give scan.Y");
  if (request.has_bins && !process.set_bin(spec, {}))
    refuse(entries.blame({"scan.Y"}), "bins of Y need [collider]");
  refuse_if(process.objection(spec, request), entries);
  if (!config.intercept_precision) return;
  if (const std::optional<Growth> growth = process.growth(spec); growth && growth->extrapolates) return;
  refuse(entries.blame({"scan.intercept_precision", "sampler.method"}),
         "scan.intercept_precision is not supported together with " + choice_text(spec.process) +
             ", which gives no asymptotic intercept");
}

}  // namespace

void check_models(const Config& config, const Entries& entries, bool solving) {
  const std::vector<double>& span = config.Y_edges.empty() ? config.Y : config.Y_edges;
  for (std::size_t series = 0; series < config.series_count(); ++series) {
    const PointSpec spec = config.series(series);
    check_series(spec, config, {solving, span.back(), !config.Y_edges.empty()}, entries);
    // A bin may start at Y = 0, where the two jets alone remain.
    for (const double Y : {span.back(), std::max(span.front(), least_Y)})
      refuse_if(broken_limit(spec.model, Y), entries);
  }
}

void check_sampling(const Config& config, const Entries& entries) {
  if (config.max_chains < config.chains) {
    refuse(entries.blame({"scan.max_chains", "scan.chains"}),
           fmt::format("max_chains = {} must not be below chains = {}", config.max_chains, config.chains));
  }
  if (config.point_count() * config.max_chains > max_tasks) {
    refuse(entries.blame({"scan.max_chains", "scan.chains"}),
           fmt::format(
               "{} points of {} chains are more than 10 million tasks: take fewer chains of more samples",
               config.point_count(), config.max_chains));
  }
}

void read_parton_sets(const Entries& entries, Config& config) {
  constexpr std::size_t most_sets = 128;  // some 400 kB each, on every rank
  const Axis* names = config.axis("collider.pdf");
  if (names == nullptr) return;
  const Place place = entries.blame({"collider.pdf"});
  if (names->values.size() > most_sets)
    refuse(place, fmt::format("names more than {} sets; part them among runs", most_sets));
  std::set<std::string> read;
  for (std::size_t series = 0; series < config.series_count(); ++series) {
    const PointSpec bare = config.series(series);
    const std::optional<std::string> name = process_of(bare).parton_set(bare);
    try {
      if (name && read.insert(*name).second) config.partons[*name] = read_parton_set(*name);
    } catch (const std::exception& error) {
      refuse(place, error.what());
    }
    const PointSpec spec = config.series(series);
    refuse_if(process_of(spec).objection_to_partons(spec), entries);
  }
}

}  // namespace bfkl::input
