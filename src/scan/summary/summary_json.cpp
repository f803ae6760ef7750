#include "scan/summary/summary_json.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <vector>

#include "scan/input/keys.hpp"
#include "scan/summary/text_table.hpp"

namespace bfkl {
namespace {

using Json = nlohmann::ordered_json;

/// The library writes a number that is not finite as null, and bytes that are not UTF-8 as U+FFFD.
std::string json_text(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

bool has_finite_parts(const Estimate& estimate) {
  return std::isfinite(estimate.value) && std::isfinite(estimate.error);
}

template <class Plain>
Json encode(const Plain& plain) {
  return plain;
}

Json encode(const Estimate& estimate) {
  return has_finite_parts(estimate) ? Json{{"value", estimate.value}, {"error", estimate.error}} : Json();
}

Json encode(const JudgedFit& fit);

template <class Value>
Json encode(const std::optional<Value>& value) {
  return value ? encode(*value) : Json();
}

Json encode(const std::vector<double>& numbers) {
  return numbers.empty() ? Json() : Json(numbers);
}

Json encode(const Curve& curve) {
  if (curve.empty()) return nullptr;
  Json::array_t values(curve.size());
  Json::array_t errors(curve.size());
  for (std::size_t i = 0; i < curve.size(); ++i) {
    if (!curve[i] || !has_finite_parts(*curve[i])) continue;
    values[i] = curve[i]->value;
    errors[i] = curve[i]->error;
  }
  return {{"value", values}, {"error", errors}};
}

Json encode(const Histogram& histogram) {
  Json json = encode(histogram.density);
  if (!json.is_null()) json["edges"] = histogram.edges;
  return json;
}

Json encode(const Settings& settings) {
  Json json = Json::object();
  for (const AxisValue& axis : settings)
    std::visit([&](const auto& value) { json[axis.key] = value; }, axis.value);
  return json;
}

Json coupling_json(const std::optional<double>& alpha_s) {
  return alpha_s ? Json(*alpha_s) : Json("running");
}

Json encode(const std::vector<ResultTable>& rows);

bool has_variable(const Result& result) {
  return result.kind == ResultKind::curve || result.kind == ResultKind::histogram;
}

void add_results(const ResultTable& table, Json& json) {
  std::set<std::string> groups;
  for (const auto& [result, value] : table.entries()) {
    const std::size_t dot = result->name.find('.');
    const std::string outer(result->name.substr(0, dot));
    if (dot != std::string_view::npos) groups.insert(outer);
    Json& field =
        groups.contains(outer) ? json[outer][std::string(result->name.substr(dot + 1))] : json[outer];
    field = std::visit([](const auto& held) { return encode(held); }, value);
    if (has_variable(*result) && !field.is_null()) {
      const std::string_view reason = table.reason(result->name);
      field["reason"] = reason.empty() ? Json() : Json(reason);
    }
  }
  for (const std::string& name : groups) {
    Json& group = json[name];
    if (std::all_of(group.begin(), group.end(), [](const Json& field) { return field.is_null(); }))
      group = nullptr;
  }
}

Json encode(const std::vector<ResultTable>& rows) {
  Json json;
  for (const ResultTable& row : rows) add_results(row, json.emplace_back());
  return json;
}

Json encode(const PointSummary& point) {
  Json json{{"alpha_s", point.alpha_from_pdf ? Json("pdf") : coupling_json(point.alpha_s)},
            {"Y", point.Y},
            {"settings", encode(point.settings)},
            {"added", point.added},
            {"chains", point.chains},
            {"main", point.main}};
  add_results(point, json);
  json["warnings"] = point.warnings;
  return json;
}

Json encode(const JudgedFit& fit) {
  if (!has_finite_parts({fit.value, fit.error})) return nullptr;
  return {{"value", fit.value},
          {"error", fit.error},
          {"systematic", encode(fit.systematic)},
          {"chi2", encode(fit.chi2)},
          {"dof", encode(fit.dof)},
          {"describes_data", encode(fit.describes_data)},
          {"constant", encode(fit.constant)},
          {"power", encode(fit.power)},
          {"inverse", encode(fit.inverse)},
          {"Y_min", encode(fit.Y_min)},
          {"Y_max", encode(fit.Y_max)}};
}

Json encode(const InterceptSummary& intercept) {
  return {{"alpha_s", coupling_json(intercept.alpha_s)},
          {"settings", encode(intercept.settings)},
          {"mu", intercept.mu},
          {"scheme", intercept.scheme ? Json(scheme_text(*intercept.scheme)) : Json()},
          {"asymptotic", encode(intercept.asymptotic)},
          {"acceptance", encode(intercept.acceptance)},
          {"mean_ladder", encode(intercept.mean_ladder)},
          {"bfkl", encode(intercept.bfkl)},
          {"warnings", intercept.warnings}};
}

Json quantities_json(const std::vector<PointSummary>& points) {
  Json json = Json::object();
  if (points.empty()) return json;
  constexpr std::array kinds{"estimate", "number", "count", "flag", "numbers", "curve", "histogram", "rows"};
  for (const auto& [result, value] : points.front().entries()) {
    Json& entry = json[std::string(result->name)];
    entry = {{"units", common_units(*result, points)},
             {"description", result->description},
             {"kind", kinds.at(value.index())}};
    if (result->kind <= ResultKind::flag) entry["column"] = column_of(*result);
    if (!has_variable(*result)) continue;
    entry["variable"] = result->variable.name;
    entry["variable_units"] = result->variable.units;
    entry["first"] = encode(result->variable.first);
  }
  return json;
}

/// How to find and show each key of the input.
std::string key_table_json() {
  Json json = Json::object();
  for (const input::Key& key : input::all_keys()) {
    const auto& [column, symbol, math, units] = key.label;
    if (symbol.empty()) continue;
    json[std::string(key.name)] = {
        {"column", key.cell ? "" : column}, {"symbol", symbol}, {"math", math}, {"units", units}};
  }
  return json_text(json);
}

/// Only one row at a time is held as a tree, since a scan may have 100,000 of them.
template <class Row>
std::string json_rows(const std::vector<Row>& rows) {
  std::string text;
  for (const Row& row : rows) append_json_row(text, json_text(encode(row)));
  return text;
}

}  // namespace

std::string point_json(const PointSummary& point) {
  return json_text(encode(point));
}

void append_json_row(std::string& rows, const std::string& row) {
  rows += rows.empty() ? "\n" : ",\n";
  rows += row;
}

std::string summary_json(Summary summary, const std::string& run_json) {
  std::string head = json_text({{"format", "bfklmpi"},
                                {"version", 1},
                                {"complete", summary.complete},
                                {"method", summary.method},
                                {"q_max", encode(summary.q_max)},
                                {"warnings", summary.warnings}});
  head.pop_back();  // the object stays open
  // The points are nearly all of it, so the rest is put around them.
  std::string text = summary.points_json.empty() ? json_rows(summary.points) : std::move(summary.points_json);
  text.insert(0, head + ",\n\"points\":[");
  text += "\n],\n\"intercepts\":[" + json_rows(summary.intercepts) + "\n]";
  text += ",\n\"quantities\":" + json_text(quantities_json(summary.points));
  text += ",\n\"keys\":" + key_table_json();
  text += ",\n\"run\":" + (run_json.empty() ? "{}" : run_json) + "}\n";
  return text;
}

}  // namespace bfkl
