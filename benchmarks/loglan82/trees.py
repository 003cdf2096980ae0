class Node:
    __slots__ = ("left", "right")

    def __init__(self, left, right):
        self.left = left
        self.right = right


def make(d):
    return Node(None, None) if d == 0 else Node(make(d - 1), make(d - 1))


def size(t):
    return 1 if t.left is None else 1 + size(t.left) + size(t.right)


def free(t):  # same walk as kill; reference counting does the freeing
    if t.left is not None:
        free(t.left)
        free(t.right)
    t.left = t.right = None


def main(depth=14, rounds=50):
    total = 0
    for _ in range(rounds):
        t = make(depth)
        total += size(t)
        free(t)
    print(total)


main()
