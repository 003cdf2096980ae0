/* The start and the end of a run. The program has a thread of its own, for the sake of a large stack. */

int trouble;
wide stack_margin = SLACK, steps_left = -1;

static void set_reserve(wide bytes) {
  reserve = bytes;
  stack_margin = SLACK - bytes;
}

void open_reserve(void) {
  trouble = reserve || is_sought ? FAULT_HEAP : 0;
  set_reserve(RESERVE);
}

void close_reserve(void) { set_reserve(0); }

void end_run(void) { leave(0, ""); }
void end_with(wide status, reference message) { leave(status, text_of(message)); }

static struct { char **words; int count; } arguments;

wide arguments_given(void) { return arguments.count; }
wide argument_byte(wide number, wide place) { return (unsigned char)arguments.words[number - 1][place]; }

static void *run_program(void *unused) {
  (void)unused;
  stacks->top = __builtin_frame_address(0);
  stacks->resident = &main_frame;
  main_frame.stack = stacks;
  current_main = program.main;
  program.start(stacks->first_trail, NONE);
  end_run();
}

STOPS static void refuse(const char *name) {
  fprintf(stderr, "usage: %s [--stack SIZE] [--heap SIZE] [--clock N] [--schedule SEED] [--allow-exec]\n"
                  "  [--screen WHERE] [--events FILE]\n"
                  "A SIZE is bytes, with an optional K, M or G.\n", name);
  exit(2);
}

/* Gives -1 for a text that is no size. */
static wide size_from(const char *text) {
  char *end;
  if (!text || !*text || !is_digit(*text)) return -1;
  wide number = strtoll(text, &end, 10);
  const char *units = "KkMmGg", *unit = *end ? strchr(units, *end) : 0;
  int shift = unit ? 10 * ((unit - units) / 2 + 1) : 0;
  return end[unit != 0] || number >> (62 - shift) ? -1 : number << shift;
}

/* The program's own arguments start after `--`; or, if it reads any, at the first word that is no option. */
static void read_options(char **words) {
  char **word = words + 1;
  for (; *word; word++) {
    wide *option = !strcmp(*word, "--stack") ? &options.stack : !strcmp(*word, "--heap") ? &options.heap
      : !strcmp(*word, "--clock") ? &options.clock : !strcmp(*word, "--max-steps") ? &steps_left
      : !strcmp(*word, "--schedule") ? &options.schedule
      : !strcmp(*word, "--orders") ? &screen.orders : !strcmp(*word, "--answers") ? &screen.answers : 0;
    char **text = !strcmp(*word, "--screen") ? &screen.place : !strcmp(*word, "--events") ? &screen.events : 0;
    if ((KEEPS_RECORDS || program.is_profiled) && !strcmp(*word, "--findings") && word[1]) {
      options.findings = open(*++word, O_WRONLY | O_APPEND | O_CLOEXEC);
      continue;
    }
    if (!strcmp(*word, "--allow-exec")) options.allow_exec = 1;
    else if (text && word[1]) *text = *++word;
    else if (!option && !text && (program.reads_arguments || !strcmp(*word, "--"))) break;
    else if (!option || (*option = size_from(*++word)) < 0) refuse(*words);
  }
  arguments.words = word + (*word && !strcmp(*word, "--"));
  while (arguments.words[arguments.count]) arguments.count++;
}

/* Where the system will not give that much memory, a smaller stack is the limit. */
static void start_thread(void) {
  pthread_attr_t attributes;
  struct rlimit space;
  for (offset size = options.stack + (64 << 10); !stack_count; size /= 2) {
    stack_bytes = (SLACK + size) & -(offset)(16 << 10);
    if (!make_stack() && !size) run_out_of_memory();
  }
  /* Where address space is rationed, most of it is left to the heap. */
  if (!getrlimit(RLIMIT_AS, &space) && space.rlim_cur / 4 / stack_bytes < most_stacks) most_stacks = space.rlim_cur / 4 / stack_bytes;
  if (pthread_attr_init(&attributes) || pthread_attr_setstack(&attributes, stacks->top - stack_bytes, stack_bytes) ||
      pthread_create(&program_thread, &attributes, run_program, 0))
    run_out_of_memory();
}

static int ending;

/* By the signal itself, so that a shell's loop ends too. */
static void end_by_signal(int unused) {
  sigset_t no_signals;
  (void)unused;
  signal(ending, SIG_DFL);
  sigemptyset(&no_signals);
  pthread_sigmask(SIG_SETMASK, &no_signals, 0);
  raise(ending);
  _exit(128 + ending);
}

/* A command that `exec` runs would inherit SIG_IGN. */
static void overlook(int number) { (void)number; }

/* The collector reads the real stack. */
const char *__asan_default_options(void) { return "detect_stack_use_after_return=0:allocator_may_return_null=1:detect_leaks=0"; }

int main(int count, char **words) {
  sigset_t endings;
  if (count) read_options(words);
#ifdef __GLIBC__ /* what a collection frees is soon wanted again, and would cost page faults */
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
#endif
  set_reserve(0);
  seed_random();
  shows_lines = isatty(1);
  signal(SIGPIPE, overlook);
  signal(SIGXFSZ, overlook);
  sigemptyset(&endings);
  sigaddset(&endings, SIGTERM);
  if (signal(SIGINT, SIG_IGN) != SIG_IGN) sigaddset(&endings, SIGINT), signal(SIGINT, SIG_DFL);
  pthread_sigmask(SIG_BLOCK, &endings, 0);
  take_signals_for_places();
  start_thread();
  if (program.is_profiled) start_sampling();
  while (sigwait(&endings, &ending)) continue;
  signal(SIGALRM, end_by_signal);
  alarm(1);
  boolean tells_place = ending == SIGINT && program.tells_place;
  if (tells_place) seek_by_tests();
  pthread_mutex_lock(&output_lock);
  if (!node) send_output();
  fflush(0);
  if (tells_place) report_interrupt();
  close_screen(1);
  end_by_signal(0);
}
