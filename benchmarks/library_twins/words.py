import heapq
import sys
from collections import Counter
from pathlib import Path

counts = Counter(Path(sys.argv[1]).read_text().split())
for word, count in heapq.nsmallest(10, counts.items(), key=lambda entry: (-entry[1], entry[0])):
    print(f"{count:8} {word}")
