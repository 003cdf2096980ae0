import sys

rounds = 1500
modulus = 10007
seed = 1
write = sys.stdout.write


class Number:
    __slots__ = ("n",)

    def __init__(self, n):
        self.n = n

    def derivative(self):
        return Number(0)

    def value(self, x):
        return self.n

    def show(self):
        write(str(self.n))


class Unknown:
    def derivative(self):
        return Number(1)

    def value(self, x):
        return x

    def show(self):
        write("x")


class Operation:
    __slots__ = ("left", "right")

    def __init__(self, left, right):
        self.left, self.right = left, right

    def show(self):
        write("(")
        self.left.show()
        write(self.symbol)
        self.right.show()
        write(")")


class Sum(Operation):
    symbol = "+"

    def derivative(self):
        return plus(self.left.derivative(), self.right.derivative())

    def value(self, x):
        return (self.left.value(x) + self.right.value(x)) % modulus


class Product(Operation):
    symbol = "*"

    def derivative(self):
        return plus(times(self.left.derivative(), self.right), times(self.left, self.right.derivative()))

    def value(self, x):
        return self.left.value(x) * self.right.value(x) % modulus


def equals(f, n):
    return type(f) is Number and f.n == n


def plus(a, b):
    return b if equals(a, 0) else a if equals(b, 0) else Sum(a, b)


def times(a, b):
    return a if equals(a, 0) or equals(b, 1) else b if equals(b, 0) or equals(a, 1) else Product(a, b)


def draw(below):
    global seed
    seed = (seed * 1103 + 12345) % 1000003
    return seed % below


def grown(depth):
    if depth == 0:
        return Unknown() if draw(2) == 0 else Number(draw(9))
    a, b = grown(depth - 1), grown(depth - 1)
    return plus(a, b) if draw(2) == 0 else times(a, b)


def main():
    total = 0
    for turn in range(1, rounds + 1):
        f = grown(6).derivative()
        f.show()
        total = (total + f.derivative().value(turn % 100)) % modulus
        write(f"{total:8}\n")


main()
