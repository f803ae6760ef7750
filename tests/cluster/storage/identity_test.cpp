// Two values of any key must never be taken for each other: not by a random stream, a journal or a cache.
#include <doctest/doctest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "cluster/storage/workspace.hpp"
#include "processes/jets/jet_keys.hpp"
#include "processes/list.hpp"
#include "sampler/trials/streams.hpp"
#include "scan/chain/chain.hpp"
#include "scan/input/canonical_key.hpp"
#include "scan/input/keys.hpp"
#include "scan/plan/catalog.hpp"

using namespace bfkl;

namespace {

using Overrides = std::vector<std::string>;

struct Trial {
  std::array<std::string, 2> values;
  std::vector<Overrides> contexts;  ///< settings under which the key applies, one for each set of caches
  std::string typed_as{};           ///< if not by the key's own name
};

Overrides operator+(Overrides first, const Overrides& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::map<std::string_view, Trial> trials_of_keys() {
  const Overrides swept{"sampler.sweeps=1"};
  const Overrides paper{"sampler.method=paper", "sampler.sweeps=2", "scan.samples=16", "sampler.q_max=8"};
  const Overrides nll{"model.kernel=nll_resummed"};
  const Overrides running{"scan.alpha_s=running"};
  const Overrides dijets = swept + Overrides{"process.kind=dijet", "process.k_min=5", "process.k_min_b=5"};
  const Overrides impact = swept + Overrides{"process.kind=impact"};
  const Overrides photons = impact + Overrides{"process.a={photon='T', Q=5}", "process.b={photon='T', Q=5}"};
  const Overrides tables =
      impact + Overrides{"process.a={q=[1, 9], phi=[1, 1]}", "process.b={q=[1, 9], phi=[1, 1]}"};
  const Overrides dis{"process.kind=dis", "process.Q2=10"};
  const Overrides dis_table = dis + Overrides{"process.proton.q=[0.3, 2]"};
  const Overrides collider{"process.kind=dijet", "process.k_min=30", "collider.sqrt_s=7000",
                           "scan.alpha_s=pdf"};
  const Overrides elastic{"process.kind=elastic", "process.t=-1"};
  const Overrides jets = collider + Overrides{"process.kind=jets", "process.resolution=15", "model.mu=3"};
  const std::vector<Overrides> with_running{running + swept, running + paper, running + nll};
  return {{"scan.alpha_s", {{"0.1", "0.2"}, {swept, paper, nll}}},
          {"process.kind", {{"ladder", "dijet"}, {}}},
          {"process.k_min", {{"25", "30"}, {dijets, jets}}},
          {"process.k_lead", {{"none", "40"}, {jets}}},
          {"process.radius", {{"0.4", "0.5"}, {jets}}},
          {"process.veto", {{"20", "25"}, {jets}}},
          {"process.resolution", {{"15", "20"}, {jets}}},
          {"process.bias", {{"0", "2"}, {jets}}},
          {"process.k_min_b", {{"5", "6"}, {dijets}}},
          {"process.k_max", {{"none", "20"}, {dijets}}},
          {"process.a.table", {{"[1, 1]", "[1, 2]"}, {tables}, "process.a.phi"}},
          {"process.b.table", {{"[1, 9]", "[1, 8]"}, {tables}, "process.b.q"}},
          {"process.a.photon", {{"T", "L"}, {photons}}},
          {"process.b.photon", {{"T", "L"}, {photons}}},
          {"process.a.Q", {{"5", "6"}, {photons}}},
          {"process.b.Q", {{"5", "6"}, {photons}}},
          {"process.t", {{"-1", "-2"}, {elastic}}},
          {"process.colour", {{"singlet", "octet"}, {elastic}}},
          {"process.a.meson_mass", {{"none", "3"}, {elastic}}},
          {"process.b.meson_mass", {{"3", "4"}, {elastic}}},
          {"process.a.mass", {{"none", "1.4"}, {photons}}},
          {"process.b.mass", {{"1.4", "1.5"}, {photons}}},
          {"process.Q2", {{"10", "11"}, {dis}}},
          {"process.proton.table", {{"[1, 1]", "[1, 2]"}, {dis_table}, "process.proton.phi"}},
          {"process.proton.A", {{"1", "2"}, {dis}}},
          {"process.proton.q0", {{"0.5", "1"}, {dis}}},
          {"process.proton.delta", {{"2", "3"}, {dis}}},
          {"process.proton.soft", {{"0", "0.1"}, {dis}}},
          {"model.kernel", {{"nll", "nll_resummed"}, {{}, running}}},
          {"model.mu", {{"0.5", "1"}, {swept, paper, nll, running + swept}}},
          {"model.q_a", {{"2", "3"}, {swept, paper}}},
          {"model.q_b", {{"2", "3"}, {swept, paper}}},
          {"model.dy_min", {{"0", "0.2"}, {swept, paper}}},
          {"model.constraint", {{"none", "collinear"}, {swept}}},
          {"model.running.lambda", {{"0.25", "0.2"}, with_running}},
          {"model.running.a", {{"10.3", "20"}, with_running}},
          {"model.n_f", {{"3", "4"}, {running + swept, running + paper, nll}}},
          {"model.running.scheme", {{"paper", "local"}, {running + swept, running + paper}}},
          {"collider.sqrt_s", {{"7000", "8000"}, {collider}}},
          {"collider.y_max", {{"4.7", "3"}, {collider}}},
          {"collider.beams", {{"pp", "ppbar"}, {collider}}},
          {"collider.pdf", {{"formula", "formula/1"}, {collider}}},
          {"collider.energy", {{"all", "jets"}, {collider}}},
          {"collider.xi_r", {{"1", "2"}, {collider}}},
          {"collider.xi_f", {{"1", "2"}, {collider}}},
          {"collider.pdf_members", {{"false", "true"}, {collider}}},
          {"collider.variations", {{"true", "false"}, {collider}}},
          {"sampler.q_max", {{"8", "9"}, {paper}}}};
}

/// Densities from a formula, so that the test needs no LHAPDF.
TabulatedSet formula_set(double power, std::size_t members = 1) {
  const auto member = [=](std::size_t number) {
    return PartonSet{1e-5, 5, 1e4,
                     [=](int /*id*/, double x, double /*Q*/) {
                       return std::pow(1 - x, power + static_cast<double>(number));
                     },
                     [](double Q) { return 0.8 / std::log(10 * Q); }};
  };
  const auto tables = std::make_shared<const PartonTables>(ErrorRule{members}, member);
  return {1, tables->digest(), tables};
}

Config small_run(const Overrides& overrides) {
  static const std::map<std::string, TabulatedSet> sets{{"formula", formula_set(5)},
                                                        {"formula/1", formula_set(6)},
                                                        {Collider{}.pdf, formula_set(7)},
                                                        {Collider{}.pdf + ":split", formula_set(7)},
                                                        {Collider{}.pdf + ":members", formula_set(7, 3)}};
  Config config = parse_input("[scan]\nalpha_s = 0.1\nY = 2\nsamples = 200\n[output]\nbins = 2", "scan.toml",
                              overrides, InputUse::looking);
  if (config.axis("collider.pdf") != nullptr) config.partons = sets;
  return config;
}

std::uint64_t hash_of_chain(const PointSpec& spec) {
  Chain chain;
  StoredLadders ladders;
  for (chain.start(spec, 1, 0); !chain.finished();) chain.advance(ladders);
  const ChainState state = chain.state();
  return checksum(object_bytes(state.totals),
                  checksum(bytes_of(state.tallies), checksum(bytes_of(ladders.qx))));
}

/// Runs the points in turn in a child of this process, which never samples and so has nothing cached.
std::uint64_t hash_of_last(const std::vector<PointSpec>& points) {
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  std::uint64_t hash = 0;
  const pid_t child = fork();
  if (child == 0) {
    [&]() noexcept {
      for (const PointSpec& spec : points) hash = hash_of_chain(spec);
    }();
    _exit(write(ends[1], &hash, sizeof hash) > 0 ? 0 : 1);
  }
  close(ends[1]);
  CHECK(read(ends[0], &hash, sizeof hash) == sizeof hash);
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return hash;
}

/// Calls `check` with the two runs of every key that can be scanned, in each of its contexts.
template <class Check>
void for_each_pair(const Check& check) {
  const std::map<std::string_view, Trial> trials = trials_of_keys();
  for (const input::Key& key : input::all_keys()) {
    if (!key.is_axis()) continue;
    const std::string name(key.name);
    CAPTURE(name);
    REQUIRE_MESSAGE(trials.contains(name), "give the new key two values in trials_of_keys");
    const Trial& trial = trials.at(name);
    const std::string assignment = (trial.typed_as.empty() ? name : trial.typed_as) + "=";
    for (const Overrides& context : trial.contexts) {
      check(small_run(context + Overrides{assignment + trial.values[0]}),
            small_run(context + Overrides{assignment + trial.values[1]}));
    }
  }
  check(small_run({}), small_run({"process.kind=dijet", "process.k_min=1.973269804"}));
  check(small_run({}), small_run({"model.kernel=nll"}));
  const Overrides& collider = trials.at("collider.pdf").contexts.front();
  for (const char* change : {"scan.alpha_s=0.1", "scan.alpha_s=running", "scan.Y={edges=[1, 3]}"})
    check(small_run(collider), small_run(collider + Overrides{change}));
}

}  // namespace

TEST_CASE("two values of a key share no stream, fingerprint or place in a catalog") {
  for_each_pair([](const Config& first, const Config& second) {
    const PointSpec a = first.point(0);
    const PointSpec b = second.point(0);
    CHECK(Catalog({first, second}).points.size() == 2);
    CHECK(point_fingerprints(first, current_arithmetic()) !=
          point_fingerprints(second, current_arithmetic()));
    // The variations and the members are further weights of the very same events.
    if (a.collider && a.collider->variations != b.collider->variations) return;
    if (a.collider && a.collider->pdf_members != b.collider->pdf_members) return;
    if (JetKeys(a).veto != JetKeys(b).veto) return;  // which only sorts them
    CHECK(process_of(a).stream(a, 1, 0) != process_of(b).stream(b, 1, 0));
    // A process with parameters of its own makes its pilot's model from them.
    if (a.parameters != b.parameters) return;
    if (a.trials.weighted && !a.collider) CHECK(pilot_stream(a.model, a.Y) != pilot_stream(b.model, b.Y));
  });
}

TEST_CASE("a point gives the bits of a fresh process after any neighbour has run" *
          doctest::test_suite("slow")) {
  for_each_pair([](const Config& first, const Config& second) {
    CHECK(hash_of_last({first.point(0), second.point(0)}) == hash_of_last({second.point(0)}));
  });
}

TEST_CASE("every other key that shapes a chain is in its fingerprint") {
  const std::map<std::string_view, Overrides> changes{{"scan.seed", {"scan.seed=2"}},
                                                      {"scan.samples", {"scan.samples=9"}},
                                                      {"sampler.sweeps", {"sampler.sweeps=2"}},
                                                      {"sampler.method", {"sampler.method=paper"}},
                                                      {"jets.radius", {"jets.radius=1"}},
                                                      {"jets.pt_min", {"jets.pt_min=1"}},
                                                      {"output.bins", {"output.bins=3"}},
                                                      {"output.ladders", {"output.ladders=3"}},
                                                      {"observable.digest", {"observable.digest='b'"}}};
  const auto fingerprints = [](const Overrides& change) {
    const std::string text =
        "[scan]\nalpha_s = 0.1\nY = 2\nsamples = 200\n[sampler]\nsweeps = 1\n[jets]\n"
        "[observable]\nfile = 'mine.cpp'\ndigest = 'a'";
    return point_fingerprints(parse_input(text, "scan.toml", change, InputUse::looking),
                              current_arithmetic());
  };
  for (const input::Key& key : input::all_keys()) {
    if (key.run.write == nullptr || !shapes_chains(key.name)) continue;
    CAPTURE(std::string(key.name));
    CHECK(fingerprints(changes.at(key.name)) != fingerprints({}));
  }
}
