# generators with a trampoline: "yield x" is attach(x)
def main(n=5000000):
    v = 0

    def ping():
        nonlocal v
        for i in range(1, n + 1):
            v = (v + i) % 1000003
            yield b
        yield None

    def pong():
        nonlocal v
        while True:
            v = (v * 3 + 1) % 1000003
            yield a

    a = ping()
    b = pong()
    cur = a
    while cur is not None:
        cur = next(cur)
    print(v)


main()
