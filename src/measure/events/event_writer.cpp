#include "measure/events/event_writer.hpp"

#ifdef BFKL_HAVE_HEPMC3

#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenPdfInfo.h>
#include <HepMC3/GenVertex.h>
#include <HepMC3/WriterAscii.h>
#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "core/assert.hpp"

namespace bfkl {
namespace {

constexpr int gluon_id = 21;
constexpr int proton_id = 2212;
constexpr int final_status = 1;
constexpr int beam_status = 4;
constexpr int incoming_status = 21;
constexpr int decimals = 16;  // 17 digits give every double back
constexpr std::streamoff piece_bytes = 1 << 20;

HepMC3::GenParticlePtr massless_particle(const FourMomentum& p, int id, int status) {
  auto particle =
      std::make_shared<HepMC3::GenParticle>(HepMC3::FourVector(p.px, p.py, p.pz, p.e), id, status);
  particle->set_generated_mass(0);
  return particle;
}

/// The two end jets keep the flavours of the incoming partons.
void add_scattering(const std::array<HepMC3::GenParticlePtr, 2>& incoming, const Partons& partons,
                    HepMC3::GenEvent& event) {
  const auto vertex = std::make_shared<HepMC3::GenVertex>();
  for (const HepMC3::GenParticlePtr& parton : incoming) vertex->add_particle_in(parton);
  event.add_vertex(vertex);
  for (const FourMomentum& p : partons.outgoing) {
    const int id = &p == &partons.outgoing.front()  ? incoming[0]->pid()
                   : &p == &partons.outgoing.back() ? incoming[1]->pid()
                                                    : gluon_id;
    vertex->add_particle_out(massless_particle(p, id, final_status));
  }
}

/// On a pipe, HepMC3's readers take the first 99 bytes to recognise the format and cannot put them back. So
/// the line that names the program goes before that of the weights, and ends where those bytes do.
void shield_weight_names(std::string& text) {
  constexpr std::size_t lost_bytes = 99;
  const std::size_t weights = text.find("\nW ");
  const std::size_t tool = text.find("\nT ");
  BFKL_ASSERT(weights < tool && tool != std::string::npos);
  const std::size_t length = text.find('\n', tool + 1) - tool;
  std::string line = text.substr(tool, length);
  line.resize(std::max(length, lost_bytes - std::min(weights, lost_bytes)), ' ');
  text.erase(tool, length).insert(weights, line);
}

/// As text, since HepMC3's attributes for numbers drop digits.
template <class Owner>
void add_attributes(const Attributes& attributes, Owner& owner) {
  for (const auto& [name, value] : attributes) {
    owner.add_attribute(name, std::make_shared<HepMC3::StringAttribute>(value));
  }
}

}  // namespace

struct EventWriter::Listing {
  explicit Listing(const std::shared_ptr<HepMC3::GenRunInfo>& run) : writer(text, run) {}

  std::ostringstream text;
  HepMC3::WriterAscii writer;
  bool started = false;
};

EventWriter::EventWriter(Sink sink, const std::string& program_version, const Attributes& run_attributes,
                         const std::vector<std::string>& weight_names)
    : sink_(std::move(sink)) {
  const auto run = std::make_shared<HepMC3::GenRunInfo>();
  run->set_weight_names(weight_names);
  run->tools().push_back({"bfklmpi", program_version, "BFKL gluon ladders"});
  add_attributes(run_attributes, *run);
  listing_ = std::make_unique<Listing>(run);
  listing_->text.exceptions(std::ios::badbit);
  listing_->writer.set_precision(decimals);
}

EventWriter::~EventWriter() = default;

void EventWriter::write(int number, const Partons& partons, double weight, const EventLabel& label) {
  HepMC3::GenEvent event(listing_->writer.run_info(), HepMC3::Units::GEV, HepMC3::Units::MM);
  event.weights() = {weight};
  add_scattering({massless_particle(partons.incoming[0], gluon_id, beam_status),
                  massless_particle(partons.incoming[1], gluon_id, beam_status)},
                 partons, event);
  write_labelled(number, label, event);
}

void EventWriter::write(int number, const Partons& partons, double weight, const EventLabel& label,
                        const Collider& collider, const Collision& collision) {
  HepMC3::GenEvent event(listing_->writer.run_info(), HepMC3::Units::GEV, HepMC3::Units::MM);
  event.weights() = collision.relative_weights;
  for (double& varied : event.weights()) varied *= weight;

  // By convention the first beam, and the first parton of GenPdfInfo, move along +z. That is our side 1.
  std::array<HepMC3::GenParticlePtr, 2> incoming;
  const double energy = collider.sqrt_s / 2;
  for (const std::size_t side : {1, 0}) {
    const int hadron = side == 0 && collider.beams == Beams::ppbar ? -proton_id : proton_id;
    incoming[side] = massless_particle(partons.incoming[side], collision.flavours[side], incoming_status);
    const auto vertex = std::make_shared<HepMC3::GenVertex>();
    vertex->add_particle_in(
        massless_particle({0, 0, side == 0 ? -energy : energy, energy}, hadron, beam_status));
    vertex->add_particle_out(incoming[side]);
    event.add_vertex(vertex);
  }
  add_scattering(incoming, partons, event);

  const auto densities = std::make_shared<HepMC3::GenPdfInfo>();
  densities->set(collision.flavours[1], collision.flavours[0], collision.x[1], collision.x[0], collision.mu_f,
                 collision.F[1], collision.F[0]);
  event.set_pdf_info(densities);
  add_attributes({{"event_scale", fmt::format("{}", collision.mu_r)},
                  {"alphaQCD", fmt::format("{}", collision.alpha_s)}},
                 event);
  write_labelled(number, label, event);
}

void EventWriter::write_labelled(int number, const EventLabel& label, HepMC3::GenEvent& event) {
  event.set_event_number(number);
  add_attributes(label.attributes, event);
  if (!label.cross_sections.empty()) {
    // HepMC3 3.1's own class would write the first weight's cross section for every weight.
    std::string text;
    for (const auto& [value, error] : label.cross_sections) {
      text += text.empty() ? fmt::format("{} {} {} {}", value, error, label.accepted, label.attempted)
                           : fmt::format(" {} {}", value, error);
    }
    add_attributes({{"GenCrossSection", text}}, event);
  }
  listing_->writer.write_event(event);
  if (listing_->text.tellp() >= piece_bytes) drain();
}

void EventWriter::finish() {
  listing_->writer.close();
  drain();
}

void EventWriter::drain() {
  std::string text = listing_->text.str();
  if (!std::exchange(listing_->started, true)) shield_weight_names(text);
  sink_(text);
  listing_->text.str({});
}

}  // namespace bfkl

#endif
