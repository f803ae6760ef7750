// The ladder with a momentum transfer, in the colour singlet or octet, between partons and vector mesons.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include "core/portable_math.hpp"
#include "physics/coupling.hpp"
#include "processes/elastic/elastic_point.hpp"
#include "processes/elastic/elastic_solver.hpp"
#include "processes/ladder/ladder_process.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {
namespace elastic {
namespace {

using namespace input;

constexpr double largest_sampled_Q_over_mu = 1e4;
constexpr Limits meson_over_mu{0.1, 1e4};
constexpr Limits mu_limits{1e-6, 100};  // GeV

/// Beyond this relative error, the square of an amplitude is biased and its error skewed.
constexpr double largest_error_to_square = 0.1;

Field transfer_field() {
  return parameter_field("process.t", {Interval{std::numeric_limits<double>::lowest(), 0}});
}

Field colour_field() {
  return parameter_field("process.colour", {.words = {"singlet", "octet"}}, "singlet");
}

Field meson_field(const std::string& key) {
  return parameter_field(key, {positive, false, {unset}}, std::string(unset));
}

Process::Objection objection_to_scales(const Model& model, const Elastic& elastic, bool solving) {
  if (!mu_limits.contain(model.mu)) {
    return BrokenLimit{{"model.mu"},
                       fmt::format(R"(must be from {:g} to {:g} with process.kind = "elastic", not {:g})",
                                   mu_limits.least, mu_limits.most, model.mu)};
  }
  const double most = solving ? largest_solved_Q_over_mu : largest_sampled_Q_over_mu;
  if (!Limits{0, most}.contain(elastic.Q / model.mu)) {
    return BrokenLimit{
        {"process.t", "model.mu"},
        fmt::format("sqrt(-process.t) / model.mu must be at most {:g}{}, not {:g} / {:g}; raise model.mu",
                    most, solving ? " for the solver" : "", elastic.Q, model.mu)};
  }
  const auto of_meson = [&](const std::string& key, const MesonMass& mass) {
    return mass ? broken_ratio_to_mu(key, *mass, model, meson_over_mu) : std::nullopt;
  };
  return first_objection(
      {of_meson("process.a.meson_mass", elastic.a), of_meson("process.b.meson_mass", elastic.b)});
}

double expected_rungs(const PointSpec& spec) {
  const Elastic elastic = elastic_of(spec);
  const double x = hardest_scale(elastic) * hardest_scale(elastic) / (spec.model.mu * spec.model.mu);
  const double length = alpha_bar(spec.model, x) * spec.Y;
  const double height = 1 + portable::log1p(x);
  if (elastic.colour == Colour::octet) return length * height / 2;
  return length * (spec.model.alpha_s ? std::sqrt(height * height + 16 * length) : 1 + height);
}

void set_cross_section(const PointSpec& spec, PointSummary& point) {
  const Elastic elastic = elastic_of(spec);
  const MaybeEstimate& amplitude = point.estimate("amplitude");
  if (!amplitude || !spec.model.alpha_s || elastic.colour != Colour::singlet || elastic.a || elastic.b)
    return;
  const double size = std::abs(amplitude->value);
  if (amplitude->error > largest_error_to_square * size) {
    point.warnings.emplace_back(
        "no dsigma_dt: the amplitude is too uncertain to be squared; raise scan.samples");
    return;
  }
  const double factor = quark_cross_section_factor(*spec.model.alpha_s);
  point.set("dsigma_dt", Estimate{factor * size * size, 2 * factor * size * amplitude->error});
}

class ElasticProcess : public Process {
  ProcessChoice choice() const override { return {"elastic"}; }

  std::vector<PointKey> keys() const override {
    return {{"process.t", transfer_field(), {"t", "t", "$t$", "GeV^2"}},
            {"process.colour", colour_field(), {"colour", "colour", "colour"}},
            {"process.a.meson_mass",
             meson_field("process.a.meson_mass"),
             {"meson_mass_a", "M_a", "$M_a$", "GeV"}},
            {"process.b.meson_mass",
             meson_field("process.b.meson_mass"),
             {"meson_mass_b", "M_b", "$M_b$", "GeV"}}};
  }

  void begin(PointSpec& spec) const override { spec.trials.has_records = false; }

  /// The ladder has no fixed ends, but model.mu = "small" goes by them.
  void set_model_defaults(PointSpec& spec) const override {
    spec.model.running.scheme = Scheme::local;
    spec.model.q_a = spec.model.q_b = std::max(hardest_scale(elastic_of(spec)), Model{}.mu);
  }

  Objection objection(const PointSpec& spec, const Request& request) const override {
    const Model& model = spec.model;
    const Elastic elastic = elastic_of(spec);
    const auto refuse = [](bool used, const std::string& key, const std::string& what) {
      return not_together(used, {key, "process.kind"}, what, R"(process.kind = "elastic")");
    };
    return first_objection(
        {refuse(model.kernel != KernelKind::ll, "model.kernel", "a next-to-leading model.kernel"),
         refuse(model.constraint != Constraint::none, "model.constraint",
                R"(model.constraint = "collinear")"),
         refuse(model.dy_min > 0, "model.dy_min", "model.dy_min above 0"),
         refuse(spec.sweeps > 0, "sampler.sweeps", "sampler.sweeps above 0"),
         not_together(spec.jets.has_value(), {"jets", "process.kind"}, "[jets]",
                      R"(process.kind = "elastic", whose rungs are not emitted)"),
         not_together(elastic.colour == Colour::octet && !model.alpha_s, {"process.colour", "scan.alpha_s"},
                      R"(process.colour = "octet")", R"(scan.alpha_s = "running")"),
         objection_to_scales(model, elastic, request.solving)});
  }

  Stream stream(const PointSpec& spec, std::uint64_t seed, std::uint64_t chain) const override {
    const Stream forward = chain_stream(spec.model, spec.Y, seed, chain);
    const auto [Q, colour, a, b] = elastic_of(spec);
    const auto bits = [](double number) { return std::bit_cast<std::uint64_t>(number); };
    return make_stream(std::array<std::uint64_t, 7>{forward.key0, forward.key1, forward.salt, bits(Q),
                                                    static_cast<std::uint64_t>(colour), bits(a.value_or(0)),
                                                    bits(b.value_or(0))});
  }

  std::unique_ptr<BatchSource> make_source(const PointSpec& spec) const override {
    return make_elastic_source(spec);
  }

  ChainCost cost(const PointSpec& spec) const override {
    const double rungs = expected_rungs(spec);
    const auto samples = static_cast<double>(spec.samples);
    ChainCost cost =
        with_consumers(spec, {rungs, (rungs + 4) * samples * 4 * seconds_per_rung}, 0.6 * samples);
    cost.tally_numbers = 40;
    return cost;
  }

  EventFormat events(const PointSpec& /*spec*/) const override { return elastic_events(); }

  std::span<const Result> results() const override {
    static constexpr std::array<Result, 3> all{
        {{"amplitude",
          ResultKind::estimate,
          "the elastic amplitude without its couplings",
          "GeV^-2, times GeV^-2 a meson",
          {"amplitude"}},
         ratio_to_born_result,
         {"dsigma_dt",
          ResultKind::estimate,
          "of two quarks that exchange the singlet, at a fixed coupling",
          "pb/GeV^2",
          {"dsigma/dt [pb/GeV^2]"}}}};
    return all;
  }

  void summarise(const PointSpec& spec, const ChainTotals& totals, const Tallies& tallies,
                 PointSummary& point) const override {
    if (totals.weight.aa == 0) return;
    summarise_trials(spec, tallies, point);
    add_error_floor(error_floor(spec, totals), "rounding", point);
    const MaybeEstimate& amplitude = point.estimate("amplitude");
    if (!amplitude) return;
    const double born = elastic_born(spec.model.mu, elastic_of(spec));
    point.set("ratio_to_born", Estimate{amplitude->value / born, amplitude->error / std::abs(born)});
    set_cross_section(spec, point);
  }

  /// Of the tables of the trajectory and the coupling.
  double error_floor(const PointSpec& spec, const ChainTotals& /*totals*/) const override {
    return 1e-7 * (1 + expected_rungs(spec));
  }

  void warn_of_model(const PointSpec& /*spec*/, PointSummary& /*point*/) const override {}

  std::optional<Growth> growth(const PointSpec& spec) const override {
    return elastic_growth(spec.model, elastic_of(spec));
  }

  void solve(std::span<const PointSpec> series, std::span<PointSummary> points) const override {
    std::vector<double> rapidities(series.size());
    std::ranges::transform(series, rapidities.begin(), &PointSpec::Y);
    const auto solved = solve_amplitudes(series.front().model, elastic_of(series.front()), rapidities);
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto& [amplitude, ratio_to_born, slope] = solved[i];
      if (!(amplitude.error < 1e-2 * std::abs(amplitude.value))) {
        points[i].unreliable = true;
        points[i].warnings.emplace_back("no amplitude: the solver's two grids differ by over 1% of it");
        continue;
      }
      points[i].set("amplitude", amplitude);
      points[i].set("ratio_to_born", ratio_to_born);
      points[i].set("slope", slope);
      set_cross_section(series[i], points[i]);
    }
  }

  Estimate solve_intercept(const PointSpec& spec) const override {
    return solve_trajectory(spec.model, elastic_of(spec));
  }
};

}  // namespace

Elastic elastic_of(const PointSpec& spec) {
  return {std::sqrt(std::abs(std::get<double>(transfer_field().get(spec)))),
          colour_field().get(spec) == Value("octet") ? Colour::octet : Colour::singlet,
          number_in(meson_field("process.a.meson_mass").get(spec)),
          number_in(meson_field("process.b.meson_mass").get(spec))};
}

double hardest_scale(const Elastic& elastic) {
  return std::max({elastic.Q, elastic.a.value_or(0), elastic.b.value_or(0)});
}

}  // namespace elastic

const Process& elastic_process() {
  static const elastic::ElasticProcess process;
  return process;
}

}  // namespace bfkl
