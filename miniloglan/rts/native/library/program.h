/* The arithmetic and the arrays of a program. It has defined `integer`, `natural`, `real`, LEAST and MAIN. */

typedef struct { Array array; integer items[]; } integer_array;
typedef struct { Array array; real items[]; } real_array;
typedef struct { Array array; boolean items[]; } boolean_array;
typedef struct { Array array; reference items[]; } reference_array;

/* A result that a routine does not return itself. */
typedef union { integer integer; real real; boolean boolean; reference reference; } Passed;
extern Passed passed[];

#define OPEN_RECORD(id, is_marked) (*(Record *)own = (Record){{id, is_marked, 1}, outer})

#define APART __attribute__((noinline))
#define RARE __attribute__((noinline, cold))
#define INLINE inline __attribute__((gnu_inline))
/* A function of another piece, which is here only to be inlined. */
#define BORROWED extern INLINE

#define ADD(a, b) ((integer)((natural)(a) + (natural)(b)))
#define SUB(a, b) ((integer)((natural)(a) - (natural)(b)))
#define MUL(a, b) ((integer)((natural)(a) * (natural)(b)))
#define WITHIN(a, low, high) ((natural)(a) - (natural)(low) <= (natural)(high) - (natural)(low))
#define OFFSET(array, index) ((offset)(wide)(index) - (offset)ARRAY(array)->lower)
#define UPPER(array) upper_bound(ARRAY(array))

static inline integer upper_bound(const Array *array) { return array->lower + (wide)(array->length - 1); }
static inline boolean same(reference a, reference b) { return a == b || !(a->id | b->id); }
static inline integer absolute(integer a) { return a < 0 ? SUB(0, a) : a; }

static inline boolean has_index(reference array, wide factor, wide count, wide shift) {
  wide index;
  if (sizeof(integer) < sizeof(wide)) index = factor * count + shift;
  else if (__builtin_mul_overflow(factor, count, &index) || __builtin_add_overflow(index, shift, &index)) return 0;
  return OFFSET(array, index) < ARRAY(array)->length;
}

static inline boolean covers(reference array, wide low, wide high, wide factor, wide shift) {
  return has_index(array, factor, low, shift) && has_index(array, factor, high, shift);
}

static inline integer stretch_end(integer from, integer bound, integer most) {
  natural left = most > 0 ? (natural)bound - from : (natural)from - bound;
  return left > (natural)absolute(most) ? from + most : bound;
}

/* The processor traps on LEAST / -1. */
static inline integer quotient(integer a, integer b) { return b == -1 ? SUB(0, a) : a / b; }
static inline integer residue(integer a, integer b) { return b == -1 ? 0 : a % b; }

static inline integer cut(double a) { return a >= LEAST && a < -(double)LEAST ? (integer)a : LEAST; }

static inline integer floor_of(double a) {
  integer whole = cut(a);
  return whole - (whole > a && whole != LEAST);
}

static inline integer shift(integer a, integer count) {
  const int bits = 8 * sizeof a;
  return count <= -bits || count >= bits ? 0 : count < 0 ? (natural)a >> -count : (natural)a << count;
}
