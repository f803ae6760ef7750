#include "processes/paper/paper_point.hpp"

#include <tuple>
#include <utility>

#include "core/shared_cache.hpp"
#include "processes/paper/step_one.hpp"
#include "processes/paper/walkers.hpp"
#include "sampler/trials/streams.hpp"

namespace bfkl {
namespace {

// The pilot ends at the first of these.
constexpr std::size_t pilot_ladders = 1024;
constexpr std::uint64_t pilot_offers = 500'000;

PaperPoint run_paper_pilot(const PointSpec& spec) {
  const std::shared_ptr<const CutKernel> kernel = shared_cut_kernel(spec.model, spec.q_max);
  const Stream stream = pilot_stream(spec.model, spec.Y);
  const StepOne step_one(*kernel, spec.model, spec.Y);
  RadialLadders ladders;
  OfferCounts counts;
  std::uint64_t trials = 0;
  while (ladders.size() < pilot_ladders && counts.offered < pilot_offers)
    step_one.draw(stream, trials++, ladders, counts);
  const double rungs = static_cast<double>(counts.accepted) / static_cast<double>(trials);

  Outlook outlook(*kernel, spec.model, spec.Y);
  const double log_sigma =
      Walkers(*kernel, outlook, spec, PaperLayout(spec, rungs)).log_sigma(stream, 0, counts);
  return {kernel, std::move(outlook), MeanLadderTally(*kernel, spec.model.dy_min, ladders), rungs, log_sigma};
}

}  // namespace

std::shared_ptr<const PaperPoint> shared_paper_point(const PointSpec& spec) {
  static SharedCache<std::tuple<Model, double, double>, PaperPoint> cache(4);
  return cache.get({spec.model, spec.Y, spec.q_max}, [&] { return run_paper_pilot(spec); });
}

}  // namespace bfkl
