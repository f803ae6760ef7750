// Events that are cut on their anti-kt jets: physics/jet_events.hpp.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/portable_math.hpp"
#include "physics/ends.hpp"
#include "processes/collider/collider_keys.hpp"
#include "processes/collider/collider_process.hpp"
#include "processes/jets/jet_keys.hpp"
#include "processes/jets/jet_pilot.hpp"
#include "processes/jets/jet_record.hpp"
#include "processes/jets/jet_results.hpp"
#include "processes/jets/jet_source.hpp"

namespace bfkl {
namespace {

Process::Objection objection_if(bool holds, std::vector<std::string> keys, std::string cause) {
  if (!holds) return {};
  return BrokenLimit{std::move(keys), std::move(cause)};
}

Process::Objection objection_to_thresholds(const PointSpec& spec) {
  const JetKeys keys(spec);
  const double over_mu = keys.resolution / spec.model.mu;
  return first_objection(
      {objection_if(
           keys.resolution > keys.k_min, {"process.resolution", "process.k_min"},
           fmt::format("resolution = {} must not be above k_min = {}, or the softer jets would be missing",
                       keys.resolution, keys.k_min)),
       objection_if(
           keys.k_lead.value_or(keys.k_min) < keys.k_min, {"process.k_lead", "process.k_min"},
           fmt::format("k_lead = {} is the hardest jet's threshold, and must not be below k_min = {}",
                       keys.k_lead.value_or(0), keys.k_min)),
       objection_if(!Limits{1, end_over_mu.most}.contain(over_mu), {"model.mu", "process.resolution"},
                    fmt::format("process.resolution / model.mu must be from 1 to {:g}, not {} / {}",
                                end_over_mu.most, keys.resolution, spec.model.mu))});
}

class JetsProcess : public ColliderProcess {
 public:
  ProcessChoice choice() const override { return {.kind = "jets", .table = "collider"}; }

  std::vector<input::PointKey> keys() const override {
    std::vector<input::PointKey> all = jet_keys();
    std::ranges::move(collider_keys(), std::back_inserter(all));
    return all;
  }

  void begin(PointSpec& spec) const override {
    ColliderProcess::begin(spec);
    spec.trials.has_records = false;
  }

  /// The energy keeps a ladder too short to diffuse down to mu.
  void set_model_defaults(PointSpec& spec) const override {
    const double resolution = JetKeys(spec).resolution;
    spec.model.dijet = DijetCuts{resolution, resolution, {}};
    ColliderProcess::set_model_defaults(spec);
    spec.model.mu = resolution / ends_over_small_mu;
    spec.model.kernel = KernelKind::nll_resummed;
  }

  /// A trial takes several times as long as a dijet's.
  Effort default_effort() const override { return {.samples = 10'000}; }

  Objection objection(const PointSpec& spec, const Request& request) const override {
    const std::string kind = R"(process.kind = "jets")";
    return first_objection(
        {objection_if(request.solving, {"process.kind"},
                      "the solver cannot cluster jets, so " + kind + " needs `bfklmpi run`"),
         objection_if(
             !spec.alpha_from_pdf, {"scan.alpha_s"},
             kind + R"( needs scan.alpha_s = "pdf", since its form factor takes the set's coupling)"),
         objection_if(!has_fastjet(), {"process.kind"},
                      "this build has no FastJet: install it (libfastjet-dev on Debian) and build again"),
         not_together(spec.jets.has_value(), {"jets"}, "[jets]",
                      kind + ", whose jets are set by process.radius and process.k_min"),
         not_together(spec.collider->energy != EnergyRule::all, {"collider.energy"},
                      R"(collider.energy = "jets")", kind + ", in which every parton's energy counts"),
         not_together(spec.model.dy_min > 0, {"model.dy_min"}, "model.dy_min above 0",
                      kind + ": it is not infrared safe"),
         not_together(spec.model.constraint != Constraint::none, {"model.constraint"}, "model.constraint",
                      kind + R"(; model.kernel = "nll_resummed" has the collinear terms)"),
         objection_to_thresholds(spec), ColliderProcess::objection(spec, request)});
  }

  std::optional<std::string> parton_set(const PointSpec& spec) const override {
    return tables_name(spec.collider.value(), true);
  }

  /// The tables must reach down to the resolution, as they must to a dijet's threshold. Only alpha_s follows
  /// the jets upwards, and it may stay constant where they are far above their thresholds.
  Objection objection_to_partons(const PointSpec& spec) const override {
    const JetKeys keys(spec);
    PointSpec bounded = spec;
    bounded.model.dijet->k_max = 10 * keys.k_lead.value_or(keys.k_min);
    bounded.collider->y_max -=
        portable::log(keys.k_min / keys.resolution);  // the least x is a jet's, not an end's
    Objection beyond = ColliderProcess::objection_to_partons(bounded);
    if (!beyond) return beyond;
    beyond->cause = beyond->cause.substr(0, beyond->cause.find("; set process.k_max"));
    if (const auto threshold = std::ranges::find(beyond->keys, "process.k_min");
        threshold != beyond->keys.end()) {
      beyond->keys.insert(threshold, "process.resolution");
      beyond->cause +=
          fmt::format("; the lowest scales follow process.resolution, which is {} GeV", keys.resolution);
    }
    return beyond;
  }

  bool has_no_room(const PointSpec& spec) const override {
    return spec.collider->rapidities(spec.Y).low >= widest_separation(spec) ||
           2 * JetKeys(spec).k_lead.value_or(0) >= spec.collider->sqrt_s;
  }

  Stream stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const override {
    std::vector<std::uint64_t> words = collider_key(spec.collider.value());
    words.insert(words.end(), {seed, chain});
    return jet_stream(jet_point(spec), words);
  }

  std::unique_ptr<BatchSource> make_source(const PointSpec& spec) const override {
    return make_jet_source(spec, !has_no_room(spec));
  }

  ChainCost cost(const PointSpec& spec) const override {
    constexpr double seconds_per_attempt = 1e-6;
    constexpr double seconds_per_gluon = 80e-9;
    const JetKeys keys(spec);
    const double gluons = 0.4 * (spec.Y + 1) * portable::log(keys.k_min / spec.model.mu);
    // The pilot gives a trial up to 16 attempts where the energy leaves little room. A bias adds both
    // attempts and hard partons.
    const double widest = 2 * portable::log(spec.collider->sqrt_s / keys.k_lead.value_or(keys.k_min));
    const double attempts =
        std::min(std::pow(std::max(1 - spec.Y / widest, 1e-3), -0.7) * (1 + 0.7 * keys.bias), 20.0);
    const auto trials = static_cast<double>(spec.samples);
    const double seconds = trials * attempts * (seconds_per_attempt + gluons * seconds_per_gluon);
    return with_consumers(spec, {.rungs = gluons, .seconds = seconds, .pilot_seconds = 0.25}, trials / 4);
  }

  EventFormat events(const PointSpec& spec) const override { return jet_event_format(spec); }

  std::span<const Result> results() const override {
    static const std::vector<Result> all = [this] {
      std::vector<Result> list(ColliderProcess::results().begin(), ColliderProcess::results().end());
      list.insert(list.end(), jet_ratio_results.begin(), jet_ratio_results.end());
      return list;
    }();
    return all;
  }

  void summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                 PointSummary& point) const override {
    JetResults(spec).summarise(tallies, point);
    ColliderProcess::summarise(spec, totals, tallies, point);
  }

  /// Jets made of several soft partons give the weights a tail whose fourth moment diverges, so sound runs
  /// pass the usual limit by chance. Their pulls still have a spread of 1, until one trial holds half the
  /// variance.
  double largest_variance_of_variance() const override { return 0.25; }

  /// What mu must be small beside is the jets' threshold.
  void warn_of_model(const PointSpec& spec, PointSummary& point) const override {
    PointSpec of_jets = spec;
    of_jets.model.dijet = DijetCuts{JetKeys(spec).k_min, JetKeys(spec).k_min, {}};
    ColliderProcess::warn_of_model(of_jets, point);
  }
};

}  // namespace

const Process& jets_process() {
  static const JetsProcess process;
  return process;
}

}  // namespace bfkl
