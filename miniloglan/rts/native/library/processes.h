/* What the files of a program with processes share. `kernel.py` is the machine's side of it. */

#define HAS_PROCESSES

/* From numbers that are not 0 to pointers. */
typedef struct { offset key; void *value; } Entry;
typedef struct { Entry *entries; offset count, room; } Table;

static Entry *entry_for(Table *table, offset key) {
  if (2 * table->count >= table->room) {
    Table old = *table;
    *table = (Table){calloc(old.room ? 2 * old.room : 16, sizeof(Entry)), 0, old.room ? 2 * old.room : 16};
    if (!table->entries) run_out_of_memory();
    for (offset at = 0; at < old.room; at++)
      if (old.entries[at].value) entry_for(table, old.entries[at].key)->value = old.entries[at].value;
    free(old.entries);
  }
  for (offset at = key * 0x9e3779b97f4a7c15 >> 32;; at++) {
    Entry *entry = &table->entries[at & (table->room - 1)];
    if (!entry->key) entry->key = key, table->count++;
    if (entry->key == key) return entry;
  }
}

static void empty_table(Table *table) {
  free(table->entries);
  *table = (Table){0};
}

typedef struct { offset *words, count, room, value_count, object_count; int trouble; } Parcel;
/* Of services. Under `return enable`, a negative one is to be disabled. */
typedef struct { int *items, count, room; } Mask;

/* An alien call, the making of a process, or an order. While it is served it holds the mask that comes back. */
typedef struct Request {
  int service;
  offset sender, receiver;
  struct Process *local_sender;
  Parcel parcel;
  Mask mask;
  struct Request *next, *outer;
} Request;

enum ProcessState { CAN_RUN, CALLING, ACCEPTING, AWAITING_INPUT, STOPPED, ENDED, ELSEWHERE };

/* Its `identity` is its number and its node. One that lives elsewhere has a record here only to be referred to. */
typedef struct Process {
  Calls calls;
  Request *last_waiting, *served, sent;
  struct Process *next;
  enum ProcessState state;
  offset identity;
  reference main, record, receiver;
  Mask mask, accepted, planned;
  int wait_site, wait_how, open_writes;
  boolean has_read;
  struct { char *bytes; offset count; } held;
} Process;

enum { NODE_BITS = 12 };
#define NODE_OF(identity) ((int)((identity) & ((1 << NODE_BITS) - 1)))
#define PROCESS_OF(record) ((Process *)IDENTITY(record))
#define RUNNING_PROCESS ((Process *)running_process)

static reference record_of_process(offset identity, int id);

/* one_node.c or nodes.c */
static int node_count;
static boolean send_away(Request *), has_news(boolean waits), asks_for_input(int reader_number);
static void join_nodes(void), answer_away(Request *), tell_of_kill(offset identity), end_if_all_wait(void);
