#include <doctest/doctest.h>

#include <cmath>
#include <set>

#include "inputs.hpp"
#include "scan/input/encoding.hpp"
#include "support/property.hpp"

using namespace bfkl;

namespace {

bool any_flag() {
  return any_count(0, 1) == 1;
}

/// Even in its logarithm, and with all 17 digits in use.
double any_number(double least, double most) {
  return least * std::pow(most / least, static_cast<double>(any_count(1, 999'999)) / 1e6);
}

Model any_model(bool runs) {
  Model model;
  model.mu = any_number(1e-20, 1e20);
  if (runs) {
    model.running = {model.mu * any_number(1e-9, 1e9), any_number(20, 1e30),
                     static_cast<int>(any_count(0, 6)), any_flag() ? Scheme::paper : Scheme::local};
  }
  const double a = model.mu * any_number(1e-3, 1e5);
  const double b = model.mu * any_number(1e-3, 1e5);
  const std::uint64_t kind = any_count(0, 3);
  if (kind == 0) {
    model.dijet = {a, b, any_flag() ? std::optional(2 * (a + b)) : std::nullopt};
    return model;
  }
  model.q_a = a;
  model.q_b = b;
  if (kind == 1) model.dy_min = any_number(1e-9, 1e-7);
  if (kind == 2) {
    model.constraint = Constraint::collinear;
    model.q_b = a;  // so that a ladder fits in any Y
  }
  return model;
}

Config any_config() {
  Config config;
  const bool runs = any_flag();
  config.alpha_s = {any_number(0.1, 1), any_number(1e-9, 0.1)};
  if (runs) config.alpha_s.emplace_back();
  std::set<double> rapidities;
  for (std::uint64_t i = any_count(1, 60); i > 0; --i) rapidities.insert(any_number(1e-6, 100));
  config.Y.assign(rapidities.begin(), rapidities.end());
  config.seed = any_count(0, (1ULL << 63) - 1);
  config.chains = any_count(1, 1000);
  if (any_flag()) config.precision = any_number(1e-9, 1);
  config.max_chains = config.chains + (config.precision ? any_count(0, 1000) : 0);
  PointSpec& spec = config.common;
  spec.model = any_model(runs);
  if (!spec.model.dijet && spec.model.constraint == Constraint::none && any_flag()) {
    spec.method = Method::paper;
    spec.q_max = spec.model.q_a * any_number(1, 1e6);
  }
  spec.sweeps = any_count(1, 1'000'000);
  spec.samples = any_count(1, 1ULL << 53);
  spec.bins = any_count(1, 10'000);
  spec.stored_ladders = any_flag() ? all_ladders : any_count(0, 1ULL << 62);
  if (any_flag()) spec.jets = {any_number(0.1, 2), any_number(1e-30, 1e30)};
  if (any_flag()) config.fit_Y = {any_number(1e-3, 1), any_number(1, 1e3)};
  config.file = input::as_utf8(*rc::gen::string<std::string>()) + ".h5";
  std::erase_if(config.file, input::is_control);
  return config;
}

/// Any other exception, or a crash, fails the test.
void assert_read_or_refused(const std::string& text, const std::vector<std::string>& overrides = {}) {
  const std::string message = refusal_of(text, overrides);
  if (message == "accepted") {
    const Config config = parse_input(text, "in.toml", overrides, InputUse::stored);
    RC_ASSERT(refusal_of(resolved_toml(config)) == "accepted");
    return;
  }
  RC_ASSERT(message.starts_with("in.toml:"));
  RC_ASSERT(message.find('\n') == std::string::npos);
  RC_ASSERT(message == input::as_utf8(message));
}

std::string any_toml_pieces(std::uint64_t most) {
  static const std::vector<std::string> pieces{
      "[",   "]",   "{",          "}", "=", ",", ".",    "\n",   " ",  "\"",   "'",    R"(""")",
      "'''", "\\",  "#",          "0", "1", "-", "+",    "_",    "e",  "1e30", "0x",   "é",
      "nan", "\\u", "1979-05-27", "T", ":", "Y", "scan", "from", "\t", "\x01", "true", "\"running\""};
  std::string text;
  for (std::uint64_t i = any_count(0, most); i > 0; --i) text += pieces[any_count(0, pieces.size() - 1)];
  return text;
}

}  // namespace

TEST_CASE("any valid Config comes back from its resolved input") {
  check_seeded(100, [] {
    const Config config = any_config();
    RC_ASSERT(parse_input(resolved_toml(config), "other.toml", {}, InputUse::stored) == config);
  });
}

TEST_CASE("a range of decimals holds the numbers that its list would") {
  check_seeded(100, [] {
    const std::uint64_t from = any_count(1, 500'000);
    const std::uint64_t step = any_count(1, 5'000);
    const std::uint64_t steps = any_count(0, 80);
    const std::string unit = "e-" + std::to_string(any_count(3, 6));
    const auto typed = [&](std::uint64_t digits) { return std::to_string(digits) + unit; };
    std::string list;
    for (std::uint64_t i = 0; i <= steps; ++i) list += typed(from + i * step) + ", ";
    const Config config = read_with("", {"scan.Y={from=" + typed(from) + ",to=" + typed(from + steps * step) +
                                         ",step=" + typed(step) + "}"});
    RC_ASSERT(config == read_with("", {"scan.Y=[" + list + "]"}));
    RC_ASSERT(config == parse_input(resolved_toml(config), "in.toml"));
  });
}

TEST_CASE("any bytes give a Config or an InputError") {
  check_seeded(500, [] {
    const auto bytes = *rc::gen::container<std::string>(rc::gen::arbitrary<char>());
    assert_read_or_refused(bytes);
    assert_read_or_refused(least_input, {bytes});
    assert_read_or_refused(least_input, {"output.file=" + bytes});
    assert_read_or_refused(any_toml_pieces(12));
    assert_read_or_refused(least_input, {"scan.Y=" + any_toml_pieces(8)});
  });
}

TEST_CASE("any damage to a valid input gives a Config or an InputError") {
  check_seeded(60, [] {
    const std::string valid = resolved_toml(any_config());
    for (int i = 0; i < 10; ++i) {
      std::string text = valid;
      assert_read_or_refused(text.replace(any_count(0, text.size()), any_count(0, 3), any_toml_pieces(2)));
    }
  });
}
