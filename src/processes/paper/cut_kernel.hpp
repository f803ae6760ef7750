// The density K(q, q') / |2 epsilon(q')| on |q'| <= q_max, from which method `paper` draws its momenta.
#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "bfkl/model.hpp"
#include "core/random.hpp"

namespace bfkl {

struct Momentum {
  double x = 0;  ///< q^2 / mu^2
  double log_x = 0;
  double decay = 0;  ///< -2 epsilon
};

/// One von Neumann trial. `envelope` if it is accepted and 0 if not is an unbiased estimate of Z(q).
struct Offer {
  double envelope = 0;  ///< the envelope's integral
  std::optional<Momentum> accepted;
  double growth = 0;  ///< x' - x, exact where that would cancel
};

/// Over azimuth, K d^2q' is alpha_bar(q') dz/z on z >= 1, with x' = (z - 1)(1 + x/z). This is z - 1.
double z_less_one_between(double x, double to_x);

/// Every `x` passed in is at most that of q_a or of q_max.
class CutKernel {
 public:
  CutKernel(const Model& model, double q_max);

  Momentum momentum(double x) const;
  const Momentum& start() const { return start_; }  ///< at q_a
  double x_max() const { return x_max_; }

  /// An accepted momentum follows the density.
  Offer offer(const Momentum& from, RandomSequence& random) const;

  /// Some of these trials come from dz/z / (1 + x') instead, and Offer::envelope corrects for that. Long
  /// falls in momentum are rare in the density, and yet they can carry most of sigma.
  Offer offer_tilted(const Momentum& from, RandomSequence& random) const;

  /// Z(q), the density's integral, by quadrature.
  double integral(double x) const;

 private:
  struct Knot {
    double decay = 0;
    double density = 0;  ///< alpha_bar / decay, the density in ln z
  };

  /// A staircase in ln z that lies above the density for a narrow range of x.
  struct Envelope {
    static constexpr std::size_t stairs = 32;
    using Edges = std::array<double, stairs + 1>;

    Edges log_z{};
    Edges area{};           ///< of the stairs below each edge
    Edges tilted_chance{};  ///< likewise
    std::array<double, stairs> height{};
  };

  Knot interpolate(double log_x) const;
  Offer offer_from(const Momentum& from, const Envelope& envelope, const Envelope::Edges& chance,
                   RandomSequence& random) const;
  Envelope envelope_above(double least_x, const std::vector<double>& ceiling) const;

  double x_max_;
  std::vector<Knot> knots_;
  std::vector<Envelope> envelopes_;
  Momentum start_;
};

/// Built once a process. `q_max` is in GeV.
std::shared_ptr<const CutKernel> shared_cut_kernel(const Model& model, double q_max);

}  // namespace bfkl
