#include "scan/input/rules.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "physics/limits.hpp"
#include "scan/input/limits.hpp"

namespace bfkl::input {
namespace {

void refuse_if(const std::optional<BrokenLimit>& broken, const Entries& entries) {
  if (broken) refuse(entries.blame(broken->keys), broken->cause);
}

void check_paper(const PointSpec& spec, const Entries& entries) {
  const auto refuse_with = [&](bool used, const std::string& key, std::string_view feature) {
    if (!used) return;
    refuse(entries.blame({"sampler.method", key}),
           fmt::format("sampler.method = \"paper\" is not supported together with {}", feature));
  };
  const Model& model = spec.model;
  refuse_with(model.dijet.has_value(), "process.kind", "process.kind = \"dijet\"");
  refuse_with(model.impact.has_value(), "process.kind", "process.kind = \"impact\"");
  refuse_with(model.constraint != Constraint::none, "model.constraint", "model.constraint = \"collinear\"");
  refuse_with(model.kernel != KernelKind::ll, "model.kernel", "a next-to-leading model.kernel");
  if (spec.sweeps == 0) {
    refuse(entries.blame({"sampler.sweeps"}),
           fmt::format("must be above 0 with method \"paper\", whose second step they are (default {})",
                       default_paper_sweeps));
  }
  if (spec.q_max < model.q_a) {
    refuse(entries.blame({"sampler.q_max", "model.q_a"}),
           fmt::format("sampler.q_max = {} must not be below model.q_a = {}", spec.q_max, model.q_a));
  }
  refuse_if(broken_ratio_to_mu("sampler.q_max", spec.q_max, model, {1e-3, 1e12}), entries);
}

void check_exact(const PointSpec& spec, const Entries& entries) {
  if (spec.sweeps == 0 || spec.model.kernel == KernelKind::ll) return;
  refuse(entries.blame({"sampler.sweeps", "model.kernel"}),
         "sampler.sweeps above 0 is not supported together with a next-to-leading model.kernel; the ladders "
         "are exact without sweeps");
}

}  // namespace

void check_models(const Config& config, const Entries& entries) {
  const std::vector<double>& span = config.Y_edges.empty() ? config.Y : config.Y_edges;
  for (std::size_t series = 0; series < config.series_count(); ++series) {
    const Model model = config.series(series).model;
    // A bin may start at Y = 0, where the two jets alone remain.
    for (const double Y : {span.back(), std::max(span.front(), least_Y)})
      refuse_if(broken_limit(model, Y), entries);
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
  const bool paper = config.common.method == Method::paper;
  if (paper && config.intercept_precision) {
    refuse(entries.blame({"scan.intercept_precision", "sampler.method"}),
           "scan.intercept_precision is not supported together with sampler.method = \"paper\", which gives "
           "no asymptotic intercept");
  }
  for (std::size_t series = 0; series < config.series_count(); ++series)
    (paper ? check_paper : check_exact)(config.series(series), entries);
}

}  // namespace bfkl::input
