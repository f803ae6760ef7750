#include "measure/own/own_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cmath>
#include <system_error>
#include <utility>

#include "measure/own/crash_notice.hpp"

namespace bfkl {
namespace {

static_assert(sizeof(Propagator) == 24 && sizeof(Gluon) == 24 && sizeof(Jet) == 32,
              "observables that users have built rely on these layouts");

/// The descriptor stays open: the loader knows a library by this name, and would take the next for the same.
std::string file_in_memory(const std::string& bytes) {
  const int descriptor = memfd_create("observable", MFD_CLOEXEC);
  if (descriptor < 0 || write(descriptor, bytes.data(), bytes.size()) != std::ssize(bytes))
    throw OwnObservableError("cannot be put into memory: " + std::generic_category().message(errno));
  return fmt::format("/proc/self/fd/{}", descriptor);
}

const own::abi::Module* load_module(const std::string& code) {
  const std::string path = file_in_memory(code);
  const CrashNotice notice;
  void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL);
  if (library == nullptr) {
    std::string cause = dlerror();
    if (cause.starts_with(path + ": ")) cause.erase(0, path.size() + 2);
    if (cause.find("GLIBCXX_") != std::string::npos || cause.find("CXXABI_") != std::string::npos) {
      throw OwnObservableError(
          "needs a newer libstdc++ than bfklmpi has loaded. Build it with the compiler that built bfklmpi, "
          "or set "
          "CXX=\"g++ -static-libstdc++\". The loader says: " +
          cause);
    }
    throw OwnObservableError("cannot be loaded as a shared library for this machine: " + cause);
  }
  void* entry_point = dlsym(library, "bfkl_own_observable_1");
  if (entry_point == nullptr)
    throw OwnObservableError("lacks the line BFKL_OWN_OBSERVABLE(NAME), which names its type");
  return reinterpret_cast<const own::abi::Module* (*)()>(entry_point)();
}

}  // namespace

OwnLibrary::OwnLibrary(std::string code) : code_(std::move(code)), module_(load_module(code_)) {}

OwnInstance::OwnInstance(const OwnLibrary& library) : module_(library.module()) {
  const CrashNotice notice;
  object_ = module_.create(&host_);
  if (!failure_ && !entries_.empty())
    failure_ = "fills a result in its constructor, where there is no ladder";
  if (!failure_) return;
  module_.destroy(object_);
  throw OwnObservableError(*failure_);
}

OwnInstance::~OwnInstance() {
  const CrashNotice notice;
  module_.destroy(object_);
}

std::span<const OwnInstance::Entry> OwnInstance::entries_for(const own::abi::EventData& event) {
  entries_.clear();
  failure_.reset();
  const CrashNotice notice;
  module_.fill(&host_, object_, &event);
  if (!failure_) return entries_;
  throw OwnObservableError(fmt::format("{} (at Y = {:g}, on a ladder with {} gluon{})", *failure_, event.Y,
                                       event.gluon_count, event.gluon_count == 1 ? "" : "s"));
}

std::size_t OwnInstance::declare(void* self, const own::abi::Declaration* declaration) noexcept {
  OwnInstance& instance = *static_cast<OwnInstance*>(self);
  const auto& [name, description, units, is_histogram, edges, edge_count] = *declaration;
  if (is_histogram && edge_count < 2)
    instance.failure_ = fmt::format("declares \"{:.64}\", but a histogram needs two edges or more", name);
  instance.declared_.push_back({name, description, units, {edges, edges + edge_count}});
  return instance.declared_.size() - 1;
}

void OwnInstance::fill(void* self, std::size_t result, double x, double factor) noexcept {
  OwnInstance& instance = *static_cast<OwnInstance*>(self);
  if (instance.failure_) return;
  if (result >= instance.declared_.size()) {
    instance.failure_ = "fills a result that is not one of its members";
    return;
  }
  // An infinity lies outside any histogram.
  const OwnResult& declared = instance.declared_[result];
  const bool is_usable = declared.is_mean() ? std::isfinite(x) : !std::isnan(x);
  if (is_usable && std::isfinite(factor)) return instance.entries_.push_back({result, x, factor});
  const double culprit = is_usable ? factor : x;
  instance.failure_ = fmt::format("fills \"{}\" with {}{}", declared.name, is_usable ? "the factor " : "",
                                  std::isnan(culprit) ? "NaN" : fmt::format("{}", culprit));
}

void OwnInstance::fail(void* self, const char* message) noexcept {
  static_cast<OwnInstance*>(self)->failure_ = fmt::format("throws: {:.500}", message);
}

}  // namespace bfkl
