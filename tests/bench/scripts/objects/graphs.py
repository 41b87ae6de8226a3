# Searches in a graph of objects that hash by value, and words grouped in dicts.
from collections import defaultdict, deque


class Cell:
    def __init__(self, row, column):
        self.row, self.column = row, column

    def __eq__(self, other):
        return (self.row, self.column) == (other.row, other.column)

    def __hash__(self):
        return hash((self.row, self.column))

    def __lt__(self, other):
        return (self.column, self.row) < (other.column, other.row)

    def neighbours(self, size):
        for down, across in [(0, 1), (1, 0), (0, -1), (-1, 0)]:
            row, column = self.row + down, self.column + across
            if 0 <= row < size and 0 <= column < size and (row * 7 + column * 3) % 11:
                yield Cell(row, column)


def distances(start, size):
    found, queue = {start: 0}, deque([start])
    while queue:
        cell = queue.popleft()
        for other in cell.neighbours(size):
            if other not in found:
                found[other] = found[cell] + 1
                queue.append(other)
    return found


found = distances(Cell(0, 1), 330)
groups = defaultdict(list)
for cell in sorted(found):
    groups["".join(sorted(str(found[cell])))].append(f"{cell.row}:{cell.column}")
print(len(found), max(groups.items(), key=lambda item: (len(item[1]), item[0]))[0])
