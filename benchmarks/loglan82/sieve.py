def main(n=1000000, rounds=3):
    a = [False] * (n + 1)
    count = 0
    for _ in range(rounds):
        for i in range(2, n + 1):
            a[i] = True
        for i in range(2, n + 1):
            if a[i]:
                count += 1
                j = i + i
                while j <= n:
                    a[j] = False
                    j += i
    print(count)


main()
