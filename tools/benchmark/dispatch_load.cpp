// Loads the real dispatcher as a large job would. Every other rank says at once that it has finished its task
// of about a second, so each task costs rank 0 one report and one answer. Usage: mpirun -n RANKS
// dispatch_load TASKS. It writes a journal into the working folder, and prints JSON.
#include <cstdio>
#include <string>
#include <vector>

#include "cluster/parallel/dispatch.hpp"
#include "scan/input/reader.hpp"

namespace {

using namespace bfkl;

void pretend_to_work(World& world) {
  for (Report report;;) {
    report.idle = true;
    Message answer = world.ask(pack_report(report), false);
    if (answer.take<Order>() == Order::leave) return;
    report.written.clear();
    for (const Task& task : answer.take_list<std::vector<Task>>())
      report.written.push_back({{.chain = task.chain, .point = task.point, .finished = true}, {}});
  }
}

void dispatch(World& world, const std::string& tasks) {
  const std::string input = "[scan]\nalpha_s = 0.1\nY = 50\nsamples = 3e6\nchains = " + tasks;
  const Manifest manifest{parse_input(input, "load.toml"), current_arithmetic(), ""};
  const Workspace workspace("load.h5");
  create_directory(workspace.folder());
  Plan plan(manifest.config, {}, {});
  WorkerPool pool(manifest, workspace, 0, 1);
  std::vector<Piece> written;
  world.end_phase("plan");
  dispatch_tasks(world, pool, 1, plan, [&](const Piece& piece) { written.push_back(piece); });
  world.end_phase("dispatch");
  std::puts(world.phases_json().c_str());
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) throw std::runtime_error("usage: mpirun -n RANKS dispatch_load TASKS");
  Watchdog watchdog;
  World world(watchdog);
  world.is_root() ? dispatch(world, argv[1]) : pretend_to_work(world);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
