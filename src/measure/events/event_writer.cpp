#include "measure/events/event_writer.hpp"

#ifdef BFKL_HAVE_HEPMC3

#include <HepMC3/GenCrossSection.h>
#include <HepMC3/GenEvent.h>
#include <HepMC3/GenParticle.h>
#include <HepMC3/GenVertex.h>
#include <HepMC3/WriterAscii.h>

#include <sstream>
#include <utility>

namespace bfkl {
namespace {

constexpr int gluon_id = 21;
constexpr int final_status = 1;
constexpr int incoming_status = 4;
constexpr int decimals = 16;  // 17 digits give every double back
constexpr std::streamoff piece_bytes = 1 << 20;

HepMC3::GenParticlePtr gluon_particle(const FourMomentum& p, int status) {
  auto particle =
      std::make_shared<HepMC3::GenParticle>(HepMC3::FourVector(p.px, p.py, p.pz, p.e), gluon_id, status);
  particle->set_generated_mass(0);
  return particle;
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
};

EventWriter::EventWriter(Sink sink, const std::string& program_version, const Attributes& run_attributes)
    : sink_(std::move(sink)) {
  const auto run = std::make_shared<HepMC3::GenRunInfo>();
  run->set_weight_names({"Default"});
  run->tools().push_back({"bfklmpi", program_version, "BFKL gluon ladders at the partonic level"});
  add_attributes(run_attributes, *run);
  listing_ = std::make_unique<Listing>(run);
  listing_->text.exceptions(std::ios::badbit);
  listing_->writer.set_precision(decimals);
}

EventWriter::~EventWriter() = default;

void EventWriter::write(int number, const Partons& partons, double weight, const EventLabel& label) {
  HepMC3::GenEvent event(listing_->writer.run_info(), HepMC3::Units::GEV, HepMC3::Units::MM);
  event.set_event_number(number);
  event.weights() = {weight};
  const auto vertex = std::make_shared<HepMC3::GenVertex>();
  for (const FourMomentum& p : partons.incoming) vertex->add_particle_in(gluon_particle(p, incoming_status));
  event.add_vertex(vertex);
  for (const FourMomentum& p : partons.outgoing) vertex->add_particle_out(gluon_particle(p, final_status));

  add_attributes(label.attributes, event);
  if (label.cross_section) {
    const auto cross_section = std::make_shared<HepMC3::GenCrossSection>();
    event.set_cross_section(cross_section);
    cross_section->set_cross_section(label.cross_section->value, label.cross_section->error,
                                     static_cast<long>(label.accepted), static_cast<long>(label.attempted));
  }
  listing_->writer.write_event(event);
  if (listing_->text.tellp() >= piece_bytes) drain();
}

void EventWriter::finish() {
  listing_->writer.close();
  drain();
}

void EventWriter::drain() {
  sink_(listing_->text.str());
  listing_->text.str({});
}

}  // namespace bfkl

#endif
