import numpy as np
def band_of(a, b, odds, task):
    band = np.zeros((2, a.shape[1] + 1), np.int64)
    band[1] = b.shape[1] + 1
    return band
