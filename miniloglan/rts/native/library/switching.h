/* How a coroutine is left and resumed. stacks.c has the rest. */

/* A call that is under way in a coroutine, and whose record is on the heap. `kill` has to end those too. */
typedef struct Nested { reference own; const struct Nested *outer; } Nested;

/* The activation of a coroutine's body. Its first `return` leaves `kept_bytes` of temporaries after this, from
   which `resume` goes on. From then on it has a stack. While it is not in place there, its context is `parked`, and
   that of its record leads to the code that puts it in place. */
typedef struct Stack Stack;
typedef struct Frame {
  Record record;
  reference own;
  int point, kept_bytes;
  void (*resume)(Trail *, struct Frame *);
  const Nested *nested;
  Stack *stack;
  Context parked;
  char *aside;
  offset aside_room;
} Frame;

#define COROUTINE(object) ((struct Coroutine *)(object))
#define RUNNING_FRAME ((Frame *)COROUTINE(((struct Control *)MAIN)->running)->top)

extern Frame main_frame;
void *make_frame(offset size, reference own, int point, void (*resume)(Trail *, Frame *));
void end_coroutine(reference), tell_sanitizer(void);

/* The compiler is told that no register survives, so it keeps on the stack just what is live. */
#if defined __x86_64__
enum { CAN_SWITCH = 1, RETURN_ADDRESS_BYTES = 8 };
static ALWAYS_INLINE void jump(Context *from, const Context *to) {
  void *stack = to->stack, *base = to->base, *code = to->code;
  __asm__ volatile("mov %%rsp, (%0); mov %%rbp, 8(%0); lea 1f(%%rip), %%rcx; mov %%rcx, 16(%0)\n"
                   "mov %1, %%rsp; mov %2, %%rbp; jmp *%3\n1:"
    : "+D"(from), "+S"(stack), "+d"(base), "+a"(code) :
    : "rbx", "rcx", "r8", "r9", "r10", "r11", "r12", "r13", "r14", "r15", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5",
      "xmm6", "xmm7", "xmm8", "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15",
#ifdef __AVX512F__
      "xmm16", "xmm17", "xmm18", "xmm19", "xmm20", "xmm21", "xmm22", "xmm23", "xmm24", "xmm25", "xmm26", "xmm27",
      "xmm28", "xmm29", "xmm30", "xmm31", "k1", "k2", "k3", "k4", "k5", "k6", "k7",
#endif
      "cc", "memory");
}
#elif defined __aarch64__
enum { CAN_SWITCH = 1, RETURN_ADDRESS_BYTES = 0 };
static ALWAYS_INLINE void jump(Context *from, const Context *to) {
  register const Context *first __asm__("x0") = from, *second __asm__("x1") = to;
  __asm__ volatile("ldp x3, x4, [x1]\n ldr x16, [x1, #16]\n mov x2, sp\n stp x2, x29, [x0]\n adr x2, 1f\n str x2, [x0, #16]\n"
                   "mov sp, x3\n mov x29, x4\n br x16\n1: hint #36"
    : "+r"(first), "+r"(second) :
    : "x2", "x3", "x4", "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17",
#ifndef __APPLE__
      "x18",
#endif
      "x19", "x20", "x21", "x22", "x23", "x24", "x25", "x26", "x27", "x28", "x30", "v0", "v1", "v2", "v3", "v4", "v5",
      "v6", "v7", "v8", "v9", "v10", "v11", "v12", "v13", "v14", "v15", "v16", "v17", "v18", "v19", "v20", "v21", "v22",
      "v23", "v24", "v25", "v26", "v27", "v28", "v29", "v30", "v31", "cc", "memory");
}
#else
enum { CAN_SWITCH = 0, RETURN_ADDRESS_BYTES = 0 };
static inline void jump(Context *from, const Context *to) { __builtin_trap(); }
#endif

static ALWAYS_INLINE void switch_between(Trail *trail, reference source, reference target) {
  COROUTINE(source)->context.trail = trail;
  jump(&COROUTINE(source)->context, &COROUTINE(target)->context);
}

/* The three ways do the same. But most switches are to or from the main program, and a processor that guesses so
   need not wait for that address. */
static ALWAYS_INLINE void transfer(Trail *trail, reference source, reference target, reference main) {
  if (source == main) switch_between(trail, main, target);
  else if (target == main) switch_between(trail, source, main);
  else switch_between(trail, source, target);
  if (IS_SANITIZED) tell_sanitizer();
}
