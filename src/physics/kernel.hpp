// The BFKL kernel: what a rung weighs, and how a propagator's weight falls with rapidity. Momenta are in
// units of the gluon mass mu, and x = q^2.
//
// Every kernel is written over the massive propagator of its gluon, whose momentum is q - q':
//
//   pi K(q, q') = vertex / kappa^2,      kappa^2 = (q - q')^2 + 1
#pragma once

#include <memory>
#include <span>

#include "bfkl/model.hpp"

namespace bfkl {

/// The sizes of the momenta on the two sides of a rung. Given those, 1 / kappa^2 is a wrapped Cauchy law in
/// the angle phi between them: its mean times cos(m phi) is rho^m / root.
struct RungMomenta {
  double q = 0;
  double next_q = 0;
  double step = 0;  ///< next_q - q, exact where that would cancel

  /// Angles are given as 1 - cos(phi), which keeps small ones exact.
  double kappa_squared(double one_less_cos) const { return step * step + 1 + 2 * q * next_q * one_less_cos; }
  double root() const;
  double rho() const;

  /// tan(phi / 2) follows Cauchy's law with this width, which is (1 - rho) / (1 + rho).
  double cauchy_width() const;
};

class Kernel {
 public:
  virtual ~Kernel() = default;

  /// -2 epsilon, where epsilon is the gluon trajectory: an interval dy has the Regge factor exp(-decay dy).
  virtual double decay(double log_x) const = 0;

  virtual double vertex(const RungMomenta& rung, double one_less_cos) const = 0;

  /// The mean of vertex cos(m phi) under the wrapped Cauchy law, for m from 0 to 3.
  virtual double moment(int m, const RungMomenta& rung) const = 0;

  /// If not, the angles of a ladder follow the wrapped Cauchy law itself.
  virtual bool vertex_depends_on_angle() const = 0;

  /// The vertex at several angles. It only guides proposals, so a kernel may trade accuracy for speed.
  virtual void sketch(const RungMomenta& rung, std::span<const double> one_less_cos,
                      std::span<double> vertices) const;
};

/// Built once a process.
std::shared_ptr<const Kernel> kernel_of(const Model& model);

/// A fixed coupling may have been taken at `xi_r` times the natural scale. A next-to-leading kernel makes up
/// for that.
std::unique_ptr<Kernel> make_kernel(const Model& model, double xi_r = 1);

/// The kinds of kernel, one a file.
std::unique_ptr<Kernel> leading_kernel(const Model& model);
std::unique_ptr<Kernel> nll_kernel(const Model& model, double xi_r);

}  // namespace bfkl
