// Les Houches events (hep-ph/0109068, hep-ph/0609017), with the named weights of version 3 (arXiv:1405.1067).
#include <fmt/compile.h>

#include <cmath>
#include <span>
#include <string_view>

#include "measure/events/event_writer.hpp"

namespace bfkl {
namespace {

/// Readers look for tags line by line, so a line's end is written as a character reference too.
std::string xml_escaped(std::string_view text) {
  std::string escaped;
  for (const char c : text) {
    const bool is_special = std::string_view("<>&\"'\t\n\r").find(c) != std::string_view::npos;
    const bool is_forbidden = !is_special && static_cast<unsigned char>(c) < ' ';
    escaped += is_special ? fmt::format("&#{};", int{c}) : std::string(1, is_forbidden ? '?' : c);
  }
  return escaped;
}

/// Its lifetime is 0, and 9 says that its spin is unknown.
void write_lhe_parton(const Parton& p, std::string_view status_and_mothers, EventText& text) {
  fmt::format_to(fmt::appender(text), FMT_COMPILE("{} {} {} {} {} {} {} {} 0 0 9\n"), p.id,
                 status_and_mothers, p.colour, p.anticolour, p.px, p.py, p.pz, p.e);
}

class LheWriter : public EventWriter {
 public:
  explicit LheWriter(const Listing& listing)
      : listing_(listing), beams_(listing.beams.value()), sample_(listing.labels.front()) {}

  void begin(EventText& text) const override {
    const fmt::appender out(text);
    fmt::format_to(out, "<LesHouchesEvents version=\"3.0\">\n<header>\n<bfklmpi>\n");
    for (const auto& [key, value] : listing_.settings)
      fmt::format_to(out, "{} = {}\n", key, xml_escaped(value));
    fmt::format_to(out, "</bfklmpi>\n<initrwgt>\n");
    for (const std::string& name : further_names())
      fmt::format_to(out, "<weight id=\"{0}\">{0}</weight>\n", name);
    fmt::format_to(out, "</initrwgt>\n</header>\n<init>\n");

    // The first beam moves along +z. With the strategy -4 the weights are signed, and their mean is in pb.
    fmt::format_to(out, "{0} {1} {2} {2} 0 0 {3} {3} -4 1\n", beams_.ids[1], beams_.ids[0], beams_.sqrt_s / 2,
                   beams_.set_number);
    const auto [value, error] = sample_.cross_sections.front();
    fmt::format_to(
        out,
        "{} {} {} 1\n<generator name=\"bfklmpi\" version=\"{}\">BFKL gluon ladders</generator>\n</init>\n",
        value, error, std::abs(value), listing_.program_version);
  }

  /// The ladder holds all radiation above `soft`, so a shower must start there.
  void write(const Event& event, EventText& text) const override {
    constexpr double alpha_qed = 0.0072973525693;
    const fmt::appender out(text);
    const Collision& c = event.collision;
    const auto events = static_cast<double>(sample_.accepted);
    fmt::format_to(out, FMT_COMPILE("<event>\n{} 1 {} {} {} {}\n"), 2 + event.partons.outgoing.size(),
                   events * event.weights.front(), listing_.soft, alpha_qed, c.alpha_s);
    write_lhe_parton(event.partons.incoming[1], "-1 0 0", text);
    write_lhe_parton(event.partons.incoming[0], "-1 0 0", text);
    for (const Parton& parton : event.partons.outgoing) write_lhe_parton(parton, "1 1 2", text);
    fmt::format_to(out, FMT_COMPILE("#pdf {} {} {} {} {} {} {}\n<rwgt>\n"), c.flavours[1], c.flavours[0],
                   c.x[1], c.x[0], c.mu_f, c.x_densities[1], c.x_densities[0]);
    for (std::size_t i = 1; i < event.weights.size(); ++i)
      fmt::format_to(out, FMT_COMPILE("<wgt id=\"{}\">{}</wgt>\n"), listing_.weight_names[i],
                     events * event.weights[i]);
    text.append(std::string_view("</rwgt>\n</event>\n"));
  }

  void finish(EventText& text) const override { text.append(std::string_view("</LesHouchesEvents>\n")); }

 private:
  std::span<const std::string> further_names() const { return std::span(listing_.weight_names).subspan(1); }

  const Listing& listing_;
  HadronBeams beams_;
  const EventLabel& sample_;
};

}  // namespace

std::unique_ptr<EventWriter> make_lhe_writer(const Listing& listing) {
  return std::make_unique<LheWriter>(listing);
}

}  // namespace bfkl
