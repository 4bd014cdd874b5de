#!/usr/bin/python3
"""What a user would write instead of Stillwave: GDAL windows, dask and scikit-image.

Usage: dask_peer.py INPUT OUTPUT, for a uint16 image of one band.
"""
import sys
import threading

import dask
import numpy as np
from osgeo import gdal
from skimage.restoration import denoise_wavelet

WINDOW, HALO = 2048, 128
CREATION = ["TILED=YES", "BLOCKXSIZE=512", "BLOCKYSIZE=512", "COMPRESS=DEFLATE", "ZLEVEL=1",
            "PREDICTOR=2", "NUM_THREADS=ALL_CPUS"]


def denoise(pixels):
    return denoise_wavelet(pixels, wavelet="sym8", wavelet_levels=4, method="BayesShrink", rescale_sigma=False)


def denoise_window(source, output, lock, x, y):
    image = gdal.Open(source)
    left, top = max(0, x - HALO), max(0, y - HALO)
    right, bottom = min(image.RasterXSize, x + WINDOW + HALO), min(image.RasterYSize, y + WINDOW + HALO)
    result = denoise(image.ReadAsArray(left, top, right - left, bottom - top, buf_type=gdal.GDT_Float32))
    core = np.rint(result[y - top:, x - left:][:WINDOW, :WINDOW]).clip(0, 65535).astype(np.uint16)
    with lock:
        output.GetRasterBand(1).WriteArray(core, x, y)


def main(source, target):
    gdal.UseExceptions()
    image = gdal.Open(source)
    width, height = image.RasterXSize, image.RasterYSize
    output = gdal.GetDriverByName("GTiff").Create(target, width, height, 1, gdal.GDT_UInt16, CREATION)
    lock = threading.Lock()
    task = dask.delayed(lambda x, y: denoise_window(source, output, lock, x, y))
    dask.compute(*(task(x, y) for y in range(0, height, WINDOW) for x in range(0, width, WINDOW)))
    output.FlushCache()


if __name__ == "__main__":
    main(*sys.argv[1:])
