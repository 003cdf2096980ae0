/* What a failed run leaves for `--post-mortem`: the ends of some chains of activations, and the records and arrays
   near those. `findings.py` reads it, and says which coroutines these are. */

/* For each module: the offset, the size and the flags of each variable, and then 0. */
extern const int *const variables_of[];

static void leave_words(const wide *words, offset count) {
  static wide buffer[512];
  static offset held;
  for (offset at = 0; at < count; at++) {
    buffer[held++] = words[at];
    if (held == sizeof buffer / sizeof *buffer) write(options.findings, buffer, sizeof buffer), held = 0;
  }
  if (!count) write(options.findings, buffer, held * sizeof *buffer), held = 0;
}
#define LEAVE(...) leave_words((wide[]){__VA_ARGS__}, sizeof (wide[]){__VA_ARGS__} / sizeof(wide))

static wide word_at(const void *place, int size) {
  wide word = 0;
  return *(wide *)memcpy(&word, place, size);
}

static wide word_of(reference record, const int *variable) {
  const void *place = (char *)record + variable[0];
  return word_at(variable[2] & IS_ADDRESS ? *(void **)place : place, variable[1]);
}

static void leave_object(reference, int depth);

static void leave_array(reference array, int depth) {
  int size = element_size(ARRAY(array)->type);
  wide count = !depth ? 0 : ARRAY(array)->length < ELEMENTS_LEFT ? ARRAY(array)->length : ELEMENTS_LEFT;
  LEAVE(FOUND_ARRAY, 5 + count, (wide)array, array->id, ARRAY(array)->type, ARRAY(array)->lower, ARRAY(array)->length);
  for (wide at = 0; at < count; at++) LEAVE(word_at((char *)items_of(array) + at * size, size));
  for (wide at = 0; at < count && array->id == REFERENCE_ARRAY; at++) leave_object(((reference *)items_of(array))[at], depth - 1);
}

static void leave_record(reference record, int depth) {
  const int *variables = record->id >= FIRST_MODULE && depth ? variables_of[record->id] : (const int[]){0};
  wide count = 0, process = 0;
  while (variables[3 * count]) count++;
#ifdef HAS_PROCESSES
  if (is_process(record)) process = PROCESS_OF(record)->identity >> NODE_BITS;
#endif
  LEAVE(FOUND_RECORD, 4 + count, (wide)record, record->id, (wide)LINK(record), process);
  for (const int *each = variables; *each; each += 3) LEAVE(word_of(record, each));
  for (const int *each = variables; *each; each += 3)
    if (each[2] & IS_REFERENCE) leave_object((reference)word_of(record, each), depth - 1);
}

/* With all that is up to `depth` references away. What has been forgotten is merely written again. */
static void leave_object(reference object, int depth) {
  static struct { reference object; int depth; } written[1 << 14];
  offset at = (offset)object * 0x9e3779b97f4a7c15 >> 50;
  if (!object->id || (written[at].object == object && written[at].depth >= depth)) return;
  written[at].object = object, written[at].depth = depth;
  (is_array(object) ? leave_array : leave_record)(object, depth);
}

static void leave_activation(int site, reference record) {
  LEAVE(FOUND_ACTIVATION, 2, site, (wide)record);
  for (int hops = 0; record->id && hops <= MOST_AROUND; hops++, record = LINK(record)) leave_object(record, DEPTH_LEFT);
}

static void leave_chain(reference coroutine, reference process, Chain chain) {
  wide count = 0, at = 0;
  for (Chain counted = chain; next_site(&counted);) count++;
  leave_object(coroutine, 0), leave_object(process, 0);
  LEAVE(FOUND_CHAIN, 3, (wide)coroutine, (wide)process, count);
  for (int site; (site = next_site(&chain)); at++)
    if (at <= INNERMOST_SHOWN || at >= count - OUTERMOST_SHOWN) leave_activation(site, chain.trail->own);
}

static reference running_in(reference main) { return main_frame.own == NONE ? main : ((struct Control *)main)->running; }

/* One that has had to make way on a shared stack is left out. */
static void leave_waiting(reference coroutine, reference process) {
  if (!coroutine->id || coroutine == running_in(current_main)) return;
  const Frame *frame = (Frame *)COROUTINE(coroutine)->top;
  Trail *trail = frame->record.head.id && is_in_place(frame) ? context_of(frame)->trail : 0;
  if (trail) leave_chain(coroutine, process, (Chain){trail->site, trail});
}

static void leave_remains(Chain chain) {
  reference running = running_in(current_main), process = NONE;
#ifdef HAS_PROCESSES
  process = RUNNING_PROCESS->record;
#endif
  if (chain.trail) leave_chain(running, process, chain);
  if (main_frame.own != NONE) leave_waiting(COROUTINE(running)->attacher, process), leave_waiting(current_main, process);
#ifdef HAS_PROCESSES
  Pile living = living_processes();
  for (offset at = 0; at < living.count && at < MOST_PROCESSES_LEFT; at++) {
    const Process *each = living.items[at];
    if (each->main->id) leave_waiting(running_in(each->main), each->record);
  }
#endif
  leave_words(0, 0);
}
