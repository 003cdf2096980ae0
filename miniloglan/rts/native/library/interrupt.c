/* Where the program is, for Ctrl-C and for a profile. `notes.py` tells what the program does for this.

   Only the program's own thread can look at its trail, so it is sent a signal. */

Trail *volatile noted_trail;
volatile int is_sought;
static pthread_t program_thread;
/* What that thread has found. It stands still until this is taken. */
static Chain found_chain;
static int is_found;

static void sleep_for(long nanoseconds) { nanosleep(&(struct timespec){0, nanoseconds}, 0); }
static boolean has_found(void) { return __atomic_load_n(&is_found, __ATOMIC_ACQUIRE); }

static void show_chain(Chain chain) {
  found_chain = chain;
  __atomic_store_n(&is_found, 1, __ATOMIC_RELEASE);
}

/* Once Ctrl-C has come, that is how the run ends. */
static void give_way_to_interrupt(Chain chain) {
  if (!is_sought) return;
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, 0);
  if (chain.trail && !has_found()) show_chain(chain);
  for (;;) pause();
}

/* Profiles. The pause between samples doubles now and then, so a long run leaves few. */

enum { FIRST_PAUSE = 250000, LONGEST_SAMPLING_PAUSE = 128000000, SAMPLES_AT_ONE_PACE = 1024 };
enum { INNERMOST_SAMPLED = 100, OUTERMOST_SAMPLED = 25 };
static volatile long sampling_pause = FIRST_PAUSE;

/* A sample weighs the processor time since the last. One that finds the thread asleep is dropped. */
static void take_sample(Trail *trail) {
  static wide before, count;
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  wide now = time.tv_sec * (wide)1000000000 + time.tv_nsec, spent = now - before;
  before = now;
  if (spent < sampling_pause / 4) return;
  wide words[3 + INNERMOST_SAMPLED + OUTERMOST_SAMPLED] = {FOUND_SAMPLE, 1, spent};
  Trail *bottom = stack_of(trail)->first_trail;
  for (; trail >= bottom; trail--) {
    if (words[1] == 1 + INNERMOST_SAMPLED && trail >= bottom + OUTERMOST_SAMPLED) trail = bottom + OUTERMOST_SAMPLED - 1;
    words[2 + words[1]++] = trail->site;
  }
  write(options.findings, words, (2 + words[1]) * sizeof *words);
  if (++count % SAMPLES_AT_ONE_PACE == 0 && sampling_pause < LONGEST_SAMPLING_PAUSE) sampling_pause *= 2;
}

static void look_at_trail(int unused) {
  (void)unused;
  int cause = errno;
  Trail *trail = noted_trail;
  if (trail && is_sought == FOR_NOTES && !has_found()) {
    for (show_chain((Chain){trail->site, trail}); has_found();) sleep_for(1000000);
  } else if (trail && program.is_profiled && !is_sought) {
    take_sample(trail);
  }
  errno = cause;
}

static void *keep_sampling(void *unused) {
  while (!is_sought) sleep_for(sampling_pause), pthread_kill(program_thread, SIGPROF);
  return unused;
}

static void take_signals_for_places(void) {
  sigset_t wanted;
  sigemptyset(&wanted);
  sigaddset(&wanted, SIGPROF);
  sigaction(SIGPROF, &(struct sigaction){.sa_handler = look_at_trail, .sa_flags = SA_RESTART}, 0);
  pthread_sigmask(SIG_UNBLOCK, &wanted, 0);
}

static void start_sampling(void) {
  pthread_t sampler;
  if (pthread_create(&sampler, 0, keep_sampling, 0)) run_out_of_memory();
}

/* Ctrl-C. The numbers are of milliseconds. */

enum { WAIT_FOR_TESTS = 20, WAIT_FOR_NOTES = 200 };

/* The next test of the stack fails, and that gives the exact place. */
static void seek_by_tests(void) {
  is_sought = FOR_TESTS;
  __atomic_store_n(&stack_margin, (wide)1 << 56, __ATOMIC_RELEASE);
  for (int waited = 0; waited < WAIT_FOR_TESTS && !has_found(); waited++) sleep_for(1000000);
}

/* The program may be held inside `malloc`, so this writes straight to the stream. */
static void report_interrupt(void) {
  if (!has_found()) is_sought = FOR_NOTES;
  for (int waited = 0; waited < WAIT_FOR_NOTES && !has_found(); waited++) pthread_kill(program_thread, SIGPROF), sleep_for(1000000);
  if (!has_found()) return;
  if (isatty(2)) fputc('\n', stderr); /* after the terminal's ^C */
  report_heading(stderr, "interrupted", found_chain, 0, 0);
  report_chain(stderr, found_chain), report_process(stderr);
  leave_remains(found_chain);
  is_sought = FOR_TESTS;
  __atomic_store_n(&is_found, 0, __ATOMIC_RELEASE);
}
