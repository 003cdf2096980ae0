from array import array

days = 40
payments, buckets, customers = 10000, 1021, 4000
table = [None] * buckets
seed = 1


class Account:
    __slots__ = ("balance", "entries", "key", "next")

    def __init__(self, key, next):
        self.key, self.next, self.balance, self.entries = key, next, 0, 0


def search(key):
    before, found = None, table[key % buckets]
    while found is not None and found.key != key:
        before, found = found, found.next
    return before, found


def pay(key, amount):
    found = search(key)[1]
    if found is None:
        found = table[key % buckets] = Account(key, table[key % buckets])
    found.balance += amount
    found.entries += 1
    return found.balance


def shut(key):
    before, found = search(key)
    if found is None:
        return False
    if before is None:
        table[key % buckets] = found.next
    else:
        before.next = found.next
    return True


def walker():
    for current in table:
        while current is not None:
            yield current
            current = current.next


def draw(below):
    global seed
    seed = (seed * 1103 + 12345) % 1000003
    return seed % below


def report(day, closed):
    count = total = 0
    for a in walker():
        count += 1
        total += a.balance
        if a.key % 8 == 0:
            print(f"account{a.key:6}{a.entries:7}{a.balance:9}{array('f', [a.balance / a.entries])[0]:10.2f}")
    print(f"day{day:5}{count:6} open{closed:8} closed{total:10}")


def main():
    closed = 0
    for day in range(1, days + 1):
        for _ in range(payments):
            if pay(draw(customers), draw(201) - 100) < -200 and shut(draw(customers)):
                closed += 1
        report(day, closed)


main()
