def main(n=190):
    R = range(1, n + 1)
    a, b, c = ([[0.0] * (n + 1) for _ in range(n + 1)] for _ in range(3))
    for i in R:
        for j in R:
            a[i][j] = (i * j % 7) / 4
            b[i][j] = ((i + 2 * j) % 5) / 4
    total = 0
    for i in R:
        for j in R:
            s = 0.0
            for k in R:
                s += a[i][k] * b[k][j]
            c[i][j] = s
            total = (total * 31 + int(s * 16)) % 1000003
    print(total)


main()
