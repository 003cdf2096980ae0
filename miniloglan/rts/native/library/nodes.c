/* Processes on several nodes, each an MPI rank. Rank 0 has the terminal, and finds the end.

   Output goes to rank 0, and has arrived before its writer sends anything to a third rank, so it keeps the order that
   requests give it. For the end, rank 0 asks the others to answer once they are idle, with how many messages they
   have sent and got. When two such rounds agree, and no message is missing, nothing can run any more. */

#include <mpi.h>

enum Tag { REQUEST, ANSWER, KILLED, READ, OUTPUT, ASK_IDLE, IDLE, ASK_WAITS, WAITS, LEAVE };
/* A rank that has nothing to do asks for news so many times without a pause, and rank 0 then asks who is idle. */
enum { EAGER_TRIES = 4000, LONGEST_PAUSE = 1000 };

/* The words before a message's parcel or text. */
typedef struct { wide number; offset sender, receiver, value_count, object_count; wide trouble; } Heading;
typedef struct Message { struct Message *next; enum Tag tag; int from; offset size; MPI_Request sending; Heading heading; char body[]; } Message;

static Message *unsent, *inbox, *last_in_inbox, *reads;
/* Of the messages that can make a process run. */
static wide sent_count, received_count;
static boolean is_asked, is_leaving;
static int tries;

static void join_nodes(void) {
  int provided;
  MPI_Init_thread(0, 0, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &node);
  MPI_Comm_size(MPI_COMM_WORLD, &node_count);
  if (node_count > 1 << NODE_BITS) leave(2, "error: there can be at most 4096 nodes\n");
}

static Message *make_message(offset size) {
  Message *message = size < __INT_MAX__ - sizeof(Heading) ? calloc(1, sizeof *message + size + 1) : 0;
  if (!message) run_out_of_memory();
  message->size = size;
  return message;
}

/* Moves what has arrived into the inbox, and frees what has been sent. */
static void progress(void) {
  MPI_Status status;
  int is_done, size;
  for (Message **at = &unsent, *message; (message = *at);) {
    MPI_Test(&message->sending, &is_done, MPI_STATUS_IGNORE);
    if (is_done) *at = message->next, free(message); else at = &message->next;
  }
  while (MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &is_done, &status), is_done) {
    MPI_Get_count(&status, MPI_BYTE, &size);
    Message *message = make_message(size - sizeof(Heading));
    message->tag = status.MPI_TAG, message->from = status.MPI_SOURCE;
    MPI_Recv(&message->heading, size, MPI_BYTE, message->from, message->tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    *(inbox ? &last_in_inbox->next : &inbox) = message;
    last_in_inbox = message;
  }
}

static void post(int rank, enum Tag tag, Heading heading, const void *body, offset size) {
  Message *message = make_message(size);
  message->heading = heading;
  if (size) memcpy(message->body, body, size);
  (tag == OUTPUT ? MPI_Issend : MPI_Isend)(&message->heading, sizeof heading + size, MPI_BYTE, rank, tag, MPI_COMM_WORLD, &message->sending);
  message->next = unsent, unsent = message;
  sent_count += tag < ASK_IDLE;
}

static void finish_sending(void) {
  for (int tried = 0; progress(), unsent; tried++)
    if (tried > EAGER_TRIES) usleep(20);
}

static void forward_output(const char *bytes, offset count) {
  if (!count || is_leaving) return;
  post(0, OUTPUT, (Heading){0}, bytes, count);
  finish_sending();
}

static void post_parcel(int rank, enum Tag tag, const Request *request) {
  const Parcel *parcel = &request->parcel;
  if (node) flush_output();
  Heading heading = {request->service, request->sender, request->receiver, parcel->value_count, parcel->object_count, parcel->trouble};
  post(rank, tag, heading, parcel->words, 8 * parcel->count);
}

static void take_parcel(Parcel *parcel, const Message *message) {
  begin_parcel(parcel, message->heading.trouble);
  if (message->size) append(parcel, message->body, message->size);
  parcel->value_count = message->heading.value_count, parcel->object_count = message->heading.object_count;
}

static boolean send_away(Request *request) {
  holds_output("", 0), release_output(RUNNING_PROCESS);
  post_parcel(NODE_OF(request->receiver), REQUEST, request);
  return 1;
}

static void answer_away(Request *request) {
  if (request->parcel.trouble || request->service < 0) request->parcel.count = request->parcel.object_count = 0;
  post_parcel(NODE_OF(request->sender), ANSWER, request);
  free(request->parcel.words), free(request->mask.items), free(request);
}

static void tell_of_kill(offset identity) {
  for (int rank = 0; rank < node_count; rank++)
    if (rank != node) post(rank, KILLED, (Heading){.receiver = identity}, 0, 0);
}

/* Rank 0 does the reading for a process elsewhere, which waits as if for an alien call. */
static boolean asks_for_input(int reader_number) {
  Process *process = RUNNING_PROCESS;
  if ((process->has_read = !process->has_read) == 0) return 1;
  flush_output();
  post(0, READ, (Heading){reader_number, process->identity}, 0, 0);
  process->state = CALLING;
  return 0;
}

static Input forwarded_input(void) {
  const Parcel *parcel = &RUNNING_PROCESS->sent.parcel;
  Input value;
  memcpy(&value, parcel->words, sizeof value);
  memcpy(detail, parcel->words + 1, sizeof detail);
  trouble = parcel->trouble;
  return value;
}

/* In the order of `layout.READERS`. */
static Input read_by_number(int number) {
  if (number == 1) return (Input){.real = read_real(NONE)};
  if (number == 3) return skip_line(NONE), (Input){0};
  return (Input){number == 0 ? read_integer(NONE) : number == 2 ? read_char(NONE) : number == 4 ? at_end(NONE) : at_line_end(NONE)};
}

static void read_for_others(void) {
  for (Message *message; (message = reads) && can_read(message->heading.number); free(message)) {
    struct { Input value; char detail[(sizeof detail + 7) / 8 * 8]; } found = {read_by_number(message->heading.number)};
    memcpy(found.detail, detail, sizeof detail);
    reads = message->next;
    post(message->from, ANSWER, (Heading){.sender = message->heading.sender, .trouble = trouble}, &found, sizeof found);
  }
}

/* The end */

/* What the ranks have answered in this round of asking. */
static struct { int missing; wide sent, received; boolean is_unfinished; } asking;
static FILE *waits;
static int first_wait;

/* MPI tells its launcher of an orderly end only in `exit`. */
STOPS static void leave_here(int status, const char *report) { exit(finish_output(status, report)); }

static void leave(int status, const char *report) {
  if (is_leaving) leave_here(status, report);
  release_all_output(), flush_output();
  is_leaving = 1;
  for (int rank = !node; rank < (node ? 1 : node_count); rank++) post(rank, LEAVE, (Heading){status}, report, node ? strlen(report) : 0);
  /* Only rank 0 ends the run. Each other confirms that, so that no message is left under way. */
  for (int missing = node ? 1 : node_count - 1; missing; progress(), usleep(inbox ? 0 : 100))
    for (Message *message; (message = inbox); free(message)) {
      inbox = message->next;
      if (message->tag == OUTPUT) write_out(message->body, message->size);
      if (message->tag != LEAVE || (!node && message->heading.number >= 0)) continue;
      if (node) post(0, LEAVE, (Heading){-1}, 0, 0);
      missing--;
    }
  finish_sending();
  MPI_Finalize();
  leave_here(node ? 0 : status, node ? "" : report);
}

static void obey_leaving(const Message *message) {
  if (!node) leave(message->heading.number, message->body);
  release_all_output(), flush_output();
  post(0, LEAVE, (Heading){-1}, 0, 0);
  finish_sending();
  MPI_Finalize();
  leave_here(0, "");
}

static void take_message(Message *message) {
  const Heading *heading = &message->heading;
  Process *process;
  Request *request;
  received_count += message->tag < ASK_IDLE;
  switch (message->tag) {
  case REQUEST:
    if (!(request = calloc(1, sizeof *request))) run_out_of_memory();
    *request = (Request){heading->number, heading->sender, heading->receiver};
    take_parcel(&request->parcel, message);
    if (!take_request(request, heading->receiver >> NODE_BITS ? process_known_as(heading->receiver) : 0)) answer_away(request);
    break;
  case ANSWER:
    take_parcel(&(process = process_known_as(heading->sender))->sent.parcel, message);
    wake(process);
    break;
  case KILLED:
    if ((process = process_known_as(heading->receiver))) process->record->id = 0, process->record = NONE;
    else make_process(heading->receiver, ELSEWHERE);
    break;
  case READ:
    message->next = 0;
    for (Message **at = &reads;; at = &(*at)->next)
      if (!*at) { *at = message; return; }
  case OUTPUT: write_out(message->body, message->size); break;
  case ASK_IDLE: is_asked = 1; break;
  case IDLE:
    asking.missing--, asking.is_unfinished |= heading->number;
    asking.sent += heading->sender, asking.received += heading->receiver;
    break;
  case ASK_WAITS:
    waits = begin_text();
    first_wait = describe_waits(waits);
    char *text = finish_text(waits);
    post(0, WAITS, (Heading){first_wait}, text, strlen(text));
    break;
  case WAITS:
    asking.missing--;
    first_wait = first_wait ? first_wait : heading->number;
    fputs(message->body, waits);
    break;
  case LEAVE: obey_leaving(message);
  }
  free(message);
}

/* Tells whether there was any, or may soon be. */
static boolean has_news(boolean waits_for_it) {
  progress();
  boolean any = inbox;
  for (Message *message; (message = inbox);) {
    inbox = message->next;
    tries *= message->tag >= ASK_IDLE;
    take_message(message);
  }
  if (reads) read_for_others();
  if (!waits_for_it) flush_output();
  if (any || !waits_for_it || ++tries < EAGER_TRIES) return any || waits_for_it;
  flush_output();
  usleep(tries - EAGER_TRIES < LONGEST_PAUSE ? tries - EAGER_TRIES : LONGEST_PAUSE);
  return 0;
}

static void ask_all(enum Tag tag) {
  asking.missing = node_count - 1;
  for (int rank = 1; rank < node_count; rank++) post(rank, tag, (Heading){0}, 0, 0);
}

/* Is called again and again while this rank is idle. */
static void end_if_all_wait(void) {
  static wide before = -1;
  static boolean has_asked;
  if (node) {
    if (is_asked && !inbox) is_asked = 0, post(0, IDLE, (Heading){is_unfinished(), sent_count, received_count}, 0, 0);
    return;
  }
  if (asking.missing || reads || inbox) return;
  wide sent = asking.sent + sent_count, received = asking.received + received_count;
  if (!has_asked || sent != received || sent != before) {
    before = has_asked && sent == received ? sent : -1;
    has_asked = 1, asking.sent = asking.received = asking.is_unfinished = 0;
    ask_all(ASK_IDLE);
    return;
  }
  if (!asking.is_unfinished && !is_unfinished()) end_run();
  waits = begin_text();
  first_wait = describe_waits(waits);
  for (ask_all(ASK_WAITS); asking.missing;) has_news(1);
  report_deadlock(first_wait, finish_text(waits));
}
