/* n rounds of quicksort and heapsort: while loops and swaps through pointers */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIZE 50000

static void swap(int *x, int *y) {
    int t = *x; *x = *y; *y = t;
}

static void quicksort(int *a, int left, int right) {
    int i = left, j = right, pivot = a[(left + right) / 2];
    while (i <= j) {
        while (a[i] < pivot) i++;
        while (a[j] > pivot) j--;
        if (i <= j) { swap(&a[i], &a[j]); i++; j--; }
    }
    if (left < j) quicksort(a, left, j);
    if (i < right) quicksort(a, i, right);
}

static void sift(int *a, int parent, int last) {
    while (2 * parent <= last) {
        int child = 2 * parent;
        if (child < last && a[child + 1] > a[child]) child++;
        if (a[parent] >= a[child]) break;
        swap(&a[parent], &a[child]);
        parent = child;
    }
}

static void heap_sort(int *a, int last) {
    for (int k = last / 2; k >= 1; k--) sift(a, k, last);
    while (last > 1) {
        swap(&a[1], &a[last]);
        last--;
        sift(a, 1, last);
    }
}

int main(void) {
    int n, differences = 0;
    unsigned seed = 11, sum = 0;
    if (scanf("%d", &n) != 1) return 1;
    int *a = calloc(SIZE + 1, sizeof *a);
    for (int turn = 0; turn < n; turn++) {
        for (int i = 1; i <= SIZE; i++) {
            seed = seed * 1664525 + 1013904223;
            a[i] = seed >> 12;
        }
        int *b = malloc((SIZE + 1) * sizeof *b);
        memcpy(b, a, (SIZE + 1) * sizeof *b);
        quicksort(a, 1, SIZE);
        heap_sort(b, SIZE);
        for (int i = 1; i <= SIZE; i++) {
            if (a[i] != b[i]) differences++;
            sum = sum * 31 + a[i];
        }
        free(b);
    }
    printf("%d %d\n", differences, (int)sum);
    return 0;
}
