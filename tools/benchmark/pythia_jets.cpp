// Counts Pythia 8's events with jets above 35 GeV (anti-kt, R = 0.5, |y| < 4.7) whose outermost two are 4 to
// 5.5 apart in rapidity. Events are showered, with no further interactions and no hadrons.
//
//   pythia_jets EVENTS [SETTINGS.cmnd] ['SETTING = VALUE' ...]      0 events: all of a Les Houches file
#include <Pythia8/Pythia.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <iostream>
#include <string>

namespace {

bool passes(const Pythia8::SlowJet& jets) {
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  for (int i = 0; i < jets.sizeJet(); ++i) {
    if (std::abs(jets.y(i)) >= 4.7) continue;
    least = std::min(least, jets.y(i));
    greatest = std::max(greatest, jets.y(i));
  }
  return greatest - least >= 4 && greatest - least < 5.5;
}

}  // namespace

int main(int count, char** words) {
  if (count < 2) return 2;
  std::cout.rdbuf(std::cerr.rdbuf());
  Pythia8::Pythia pythia("", false);
  for (const char* setting :
       {"Print:quiet = on", "Print:errors = off", "PartonLevel:MPI = off", "HadronLevel:all = off"})
    pythia.readString(setting);
  for (int i = 2; i < count; ++i) {
    const std::string word = words[i];
    if (!(word.find('=') == std::string::npos ? pythia.readFile(word) : pythia.readString(word))) return 2;
  }
  if (!pythia.init()) return 1;

  constexpr int anti_kt = -1;
  constexpr int all_final = 1;
  Pythia8::SlowJet jets(anti_kt, 0.5, 35, 25, all_final);
  const long wanted = std::stol(words[1]);
  long events = 0;
  double all_weights = 0;
  double weights = 0;
  double squares = 0;
  while ((wanted == 0 || events < wanted) && !pythia.info.atEndOfFile()) {
    if (!pythia.next()) continue;
    ++events;
    const double weight = pythia.info.weight();
    all_weights += weight;
    if (!jets.analyze(pythia.event) || !passes(jets)) continue;
    weights += weight;
    squares += weight * weight;
  }
  std::printf(R"({"events": %ld, "passed": %.9g, "nanobarn": %.9g})"
              "\n",
              events, weights * weights / squares, 1e6 * pythia.info.sigmaGen() * weights / all_weights);
}
