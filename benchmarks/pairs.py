#!/usr/bin/python3
"""Prints the error that blind denoisers leave on real noisy shots, against means of many exposures.

Usage: pairs.py [DATA], where DATA holds the folders that are named below.
Needs the Debian packages python3-skimage and python3-gdal.
"""
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, gdal_array
from scipy import ndimage
from skimage.restoration import denoise_wavelet

Image = NDArray[np.float64]

ROOT = Path(__file__).resolve().parent.parent
LAUNCHER = ROOT / "submit-scripts" / "stillwave"
SETS = {"Many sensors": "field/pairs", "Cameras and microscopes": "real/pairs", "Held out": "field/more-pairs"}
BLURS = [0.3, 0.4, 0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4]


def read(path: Path) -> Image:
    """By band, row and column."""
    samples = gdal_array.LoadFile(str(path))
    return np.asarray(samples, np.float64).reshape(-1, *samples.shape[-2:])


def errors(shot: Path, denoised: Path) -> list[float]:
    """Of Stillwave, of the best Gaussian blur and of scikit-image, over that of the shot."""
    noisy, truth = read(shot), read(shot.with_name(shot.name.replace("_noisy", "_gt")))

    def left(result: Image) -> float:
        return float((result - truth).std() / (noisy - truth).std())

    peer = denoise_wavelet(noisy / 255, wavelet="sym8", wavelet_levels=4, channel_axis=0,
                           convert2ycbcr=len(noisy) == 3, rescale_sigma=True)
    blur = min(left(ndimage.gaussian_filter(noisy, (0, width, width))) for width in BLURS)
    return [left(read(denoised)), blur, left(255 * peer)]


def row(name: str, figures: list[float], mark: str = "") -> str:
    return "| " + " | ".join(mark + cell + mark for cell in [name, *(f"{one:.2f}" for one in figures)]) + " |"


def main(data: str = str(ROOT.parent / "shared" / "data")) -> None:
    gdal.UseExceptions()
    print("| Shot | Stillwave | Best blur | scikit-image |")
    print("| --- " * 4 + "|")
    for title, folder in SETS.items():
        shots = sorted((Path(data) / folder).glob("*_noisy.*"))
        with tempfile.TemporaryDirectory() as outputs:
            subprocess.run([LAUNCHER, "denoise", *shots, "-o", outputs, "--format", "tiff", "--output-type", "float32"],
                           check=True, capture_output=True)
            table = [errors(shot, Path(outputs) / f"{shot.stem}.tif") for shot in shots]
        for shot, figures in zip(shots, table):
            print(row(shot.stem.removesuffix("_noisy"), figures))
        print(row(f"{title}: mean of {len(shots)}", np.mean(table, 0).tolist(), "**"))


if __name__ == "__main__":
    main(*sys.argv[1:])
