#include "app/event_stream.hpp"

#include <fmt/format.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <csignal>
#include <new>
#include <random>

#include "app/terminal.hpp"
#include "cluster/storage/result_file.hpp"
#include "cluster/storage/workspace.hpp"

namespace bfkl {
namespace {

[[noreturn]] void refuse_event_file(const Path& output, const char* cause) {
  throw InputError(fmt::format("cannot write {}: {}", output.string(), cause));
}

}  // namespace

class EventStream::Compressor {
 public:
  /// The quickest level: the digits of random numbers gain little from the slower ones.
  Compressor() {
    constexpr int gzip_window = 16 + MAX_WBITS;
    if (deflateInit2(&state_, Z_BEST_SPEED, Z_DEFLATED, gzip_window, MAX_MEM_LEVEL, Z_DEFAULT_STRATEGY) !=
        Z_OK)
      throw std::bad_alloc();
  }
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;
  ~Compressor() { deflateEnd(&state_); }

  void add(std::string_view text, bool is_last, EventStream& stream) {
    state_.next_in = reinterpret_cast<const Bytef*>(text.data());
    state_.avail_in = static_cast<uInt>(text.size());
    do {
      state_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
      state_.avail_out = static_cast<uInt>(buffer_.size());
      deflate(&state_, is_last ? Z_FINISH : Z_NO_FLUSH);
      stream.write({buffer_.data(), buffer_.size() - state_.avail_out});
    } while (state_.avail_out == 0);
  }

 private:
  z_stream state_{};
  std::array<char, 1 << 16> buffer_{};
};

EventStream::EventStream(const Path& output, bool overwrite) {
  if (is_hdf5_file(output)) refuse_event_file(output, "it is a result file, which export never replaces");
  for (const char* extension : {".bz2", ".xz", ".zst", ".root", ".h5"}) {
    if (output.extension() == extension)
      refuse_event_file(
          output, "export writes plain text or gzip; choose a name such as events.hepmc or events.hepmc.gz");
  }
  if (output.extension() == ".gz") compressor_ = std::make_unique<Compressor>();
  std::error_code ignored;
  if (output == "-" || is_fifo(output, ignored) || is_character_file(output, ignored)) {
    // There is nothing to clear away, and a signal must end a wait for the reader.
    std::signal(SIGINT, SIG_DFL);
    std::signal(SIGTERM, SIG_DFL);
    if (output != "-") file_.emplace(output, File::Mode::replace);
    return;
  }
  target_ = Workspace(output).output();  // behind any symbolic links
  check_writable(target_);
  if (!overwrite && exists(target_))
    refuse_event_file(output, "it exists. Choose another --output, or replace it with --overwrite");
  pending_ = folder_of(target_) / fmt::format("bfklmpi-export-{:08x}.tmp", std::random_device{}());
  file_.emplace(pending_, File::Mode::create_new);
}

EventStream::~EventStream() {
  if (!pending_.empty()) unlink(pending_.c_str());
}

void EventStream::append(std::string_view text) {
  if (!compressor_) return write(text);
  compressor_->add(text, false, *this);
}

void EventStream::publish() {
  if (compressor_) compressor_->add("", true, *this);
  if (file_) file_->close();
  if (!pending_.empty()) move_into_place(pending_, target_);
}

void EventStream::write(std::string_view bytes) {
  if (bytes.empty()) return;
  if (!file_) return print(bytes);
  file_->append({std::as_bytes(std::span(bytes))});
}

}  // namespace bfkl
