#include "processes/paper/step_two.hpp"

#include "core/portable_math.hpp"
#include "measure/observables/move_tally.hpp"

namespace bfkl {

void StepTwo::run(const Stream& stream, RadialLadders& ladders, Tallies& tallies) {
  const std::size_t times = schedule_.times.size();
  traces_.resize(ladders.size() * probe_count * times);
  MoveCounts counts;
  std::uint64_t done = 0;
  for (std::size_t time = 0; time < times; ++time) {
    counts += metropolis_.run(stream, schedule_.times[time] - done, ladders, done);
    done = schedule_.times[time];
    read_probes(ladders, time);
  }
  counts += metropolis_.run(stream, sweeps_ - done, ladders, done);
  tally_moves(counts, tallies);

  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    for (std::size_t probe = 0; probe < probe_count; ++probe) {
      tally_trace(schedule_, probe, ladders.rungs(ladder), {trace(ladder, probe), times}, tallies);
    }
  }
}

/// The slowest things about a ladder are the height of its path in (y, ln(1 + x)) and the tilt of that path.
void StepTwo::read_probes(const RadialLadders& ladders, std::size_t time) {
  for (std::size_t ladder = 0; ladder < ladders.size(); ++ladder) {
    const double first_q = ladders.q[ladders.offset[ladder]];
    double y = 0;
    double height = 0;
    double tilt = 0;
    for (std::size_t i = ladders.offset[ladder]; i < ladders.offset[ladder + 1]; ++i) {
      const double share = ladders.dy[i] / Y_;
      const double area = share * portable::log((1 + ladders.q[i] * ladders.q[i]) / (1 + first_q * first_q));
      height += area;
      tilt += area * (y + share / 2 - 0.5);
      y += share;
    }
    trace(ladder, 0)[time] = height;
    trace(ladder, 1)[time] = tilt;
  }
}

double* StepTwo::trace(std::size_t ladder, std::size_t probe) {
  return traces_.data() + (ladder * probe_count + probe) * schedule_.times.size();
}

const LadderRecords& StepTwo::measure(const RadialLadders& ladders, std::size_t first, std::size_t end) {
  part_.clear();
  for (std::size_t ladder = first; ladder < end; ++ladder) {
    for (std::size_t i = ladders.offset[ladder]; i < ladders.offset[ladder + 1]; ++i) {
      part_.q.push_back(ladders.q[i]);
      part_.step.push_back(ladders.step[i]);
      part_.dy.push_back(ladders.dy[i]);
    }
    part_.trial.push_back(ladders.trial[ladder]);
    part_.weight.push_back(ladders.weight[ladder]);
    part_.offset.push_back(part_.q.size());
  }
  metropolis_.measure(part_, records_);
  return records_;
}

}  // namespace bfkl
