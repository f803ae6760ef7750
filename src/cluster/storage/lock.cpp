#include "cluster/storage/lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <fstream>
#include <map>
#include <random>
#include <sstream>
#include <stdexcept>
#include <utility>
#include <vector>

#include "runtime/log.hpp"
#include "runtime/stop.hpp"

namespace bfkl {
namespace {

constexpr double touch_seconds = 1;
constexpr double silence_of_the_dead = 45;  // seconds

/// Ranks outlive a killed mpirun by a second or so.
constexpr double patience_seconds = 2;

std::string first_line(const Path& path) {
  std::string line;
  std::getline(std::ifstream(path), line);
  return line;
}

/// In clock ticks since boot, which tells a process from a later one with its number. Empty if it is dead.
std::string process_start(const std::string& pid) {
  const std::string stat = first_line("/proc/" + pid + "/stat");
  std::istringstream fields(stat.substr(stat.rfind(')') + 1));
  std::string field;
  fields >> field;
  if (field == "Z" || field == "X") return "";
  for (int number = 3; number < 22; ++number) fields >> field;
  return field;
}

/// Equal for processes that can see each other in /proc: containers may share a host name, and users may be
/// hidden from one another.
std::string process_space() {
  std::error_code ignored;
  const std::string identity =
      fmt::format("{} {} {}", first_line("/proc/sys/kernel/random/boot_id"),
                  std::filesystem::read_symlink("/proc/self/ns/pid", ignored).string(), getuid());
  return fmt::format("{:016x}", checksum(bytes_of(identity)));
}

/// Its file is named lock.SPACE.PID.START.HOST.
struct Claim {
  std::string space;
  std::string pid;
  std::string start;
  std::string host;
  Path file;
  double touched = 0;

  std::string holder() const { return fmt::format("process {} on {}", pid, host); }
};

Claim own_claim() {
  const std::string pid = std::to_string(getpid());
  return {process_space(), pid, process_start(pid), host_name(), {}};
}

std::vector<Claim> claims_in(const Path& folder) {
  std::vector<Claim> claims;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
    if (!is_lock_file(entry.path())) continue;
    Claim claim;
    claim.file = entry.path();
    std::istringstream name(claim.file.filename().string().substr(std::string("lock.").size()));
    for (std::string* field : {&claim.space, &claim.pid, &claim.start}) std::getline(name, *field, '.');
    std::getline(name, claim.host);
    try {
      // Opening it makes NFS ask the server for the time stamp.
      claim.touched = File(claim.file, File::Mode::read).modified_seconds();
      claims.push_back(claim);
    } catch (const std::system_error& error) {
      if (std::filesystem::exists(claim.file, ignored)) throw;
    }
  }
  return claims;
}

bool is_local(const Claim& claim) {
  static const Claim own = own_claim();
  return claim.space == own.space && claim.host == own.host && !claim.start.empty();
}

/// Tells the living from the dead by watching their claims.
class Watch {
 public:
  enum class State { alive, dead, unknown };

  /// A holder on another host is dead once its file has stayed untouched for `seconds`.
  explicit Watch(double seconds) : seconds_(seconds) {}

  State state_of(const Claim& claim) {
    if (is_local(claim)) return process_start(claim.pid) == claim.start ? State::alive : State::dead;
    const Sighting& first =
        first_seen_.emplace(claim.file, Sighting{claim.touched, elapsed_seconds()}).first->second;
    if (claim.touched != first.touched) return State::alive;
    return elapsed_seconds() - first.when > seconds_ ? State::dead : State::unknown;
  }

 private:
  struct Sighting {
    double touched = 0;
    double when = 0;
  };
  double seconds_;
  std::map<Path, Sighting> first_seen_;
};

/// Leaves `file` in place if no rival may be alive, and otherwise returns one: a living one if there is any.
std::optional<Claim> try_to_claim(const Path& file, Watch& watch) {
  std::error_code error;
  std::filesystem::create_directory(file.parent_path(), error);
  if (error) throw std::system_error(error, "cannot create " + file.parent_path().string());
  File(file, File::Mode::replace).close();
  std::optional<Claim> rival;
  for (const Claim& claim : claims_in(file.parent_path())) {
    if (claim.file == file) continue;
    const Watch::State state = watch.state_of(claim);
    if (state == Watch::State::dead) {
      std::filesystem::remove(claim.file);
    } else if (!rival || state == Watch::State::alive) {
      rival = claim;
    }
  }
  if (rival) std::filesystem::remove(file);
  return rival;
}

}  // namespace

Lock::Lock(const Path& folder) {
  const Claim own = own_claim();
  file_ = folder / fmt::format("lock.{}.{}.{}.{}", own.space, own.pid, own.start, own.host);
  acquire();
  toucher_ = repeat_every(touch_seconds, [this] { utimensat(AT_FDCWD, file_.c_str(), nullptr, 0); });
}

Lock::~Lock() {
  unlink(file_.c_str());
  rmdir(file_.parent_path().c_str());
}

void Lock::check_held() const {
  if (!std::filesystem::exists(file_)) {
    throw std::runtime_error(
        fmt::format("{} was removed, or taken over by another run", file_.parent_path().string()));
  }
}

void Lock::acquire() {
  const double start = elapsed_seconds();
  Watch watch(silence_of_the_dead);
  bool has_explained = false;
  std::minstd_rand jitter(std::random_device{}());
  while (const std::optional<Claim> rival = try_to_claim(file_, watch)) {
    const bool alive = watch.state_of(*rival) == Watch::State::alive;
    if (alive && elapsed_seconds() > start + patience_seconds) {
      throw std::runtime_error(
          fmt::format("another run ({}) is using {}; wait for it, or choose another --output",
                      rival->holder(), file_.parent_path().string()));
    }
    if (!alive && !std::exchange(has_explained, true)) {
      log_info(fmt::format("waiting up to {} s to see whether {} still lives", silence_of_the_dead,
                           rival->holder()));
    }
    throw_if_stop_requested();
    // Runs that start together withdraw together, so they must not come back together.
    std::this_thread::sleep_for(std::chrono::milliseconds(20 + jitter() % 100));
  }
}

std::string host_name() {
  std::array<char, 128> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

bool is_lock_file(const Path& path) {
  return path.filename().string().starts_with("lock.");
}

std::optional<std::string> lock_holder(const Path& folder) {
  constexpr double seconds_to_watch = 6;
  for (Watch watch(seconds_to_watch);; std::this_thread::sleep_for(std::chrono::milliseconds(100))) {
    bool is_in_doubt = false;
    for (const Claim& claim : claims_in(folder)) {
      const Watch::State state = watch.state_of(claim);
      if (state == Watch::State::alive) return claim.holder();
      is_in_doubt = is_in_doubt || state == Watch::State::unknown;
    }
    if (!is_in_doubt) return std::nullopt;
  }
}

}  // namespace bfkl
