#include "scan/input/keys.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "physics/limits.hpp"
#include "scan/input/axis.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/numbers.hpp"
#include "scan/input/text_file.hpp"

namespace bfkl::input {
namespace {

constexpr std::uint64_t largest_toml_integer = std::numeric_limits<std::int64_t>::max();
constexpr Interval positive{.above_least = true};
constexpr Interval up_to_one{0, 1, true};
constexpr Interval momentum_scale{momentum_limits.least, momentum_limits.most};

using PointCondition = Condition<PointSpec>;
constexpr PointCondition always{};
constexpr PointCondition with_fixed_ends{[](const PointSpec& p) { return !p.model.dijet && !p.model.impact; },
                                         "has no effect with dijets or impact factors, whose ends are free"};
constexpr PointCondition with_dijets{[](const PointSpec& p) { return p.model.dijet.has_value(); },
                                     "has no effect unless process.kind is \"dijet\""};
constexpr PointCondition with_impact{[](const PointSpec& p) { return p.model.impact.has_value(); },
                                     "has no effect unless process.kind is \"impact\""};
constexpr PointCondition with_running{[](const PointSpec& p) { return !p.model.alpha_s; },
                                      "has no effect unless scan.alpha_s includes \"running\""};
constexpr PointCondition with_flavours{
    [](const PointSpec& p) { return !p.model.alpha_s || p.model.kernel != KernelKind::ll; },
    "has no effect unless scan.alpha_s includes \"running\" or model.kernel is a next-to-leading one"};
constexpr PointCondition with_leading_running{
    [](const PointSpec& p) { return !p.model.alpha_s && p.model.kernel == KernelKind::ll; },
    "has no effect unless scan.alpha_s includes \"running\" and model.kernel is \"ll\": the next-to-leading "
    "kernels fix the coupling's scale themselves"};
constexpr PointCondition with_paper{[](const PointSpec& p) { return p.method == Method::paper; },
                                    "has no effect with method \"exact\", which has no cut"};
constexpr PointCondition with_collider{[](const PointSpec& p) { return p.collider.has_value(); },
                                       "needs [collider]"};
constexpr PointCondition with_pdf_coupling{
    [](const PointSpec& p) { return p.collider && p.collider->alpha_from_pdf; },
    "has no effect unless scan.alpha_s includes \"pdf\""};
constexpr Condition<Config> with_precision{
    [](const Config& c) { return c.precision || c.intercept_precision; },
    "has no effect without scan.precision or scan.intercept_precision"};
constexpr Condition<Config> with_jets{[](const Config& c) { return c.common.jets.has_value(); },
                                      "needs [jets]"};
constexpr Condition<Config> with_observable{[](const Config& c) { return c.common.observable.has_value(); },
                                            "needs [observable]"};

std::optional<double> number_in(const Value& value) {
  const double* number = std::get_if<double>(&value);
  return number != nullptr ? std::optional(*number) : std::nullopt;
}

Value number_or(const std::optional<double>& number, std::string_view word) {
  return number ? Value(*number) : Value(std::string(word));
}

template <class Enumeration>
void set_choice(const Words& words, const Value& value, Enumeration& field) {
  field = static_cast<Enumeration>(std::ranges::find(words, std::get<std::string>(value)) - words.begin());
}

void set_coupling(const Value& value, PointSpec& spec) {
  if (value != Value("pdf")) spec.model.alpha_s = number_in(value);
  if (spec.collider) spec.collider->alpha_from_pdf = value == Value("pdf");
}

Value get_coupling(const PointSpec& spec) {
  return with_pdf_coupling(spec) ? Value("pdf") : number_or(spec.model.alpha_s, "running");
}

/// At a collider the cross section depends linearly on mu, which therefore defaults to far below the jets.
void set_second_threshold(const Value& value, PointSpec& spec) {
  DijetCuts& cuts = spec.model.dijet.value();
  cuts.k_min_b = std::get<double>(value);
  if (spec.collider) spec.model.mu = std::min(cuts.k_min, cuts.k_min_b) / 1000;
}

void set_both_thresholds(const Value& value, PointSpec& spec) {
  spec.model.dijet.value().k_min = std::get<double>(value);
  set_second_threshold(value, spec);
}

/// NAME/0 is NAME, and gets its random streams.
std::string read_set_name(const Entry& entry) {
  const std::string text(trimmed(entry.string()));
  const std::string set = text.substr(0, text.find('/'));
  const auto is_allowed = [](char c) { return c > ' ' && c < 0x7f && c != ':'; };
  if (set.empty() || set.front() == '.' || !std::ranges::all_of(set, is_allowed) ||
      text.find_first_not_of("0123456789", set.size() + 1) != std::string::npos || text.ends_with('/')) {
    refuse(entry.place, "must be an LHAPDF set's NAME or NAME/MEMBER; its folder goes in LHAPDF_DATA_PATH");
  }
  const std::uint64_t member = set == text ? 0 : to_count(text.substr(set.size() + 1), 0, 9999, entry.place);
  return member == 0 ? set : set + "/" + std::to_string(member);
}

void set_kind(const Value& value, PointSpec& spec) {
  const auto& kind = std::get<std::string>(value);
  if (kind == "dijet") spec.model.dijet = DijetCuts{};
  if (kind == "impact") spec.model.impact = ImpactFactors{};
}

Value get_kind(const PointSpec& spec) {
  return spec.model.dijet ? "dijet" : spec.model.impact ? "impact" : "ladder";
}

/// The keys of [process.a] or [process.b]. An end is a photon until it is given a table.
template <ImpactFactor ImpactFactors::*end>
struct EndKeys {
  static auto& factor(auto& spec) { return (*spec.model.impact).*end; }
  static auto* photon_of(auto& spec) { return std::get_if<VirtualPhoton>(&factor(spec)); }

  static constexpr AxisKey table{
      {},
      [](const Value& v, PointSpec& p) { factor(p) = std::get<LabelledTable>(v).table; },
      [](const PointSpec& p) {
        return photon_of(p) ? Value(std::string(unset)) : LabelledTable{std::get<ImpactTable>(factor(p)), ""};
      },
      with_impact,
      unset};
  static constexpr AxisKey photon{
      {.words = polarisation_words},
      [](const Value& v, PointSpec& p) { set_choice(polarisation_words, v, photon_of(p)->polarisation); },
      [](const PointSpec& p) {
        return Value(photon_of(p) ? word_for(polarisation_words, photon_of(p)->polarisation)
                                  : std::string(unset));
      },
      with_impact,
      unset};
  static constexpr AxisKey virtuality{
      {positive},
      [](const Value& v, PointSpec& p) { photon_of(p)->Q = std::get<double>(v); },
      [](const PointSpec& p) { return Value(photon_of(p)->Q); },
      {[](const PointSpec& p) { return p.model.impact && photon_of(p); }, with_impact.otherwise}};
};
using FirstEnd = EndKeys<&ImpactFactors::a>;
using LastEnd = EndKeys<&ImpactFactors::b>;

std::string optional_number(const std::optional<double>& number) {
  return number ? toml_number(*number) : "";
}

std::vector<double> rising_numbers(const Entry& entry, const Interval& allowed) {
  std::vector<double> numbers;
  for (const Value& value : read_values(entry, {allowed})) numbers.push_back(std::get<double>(value));
  std::ranges::sort(numbers);
  return numbers;
}

void read_rapidities(const Entry& entry, Config& config) {
  const std::vector<Node>& items = entry.node->items;
  const auto edges =
      std::ranges::find(items, "edges", [](const Node& item) { return lower_case(item.name); });
  if (edges == items.end()) {
    config.Y = rising_numbers(entry, {least_Y});
    return;
  }
  if (items.size() > 1) refuse(entry.place, "takes either edges or a range");
  config.Y_edges = rising_numbers(entry.part(*edges), {});
  if (config.Y_edges.size() < 2)
    refuse(entry.place, "bins need two edges or more, as in { edges = [3, 4, 5] }");
  for (std::size_t bin = 1; bin < config.Y_edges.size(); ++bin) {
    if (config.Y_edges[bin] - config.Y_edges[bin - 1] < 2 * least_Y)
      refuse(entry.place, "a bin is narrower than 2e-6");
    config.Y.push_back((config.Y_edges[bin - 1] + config.Y_edges[bin]) / 2);
  }
}

std::string write_rapidities(const Config& config) {
  if (config.Y_edges.empty()) return toml_list({config.Y.begin(), config.Y.end()});
  return "{ edges = " + toml_list({config.Y_edges.begin(), config.Y_edges.end()}) + " }";
}

void read_method(const Entry& entry, Config& config) {
  config.common.method = static_cast<Method>(entry.choice(std::array<std::string_view, 2>{"exact", "paper"}));
}

std::string write_method(const Config& config) {
  return toml_string(config.common.method == Method::exact ? "exact" : "paper");
}

void read_fit_range(const Entry& entry, Config& config) {
  const std::vector<Node>& ends = entry.node->items;
  if (entry.node->kind != Node::Kind::list || ends.size() != 2) {
    refuse(entry.place, "must be the first and the last Y of the fits, as in [20, 50]");
  }
  config.fit_Y = {entry.part(ends[0]).number({}), entry.part(ends[1]).number({})};
  if (config.fit_Y->Y_min >= config.fit_Y->Y_max) refuse(entry.place, "the first Y must be below the last");
}

std::string write_fit_range(const Config& config) {
  return config.fit_Y ? toml_list({config.fit_Y->Y_min, config.fit_Y->Y_max}) : "";
}

void read_file_name(const Entry& entry, Config& config) {
  config.file = entry.stored ? entry.string() : with_home(entry.string(), entry.place);
  if (trimmed(config.file).empty() || config.file.ends_with('/')) refuse(entry.place, "must name a file");
  if (config.file.size() > 4096) refuse(entry.place, "is longer than a path can be");
  if (std::any_of(config.file.begin(), config.file.end(), is_control)) {
    refuse(entry.place, "holds a control character; a backslash in double quotes starts an escape");
  }
}

void read_stored_ladders(const Entry& entry, Config& config) {
  if (lower_case(entry.node->text).find_first_of("al") != std::string::npos && !entry.is("all")) {
    refuse(entry.place, "must be a count or \"all\", not " + toml_string(excerpt(entry.node->text)));
  }
  config.common.stored_ladders = entry.is("all") ? all_ladders : entry.count(0, largest_toml_integer);
}

std::string write_stored_ladders(const Config& config) {
  return config.common.stored_ladders == all_ladders ? "\"all\""
                                                     : std::to_string(config.common.stored_ladders);
}

// What most keys are: one field of a point, or of the Config.
#define BFKL_POINT_NUMBER(field)                                                                       \
  [](const Value& v, PointSpec& p) { p.field = static_cast<decltype(p.field)>(std::get<double>(v)); }, \
      [](const PointSpec& p) { return Value(static_cast<double>(p.field)); }
#define BFKL_POINT_OPTIONAL(field, word)                        \
  [](const Value& v, PointSpec& p) { p.field = number_in(v); }, \
      [](const PointSpec& p) { return number_or(p.field, word); }
#define BFKL_POINT_CHOICE(field, list)                                                   \
  {.words = (list)}, [](const Value& v, PointSpec& p) { set_choice(list, v, p.field); }, \
      [](const PointSpec& p) { return Value(word_for(list, p.field)); }
#define BFKL_NUMBER(field, ...)                                       \
  [](const Entry& e, Config& c) { c.field = e.number(__VA_ARGS__); }, \
      [](const Config& c) { return optional_number(c.field); }
#define BFKL_TEXT(field)                                   \
  [](const Entry& e, Config& c) { c.field = e.string(); }, \
      [](const Config& c) { return c.field.empty() ? "" : toml_string(c.field); }
#define BFKL_COUNT(field, least, most)                               \
  [](const Entry& e, Config& c) { c.field = e.count(least, most); }, \
      [](const Config& c) { return std::to_string(c.field); }

constexpr Key axis_key(std::string_view name, const AxisKey& axis, KeyUse use = KeyUse::all) {
  return {name, use, axis};
}

constexpr Key run_key(std::string_view name, const RunKey& run, KeyUse use = KeyUse::sampling) {
  return {name, use, {}, run};
}

constexpr Domain couplings{Interval{coupling_limits.least, coupling_limits.most}, false, {"running", "pdf"}};
constexpr Domain scale_factors{Interval{0.25, 4}};
constexpr Domain flavours{Interval{flavour_limits.least, flavour_limits.most}, true};

// Canonical keys list these in this order, so a key that stored journals depend on must keep its place.
constexpr std::array key_table{
    axis_key("scan.alpha_s", {couplings, set_coupling, get_coupling}),
    run_key("scan.Y", {read_rapidities, write_rapidities}, KeyUse::all),
    run_key("scan.seed", {BFKL_COUNT(seed, 0, largest_toml_integer)}),
    run_key("scan.chains", {BFKL_COUNT(chains, 1, max_tasks)}),
    run_key("scan.samples", {BFKL_COUNT(common.samples, 1, 1ULL << 53)}),
    run_key("scan.precision", {BFKL_NUMBER(precision, up_to_one)}),
    run_key("scan.intercept_precision", {BFKL_NUMBER(intercept_precision, up_to_one)}),
    run_key("scan.max_chains", {BFKL_COUNT(max_chains, 1, max_tasks), with_precision}),

    axis_key("process.kind", {{.words = {"ladder", "dijet", "impact"}}, set_kind, get_kind}),
    axis_key("process.k_min", {{positive},
                               set_both_thresholds,
                               [](const PointSpec& p) { return Value(p.model.dijet->k_min); },
                               with_dijets}),
    axis_key("process.k_min_b", {{positive},
                                 set_second_threshold,
                                 [](const PointSpec& p) { return Value(p.model.dijet->k_min_b); },
                                 with_dijets}),
    axis_key(
        "process.k_max",
        {{positive, false, {unset}}, BFKL_POINT_OPTIONAL(model.dijet->k_max, unset), with_dijets, unset}),

    axis_key("process.a.table", FirstEnd::table),
    Key{"process.a.q"},
    Key{"process.a.phi"},
    Key{"process.a.label"},
    axis_key("process.a.photon", FirstEnd::photon),
    axis_key("process.a.Q", FirstEnd::virtuality),
    axis_key("process.b.table", LastEnd::table),
    Key{"process.b.q"},
    Key{"process.b.phi"},
    Key{"process.b.label"},
    axis_key("process.b.photon", LastEnd::photon),
    axis_key("process.b.Q", LastEnd::virtuality),

    axis_key("model.kernel", {BFKL_POINT_CHOICE(model.kernel, kernel_words), always, "ll"}),
    axis_key("model.mu", {{momentum_scale}, BFKL_POINT_NUMBER(model.mu)}),
    axis_key("model.q_a", {{positive}, BFKL_POINT_NUMBER(model.q_a), with_fixed_ends}),
    axis_key("model.q_b", {{positive}, BFKL_POINT_NUMBER(model.q_b), with_fixed_ends}),
    axis_key("model.dy_min", {{Interval{}}, BFKL_POINT_NUMBER(model.dy_min)}),
    axis_key("model.constraint", {BFKL_POINT_CHOICE(model.constraint, constraint_words)}),

    axis_key("model.running.lambda",
             {{momentum_scale}, BFKL_POINT_NUMBER(model.running.lambda), with_running}),
    axis_key("model.running.a",
             {{Interval{.least = 1, .above_least = true}}, BFKL_POINT_NUMBER(model.running.a), with_running}),
    Key{.name = "model.n_f",
        .axis = {flavours, BFKL_POINT_NUMBER(model.running.n_f), with_flavours},
        .older_name = "model.running.n_f"},
    axis_key("model.running.scheme",
             {BFKL_POINT_CHOICE(model.running.scheme, scheme_words), with_leading_running}),

    axis_key("collider.sqrt_s",
             {{Interval{0, 1e9, true}}, BFKL_POINT_NUMBER(collider->sqrt_s), with_collider}),
    axis_key("collider.y_max", {{Interval{0, 100, true}}, BFKL_POINT_NUMBER(collider->y_max), with_collider}),
    axis_key("collider.beams", {BFKL_POINT_CHOICE(collider->beams, beam_words), with_collider}),
    axis_key("collider.pdf",
             {{.read_name = read_set_name},
              [](const Value& v, PointSpec& p) { p.collider->pdf = std::get<std::string>(v); },
              [](const PointSpec& p) { return Value(p.collider->pdf); },
              with_collider}),
    axis_key("collider.energy", {BFKL_POINT_CHOICE(collider->energy, energy_words), with_collider}),
    axis_key("collider.xi_r",
             {scale_factors, BFKL_POINT_NUMBER(collider->scales.xi_r), with_pdf_coupling, "", 1}),
    axis_key("collider.xi_f", {scale_factors, BFKL_POINT_NUMBER(collider->scales.xi_f), with_collider}),
    axis_key("collider.variations", {BFKL_POINT_CHOICE(collider->variations, truth_words), with_collider}),

    run_key("sampler.method", {read_method, write_method}),
    axis_key("sampler.q_max", {{positive}, BFKL_POINT_NUMBER(q_max), with_paper}, KeyUse::sampling),
    run_key("sampler.sweeps", {BFKL_COUNT(common.sweeps, 0, 1'000'000)}),

    run_key("jets.radius", {BFKL_NUMBER(common.jets->radius, {1e-3, 10}), with_jets}),
    run_key("jets.pt_min", {BFKL_NUMBER(common.jets->pt_min, momentum_scale), with_jets}),

    run_key("analysis.fit_Y", {read_fit_range, write_fit_range}, KeyUse::all),

    run_key("output.bins", {BFKL_COUNT(common.bins, 1, 10'000)}, KeyUse::all),
    run_key("output.file",
            {read_file_name, [](const Config& c) { return c.file.empty() ? "" : toml_string(c.file); }},
            KeyUse::all),
    run_key("output.ladders", {read_stored_ladders, write_stored_ladders}),

    run_key("observable.file", {BFKL_TEXT(common.observable->file), with_observable}),
    run_key("observable.digest", {BFKL_TEXT(common.observable->digest), with_observable}),
};

#undef BFKL_POINT_NUMBER
#undef BFKL_POINT_OPTIONAL
#undef BFKL_POINT_CHOICE
#undef BFKL_NUMBER
#undef BFKL_TEXT
#undef BFKL_COUNT

}  // namespace

std::span<const Key> all_keys() {
  return key_table;
}

}  // namespace bfkl::input
