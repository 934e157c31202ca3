from seqcmp.engines.multiple.seed_tree import guide_tree
from seqcmp.engines.multiple.odds import odds_of
from seqcmp.engines.multiple.task import MultipleSolution
from seqcmp.engines.multiple.tune import P
from seqcmp.engines.multiple.weighted_profiles import aligned_along
def run(task):
    return MultipleSolution(0, aligned_along(guide_tree(task), odds_of(task, P["ptemp"]), task))
