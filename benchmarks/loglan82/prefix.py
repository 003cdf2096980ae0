# inner = a method call on self; non-locals = closure cells and globals
N = 2000000
g = total = 0


class A:
    __slots__ = ("p", "va")

    def __init__(self, p):
        global total
        self.p = p
        self.va = p + g
        self.inner_a()
        total = (total + self.va) % 1000003


def l1(x1):
    class B(A):
        __slots__ = ("vb",)

        def inner_a(self):
            self.vb = self.va + x1
            self.inner_b()
            self.va += self.vb

    def l2(x2):
        class C(B):
            __slots__ = ("vc",)

            def inner_b(self):
                self.vc = self.vb + x2 + x1
                self.inner_c()
                self.vb += self.vc

        def l3(x3):
            global g

            class D(C):
                __slots__ = ("vd",)

                def inner_c(self):
                    self.vd = self.vc + x3 + x2 + x1 + g
                    self.vc += self.vd

            for i in range(1, N + 1):
                o = D(i)
                g = o.va % 7
                del o

        l3(3)

    l2(2)


l1(1)
print(total)
