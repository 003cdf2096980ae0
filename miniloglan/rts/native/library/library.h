/* What the files of the run-time library share among themselves. They are compiled as one text. */

#define _GNU_SOURCE
#include <errno.h>
#include <math.h>
#include <pthread.h>
#include <signal.h>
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

static struct { wide stack, heap, clock; boolean allow_exec; } options = {DEFAULT_STACK, DEFAULT_HEAP, -1, 0};
/* Past both limits, while a handler of MEMORY OVERFLOW runs. */
static wide reserve;
static char *stack_start;

enum FileState { OPENED, READING, WRITING };
typedef struct File {
  Record record;
  struct File *next, **previous;
  FILE *stream;
  char *name;
  int kind;
  enum FileState state;
} File;
static File *open_files;
/* Which file could not be opened, and why. */
static char open_failure[LONGEST_NAME_SHOWN + 200];

STOPS static void run_out_of_memory(void);
static void flush_output(void), close_unreached_files(void);
static boolean close_file(File *);
static FILE *stream_of(reference file, int kind, enum FileState);
static char *text_of(reference array);

static inline void *items_of(reference array) { return ARRAY(array) + 1; }
