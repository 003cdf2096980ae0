import random

import simpy

customers, waited = int(input()), 0.0
world = simpy.Environment()
desk = simpy.Resource(world, 1)


def customer():
    global waited
    arrival = world.now
    with desk.request() as turn:
        yield turn
        waited += world.now - arrival
        yield world.timeout(random.expovariate(1))


def door():
    for _ in range(customers):
        yield world.timeout(random.expovariate(0.8))
        world.process(customer())


random.seed(1)
world.process(door())
world.run()
print("the mean wait is near 4" if abs(waited / customers - 4) < 0.4 else waited / customers)
