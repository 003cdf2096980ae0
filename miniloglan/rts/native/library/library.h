/* What the files of the run-time library share among themselves. They are compiled as one text. */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifndef MAP_NORESERVE /* FreeBSD reserves nothing in any case */
#define MAP_NORESERVE 0
#endif

static struct { wide stack, heap, clock, schedule, findings; boolean allow_exec; } options = {DEFAULT_STACK, DEFAULT_HEAP, -1, 0, -1};
/* The options that go to the screen, and the pipes that lead there. */
static struct { char *place, *events; wide orders, answers; boolean is_open; } screen = {.orders = -1};
/* Past both limits, while a handler of MEMORY OVERFLOW runs. */
static wide reserve;

#ifdef __SANITIZE_ADDRESS__
void __asan_unpoison_memory_region(const volatile void *, size_t);
void __sanitizer_start_switch_fiber(void **, const void *, size_t);
void __sanitizer_finish_switch_fiber(void *, const void **, size_t *);
#define UNPOISON __asan_unpoison_memory_region
#define NOW_ON_STACK(bottom, size) (__sanitizer_start_switch_fiber(0, bottom, size), __sanitizer_finish_switch_fiber(0, 0, 0))
#else
#define UNPOISON(start, size) (void)0
#define NOW_ON_STACK(bottom, size) (void)0
#endif

enum FileState { OPENED, READING, WRITING };
typedef struct Reader Reader;
typedef struct File {
  Record record;
  struct File *next, **previous;
  FILE *stream;
  Reader *reader;
  char *name;
  int kind;
  enum FileState state;
} File;
static File *open_files;
/* What the last fault of input or of a file adds to its message. */
static char detail[LONGEST_NAME_SHOWN + 2 * LONGEST_QUOTED + 200];

STOPS static void run_out_of_memory(void);
static void flush_output(void), close_unreached_files(void);
static void echo_on_screen(const char *bytes, offset count);
static int close_screen(boolean is_interrupted);
static void set_detail(const char *format, ...);
static offset size_of(reference);
static void mark_frame(Frame *);
static char *top_of_running_stack(void);
static void release_unreached_stacks(void);
static boolean close_file(File *);
static FILE *stream_of(reference file, int kind, enum FileState);
static char *text_of(reference array);

/* The sites of the active calls, the innermost first. */
typedef struct { int first; Trail *trail; } Chain;

/* interrupt.c and remains.c. After Ctrl-C the program's place `is_sought` in one of two ways. */
enum { FOR_TESTS = 1, FOR_NOTES };
static void give_way_to_interrupt(Chain), leave_remains(Chain);
#if !KEEPS_RECORDS
static void leave_remains(Chain chain) {}
#endif

/* processes.c or no_processes.c */
static void mark_processes(void), forget_processes(void), release_all_output(void), report_process(FILE *);
static boolean holds_output(const char *bytes, offset count);

/* nodes.c or one_node.c. Only node 0 has the terminal. */
static int node;
typedef union { wide integer; double real; } Input;
static Input forwarded_input(void);
static void forward_output(const char *bytes, offset count);
STOPS static void leave(int status, const char *report);

static inline void *items_of(reference array) { return ARRAY(array) + 1; }

static inline wide as_integer(wide number) { return program.bits == 32 ? (int)number : number; }

typedef int __attribute__((may_alias)) Narrow;
typedef wide __attribute__((may_alias)) Wide;

/* An element of an array of integers or chars; of one of reals, its bits. */
static inline wide integer_at(reference array, offset at) {
  return program.bits == 32 ? ((Narrow *)items_of(array))[at] : ((Wide *)items_of(array))[at];
}

static inline void set_integer_at(reference array, offset at, wide number) {
  if (program.bits == 32) ((Narrow *)items_of(array))[at] = number; else ((Wide *)items_of(array))[at] = number;
}

static inline const String *string_of(int number) {
  for (int at = number;; at++)
    if (program.strings[at &= program.string_places - 1].number == number) return &program.strings[at];
}
