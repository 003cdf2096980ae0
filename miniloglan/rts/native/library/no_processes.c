/* What stands for processes.c in a program without processes. */

static void mark_processes(void) {}
static void forget_processes(void) {}
static void release_all_output(void) {}
static void report_process(FILE *stream) {}
static boolean holds_output(const char *bytes, offset count) { return 0; }
