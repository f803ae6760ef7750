#include "app/event_stream.hpp"

#include <fmt/format.h>

#define ZLIB_CONST
#include <zlib.h>

#include <array>
#include <csignal>
#include <new>

#include "cluster/storage/result_file.hpp"
#include "scan/input/encoding.hpp"

namespace bfkl {
namespace {

[[noreturn]] void refuse_event_file(const Path& output, std::string_view cause) {
  throw InputError(fmt::format("cannot write {}: {}", output.string(), cause));
}

}  // namespace

bool is_compressed(const Path& output) {
  return input::lower_case(output.extension().string()) == ".gz";
}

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

  void add(std::string_view text, bool is_last, Output& output) {
    state_.next_in = reinterpret_cast<const Bytef*>(text.data());
    state_.avail_in = static_cast<uInt>(text.size());
    do {
      state_.next_out = reinterpret_cast<Bytef*>(buffer_.data());
      state_.avail_out = static_cast<uInt>(buffer_.size());
      deflate(&state_, is_last ? Z_FINISH : Z_NO_FLUSH);
      output.append({buffer_.data(), buffer_.size() - state_.avail_out});
    } while (state_.avail_out == 0);
  }

 private:
  z_stream state_{};
  std::array<char, 1 << 16> buffer_{};
};

void EventStream::check(const Path& output, bool overwrite) {
  if (is_hdf5_file(output)) refuse_event_file(output, "it is a result file, which export never replaces");
  Output::check(output);
  if (!is_stream(output) && !overwrite && exists(output))
    refuse_event_file(output, "it exists. Choose another --output, or replace it with --overwrite");
}

EventStream::EventStream(const Path& output) {
  if (is_compressed(output)) compressor_ = std::make_unique<Compressor>();
  if (is_stream(output)) {
    // There is nothing to clear away, and a signal must end a wait for the reader.
    std::signal(SIGINT, SIG_DFL);
    std::signal(SIGTERM, SIG_DFL);
  }
  output_.emplace(output);
}

EventStream::~EventStream() = default;

void EventStream::append(std::string_view text) {
  compressor_ ? compressor_->add(text, false, *output_) : output_->append(text);
}

void EventStream::publish() {
  if (compressor_) compressor_->add("", true, *output_);
  output_->publish();
}

}  // namespace bfkl
