// The cross section for each member of a set of parton densities. A member's ratio to the central one varies
// little from event to event, so the accepted ladders give it well enough.
#pragma once

#include <array>
#include <cstddef>
#include <memory>

#include "measure/observables/ladder_consumer.hpp"
#include "measure/results/point_summary.hpp"
#include "physics/parton_tables.hpp"

namespace bfkl {

/// For the results of a process that has EventFormat::members.
constexpr std::array<Result, 3> member_results{{
    {"cross_section_pdf_low",
     ResultKind::number,
     "lower end of the parton densities' 68% range",
     "pb",
     {.heading = "PDF: low", .format = "{0:.4g}"}},
    {"cross_section_pdf_high",
     ResultKind::number,
     "upper end of the parton densities' 68% range",
     "pb",
     {.heading = "PDF: high", .format = "{0:.4g}"}},
    {"member_cross_sections", ResultKind::numbers, "cross_section for each member of the set, from 0", "pb"},
}};

/// Their weights are the records' last columns.
std::unique_ptr<LadderConsumer> make_member_tally(std::size_t members);

/// Sets `member_results` from the point's cross_section.
void summarise_members(const ErrorRule& rule, const Tallies& tallies, PointSummary& point);

}  // namespace bfkl
