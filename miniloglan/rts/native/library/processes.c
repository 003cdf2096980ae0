/* Who runs, who waits for what, and the requests between processes. `lowering/processes.py` tells how they are used. */

/* A turn, in rounds of loops and calls; and the most that one lasts under a schedule that hunts races. */
enum { TURN = 20000, HUNTING_TURN = 40, GRACE_MILLISECONDS = 100 };

typedef struct { Process *first, *last; } Queue;

static Process first_process = {.main = NONE, .record = NONE, .receiver = NONE};
Calls *running_process = (Calls *)&first_process;
wide fuel;
static Queue ready, readers;
/* Those that have not ended, and any other that something refers to, by identity. */
static Table processes;

static offset draw(offset count) {
  static offset state;
  state = (state ? state : (offset)options.schedule) * 6364136223846793005 + 1442695040888963407;
  return (state >> 33) % count;
}

static inline void join(Queue *queue, Process *process) {
  process->next = 0;
  *(queue->first ? &queue->last->next : &queue->first) = process;
  queue->last = process;
}

static inline void wake(Process *process) {
  process->state = CAN_RUN;
  if (RARELY(options.schedule) && ready.first && !draw(4)) process->next = ready.first, ready.first = process;
  else join(&ready, process);
}

static void wake_readers(void) {
  for (Process *process; (process = readers.first);) readers.first = process->next, wake(process);
}

static Process *make_process(offset identity, enum ProcessState state) {
  Process *process = entry_for(&processes, identity)->value = malloc(sizeof *process);
  if (!process) run_out_of_memory();
  *process = (Process){.state = state, .identity = identity, .main = NONE, .record = NONE, .receiver = NONE};
  used += sizeof *process;
  return process;
}

static Process *process_known_as(offset identity) { return identity ? entry_for(&processes, identity)->value : &first_process; }

static reference record_of_process(offset identity, int id) {
  Process *process = process_known_as(identity);
  if (process) return process->record;
  reference record = empty_record(id, NONE);
  process = make_process(identity, NODE_OF(identity) == node ? ENDED : ELSEWHERE);
  IDENTITY(record) = process;
  return process->record = record;
}

static void name_process(FILE *stream, const Process *process) {
  if (!process->identity) { fputs("the main program", stream); return; }
  const char *name = program.shapes[process->record->id].process_name;
  fprintf(stream, "%s#%lld", name ? name : "a new process", (long long)(process->identity >> NODE_BITS));
  if (node_count > 1) fprintf(stream, " of node %d", NODE_OF(process->identity));
}

/* Output */

static void release_output(Process *process) {
  if (!process->held.count) return;
  write_out(process->held.bytes, process->held.count);
  process->held.count = 0;
}

/* What a caller has begun to write comes before what is written for it. */
static boolean holds_output(const char *bytes, offset count) {
  Process *process = RUNNING_PROCESS;
  Request *served = process->served ? process->served : process->calls.birth;
  if (served && served->local_sender) {
    running_process = (Calls *)served->local_sender;
    holds_output("", 0);
    release_output(served->local_sender);
    running_process = (Calls *)process;
  }
  if (!process->open_writes || !count) return 0;
  if (!(process->held.bytes = realloc(process->held.bytes, process->held.count + count))) run_out_of_memory();
  memcpy(process->held.bytes + process->held.count, bytes, count);
  process->held.count += count;
  return 1;
}

void begin_write(void) { RUNNING_PROCESS->open_writes++; }

void end_write(boolean ends_all) {
  Process *process = RUNNING_PROCESS;
  if (ends_all || --process->open_writes <= 0) process->open_writes = 0, release_output(process);
}

static void release_all_output(void) {
  release_output(&first_process);
  for (offset at = 0; at < processes.room; at++)
    if (processes.entries[at].value) release_output(processes.entries[at].value);
}

static void report_process(FILE *stream) {
  if (RUNNING_PROCESS != &first_process) fputs("  in process ", stream), name_process(stream, RUNNING_PROCESS), fputc('\n', stream);
}

/* Requests */

static inline boolean has(const Mask *mask, int service) {
  for (int at = 0; at < mask->count; at++)
    if (mask->items[at] == service) return 1;
  return 0;
}

static inline void add(Mask *mask, int service) {
  if (mask->count == mask->room && !(mask->items = realloc(mask->items, (mask->room += mask->room + 4) * sizeof(int))))
    run_out_of_memory();
  mask->items[mask->count++] = service;
}

static inline boolean is_wanted(const Process *process, const Request *request) {
  return has(&process->accepted, request->service) || has(&process->mask, request->service);
}

static void answer(Request *request) {
  if (request->local_sender) wake(request->local_sender); else answer_away(request);
}

static void give_up(Request *request) { begin_parcel(&request->parcel, FAULT_PROCESS_ENDED), answer(request); }

/* It may be killed, or leave a coroutine behind, in the middle of its making or of a call. */
static void finish_process(Process *process) {
  Request *request;
  release_output(process);
  process->state = ENDED;
  if ((request = process->calls.birth)) process->calls.birth = 0, give_up(request);
  while ((request = process->served)) process->served = request->outer, give_up(request);
  while ((request = process->calls.waiting)) process->calls.waiting = request->next, give_up(request);
}

static int obey(Process *process, int order) {
  if (!process || process->state != STOPPED) return order == RESUME ? FAULT_ILLEGAL_RESUME : FAULT_ILLEGAL_KILL;
  if (order == RESUME) return wake(process), 0;
  finish_process(process);
  process->record->id = 0;
  process->record = NONE;
  tell_of_kill(process->identity);
  return 0;
}

/* Hands a request to a process of this node, which is made if the request is its birth. Tells whether it is taken;
   if not, its parcel says how it has gone. */
static boolean take_request(Request *request, Process *process) {
  static offset made;
  if (request->service < 0) return begin_parcel(&request->parcel, obey(process, request->service)), 0;
  if (!(request->receiver >> NODE_BITS)) {
    process = make_process(request->receiver = ++made << NODE_BITS | node, CAN_RUN);
    process->calls.birth = request;
    return wake(process), 1;
  }
  if (!process || process->state == ENDED) return begin_parcel(&request->parcel, FAULT_PROCESS_ENDED), 0;
  request->next = 0;
  *(process->calls.waiting ? &process->last_waiting->next : &process->calls.waiting) = request;
  process->last_waiting = request;
  if (process->state == ACCEPTING && is_wanted(process, request)) wake(process);
  else if (process->state == AWAITING_INPUT && is_wanted(process, request)) wake_readers();
  return 1;
}

static void begin_sending(offset receiver, reference record, int service) {
  Process *process = RUNNING_PROCESS;
  Request *request = &process->sent;
  request->service = service, request->receiver = receiver;
  request->sender = process->identity, request->local_sender = process;
  process->receiver = record;
  begin_parcel(&request->parcel, 0);
}

void begin_request(reference record, int service) { begin_sending(PROCESS_OF(record)->identity, record, service); }

/* The parcel begins with the IDs of the records around the process, the outermost last. */
void begin_birth(wide wanted_node, int service, reference link) {
  begin_sending(wanted_node % node_count, NONE, service);
  for (; link != current_main; link = LINK(link)) pack_word(link->id);
  pack_word(0);
}

/* Tells whether the sender has to wait. */
boolean send_request(void) {
  Process *process = RUNNING_PROCESS;
  Request *request = &process->sent;
  seal_parcel();
  if (request->parcel.trouble) return 0;
  Process *receiver = process->receiver == NONE ? 0 : PROCESS_OF(process->receiver);
  boolean waits = NODE_OF(request->receiver) == node ? take_request(request, receiver) : send_away(request);
  if (waits) process->state = CALLING;
  return waits;
}

void open_answer(reference around) { open_parcel(&RUNNING_PROCESS->sent.parcel, around); }

void change_mask(int service, boolean enables) {
  Mask *mask = &RUNNING_PROCESS->mask;
  for (int at = 0; at < mask->count; at++)
    if (mask->items[at] == service) mask->items[at] = mask->items[--mask->count];
  if (enables) add(mask, service);
}

void plan_change(int service, boolean enables) { add(&RUNNING_PROCESS->planned, enables ? service : -service); }

void make_planned_changes(void) {
  Mask *planned = &RUNNING_PROCESS->planned;
  for (int at = 0; at < planned->count; at++) change_mask(abs(planned->items[at]), planned->items[at] > 0);
  planned->count = 0;
}

void accept_also(int service) { add(&RUNNING_PROCESS->accepted, service); }

static inline void swap_masks(Process *process, Request *request) {
  Mask mask = process->mask;
  process->mask = request->mask;
  request->mask = mask;
}

address enabled_request(void) {
  Process *process = RUNNING_PROCESS;
  Request *before = 0, *request = process->calls.waiting;
  while (request && !is_wanted(process, request)) before = request, request = request->next;
  if (!request) return 0;
  *(before ? &before->next : &process->calls.waiting) = request->next;
  if (!request->next) process->last_waiting = before;
  swap_masks(process, request);
  process->mask.count = process->accepted.count = 0;
  request->outer = process->served;
  return process->served = request;
}

address accept_request(void) {
  address request = enabled_request();
  if (!request) RUNNING_PROCESS->state = ACCEPTING;
  return request;
}

address birth(void) { return RUNNING_PROCESS->calls.birth; }

void adopt(reference record) {
  RUNNING_PROCESS->record = record;
  IDENTITY(record) = running_process;
}

void begin_answer(address request, int fault) { begin_parcel(&((Request *)request)->parcel, fault); }

void send_answer(address ticket) {
  Process *process = RUNNING_PROCESS;
  Request *request = ticket;
  seal_parcel();
  if (request == process->calls.birth) {
    process->calls.birth = 0;
  } else {
    swap_masks(process, request);
    process->served = request->outer;
    make_planned_changes();
  }
  answer(request);
}

/* Gives the static link of what is to run. */
reference open_request(address ticket) {
  Request *request = ticket;
  reference link = RUNNING_PROCESS->record;
  offset around = 0;
  if (request == RUNNING_PROCESS->calls.birth) {
    while (request->parcel.words[around++]) continue;
    link = current_main;
    for (offset at = around - 1; at--;) link = empty_record(request->parcel.words[at], link);
  }
  open_parcel(&request->parcel, link);
  unpacked += around;
  int fault = trouble;
  if (fault) begin_answer(request, fault), send_answer(request);
  trouble = fault;
  return link;
}

/* Turns */

void note_wait(int site, int how) { RUNNING_PROCESS->wait_site = site, RUNNING_PROCESS->wait_how = how; }
void stop_process(void) { RUNNING_PROCESS->state = STOPPED; }
void end_process(void) { finish_process(RUNNING_PROCESS); }
boolean others_can_run(void) { return ready.first || node_count > 1; }

void queue_up(void) {
  fuel = options.schedule ? draw(HUNTING_TURN) : TURN;
  join(&ready, RUNNING_PROCESS);
  has_news(0);
  if (readers.first && has_input(0)) wake_readers();
}

/* A pipe that is about to be filled is given a moment, so that one input gives one schedule. */
static boolean can_read(int reader_number) {
  static boolean is_slow;
  for (reader = &keyboard;; is_slow = 0) {
    while (reader_number < NUMBER_READERS && keyboard.at < keyboard.end && is_blank(*keyboard.at)) keyboard.at++;
    if (keyboard.at < keyboard.end) return 1;
    if (!has_input(is_slow ? 0 : GRACE_MILLISECONDS)) return is_slow = 1, 0;
    if (!read_more()) return 1;
  }
}

boolean input_is_ready(int reader_number) {
  Process *process = RUNNING_PROCESS;
  release_output(process);
  if (node) return asks_for_input(reader_number);
  if (can_read(reader_number)) return 1;
  process->state = AWAITING_INPUT;
  join(&readers, process);
  return 0;
}

/* Gives the main record of the process that is to run, or none if that process needs one first. */
reference choose_process(void) {
  while (RARELY(!ready.first)) {
    if (has_news(1)) continue;
    if (!readers.first) end_if_all_wait();
    else if (has_input(node_count > 1 ? 1 : -1)) wake_readers();
  }
  Process *process = ready.first;
  if (RARELY(process->main == NONE)) return NONE;
  ready.first = process->next;
  running_process = (Calls *)process;
  return current_main = process->main;
}

void give_record(reference main) { ready.first->main = main; }

/* The end */

static boolean is_alive(const Process *process) { return process && process->state < ENDED; }

static int by_identity(const void *one, const void *other) {
  offset a = (*(Process *const *)one)->identity, b = (*(Process *const *)other)->identity;
  return (a > b) - (a < b);
}

static Pile living_processes(void) {
  Pile found = {0};
  if (!node && is_alive(&first_process)) push(&found, &first_process);
  for (offset at = 0; at < processes.room; at++)
    if (is_alive(processes.entries[at].value)) push(&found, processes.entries[at].value);
  if (found.count) qsort(found.items, found.count, sizeof *found.items, by_identity);
  return found;
}

/* Whether it would be a deadlock if nothing could run any more. */
static boolean is_unfinished(void) {
  boolean found = !node && is_alive(&first_process);
  for (offset at = 0; at < processes.room && !found; at++)
    found = processes.entries[at].value && ((Process *)processes.entries[at].value)->state == CALLING;
  return found;
}

/* Writes a line for each process that waits, and gives the site of the first. */
static int describe_waits(FILE *stream) {
  Pile living = living_processes();
  for (offset at = 0; at < living.count && at < MOST_WAITING_SHOWN; at++) {
    const Process *process = living.items[at], *other = process_known_as(process->sent.receiver);
    Site site = site_of(process->wait_site);
    fputs("  ", stream), name_process(stream, process);
    fprintf(stream, " %s", string_of(process->wait_how)->bytes);
    if (process->state == CALLING && other && other->identity) fputc(' ', stream), name_process(stream, other);
    else if (process->state == CALLING) fprintf(stream, " a process of node %d", NODE_OF(process->sent.receiver));
    fprintf(stream, " at %s:%d:%d\n", program.texts + site.path, site.line, site.column);
  }
  if (living.count > MOST_WAITING_SHOWN) fprintf(stream, "  ... and %lld more\n", (long long)living.count - MOST_WAITING_SHOWN);
  return living.count ? ((Process *)living.items[0])->wait_site : HIDDEN;
}

/* For the collector */

static void mark_process(Process *process) {
  used += sizeof *process;
  if (!is_alive(process) && process != RUNNING_PROCESS) return;
  mark(&process->main), mark(&process->record), mark(&process->receiver);
}

static void mark_processes(void) {
  mark(&arrived);
  mark_process(&first_process);
  for (offset at = 0; at < processes.room; at++)
    if (processes.entries[at].value) mark_process(processes.entries[at].value);
}

/* One that has been killed is remembered where another node could still name it. */
static void forget_processes(void) {
  Table kept = {0};
  for (offset at = 0; at < processes.room; at++) {
    Process *process = processes.entries[at].value;
    if (!process) continue;
    boolean is_known = process->record == NONE ? node_count > 1 : process->record->marked;
    if (is_alive(process) || is_known || process == RUNNING_PROCESS) {
      entry_for(&kept, process->identity)->value = process;
      continue;
    }
    free(process->sent.parcel.words), free(process->sent.mask.items), free(process->held.bytes);
    free(process->mask.items), free(process->accepted.items), free(process->planned.items), free(process);
  }
  empty_table(&processes);
  processes = kept;
}

/* Tells whether this node runs the main program. */
boolean start_processes(void) {
  first_process.main = current_main;
  fuel = options.schedule ? draw(HUNTING_TURN) : TURN;
  join_nodes();
  return !node;
}
