// Pins the bits of a chain. Stored work is only carried on, and two runs are only called equal, while
// algorithm_version stands still, so whatever changes these bits must raise it.
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <bit>
#include <fstream>
#include <map>

#include "core/portable_math.hpp"
#include "core/random.hpp"
#include "core/simd.hpp"
#include "measure/observables/tallies.hpp"
#include "processes/list.hpp"
#include "scan/chain/chain.hpp"
#include "scan/input/reader.hpp"
#include "support/models.hpp"

namespace bfkl::test {
namespace {

std::string digest(const std::vector<double>& numbers) {
  std::vector<std::uint64_t> words;
  words.reserve(numbers.size());
  for (const double number : numbers) words.push_back(std::bit_cast<std::uint64_t>(number));
  const Stream hash = make_stream(words);
  return fmt::format("{:08x}{:08x}", hash.key0, hash.key1);
}

/// Highway's polynomials follow its version and the build's baseline instruction set.
std::string arithmetic_digest() {
  std::vector<double> values{has_fused_multiply_add() ? 1.0 : 0.0};
  for (int i = 1; i < 500; ++i) {
    const double x = 0.013 * i;
    values.insert(values.end(),
                  {portable::exp(x), portable::expm1(x), portable::log(x), portable::log1p(x / 20),
                   portable::sin(x), portable::cos(x), portable::atan(x)});
  }
  return digest(values);
}

std::string chain_digest(PointSpec spec) {
  spec.samples = spec.trials.weighted ? 600 : 32;
  spec.stored_ladders = 20;
  Chain chain;
  StoredLadders ladders;
  chain.start(spec, 7, 3);
  while (!chain.finished()) chain.advance(ladders);
  const ChainTotals& totals = chain.totals();
  std::vector<double> numbers{totals.log_bound, totals.weight.a, totals.weight.aa, totals.accepted_weight.a};
  // These follow the guided trials and the ladders with their angles too.
  const Tallies tallies = Tallies::unpack(chain.state().tallies);
  for (const TallyId tally : {TallyId{0}, TallyId{8}, tally_named("guided_moments")}) {
    for (const RatioSums& sums : tallies[tally]) numbers.push_back(sums.a);
  }
  for (const std::vector<double>& column : {ladders.weight, ladders.dy, ladders.qx, ladders.qy}) {
    numbers.insert(numbers.end(), column.begin(), column.end());
  }
  return digest(numbers);
}

/// With densities from a formula, in arithmetic that rounds alike everywhere.
PointSpec point_of_input(const std::string& text) {
  const auto density = [](int id, double x, double Q) {
    const double sea =
        portable::exp(-0.2 * portable::log(x) + (4 + portable::log(Q) / 3) * portable::log1p(-x));
    return id == 21 ? 2 * sea : sea / 10;
  };
  PartonSet set{1e-7, 1.5, 1e5, density, [](double Q) { return 0.8 / portable::log(10 * Q); }};
  PointSpec spec = parse_input(text, "pin", {}, InputUse::looking).point(0);
  const auto member = [&](std::size_t /*number*/) { return set; };
  process_of(spec).set_partons(spec, std::make_shared<const PartonTables>(ErrorRule{}, member), {});
  return spec;
}

std::map<std::string, PointSpec> pinned_points() {
  std::map<std::string, PointSpec> points;
  const auto add = [&](const std::string& name, const Model& model, double Y) -> PointSpec& {
    points[name].model = model;
    points[name].Y = Y;
    return points[name];
  };
  for (const NamedPoint& point : points_of_each_kind()) add(point.name, point.model, point.Y);
  for (const NamedPoint& point : points_beyond_leading_order()) add(point.name, point.model, point.Y);
  add("long", {}, 300);
  add("swept", model_with([](Model& m) { m.alpha_s = {}, m.constraint = Constraint::collinear; }), 6).sweeps =
      3;
  PointSpec& paper = add("paper", {}, 10);
  choose_process({.method = "paper"}, paper);
  paper.sweeps = 8;
  PointSpec& elastic = add("elastic", {}, 10);
  choose_process({"elastic"}, elastic);
  elastic.parameters["process.t"] = -9.0;
  elastic.parameters["process.b.meson_mass"] = 0.77;
  for (const std::string kind : {"dijet", "jets"}) {
    points[kind + " at a collider"] = point_of_input(
        "scan = { alpha_s = 'pdf', Y = { edges = [4, 5] } }\ncollider = { sqrt_s = 7000, pdf = 'formula' }\n"
        "process = { k_min = 35, kind = '" +
        kind + "' }");
  }
  points["structure functions"] =
      point_of_input("scan = { alpha_s = 0.2, x = 1e-3 }\nprocess = { kind = 'dis', Q2 = 10 }");
  return points;
}

}  // namespace

TEST_SUITE("slow") {
  TEST_CASE("a chain's bits change only with algorithm_version") {
    // Each line is a version, a name and a digest.
    std::map<std::string, std::string> pins;
    std::ifstream file(BFKL_TESTS_DIR "/pins/digests.txt");
    for (std::string line; std::getline(file, line);) {
      pins.emplace(line.substr(0, line.rfind(' ')), line.substr(line.rfind(' ') + 1));
    }
    REQUIRE(pins.contains("arithmetic"));
    if (pins["arithmetic"] != arithmetic_digest()) {
      MESSAGE("skipped: the pins hold for Highway 1.0.3 with fused multiply-add, and this is ",
              arithmetic_digest());
      CHECK_MESSAGE(std::getenv("CI") == nullptr, "CI must check the pins");
      return;
    }
    for (const auto& [name, spec] : pinned_points()) {
      const std::string key = fmt::format("{} {}", algorithm_version, name);
      const std::string found = chain_digest(spec);
      INFO("if the change is meant, raise algorithm_version and add its lines to digests.txt: ", key, " ",
           found);
      CHECK(pins[key] == found);
    }
  }
}

}  // namespace bfkl::test
