/* The clock, random numbers, the shell, and the functions of reals. */

wide clock_time(void) { return as_integer(options.clock < 0 ? time(0) : options.clock); }

/* Wichmann and Hill's generator. */
static const unsigned MULTIPLIERS[] = {171, 172, 170}, MODULI[] = {30269, 30307, 30323};
static unsigned seeds[3];

void seed_random(void) {
  unsigned now = clock_time();
  for (int at = 0; at < 3; at++) seeds[at] = now % MODULI[at];
}

double next_random(void) {
  double sum = 0;
  for (int at = 0; at < 3; at++) sum += (double)(seeds[at] = seeds[at] * MULTIPLIERS[at] % MODULI[at]) / MODULI[at];
  return sum - (int)sum;
}

wide run_command(reference command) {
  if ((trouble = options.allow_exec ? 0 : FAULT_EXEC_REFUSED)) return 0;
  char *text = text_of(command);
  sigset_t no_signals, blocked;
  flush_output();
  lost_a_write |= fflush(0) != 0;
  sigemptyset(&no_signals);
  pthread_sigmask(SIG_SETMASK, &no_signals, &blocked); /* the command must feel Ctrl-C */
  int status = system(text);
  pthread_sigmask(SIG_SETMASK, &blocked, 0);
  free(text);
  return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

double real_sin(double x) { return sin(x); }
double real_cos(double x) { return cos(x); }
double real_tan(double x) { return tan(x); }
double real_atan(double x) { return atan(x); }
double real_exp(double x) { return exp(x); }
double real_ln(double x) { return log(x); }
