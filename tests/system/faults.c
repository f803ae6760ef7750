// Preloaded into the program, this plays a machine with the fault that $FAULT names. With $HOLD_AT, it also keeps
// a run from getting further once its journals hold that many bytes, until a signal asks for a stop, or the file
// $RELEASE exists.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

static int has_fault(const char* name) {
  const char* fault = getenv("FAULT");
  return fault && strcmp(fault, name) == 0;
}

// Of a fault such as killed-at-write-7; otherwise 0.
static long number_of_fault(const char* name) {
  const char* fault = getenv("FAULT");
  return fault && strncmp(fault, name, strlen(name)) == 0 ? atol(fault + strlen(name)) : 0;
}

static int ends_in(int file, const char* ending, char path[PATH_MAX]) {
  char link[64];
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  const ssize_t size = readlink(link, path, PATH_MAX - 1);
  path[size < 0 ? 0 : size] = 0;
  return strlen(path) >= strlen(ending) && strcmp(path + strlen(path) - strlen(ending), ending) == 0;
}

int flock(int file, int operation) {
  if (!has_fault("no-flock")) return (int)syscall(SYS_flock, file, operation);
  errno = ENOLCK;
  return -1;
}

int fcntl(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  if (!has_fault("no-locks") || (command != F_SETLK && command != F_SETLKW))
    return (int)syscall(SYS_fcntl, file, command, argument);
  errno = ENOLCK;
  return -1;
}

int fcntl64(int file, int command, ...) __attribute__((alias("fcntl")));

// The merge begins by reserving its space.
int fallocate(int file, int mode, off_t start, off_t size) {
  if (has_fault("time-is-up-in-merge")) raise(SIGUSR1);
  if (!has_fault("no-fallocate")) return (int)syscall(SYS_fallocate, file, mode, start, size);
  errno = EOPNOTSUPP;
  return -1;
}

ssize_t pwrite(int file, const void* data, size_t size, off_t start) {
  static long draft_writes = 0;
  char path[PATH_MAX];
  if (has_fault("lost-writes") && size > 100000) return (ssize_t)size;
  if (ends_in(file, ".draft", path) && ++draft_writes == number_of_fault("killed-at-write-")) raise(SIGKILL);
  return syscall(SYS_pwrite64, file, data, size, start);
}

ssize_t pwrite64(int file, const void* data, size_t size, off64_t start) {
  return pwrite(file, data, size, start);
}

ssize_t pread(int file, void* data, size_t size, off_t start) {
  char path[PATH_MAX];
  if (has_fault("tell-reads") && size > 10000 && ends_in(file, ".h5", path))
    dprintf(STDERR_FILENO, "process %d reads\n", getpid());
  return syscall(SYS_pread64, file, data, size, start);
}

ssize_t pread64(int file, void* data, size_t size, off64_t start) __attribute__((alias("pread")));

// MPI's handles are pointers or integers, and either passes as a pointer.
int MPI_File_open(void* ranks, const char* name, int mode, void* info, void* file) {
  if (has_fault("mpi-io-fails")) return 1;
  if (has_fault("mpi-io-aborts")) _exit(9);
  if (has_fault("frozen-in-merge")) raise(SIGSTOP);
  int (*next)(void*, const char*, int, void*, void*) = dlsym(RTLD_NEXT, "MPI_File_open");
  return next(ranks, name, mode, info, file);
}

// Tag 2 is a report to the root.
int MPI_Isend(const void* data, int count, void* type, int rank, int tag, void* ranks, void* request) {
  static int reports = 0;
  if (has_fault("frozen-at-request") && tag == 2 && ++reports == 1) raise(SIGSTOP);
  int (*next)(const void*, int, void*, int, int, void*, void*) = dlsym(RTLD_NEXT, "MPI_Isend");
  return next(data, count, type, rank, tag, ranks, request);
}

int MPI_Init_thread(int* count, char*** arguments, int wanted, int* given) {
  if (has_fault("frozen-at-start")) raise(SIGSTOP);
  int (*next)(int*, char***, int, int*) = dlsym(RTLD_NEXT, "MPI_Init_thread");
  return next(count, arguments, wanted, given);
}

static void (*stop_handlers[NSIG])(int);
static volatile sig_atomic_t is_stopping = 0;

static void note_stop(int signal) {
  stop_handlers[signal](signal);
  is_stopping = 1;
}

int sigaction(int signal, const struct sigaction* action, struct sigaction* old) {
  int (*next)(int, const struct sigaction*, struct sigaction*) = dlsym(RTLD_NEXT, "sigaction");
  const int is_for_stopping = (signal == SIGUSR1 || signal == SIGTERM) && action && action->sa_handler != SIG_DFL;
  if (!is_for_stopping || !getenv("HOLD_AT")) return next(signal, action, old);
  struct sigaction noting = *action;
  stop_handlers[signal] = action->sa_handler;
  noting.sa_handler = note_stop;
  return next(signal, &noting, old);
}

static long bytes_of_journals(char one[PATH_MAX]) {
  strcpy(strrchr(one, '/'), "/*.records");
  glob_t found;
  struct stat status;
  long bytes = 0;
  if (glob(one, 0, NULL, &found) != 0) return 0;
  for (size_t i = 0; i < found.gl_pathc; ++i) bytes += stat(found.gl_pathv[i], &status) == 0 ? status.st_size : 0;
  globfree(&found);
  return bytes;
}

ssize_t writev(int file, const struct iovec* parts, int count) {
  const ssize_t written = syscall(SYS_writev, file, parts, count);
  char path[PATH_MAX];
  if (has_fault("terminated-in-output") && ends_in(file, ".tmp", path)) raise(SIGTERM);
  const char* limit = getenv("HOLD_AT");
  const char* release = getenv("RELEASE");
  if (written > 0 && limit && ends_in(file, ".records", path) && bytes_of_journals(path) >= atol(limit)) {
    while (!is_stopping && !(release && access(release, F_OK) == 0)) usleep(2000);
  }
  return written;
}
