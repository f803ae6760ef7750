#include "scan/summary/summary_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <vector>

#include "scan/summary/text_table.hpp"

namespace bfkl {
namespace {

using TableRow = std::vector<std::string>;

std::string coupling_text(const std::optional<double>& alpha_s) {
  return alpha_s ? fmt::format("{}", *alpha_s) : "running";
}

std::string rounded_text(const std::optional<double>& value, int digits) {
  return value ? fmt::format("{:.{}g}", *value, digits) : "";
}

std::string table_heading(const Summary& summary) {
  std::string text =
      summary.method == "solver"
          ? "Deterministic solver. In brackets: the grid error, in the last digits.\n"
          : "Method " + summary.method + ". In brackets: the standard error, in the last digits.\n";
  if (summary.q_max) {
    text += fmt::format("These results depend on the cut q_max = {} GeV; method exact has no cut.\n",
                        *summary.q_max);
  }
  if (!summary.complete) text += "The run is not finished: these are the results so far.\n";
  return text;
}

/// A row for each point, with its place in front; nothing if no point has anything to show.
std::string point_section(const Summary& summary, const std::string& title, TableRow headings,
                          TableRow (*cells)(const PointSummary&)) {
  std::vector<TableRow> rows;
  bool filled = false;
  for (const PointSummary& point : summary.points) {
    TableRow row = cells(point);
    filled = filled || std::any_of(row.begin(), row.end(), [](const auto& cell) { return !cell.empty(); });
    row.insert(row.begin(), {coupling_text(point.alpha_s), fmt::format("{}", point.Y)});
    row.resize(headings.size() + 2);
    rows.push_back(std::move(row));
  }
  headings.insert(headings.begin(), {"alpha_s", "Y"});
  return filled ? "\n" + title + "\n" + aligned_columns(headings, rows) : "";
}

TableRow main_cells(const PointSummary& point) {
  std::string accepted;
  if (point.acceptance && point.acceptance->total > 0) {
    accepted = fmt::format("{:.1f}%", 100 * static_cast<double>(point.acceptance->accepted) /
                                          static_cast<double>(point.acceptance->total));
  }
  return {estimate_text(point.green),        estimate_text(point.ratio_to_born),
          estimate_text(point.sigma),        estimate_text(point.slope),
          estimate_text(point.multiplicity), estimate_text(point.cos_phi),
          estimate_text(point.cos_2phi),     accepted};
}

TableRow dijet_cells(const PointSummary& point) {
  if (!point.ratio_to_born) return {};
  return {estimate_text(point.cos_3phi), estimate_text(point.cos_2phi_over_cos_phi),
          estimate_text(point.cos_3phi_over_cos_phi), estimate_text(point.cos_3phi_over_cos_2phi)};
}

TableRow jet_cells(const PointSummary& point) {
  if (!point.jets) return {};
  return {estimate_text(point.jets->multiplicity), estimate_text(point.jets->mean_gap),
          estimate_text(point.jets->gap_fraction)};
}

/// Only method `paper` relies on its sweeps to mix.
TableRow mixing_cells(const PointSummary& point) {
  if (!point.metropolis || !point.sigma) return {};
  const MetropolisSummary& moves = *point.metropolis;
  return {rounded_text(moves.rapidity_acceptance, 2), rounded_text(moves.momentum_acceptance, 2),
          rounded_text(moves.block_acceptance, 2), rounded_text(moves.autocorrelation_time, 3),
          moves.r_hat ? fmt::format("{:.3f}", *moves.r_hat) : ""};
}

TableRow intercept_row(const InterceptSummary& intercept, const std::string& name, const InterceptFit& fit) {
  return {coupling_text(intercept.alpha_s),
          name,
          estimate_text(Estimate{fit.value, fit.error}),
          rounded_text(fit.systematic, 2),
          rounded_text(intercept.bfkl, 5),
          fit.chi2 && fit.dof ? fmt::format("{:.3g}/{}", *fit.chi2, *fit.dof) : "",
          fit.Y_min && fit.Y_max ? fmt::format("{} to {}", *fit.Y_min, *fit.Y_max) : ""};
}

std::string intercept_section(const Summary& summary) {
  std::vector<TableRow> rows;
  for (const InterceptSummary& intercept : summary.intercepts) {
    const std::size_t before = rows.size();
    if (intercept.acceptance) rows.push_back(intercept_row(intercept, "acceptance", *intercept.acceptance));
    if (intercept.mean_ladder)
      rows.push_back(intercept_row(intercept, "mean_ladder", *intercept.mean_ladder));
    if (intercept.asymptotic) rows.push_back(intercept_row(intercept, "asymptotic", *intercept.asymptotic));
    if (rows.size() > before) continue;
    rows.push_back(
        {coupling_text(intercept.alpha_s), "none", "", "", rounded_text(intercept.bfkl, 5), "", ""});
  }
  if (rows.empty()) return "";
  return "\nPomeron intercept, beside the leading-order BFKL value 4 ln 2 N_c alpha_s / pi\n" +
         aligned_columns({"alpha_s", "fit", "Delta", "systematic", "BFKL", "chi2/dof", "Y"}, rows);
}

std::string place_text(const PointSummary& point) {
  return fmt::format("({}, {})", coupling_text(point.alpha_s), point.Y);
}

std::string place_text(const InterceptSummary& intercept) {
  return coupling_text(intercept.alpha_s);
}

/// Each distinct warning once, after the places where it holds.
template <class Row>
void add_grouped_warnings(std::vector<std::string>& items, const std::vector<Row>& rows,
                          const std::string& everywhere, const std::string& at) {
  constexpr std::size_t most_places = 12;
  std::vector<std::string> in_order;
  std::map<std::string, std::vector<const Row*>> places;
  for (const Row& row : rows) {
    for (const std::string& warning : row.warnings) {
      if (!places.contains(warning)) in_order.push_back(warning);
      places[warning].push_back(&row);
    }
  }
  for (const std::string& warning : in_order) {
    const std::vector<const Row*>& where = places[warning];
    std::string list = at;
    for (std::size_t i = 0; i < std::min(where.size(), most_places); ++i) {
      list += (i > 0 ? ", " : "") + place_text(*where[i]);
    }
    if (where.size() > most_places) list += fmt::format(" and {} more", where.size() - most_places);
    items.push_back(
        fmt::format("{}: {}", where.size() == rows.size() && rows.size() > 1 ? everywhere : list, warning));
  }
}

std::string warning_section(const Summary& summary) {
  constexpr std::size_t most_items = 40;
  std::vector<std::string> items = summary.warnings;
  add_grouped_warnings(items, summary.intercepts, "Every intercept", "Intercept at alpha_s = ");
  add_grouped_warnings(items, summary.points, "Every point", "At (alpha_s, Y) = ");
  if (items.empty()) return "";
  std::string text = "\nWarnings\n";
  for (std::size_t i = 0; i < std::min(items.size(), most_items); ++i) text += list_item(items[i]);
  if (items.size() > most_items) {
    text += list_item(fmt::format("{} more are in the JSON summary (--json).", items.size() - most_items));
  }
  return text;
}

}  // namespace

std::string summary_table(const Summary& summary) {
  return table_heading(summary) +
         point_section(
             summary, "Points",
             {"G [GeV^-2]", "ratio_to_born", "sigma", "slope", "<n>", "<cos phi>", "<cos 2phi>", "accepted"},
             main_cells) +
         point_section(summary, "Azimuthal moments C_m = <cos m phi>",
                       {"C_3", "C_2/C_1", "C_3/C_1", "C_3/C_2"}, dijet_cells) +
         point_section(summary, "Jets", {"multiplicity", "mean_gap", "gap_fraction"}, jet_cells) +
         point_section(summary, "Metropolis: each move's acceptance, and the mixing of the chains",
                       {"rapidity", "momentum", "block", "autocorrelation [sweeps]", "R-hat"}, mixing_cells) +
         intercept_section(summary) + warning_section(summary);
}

}  // namespace bfkl
