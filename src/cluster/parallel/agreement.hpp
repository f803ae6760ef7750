// What makes many ranks one job: one build, and the command line and inputs of the root.
#pragma once

#include <string>
#include <vector>

#include "cluster/parallel/world.hpp"
#include "scan/input/reader.hpp"

namespace bfkl {

/// The first exchange of a job. Returns the root's arguments, and warns if a rank was given others. Throws
/// SharedFailure unless all ranks run one build: the same `version`, in files of the same bytes.
std::vector<std::string> agree_on_job(World& world, const std::string& version,
                                      const std::vector<std::string>& arguments);

/// Fails unless all ranks would give the same bits.
void require_one_arithmetic(World& world);

/// Every rank gets the root's inputs, with their added points and parton densities, and for sampling the code
/// of their observable.
std::vector<Config> share_inputs(World& world, const std::vector<Config>& inputs, InputUse use);

/// Every rank gets the root's list of the points that were added for the intercept.
void share_added_points(World& world, Config& config);

}  // namespace bfkl
