#include "physics/limits.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "physics/coupling.hpp"

namespace bfkl {
namespace {

using Verdict = std::optional<BrokenLimit>;

constexpr Limits ceiling_over_mu{1e-3, 1e15};
constexpr Limits table_row_over_mu{1e-8, 1e15};
constexpr Limits largest_phi{1e-60, 1e60};  // the convolution must stay within the range of a double
constexpr Limits lambda_over_mu{1e-9, 1e9};
constexpr double most_coupling_times_Y = 100;
constexpr int most_nll_flavours = 6;

std::string shown(double number, int digits = 12) {
  std::array<char, 32> text{};
  return {text.begin(),
          std::to_chars(text.begin(), text.end(), number, std::chars_format::general, digits).ptr};
}

std::string shown(const Limits& limits) {
  return "from " + shown(limits.least, 6) + " to " + shown(limits.most, 6);
}

Verdict broken_range(const std::string& key, double value, const Limits& limits) {
  if (limits.contain(value)) return {};
  return BrokenLimit{{key}, key + " must be " + shown(limits) + ", not " + shown(value)};
}

Verdict broken_kernel(const Model& model) {
  if (model.kernel == KernelKind::ll) return {};
  if (model.constraint != Constraint::none) {
    return BrokenLimit{{"model.constraint", "model.kernel"},
                       "model.constraint = \"collinear\" is not supported together with a next-to-leading "
                       "model.kernel: it would count the same logarithms twice"};
  }
  if (model.running.n_f >= 0 && model.running.n_f <= most_nll_flavours) return {};
  return BrokenLimit{{"model.n_f", "model.kernel"},
                     "model.n_f must be from 0 to " + shown(most_nll_flavours) +
                         " with a next-to-leading model.kernel, not " + shown(model.running.n_f)};
}

Verdict broken_coupling(const Model& model) {
  if (model.alpha_s) return broken_range("scan.alpha_s", *model.alpha_s, coupling_limits);
  const RunningCoupling& running = model.running;
  if (Verdict broken = broken_ratio_to_mu("model.running.lambda", running.lambda, model, lambda_over_mu))
    return broken;
  if (Verdict broken = broken_range("model.n_f", running.n_f, flavour_limits)) return broken;
  const double frozen = running_alpha(running, 0);
  if (coupling_limits.contain(frozen)) return {};
  return BrokenLimit{{"model.running.a", "model.n_f"},
                     "alpha(0) = 1 / (b0 ln a) must be above 0 and at most 1, not " + shown(frozen, 6) +
                         ": raise a or lower n_f"};
}

Verdict broken_cuts(const DijetCuts& cuts, const Model& model) {
  for (const auto& [key, k] : {std::pair("process.k_min", cuts.k_min), {"process.k_min_b", cuts.k_min_b}}) {
    if (Verdict broken = broken_ratio_to_mu(key, k, model, end_over_mu)) return broken;
  }
  if (Verdict broken =
          broken_ratio_to_mu("process.k_max", cuts.k_max.value_or(model.mu), model, ceiling_over_mu))
    return broken;
  if (!cuts.k_max || *cuts.k_max > std::max(cuts.k_min, cuts.k_min_b)) return {};
  return BrokenLimit{{"process.k_max", "process.k_min", "process.k_min_b"},
                     "k_max = " + shown(*cuts.k_max) + " must be above both k_min = " + shown(cuts.k_min) +
                         " and k_min_b = " + shown(cuts.k_min_b)};
}

/// The stretches of q in which an impact factor is not zero, rising.
std::vector<Limits> support(const ImpactFactor& factor) {
  const auto* table = std::get_if<ImpactTable>(&factor);
  if (table == nullptr) return {{0, std::numeric_limits<double>::infinity()}};
  std::vector<Limits> stretches;
  for (std::size_t row = 1; row < table->q.size(); ++row) {
    if (table->phi[row - 1] != 0 || table->phi[row] != 0)
      stretches.push_back({table->q[row - 1], table->q[row]});
  }
  return stretches;
}

Verdict broken_impact_factor(const std::string& end, const ImpactFactor& factor, const Model& model) {
  if (const auto* photon = std::get_if<VirtualPhoton>(&factor)) {
    if (Verdict broken = broken_ratio_to_mu(end + ".Q", photon->Q, model, end_over_mu)) return broken;
    return broken_ratio_to_mu(end + ".mass", photon->mass, model, {0, end_over_mu.most / 2});
  }
  const auto& [q, phi] = std::get<ImpactTable>(factor);
  const auto broken = [&](const std::string& cause) {
    return BrokenLimit{{end + ".table", end + ".phi", "model.mu"}, "the table of " + end + " must " + cause};
  };
  if (q.size() < 2 || q.size() != phi.size()) return broken("have at least two rows, each with q and phi");
  double largest = 0;
  for (std::size_t row = 0; row < q.size(); ++row) {
    if (!table_row_over_mu.contain(q[row] / model.mu)) {
      return broken("have q / model.mu " + shown(table_row_over_mu) + ", not " + shown(q[row]) + " / " +
                    shown(model.mu));
    }
    if (row > 0 && q[row] <= q[row - 1]) return broken("rise in q");
    if (!std::isfinite(phi[row])) return broken("have a finite phi");
    largest = std::max(largest, std::abs(phi[row]));
  }
  if (largest == 0) return broken("have a phi that is not zero everywhere");
  if (!largest_phi.contain(largest))
    return broken("have its largest |phi| " + shown(largest_phi) + ", not " + shown(largest));
  const auto is_near_mu = [&](const Limits& stretch) {
    return stretch.most > end_over_mu.least * model.mu && stretch.least < end_over_mu.most * model.mu;
  };
  if (std::ranges::any_of(support(factor), is_near_mu)) return {};
  return broken("have a phi other than zero at some q / model.mu " + shown(end_over_mu));
}

Verdict broken_ends(const Model& model) {
  if (model.dijet && model.impact) return BrokenLimit{{"process.kind"}, "choose dijets or impact factors"};
  if (model.dijet) return broken_cuts(*model.dijet, model);
  Verdict first = model.impact ? broken_impact_factor("process.a", model.impact->a, model)
                               : broken_ratio_to_mu("model.q_a", model.q_a, model, end_over_mu);
  if (first) return first;
  return model.impact ? broken_impact_factor("process.b", model.impact->b, model)
                      : broken_ratio_to_mu("model.q_b", model.q_b, model, end_over_mu);
}

/// The least |ln(s_a / s_b)| that the ends allow, with s = sqrt(q^2 + mu^2). The two jets' ranges overlap.
double gap_between_ends(const Model& model) {
  const auto log_ratio = [&](double q, double k) {
    return std::log(std::hypot(q, model.mu) / std::hypot(k, model.mu));
  };
  if (model.dijet) return 0;
  if (!model.impact) return std::abs(log_ratio(model.q_a, model.q_b));
  const std::vector<Limits> first = support(model.impact->a);
  const std::vector<Limits> second = support(model.impact->b);
  double gap = std::numeric_limits<double>::infinity();
  for (auto a = first.begin(), b = second.begin(); a != first.end() && b != second.end();) {
    gap = std::min(gap, log_ratio(std::max(a->least, b->least), std::min(a->most, b->most)));
    ++(a->most < b->most ? a : b);
  }
  return std::max(gap, 0.0);
}

Verdict broken_rapidity(const Model& model, double Y) {
  if (!Limits{least_Y, std::numeric_limits<double>::infinity()}.contain(Y))
    return BrokenLimit{{"scan.Y"}, "Y must be at least " + shown(least_Y) + ", not " + shown(Y)};
  const double coupling = model.alpha_s.value_or(running_alpha(model.running, 0));
  if (!Limits{0, most_coupling_times_Y}.contain(coupling * Y)) {
    return BrokenLimit{{"scan.Y", "scan.alpha_s"},
                       std::string(model.alpha_s ? "alpha_s" : "the running alpha(0)") +
                           " * Y must be at most " + shown(most_coupling_times_Y) + ", not " +
                           shown(coupling) + " * " + shown(Y)};
  }
  if (!(model.dy_min >= 0)) return BrokenLimit{{"model.dy_min"}, "model.dy_min must be at least 0"};
  if (Y <= 2 * model.dy_min) {
    return BrokenLimit{
        {"model.dy_min", "scan.Y"},
        "every Y must be above 2 * dy_min = " + shown(2 * model.dy_min) + ", but one is " + shown(Y)};
  }
  if (model.constraint == Constraint::none) return {};
  const double needed = 2 * model.dy_min + gap_between_ends(model);
  if (Y > needed) return {};
  return BrokenLimit{{"scan.Y", "model.q_a", "model.q_b", "model.constraint", "model.dy_min"},
                     "with the collinear constraint no ladder from one end to the other fits in Y = " +
                         shown(Y) + ": it needs over " + shown(needed, 6)};
}

}  // namespace

bool Limits::contain(double value) const {
  constexpr double rounding = 1 + 1e-12;
  return value * rounding >= least && value <= most * rounding;
}

Verdict broken_ratio_to_mu(const std::string& key, double momentum, const Model& model,
                           const Limits& ratios) {
  if (ratios.contain(momentum / model.mu)) return {};
  return BrokenLimit{
      {key, "model.mu"},
      key + " / model.mu must be " + shown(ratios) + ", not " + shown(momentum) + " / " + shown(model.mu)};
}

Verdict broken_limit(const Model& model, double Y) {
  if (Verdict broken = broken_range("model.mu", model.mu, momentum_limits)) return broken;
  for (const auto check : {broken_kernel, broken_ends, broken_coupling}) {
    if (Verdict broken = check(model)) return broken;
  }
  return broken_rapidity(model, Y);
}

void check_limits(const Model& model, double Y) {
  if (const Verdict broken = broken_limit(model, Y)) throw std::invalid_argument("bfkl: " + broken->cause);
}

}  // namespace bfkl
