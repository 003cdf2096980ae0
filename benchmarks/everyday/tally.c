/* counts n words in a hash table of void pointers, with pointers to functions */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct Entry { void *key, *value; struct Entry *next; } Entry;
typedef struct {
    int (*hash)(const void *);
    bool (*same)(const void *, const void *);
    Entry **buckets;
    int width, size;
} Table;
typedef struct { int length; char *letters; } Word;

static void *find(Table *t, void *key) {
    for (Entry *e = t->buckets[t->hash(key) % t->width]; e; e = e->next)
        if (t->same(e->key, key)) return e->value;
    return NULL;
}

static void chain(Table *t, Entry *e) {
    int i = t->hash(e->key) % t->width;
    e->next = t->buckets[i];
    t->buckets[i] = e;
}

static void insert(Table *t, void *key, void *value) {
    if (t->size >= t->width) {
        Entry **old = t->buckets;
        int width = t->width;
        t->width = 2 * t->size + 1;
        t->buckets = calloc(t->width, sizeof *t->buckets);
        for (int i = 0; i < width; i++)
            for (Entry *e = old[i], *rest; e; e = rest) { rest = e->next; chain(t, e); }
        free(old);
    }
    Entry *e = malloc(sizeof *e);
    *e = (Entry){key, value, NULL};
    chain(t, e);
    t->size++;
}

static int hash_word(const void *key) {
    const Word *w = key;
    int hash = 0;
    for (int i = 0; i < w->length; i++) hash = (hash * 131 + w->letters[i]) % 1000003;
    return hash;
}

static bool same_word(const void *one, const void *other) {
    const Word *a = one, *b = other;
    if (a->length != b->length) return false;
    for (int i = 0; i < a->length; i++)
        if (a->letters[i] != b->letters[i]) return false;
    return true;
}

static unsigned seed = 17;

static int draw(int limit) {
    seed = seed * 1664525 + 1013904223;
    return (seed >> 16) % limit;
}

int main(void) {
    int n;
    unsigned sum = 0;
    if (scanf("%d", &n) != 1) return 1;
    Table words = {hash_word, same_word, calloc(7, sizeof(Entry *)), 7, 0};
    for (int i = 0; i < n; i++) {
        Word *w = malloc(sizeof *w);
        w->length = 2 + draw(5);
        w->letters = malloc(w->length);
        for (int j = 0; j < w->length; j++) w->letters[j] = 'a' + draw(5);
        int *times = find(&words, w);
        if (times) { free(w->letters); free(w); }
        else insert(&words, w, times = calloc(1, sizeof *times));
        sum = sum * 31 + ++*times;
    }
    printf("%d %d\n", words.size, (int)sum);
    return 0;
}
