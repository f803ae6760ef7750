// Preloaded into the program, this holds each rank after its first write to a journal, while the file $GATE
// exists and the rank has not been signalled. So a test can interrupt a run part of the way through, however
// slow it is.
#define _GNU_SOURCE
#include <dlfcn.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/uio.h>
#include <unistd.h>

static atomic_int journal_writes;
static atomic_int signalled;
static void (*program_handlers[NSIG])(int);

static void note_signal(int number) {
  program_handlers[number](number);
  signalled = 1;
}

int sigaction(int number, const struct sigaction* action, struct sigaction* old) {
  int (*real)(int, const struct sigaction*, struct sigaction*) = dlsym(RTLD_NEXT, "sigaction");
  if ((number != SIGUSR1 && number != SIGTERM) || !action || (action->sa_flags & SA_SIGINFO) ||
      action->sa_handler == SIG_DFL || action->sa_handler == SIG_IGN || action->sa_handler == note_signal) {
    return real(number, action, old);
  }
  struct sigaction noting = *action;
  program_handlers[number] = action->sa_handler;
  noting.sa_handler = note_signal;
  return real(number, &noting, old);
}

static int is_journal(int file) {
  char link[32];
  char name[4096] = {0};
  snprintf(link, sizeof link, "/proc/self/fd/%d", file);
  const ssize_t length = readlink(link, name, sizeof name - 1);
  return length > 8 && strcmp(name + length - 8, ".records") == 0;
}

static void wait_at_gate(int file) {
  const char* gate = getenv("GATE");
  if (!gate || !is_journal(file) || journal_writes++ == 0) return;
  while (!signalled && access(gate, F_OK) == 0) usleep(20000);
}

ssize_t writev(int file, const struct iovec* parts, int count) {
  wait_at_gate(file);
  return syscall(SYS_writev, file, parts, count);
}
