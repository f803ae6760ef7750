#include <doctest/doctest.h>

#include <algorithm>

#include "inputs.hpp"
#include "processes/list.hpp"
#include "processes/paper/paper_layout.hpp"
#include "scan/input/canonical_key.hpp"

using namespace bfkl;

namespace {

const std::string every_ladder_key = R"(
[scan]
alpha_s = [0.2, "running", 0.05]
Y = [30, 10.5]
seed = 9223372036854775807
chains = 7
samples = 5_000_000_001
precision = 1e-3
max_chains = 70
[model]
mu = 0.4
q_a = 3
q_b = 4
dy_min = 0.5
n_f = 4
[model.running]
lambda = 0.2
a = 20
scheme = "local"
[sampler]
method = "paper"
q_max = 50
sweeps = 9
[jets]
radius = 0.6
pt_min = 5
[analysis]
fit_Y = [0,25]
[output]
bins = 11
file = 'a "b" \ é😀.h5'
ladders = "all"
)";

Config read_whole(const std::string& text, InputUse use = InputUse::looking) {
  return parse_input(text, "in.toml", {}, use);
}

std::vector<double> rapidities(const std::string& value) {
  return read_with("", {"scan.Y=" + value}).Y;
}

}  // namespace

TEST_CASE("the least input resolves to the documented defaults") {
  CHECK(resolved_toml(read_with("")) ==
        "[scan]\nalpha_s = [0.1]\nY = [10]\nseed = 1\nchains = 64\nsamples = 20000\n\n"
        "[process]\nkind = \"ladder\"\n\n"
        "[model]\nkernel = \"ll\"\nmu = 0.5\nq_a = 1.973269804\nq_b = 1.973269804\ndy_min = 0\nconstraint = "
        "\"none\"\n\n"
        "[sampler]\nmethod = \"exact\"\nsweeps = 0\n\n"
        "[output]\nbins = 50\nfile = \"in.h5\"\nladders = 100\n");
  CHECK(read_with("").max_chains == 64);
  CHECK(parse_input(least_input, "/some where/my.scan.toml").file == "my.scan.h5");
  CHECK(parse_input(least_input, "scan.IN").file == "scan.h5");
  CHECK(parse_input(least_input, "mu0.25").file == "mu0.25.h5");
}

TEST_CASE("every key reaches its own field, and is written back") {
  const Config config = read_whole(every_ladder_key);
  CHECK(config.Y == std::vector{10.5, 30.0});
  CHECK(config.seed == 9223372036854775807U);
  CHECK(config.chains == 7);
  CHECK(config.precision == 1e-3);
  CHECK(config.max_chains == 70);
  CHECK(config.fit_Y == FitRange{0, 25});
  CHECK(config.file == "a \"b\" \\ é😀.h5");
  PointSpec expected;
  expected.model = {std::nullopt, {0.2, 20, 4, Scheme::local}, 0.4, 3, 4, 0.5, Constraint::none, {}};
  expected.Y = 30;
  choose_process({.method = "paper"}, expected);
  expected.q_max = 50;
  expected.sweeps = 9;
  expected.samples = 5'000'000'001;
  expected.bins = 11;
  expected.stored_ladders = all_ladders;
  expected.jets = {0.6, 5};
  CHECK(config.point(3) == expected);
  CHECK(config.point(4).model.alpha_s == 0.05);
  CHECK(read_whole(resolved_toml(config)) == config);
}

TEST_CASE("some defaults follow other keys") {
  const Config paper = read_with("[sampler]\nmethod = 'paper'");
  CHECK(paper.common.samples == default_paper_samples);
  CHECK(paper.common.sweeps == default_paper_sweeps);
  CHECK(read_with("[process]\nkind = 'dijet'\nk_min = 20").point(0).model.dijet == DijetCuts{20, 20, {}});
  CHECK(read_with("[process]\nkind = 'dijet'\nk_min = 20\nk_min_b = 30\nk_max = 90").point(0).model.dijet ==
        DijetCuts{20, 30, 90});
  CHECK(read_with("[jets]").common.jets == JetSettings{0.4, 20});
  CHECK(read_with("precision = 1e-4").max_chains == 10'000);
  CHECK(read_with("precision = 1e-4\nchains = 5000").max_chains == 50'000);
  CHECK(read_with("precision = 1e-4", {"scan.Y={from=0.5,to=1000,step=0.5}"}).max_chains == 5'000);
}

TEST_CASE("a range gives the numbers that one would type") {
  CHECK(rapidities("{from=0.1, to=0.3, step=0.1}") == std::vector{0.1, 0.2, 0.3});
  CHECK(rapidities("{from=0.1, to=0.8, step=0.1}") == std::vector{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8});
  CHECK(rapidities("{FROM='10', to=35, step=10}") == std::vector<double>{10, 20, 30});
  CHECK(rapidities("{from=5, to=5, step=1e300}") == std::vector<double>{5});
  CHECK(rapidities("{from=1, to=2, step=0.333333333333}").back() == 2);
  CHECK(rapidities("{from=0.1, to=0.7, count=4}") == std::vector{0.1, 0.3, 0.5, 0.7});
  CHECK(rapidities("{from=5, to=5, count=1}") == std::vector<double>{5});
  CHECK(rapidities("{from=1e-3, to=1e3, count=7, spacing='LOG'}") ==
        std::vector{1e-3, 1e-2, 0.1, 1.0, 10.0, 1e2, 1e3});
  CHECK(std::ranges::includes(rapidities("{from=1, to=90, count=31, spacing='log'}"),
                              rapidities("{from=1, to=90, count=11, spacing='log'}")));
}

TEST_CASE("the longest scans fit in their resolved input" * doctest::test_suite("slow")) {
  for (const std::string range :
       {"{from=1,to=334.333,step=0.0033333333333333335}", "{from=1.2345678e-6,to=1e-5,count=100000}"}) {
    const Config config = read_with("", {"scan.Y=" + range});
    CHECK(config.Y.size() > 99'900);
    CHECK(read_whole(resolved_toml(config)) == config);
  }
}

TEST_CASE("an ordinary file reads as a clean one") {
  const Config clean =
      read_with("samples = 1000000\n[model]\nconstraint = \"collinear\"\n[output]\nfile = \"é😀\"");
  const std::string end = "samples = 1e6\nmodel.constraint = 'collinear'\noutput.file = 'é😀'";
  const std::string dotted = "scan.alpha_s = 0.1\nscan.Y = 10\nscan." + end;
  std::string old_mac = dotted;
  std::replace(old_mac.begin(), old_mac.end(), '\n', '\r');
  for (const std::string& text :
       {dotted, "\xef\xbb\xbf" + dotted, "# café “1”\n" + dotted, old_mac,
        std::string("[SCAN]\r\nAlpha_S\u00a0= \" 0.1\"\r\ny = [\n+10.000, # ten\n]\nsamples = '1_000_000.0'\n"
                    "[ Model ]\nconstraint = '''Collinear'''\n[output]\n'file' = \"\\u00e9😀\"")}) {
    CAPTURE(text);
    CHECK(read_whole(text) == clean);
  }
  CHECK(read_with("seed = 1e18").seed == 1'000'000'000'000'000'000U);
  CHECK(read_with("seed = 0xff").seed == 255);
}

TEST_CASE("overrides replace, add and remove keys, with or without the shell's quotes") {
  const Config config =
      read_with("seed = 5\nprecision = 0.1\n[jets]\nradius = 1",
                {"scan.seed=6", "SCAN.seed = 9007199254740993", "scan.alpha_s=[0.2,running]",
                 "sampler.method=paper", "model.running.scheme=\"local\"", "output.file=it's #1=é.h5",
                 "scan.precision=default", "jets=default"});
  CHECK(config.seed == 9007199254740993U);
  CHECK(config.axis("scan.alpha_s")->values == std::vector<input::Value>{0.2, "running"});
  CHECK(config.common.process.method == "paper");
  CHECK(config.point(1).model.running.scheme == Scheme::local);
  CHECK(config.file == "it's #1=é.h5");
  CHECK(!config.precision);
  CHECK(!read_with("intercept_precision = 0.1", {"sampler.method=paper"}).intercept_precision);
  CHECK(!config.common.jets);
  CHECK(read_with("", {"jets.pt_min=3"}).common.jets == JetSettings{0.4, 3});
  CHECK(parse_input("", "in.toml", {"scan.alpha_s=0.1", "scan.Y=10"}) == read_with(""));
}

TEST_CASE("the solver ignores the sampling keys, and has a file of its own") {
  const Config plain = read_with("", {}, InputUse::solving);
  CHECK(plain.file == "in.solve.h5");
  CHECK(read_with("seed = 3\nmax_chains = 1\n[sampler]\nq_max = 1\n[jets]\nradius = 1", {},
                  InputUse::solving) == plain);
  CHECK(read_with("[output]\nfile = 'x.h5'", {}, InputUse::solving).file == "x.solve.h5");
  const Config full = read_whole(every_ladder_key, InputUse::solving);
  CHECK(full.point(3).model == read_whole(every_ladder_key).point(3).model);
  CHECK(resolved_toml(full, InputUse::solving).find("seed") == std::string::npos);
  CHECK(read_whole(resolved_toml(full, InputUse::solving), InputUse::solving) == full);
}

TEST_CASE("settings differ in the key that was changed, and in no other") {
  const std::vector<Setting> before = settings(read_with(""));
  std::vector<Setting> after = settings(read_with("", {"model.mu=0.25"}));
  std::erase_if(after,
                [&](const Setting& line) { return std::count(before.begin(), before.end(), line) > 0; });
  CHECK(after == std::vector<Setting>{{"model.mu", "0.25"}});
}

TEST_CASE("values exactly at a limit are allowed") {
  for (const std::vector<std::string>& overrides : std::vector<std::vector<std::string>>{
           {"scan.alpha_s=1", "scan.Y=[1e-6, 100]"},
           {"scan.alpha_s=1e-9", "scan.Y=1e11"},
           {"model.mu=0.7", "model.q_a=0.0007", "model.q_b=700000"},
           {"scan.chains=1e7", "scan.samples=9007199254740992", "scan.seed=0", "output.ladders=0"},
           {"sampler.method=paper", "sampler.q_max=1.973269804", "scan.precision=0.01"},
           {"model.kernel=nll", "model.n_f=6", "model.dy_min=1"},
           {"model.constraint=collinear", "model.dy_min=4.99"},
           {"model.constraint=collinear", "model.dy_min=4.99", "process.kind=dijet", "process.k_min=1",
            "process.k_min_b=1e5", "model.mu=0.5"}}) {
    CHECK(refusal_of(least_input, overrides) == "accepted");
  }
}

TEST_CASE("a stored input is read whatever the limits have become, with its added points") {
  Config config =
      parse_stored_input("[scan]\nalpha_s = 2\nY = 900\n[model]\nmu = 1e-40\n[output]\nbins = 20000", "old");
  CHECK(config.point(0).model.mu == 1e-40);
  CHECK(config.point(0).bins == 20'000);
  config.added = {{0, 0.1 + 0.2}, {0, 1e3}};
  CHECK(parse_stored_input(stored_input(config), "old") == config);
}

TEST_CASE("a stored n_f is read under its earlier name, which journals' hashes keep") {
  const Config config =
      parse_stored_input("[scan]\nalpha_s = 'running'\nY = 9\n[model.running]\nn_f = 4", "old");
  CHECK(config.point(0).model.running.n_f == 4);
  CHECK(series_key(config.point(0)).find("\nmodel.running.n_f=4\n") != std::string::npos);
}

TEST_CASE("a collider's keys reach its points, and mu follows the lower threshold") {
  const Config config = read_with(
      "[process]\nkind = 'dijet'\nk_min = [35, 20]\nk_min_b = 30\n[collider]\nsqrt_s = 1960\n"
      "y_max = 3\nbeams = 'ppbar'\npdf = 'CT10nlo/02'\nenergy = 'jets'\nxi_r = 2\nxi_f = 0.5\nvariations = "
      "false",
      {"scan.alpha_s=pdf", "scan.Y={edges={from=3, to=5, count=3}}"});
  CHECK(config.point(1).collider ==
        Collider{
            1960, 3, Beams::ppbar, "CT10nlo/2", EnergyRule::jets, {2, 0.5}, false, true, RapidityBin{4, 5}});
  CHECK(config.point(1).Y == 4.5);
  CHECK(config.point(1).model.mu == 0.03);
  CHECK(config.point(2).model.mu == 0.02);
  CHECK(read_whole(resolved_toml(config)) == config);
}
