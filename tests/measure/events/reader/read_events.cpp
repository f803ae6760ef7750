// Reads an event file with HepMC3's own reader and prints what it found, for the tests of the program:
// a line of JSON for each event, then one for the run.
#include <HepMC3/GenCrossSection.h>
#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/ReaderAscii.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <exception>
#include <string>
#include <vector>

namespace {

template <class Owner>
std::string attributes_json(const Owner& owner) {
  std::vector<std::string> members;
  for (const std::string& name : owner.attribute_names()) {
    members.push_back(fmt::format(R"("{}": "{}")", name, owner.attribute_as_string(name)));
  }
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

std::string cross_section_json(HepMC3::GenEvent& event) {
  const HepMC3::GenCrossSectionPtr found = event.cross_section();
  return found ? fmt::format(R"({{"value": {}, "error": {}}})", found->xsec(), found->xsec_err()) : "null";
}

void print_event(HepMC3::GenEvent& event) {
  std::vector<std::string> particles;
  for (const HepMC3::GenParticlePtr& particle : event.particles()) {
    const HepMC3::FourVector& p = particle->momentum();
    particles.push_back(fmt::format("[{}, {}, {}, {}, {}, {}, {}, {}]", p.px(), p.py(), p.pz(), p.e(),
                                    particle->generated_mass(), particle->pid(), particle->status(),
                                    particle->children().size()));
  }
  const std::string attributes = attributes_json(event);
  fmt::print(R"({{"number": {}, "weight": {}, "unit": "{}", "attributes": {}, "cross_section": {}, )"
             R"("weights": [{}], "particles": [{}]}})"
             "\n",
             event.event_number(), event.weight("Default"), HepMC3::Units::name(event.momentum_unit()),
             attributes, cross_section_json(event), fmt::join(event.weights(), ", "),
             fmt::join(particles, ", "));
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) return 2;
  HepMC3::ReaderAscii reader(argv[1]);
  for (HepMC3::GenEvent event; reader.read_event(event) && !reader.failed();) print_event(event);
  fmt::print("{{\"weights\": [\"{}\"], \"tool\": \"{}\", \"attributes\": {}}}\n",
             fmt::join(reader.run_info()->weight_names(), "\", \""), reader.run_info()->tools().at(0).name,
             attributes_json(*reader.run_info()));
  return 0;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
