// Showers the Les Houches events on standard input with Pythia 8, and writes their final particles to
// standard output as HepMC3 events with the same weights. Its arguments are a file of settings, and further
// settings. After a first argument --check, it only reads those.
#include <Pythia8/Pythia.h>

#include <algorithm>
#include <cstdio>
#include <iostream>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

/// Pythia passes over some events that it cannot take without telling its caller, so they are counted here.
class CountedEvents : public Pythia8::LHAupLHEF {
 public:
  explicit CountedEvents(Pythia8::Info& info) : LHAupLHEF(&info, "/dev/stdin") {}

  bool setEvent(int process) override {
    has_ended = !LHAupLHEF::setEvent(process);
    count += has_ended ? 0 : 1;
    return !has_ended;
  }

  long count = 0;
  bool has_ended = false;
};

/// On a pipe, HepMC3's readers lose the first 99 bytes, so the names of the weights come after those.
void write_opening(const std::vector<std::string>& weight_names) {
  std::printf("%-99s\nW Default",
              "HepMC::Version 3.01.02\nHepMC::Asciiv3-START_EVENT_LISTING\nT Pythia\\|8\\|shower");
  for (const std::string& name : weight_names) std::printf("\\|%s", name.c_str());
  std::printf("\n");
}

void write_particle(int number, int parent, const Pythia8::Particle& particle, int status) {
  std::printf("P %d %d %d %.12g %.12g %.12g %.12g %.8g %d\n", number, parent, particle.id(), particle.px(),
              particle.py(), particle.pz(), particle.e(), particle.m(), status);
}

/// The final particles come straight from the beams: their history would take Rivet longer than all else.
void write_event(long number, const Pythia8::Pythia& pythia, const CountedEvents& source,
                 const std::vector<std::string>& weight_names) {
  constexpr int final_status = 1;
  constexpr int beam_status = 4;
  const Pythia8::Info& info = pythia.info;
  std::vector<const Pythia8::Particle*> particles;
  for (int i = 0; i < pythia.event.size(); ++i) {
    if (pythia.event[i].isFinal()) particles.push_back(&pythia.event[i]);
  }

  std::printf("E %ld 1 %zu\nU GEV MM\nW %.17g", number, 2 + particles.size(), info.weight());
  const double of_shower = source.weight() == 0 ? 1 : info.weight() / source.weight();
  for (const std::string& name : weight_names)
    std::printf(" %.17g", of_shower * info.getWeightsDetailedValue(name));
  std::printf("\nA 0 GenCrossSection %.17g %.17g -1 -1\n", source.xSec(0), source.xErr(0));
  write_particle(1, 0, pythia.event[1], beam_status);
  write_particle(2, 0, pythia.event[2], beam_status);
  std::printf("V -1 0 [1,2]\n");
  int place = 2;
  for (const Pythia8::Particle* particle : particles) write_particle(++place, -1, *particle, final_status);
}

void configure(Pythia8::Pythia& pythia, const std::vector<std::string>& arguments) {
  pythia.readString("Print:quiet = on");
  pythia.readString("Print:errors = off");
  if (arguments.empty() || !pythia.readFile(arguments.front()))
    throw std::runtime_error("Pythia cannot read its file of settings");
  for (auto setting = arguments.begin() + 1; setting != arguments.end(); ++setting) {
    if (!pythia.readString(*setting)) throw std::runtime_error("Pythia has no setting '" + *setting + "'");
  }
  pythia.readString("Beams:frameType = 5");
}

void shower(const std::vector<std::string>& arguments) {
  const bool only_checks = !arguments.empty() && arguments.front() == "--check";
  Pythia8::Pythia pythia("", false);
  configure(pythia, {arguments.begin() + (only_checks ? 1 : 0), arguments.end()});
  if (only_checks) return;
  const auto source = std::make_shared<CountedEvents>(const_cast<Pythia8::Info&>(pythia.info));
  pythia.setLHAupPtr(source);
  if (!pythia.init()) {
    pythia.logger.errorStatistics();
    throw std::runtime_error("Pythia cannot start; it needs Les Houches events on standard input");
  }

  const auto* const further = pythia.info.initrwgt;
  const std::vector<std::string> weight_names = further ? further->weightsKeys : std::vector<std::string>{};
  write_opening(weight_names);
  long showered = 0;
  while (!source->has_ended && !std::ferror(stdout)) {
    if (pythia.next()) write_event(showered++, pythia, *source, weight_names);
  }
  std::printf("HepMC::Asciiv3-END_EVENT_LISTING\n\n");
  if (std::fflush(stdout) != 0 || std::ferror(stdout)) throw std::runtime_error("cannot write the events");

  std::cerr << "Pythia took " << showered << " of " << source->count << " events.\n";
  // The others carry the whole cross section, which is fair only while few are lost.
  if (source->count - showered > std::max(1L, source->count / 100)) {
    pythia.logger.errorStatistics();
    throw std::runtime_error("over 1% of the events are lost, so the rest are no fair sample");
  }
}

}  // namespace

int main(int count, char** words) try {
  std::cout.rdbuf(std::cerr.rdbuf());  // Pythia's messages must stay out of the events
  shower({words + 1, words + count});
  return 0;
} catch (const std::exception& error) {
  std::cerr << "shower: " << error.what() << '\n';
  return 1;
}
