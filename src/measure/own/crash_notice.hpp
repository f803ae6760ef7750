// Says whose fault it is when a user's code crashes. The process still dies of its signal.
#pragma once

namespace bfkl {

/// While one lives, its thread is running the user's code.
class CrashNotice {
 public:
  CrashNotice();
  CrashNotice(const CrashNotice&) = delete;
  CrashNotice& operator=(const CrashNotice&) = delete;
  ~CrashNotice();
};

}  // namespace bfkl
