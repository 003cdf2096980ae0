/* The prefix is a function that gives the place of the link, and the coroutine is a plain double loop. */
#include <stdio.h>
#include <stdlib.h>
enum { days = 40, payments = 10000, buckets = 1021, customers = 4000 };
typedef struct account { int key, balance, entries; struct account *next; } account;
static account *table[buckets];
static int seed = 1, closed;

static account **search(int key) {
  account **link = &table[key % buckets];
  while (*link && (*link)->key != key) link = &(*link)->next;
  return link;
}

static int pay(int key, int amount) {
  account *found = *search(key);
  if (!found) {
    found = malloc(sizeof *found);
    *found = (account){key, 0, 0, table[key % buckets]};
    table[key % buckets] = found;
  }
  found->entries++;
  return found->balance += amount;
}

static int shut(int key) {
  account **link = search(key), *found = *link;
  if (!found) return 0;
  *link = found->next;
  free(found);
  return 1;
}

static int draw(int below) { return (seed = (seed * 1103 + 12345) % 1000003) % below; }

static void report(int day) {
  int count = 0, total = 0;
  for (int slot = 0; slot < buckets; slot++)
    for (account *a = table[slot]; a; a = a->next) {
      count++;
      total += a->balance;
      if (a->key % 8 == 0) printf("account%6d%7d%9d%10.2f\n", a->key, a->entries, a->balance, (float)a->balance / a->entries);
    }
  printf("day%5d%6d open%8d closed%10d\n", day, count, closed, total);
}

int main(void) {
  for (int day = 1; day <= days; day++) {
    for (int k = 1; k <= payments; k++) {
      int key = draw(customers);
      if (pay(key, draw(201) - 100) < -200) closed += shut(draw(customers));
    }
    report(day);
  }
}
