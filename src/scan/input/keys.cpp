#include "scan/input/keys.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "physics/limits.hpp"
#include "scan/input/axis.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/limits.hpp"

namespace bfkl::input {
namespace {

constexpr std::uint64_t largest_toml_integer = std::numeric_limits<std::int64_t>::max();
constexpr Interval positive{.above_least = true};
constexpr Interval up_to_one{0, 1, true};
constexpr Interval momentum_scale{momentum_limits.least, momentum_limits.most};

using Words = decltype(Domain::words);
constexpr Words kernel_words{"ll", "nll", "nll_resummed"};  // each in the order of its enumeration
constexpr Words constraint_words{"none", "collinear"};
constexpr Words scheme_words{"paper", "local"};
constexpr Words polarisation_words{"T", "L"};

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
constexpr Condition<Config> with_precision{
    [](const Config& c) { return c.precision || c.intercept_precision; },
    "has no effect without scan.precision or scan.intercept_precision"};
constexpr Condition<Config> with_jets{[](const Config& c) { return c.common.jets.has_value(); },
                                      "needs [jets]"};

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

template <class Enumeration>
Value word_for(const Words& words, Enumeration field) {
  return std::string(words.at(static_cast<std::size_t>(field)));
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
        return photon_of(p) ? word_for(polarisation_words, photon_of(p)->polarisation) : std::string(unset);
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

void read_rapidities(const Entry& entry, Config& config) {
  for (const Value& Y : read_values(entry, {Interval{least_Y}})) config.Y.push_back(std::get<double>(Y));
  std::sort(config.Y.begin(), config.Y.end());
}

std::string write_rapidities(const Config& config) {
  return toml_list({config.Y.begin(), config.Y.end()});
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
  config.file = entry.string();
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
      [](const PointSpec& p) { return word_for(list, p.field); }
#define BFKL_NUMBER(field, ...)                                       \
  [](const Entry& e, Config& c) { c.field = e.number(__VA_ARGS__); }, \
      [](const Config& c) { return optional_number(c.field); }
#define BFKL_COUNT(field, least, most)                               \
  [](const Entry& e, Config& c) { c.field = e.count(least, most); }, \
      [](const Config& c) { return std::to_string(c.field); }

constexpr Key axis_key(std::string_view name, const AxisKey& axis, KeyUse use = KeyUse::all) {
  return {name, use, axis};
}

constexpr Key run_key(std::string_view name, const RunKey& run, KeyUse use = KeyUse::sampling) {
  return {name, use, {}, run};
}

constexpr Domain couplings{Interval{coupling_limits.least, coupling_limits.most}, false, {"running"}};
constexpr Domain flavours{Interval{flavour_limits.least, flavour_limits.most}, true};

// Canonical keys list these in this order, so a key that stored journals depend on must keep its place.
constexpr std::array key_table{
    axis_key("scan.alpha_s", {couplings, BFKL_POINT_OPTIONAL(model.alpha_s, "running")}),
    run_key("scan.Y", {read_rapidities, write_rapidities}, KeyUse::all),
    run_key("scan.seed", {BFKL_COUNT(seed, 0, largest_toml_integer)}),
    run_key("scan.chains", {BFKL_COUNT(chains, 1, max_tasks)}),
    run_key("scan.samples", {BFKL_COUNT(common.samples, 1, 1ULL << 53)}),
    run_key("scan.precision", {BFKL_NUMBER(precision, up_to_one)}),
    run_key("scan.intercept_precision", {BFKL_NUMBER(intercept_precision, up_to_one)}),
    run_key("scan.max_chains", {BFKL_COUNT(max_chains, 1, max_tasks), with_precision}),

    axis_key("process.kind", {{.words = {"ladder", "dijet", "impact"}}, set_kind, get_kind}),
    axis_key("process.k_min", {{positive},
                               [](const Value& v, PointSpec& p) {
                                 p.model.dijet->k_min = p.model.dijet->k_min_b = std::get<double>(v);
                               },
                               [](const PointSpec& p) { return Value(p.model.dijet->k_min); },
                               with_dijets}),
    axis_key("process.k_min_b", {{positive}, BFKL_POINT_NUMBER(model.dijet->k_min_b), with_dijets}),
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
};

#undef BFKL_POINT_NUMBER
#undef BFKL_POINT_OPTIONAL
#undef BFKL_POINT_CHOICE
#undef BFKL_NUMBER
#undef BFKL_COUNT

}  // namespace

std::span<const Key> all_keys() {
  return key_table;
}

}  // namespace bfkl::input
