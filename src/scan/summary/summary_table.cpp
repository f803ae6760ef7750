#include "scan/summary/summary_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "scan/summary/text_table.hpp"

namespace bfkl {
namespace {

std::string rounded_text(const std::optional<double>& value, int digits) {
  return value ? fmt::format("{:.{}g}", *value, digits) : "";
}

std::string table_heading(const Summary& summary) {
  std::string text =
      summary.method == solver_method
          ? "Deterministic solver. In brackets: the grid error, in the last digits.\n"
          : "Method " + summary.method + ". In brackets: the standard error, in the last digits.\n";
  if (summary.q_max) {
    text += fmt::format("These results depend on the cut q_max = {} GeV; method exact has no cut.\n",
                        *summary.q_max);
  } else if (summary.has_cut) {
    text += "These results depend on the cut sampler.q_max; method exact has no cut.\n";
  }
  if (!summary.complete) text += "The run is not finished: these are the results so far.\n";
  return text;
}

/// The first cells of a row, which say what series it belongs to.
template <class Row>
TextRow series_cells(const Row& row) {
  TextRow cells{{"alpha_s", coupling_text(row)}};
  for (const AxisValue& axis : row.settings) cells.push_back({axis.key, value_text(axis)});
  return cells;
}

std::string titled(std::string_view title, const std::vector<TextRow>& rows) {
  return rows.empty() ? "" : fmt::format("\n{}\n{}", title, aligned_columns(rows));
}

std::string result_text(const ResultTable::Entry& entry) {
  if (const auto* estimate = std::get_if<MaybeEstimate>(&entry.value)) return estimate_text(*estimate);
  const std::optional<double> number = std::get<std::optional<double>>(entry.value);
  const TerminalColumn& column = entry.result->terminal;
  if (!number || (column.minor && *number == 0)) return "";
  return fmt::format(fmt::runtime(column.format), *number, 100 * *number);
}

/// Nothing, if no point has anything to show there.
std::string point_section(const Summary& summary, std::string_view section) {
  std::vector<TextRow> rows;
  bool filled = false;
  for (const PointSummary& point : summary.points) {
    if (point.added) continue;
    TextRow& row = rows.emplace_back(series_cells(point));
    row.push_back({"Y", fmt::format("{:.7g}", point.Y)});
    for (const ResultTable::Entry& entry : point.entries()) {
      const TerminalColumn& column = entry.result->terminal;
      if (column.heading.empty() || column.section != section) continue;
      row.push_back({std::string(column.heading), result_text(entry)});
      filled = filled || (!column.minor && !row.back().text.empty());
    }
  }
  return filled ? titled(section, rows) : "";
}

std::string point_sections(const Summary& summary) {
  if (summary.points.empty()) return "";
  std::string text;
  std::set<std::string_view> done;
  for (const auto& [result, value] : summary.points.front().entries()) {
    if (done.insert(result->terminal.section).second)
      text += point_section(summary, result->terminal.section);
  }
  return text;
}

/// A row for each series.
std::string added_section(const Summary& summary) {
  std::vector<TextRow> rows;
  const PointSummary* last = nullptr;
  for (const PointSummary& point : summary.points) {
    if (!point.added) continue;
    const bool same_series = last && last->alpha_s == point.alpha_s && last->settings == point.settings;
    if (!same_series) rows.emplace_back(series_cells(point)).push_back({"Y (chains)", ""});
    rows.back().back().text += fmt::format("{}{:g} ({})", same_series ? ", " : "", point.Y, point.chains);
    last = &point;
  }
  return titled("Points added for the intercept; their results are in the JSON summary", rows);
}

/// Without a fit, the row has only its series and BFKL's value.
TextRow intercept_row(const InterceptSummary& intercept, const char* name,
                      const std::optional<JudgedFit>& found) {
  const JudgedFit fit = found.value_or(JudgedFit{});
  std::string remark = fit.describes_data == false ? "does not describe the data" : "";
  if (intercept.asymptotic && &found != &intercept.asymptotic)
    remark += remark.empty() ? "quote asymptotic" : "; quote asymptotic";
  TextRow row = series_cells(intercept);
  // With a running coupling, Delta depends on the infrared.
  const bool mu_shown = std::ranges::find(row, "model.mu", &TextCell::heading) != row.end();
  row.insert(
      row.end(),
      {{"mu [GeV]", intercept.alpha_s || mu_shown ? "" : fmt::format("{}", intercept.mu)},
       {"scheme", intercept.scheme ? scheme_text(*intercept.scheme) : ""},
       {"fit", found ? name : "none"},
       {&found == &intercept.asymptotic ? "Delta" : "b",
        found ? estimate_text(Estimate{fit.value, fit.error}) : ""},
       {"systematic", rounded_text(fit.systematic, 2)},
       {"BFKL",
        &found == &intercept.asymptotic || !intercept.asymptotic ? rounded_text(intercept.bfkl, 5) : ""},
       {"chi2/dof", fit.chi2 && fit.dof > 0 ? fmt::format("{:.3g}/{}", *fit.chi2, *fit.dof) : ""},
       {"Y", fit.Y_min && fit.Y_max ? fmt::format("{:g} to {:g}", *fit.Y_min, *fit.Y_max) : ""},
       {"remark", remark}});
  return row;
}

/// A scan of one Y does not ask for an intercept, so the lack of one needs no table or warning.
bool has_one_rapidity(const Summary& summary) {
  return !summary.intercepts.empty() && summary.points.size() == summary.intercepts.size() &&
         std::ranges::none_of(summary.intercepts, [](const InterceptSummary& each) {
           return each.asymptotic || each.acceptance || each.mean_ladder;
         });
}

std::string intercept_sections(const Summary& summary) {
  if (has_one_rapidity(summary)) return "\nNo intercept: that needs several values of Y.\n";
  std::vector<TextRow> limits;
  std::vector<TextRow> octets;
  std::vector<TextRow> paper_fits;
  for (const InterceptSummary& intercept : summary.intercepts) {
    if (intercept.extrapolates)
      (intercept.is_pomeron ? limits : octets)
          .push_back(intercept_row(intercept, "asymptotic", intercept.asymptotic));
    if (intercept.acceptance)
      paper_fits.push_back(intercept_row(intercept, "acceptance", intercept.acceptance));
    if (intercept.mean_ladder)
      paper_fits.push_back(intercept_row(intercept, "mean_ladder", intercept.mean_ladder));
  }
  return titled("Pomeron intercept to quote, beside the leading-order BFKL value 4 ln 2 N_c alpha_s / pi",
                limits) +
         titled("Intercept of the colour octet, beside BFKL's trajectory of the gluon", octets) +
         titled("The paper's fit at finite Y, ln sigma = c + b Y - (ln Y)/2. Its b is not the intercept",
                paper_fits);
}

std::string settings_suffix(const Settings& settings) {
  return settings.empty() ? "" : " with " + settings_text(settings);
}

std::string place_text(const PointSummary& point) {
  return fmt::format("({}, {:.7g}){}", coupling_text(point), point.Y, settings_suffix(point.settings));
}

std::string place_text(const InterceptSummary& intercept) {
  return coupling_text(intercept) + settings_suffix(intercept.settings);
}

/// Of an added point only the cross section is used.
bool shows_warnings(const PointSummary& point) {
  return !point.added || point.unreliable;
}

bool shows_warnings(const InterceptSummary& /*intercept*/) {
  return true;
}

/// Each distinct warning once, after the places where it holds.
template <class Row>
void add_grouped_warnings(std::vector<std::string>& items, const std::vector<Row>& rows,
                          const std::string& everywhere, const std::string& at) {
  constexpr std::size_t most_places = 12;
  std::vector<std::string> in_order;
  std::map<std::string, std::vector<const Row*>> places;
  std::size_t shown = 0;
  for (const Row& row : rows) {
    if (!shows_warnings(row)) continue;
    ++shown;
    for (const std::string& warning : row.warnings) {
      if (!places.contains(warning)) in_order.push_back(warning);
      places[warning].push_back(&row);
    }
  }
  for (const std::string& warning : in_order) {
    const std::vector<const Row*>& where = places[warning];
    std::string list = at;
    for (std::size_t i = 0; i < std::min(where.size(), most_places); ++i) {
      list += (i == 0 ? "" : where[i]->settings.empty() ? ", " : "; ") + place_text(*where[i]);
    }
    if (where.size() > most_places) list += fmt::format(" and {} more", where.size() - most_places);
    items.push_back(fmt::format("{}: {}", where.size() == shown && shown > 1 ? everywhere : list, warning));
  }
}

std::string warning_section(const Summary& summary) {
  constexpr std::size_t most_items = 40;
  std::vector<std::string> items = summary.warnings;
  if (!has_one_rapidity(summary))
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
  return table_heading(summary) + point_sections(summary) + added_section(summary) +
         intercept_sections(summary) + warning_section(summary);
}

}  // namespace bfkl
