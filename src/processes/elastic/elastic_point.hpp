// What the parts of the process "elastic" take from a point.
#pragma once

#include <memory>
#include <span>

#include "measure/process/process.hpp"
#include "physics/elastic.hpp"

namespace bfkl::elastic {

Elastic elastic_of(const PointSpec& spec);

/// Of the ladder's transfer and mesons, in GeV.
double hardest_scale(const Elastic& elastic);

Growth elastic_growth(const Model& model, const Elastic& elastic);

EventFormat elastic_events();

std::unique_ptr<BatchSource> make_elastic_source(const PointSpec& spec);

/// `slope` and `multiplicity`, from the sums of that source.
void summarise_trials(const PointSpec& spec, const Tallies& tallies, PointSummary& point);

}  // namespace bfkl::elastic
