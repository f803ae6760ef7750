#include <doctest/doctest.h>

#include <cmath>
#include <string>

#include "processes/dis/collisions.hpp"
#include "processes/list.hpp"
#include "scan/input/inputs.hpp"

namespace bfkl::test {

TEST_CASE("x stands in place of Y, and a stored input reads back the same") {
  const Config config = collision_config({"scan.x={ from = 1e-5, to = 1e-3, count = 3, spacing = \"log\" }",
                                          "process.Q2=[6.5,45]", "scan.alpha_s=running"});
  REQUIRE(config.point_count() == 6);
  CHECK(config.Y.front() == doctest::Approx(std::log(1e3)));
  CHECK(config.Y.back() == doctest::Approx(std::log(1e5)));
  const Model& model = config.point(0).model;
  CHECK((model.mu == 0.5 && model.running.n_f == 4 && model.running.scheme == Scheme::local));
  const Config stored =
      parse_stored_input(stored_input(config, InputUse::looking), "in.toml", InputUse::looking, {});
  for (std::size_t i = 0; i < 6; ++i) CHECK(stored.point(i) == config.point(i));
  CHECK(collision_config({"scan.Y=7"}).Y == std::vector{7.0});
}

TEST_CASE("collisions that differ in any key have random numbers of their own") {
  const Process& process = process_of(collision_with({}));
  const Stream usual = process.stream(collision_with({}), 1, 0);
  for (const char* setting : {"scan.x=2e-3", "process.Q2=11", "process.proton.A=2", "process.proton.q0=1",
                              "process.proton.delta=3", "process.proton.soft=0.1"}) {
    CHECK(!(process.stream(collision_with({setting}), 1, 0) == usual));
  }
}

TEST_CASE("a collision that cannot be computed is refused in the words of its own keys") {
  const std::string table = "[process.proton]\nq = [1, 2]\nphi = [1, 1]\n";
  const auto check = [](const std::string& input, const std::vector<std::string>& settings,
                        const char* words) {
    const std::string message = refusal_of(input, settings);
    INFO(message);
    CHECK(message.find(words) != std::string::npos);
  };
  check(least_collision, {"process.Q2=default"}, "process.Q2: is required");
  check(least_collision, {"scan.x=1"}, "scan.x: must be");
  check(least_collision, {"scan.x=0"}, "scan.x: must be");
  check(least_collision, {"scan.x=1e-290"}, "scan.x: alpha_s * Y must be at most");
  check(least_collision, {"scan.x=0.1", "scan.Y=3"}, "give only one");
  check(least_collision, {"process.Q2=1e-9"}, "sqrt(process.Q2) / model.mu must be");
  check(least_collision, {"process.proton.q0=1e-5"}, "process.proton.q0 / model.mu must be");
  check(least_collision, {"process.proton.label=mine"}, "has no effect without a table");
  check(least_collision, {"sampler.sweeps=1"}, "not supported together");
  check(least_collision, {"sampler.method=paper"}, "not supported together");
  check(least_collision + table, {"process.proton.A=2"}, "has no effect with a table");
  check(least_collision + table, {"process.proton.phi=[0,0]"}, "not zero everywhere");
  check(least_collision + table, {"process.proton.q=[1e-12,1]"}, "the table of process.proton must");
  check(least_input, {"scan.x=0.1"}, "has no effect unless process.kind is \"dis\"");
  check(least_input + table, {}, "has no effect unless process.kind is \"dis\"");
  check(least_input, {"process.a.mass=1"}, "has no effect unless process.kind is \"impact\"");
}

}  // namespace bfkl::test
