#include "scan/input/text_file.hpp"

#include <fcntl.h>
#include <pwd.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <system_error>

namespace bfkl::input {
namespace {

namespace fs = std::filesystem;

/// Such as /dev/stdin, /dev/fd/63 for a shell's <(...), or /proc/self/fd/0.
bool is_descriptor(const fs::path& name) {
  const std::string folder = name.lexically_normal().parent_path().string();
  return folder == "/dev" || folder == "/dev/fd" || (folder.starts_with("/proc/") && folder.ends_with("/fd"));
}

std::string reason_for(int error, const fs::path& path) {
  std::error_code ignored;
  if (error == ENOENT && is_symlink(path, ignored))
    return "it is a symbolic link to " + read_symlink(path, ignored).string() + ", which leads to no file";
  // mpirun passes on standard input, and no other descriptor.
  if (error == ENOENT && is_descriptor(path))
    return "that descriptor is not open here; under mpirun, pipe the text to /dev/stdin instead";
  return std::generic_category().message(error);
}

/// Stops once there are more than `most_bytes`. Returns errno, or 0.
int read_to_end(int descriptor, std::size_t most_bytes, std::string& bytes) {
  std::array<char, 1 << 14> block{};
  while (bytes.size() <= most_bytes) {
    const ssize_t count = read(descriptor, block.data(), block.size());
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return errno;
    if (count > 0) bytes.append(block.data(), static_cast<std::size_t>(count));
  }
  return 0;
}

}  // namespace

std::string with_home(const std::string& name, const Place& place) {
  const std::size_t slash = name.find('/');
  if (!name.starts_with('~') || slash == std::string::npos) return name;
  const std::string user = name.substr(1, slash - 1);
  const char* home = std::getenv("HOME");
  if (user.empty() && home != nullptr && *home != '\0') return home + name.substr(slash);
  if (const passwd* account = user.empty() ? getpwuid(getuid()) : getpwnam(user.c_str()))
    return account->pw_dir + name.substr(slash);
  if (user.empty()) refuse(place, "~ stands for the home folder, but HOME is not set");
  return name;
}

fs::path find_file(const std::string& name, const fs::path& input_name, const Place& place) {
  if (name.empty() || name.find('\0') != std::string::npos) refuse(place, "must name a file");
  fs::path path = with_home(name, place);
  if (path.is_absolute() || is_descriptor(input_name)) return path;
  fs::path beside_input = input_name.parent_path() / path;
  std::error_code ignored;
  if (exists(symlink_status(beside_input, ignored))) return beside_input;
  fs::path beside_target = canonical(input_name, ignored).parent_path() / path;
  if (beside_target.is_absolute() && exists(beside_target, ignored)) return beside_target;
  const bool is_override = place.line == 0;
  return is_override && exists(path, ignored) ? path : beside_input;
}

std::string read_text_file(const std::string& path, std::size_t most_bytes, const Place& place,
                           const std::string& failure) {
  // Opening /dev/stdin anew fails where it is a socket, as under ssh, or another user's pipe.
  const bool is_standard_input = path == "/dev/stdin";
  const int descriptor = is_standard_input ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  std::string bytes;
  const int error = descriptor < 0 ? errno : read_to_end(descriptor, most_bytes, bytes);
  if (descriptor >= 0 && !is_standard_input) close(descriptor);
  if (error != 0) refuse(place, failure + ": " + reason_for(error, path));
  if (bytes.size() > most_bytes)
    refuse(place, "larger than " + std::to_string(most_bytes >> 20) + " MiB, the limit for an input");
  return bytes;
}

}  // namespace bfkl::input
