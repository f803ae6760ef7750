#include "bfkl/jets.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <numbers>
#include <random>
#include <stdexcept>

#include "measure/events/plain_anti_kt.hpp"

namespace bfkl {
namespace {

std::vector<Jet> jets_of(const std::vector<Gluon>& gluons, const JetSettings& settings = {}) {
  std::vector<Jet> jets;
  find_jets(gluons, settings, jets);
  return jets;
}

#ifdef BFKL_HAVE_FASTJET

struct Spread {
  std::size_t gluons;
  double first_y;
  double mean_dy;
  double decades;  ///< of pt, around 1 GeV
};

std::vector<Gluon> scattered_gluons(const Spread& spread, std::mt19937_64& random) {
  std::uniform_real_distribution<double> uniform;
  std::vector<Gluon> gluons;
  double y = spread.first_y;
  while (gluons.size() < spread.gluons) {
    y -= spread.mean_dy * std::log(1 - uniform(random));
    const double pt = std::pow(10, spread.decades * (uniform(random) - 0.5));
    const double phi = 2 * std::numbers::pi * uniform(random);
    gluons.push_back({y, pt * std::cos(phi), pt * std::sin(phi)});
  }
  return gluons;
}

void check_against_definition(const std::vector<Gluon>& gluons, const JetSettings& settings) {
  const std::vector<Jet> found = jets_of(gluons, settings);
  const std::vector<Jet> expected = test::plain_anti_kt(gluons, settings);
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    CHECK(std::abs(found[i].y - expected[i].y) < 1e-10);
    CHECK(std::abs(found[i].pt / expected[i].pt - 1) < 1e-11);
  }
}

TEST_CASE("gluons below the threshold make a jet together, only within the radius") {
  const std::vector<Jet> jets = jets_of({{5, 12, 0}, {5.3, 12, 0}});
  REQUIRE(jets.size() == 1);
  CHECK(jets[0].pt == 24);
  CHECK(jets[0].y == doctest::Approx(5.15).epsilon(1e-14));
  CHECK(jets_of({{5, 12, 0}, {5.41, 12, 0}}).empty());
  CHECK(jets_of({{5, 12, 0}, {5.1, 0, 12}}).empty());
  CHECK(jets_of({}).empty());
}

TEST_CASE("the azimuth wraps around") {
  CHECK(jets_of({{1, 12, 1}, {1, 12, -1}}).size() == 1);
  CHECK(jets_of({{1, -12, 1}, {1, -12, -1}}).size() == 1);
}

TEST_CASE("the threshold itself counts, and gluons without momentum change nothing") {
  CHECK(jets_of({{1, 20, 0}}).size() == 1);
  const std::vector<Jet> jets = jets_of({{0.9, 0, 0}, {0.95, 0, 0}, {1, -20, 0}, {1.1, 0, 0}});
  REQUIRE(jets.size() == 1);
  CHECK(jets[0].y == 1);
  CHECK(jets[0].pt == 20);
}

TEST_CASE("jets are those of the definition, at any rapidity and over 120 decades") {
  std::mt19937_64 random(1);
  for (const double radius : {1e-3, 0.4, 1.0, 4.0, 10.0}) {
    for (const Spread& spread : {Spread{20, 0, 0.3, 1}, Spread{25, 5000, 0.1, 2}, Spread{25, 40, 0.1, 120}}) {
      CAPTURE(radius);
      CAPTURE(spread.first_y);
      for (int event = 0; event < 10; ++event) {
        check_against_definition(scattered_gluons(spread, random), {radius, 2});
      }
    }
  }
}

TEST_CASE("so are those of long unbroken groups, for which FastJet uses tiles" *
          doctest::test_suite("slow")) {
  std::mt19937_64 random(2);
  for (const double radius : {0.4, 1.0, 10.0}) {
    for (const std::size_t gluons : {60, 200, 700}) {
      CAPTURE(radius);
      CAPTURE(gluons);
      check_against_definition(scattered_gluons({gluons, 900, radius / 8, 6}, random), {radius, 2});
    }
  }
}

TEST_CASE("settings and gluons that make no sense are refused") {
  CHECK_THROWS_AS(jets_of({}, {0, 20}), std::invalid_argument);
  CHECK_THROWS_AS(jets_of({}, {0.4, std::nan("")}), std::invalid_argument);
  CHECK_THROWS_AS(jets_of({{1, 30, 0}, {std::nan(""), 1, 1}}), std::invalid_argument);
  CHECK_THROWS_AS(jets_of({{1, 1e200, 0}}), std::invalid_argument);
}

TEST_CASE("FastJet's banner is kept for the program to show") {
  CHECK(fastjet_banner().find("FastJet release") != std::string::npos);
}

#else

TEST_CASE("without FastJet, clustering says what to install") {
  CHECK_THROWS_AS(jets_of({{5, 12, 0}, {5.3, 12, 0}}), std::runtime_error);
}

#endif

}  // namespace
}  // namespace bfkl
