/* The heap and its collector: mark and sweep, with a free list for each size.

   The C stack is read conservatively, and everything else by its shape. A reference to a dead object becomes
   none as it is read, and only then is that object's memory used again: so `kill` is safe, and takes no time. */

enum { PAGE = 32 << 10, LEAST_BETWEEN_COLLECTIONS = 1 << 20 };

/* A page of slots of one size, or one large object. */
typedef struct Block {
  offset size, count, free_count;
  reference first_free;
  struct Block *next_with_room;
  boolean was_used;
  _Alignas(16) char slots[];
} Block;

typedef struct { void **items; offset count, room; } Pile;

reference free_lists[LARGEST_SMALL / 8 + 1];
static Block *with_room[LARGEST_SMALL / 8 + 1];
static Pile blocks, unread;
/* `used` counts the bytes that were live at the last collection, and those handed out since. */
static offset used, next_collection = LEAST_BETWEEN_COLLECTIONS;

static void push(Pile *pile, void *item) {
  if (pile->count == pile->room) {
    pile->room = 2 * pile->room + 256;
    if (!(pile->items = realloc(pile->items, pile->room * sizeof item))) run_out_of_memory();
  }
  pile->items[pile->count++] = item;
}

static inline void mark(reference *holder) {
  reference object = *holder;
  if (!object || object->marked) return;
  if (!object->id) {
    *holder = NONE;
    return;
  }
  object->marked = 1;
  if (object->id == REFERENCE_ARRAY || object->id >= FIRST_MODULE) push(&unread, object);
}

static void mark_closure(closure *holder) {
  reference link = LINK_OF(*holder);
  mark(&link);
  *holder = CLOSURE(ROUTINE_OF(*holder), link);
}

static void mark_inside(reference object) {
  if (object->id == REFERENCE_ARRAY) {
    reference *items = items_of(object);
    for (offset at = 0; at < ARRAY(object)->length; at++) mark(&items[at]);
    return;
  }
  for (const int *at = program.shapes[object->id].references; *at; at++) {
    if (*at > 0) mark((reference *)((char *)object + *at));
    else mark_closure((closure *)((char *)object - *at));
  }
}

/* A word that may point into an object. It cannot be rewritten, so it keeps even a dead one. */
static void mark_if_pointer(char *word) {
  offset low = 0, high = blocks.count;
  while (low < high) {
    offset middle = (low + high) / 2;
    if ((offset)blocks.items[middle] <= (offset)word) low = middle + 1; else high = middle;
  }
  if (!low) return;
  Block *block = blocks.items[low - 1];
  offset into = (offset)word - (offset)block->slots;
  if (into >= block->size * block->count) return;
  reference object = (reference)(block->slots + into / block->size * block->size);
  if (object->id) {
    mark(&object);
  } else {
    object->marked = 1;
    LINK(object) = NONE;
  }
}

__attribute__((noinline, no_sanitize_address)) static offset mark_stack(void) {
  char **word = __builtin_frame_address(0);
  offset size = stack_start - (char *)word;
  for (; (char *)word < stack_start; word++) {
    mark_if_pointer(*word);
    mark_if_pointer((char *)LINK_OF((closure)*word));
  }
  return size;
}

static void list_free_slots(Block *block) {
  reference list = 0;
  offset count = 0;
  for (char *slot = block->slots + block->size * block->count; slot != block->slots;) {
    reference object = (reference)(slot -= block->size);
    if (object->marked) {
      object->marked = 0;
      continue;
    }
    *(Record *)object = (Record){{0}, list};
    list = object;
    count++;
  }
  block->first_free = list;
  block->free_count = count;
}

/* An empty page is kept for as long as its size is in demand. */
static void sweep(void) {
  offset kept = used = 0;
  memset(free_lists, 0, sizeof free_lists);
  memset(with_room, 0, sizeof with_room);
  for (offset at = 0; at < blocks.count; at++) {
    Block *block = blocks.items[at];
    list_free_slots(block);
    if (block->free_count == block->count && !block->was_used) {
      free(block);
      continue;
    }
    blocks.items[kept++] = block;
    block->was_used = 0;
    used += (block->count - block->free_count) * block->size;
    if (block->free_count) {
      block->next_with_room = with_room[block->size / 8];
      with_room[block->size / 8] = block;
    }
  }
  blocks.count = kept;
}

static int by_address(const void *one, const void *other) {
  offset a = (offset)*(void *const *)one, b = (offset)*(void *const *)other;
  return (a > b) - (a < b);
}

__attribute__((noinline)) static void collect(void) {
  __builtin_unwind_init(); /* puts the registers on the stack */
  if (blocks.count) qsort(blocks.items, blocks.count, sizeof *blocks.items, by_address);
  offset stack_size = mark_stack();
  reference root = (reference)running_frame;
  mark(&root);
  if (program.main->id) mark_inside(program.main); /* its frame is made before it */
  while (unread.count) mark_inside(unread.items[--unread.count]);
  close_unreached_files();
  sweep();
  row_changes++; /* another array may get the same address */
  next_collection = 2 * used + stack_size + LEAST_BETWEEN_COLLECTIONS;
}

static Block *make_block(offset size, offset count) {
  Block *block = calloc(1, sizeof *block + size * count);
  if (!block) return 0;
  block->size = size;
  block->count = count;
  list_free_slots(block);
  push(&blocks, block);
  return block;
}

/* Gives 0 if the heap is full. A large object comes as zeros, but for its link. */
reference allocate_slowly(offset size, boolean past_limit) {
  offset limit = options.heap + reserve;
  boolean small = size <= LARGEST_SMALL;
  if (!LARGEST_SMALL || used + size > next_collection || (used + size > limit && !past_limit)) collect();
  if (used + size > limit && !past_limit) return 0;
  Block *block = small ? with_room[size / 8] : 0;
  if (block) with_room[size / 8] = block->next_with_room;
  else block = make_block(size, small ? PAGE / size : 1);
  if (!block && past_limit) run_out_of_memory();
  if (!block) return 0;
  used += block->free_count * size;
  if (small) {
    block->was_used = 1;
    free_lists[size / 8] = LINK(block->first_free);
  }
  return block->first_free;
}

/* A program that asks all the time gets an exact answer ever more rarely. */
wide memory_left(void) {
  static offset asked;
  if (++asked <= EXACT_ANSWERS || !(asked & (asked - 1))) collect();
  wide words = options.heap > (wide)used ? (options.heap - used) / 4 : 0;
  return words < __INT32_MAX__ ? words : __INT32_MAX__;
}
