#include "cluster/storage/file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <random>
#include <system_error>
#include <utility>
#include <vector>

namespace bfkl {
namespace {

int open_flags(File::Mode mode) {
  if (mode == File::Mode::read) return O_RDONLY;
  if (mode == File::Mode::update) return O_RDWR;
  if (mode == File::Mode::append) return O_WRONLY | O_CREAT | O_APPEND;
  return O_WRONLY | O_CREAT | (mode == File::Mode::create_new ? O_EXCL : O_TRUNC);
}

}  // namespace

File::File(Path path, Mode mode)
    : path_(std::move(path)), descriptor_(::open(path_.c_str(), open_flags(mode) | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail(mode == Mode::read ? "read" : "write");
}

File::File(Path name, int descriptor)
    : path_(std::move(name)), descriptor_(fcntl(descriptor, F_DUPFD_CLOEXEC, 0)) {
  if (descriptor_ < 0) fail("write");
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::uint64_t File::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return static_cast<std::uint64_t>(status.st_size);
}

std::uint64_t File::position() const {
  const off_t position = lseek(descriptor_, 0, SEEK_CUR);
  if (position < 0) fail("write");
  return static_cast<std::uint64_t>(position);
}

double File::modified_seconds() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return static_cast<double>(status.st_mtim.tv_sec) + 1e-9 * static_cast<double>(status.st_mtim.tv_nsec);
}

bool File::read(std::uint64_t position, std::span<std::byte> bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = pread(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(position));
    if (count == 0) return false;
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) fail("read");
    position += static_cast<std::uint64_t>(count);
    bytes = bytes.subspan(static_cast<std::size_t>(count));
  }
  return true;
}

std::string File::read_all() const {
  std::string text(size(), '\0');
  if (!read(0, std::as_writable_bytes(std::span(text)))) text.clear();
  return text;
}

void File::append(const std::vector<Bytes>& parts) {
  std::vector<iovec> left;
  for (const Bytes part : parts) {
    if (!part.empty()) left.push_back({const_cast<std::byte*>(part.data()), part.size()});
  }
  while (!left.empty()) {
    const ssize_t count = writev(descriptor_, left.data(), std::min(static_cast<int>(left.size()), IOV_MAX));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0 && errno == EAGAIN) {  // a full pipe that another program has made non-blocking
      pollfd room{descriptor_, POLLOUT, 0};
      poll(&room, 1, -1);
      continue;
    }
    if (count < 0) fail("write");
    auto written = static_cast<std::size_t>(count);
    for (iovec& part : left) {
      const std::size_t used = std::min(written, part.iov_len);
      part = {static_cast<std::byte*>(part.iov_base) + used, part.iov_len - used};
      written -= used;
    }
    std::erase_if(left, [](const iovec& part) { return part.iov_len == 0; });
  }
}

void File::reserve() {
  // Not posix_fallocate, which falls back on writing every block.
  const bool failed = fallocate(descriptor_, 0, 0, static_cast<off_t>(size())) != 0;
  if (failed && (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)) fail("write");
}

void File::sync() const {
  // Some file systems cannot sync, folders above all.
  if (fsync(descriptor_) != 0 && errno != EINVAL && errno != ENOTSUP && errno != ENOSYS) fail("write");
}

bool File::can_be_locked() const {
  struct flock first_byte {};
  first_byte.l_type = F_RDLCK;
  first_byte.l_len = 1;
  return fcntl(descriptor_, F_SETLK, &first_byte) == 0;  // closing the file releases it
}

void File::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0 && errno != EINTR) fail("write");
}

void File::fail(const char* action) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          fmt::format("cannot {} {}", action, path_.string()));
}

ScratchFile::~ScratchFile() {
  unlink(path_.c_str());
}

std::string new_name() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}", source(), source());
}

void move_into_place(const Path& from, const Path& to) {
  File(from, File::Mode::update).sync();
  std::filesystem::rename(from, to);
  if (access(folder_of(to).c_str(), R_OK) == 0) File(folder_of(to), File::Mode::read).sync();
}

void write_atomically(const Path& path, const std::string& text) {
  File file(Path(path) += ".tmp", File::Mode::replace);
  file.append({bytes_of(text)});
  file.close();
  move_into_place(file.path(), path);
}

Path folder_of(const Path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

}  // namespace bfkl
