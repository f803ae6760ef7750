#include "processes/collider/collider_keys.hpp"

#include <stdexcept>

namespace bfkl {
namespace {

/// NAME/0 is NAME, and gets its random streams.
std::string read_set_name(const std::string& text) {
  const std::string set = text.substr(0, text.find('/'));
  const std::string member = set == text ? "0" : text.substr(set.size() + 1);
  const auto is_allowed = [](char c) { return c > ' ' && c < 0x7f && c != ':'; };
  if (set.empty() || set.front() == '.' || !std::ranges::all_of(set, is_allowed) || member.empty() ||
      member.size() > 4 || member.find_first_not_of("0123456789") != std::string::npos) {
    throw std::invalid_argument(
        "must be an LHAPDF set's NAME, NAME/MEMBER or number; its folder goes in LHAPDF_DATA_PATH");
  }
  return std::stoi(member) == 0 ? set : set + "/" + std::to_string(std::stoi(member));
}

}  // namespace

std::vector<input::PointKey> collider_keys() {
  using namespace input;
  constexpr Interval scale_factors{0.25, 4};
  const Field set_name{
      {.read_name = read_set_name},
      [](const Value& value, PointSpec& spec) { spec.collider->pdf = std::get<std::string>(value); },
      [](const PointSpec& spec) { return Value(spec.collider->pdf); }};
  return {{.name = "collider.sqrt_s",
           .field = number_field({0, 1e9, true}, BFKL_MEMBER(collider->sqrt_s)),
           .label = {"sqrt_s", "√s", R"($\sqrt{s}$)", "GeV"},
           .required = "sqrt_s = 7000, in GeV",
           .after = "model.running.scheme"},
          {"collider.y_max",
           number_field({0, 100, true}, BFKL_MEMBER(collider->y_max)),
           {"y_max", "y_max", R"($y_\mathrm{max}$)"}},
          {"collider.beams",
           choice_field({"pp", "ppbar"}, BFKL_MEMBER(collider->beams)),
           {"beams", "beams", "beams"}},
          {"collider.pdf", set_name, {"pdf", "PDF", "PDF"}},
          {"collider.energy",
           choice_field({"all", "jets"}, BFKL_MEMBER(collider->energy)),
           {"energy", "energy", "energy"}},
          {.name = "collider.xi_r",
           .field = number_field(scale_factors, BFKL_MEMBER(collider->scales.xi_r)),
           .label = {"xi_r", "ξ_R", R"($\xi_R$)"},
           .applies = {&PointSpec::alpha_from_pdf, R"(has no effect unless scan.alpha_s includes "pdf")"},
           .neutral = 1},
          {"collider.xi_f",
           number_field(scale_factors, BFKL_MEMBER(collider->scales.xi_f)),
           {"xi_f", "ξ_F", R"($\xi_F$)"}},
          {"collider.variations", choice_field({"false", "true"}, BFKL_MEMBER(collider->variations))},
          {.name = "collider.pdf_members",
           .field = choice_field({"false", "true"}, BFKL_MEMBER(collider->pdf_members)),
           .silent = "false"}};
}

}  // namespace bfkl
