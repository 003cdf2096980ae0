/* The heap and its collector: mark and sweep, with a free list for each size. A page is swept only when its slots
   are wanted, so that they are then in the processor's cache.

   The C stack is read conservatively, and everything else by its shape. A reference to a dead object becomes
   none as it is read, and only then is that object's memory used again: so `kill` is safe, and takes no time. */

enum { PAGE = 32 << 10, HUGE_PAGE = 2 << 20, LEAST_BETWEEN_COLLECTIONS = 1 << 20, SMALL_HEAP = 16 << 20 };

/* An array that is larger may be meant to be touched only here and there. */
enum { MOST_IN_HUGE_PAGES = 256 << 20 };

/* A page of slots of one size, or one large object. */
typedef struct Block {
  offset size, count, free_count;
  reference first_free;
  struct Block *next_unswept;
  _Alignas(16) char slots[];
} Block;

typedef struct { void **items; offset count, room; } Pile;

reference free_lists[LARGEST_SMALL / 8 + 1];
static Block *unswept[LARGEST_SMALL / 8 + 1];
static Pile blocks, unread, empty_pages;
/* `used` counts the bytes that were live at the last collection, and those handed out since. */
static offset used, words_read, next_collection = LEAST_BETWEEN_COLLECTIONS;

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
  used += size_of(object);
  if (object->id != VALUE_ARRAY && object->id != TYPE_FILE) push(&unread, object);
}

static void mark_words(char *start, offset size);

static void mark_inside(reference object) {
  if (object->id == FRAME) {
    mark_frame((Frame *)object);
    return;
  }
  if (object->id == REFERENCE_ARRAY) {
    reference *items = items_of(object);
    for (offset at = 0; at < ARRAY(object)->length; at++) mark(&items[at]);
    return;
  }
  for (const int *at = program.shapes[object->id].references; *at; at++) {
    if (*at > 0) mark((reference *)((char *)object + *at));
    else mark_words((char *)object - *at, sizeof(closure));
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

__attribute__((no_sanitize_address)) static void mark_words(char *start, offset size) {
  for (char **word = (char **)start; (char *)word < start + size; word++) {
    mark_if_pointer(*word);
    mark_if_pointer((char *)LINK_OF((closure)*word));
  }
  words_read += size / sizeof start;
}

__attribute__((noinline)) static void mark_stack(void) {
  char *start = __builtin_frame_address(0);
  mark_words(start, top_of_running_stack() - start);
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

/* A page that no one has wanted since the last collection can serve another size if it is empty. */
static void finish_sweeping(void) {
  for (offset size = 0; size <= LARGEST_SMALL / 8; size++)
    for (Block *block; (block = unswept[size]); unswept[size] = block->next_unswept) {
      list_free_slots(block);
      if (block->free_count == block->count) block->count = 0;
    }
  memset(free_lists, 0, sizeof free_lists);
}

static void begin_sweeping(void) {
  offset kept = 0;
  for (offset at = blocks.count; at--;) {
    Block *block = blocks.items[at];
    if (block->size > LARGEST_SMALL) {
      block->count = ((reference)block->slots)->marked;
      ((reference)block->slots)->marked = 0;
    } else if (block->count) {
      block->next_unswept = unswept[block->size / 8];
      unswept[block->size / 8] = block;
    }
  }
  for (offset at = 0; at < blocks.count; at++) {
    Block *block = blocks.items[at];
    if (block->count) blocks.items[kept++] = block;
    else if (block->size > LARGEST_SMALL) free(block);
    else push(&empty_pages, block);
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
  finish_sweeping();
  used = words_read = 0;
  mark_stack();
  mark_inside(&main_frame.record.head);
  mark_inside(program.main);
  mark_processes();
  while (unread.count) mark_inside(unread.items[--unread.count]);
  forget_processes();
  close_unreached_files();
  release_unreached_stacks();
  begin_sweeping();
  row_changes++; /* another array may get the same address */
  /* Memory is cheap while there is little of it. */
  next_collection = 2 * used + 2 * (used < SMALL_HEAP ? used : SMALL_HEAP) + 8 * words_read + LEAST_BETWEEN_COLLECTIONS;
}

/* Following references through much memory costs most in translating addresses, and large pages spare that. */
static void ask_for_huge_pages(char *start, offset size) {
#ifdef MADV_HUGEPAGE
  offset first = ((offset)start + HUGE_PAGE - 1) & -(offset)HUGE_PAGE, end = ((offset)start + size) & -(offset)HUGE_PAGE;
  if (first < end) madvise((void *)first, end - first, MADV_HUGEPAGE);
#endif
}

/* The first pages are ordinary ones, so that a small program stays small. */
static void *make_page(void) {
  static char *next, *end;
  if (empty_pages.count) return memset(empty_pages.items[--empty_pages.count], 0, PAGE);
  if (next == end) {
    char *memory = mmap(0, 9 * HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (memory == MAP_FAILED) return 0;
    boolean is_first = !next;
    next = (char *)((offset)(memory + HUGE_PAGE) & -(offset)HUGE_PAGE);
    end = next + 8 * HUGE_PAGE;
    ask_for_huge_pages(next + is_first, end - next - is_first);
  }
  return (next += PAGE) - PAGE;
}

static Block *make_block(offset size) {
  offset count = size > LARGEST_SMALL ? 1 : (PAGE - sizeof(Block)) / size;
  Block *block = size > LARGEST_SMALL ? calloc(1, sizeof *block + size) : make_page();
  if (!block) return 0;
  if (size < MOST_IN_HUGE_PAGES) ask_for_huge_pages(block->slots, size);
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
  Block *block = 0;
  while (small && (block = unswept[size / 8])) {
    unswept[size / 8] = block->next_unswept;
    list_free_slots(block);
    if (block->free_count) break;
  }
  if (!block) block = make_block(size);
  if (!block && past_limit) run_out_of_memory();
  if (!block) return 0;
  used += block->free_count * size;
  if (small) free_lists[size / 8] = LINK(block->first_free);
  return block->first_free;
}

/* A program that asks all the time gets an exact answer ever more rarely. */
wide memory_left(void) {
  static offset asked;
  if (++asked <= EXACT_ANSWERS || !(asked & (asked - 1))) collect();
  wide words = options.heap > (wide)used ? (options.heap - used) / 4 : 0;
  return words < __INT32_MAX__ ? words : __INT32_MAX__;
}
