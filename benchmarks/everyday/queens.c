/* counts the ways to place n queens: globals, small procedures, backtracking */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int n, solutions, *place;
static unsigned sum;
static bool *column, *rising, *falling;

static bool safe(int r, int c) { return !column[c] && !rising[r + c] && !falling[r - c + n]; }

static void occupy(int r, int c) {
    place[r] = c;
    column[c] = rising[r + c] = falling[r - c + n] = true;
}

static void vacate(int r, int c) { column[c] = rising[r + c] = falling[r - c + n] = false; }

static void found(void) {
    solutions++;
    for (int r = 1; r <= n; r++) sum = sum * 31 + place[r];
}

static void try(int r) {
    if (r > n) { found(); return; }
    for (int c = 1; c <= n; c++)
        if (safe(r, c)) {
            occupy(r, c);
            try(r + 1);
            vacate(r, c);
        }
}

int main(void) {
    int largest;
    if (scanf("%d", &largest) != 1) return 1;
    for (n = 4; n <= largest; n++) {
        place = calloc(n + 1, sizeof *place);
        column = calloc(n + 1, sizeof *column);
        rising = calloc(2 * n + 1, sizeof *rising);
        falling = calloc(2 * n, sizeof *falling);
        solutions = 0;
        try(1);
        printf("%d %d %d\n", n, solutions, (int)sum);
        free(place); free(column); free(rising); free(falling);
    }
    return 0;
}
