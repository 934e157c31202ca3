import numpy as np
from seqcmp.engines.distance.many_pairs import distances
from seqcmp.engines.multiple.guide_tree import upgma, word_distances
from seqcmp.engines.multiple.tune import P
from seqcmp.model.packed import PackedBlock

def between(task, rows, columns):
    seqs = [task.sequences[i] for i in [*rows, *columns]]
    lengths = np.array([len(s) for s in seqs])
    block = PackedBlock(np.concatenate([*seqs, [0]]).astype(np.uint8), range(task.letters), lengths, [range(len(columns))] * len(rows))
    indels = distances(block, "indel", None, None, task.resources).reshape(len(rows), -1).astype(np.float32)
    a, b = lengths[:len(rows), None].astype(np.float32), lengths[len(rows):].astype(np.float32)
    common = np.maximum((a + b - indels) / 2, 0.5)
    d = P["dist"]
    if d == 0: return np.sqrt(indels) / common
    if d == 1: return indels / common
    if d == 2: return 1 - common / np.sqrt(a * b)
    lo, hi = np.minimum(a, b), np.maximum(a, b)
    if d == 3: return 1 - common / (lo + (hi - lo) / 4)
    if d == 4:
        chance = lo * (1 - 0.64 * (lo / hi) ** 0.5)
        return (lo - common + 1) / (lo - chance + 1)

def guide_tree(task):
    if P["dist"] == 9: return upgma(word_distances(task))
    return _tree(task, np.arange(len(task.sequences)))

def _tree(task, members):
    if len(members) <= P["leaf"]:
        return [(int(members[a]), int(members[b])) for a, b in upgma(between(task, members, members))]
    seeds = members[np.arange(P["seeds"]) * len(members) // P["seeds"]]
    d = between(task, seeds, members)
    nearest = d.argmin(0)
    nearest[np.searchsorted(members, seeds)] = np.arange(len(seeds))
    groups = [members[nearest == i] for i in range(len(seeds))]
    joins = [j for g in groups for j in _tree(task, g)]
    order = np.argsort([g[0] for g in groups])
    top = np.array([[d[i, nearest == j].mean() for j in order] for i in order])
    return joins + [(int(groups[order[a]][0]), int(groups[order[b]][0])) for a, b in upgma(top + top.T)]
