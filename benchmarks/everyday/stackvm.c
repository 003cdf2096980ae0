/* interprets a line of stack code: a switch over an array of char.
   The code of stackvm.in adds up the lengths of Collatz sequences. */
#include <stdio.h>

static char code[1001];
static int partner[1001], stack[101], memory[26], length, top;

static void push(int x) { stack[++top] = x; }
static int pop(void) { return stack[top--]; }

static void load(void) {
    for (int c; (c = getchar()) != '\n' && c != EOF;) {
        code[++length] = c;
        if (c == '[') push(length);
        else if (c == ']') { int k = pop(); partner[k] = length; partner[length] = k; }
    }
}

static void execute(void) {
    for (int pc = 1, x; pc <= length; pc++) {
        char c = code[pc];
        switch (c) {
        case '0': case '1': case '2': case '3': case '4':
        case '5': case '6': case '7': case '8': case '9': push(c - '0'); break;
        case '+': x = pop(); push(pop() + x); break;
        case '-': x = pop(); push(pop() - x); break;
        case '*': x = pop(); push(pop() * x); break;
        case '/': x = pop(); push(pop() / x); break;
        case '%': x = pop(); push(pop() % x); break;
        case '!': pc++; memory[code[pc] - 'a'] = pop(); break;
        case '[': if (pop() == 0) pc = partner[pc]; break;
        case ']': if (pop() != 0) pc = partner[pc]; break;
        case '.': printf("%d\n", pop()); break;
        case ' ': break;
        default: push(memory[c - 'a']);
        }
    }
}

int main(void) {
    if (scanf("%d\n", &memory['n' - 'a']) != 1) return 1;
    load();
    execute();
    return 0;
}
