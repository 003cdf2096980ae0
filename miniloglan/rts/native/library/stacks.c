/* The stacks of coroutines. Each runs as plain C on a stack of its own, so a switch costs the same at any depth.

   A stack is only address space until it is used, but even so there cannot be one for each of a million
   coroutines. Past MOST_STACKS they share: what one has on its stack is copied aside while another runs there. */

/* Only recursive calls test the stack. SLACK is for all the others, and for the library. It is rarely touched. */
enum { SLACK = 64 << 20, MOST_STACKS = LARGEST_SMALL ? 1024 : 2, SWITCHER_BYTES = 256 << 10 };
/* The rest take turns on so few that these, and whoever has to make way, are still in the processor's cache. */
enum { SHARED_STACKS = 32 };
/* A function may use so many bytes below the stack pointer. */
enum { RED_ZONE = 128 };

/* The trail grows up from `first_trail`, and the C stack down from `top`. */
struct Stack {
  Trail *first_trail;
  char *top;
  Frame *resident;
  Stack *next_free;
};

static Stack stacks[MOST_STACKS], *free_stacks;
static offset stack_count, stack_bytes, most_stacks = MOST_STACKS;
/* The frames that have run on a stack, for the sake of those that nothing refers to any more. */
static Pile started;

reference current_main;
Frame main_frame = {{{FRAME, 1}, NONE}, NONE};

/* A program without coroutines leaves the main frame without a record. */
static Frame *running_frame(void) {
  return main_frame.own == NONE ? &main_frame : (Frame *)COROUTINE(((struct Control *)current_main)->running)->top;
}

/* Each begins at another place in its page, or all would crowd the same lines of the processor's cache. */
static Stack *make_stack(void) {
  char *memory = mmap(0, stack_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON | MAP_NORESERVE, -1, 0);
  if (memory == MAP_FAILED) return 0;
#ifdef MADV_NOHUGEPAGE
  if (stack_count) madvise(memory, stack_bytes, MADV_NOHUGEPAGE);
#endif
  offset stagger = stack_count * 7 % 48 * 64;
  Stack *stack = &stacks[stack_count++];
  *stack = (Stack){(Trail *)(memory + stagger) + 1, memory + stack_bytes - stagger};
  stack->first_trail[-1].site = BOTTOM;
  return stack;
}

static const Stack *stack_of(const Trail *trail) {
  const Stack *stack = stacks;
  while (trail < stack->first_trail || (char *)trail >= stack->top) stack++;
  return stack;
}

static Stack *choose_stack(void) {
  static offset turn;
  Stack *stack = free_stacks;
  for (; stack; stack = free_stacks) {
    free_stacks = stack->next_free == stack ? 0 : stack->next_free;
    stack->next_free = 0;
    if (!stack->resident) return stack;
  }
  if (stack_count < most_stacks && (stack = make_stack())) return stack;
  most_stacks = stack_count;
  offset shared = stack_count > SHARED_STACKS ? SHARED_STACKS : stack_count - 1;
  return &stacks[shared ? stack_count - 1 - turn++ % shared : 0];
}

static boolean is_in_place(const Frame *frame) { return frame->stack && frame->stack->resident == frame; }

/* Of a suspended coroutine that has had its first turn. */
static const Context *context_of(const Frame *frame) { return is_in_place(frame) ? &COROUTINE(frame->own)->context : &frame->parked; }
static char *lowest_of(const Frame *frame) { return (char *)context_of(frame)->stack - RED_ZONE; }
static offset depth_of(const Frame *frame) { return frame->stack->top - lowest_of(frame); }
static offset trail_of(const Frame *frame) { return (char *)context_of(frame)->trail - (char *)frame->stack->first_trail; }

/* Where a place in its stack is to be found now. */
static char *now_at(const Frame *frame, const void *place) {
  return is_in_place(frame) ? (char *)place : frame->aside + ((char *)place - lowest_of(frame));
}

static Context start_of(void (*function)(void), char *top) { return (Context){top - RETURN_ADDRESS_BYTES, 0, (void *)function}; }

/* Not STOPS, under which it would copy in the shortest way and not the quickest. */
__attribute__((hot)) static void put_in_place(void);

/* That runs on a stack of its own, since it may have to replace the one that has just been left. */
static void lead_aside(reference coroutine) {
  static _Alignas(16) char switcher[SWITCHER_BYTES];
  COROUTINE(coroutine)->context = start_of(put_in_place, switcher + SWITCHER_BYTES);
}

void *make_frame(offset size, reference own, int point, void (*resume)(Trail *, Frame *)) {
  Frame *frame = memset(allocate(size, 1), 0, size);
  *frame = (Frame){{{FRAME}, NONE}, own, point, size - sizeof(Frame), resume};
  lead_aside(own);
  return frame;
}

static void copy_aside(Frame *frame, const Frame *original) {
  offset depth = depth_of(original), trail = trail_of(original);
  if (depth + trail > frame->aside_room) {
    used += depth + trail - frame->aside_room;
    if (!(frame->aside = realloc(frame->aside, frame->aside_room = depth + trail))) run_out_of_memory();
  }
  if (is_in_place(original)) UNPOISON(lowest_of(original), depth);
  memcpy(frame->aside, now_at(original, lowest_of(original)), depth);
  memcpy(frame->aside + depth, original->stack->first_trail, trail);
  frame->parked = *context_of(original);
  lead_aside(frame->own);
}

static void release_stack(Frame *frame) {
  Stack *stack = frame->stack;
  if (is_in_place(frame)) {
    UNPOISON(lowest_of(frame), depth_of(frame));
    stack->resident = 0;
    if (!stack->next_free) stack->next_free = free_stacks ? free_stacks : stack, free_stacks = stack;
  }
  free(frame->aside);
  *frame = (Frame){frame->record, NONE};
}

/* Just before its last switch. */
void end_coroutine(reference coroutine) {
  COROUTINE(coroutine)->context.stack = __builtin_frame_address(0);
  release_stack((Frame *)COROUTINE(coroutine)->top);
  COROUTINE(coroutine)->top = NONE;
}

__attribute__((no_sanitize_address)) void tell_sanitizer(void) {
  const Stack *stack = running_frame()->stack;
  NOW_ON_STACK(stack->first_trail, stack->top - (char *)stack->first_trail);
}

STOPS static void begin_coroutine(void) {
  if (IS_SANITIZED) tell_sanitizer();
  running_frame()->resume(running_frame()->stack->first_trail, running_frame());
  abort();
}

__attribute__((no_sanitize_address)) static void put_in_place(void) {
  Frame *frame = running_frame();
  Context unused;
  if (!frame->stack) frame->stack = choose_stack(), push(&started, frame);
  Stack *stack = frame->stack;
  if (stack->resident) copy_aside(stack->resident, stack->resident);
  if (frame->aside) {
    memcpy(lowest_of(frame), frame->aside, depth_of(frame));
    memcpy(stack->first_trail, frame->aside + depth_of(frame), trail_of(frame));
  } else {
    frame->parked = start_of(begin_coroutine, stack->top);
  }
  stack->resident = frame;
  jump(&unused, &frame->parked);
  __builtin_unreachable();
}

/* For the collector */

static void mark_frame(Frame *frame) {
  mark(&frame->own);
  mark_words((char *)(frame + 1), frame->kept_bytes);
  if (!frame->stack || frame == running_frame()) return;
  mark_words((char *)&context_of(frame)->base, sizeof(void *));
  mark_words(now_at(frame, lowest_of(frame)), depth_of(frame));
  used += frame->aside_room;
}

static char *top_of_running_stack(void) { return running_frame()->stack->top; }

static void release_unreached_stacks(void) {
  offset kept = 0;
  for (offset at = 0; at < started.count; at++) {
    Frame *frame = started.items[at];
    if (frame->record.head.marked && frame->stack) started.items[kept++] = frame; else release_stack(frame);
  }
  started.count = kept;
}

/* For `kill` and `copy` */

static void end_calls_of(Frame *frame) {
  for (const Nested *call = frame->nested; call; call = call->outer) {
    call = (const Nested *)now_at(frame, call);
    call->own->id = call->own->active = 0;
  }
  release_stack(frame);
}

static boolean is_inside_a_call(const Frame *frame) { return frame->stack && trail_of(frame); }

static reference twin_frame(const Frame *original, reference own) {
  Frame *twin = make_frame(sizeof(Frame) + original->kept_bytes, own, original->point, original->resume);
  memcpy(twin + 1, original + 1, original->kept_bytes);
  if ((twin->stack = original->stack)) copy_aside(twin, original), push(&started, twin);
  return &twin->record.head;
}
