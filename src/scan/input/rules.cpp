#include "scan/input/rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "physics/coupling.hpp"
#include "scan/input/limits.hpp"

namespace bfkl::input {
namespace {

/// So that a product or ratio that is exactly at its limit in decimals is not refused for its last bit.
constexpr double rounding_room = 1 + 1e-14;

void check_ratio_to_mu(std::string_view key, double momentum, double least, double most, const Model& model,
                       const Entries& entries) {
  const double ratio = momentum / model.mu;
  if (ratio * rounding_room >= least && ratio <= most * rounding_room) return;
  refuse(entries.blame({key, "model.mu"}), fmt::format("{} / model.mu must be from {:g} to {:g}, not {} / {}",
                                                       key, least, most, momentum, model.mu));
}

void check_ends(const Model& model, const Entries& entries) {
  const auto check = [&](std::string_view key, double momentum) {
    check_ratio_to_mu(key, momentum, 1e-3, 1e6, model, entries);
  };
  if (!model.dijet) {
    check("model.q_a", model.q_a);
    check("model.q_b", model.q_b);
    return;
  }
  const DijetCuts& cuts = *model.dijet;
  check("process.k_min", cuts.k_min);
  check("process.k_min_b", cuts.k_min_b);
  if (!cuts.k_max) return;
  check("process.k_max", *cuts.k_max);
  if (*cuts.k_max <= std::max(cuts.k_min, cuts.k_min_b)) {
    refuse(entries.blame({"process.k_max", "process.k_min", "process.k_min_b"}),
           fmt::format("k_max = {} must be above both k_min = {} and k_min_b = {}", *cuts.k_max, cuts.k_min,
                       cuts.k_min_b));
  }
}

void check_running(const Model& model, const Entries& entries) {
  check_ratio_to_mu("model.running.lambda", model.running.lambda, 1e-9, 1e9, model, entries);
  if (const double frozen = running_alpha(model.running, 0); frozen > rounding_room) {
    refuse(
        entries.blame({"model.running.a", "model.running.n_f"}),
        fmt::format("alpha(0) = 1 / (b0 ln a) must be at most 1, not {:.6g}: raise a or lower n_f", frozen));
  }
}

void check_rapidities(const Config& config, const Entries& entries) {
  const Model& model = config.common.model;
  for (const std::optional<double>& alpha_s : config.alpha_s) {
    if (!alpha_s) check_running(model, entries);
    const double largest = alpha_s ? *alpha_s : running_alpha(model.running, 0);
    if (largest * config.Y.back() <= 100 * rounding_room) continue;
    refuse(entries.blame({"scan.Y", "scan.alpha_s"}),
           fmt::format("{} * Y must be at most 100, not {} * {}",
                       alpha_s ? "alpha_s" : "the running alpha(0)", largest, config.Y.back()));
  }
  if (config.Y.front() <= 2 * model.dy_min) {
    refuse(entries.blame({"model.dy_min", "scan.Y"}),
           fmt::format("every Y must be above 2 * dy_min = {}, but one is {}", 2 * model.dy_min,
                       config.Y.front()));
  }
}

/// The rungs between the two ends use up at least |ln(s_a / s_b)|.
void check_room_for_constraint(const Config& config, const Entries& entries) {
  const Model& model = config.common.model;
  const double least = std::abs(std::log(std::hypot(model.q_a, model.mu) / std::hypot(model.q_b, model.mu)));
  if (model.constraint == Constraint::none || config.Y.front() > least) return;
  refuse(entries.blame({"scan.Y", "model.q_a", "model.q_b", "model.constraint"}),
         fmt::format(
             "with the collinear constraint no ladder from q_a to q_b fits in Y = {}: it needs over {:.6g}",
             config.Y.front(), least));
}

struct Feature {
  bool used = false;
  std::string_view key;
  std::string_view name;
};

Feature dijet_feature(const Model& model) {
  return {model.dijet.has_value(), "process.kind", "process.kind = \"dijet\""};
}

Feature constraint_feature(const Model& model) {
  return {model.constraint == Constraint::collinear, "model.constraint", "model.constraint = \"collinear\""};
}

void refuse_together(const Feature& a, const Feature& b, const Entries& entries) {
  if (!a.used || !b.used) return;
  refuse(entries.blame({a.key, b.key}), fmt::format("{} is not supported together with {}", a.name, b.name));
}

void check_paper(const PointSpec& spec, const Entries& entries) {
  const Feature paper{true, "sampler.method", "sampler.method = \"paper\""};
  refuse_together(paper, dijet_feature(spec.model), entries);
  refuse_together(paper, constraint_feature(spec.model), entries);
  if (spec.sweeps == 0) {
    refuse(entries.blame({"sampler.sweeps"}),
           fmt::format("must be above 0 with method \"paper\", whose second step they are (default {})",
                       default_paper_sweeps));
  }
  if (spec.q_max < spec.model.q_a) {
    refuse(entries.blame({"sampler.q_max", "model.q_a"}),
           fmt::format("sampler.q_max = {} must not be below model.q_a = {}", spec.q_max, spec.model.q_a));
  }
  check_ratio_to_mu("sampler.q_max", spec.q_max, 1e-3, 1e12, spec.model, entries);
}

}  // namespace

void check_model(const Config& config, const Entries& entries) {
  if (config.point_count() > max_points) {
    refuse(entries.blame({"scan.Y", "scan.alpha_s"}),
           fmt::format("{} couplings by {} rapidities are more than 100,000 points", config.alpha_s.size(),
                       config.Y.size()));
  }
  const Model& model = config.common.model;
  const Feature least_interval{model.dy_min > 0, "model.dy_min", "model.dy_min > 0"};
  refuse_together(constraint_feature(model), least_interval, entries);
  refuse_together(constraint_feature(model), dijet_feature(model), entries);
  refuse_together(least_interval, dijet_feature(model), entries);
  check_ends(model, entries);
  check_rapidities(config, entries);
  check_room_for_constraint(config, entries);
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
  if (config.common.method == Method::paper) check_paper(config.common, entries);
}

}  // namespace bfkl::input
