#include "cluster/storage/output.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <string>
#include <system_error>

#include "scan/input/reader.hpp"

namespace bfkl {
namespace {

constexpr int most_links = 40;

std::string shown(const Path& name) {
  return name == "-" ? "to standard output" : name.string();
}

[[noreturn]] void refuse_output(const Path& name, const std::string& cause) {
  throw InputError(fmt::format("cannot write {}: {}", shown(name), cause));
}

bool is_open_for_writing(int descriptor) {
  const int flags = fcntl(descriptor, F_GETFL);
  return flags >= 0 && (flags & O_ACCMODE) != O_RDONLY;
}

/// The open file that a name such as -, /dev/stdout or /dev/fd/63 stands for.
std::optional<int> descriptor_named(Path name) {
  if (name == "-") return STDOUT_FILENO;
  std::error_code ignored;
  const Path descriptors = std::filesystem::canonical("/proc/self/fd", ignored);
  for (int links = 0; links < most_links && is_symlink(name, ignored); ++links) {
    if (canonical(folder_of(name), ignored) == descriptors) return std::stoi(name.filename().string());
    name = name.parent_path() / read_symlink(name, ignored);
  }
  return std::nullopt;
}

/// Root may write any file, but should respect the user's wish all the same.
bool is_protected(const Path& file) {
  struct stat status {};
  return stat(file.c_str(), &status) == 0 &&
         ((status.st_mode & 0222) == 0 || access(file.c_str(), W_OK) != 0);
}

}  // namespace

void occupy_standard_streams() {
  for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
    if (fcntl(stream, F_GETFD) < 0) open("/dev/null", stream == STDERR_FILENO ? O_WRONLY : O_RDONLY);
  }
}

bool standard_output_is_closed() {
  return !is_open_for_writing(STDOUT_FILENO);
}

Path follow_links(Path path) {
  std::error_code ignored;
  for (int links = 0; links < most_links && is_symlink(path, ignored); ++links)
    path = path.parent_path() / read_symlink(path);
  return path;
}

bool is_stream(const Path& name) {
  std::error_code ignored;
  return descriptor_named(name) || is_fifo(name, ignored) || is_character_file(name, ignored);
}

void check_replaceable(const Path& file) {
  const Path folder = folder_of(file);
  std::error_code error;
  const std::filesystem::file_status status = std::filesystem::status(file, error);
  if (!status_known(status)) refuse_output(file, error.message());
  if (!file.has_filename() || is_directory(status)) refuse_output(file, "it names a folder, not a file");
  if (exists(status) && !is_regular_file(status)) refuse_output(file, "it is not a regular file");
  if (!is_directory(folder))
    refuse_output(file, fmt::format("the folder {} does not exist", folder.string()));
  if (access(folder.c_str(), W_OK | X_OK) != 0)
    refuse_output(file,
                  fmt::format("the folder {} is not writable ({})", folder.string(), std::strerror(errno)));
  if (is_protected(file)) refuse_output(file, "it is write-protected. Choose another name, or use chmod u+w");
}

void inherit_access(const Path& file, const Path& model) {
  struct stat status {};
  if (stat(model.c_str(), &status) != 0) return;
  // Only root may give a file away, and some file systems have no modes.
  const bool keeps_group = chown(file.c_str(), status.st_uid, status.st_gid) == 0 ||
                           chown(file.c_str(), static_cast<uid_t>(-1), status.st_gid) == 0;
  // Another group gets no more than everybody.
  const mode_t withheld = keeps_group ? 0 : S_IRWXG & ~((status.st_mode & S_IRWXO) << 3);
  chmod(file.c_str(), status.st_mode & 07777 & ~withheld);
}

void replace_file(const Path& complete, const Path& target) {
  if (is_protected(target))
    throw std::runtime_error(fmt::format("cannot write {}: it is write-protected", target.string()));
  inherit_access(complete, target);
  move_into_place(complete, target);
}

template <class Action>
void Output::naming_failure(const Action& action) const try {
  action();
} catch (const std::system_error& error) {
  throw std::system_error(error.code(), "cannot write " + shown(name_));
}

void Output::check(const Path& name) {
  if (const std::optional<int> descriptor = descriptor_named(name)) {
    if (!is_open_for_writing(*descriptor)) refuse_output(name, "it is closed");
  } else if (is_stream(name)) {
    if (access(name.c_str(), W_OK) != 0) refuse_output(name, "it is not writable");
  } else {
    check_replaceable(follow_links(name));
  }
}

Output::Output(const Path& name) : name_(name) {
  check(name);
  naming_failure([&] {
    if (const std::optional<int> descriptor = descriptor_named(name)) {
      file_.emplace(name, *descriptor);  // which keeps its place in a file that the shell opened with >>
    } else if (is_stream(name)) {
      file_.emplace(name, File::Mode::replace);
    } else {
      const Path target = follow_links(name);
      pending_.emplace(folder_of(target) / fmt::format("bfklmpi-{}.tmp", new_name()));
      file_.emplace(pending_->path(), File::Mode::create_new);
      inherit_access(pending_->path(), target);
    }
  });
}

void Output::append(std::string_view text) {
  naming_failure([&] { file_->append({bytes_of(text)}); });
}

void Output::publish() {
  naming_failure([&] {
    file_->close();
    if (pending_) replace_file(pending_->path(), follow_links(name_));
  });
}

}  // namespace bfkl
