// Linked into a bot in C or C++, so that a crash names its line. It compiles as either.
#include <backtrace.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static char folder[4096];
static char signal_stack[1 << 17];
static int lines_left = 10;

static void ignore_error(void* data, const char* message, int error) {}

static int tell_frame(void* data, uintptr_t address, const char* file, int line, const char* name) {
  if (file == NULL || strstr(file, ".snakepit/") != NULL) return 0;
  if (strncmp(file, folder, strlen(folder)) != 0) return 0;
  dprintf(STDERR_FILENO, "    at %s:%d\n", file, line);
  return --lines_left == 0;
}

static void tell_crash(int number) {
  // What aborts has said why.
  if (number != SIGABRT) dprintf(STDERR_FILENO, "%s\n", strsignal(number));
  struct backtrace_state* state = backtrace_create_state(NULL, 0, ignore_error, NULL);
  if (state != NULL) backtrace_full(state, 0, tell_frame, ignore_error, NULL);
  raise(number);
}

__attribute__((constructor)) static void watch_for_crashes(void) {
  if (getcwd(folder, sizeof folder) == NULL) return;
  // The bot's own stack may be what has run out.
  stack_t stack = {.ss_sp = signal_stack, .ss_flags = 0, .ss_size = sizeof signal_stack};
  sigaltstack(&stack, NULL);
  struct sigaction action;
  memset(&action, 0, sizeof action);
  action.sa_handler = tell_crash;
  action.sa_flags = SA_ONSTACK | SA_RESETHAND;
  const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
  for (size_t i = 0; i < sizeof crashes / sizeof *crashes; ++i)
    sigaction(crashes[i], &action, NULL);
}
