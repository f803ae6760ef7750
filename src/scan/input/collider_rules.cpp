#include "scan/input/collider_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <stdexcept>

#include "scan/input/lhapdf.hpp"

namespace bfkl::input {
namespace {

constexpr double most_collider_Y = 30;

/// Some 400 kB each, on every rank.
constexpr std::size_t most_parton_sets = 128;

}  // namespace

void check_collider(const Config& config, const Entries& entries, bool solving) {
  const auto refuse_if = [&](bool wrong, const std::string& key, const std::string& cause) {
    if (wrong) refuse(entries.blame({key, "collider"}), cause);
  };
  const std::vector<Value>& couplings = config.axis("scan.alpha_s")->values;
  if (!config.common.collider) {
    static const Value pdf = "pdf";  // GCC 12 wrongly warns that a temporary one may be uninitialised
    refuse_if(std::ranges::count(couplings, pdf) > 0, "scan.alpha_s", "\"pdf\" needs [collider]");
    refuse_if(!config.Y_edges.empty(), "scan.Y", "bins of Y need [collider]");
    return;
  }
  if (entries.find("collider.sqrt_s") == nullptr)
    refuse(entries.blame({"collider.sqrt_s"}), "is required, as in sqrt_s = 7000, in GeV");
  const std::string not_together = " is not supported together with [collider]";
  refuse_if(config.axis("process.kind")->values != std::vector<Value>{"dijet"}, "process.kind",
            "[collider] needs process.kind = \"dijet\"");
  refuse_if(config.common.method == Method::paper, "sampler.method",
            "sampler.method = \"paper\"" + not_together);
  refuse_if(config.common.sweeps > 0, "sampler.sweeps", "sampler.sweeps above 0" + not_together);
  refuse_if(config.intercept_precision.has_value(), "scan.intercept_precision",
            "scan.intercept_precision" + not_together + ", whose cross section falls with Y");
  refuse_if(config.common.jets && !config.Y_edges.empty(), "jets",
            "[jets] is not supported together with bins of Y: give values of Y, or cluster exported events");
  const double longest = config.Y_edges.empty() ? config.Y.back() : config.Y_edges.back();
  refuse_if(longest > most_collider_Y, "scan.Y",
            fmt::format("must be at most {} with [collider], not {}", most_collider_Y, longest));
  refuse_if(config.axis("collider.pdf")->values.size() > most_parton_sets, "collider.pdf",
            fmt::format("names more than {} sets; part them among runs", most_parton_sets));
  if (!solving) return;
  refuse_if(config.axis("collider.energy")->values != std::vector<Value>{"jets"}, "collider.energy",
            "the solver does not follow the gluons' energy, so it needs collider.energy = \"jets\"");
  refuse_if(std::ranges::any_of(couplings,
                                [](const Value& value) { return !std::holds_alternative<double>(value); }),
            "scan.alpha_s", "with [collider] the solver needs a number for scan.alpha_s");
}

void read_parton_sets(const Entries& entries, Config& config) {
  for (const Value& value : config.axis("collider.pdf")->values) {
    const auto& name = std::get<std::string>(value);
    try {
      config.partons[name] = read_parton_set(name);
    } catch (const std::exception& error) {
      refuse(entries.blame({"collider.pdf"}), error.what());
    }
  }
  for (std::size_t series = 0; series < config.series_count(); ++series) {
    const PointSpec spec = config.series(series);
    if (const auto beyond = beyond_tables(spec.model, spec.collider.value()))
      refuse(entries.blame({beyond->keys.begin(), beyond->keys.end()}), beyond->cause);
  }
}

}  // namespace bfkl::input
