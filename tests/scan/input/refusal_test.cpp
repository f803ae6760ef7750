#include <doctest/doctest.h>

#include "inputs.hpp"

using namespace bfkl;

namespace {

struct BadInput {
  std::string text;
  std::string place;  ///< what follows the file's name
  std::string cause;  ///< some words of it
};

void check_message(const std::string& message, const BadInput& bad) {
  CAPTURE(message);
  CAPTURE(bad.text.substr(0, 200));
  CHECK(message.starts_with("in.toml" + bad.place + ": "));
  CHECK(message.find(bad.cause) != std::string::npos);
  CHECK(message.size() < 400);
}

void check_refused(const std::string& before, const std::vector<BadInput>& inputs) {
  for (const BadInput& bad : inputs)
    check_message(refusal_of(before + bad.text, {}, InputUse::sampling), bad);
}

}  // namespace

TEST_CASE("unknown, misplaced, repeated and missing keys are named") {
  check_refused(least_input, {{"chians = 3", ":4: scan.chians", "nearest valid one is scan.chains"},
                              {"mu = 3", ":4: scan.mu", "goes under [model]"},
                              {"[model]\nlambda = 3", ":5: model.lambda", "goes under [model.running]"},
                              {"[modle]\nmu = 3", ":4: modle", "the table [model]"},
                              {"[running]\na = 3", ":4: running", "the table [model.running]"},
                              {"[model]\nrunning = true", ":5: model.running", "is a table"},
                              {"Y = 20", ":4: Y = 20", "twice"},
                              {"y = 20", ":4: scan.Y", "twice"},
                              {"[scan]", ":4: [scan]", "twice"},
                              {"[process]\nkind = 'dijet'", ":4: process.k_min", "required"}});
  check_refused("", {{"", ": scan.alpha_s", "required"},
                     {"\n[scan]\nalpha_s = 0.1", ":2: scan.Y", "required"},
                     {"alpha_s = 0.1", ":1: alpha_s", "goes under [scan]"},
                     {"\x89HDF\r\n", "", "HDF5"},
                     {least_input + "# caf\xe9", ":4", "save it as UTF-8"},
                     {std::string("\xff\xfe[\0s\0", 6), ":1", "save it as UTF-8"},
                     {std::string("[\0s\0", 4), ":1", "save it as UTF-8"}});
}

TEST_CASE("a line that is not TOML is quoted, with how to write values") {
  for (const std::string line : {"mu = 0,5",
                                 "mu = 0.5 GeV",
                                 "mu = 1 µ",
                                 "µ = 1",
                                 "mu = .5",
                                 "mu = 1e−3",
                                 "mu = 1e999",
                                 "mu =",
                                 "mu: 1",
                                 "mu = 1 // GeV",
                                 "mu = 1, 2",
                                 "mu = 1:5:1",
                                 "mu = [0,05, 0,1]",
                                 "mu = {from = 1, step = 0,5}",
                                 "constraint = “none”",
                                 "constraint = none",
                                 "n_f = 20,000",
                                 "n_f = 9223372036854775808",
                                 R"(kernel = "C:\data")",
                                 "[[é"}) {
    check_refused(least_input + "[model]\n", {{line, ":5: " + line, "like 0.5 or 20_000"}});
  }
}

TEST_CASE("valid TOML that is surely not meant is refused") {
  check_refused(least_input + "[model]\n", {{"mu = '0,5'", ":5: model.mu", "like 0.5"},
                                            {"mu = [12,5, 20]", ":5: mu = [12,5, 20]", "decimal comma"},
                                            {"mu = nan", ":5: model.mu", "finite"},
                                            {"mu = '-inf'", ":5: model.mu", "finite"},
                                            {"mu = true", ":5: model.mu", "not a number"},
                                            {"mu = 1979-05-27", ":5: model.mu", "not a number"},
                                            {"mu = [[1]]", ":5: model.mu", "not a list"},
                                            {"kernel = {from = 1}", ":5: model.kernel", "list of words"},
                                            {"constraint = 'nlo'", ":5: model.constraint", "\"collinear\""}});
  check_refused(least_input, {{"samples = 20.000", ":4: scan.samples", "ambiguous"},
                              {"samples = 2.5", ":4: scan.samples", "whole"},
                              {"seed = 9007199254740993.0", ":4: scan.seed", "all its digits"},
                              {"[output]\nfile = \"out\\new\"", R"(:5: file = "out\new")", "backslash"},
                              {"[output]\nladders = 'al'", ":5: output.ladders", "\"all\""}});
}

TEST_CASE("lists and ranges are checked") {
  check_refused("[scan]\nY = 1\n", {{"alpha_s = [0,1]", ":3: scan.alpha_s", "decimal comma"},
                                    {"alpha_s = 'runing'", ":3: scan.alpha_s", "\"running\""},
                                    {"alpha_s = ['running', 'Running']", ":3: scan.alpha_s", "repeats"},
                                    {"alpha_s = 1.01", ":3: scan.alpha_s", "at most 1"},
                                    {"alpha_s = 1e-10", ":3: scan.alpha_s", "at least 1e-09"}});
  check_refused("[scan]\nalpha_s = 0.1\n",
                {{"Y = [10,\n 20,\n 10.0]", ":5: scan.Y", "repeats the point 10"},
                 {"Y = []", ":3: scan.Y", "empty"},
                 {"Y = 1e-7", ":3: scan.Y", "at least 1e-06"},
                 {"Y = 1001", ":3: scan.Y", "alpha_s * Y must be at most 100"},
                 {"Y = {from = 1, to = 2}", ":3: scan.Y", "lacks step"},
                 {"Y = {from = 1, to = 2, by = 1}", ":3: scan.Y.by", "from, to and step"},
                 {"Y = {from = 1, to = 2, step = 0}", ":3: scan.Y.step", "above 0"},
                 {"Y = {from = 1, to = 2, step = 1, count = 2}", ":3: scan.Y", "both step and count"},
                 {"Y = {from = 1, to = 2, step = 1, spacing = 'log'}", ":3: scan.Y", "needs a count"},
                 {"Y = {from = 1, to = 2, count = 1}", ":3: scan.Y.count", "from 2 to"},
                 {"Y = {from = 1, to = 1, count = 2}", ":3: scan.Y", "repeats"},
                 {"Y = 9\n[model]\ndy_min = {from = 0, to = 1, count = 3, spacing = 'log'}",
                  ":5: model.dy_min", "above 0"},
                 {"Y = 9\n[model]\nn_f = {from = 3, to = 4, count = 3}", ":5: model.n_f", "whole"},
                 {"Y = 9\n[model]\nmu = [1, 1e-9]", ":5: model.mu", "model.q_a / model.mu"},
                 {"Y = {from = 2, to = 1, step = 1}", ":3: scan.Y", "empty"},
                 {"Y = {from = 1, to = 1e308, step = 1e-308}", ":3: scan.Y", "100,000 points"},
                 {"Y = {from = 1, to = 1.0000000000001, step = 1e-16}", ":3: scan.Y", "repeats"}});
}

TEST_CASE("values past a limit are refused") {
  check_refused(least_input, {{"chains = 0", ":4: scan.chains", "from 1 to"},
                              {"seed = -1", ":4: scan.seed", "from 0 to"},
                              {"samples = 9007199254740993", ":4: scan.samples", "from 1 to"},
                              {"precision = 0", ":4: scan.precision", "above 0"},
                              {"precision = 0.1\nmax_chains = 63", ":5: scan.max_chains", "below chains"},
                              {"[model]\nq_b = 0.0004", ":5: model.q_b", "0.001 to 1e+06"},
                              {"[model]\nmu = 1e-6", ":5: model.mu", "model.q_a / model.mu"},
                              {"[model]\nmu = 1e31", ":5: model.mu", "at most 1e+30"},
                              {"[model]\ndy_min = 5", ":5: model.dy_min", "above 2 * dy_min"},
                              {"[model]\nconstraint = 'collinear'\nq_b = 1e5", ":3: scan.Y", "over 10.8"},
                              {"[sampler]\nsweeps = 1000001", ":5: sampler.sweeps", "to 1000000"},
                              {"[analysis]\nfit_Y = [50, 20]", ":5: analysis.fit_Y", "below the last"},
                              {"[output]\nbins = 10001", ":5: output.bins", "1 to 10000"},
                              {"[output]\nfile = ''", ":5: output.file", "name a file"}});
  check_refused("[scan]\nalpha_s = 'running'\n",
                {{"Y = 170", ":3: scan.Y", "alpha(0) * Y"},
                 {"Y = [1, 2]\nchains = 5000001", ":4: scan.chains", "10 million tasks"},
                 {"Y = 1\n[model.running]\na = 4", ":5: model.running.a", "alpha(0)"},
                 {"Y = 1\n[model.running]\na = 1", ":5: model.running.a", "above 1"},
                 {"Y = 1\n[model]\nn_f = 16", ":5: model.n_f", "alpha(0)"},
                 {"Y = 1\n[model]\nn_f = 17", ":5: model.n_f", "0 to 16"},
                 {"Y = 1\n[model.running]\nlambda = 1e9", ":5: model.running.lambda", "1e-09 to 1e+09"}});
  check_refused("[scan]\nalpha_s = {from = 0.001, to = 0.4, step = 0.001}\n",
                {{"Y = {from = 0.1, to = 25.1, step = 0.1}", ":3: scan.Y", "100,000 points"}});
}

TEST_CASE("keys that would be ignored and features that do not combine are refused by name") {
  check_refused(least_input,
                {{"max_chains = 99", ":4: scan.max_chains", "scan.precision"},
                 {"[sampler]\nq_max = 99", ":5: sampler.q_max", "\"paper\""},
                 {"[model.running]\na = 99", ":5: model.running.a", "\"running\""},
                 {"[process]\nk_min = 9", ":5: process.k_min", "\"dijet\""},
                 {"[model]\nn_f = 4", ":5: model.n_f", "next-to-leading"},
                 {"[process.a]\nphoton = 'T'", ":5: process.a.photon", "\"impact\""},
                 {"[model]\nconstraint = 'collinear'\ndy_min = 4\nq_b = 20", ":3: scan.Y", "over 10.28"}});
  check_refused("[scan]\nalpha_s = 'running'\nY = 10\n[model]\nkernel = ['nll', 'nll_resummed']\n",
                {{"constraint = 'collinear'", ":6: model.constraint", "model.kernel"},
                 {"n_f = 7", ":6: model.n_f", "0 to 6"},
                 {"running.n_f = 4", ":6: model.running.n_f", "it is model.n_f"},
                 {"running.scheme = 'paper'", ":6: model.running.scheme", "model.kernel"},
                 {"[sampler]\nmethod = 'paper'", ":7: sampler.method", "model.kernel"},
                 {"[sampler]\nsweeps = 1", ":7: sampler.sweeps", "model.kernel"}});
  check_refused(least_input + "[sampler]\nmethod = 'paper'\n",
                {{"sweeps = 0", ":6: sampler.sweeps", "above 0"},
                 {"q_max = 1", ":6: sampler.q_max", "below model.q_a"},
                 {"q_max = 1e12", ":6: sampler.q_max", "1e+12"},
                 {"[model]\nq_a = 200", ":7: model.q_a", "sampler.q_max = 100"},
                 {"[model]\nconstraint = 'collinear'", ":5: sampler.method", "collinear"}});
  check_refused(least_input, {{"intercept_precision = 0.01\n[sampler]\nmethod = 'paper'",
                               ":4: scan.intercept_precision", "\"paper\""}});
  check_refused(least_input + "[process]\nkind = 'dijet'\nk_min = 20\n",
                {{"k_min_b = 30\nk_max = 30", ":8: process.k_max", "above both"},
                 {"k_max = 1e15", ":7: process.k_max", "1e+15"},
                 {"[model]\nq_b = 1", ":8: model.q_b", "\"ladder\""},
                 {"[sampler]\nmethod = 'paper'", ":8: sampler.method", "dijet"}});
}

TEST_CASE("an impact factor is one of three kinds, whole and within the limits") {
  const std::string impact = least_input + "[process]\nkind = 'impact'\nb = {photon = 'T', Q = 5}\n";
  check_refused(impact, {{"", ":4: process.a", "is required"}});
  check_refused(impact + "[process.a]\n",
                {{"photon = 'T'", ":7: process.a.Q", "is required"},
                 {"Q = 5", ":7: process.a.photon", "is required"},
                 {"photon = 'X'\nQ = 5", ":8: process.a.photon", R"("T" or "L")"},
                 {"photon = 'T'\nQ = 1e7", ":9: process.a.Q", "0.001 to 1e+06"},
                 {"photon = 'T'\nQ = 5\ntable = 'x.csv'", ":10: process.a.table", "only one of"},
                 {"photon = 'T'\nQ = 5\n[model]\nq_a = 3", ":11: model.q_a", "\"ladder\""},
                 {"photon = 'T'\nQ = 5\n[sampler]\nmethod = 'paper'", ":11: sampler.method", "\"impact\""},
                 {"table = '/no/such.csv'", ":8: process.a.table", "cannot read /no/such.csv"},
                 {"q = [1, 2]", ":7: process.a.phi", "is required"},
                 {"q = [1, 2]\nphi = [1]", ":9: process.a.phi", "but q has 2"},
                 {"q = [1]\nphi = [1]", ":8: process.a.q", "two rows"},
                 {"q = [1, 3,\n2, 4]\nphi = [1, 1, 1, 1]", ":9: process.a.q", "rise or fall"},
                 {"q = [0, 1]\nphi = [1, 1]", ":8: process.a.q", "above 0"},
                 {"q = [1, 2]\nphi = [0, 0]", ":9: process.a.phi", "not zero everywhere"},
                 {"q = [1, 2]\nphi = [[1, 2], [1, 2]]", ":9: process.a.phi", "repeats"},
                 {"q = [1e-9, 2]\nphi = [1, 1]\n[model]\nmu = 0.5", ":9: process.a.phi", "1e-08 to 1e+15"},
                 {"q = [1, 1e7, 1e8]\nphi = [0, 0, 1]", ":9: process.a.phi", "0.001 to 1e+06"}});
}

TEST_CASE("under the constraint, free ends are refused only if no ladder fits between them") {
  const auto with_tables = [](const std::string& phi_a) {
    return refusal_of(
        least_input +
        "[model]\nconstraint = 'collinear'\ndy_min = 4\nmu = 0.5\n[process]\nkind = 'impact'\n"
        "b = {q = [1000, 2000], phi = [1, 1]}\n[process.a]\nq = [1, 100, 200, 1e4, 1e5, 2e5]\nphi = " +
        phi_a);
  };
  CHECK(with_tables("[1, 1, 0, 0, 0, 0]") == "accepted");  // ln(1000 / 200) is below 2
  CHECK(with_tables("[0, 0, 0, 0, 1, 1]") == "accepted");
  CHECK(with_tables("[1, 0, 0, 0, 0, 1]").ends_with("it needs over 10.3026"));
}

TEST_CASE("what a collider cannot do is refused by name") {
  const auto check = [](const std::vector<std::string>& overrides, const std::string& cause,
                        InputUse use = InputUse::looking) {
    const std::string collider = "[process]\nkind = 'dijet'\nk_min = 35\n[collider]\nsqrt_s = 7000\n";
    const std::string message = refusal_of(least_input + collider, overrides, use);
    CAPTURE(message);
    CHECK(message.find(cause) != std::string::npos);
  };
  check({"collider.xi_r=1", "scan.Y={edges=[0, 1]}", "model.constraint=collinear"}, "accepted");
  check({"collider.xi_r=[1, 2]", "scan.alpha_s=[0.1, pdf, running]", "collider.variations=[true, false]"},
        "accepted");
  check({"collider.sqrt_s=default", "collider.y_max=3"}, "collider.sqrt_s: is required");
  check({"collider=default", "scan.alpha_s=pdf"}, "needs [collider]");
  check({"collider=default", "scan.Y={edges=[1, 2]}"}, "need [collider]");
  check({"process.kind=[dijet, ladder]"}, "process.kind: [collider] needs");
  check({"sampler.sweeps=1"}, "sampler.sweeps above 0 is not supported");
  check({"sampler.method=paper"}, "\"paper\" is not supported");
  check({"scan.intercept_precision=0.1"}, "scan.intercept_precision is not supported");
  check({"scan.Y={edges=[1, 2]}", "jets.radius=0.5"}, "[jets] is not supported together with bins");
  check({"scan.Y={edges=[1]}"}, "two edges");
  check({"scan.Y={edges=[0, 5]}", "model.dy_min=0.5"}, "above 2 * dy_min");
  check({"scan.Y={edges=[20, 31]}"}, "at most 30");
  check({"collider.xi_r=2"}, "collider.xi_r: has no effect unless scan.alpha_s includes \"pdf\"");
  check({"collider.xi_f=5"}, "at least 0.25 and at most 4");
  check({"collider.pdf=/my/set"}, "NAME/MEMBER");
  check({"collider.pdf=[set, set/0]"}, "repeats");
  check({}, "collider.energy = \"jets\"", InputUse::solving);
  check({"collider.energy=jets", "scan.alpha_s=pdf"}, "a number for scan.alpha_s", InputUse::solving);
}

TEST_CASE("sampling jets needs FastJet") {
  const std::string message = refusal_of(least_input + "[jets]", {}, InputUse::sampling);
#ifdef BFKL_HAVE_FASTJET
  CHECK(message == "accepted");
#else
  check_message(message, {"", ":4: jets", "libfastjet-dev"});
#endif
}

TEST_CASE("a bad override is quoted") {
  for (const BadInput& bad : std::vector<BadInput>{{"scan.seed", "", "table.key=value"},
                                                   {"scan.seed=", ": scan.seed", "missing"},
                                                   {"seed=2", ": seed", "scan.seed"},
                                                   {"scan.Y=10,20", ": scan.Y", "lists like [10, 20]"},
                                                   {"scan.Y=[10", ": scan.Y", "not valid TOML"},
                                                   {"model.mu=1e-9", ": model.mu", "model.q_a / model.mu"}}) {
    check_message(refusal_of(least_input + "[model]\nq_a = 2", {bad.text}),
                  {bad.text, ": --set " + bad.text + bad.place, bad.cause});
  }
}

TEST_CASE("deep nesting and a mebibyte of anything are refused" * doctest::test_suite("slow")) {
  std::string tables;
  for (int i = 0; i < 80'000; ++i) tables += "[t" + std::to_string(i) + ".u]\n";
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"a = " + repeated("[", 17) + repeated("]", 17), "16 deep"},
           {"a = " + repeated("[", 16) + repeated("]", 16), "misplaced"},
           {"a = " + repeated("[", 3'000), "not valid TOML"},
           {repeated("a.", 3'000) + "a = 1", "16 deep"},
           {"a = " + repeated("{b=", 300'000), "4,000"},
           {"a = {" + repeated("b.", 500'000) + "c=1}", "4,000"},
           {"[" + repeated("','.", 200'000) + "a]", "4,000"},
           {tables, "4,000"},
           {repeated("k", 1'000'000) + "=1", "unknown"},
           {"a = " + repeated("1", 1'000'000), "not valid TOML"},
           {least_input + repeated("#", (4 << 20) + 1 - least_input.size()), "4 MiB"}}) {
    const std::string message = refusal_of(text);
    CAPTURE(message);
    CHECK(message.find(cause) != std::string::npos);
    CHECK(message.size() < 400);
  }
  CHECK(refusal_of(least_input + repeated("#", (4 << 20) - least_input.size()), {}, InputUse::sampling) ==
        "accepted");
}

TEST_CASE("a file that cannot be read, or has no end, is bad input") {
  CHECK_THROWS_WITH_AS(read_input_file("/no/such.toml"),
                       "/no/such.toml: cannot read the input: No such file or directory", InputError);
  CHECK_THROWS_WITH_AS(read_input_file("/"), "/: cannot read the input: Is a directory", InputError);
  CHECK_THROWS_WITH_AS(read_input_file("/dev/zero"), "/dev/zero: larger than 4 MiB, the limit for an input",
                       InputError);
}
