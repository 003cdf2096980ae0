/* What stands for nodes.c in a program that runs on one node. */

static void forward_output(const char *bytes, offset count) {}
static Input forwarded_input(void) { return (Input){0}; }
static void leave(int status, const char *report) { _exit(finish_output(status, report)); }

#ifdef HAS_PROCESSES
static int node_count = 1;
static void join_nodes(void) {}
static boolean has_news(boolean waits) { return 0; }
static boolean send_away(Request *request) { return 0; }
static boolean asks_for_input(int reader_number) { return 1; }
static void answer_away(Request *request) {}
static void tell_of_kill(offset identity) {}

static void end_if_all_wait(void) {
  if (!is_unfinished()) end_run();
  FILE *waits = begin_text();
  int site = describe_waits(waits);
  report_deadlock(site, finish_text(waits));
}
#endif
