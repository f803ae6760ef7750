#include "scan/plan/reuse.hpp"

#include <doctest/doctest.h>

#include <string>
#include <vector>

using namespace bfkl;

namespace {

Config changed(const std::vector<std::string>& overrides) {
  return parse_input("[scan]\nalpha_s = [0.1, 0.2]\nY = [10, 20]\n", "scan.toml", overrides);
}

std::string resuming(const std::vector<std::string>& before, const std::vector<std::string>& after) {
  return objection_to_resuming(changed(before), changed(after)).value_or("");
}

}  // namespace

TEST_CASE("a run may grow, be renamed and be analysed anew") {
  for (const char* change : {"scan.chains=65", "scan.Y=[5, 10, 20]", "scan.alpha_s=['running', 0.2, 0.1]",
                             "scan.precision=1e-3", "analysis.fit_Y=[10, 20]", "output.file='other.h5'",
                             "model.mu=[1, 0.5]", "model.kernel=[nll, ll]", "scan.intercept_precision=0.1"}) {
    CAPTURE(change);
    CHECK(resuming({}, {change}).empty());
    const Config before = changed({});
    Config after = changed({change});
    const std::vector<std::uint32_t> numbers = carry_over_points(before, after);
    for (std::size_t point = 0; point < 4; ++point)
      CHECK(after.point(numbers.at(point)) == before.point(point));
  }
}

TEST_CASE("an objection names each key, with both values") {
  CHECK(resuming({}, {"model.mu=1", "scan.seed=2"}) ==
        "model.mu is 0.5 there and 1 here (to carry on, write mu = 0.5 under [model]), scan.seed is 1 there "
        "and 2 here");
  CHECK(resuming({}, {"scan.Y=[10, 30]"}) == "scan.Y has 20 there and not here");
  CHECK(resuming({"model.mu=[1, 2]"}, {"model.mu=[1, 3]"}) == "model.mu has 2 there and not here");
  CHECK(resuming({"scan.intercept_precision=0.01"}, {}).starts_with("scan.intercept_precision"));
  CHECK(resuming({"process.kind=dijet", "process.k_min=[5, 9]", "process.k_min_b=[5, 9]", "model.mu=0.5"},
                 {"process.kind=dijet", "process.k_min=[5, 9]", "model.mu=0.5"})
            .starts_with("process.k_min_b"));
  CHECK(resuming({"scan.precision=0.01"}, {"scan.precision=0.1"}).starts_with("scan.precision"));
}

TEST_CASE("the running coupling's parameters matter to its own chains") {
  const std::vector<std::string> paper{"scan.alpha_s='running'"};
  const std::vector<std::string> local{"scan.alpha_s='running'", "model.running.scheme='local'"};
  CHECK(resuming(paper, local).starts_with("model.running.scheme"));
  CHECK(resuming({}, {"scan.alpha_s=[0.1, 0.2, running]", "model.running.scheme='local'"}).empty());
}
