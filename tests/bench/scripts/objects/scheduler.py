# Tasks of several classes that pass packets along linked queues.
class Packet:
    def __init__(self, target, payload):
        self.target, self.payload, self.link = target, payload, None


class Task:
    def __init__(self, name):
        self.name = name
        self.head = self.tail = None
        self.handled = 0

    def enqueue(self, packet):
        packet.link = None
        if self.tail is None:
            self.head = packet
        else:
            self.tail.link = packet
        self.tail = packet

    def is_waiting(self):
        return self.head is None

    def run(self, tasks):
        packet, self.head = self.head, self.head.link
        if not self.head:
            self.tail = None
        self.handled += 1
        self.handle(packet)
        tasks[packet.target].enqueue(packet)


class Worker(Task):
    def handle(self, packet):
        packet.payload = (packet.payload * 5 + self.name) % 65521
        packet.target = packet.payload % 9


class Router(Task):
    def __init__(self, name, routes):
        super().__init__(name)
        self.routes = routes

    def handle(self, packet):
        packet.target = self.routes[packet.payload % len(self.routes)]
        packet.payload += 1


class Device(Task):
    def handle(self, packet):
        packet.payload ^= self.handled & 255
        packet.target = (self.name + 1) % 9


tasks = [(Worker(i), Router(i, [0, 2, 5, 7]), Device(i))[i % 3] for i in range(9)]
for i in range(30):
    tasks[i % 9].enqueue(Packet(0, i))
for _ in range(170000):
    for task in tasks:
        if not task.is_waiting():
            task.run(tasks)
print([task.handled for task in tasks])
