"""Prints pywavelets.txt: what PyWavelets makes of a fixed image with each wavelet."""

import numpy as np
import pywt

y, x = np.mgrid[:64, :64]
image = (x * x * 7 + y * 31 + x * y * y) % 97
print("# For each wavelet, the summed magnitudes of the horizontal, vertical and diagonal details")
print("# of one level, in the mode 'periodization'. Made by pywavelets.py.")
for name in pywt.wavelist(kind="discrete"):
    if name != "dmey" and pywt.Wavelet(name).dec_len <= (30 if "coif" in name else 20):
        _, details = pywt.dwt2(image, name, "periodization")
        print(name, *(f"{np.abs(detail).sum():.3f}" for detail in details))
