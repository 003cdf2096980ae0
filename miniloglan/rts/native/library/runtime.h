/* What a compiled program and the run-time library share. It includes nothing, so that a program compiles fast. */

/* All that is assumed of the target. Where one of these fails, the machine runs the program. */
_Static_assert(sizeof(void *) == 8, "the native engine needs 64-bit pointers");
_Static_assert(__CHAR_BIT__ == 8 && sizeof(int) == 4, "the native engine needs an int of four 8-bit bytes");
_Static_assert(sizeof(_Bool) == 1, "the native engine needs a _Bool of one byte");
_Static_assert((int)4294967295u == -1 && -1 >> 1 == -1, "the native engine needs two's complement");
_Static_assert(__FLT_RADIX__ == 2 && __FLT_MANT_DIG__ == 24 && __DBL_MANT_DIG__ == 53, "the native engine needs IEEE reals");
_Static_assert(__FLT_EVAL_METHOD__ == 0 || __FLT_EVAL_METHOD__ == 16, "the native engine needs reals that are rounded after each operation");
_Static_assert(!__FINITE_MATH_ONLY__, "the native engine needs infinities, which -ffast-math takes away");
#if defined __hppa__ || defined __sparc__ || defined __ia64__
_Static_assert(0, "the native engine needs one stack that grows downward, and addresses of at most 48 bits");
#endif

typedef __INT64_TYPE__ wide;
typedef __UINT64_TYPE__ offset;
typedef _Bool boolean;
typedef void *address;

/* Every reference points at a head. ID 0 is a dead object, and `none` is one that has always been dead.
   A record that is not on the heap is born marked, so the collector leaves it alone. */
typedef struct { int id; boolean marked, active; } Head, *reference;
typedef struct { Head head; reference link; } Record;
typedef struct { Head head; int type; wide lower; offset length; } Array;

/* A routine's number and its static link in one word, so that it goes in a register. An address has 48 bits, of
   which the last three are 0; and no source within the limit has 2^19 modules. */
typedef offset closure;
#define CLOSURE(routine, link) ((closure)(__UINTPTR_TYPE__)(link) << 16 | (routine))
#define ROUTINE_OF(closure) ((int)((closure) & 0x7ffff))
#define LINK_OF(closure) ((reference)(__UINTPTR_TYPE__)((closure) >> 19 << 3))

extern union Nothing { Record record; Array array; } nothing;
#define NONE (&nothing.record.head)
#define LINK(record) (((Record *)(record))->link)
#define ARRAY(array) ((Array *)(array))

/* The C stack holds RA and DLD. Each call notes its site on the trail, for the report of an error. The trail
   grows up from the far end of the stack's memory, so the stack is full when the two come near. */
typedef struct {
  int site;
#if KEEPS_RECORDS
  reference own;
#endif
} Trail;
enum { BOTTOM = -1 }; /* the site before the first of a trail */

/* Where a suspended coroutine goes on: its stack pointer, frame pointer and instruction. */
typedef struct { void *stack, *base, *code; Trail *trail; } Context;
enum { FRAME = 3 }; /* the ID of a coroutine's frame */

/* A module. `references` has their offsets, and then 0. That of a closure is negative. */
typedef struct {
  int size;
  const int *references;
  int last_extension, enclosing, depth;
  const int *distances;
  boolean is_coroutine, is_class, surrounds_process;
  const char *process_name;
} Shape;

typedef struct { int number, length; const char *bytes; } String;

/* `sites` has a line for each place that can be reported, and `texts` what those lines point into. */
extern const struct Program {
  int bits;
  reference main;
  void (*start)(Trail *, reference);
  const Shape *shapes;
  const char *sites, *texts, *const *messages;
  const String *strings;
  int string_places;
  boolean reads_arguments, is_profiled, tells_place;
} program;

#if defined __has_feature
#if __has_feature(address_sanitizer)
#define __SANITIZE_ADDRESS__ 1
#endif
#endif
#ifdef __SANITIZE_ADDRESS__
enum { IS_SANITIZED = 1 };
#else
enum { IS_SANITIZED = 0 };
#endif

#define STOPS __attribute__((noreturn, cold))
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define READS __attribute__((pure))
#define RARELY(condition) __builtin_expect(!!(condition), 0)

/* control.c */
extern int trouble;
extern wide stack_margin, steps_left;
#define STACK_IS_FULL ((char *)trail + stack_margin > stack_pointer())
/* The portable way would cost each function a register. */
static ALWAYS_INLINE char *stack_pointer(void) {
#ifdef __x86_64__
  char *pointer;
  __asm__("mov %%rsp, %0" : "=r"(pointer));
  return pointer;
#else
  return __builtin_frame_address(0);
#endif
}
#define STEP(site) if (RARELY(!steps_left--)) fail(trail, site, FAULT_STEPS, 0, 0)
void open_reserve(void), close_reserve(void);
STOPS void end_run(void), end_with(wide status, reference message);
wide arguments_given(void), argument_byte(wide number, wide place);

/* interrupt.c */
extern Trail *volatile noted_trail;
extern volatile int is_sought;
#define NOTE_SITE(number) (((volatile Trail *)trail)->site = number)
#define HEED(site) if (RARELY(is_sought)) fail(trail, site, 0, 0, 0)

/* report.c */
void give_reason(wide string);
STOPS void fail(Trail *, int site, int fault, wide, wide);
STOPS void fail_index(Trail *, int site, reference array, wide index);

/* heap.c */
#ifdef LOGLAN_COLLECT_ALWAYS
enum { LARGEST_SMALL = 0 };
#else
enum { LARGEST_SMALL = 1024 };
#endif
extern reference free_lists[];
reference allocate_slowly(offset size, boolean past_limit);
wide memory_left(void);

static inline reference allocate(offset size, boolean past_limit) {
  reference taken = size <= LARGEST_SMALL ? free_lists[size / 8] : 0;
  if (RARELY(!taken)) return allocate_slowly(size, past_limit);
  free_lists[size / 8] = LINK(taken);
  return taken;
}

/* objects.c */
reference dlsp(reference record, int layer);
READS boolean is_cut(reference), is_around(reference outer, reference), conforms_slowly(reference, int type);
READS boolean is_copyable(reference);
static inline boolean conforms(reference object, int type) {
  return object->id == type || (object->id == VALUE_ARRAY && ARRAY(object)->type == type) || conforms_slowly(object, type);
}
extern offset row_changes;
reference model_row(reference array, wide low, wide high);
void destroy(reference);
reference duplicate(reference), make_array(int type, wide lower, wide upper), unpack(wide string);

/* output.c, input.c and files.c. A file that is none stands for standard input or output. */
void write_integer(reference, wide, wide width), write_real(reference, double, wide width, wide digits);
void write_char(reference, wide), write_string(reference, wide string, wide width), print_real(double);
wide scan_integer(void), read_integer(reference), read_char(reference);
double scan_real(void), read_real(reference);
void skip_line(reference);
boolean at_end(reference), at_line_end(reference);
reference open_file(int kind, reference name);
void flush_files(void);
void reset_file(reference), rewrite_file(reference), unlink_file(reference), seek_file(reference, wide, wide);
void put_integer(reference, wide, int kind), put_real(reference, double);
wide file_position(reference), get_integer(reference, int kind);
double get_real(reference);
wide put_record(reference, reference, wide count), get_record(reference, reference, wide count);

/* screen.c. An order has `count` of the eight integers, and then the elements of the array. */
void open_screen(void), tell_screen(wide order, reference array, wide count, wide, wide, wide, wide, wide, wide, wide, wide);
wide screen_answer(void);

/* system.c. The compiler must not work these functions out itself: it may round otherwise than the machine. */
wide clock_time(void), run_command(reference);
void seed_random(void);
double next_random(void);
__attribute__((const)) double real_sin(double), real_cos(double), real_tan(double), real_atan(double);
__attribute__((const)) double real_exp(double), real_ln(double);
