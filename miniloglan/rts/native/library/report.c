/* The report of a run-time error. `RunError.render` writes the same text for the machine. */

/* A user's text stays text: a terminal must not obey it. */
static void set_detail(const char *format, ...) {
  va_list values;
  va_start(values, format);
  vsnprintf(detail, sizeof detail, format, values);
  va_end(values);
  for (unsigned char *at = (unsigned char *)detail; *at; at++)
    if (*at < ' ' || *at == 127) *at = '?';
}

void give_reason(wide string) { set_detail("%s", string_of(string)->bytes); }

/* `module`, `path` and `excerpt` are offsets into the program's texts. */
typedef struct { int number, module, path, excerpt, line, column, indent, width, in_library; } Site;

static Site site_of(int number) {
  int members[sizeof(Site) / sizeof(int)];
  char *line = (char *)program.sites;
  while (atoi(line) != number) line = strchr(line, '\n') + 1;
  for (offset at = 0; at < sizeof members / sizeof *members; at++) members[at] = strtol(line, &line, 10);
  return *(Site *)memcpy(&(Site){0}, members, sizeof members);
}

/* Gives HIDDEN at the end. */
static int next_site(Chain *chain) {
  int site = chain->first;
  chain->first = HIDDEN;
  while (site == HIDDEN && chain->trail && chain->trail[-1].site != BOTTOM) site = (--chain->trail)->site;
  return site;
}

/* A fault in the library is shown at the program's call. */
static int place_shown(Chain chain) {
  int first = next_site(&chain), site = first;
  while (site && site_of(site).in_library) site = next_site(&chain);
  return site ? site : first;
}

static void report_place(FILE *stream, Site site, const char *colour, const char *plain) {
  int margin = snprintf(0, 0, "%d", site.line);
  fprintf(stream, "%*s--> %s:%d:%d\n", margin, "", program.texts + site.path, site.line, site.column);
  if (!site.width) return;
  fprintf(stream, "%*s |\n%d | %s\n", margin, "", site.line, program.texts + site.excerpt);
  fprintf(stream, "%*s | %*s%s", margin, "", site.indent, "", colour);
  for (int at = 0; at < site.width; at++) fputc('^', stream);
  fprintf(stream, "%s\n", plain);
}

static void report_chain(FILE *stream, Chain chain) {
  wide hidden = -INNERMOST_SHOWN - OUTERMOST_SHOWN, at = 0;
  for (Chain counted = chain; next_site(&counted);) hidden++;
  for (int number; (number = next_site(&chain)); at++) {
    if (hidden < 2 || at < INNERMOST_SHOWN || at >= INNERMOST_SHOWN + hidden) {
      Site site = site_of(number);
      fprintf(stream, "  in %s at %s:%d:%d\n", program.texts + site.module, program.texts + site.path, site.line, site.column);
    } else if (at == INNERMOST_SHOWN) {
      fprintf(stream, "  ... %lld more activations\n", (long long)hidden);
    }
  }
}

/* A text is gathered first, since it may have to go to another node. Without memory it goes out at once. */
static struct { char *bytes; size_t count; } gathered;

static FILE *begin_text(void) {
  FILE *stream = open_memstream(&gathered.bytes, &gathered.count);
  return stream ? stream : stderr;
}

static char *finish_text(FILE *stream) { return stream == stderr || fclose(stream) ? "" : gathered.bytes; }

/* Gives the status to exit with. */
static int finish_output(int status, const char *report) {
  give_way_to_interrupt((Chain){HIDDEN});
  release_all_output();
  flush_output();
  fputs(report, stderr);
  fflush(0);
  int of_screen = close_screen(0);
  return status ? status : of_screen;
}

static void report_heading(FILE *stream, const char *severity, Chain chain, int fault, const wide *values) {
  const char *unwanted = getenv("NO_COLOR"), *terminal = getenv("TERM");
  boolean paints = isatty(2) && !(unwanted && *unwanted) && !(terminal && !strcmp(terminal, "dumb"));
  const char *colour = paints ? "\033[1;31m" : "", *plain = paints ? "\033[0m" : "";
  fprintf(stream, "%s%s%s: ", colour, severity, plain);
  for (const char *at = program.messages[fault]; *at; at++) {
    if (*at == '{') fprintf(stream, "%lld", (long long)*values++);
    else if (*at != '}') fputc(*at, stream);
  }
  fprintf(stream, "%s\n", fault >= FAULT_END_OF_INPUT && fault <= FAULT_CANNOT_OPEN ? detail : "");
  int place = place_shown(chain);
  if (place) report_place(stream, site_of(place), colour, plain);
}

/* With the `waits` of a deadlock in place of the chain. */
STOPS static void report(Chain chain, int fault, const wide *values, const char *waits) {
  give_way_to_interrupt(chain);
  FILE *stream = begin_text();
  report_heading(stream, "run-time error", chain, fault, values);
  if (waits) fputs(waits, stream); else report_chain(stream, chain), report_process(stream);
  leave_remains(waits && noted_trail ? (Chain){HIDDEN, noted_trail} : chain);
  leave(1, finish_text(stream));
}

STOPS static void report_deadlock(int site, const char *waits) { report((Chain){site}, FAULT_DEADLOCK, 0, waits); }

void fail(Trail *trail, int site, int fault, wide first, wide second) {
  report((Chain){site, trail}, fault, (wide[]){first, second}, 0);
}

void fail_index(Trail *trail, int site, reference array, wide index) {
  wide values[] = {index, ARRAY(array)->lower, (offset)ARRAY(array)->lower + ARRAY(array)->length - 1};
  report((Chain){site, trail}, array->id ? FAULT_INDEX : FAULT_NO_ARRAY, values, 0);
}

static void run_out_of_memory(void) { report((Chain){HIDDEN}, FAULT_HEAP, 0, 0); }
