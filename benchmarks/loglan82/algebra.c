/* Formulas share their parts, so each turn takes its nodes from one arena. */
#include <stdio.h>
enum { rounds = 1500, modulus = 10007 };
typedef struct formula formula;
typedef struct { formula *(*derivative)(formula *); int (*value)(formula *, int); void (*show)(formula *); } kind;
struct formula { const kind *kind; formula *left, *right; int n; };
static const kind number, unknown, sum, product;
static formula arena[1 << 20], *next;
static int seed = 1;

static formula *make(const kind *kind, formula *left, formula *right, int n) {
  *next = (formula){kind, left, right, n};
  return next++;
}
static int equals(formula *f, int n) { return f->kind == &number && f->n == n; }
static formula *plus(formula *a, formula *b) { return equals(a, 0) ? b : equals(b, 0) ? a : make(&sum, a, b, '+'); }
static formula *times(formula *a, formula *b) {
  return equals(a, 0) || equals(b, 1) ? a : equals(b, 0) || equals(a, 1) ? b : make(&product, a, b, '*');
}
static formula *derivative(formula *f) { return f->kind->derivative(f); }
static int value(formula *f, int x) { return f->kind->value(f, x); }
static void show(formula *f) { f->kind->show(f); }

static formula *zero(formula *f) { return make(&number, 0, 0, 0); }
static formula *one(formula *f) { return make(&number, 0, 0, 1); }
static formula *sum_rule(formula *f) { return plus(derivative(f->left), derivative(f->right)); }
static formula *product_rule(formula *f) {
  return plus(times(derivative(f->left), f->right), times(f->left, derivative(f->right)));
}
static int number_value(formula *f, int x) { return f->n; }
static int unknown_value(formula *f, int x) { return x; }
static int sum_value(formula *f, int x) { return (value(f->left, x) + value(f->right, x)) % modulus; }
static int product_value(formula *f, int x) { return value(f->left, x) * value(f->right, x) % modulus; }
static void show_number(formula *f) { printf("%d", f->n); }
static void show_unknown(formula *f) { putchar('x'); }
static void show_operation(formula *f) { putchar('('); show(f->left); putchar(f->n); show(f->right); putchar(')'); }
static const kind number = {zero, number_value, show_number}, unknown = {one, unknown_value, show_unknown},
                  sum = {sum_rule, sum_value, show_operation}, product = {product_rule, product_value, show_operation};

static int draw(int below) { return (seed = (seed * 1103 + 12345) % 1000003) % below; }
static formula *grown(int depth) {
  if (!depth) return draw(2) == 0 ? make(&unknown, 0, 0, 0) : make(&number, 0, 0, draw(9));
  formula *a = grown(depth - 1), *b = grown(depth - 1);
  return draw(2) == 0 ? plus(a, b) : times(a, b);
}

int main(void) {
  for (int turn = 1, total = 0; turn <= rounds; turn++) {
    next = arena;
    formula *f = derivative(grown(6));
    show(f);
    total = (total + value(derivative(f), turn % 100)) % modulus;
    printf("%8d\n", total);
  }
}
