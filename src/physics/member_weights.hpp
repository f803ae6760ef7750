// An event's weight under each member of its set of parton densities, and the uncertainty that they give.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "physics/collision.hpp"

namespace bfkl {

/// The form factors of the two ends, with the alpha_s of a member.
using MemberFactors = std::function<std::array<FormFactors, 2>(std::size_t member)>;

/// With Collider::pdf_members, appends the weight of each member from 0, in the unit of the ladder's own.
/// `factors` is asked for member 0 and for those with a coupling of their own; without it they are 1.
void append_member_weights(const Model& model, const Collider& collider, const Ladder& ladder,
                           const Collision& collision, const MemberFactors& factors,
                           std::vector<double>& weights);

/// The lower and upper end of the 68% range of a result, from its value for each member. The formulas are
/// those of LHAPDF's PDFSet::uncertainty (arXiv:1412.7420, section 6).
std::array<double, 2> uncertainty_range(const ErrorRule& rule, std::span<const double> values);

}  // namespace bfkl
