#include "scan/input/keys.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "scan/input/axis.hpp"
#include "scan/input/encoding.hpp"
#include "scan/input/limits.hpp"

namespace bfkl::input {
namespace {

constexpr std::uint64_t largest_toml_integer = std::numeric_limits<std::int64_t>::max();
constexpr Interval positive{.above_least = true};
constexpr Interval up_to_one{0, 1, true};
constexpr Interval momentum_scale{1e-30, 1e30};

constexpr Condition with_precision{[](const Config& c) { return c.precision.has_value(); },
                                   "has no effect without scan.precision"};
constexpr Condition with_fixed_ends{[](const Config& c) { return !c.common.model.dijet; },
                                    "has no effect with dijets, whose ends are free above process.k_min"};
constexpr Condition with_dijets{[](const Config& c) { return c.common.model.dijet.has_value(); },
                                "has no effect unless process.kind is \"dijet\""};
constexpr Condition with_running{[](const Config& c) {
                                   return std::find(c.alpha_s.begin(), c.alpha_s.end(), std::nullopt) !=
                                          c.alpha_s.end();
                                 },
                                 "has no effect unless scan.alpha_s includes \"running\""};
constexpr Condition with_paper{[](const Config& c) { return c.common.method == Method::paper; },
                               "has no effect with method \"exact\", which has no cut"};
constexpr Condition with_jets{[](const Config& c) { return c.common.jets.has_value(); }, "needs [jets]"};

std::string optional_number(const std::optional<double>& number) {
  return number ? toml_number(*number) : "";
}

void read_rapidities(const Entry& entry, Config& config) {
  for (const auto& Y : read_axis(entry, {1e-6}, false)) config.Y.push_back(Y.value());
  std::sort(config.Y.begin(), config.Y.end());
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
  return config.fit_Y ? toml_axis({config.fit_Y->Y_min, config.fit_Y->Y_max}) : "";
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

// What most keys are: a number or a count that is one field of the Config.
#define BFKL_NUMBER(field, ...)                                       \
  [](const Entry& e, Config& c) { c.field = e.number(__VA_ARGS__); }, \
      [](const Config& c) { return optional_number(c.field); }
#define BFKL_COUNT(field, least, most)                                                               \
  [](const Entry& e, Config& c) { c.field = static_cast<decltype(c.field)>(e.count(least, most)); }, \
      [](const Config& c) { return std::to_string(c.field); }
// An enumeration of two values, which are written as `first` and `second`.
#define BFKL_CHOICE(field, first, second)                                \
  [](const Entry& e, Config& c) {                                        \
    c.field = static_cast<decltype(c.field)>(e.choice({first, second})); \
  },                                                                     \
      [](const Config& c) { return toml_string(c.field == decltype(c.field){} ? (first) : (second)); }

constexpr std::array key_table{
    Key{"scan.alpha_s", KeyUse::all,
        [](const Entry& e, Config& c) {
          c.alpha_s = read_axis(e, {1e-9, 1}, true);
        },
        [](const Config& c) { return toml_axis(c.alpha_s); }},
    Key{"scan.Y", KeyUse::all, read_rapidities,
        [](const Config& c) {
          return toml_axis({c.Y.begin(), c.Y.end()});
        }},
    Key{"scan.seed", KeyUse::sampling, BFKL_COUNT(seed, 0, largest_toml_integer)},
    Key{"scan.chains", KeyUse::sampling, BFKL_COUNT(chains, 1, max_tasks)},
    Key{"scan.samples", KeyUse::sampling, BFKL_COUNT(common.samples, 1, 1ULL << 53)},
    Key{"scan.precision", KeyUse::sampling, BFKL_NUMBER(precision, up_to_one)},
    Key{"scan.max_chains", KeyUse::sampling, BFKL_COUNT(max_chains, 1, max_tasks), with_precision},

    Key{"process.kind", KeyUse::all,
        [](const Entry& e, Config& c) {
          if (e.choice({"ladder", "dijet"}) == 1) c.common.model.dijet = DijetCuts{};
        },
        [](const Config& c) { return toml_string(c.common.model.dijet ? "dijet" : "ladder"); }},
    Key{"process.k_min", KeyUse::all, BFKL_NUMBER(common.model.dijet->k_min, positive), with_dijets},
    Key{"process.k_min_b", KeyUse::all, BFKL_NUMBER(common.model.dijet->k_min_b, positive), with_dijets},
    Key{"process.k_max", KeyUse::all, BFKL_NUMBER(common.model.dijet->k_max, positive), with_dijets},

    Key{"model.mu", KeyUse::all, BFKL_NUMBER(common.model.mu, momentum_scale)},
    Key{"model.q_a", KeyUse::all, BFKL_NUMBER(common.model.q_a, positive), with_fixed_ends},
    Key{"model.q_b", KeyUse::all, BFKL_NUMBER(common.model.q_b, positive), with_fixed_ends},
    Key{"model.dy_min", KeyUse::all, BFKL_NUMBER(common.model.dy_min, {})},
    Key{"model.constraint", KeyUse::all, BFKL_CHOICE(common.model.constraint, "none", "collinear")},

    Key{"model.running.lambda", KeyUse::all, BFKL_NUMBER(common.model.running.lambda, momentum_scale),
        with_running},
    Key{"model.running.a", KeyUse::all,
        BFKL_NUMBER(common.model.running.a, {.least = 1, .above_least = true}), with_running},
    Key{"model.running.n_f", KeyUse::all, BFKL_COUNT(common.model.running.n_f, 0, 16), with_running},
    Key{"model.running.scheme", KeyUse::all, BFKL_CHOICE(common.model.running.scheme, "paper", "local"),
        with_running},

    Key{"sampler.method", KeyUse::sampling, BFKL_CHOICE(common.method, "exact", "paper")},
    Key{"sampler.q_max", KeyUse::sampling, BFKL_NUMBER(common.q_max, positive), with_paper},
    Key{"sampler.sweeps", KeyUse::sampling, BFKL_COUNT(common.sweeps, 0, 1'000'000)},

    Key{"jets.radius", KeyUse::sampling, BFKL_NUMBER(common.jets->radius, {1e-3, 10}), with_jets},
    Key{"jets.pt_min", KeyUse::sampling, BFKL_NUMBER(common.jets->pt_min, momentum_scale), with_jets},

    Key{"analysis.fit_Y", KeyUse::all, read_fit_range, write_fit_range},

    Key{"output.bins", KeyUse::all, BFKL_COUNT(common.bins, 1, 10'000)},
    Key{"output.file", KeyUse::all, read_file_name,
        [](const Config& c) { return c.file.empty() ? "" : toml_string(c.file); }},
    Key{"output.ladders", KeyUse::sampling, read_stored_ladders, write_stored_ladders},
};

#undef BFKL_NUMBER
#undef BFKL_COUNT
#undef BFKL_CHOICE

}  // namespace

std::span<const Key> all_keys() {
  return key_table;
}

}  // namespace bfkl::input
