// Mueller-Navelet dijets at a hadron collider, with jet vertices of leading order. The first jet has the
// momentum -q_1 and the rapidity y_a, and the second q_{n+1} and y_a + Y. Both lie within +-y_max. Summed
// over ladders as in ends.hpp,
//
//   d sigma / dY = (hbar c)^2 * integral of dy_a  (N_c alpha)^2 / 2  W / (q_1^2 q_{n+1}^2)  F(x_a, mu_F)
//   F(x_b, mu_F)
//
// The scales mu_R and mu_F are xi_r and xi_f times sqrt(|q_1| |q_{n+1}|).
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "bfkl/ladder.hpp"
#include "bfkl/model.hpp"
#include "physics/event_record.hpp"
#include "physics/parton_tables.hpp"
#include "physics/weight.hpp"

namespace bfkl {

/// (hbar c)^2, in pb GeV^2.
constexpr double picobarn_per_inverse_gev2 = 0.3893793721e9;

enum class Beams { pp, ppbar };

/// Whose energy the incoming partons must bring: that of all partons, or of each one's own jet alone.
enum class EnergyRule { all, jets };

struct RapidityBin {
  double low = 0;
  double high = 0;

  bool operator==(const RapidityBin&) const = default;
};

/// It goes with a Model that has `dijet`.
struct Collider {
  double sqrt_s = 0;  ///< GeV
  double y_max = 4.7;
  Beams beams = Beams::pp;
  std::string pdf = "NNPDF31_nlo_as_0118_luxqed";
  EnergyRule energy = EnergyRule::all;
  ScaleFactors scales{};
  bool variations = true;
  /// Then each event has the set's alpha_s(mu_R) throughout. Model::alpha_s must hold a number, which is not
  /// used.
  bool alpha_from_pdf = false;
  /// The result is then the mean over the bin, and the point's Y is its middle.
  std::optional<RapidityBin> bin{};
  /// Of `pdf`. Only sampling, solving and events need them.
  std::shared_ptr<const PartonTables> tables{};
  SetFacts set{};
  bool pdf_members = false;  ///< then each member of the set gives a further weight

  bool operator==(const Collider&) const = default;

  RapidityBin rapidities(double Y) const { return bin.value_or(RapidityBin{Y, Y}); }
};

constexpr std::size_t scale_variation_slots = 6;

/// With `variations`, the six usual pairs of factors 1/2, 1 and 2 on the collider's scales. Only the set's
/// own coupling follows xi_r, so any other leaves two.
std::vector<Variation> scale_variations(const Collider& collider);

/// The collider's own scales, and then those.
std::vector<ScaleFactors> scale_choices(const Collider& collider);

/// What the point's tables go by: the set's name, and after a colon what they hold beyond F. `split` asks for
/// PartonTables::gluon_and_quarks, which `pdf_members` brings too.
std::string tables_name(const Collider& collider, bool split = false);

/// The name of each member's weight, as Rivet's tools expect it. Empty without `pdf_members`.
std::vector<std::string> member_names(const Collider& collider);

/// What it adds to `point_key`. The set counts by its name.
std::vector<std::uint64_t> collider_key(const Collider& collider);

/// Whether the energy or y_max leaves no room for two jets anywhere in the bin.
bool is_forbidden(const Model& model, const Collider& collider, double Y);

/// Why the tables cannot serve these settings, if they cannot.
struct BeyondTables {
  std::vector<std::string_view> keys;  ///< of the input, the likeliest cause first
  std::string cause;
};
std::optional<BeyondTables> beyond_tables(const Model& model, const Collider& collider);

/// The model of a ladder whose ends have this sqrt(|q_1| |q_{n+1}|).
Model model_at_scale(Model model, const Collider& collider, double xi_r, double mean_q);

/// Of a transverse momentum.
double length_of(double x, double y);

/// The rapidity between the ladder's two jets.
double separation_of(const Ladder& ladder);

/// Where y_a can lie, given `log_momentum_fractions`: its least value, and the length above that.
std::array<double, 2> rapidity_window(const Collider& collider, std::array<double, 2> log_x, double Y);

/// ln x_a and ln x_b for y_a = 0. They move by -y_a and y_a.
std::array<double, 2> log_momentum_fractions(const Collider& collider, const Ladder& ladder);

/// The integrand above, in pb: the definition that the sampler is tested against.
SignedLog collider_weight(const Model& model, const Collider& collider, ScaleFactors scales,
                          const Ladder& ladder, double y_a);

}  // namespace bfkl
