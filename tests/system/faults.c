// Preloaded into the program, this plays a file system with the fault that $FAULT names.
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static int has_fault(const char* name) {
  const char* fault = getenv("FAULT");
  return fault && strcmp(fault, name) == 0;
}

int flock(int file, int operation) {
  if (!has_fault("no-flock")) return (int)syscall(SYS_flock, file, operation);
  errno = ENOLCK;
  return -1;
}

// The merge begins by reserving its space.
int fallocate(int file, int mode, off_t start, off_t size) {
  if (has_fault("time-is-up-in-merge")) raise(SIGUSR1);
  if (!has_fault("no-fallocate")) return (int)syscall(SYS_fallocate, file, mode, start, size);
  errno = EOPNOTSUPP;
  return -1;
}

ssize_t pwrite(int file, const void* data, size_t size, off_t start) {
  if (has_fault("lost-writes") && size > 100000) return (ssize_t)size;
  return syscall(SYS_pwrite64, file, data, size, start);
}

ssize_t pwrite64(int file, const void* data, size_t size, off64_t start) {
  return pwrite(file, data, size, start);
}
