from math import exp

import numpy as np

from seqcmp.engines.multiple.guide_tree import upgma, row_distances
from seqcmp.engines.multiple.seed_tree import guide_tree
from seqcmp.engines.multiple.links import Linker, agreement, count_letters, merged_links
from seqcmp.engines.multiple.odds import odds_of
from seqcmp.engines.multiple.task import MultipleSolution
from seqcmp.engines.multiple.tune import P
from seqcmp.engines.multiple.weighted_profiles import aligned_along, WEIGHTS


class Consistency:
    def __init__(self, links_of, sites, scale):
        self.links_of, self.sites, self.scale, self.links = links_of, sites, scale, {}

    def between(self, a, b, m, n):
        for each in a, b:
            if each not in self.links:
                self.links[each] = self.links_of(each)
        return agreement(self.links[a], self.links[b], m, n, self.sites, self.scale)

    def merge(self, a, b, moves, b_parts):
        self.links[min(a, b)] = merged_links(self.links.pop(a), self.links.pop(b), moves, b_parts, self.sites)


def run(task):
    odds = odds_of(task, P["temp"])
    seqs = odds.sequences
    k = len(seqs)
    joins = guide_tree(task)
    if P["wts"] or P["tree"] == 1:
        draft = aligned_along(joins, odds, task)
        if P["tree"] == 1:
            joins = upgma(row_distances(draft, task))
    wt = [max(1, round(WEIGHTS[i] * k * 16)) if P["wts"] else 16 for i in range(k)]
    order = {i: [i] for i in range(k)}
    for a, b in joins:
        order[a] += order.pop(b)
    Z = min(P["Z"], k)
    if P["wts"] == 2:
        cum = np.cumsum([wt[i] for i in order[0]])
        pivots = [order[0][i] for i in np.searchsorted(cum, (np.arange(Z) + .5) * cum[-1] / Z)]
    else:
        pivots = [order[0][(2 * i + 1) * k // (2 * Z)] for i in range(Z)]
    pivots.sort(key=lambda i: -len(seqs[i]))
    lengths = np.zeros(-(-Z // 16) * 16, np.int32)
    lengths[:Z] = [len(seqs[i]) for i in pivots]
    lengths = lengths.reshape(-1, 16)
    starts = np.append(0, np.cumsum(lengths[:, 0] * 16))
    S = int(starts[-1])
    codes = np.full(S, -1)
    owner = np.zeros(S, int)
    for at, i in enumerate(pivots):
        where = starts[at // 16] + at % 16 + 16 * np.arange(len(seqs[i]))
        codes[where] = seqs[i]
        owner[where] = at
    L = len(odds.pairs)
    own = (codes == np.arange(L)[:, None]).astype(np.float32)
    t = P["bonus"] / 2
    gaps = dict(open=[exp(t - P["o0"]), exp(t - P["o1"])], extend=[exp(t - P["e0"]), exp(min(0, t - P["e1"]))], overhang=exp(-P["over"]), loose=exp(-P["loose"]) if P["loose"] < 40 else 0)
    linker = Linker(lengths, max(map(len, seqs)), gaps)

    def tables(t):
        t = (np.clip(t, 2**-11, 2**11) * exp(P["bonus"]) * (codes >= 0)).astype(np.float32)
        return [np.ascontiguousarray(t[:, a:b]) for a, b in zip(starts, starts[1:])]

    tab = tables(odds.pairs @ own)
    back = np.bincount(np.concatenate(seqs)) + 20.0
    back /= back.sum()
    for _ in range(P["passes"] - 1):
        counts = np.zeros((L, S), np.int64)
        for i, s in enumerate(seqs):
            links = linker.links(s, tab)
            w = np.full(Z, wt[i])
            if P["near"]:
                ident = np.bincount(owner[links[:, 1]], links[:, 2] * (codes[links[:, 1]] == s[links[:, 0]]), Z) / 4096 / np.minimum(len(s), lengths.ravel()[:Z])
                w = (w * 256 * ident ** P["near"]).astype(np.int64)
            count_letters(links, s, w[owner], counts)
        tot = counts.sum(0)
        f = counts / np.maximum(tot, 1)
        f = (1 - P["selfw"]) * f + P["selfw"] * own
        t = ((1 - P["own"]) * (odds.pairs @ f) + P["own"] * f / back[:, None]) ** P["etemp"]
        if P["occp"]:
            top = np.zeros(Z); np.maximum.at(top, owner, tot)
            t = t * (tot / top[owner]) ** P["occp"]
        tab = tables(t)
    cache = {}
    def links_of(i):
        if i not in cache:
            cache[i] = linker.links(seqs[i], tab)
        return cache[i]
    rows = aligned_along(joins, odds, task, Consistency(links_of, S, P["W"] / Z))
    if P["tree"] == 2:
        rows = aligned_along(upgma(row_distances(rows, task)), odds, task, Consistency(links_of, S, P["W"] / Z))
    return MultipleSolution(0, rows)
