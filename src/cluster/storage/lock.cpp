#include "cluster/storage/lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <ctime>
#include <fstream>
#include <map>
#include <random>
#include <sstream>
#include <stdexcept>
#include <vector>

#include "scan/plan/log.hpp"
#include "scan/plan/stop.hpp"

namespace bfkl {
namespace {

constexpr std::chrono::seconds touch_period(3);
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
  std::array<char, 128> host{};
  gethostname(host.data(), host.size() - 1);
  const std::string pid = std::to_string(getpid());
  return {process_space(), pid, process_start(pid), host.data(), {}};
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

bool is_dead(const Claim& claim, double now) {
  return is_local(claim) ? process_start(claim.pid) != claim.start
                         : now - claim.touched > silence_of_the_dead;
}

/// Leaves `file` in place if no rival may be alive, and otherwise returns one.
std::optional<Claim> try_to_claim(const Path& file) {
  std::error_code error;
  std::filesystem::create_directory(file.parent_path(), error);
  if (error) throw std::system_error(error, "cannot create " + file.parent_path().string());
  const double now = File(file, File::Mode::replace).modified_seconds();
  for (const Claim& claim : claims_in(file.parent_path())) {
    if (claim.file == file) continue;
    const bool dead = is_dead(claim, now);
    std::filesystem::remove(dead ? claim.file : file);
    if (!dead) return claim;
  }
  return std::nullopt;
}

}  // namespace

Lock::Lock(const Path& folder) {
  const Claim own = own_claim();
  file_ = folder / fmt::format("lock.{}.{}.{}.{}", own.space, own.pid, own.start, own.host);
  acquire();
  toucher_ = std::thread([this] { keep_touching(); });
}

Lock::~Lock() {
  {
    const std::lock_guard guard(mutex_);
    released_ = true;
  }
  releasing_.notify_one();
  toucher_.join();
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
  std::map<Path, double> first_seen;
  std::minstd_rand jitter(std::random_device{}());
  while (const std::optional<Claim> rival = try_to_claim(file_)) {
    const auto [seen, is_new] = first_seen.emplace(rival->file, rival->touched);
    const bool alive = is_local(*rival) || seen->second != rival->touched;
    if (alive && elapsed_seconds() > start + patience_seconds) {
      throw std::runtime_error(
          fmt::format("another run ({}) is using {}; wait for it, or choose another --output",
                      rival->holder(), file_.parent_path().string()));
    }
    if (is_new && !alive) {
      log_info(fmt::format("waiting up to {} s to see whether {} still lives", silence_of_the_dead,
                           rival->holder()));
    }
    throw_if_stop_requested();
    // Runs that start together withdraw together, so they must not come back together.
    std::this_thread::sleep_for(std::chrono::milliseconds(20 + jitter() % 100));
  }
}

void Lock::keep_touching() {
  std::unique_lock guard(mutex_);
  while (!releasing_.wait_for(guard, touch_period, [this] { return released_; })) {
    utimensat(AT_FDCWD, file_.c_str(), nullptr, 0);
  }
}

bool is_lock_file(const Path& path) {
  return path.filename().string().starts_with("lock.");
}

std::optional<std::string> lock_holder(const Path& folder) {
  for (const Claim& claim : claims_in(folder)) {
    if (!is_dead(claim, static_cast<double>(std::time(nullptr)))) return claim.holder();
  }
  return std::nullopt;
}

}  // namespace bfkl
