// Deep-inelastic scattering at small x: the structure functions of structure_functions.hpp.
#include <array>
#include <bit>
#include <cmath>

#include "core/shared_cache.hpp"
#include "measure/observables/observable.hpp"
#include "processes/dis/dis_keys.hpp"
#include "processes/dis/dis_solver.hpp"
#include "processes/dis/dis_source.hpp"
#include "processes/ladder/ladder_process.hpp"
#include "processes/ladder/ladder_solver.hpp"

namespace bfkl {
namespace dis {
namespace {

constexpr std::string_view parts = "Parts of F2, and the gluon";

/// The main result is F2_hard, since that is what the ladders and their events add up to.
constexpr std::array<Result, 9> structure_functions{{
    {"x", ResultKind::number, "Bjorken's x, which is exp(-Y)", "1", {.heading = "x", .format = "{0:.6g}"}},
    {"F2_hard", ResultKind::estimate, "F2 without the soft Pomeron", "1", {"F2_hard", parts}},
    {"F2", ResultKind::estimate, "the structure function F_2, with the soft Pomeron", "1", {"F2"}},
    {"FL", ResultKind::estimate, "the longitudinal structure function", "1", {"FL"}},
    {"F2_charm", ResultKind::estimate, "the part of F2 from charm", "1", {"F2_charm"}},
    {"FL_charm", ResultKind::estimate, "the part of FL from charm", "1", {"FL_charm", parts}},
    {"F2_slope", ResultKind::estimate, "d ln F2 / d ln(1/x)", "1", {"d ln F2/d ln(1/x)", parts}},
    {"unintegrated_gluon", ResultKind::estimate, "solver: f(x, k^2) at k^2 = Q2", "1", {"f(x, Q2)", parts}},
    {"xg", ResultKind::estimate, "solver: the integral of f dk^2 / k^2 up to Q2", "1", {"x g(x, Q2)", parts}},
}};

/// Adds the soft Pomeron, once F2_hard and `slope` are set.
void complete_F2(const PointSpec& spec, PointSummary& point) {
  point.set("x", bjorken_x(spec.Y));
  const MaybeEstimate hard = point.estimate("F2_hard");
  if (!hard) return;
  if (hard->value < 0 && spec.model.kernel == KernelKind::nll) {
    point.warnings.emplace_back(
        R"(the ladders give a negative F2, which is a known ill of the kernel "nll"; "nll_resummed" cures it)");
  }
  const double soft = soft_pomeron(collision_of(spec), spec.Y);
  const double whole = hard->value + soft;
  point.set("F2", Estimate{whole, hard->error});
  const MaybeEstimate slope = hard->value != 0 ? point.estimate("slope") : Estimate{};
  if (!slope || whole == 0) return;
  // The two errors are correlated, so they are added as they stand.
  const double share = hard->value / whole;
  const double share_error = hard->error * soft / (whole * whole);
  point.set("F2_slope",
            Estimate{std::lerp(soft_growth, slope->value, share),
                     std::abs(share) * slope->error + std::abs(slope->value - soft_growth) * share_error});
}

class DisProcess : public LadderProcess {
  ProcessChoice choice() const override { return {"dis"}; }
  std::vector<input::PointKey> keys() const override { return collision_keys(); }
  void begin(PointSpec& spec) const override { spec.trials.has_end_angle = false; }

  void set_model_defaults(PointSpec& spec) const override {
    spec.model.running.n_f = 4;
    spec.model.running.scheme = Scheme::local;
    spec.model.impact = ends_at_scales(collision_of(spec));
  }

  Objection objection(const PointSpec& spec, const Request& /*request*/) const override {
    return first_objection(
        {not_together(spec.sweeps > 0, {"sampler.sweeps", "process.kind"}, "sampler.sweeps above 0",
                      "process.kind = \"dis\"; the ladders are exact without sweeps"),
         broken_collision(spec)});
  }

  bool has_no_room(const PointSpec& spec) const override {
    return !light.is_open(spec.model, collision_of(spec).Q2, spec.Y);
  }

  Stream stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const override {
    const Stream of_scales = LadderProcess::stream(spec, seed, chain);
    const auto [Q2, proton, soft] = collision_of(spec);
    std::vector<std::uint64_t> identity{of_scales.key0, of_scales.key1, of_scales.salt};
    for (const double number : {Q2, proton.A, proton.delta, soft + 0.0})
      identity.push_back(std::bit_cast<std::uint64_t>(number));
    return make_stream(identity);
  }

  std::unique_ptr<BatchSource> make_source(const PointSpec& spec) const override {
    return make_dis_source(spec);
  }

  std::span<const Result> results() const override { return structure_functions; }

  void summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                 PointSummary& point) const override {
    LadderProcess::summarise(spec, totals, tallies, point);
    const auto part = [&](Slot slot, const Flavour& lightest) -> MaybeEstimate {
      if (!lightest.is_open(spec.model, collision_of(spec).Q2, spec.Y)) return Estimate{};
      const RatioSums sums = tallies[slot];
      const RatioSums over_trials{sums.a, totals.weight.b, sums.aa, sums.a, totals.weight.bb};
      return widened(in_physical_units(over_trials, totals.log_bound), error_floor(spec, totals));
    };
    point.set("FL", part(longitudinal_sums, light));
    const std::string_view no_charm = charm.is_open(spec.model, collision_of(spec).Q2, spec.Y)
                                          ? trial_sample(tallies).share(tallies[charm_sums]).reason
                                          : "";
    for (const auto& [name, slot] :
         {std::pair("F2_charm", charm_sums), {"FL_charm", charm_longitudinal_sums}})
      point.set(name, JudgedEstimate{no_charm.empty() ? part(slot, charm) : std::nullopt, no_charm});
    complete_F2(spec, point);
  }

  void warn_of_model(const PointSpec& spec, PointSummary& point) const override {
    LadderProcess::warn_of_model(spec, point);
    if (has_no_room(spec)) {
      point.warnings.emplace_back(
          "this x and Q2 leave no rapidity for a ladder once the quark pair is made, so F2 is the soft "
          "Pomeron alone");
    }
  }

  void solve(std::span<const PointSpec> series, std::span<PointSummary> points) const override {
    std::vector<double> rapidities(series.size());
    std::ranges::transform(series, rapidities.begin(), &PointSpec::Y);
    const Model& model = series.front().model;
    const std::vector<SolvedCollision> solved =
        solve_collisions(model, collision_of(series.front()), rapidities);
    for (std::size_t i = 0; i < points.size(); ++i) {
      set_solved_results(model, solved[i].ladders, points[i]);
      points[i].set("FL", solved[i].longitudinal);
      points[i].set("F2_charm", solved[i].charm);
      points[i].set("FL_charm", solved[i].charm_longitudinal);
      points[i].set("unintegrated_gluon", solved[i].gluon);
      points[i].set("xg", solved[i].xg);
      complete_F2(series[i], points[i]);
    }
  }

  /// One serves every Q^2 and proton.
  Estimate solve_intercept(const PointSpec& spec) const override {
    static SharedCache<Model, Estimate> solved(16);
    Model without_ends = spec.model;
    without_ends.impact.reset();
    return *solved.get(without_ends, [&] { return bfkl::solve_intercept(without_ends); });
  }
};

}  // namespace
}  // namespace dis

const Process& dis_process() {
  static const dis::DisProcess process;
  return process;
}

}  // namespace bfkl
