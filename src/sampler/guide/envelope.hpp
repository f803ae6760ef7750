// The positive stand-in for the target's kernel, which the guide is solved for. A trial carries the true
// sign.
#pragma once

#include <memory>

#include "physics/kernel.hpp"
#include "sampler/guide/reduced_model.hpp"

namespace bfkl {

class Envelope {
 public:
  explicit Envelope(const ReducedModel& model);

  /// Over alpha_bar(0), integrated over the angle, and per unit of ln x'. `jump` is ln(x'/x).
  double operator()(double log_x, double jump) const;

 private:
  double vertex_size(double q, double jump) const;

  std::shared_ptr<const Kernel> kernel_;
  Target target_;
  double unit_;
};

}  // namespace bfkl
