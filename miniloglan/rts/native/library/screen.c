/* The program's end of the pipes to the screen, which is written in Python. `screen/pipe.py` has the other. */

extern char **environ;

/* Only the program adds orders. Any thread that holds the lock may send them. */
static struct { wide words[1 << 13]; offset at, bytes_sent; } orders;
static pthread_mutex_t orders_lock = PTHREAD_MUTEX_INITIALIZER;
static pid_t screen_process;
static boolean is_screen_closed;

static void send_orders(void) {
  offset end = is_screen_closed ? 0 : __atomic_load_n(&orders.at, __ATOMIC_ACQUIRE) * sizeof(wide);
  while (orders.bytes_sent < end) {
    ssize_t count = write(screen.orders, (char *)orders.words + orders.bytes_sent, end - orders.bytes_sent);
    if (count >= 0) orders.bytes_sent += count;
    else if (errno != EINTR) return; /* the watcher sees that the screen has gone */
  }
}

static void empty_orders(void) {
  pthread_mutex_lock(&orders_lock);
  send_orders();
  orders.at = orders.bytes_sent = 0;
  pthread_mutex_unlock(&orders_lock);
}

static inline void add_word(wide word) {
  if (orders.at == sizeof orders.words / sizeof word) empty_orders();
  orders.words[orders.at] = word;
  __atomic_store_n(&orders.at, orders.at + 1, __ATOMIC_RELEASE);
}

/* Whoever has closed the screen also ends the run. */
STOPS static void lose_screen(void) {
  pthread_mutex_lock(&orders_lock);
  if (is_screen_closed)
    for (pthread_mutex_unlock(&orders_lock);;) pause();
  flush_output();
  fputs("error: the program's screen has gone\n", stderr);
  fflush(0);
  _exit(2);
}

/* A live page shows what was drawn before a long computation, or before a `read`. */
static void *watch_screen(void *unused) {
  (void)unused;
  while (poll(&(struct pollfd){.fd = screen.answers}, 1, 25) <= 0) {
    pthread_mutex_lock(&orders_lock);
    send_orders();
    pthread_mutex_unlock(&orders_lock);
  }
  lose_screen();
}

static boolean read_answer(wide *answer) {
  ssize_t count;
  while ((count = read(screen.answers, answer, sizeof *answer)) < 0 && errno == EINTR) continue;
  return count == sizeof *answer;
}

/* Gives the number of an error, or 0. */
static int start_loglan(void) {
  char *words[7] = {"loglan", "screen"}, **word = words + 2;
  int to_screen[2], from_screen[2];
  posix_spawn_file_actions_t pipes;
  posix_spawnattr_t attributes;
  sigset_t no_signals;
  if (screen.place) *word++ = "--screen", *word++ = screen.place;
  if (screen.events) *word++ = "--events", *word++ = screen.events;
  if (pipe(to_screen) || pipe(from_screen)) return errno;
  fcntl(screen.orders = to_screen[1], F_SETFD, FD_CLOEXEC);
  fcntl(screen.answers = from_screen[0], F_SETFD, FD_CLOEXEC);
  posix_spawn_file_actions_init(&pipes);
  posix_spawn_file_actions_adddup2(&pipes, to_screen[0], 0);
  posix_spawn_file_actions_adddup2(&pipes, from_screen[1], 1);
  sigemptyset(&no_signals);
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigmask(&attributes, &no_signals);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
  int error = posix_spawnp(&screen_process, *words, &pipes, &attributes, words, environ);
  close(to_screen[0]);
  close(from_screen[1]);
  return error;
}

/* `loglan run` is the screen itself, and gives the pipes. A screen that refuses its options has said why. */
void open_screen(void) {
  pthread_t watcher;
  wide ready;
  int error = screen.orders < 0 ? start_loglan() : 0;
  if (error) {
    fprintf(stderr, "error: this program draws, and needs the command `loglan` on the PATH as its screen: %s\n", strerror(error));
    _exit(2);
  }
  if (!read_answer(&ready)) {
    int status = 0;
    if (screen_process) waitpid(screen_process, &status, 0);
    if (!WIFEXITED(status) || WEXITSTATUS(status) != 2) lose_screen();
    _exit(2);
  }
  fcntl(screen.orders, F_SETFD, FD_CLOEXEC);
  fcntl(screen.answers, F_SETFD, FD_CLOEXEC);
  __atomic_store_n(&screen.is_open, 1, __ATOMIC_RELEASE);
  if (pthread_create(&watcher, 0, watch_screen, 0)) run_out_of_memory();
}

/* Waits until the picture is saved or the page is closed, and gives the screen's status. */
static int close_screen(boolean is_interrupted) {
  int status = 0;
  if (!__atomic_load_n(&screen.is_open, __ATOMIC_ACQUIRE)) return 0;
  if (is_interrupted) alarm(30);
  if (is_interrupted && screen_process) kill(screen_process, SIGTERM);
  pthread_mutex_lock(&orders_lock);
  send_orders();
  if (!is_screen_closed) close(screen.orders);
  is_screen_closed = 1;
  pthread_mutex_unlock(&orders_lock);
  while (screen_process && waitpid(screen_process, &status, 0) < 0 && errno == EINTR) continue;
  while (!is_interrupted && __atomic_load_n(&ending, __ATOMIC_ACQUIRE)) pause(); /* the signal ends the run */
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static void echo_on_screen(const char *bytes, offset count) {
  add_word(ORDER_ECHO);
  add_word(count);
  for (offset at = 0; at < count; at++) add_word((unsigned char)bytes[at]);
}

void tell_screen(wide order, reference array, wide count, wide a, wide b, wide c, wide d, wide e, wide f, wide g, wide h) {
  const wide numbers[] = {a, b, c, d, e, f, g, h};
  offset length = array->id ? ARRAY(array)->length : 0;
  add_word(order);
  add_word(count + length);
  for (int at = 0; at < count; at++) add_word(numbers[at]);
  for (offset at = 0; at < length; at++) add_word(integer_at(array, at));
}

wide screen_answer(void) {
  wide answer;
  if (output.at) flush_output();
  empty_orders();
  if (!read_answer(&answer)) lose_screen();
  return answer;
}
