#include "scan/input/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <vector>

#include "core/assert.hpp"
#include "physics/ends.hpp"
#include "physics/limits.hpp"
#include "scan/input/axis.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/limits.hpp"
#include "scan/input/process_keys.hpp"
#include "scan/input/text_file.hpp"

namespace bfkl::input {
namespace {

constexpr std::uint64_t largest_toml_integer = std::numeric_limits<std::int64_t>::max();
constexpr Interval up_to_one{0, 1, true};
constexpr Interval momentum_scale{momentum_limits.least, momentum_limits.most};

const Condition<PointSpec> with_running{[](const PointSpec& p) { return !p.model.alpha_s; },
                                        "has no effect unless scan.alpha_s includes \"running\""};
const Condition<PointSpec> with_flavours{
    [](const PointSpec& p) { return !p.model.alpha_s || p.model.kernel != KernelKind::ll; },
    "has no effect unless scan.alpha_s includes \"running\" or model.kernel is a next-to-leading one"};
const Condition<PointSpec> with_leading_running{
    [](const PointSpec& p) { return !p.model.alpha_s && p.model.kernel == KernelKind::ll; },
    "has no effect unless scan.alpha_s includes \"running\" and model.kernel is \"ll\": the next-to-leading "
    "kernels fix the coupling's scale themselves"};
const Condition<Config> with_precision{[](const Config& c) { return c.precision || c.intercept_precision; },
                                       "has no effect without scan.precision or scan.intercept_precision"};
const Condition<Config> with_jets{[](const Config& c) { return c.common.jets.has_value(); }, "needs [jets]"};
const Condition<Config> with_observable{[](const Config& c) { return c.common.observable.has_value(); },
                                        "needs [observable]"};

Field coupling_field() {
  return {{Interval{coupling_limits.least, coupling_limits.most}, false, {"running", "pdf"}},
          [](const Value& value, PointSpec& spec) {
            spec.alpha_from_pdf = value == Value("pdf");
            if (!spec.alpha_from_pdf) spec.model.alpha_s = number_in(value);
          },
          [](const PointSpec& spec) {
            if (spec.alpha_from_pdf) return Value("pdf");
            return spec.model.alpha_s ? Value(*spec.model.alpha_s) : Value("running");
          }};
}

Field kind_field() {
  const Words kinds = process_words(&ProcessChoice::kind);
  return {{.words = kinds},
          [=](const Value& value, PointSpec& spec) {
            spec.process.kind = *std::ranges::find(kinds, std::get<std::string>(value));
          },
          [](const PointSpec& spec) { return Value(std::string(spec.process.kind)); }};
}

Field mass_field() {
  return {{momentum_scale, false, {default_mu, small_mu}},
          [](const Value& value, PointSpec& spec) {
            spec.model.mu = number_in(value).value_or(spec.model.mu);
            if (value != Value(std::string(small_mu))) return;
            const Ends ends = ends_of(spec.model);
            spec.model.mu = std::min(ends.q_a, ends.q_b) / ends_over_small_mu;
          },
          [](const PointSpec& spec) { return Value(spec.model.mu); }};
}

std::string optional_number(const std::optional<double>& number) {
  return number ? fmt::to_string(*number) : "";
}

std::vector<double> rising_numbers(const Entry& entry, const Interval& allowed) {
  std::vector<double> numbers;
  for (const Value& value : read_values(entry, {allowed})) numbers.push_back(std::get<double>(value));
  std::ranges::sort(numbers);
  return numbers;
}

void read_rapidities(const Entry& entry, Config& config) {
  if (const Key& typed = key_named(entry.place.key); typed.to_Y != nullptr) {
    for (const double value : rising_numbers(entry, typed.field.domain.numbers.value()))
      config.Y.push_back(typed.to_Y(value));
    std::ranges::sort(config.Y);
    config.Y.erase(std::unique(config.Y.begin(), config.Y.end()), config.Y.end());
    return;
  }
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
  const Words methods = process_words(&ProcessChoice::method);
  config.common.process.method = methods.at(entry.choice(methods));
}

std::string write_method(const Config& config) {
  return toml_string(config.common.process.method);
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
  if (config.file.find('\0') != std::string::npos) refuse(entry.place, "holds a zero byte");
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

// What most keys of a run are: one field of the Config.
#define BFKL_NUMBER(field, ...)                                       \
  [](const Entry& e, Config& c) { c.field = e.number(__VA_ARGS__); }, \
      [](const Config& c) { return optional_number(c.field); }
#define BFKL_TEXT(field)                                   \
  [](const Entry& e, Config& c) { c.field = e.string(); }, \
      [](const Config& c) { return c.field.empty() ? "" : toml_string(c.field); }
#define BFKL_COUNT(field, least, most)                               \
  [](const Entry& e, Config& c) { c.field = e.count(least, most); }, \
      [](const Config& c) { return std::to_string(c.field); }

Key point_key(const PointKey& key) {
  return {key};
}

Key run_key(std::string_view name, const RunKey& run, KeyUse use = KeyUse::sampling,
            const Label& label = {}) {
  return {{.name = name, .label = label, .use = use}, run};
}

/// Canonical keys list these in this order, so a key that stored journals depend on must keep its place.
std::vector<Key> common_keys() {
  return {
      point_key({"scan.alpha_s", coupling_field(), {"alpha_s", "αₛ", R"($\alpha_s$)"}}),
      run_key("scan.Y", {read_rapidities, write_rapidities}, KeyUse::all, {"Y", "Y", "$Y$"}),
      run_key("scan.seed", {BFKL_COUNT(seed, 0, largest_toml_integer)}),
      run_key("scan.chains", {BFKL_COUNT(chains, 1, max_tasks)}),
      run_key("scan.samples", {BFKL_COUNT(common.samples, 1, 1ULL << 53)}),
      run_key("scan.precision", {BFKL_NUMBER(precision, up_to_one)}),
      run_key("scan.intercept_precision", {BFKL_NUMBER(intercept_precision, up_to_one)}),
      run_key("scan.max_chains", {BFKL_COUNT(max_chains, 1, max_tasks), with_precision}),
      point_key({"process.kind", kind_field(), {"process", "process", "process"}}),
      point_key({.name = "model.kernel",
                 .field = choice_field({"ll", "nll", "nll_resummed"}, BFKL_MEMBER(model.kernel)),
                 .label = {"kernel", "kernel", "kernel"},
                 .silent = "ll"}),
      point_key({"model.mu", mass_field(), {"mu", "μ", R"($\mu$)", "GeV"}}),
      point_key({"model.dy_min",
                 number_field({}, BFKL_MEMBER(model.dy_min)),
                 {"dy_min", "δy_min", R"($\delta\,\!y_\mathrm{min}$)"}}),
      point_key({"model.constraint",
                 choice_field({"none", "collinear"}, BFKL_MEMBER(model.constraint)),
                 {"constraint", "constraint", "constraint"}}),
      point_key({"model.running.lambda",
                 number_field(momentum_scale, BFKL_MEMBER(model.running.lambda)),
                 {"lambda", "Λ", R"($\Lambda$)", "GeV"},
                 with_running}),
      point_key({"model.running.a",
                 number_field({.least = 1, .above_least = true}, BFKL_MEMBER(model.running.a)),
                 {"a", "a", "$a$"},
                 with_running}),
      point_key({"model.n_f",
                 number_field({flavour_limits.least, flavour_limits.most}, BFKL_MEMBER(model.running.n_f)),
                 {"n_f", "n_f", "$n_f$"},
                 with_flavours}),
      point_key({"model.running.scheme",
                 choice_field({"paper", "local"}, BFKL_MEMBER(model.running.scheme)),
                 {"scheme", "scheme", "scheme"},
                 with_leading_running}),
      run_key("sampler.method", {read_method, write_method}, KeyUse::sampling,
              {"method", "method", "method"}),
      run_key("sampler.sweeps", {BFKL_COUNT(common.sweeps, 0, 1'000'000)}),
      run_key("jets.radius", {BFKL_NUMBER(common.jets->radius, {1e-3, 10}), with_jets}, KeyUse::sampling,
              {"", "R", "$R$"}),
      run_key("jets.pt_min", {BFKL_NUMBER(common.jets->pt_min, momentum_scale), with_jets}, KeyUse::sampling,
              {"", "p_T,min", R"($p_{T,\mathrm{min}}$)", "GeV"}),
      run_key("analysis.fit_Y", {read_fit_range, write_fit_range}, KeyUse::all),
      run_key("output.bins", {BFKL_COUNT(common.bins, 1, 10'000)}, KeyUse::all),
      run_key("output.file",
              {read_file_name, [](const Config& c) { return c.file.empty() ? "" : toml_string(c.file); }},
              KeyUse::all),
      run_key("output.ladders", {read_stored_ladders, write_stored_ladders}),
      run_key("observable.file", {BFKL_TEXT(common.observable->file), with_observable}),
      run_key("observable.digest", {BFKL_TEXT(common.observable->digest), with_observable}),
  };
}

#undef BFKL_NUMBER
#undef BFKL_TEXT
#undef BFKL_COUNT

}  // namespace

std::span<const Key> all_keys() {
  static const std::vector<Key> keys = with_process_keys(common_keys());
  return keys;
}

const Key& key_named(std::string_view name) {
  const auto found = std::ranges::find(all_keys(), name, &Key::name);
  BFKL_ASSERT(found != all_keys().end());
  return *found;
}

}  // namespace bfkl::input
