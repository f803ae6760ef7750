// The ladder between fixed ends by the paper's own method, which needs a cut on the momenta.
#include <fmt/format.h>

#include <bit>

#include "processes/ladder/ladder_process.hpp"
#include "processes/paper/paper_layout.hpp"
#include "processes/paper/paper_source.hpp"
#include "processes/paper/paper_summary.hpp"

namespace bfkl {
namespace {

class PaperProcess : public LadderProcess {
  ProcessChoice choice() const override { return {.method = "paper"}; }

  std::vector<input::PointKey> keys() const override {
    std::vector<input::PointKey> all = LadderProcess::keys();
    all.push_back({.name = "sampler.q_max",
                   .field = input::number_field(input::positive, BFKL_MEMBER(q_max)),
                   .label = {"q_max", "q_max", R"($q_\mathrm{max}$)", "GeV"},
                   .use = input::KeyUse::sampling,
                   .after = "sampler.method"});
    return all;
  }

  void begin(PointSpec& spec) const override { spec.trials.weighted = false; }
  Effort default_effort() const override { return {default_paper_samples, default_paper_sweeps}; }

  Objection objection(const PointSpec& spec, const Request& /*request*/) const override {
    const Model& model = spec.model;
    if (spec.sweeps == 0) {
      return BrokenLimit{
          {"sampler.sweeps"},
          fmt::format(R"(must be above 0 with method "paper", whose second step they are (default {}))",
                      default_paper_sweeps)};
    }
    if (spec.q_max < model.q_a) {
      return BrokenLimit{
          {"sampler.q_max", "model.q_a"},
          fmt::format("sampler.q_max = {} must not be below model.q_a = {}", spec.q_max, model.q_a)};
    }
    const std::string method = R"(sampler.method = "paper")";
    return first_objection(
        {not_together(model.constraint != Constraint::none, {"sampler.method", "model.constraint"}, method,
                      R"(model.constraint = "collinear")"),
         not_together(model.kernel != KernelKind::ll, {"sampler.method", "model.kernel"}, method,
                      "a next-to-leading model.kernel"),
         broken_ratio_to_mu("sampler.q_max", spec.q_max, model, {1e-3, 1e12})});
  }

  Stream stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const override {
    const Stream uncut = LadderProcess::stream(spec, seed, chain);
    return make_stream(std::array<std::uint64_t, 4>{uncut.key0, uncut.key1, uncut.salt,
                                                    std::bit_cast<std::uint64_t>(spec.q_max)});
  }

  std::unique_ptr<BatchSource> make_source(const PointSpec& spec) const override {
    return make_paper_source(spec);
  }

  ChainCost cost(const PointSpec& spec) const override {
    constexpr double tallies_by_rung = 5;  // the mean ladder has three more than other methods
    const double rungs = paper_rungs(spec);
    const PaperLayout layout(spec, rungs);
    const auto trials = static_cast<double>(spec.samples);
    const double seconds = trials / static_cast<double>(layout.group_trials) * layout.group_seconds;
    return with_consumers(spec, {rungs, seconds}, trials, tallies_by_rung);
  }

  std::span<const Result> results() const override { return paper_results(); }

  void summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                 PointSummary& point) const override {
    summarise_paper(spec, totals, tallies, point);
  }

  double error_floor(const PointSpec& /*spec*/, const ChainTotals& /*totals*/) const override { return 0; }

  std::optional<Growth> growth(const PointSpec& spec) const override {
    return Growth{spec.model, LadderProcess::growth(spec)->bfkl, false, "mean_ladder_sigma"};
  }
};

}  // namespace

const Process& paper_process() {
  static const PaperProcess process;
  return process;
}

}  // namespace bfkl
