// A user's observable as machine code in this process.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "bfkl/own_observable.hpp"
#include "measure/own/own_results.hpp"

namespace bfkl {

/// It is loaded from memory, so ranks need neither the file nor a shared folder, and editing the file cannot
/// touch a run. It stays loaded until the process ends.
class OwnLibrary {
 public:
  /// From the bytes of a shared library. This runs its static constructors. Throws OwnObservableError.
  explicit OwnLibrary(std::string code);

  const std::string& code() const { return code_; }
  const own::abi::Module& module() const { return *module_; }

 private:
  std::string code_;
  const own::abi::Module* module_;
};

/// One object of the user's type, for one thread. Whatever goes wrong in it is an OwnObservableError.
class OwnInstance {
 public:
  struct Entry {
    std::size_t result;
    double x;
    double factor;
  };

  explicit OwnInstance(const OwnLibrary& library);
  OwnInstance(const OwnInstance&) = delete;
  OwnInstance& operator=(const OwnInstance&) = delete;
  ~OwnInstance();

  const std::vector<OwnResult>& declared() const { return declared_; }

  /// What the observable fills in for this event, until the next call.
  std::span<const Entry> entries_for(const own::abi::EventData& event);

 private:
  static std::size_t declare(void* self, const own::abi::Declaration* declaration) noexcept;
  static void fill(void* self, std::size_t result, double x, double factor) noexcept;
  static void fail(void* self, const char* message) noexcept;

  const own::abi::Module& module_;
  const own::abi::Host host_{this, declare, fill, fail};
  std::vector<OwnResult> declared_;
  std::vector<Entry> entries_;
  std::optional<std::string> failure_;
  void* object_ = nullptr;
};

}  // namespace bfkl
