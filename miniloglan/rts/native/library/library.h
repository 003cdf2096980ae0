/* What the files of the run-time library share among themselves. They are compiled as one text. */

#define _GNU_SOURCE
#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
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

static struct { wide stack, heap, clock; boolean allow_exec; } options = {DEFAULT_STACK, DEFAULT_HEAP, -1, 0};
/* Past both limits, while a handler of MEMORY OVERFLOW runs. */
static wide reserve;
static char *stack_start;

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
static void set_detail(const char *format, ...);
static boolean close_file(File *);
static FILE *stream_of(reference file, int kind, enum FileState);
static char *text_of(reference array);

static inline void *items_of(reference array) { return ARRAY(array) + 1; }
