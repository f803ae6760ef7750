#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cmath>
#include <set>

#include "inputs.hpp"
#include "scan/input/axis.hpp"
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

/// One value or a list, of a quantity with 17 digits.
std::string any_values(double least, double most) {
  std::set<double> numbers;
  for (std::uint64_t i = any_count(1, 2); i > 0; --i) numbers.insert(any_number(least, most));
  return any_flag() ? fmt::to_string(*numbers.begin()) : input::toml_list({numbers.rbegin(), numbers.rend()});
}

void add_any_ends(double mu, std::vector<std::string>& keys) {
  const auto momenta = [&] { return any_values(1e-3 * mu, 1e5 * mu); };
  const std::uint64_t kind = any_count(0, 2);
  if (kind == 0) keys.insert(keys.end(), {"model.q_a=" + momenta(), "model.q_b=" + momenta()});
  if (kind == 1) {
    keys.insert(keys.end(), {"process.kind=dijet", "process.k_min=" + momenta()});
    if (any_flag()) keys.push_back("process.k_min_b=" + momenta());
    if (any_flag()) keys.push_back("process.k_max=" + any_values(2e5 * mu, 1e6 * mu));
  }
  if (kind == 2) {
    keys.insert(keys.end(),
                {"process.kind=[impact,ladder]", "model.q_a=" + momenta(), "model.q_b=" + momenta(),
                 "process.a.photon=[L,T]", "process.a.Q=" + momenta(),
                 "process.b.q=" + input::toml_list({mu * any_number(1, 1e15), mu * any_number(1e-8, 1)}),
                 "process.b.phi=" + input::toml_list({-any_number(1e-50, 1e50), any_number(1e-250, 1)})});
  }
}

Config any_config() {
  const double mu = any_number(1e-20, 1e20);
  std::string file = input::as_utf8(*rc::gen::string<std::string>()) + ".h5";
  std::erase_if(file, input::is_control);
  std::vector<std::string> keys{"scan.alpha_s=" + any_values(1e-9, 1),
                                "scan.Y=" + any_values(1e-6, 100),
                                "scan.seed=" + std::to_string(any_count(0, (1ULL << 63) - 1)),
                                "scan.samples=" + std::to_string(any_count(1, 1ULL << 53)),
                                "model.mu=" + fmt::to_string(mu),
                                "model.dy_min=" + any_values(1e-9, 1e-7),
                                "output.file=" + input::toml_string(file)};
  add_any_ends(mu, keys);
  if (any_flag()) {
    keys.insert(keys.end(), {"scan.alpha_s=[0.1,running]", "model.running.a=" + any_values(20, 1e30),
                             "model.running.lambda=" + any_values(1e-9 * mu, 1e9 * mu)});
  }
  for (const char* key : {"model.kernel=[nll,ll]", "scan.precision=0.01", "scan.intercept_precision=1e-4",
                          "jets.radius=0.7", "analysis.fit_Y=[0.5,70]", "output.ladders=all"}) {
    if (any_flag()) keys.emplace_back(key);
  }
  return parse_input("", "in.toml", keys, InputUse::looking);
}

/// Any other exception, or a crash, fails the test.
void assert_read_or_refused(const std::string& text, const std::vector<std::string>& overrides = {}) {
  const std::string message = refusal_of(text, overrides);
  if (message == "accepted") {
    const Config config = parse_input(text, "in.toml", overrides, InputUse::looking);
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
    RC_ASSERT(parse_input(resolved_toml(config), "other.toml", {}, InputUse::looking) == config);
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
