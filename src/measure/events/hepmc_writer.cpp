// HepMC3's text format, Asciiv3. Numbers have the fewest digits that give the same double back.
#include <fmt/compile.h>
#include <fmt/ranges.h>

#include <string_view>

#include "measure/events/event_writer.hpp"

namespace bfkl {
namespace {

enum HepmcStatus : int { hepmc_final = 1, hepmc_beam = 4, hepmc_incoming = 21 };

std::string hepmc_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : text) escaped += c == '\\' ? R"(\\)" : c == '\n' ? R"(\|)" : std::string(1, c);
  return escaped;
}

/// `owner` is empty for the run, and "0 " for an event.
std::string attribute_lines(std::string_view owner, const Attributes& attributes) {
  std::string lines;
  for (const auto& [name, value] : attributes)
    lines += fmt::format("A {}{} {}\n", owner, name, hepmc_escaped(value));
  return lines;
}

std::string label_lines(const EventLabel& label) {
  std::string numbers;
  for (const auto& [value, error] : label.cross_sections) {
    numbers += numbers.empty() ? fmt::format("{} {} {} {}", value, error, label.accepted, label.attempted)
                               : fmt::format(" {} {}", value, error);
  }
  Attributes attributes = label.attributes;
  if (!numbers.empty()) attributes["GenCrossSection"] = numbers;
  return attribute_lines("0 ", attributes);
}

/// Its parent is a particle, a vertex if negative, or none if 0.
void write_particle(int number, int parent, const Parton& p, HepmcStatus status, EventText& text) {
  fmt::format_to(fmt::appender(text), FMT_COMPILE("P {} {} {} {} {} {} {} 0 {}\n"), number, parent, p.id,
                 p.px, p.py, p.pz, p.e, int{status});
}

class HepmcWriter : public EventWriter {
 public:
  explicit HepmcWriter(const Listing& listing) : listing_(listing) {
    for (const EventLabel& label : listing.labels) labels_.push_back(label_lines(label));
  }

  /// On a pipe, HepMC3's readers take the first 99 bytes to recognise the format and cannot put them back. So
  /// the line that names the program goes before that of the weights, and ends where those bytes do.
  void begin(EventText& text) const override {
    const std::string opening = fmt::format(
        "HepMC::Version 3.01.02\nHepMC::Asciiv3-START_EVENT_LISTING\nT bfklmpi\\|{}\\|BFKL gluon ladders",
        listing_.program_version);
    fmt::format_to(fmt::appender(text), "{:99}\nW {}\n{}", opening, fmt::join(listing_.weight_names, R"(\|)"),
                   attribute_lines("", listing_.settings));
  }

  void write(const Event& event, EventText& text) const override {
    const fmt::appender out(text);
    const int vertices = listing_.beams ? 3 : 1;
    int particles = listing_.beams ? 4 : 2;
    fmt::format_to(out, FMT_COMPILE("E {} {} {}\nU GEV MM\nW"), event.number, vertices,
                   particles + std::ssize(event.partons.outgoing));
    for (const double weight : event.weights) fmt::format_to(out, FMT_COMPILE(" {}"), weight);
    fmt::format_to(out, FMT_COMPILE("\n{}A 0 ladder {}\n"), labels_[event.label], event.row);
    if (listing_.beams) {
      write_hadrons(*listing_.beams, event, text);
    } else {
      write_particle(1, 0, event.partons.incoming[0], hepmc_beam, text);
      write_particle(2, 0, event.partons.incoming[1], hepmc_beam, text);
      text.append(std::string_view("V -1 0 [1,2]\n"));
    }
    for (const Parton& parton : event.partons.outgoing)
      write_particle(++particles, -vertices, parton, hepmc_final, text);
  }

  void finish(EventText& text) const override {
    text.append(std::string_view("HepMC::Asciiv3-END_EVENT_LISTING\n\n"));
  }

 private:
  /// By convention the first beam, and the first parton of GenPdfInfo, move along +z. That is our second.
  static void write_hadrons(const HadronBeams& beams, const Event& event, EventText& text) {
    const Collision& c = event.collision;
    fmt::format_to(
        fmt::appender(text),
        FMT_COMPILE("A 0 GenPdfInfo {} {} {} {} {} {} {} {} {}\nA 0 alphaQCD {}\nA 0 event_scale {}\n"),
        c.flavours[1], c.flavours[0], c.x[1], c.x[0], c.mu_f, c.x_densities[1], c.x_densities[0],
        beams.set_number, beams.set_number, c.alpha_s, c.mu_r);
    const double energy = beams.sqrt_s / 2;
    write_particle(1, 0, {0, 0, energy, energy, beams.ids[1]}, hepmc_beam, text);
    write_particle(2, 1, event.partons.incoming[1], hepmc_incoming, text);
    write_particle(3, 0, {0, 0, -energy, energy, beams.ids[0]}, hepmc_beam, text);
    write_particle(4, 3, event.partons.incoming[0], hepmc_incoming, text);
    text.append(std::string_view("V -3 0 [2,4]\n"));
  }

  const Listing& listing_;
  std::vector<std::string> labels_;
};

}  // namespace

std::unique_ptr<EventWriter> make_hepmc_writer(const Listing& listing) {
  return std::make_unique<HepmcWriter>(listing);
}

}  // namespace bfkl
