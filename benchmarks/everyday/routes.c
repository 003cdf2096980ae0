/* shortest routes from n towns: Dijkstra over linked objects, with a heap */
#include <stdio.h>
#include <stdlib.h>

enum { COUNT = 5000, DEGREE = 6, FAR = 1000000000 };
typedef struct { struct Road *roads; int distance, slot; } Town;
typedef struct Road { Town *target; int length; struct Road *next; } Road;
typedef struct { Town **items; int size; } Queue;

static Town **towns;
static unsigned seed = 13;

static void settle(Queue *q, Town *t, int i) { q->items[i] = t; t->slot = i; }

/* puts t in, or moves it up after its distance has fallen */
static void offer(Queue *q, Town *t) {
    int i = t->slot ? t->slot : ++q->size;
    for (; i > 1 && q->items[i / 2]->distance > t->distance; i /= 2) settle(q, q->items[i / 2], i);
    settle(q, t, i);
}

static Town *nearest(Queue *q) {
    Town *first = q->items[1], *last = q->items[q->size--];
    int i = 1;
    for (int j; (j = 2 * i) <= q->size; i = j) {
        if (j < q->size && q->items[j + 1]->distance < q->items[j]->distance) j++;
        if (last->distance <= q->items[j]->distance) break;
        settle(q, q->items[j], i);
    }
    settle(q, last, i);
    first->slot = 0;
    return first;
}

static int draw(int limit) {
    seed = seed * 1664525 + 1013904223;
    return (seed >> 8) % limit + 1;
}

static void search(Town *start) {
    for (int i = 1; i <= COUNT; i++) towns[i]->distance = FAR;
    Queue q = {malloc((COUNT + 1) * sizeof(Town *)), 0};
    start->distance = 0;
    offer(&q, start);
    while (q.size > 0) {
        Town *t = nearest(&q);
        for (Road *r = t->roads; r; r = r->next)
            if (t->distance + r->length < r->target->distance) {
                r->target->distance = t->distance + r->length;
                offer(&q, r->target);
            }
    }
    free(q.items);
}

int main(void) {
    int n;
    unsigned sum = 0;
    if (scanf("%d", &n) != 1) return 1;
    towns = malloc((COUNT + 1) * sizeof *towns);
    for (int i = 1; i <= COUNT; i++) towns[i] = calloc(1, sizeof(Town));
    for (int i = 1; i <= COUNT; i++)
        for (int k = 0; k < DEGREE; k++) {
            Road *r = malloc(sizeof *r);
            r->target = towns[draw(COUNT)];
            r->length = draw(100);
            r->next = towns[i]->roads;
            towns[i]->roads = r;
        }
    for (int k = 0; k < n; k++) {
        search(towns[draw(COUNT)]);
        for (int i = 1; i <= COUNT; i++) sum = sum * 31 + towns[i]->distance;
    }
    printf("%d\n", (int)sum);
    return 0;
}
