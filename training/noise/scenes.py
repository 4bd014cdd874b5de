"""Clean scenes of one or more bands, between 0 and 1. docs/model.md has the credits."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pictures
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray
from osgeo import gdal
from PIL import Image, ImageDraw
from scipy import ndimage

Array = NDArray[np.float32]
SIDE: int = pictures.CANVAS

# Real ground that no benchmark scores. Generated ground alone is too easy to tell from noise.
GROUND = ["landsat7_RGB.byte.tif", "sentinel2_B01.jp2", "landsat8_B9_cirrus.tif"]


def single(values: ArrayLike) -> Array:
    return np.asarray(values, np.float32)


def between(rng: Generator, low: float, high: float) -> float:
    """A number whose logarithm is uniform."""
    return math.exp(rng.uniform(math.log(low), math.log(high)))


def blur(planes: Array, down: float, across: float | None = None) -> Array:
    widths = [0] * (planes.ndim - 2) + [down, down if across is None else across]
    return single(ndimage.gaussian_filter(planes, widths, truncate=3))


def white(rng: Generator, *shape: int) -> Array:
    return rng.standard_normal(shape or (SIDE, SIDE), np.float32)


def unit(planes: Array) -> Array:
    return single((planes - planes.mean()) / (planes.std() + 1e-9))


def stretched(planes: Array) -> Array:
    low, high = np.quantile(planes[..., ::3, ::3], [0.001, 0.999])
    return single(((planes - low) / (high - low + 1e-9)).clip(-0.02, 1.5))


def resized(planes: Array, side: int, method: int = Image.LANCZOS) -> Array:
    return np.stack([np.asarray(Image.fromarray(p).resize((side, side), method)) for p in planes])


def field(rng: Generator, slope: float) -> Array:
    return single(pictures.fractal(rng, SIDE, slope, 2 ** rng.exponential(0.3)))


def plots(rng: Generator) -> Array:
    """A normal number for each of many parcels of land."""
    y, x = np.mgrid[:SIDE, :SIDE]
    shear = rng.uniform(-0.5, 0.5, 2)
    column = (x + shear[0] * y) // between(rng, 6, 60)
    row = (y + shear[1] * x) // between(rng, 6, 60)
    return single(white(rng, 64, 64)[row.astype(int) % 64, column.astype(int) % 64])


def farmland(rng: Generator) -> Array:
    """Parcels that differ in level and in roughness, which may go together."""
    level = plots(rng)
    share = rng.uniform(-1, 1)
    roughness = np.exp(rng.uniform(0.25, 0.8) * (share * level + (1 - abs(share)) * plots(rng)))
    grain = unit(blur(white(rng), rng.uniform(0.45, 1))) + between(rng, 0.5, 4) * field(rng, 1.3)
    return blur(between(rng, 0.5, 6) * level + roughness * unit(grain), rng.uniform(0, 0.6))


def even_farmland(rng: Generator) -> Array:
    """Likewise, with a grain that is blurred noise of two widths and so differs from it only by parcel."""
    level = plots(rng)
    grain = unit(blur(white(rng), rng.uniform(0.4, 1.1))) + between(rng, 0.5, 4) * unit(
        blur(white(rng), rng.uniform(1.1, 3)))
    roughness = np.exp(rng.uniform(0.3, 0.8) * (level if rng.random() < 0.5 else plots(rng)))
    return single(between(rng, 0.7, 4) * level + roughness * unit(grain))


def canopy(rng: Generator) -> Array:
    """Foliage, gravel or fur: small things that hide each other, lit unevenly, with no flat spot."""
    side = 2 * SIDE
    canvas = Image.new("F", (side, side))
    pen = ImageDraw.Draw(canvas)
    size, length = between(rng, 1.5, 7), between(rng, 1, 4)
    count = int(min(9000, 2 * side * side / (size * size * length)))
    turns = rng.uniform(0, 7) + rng.normal(0, between(rng, 0.3, 5), count)
    reach = size * length * rng.lognormal(0, 0.4, count) * np.exp(1j * turns) / 2
    places = rng.uniform(0, side, (count, 2)) @ [1, 1j]
    light = np.linspace(0.2, 1, count) ** rng.uniform(0, 2) * rng.lognormal(0, 0.35, count)
    for start, end, shade in zip(places - reach, places + reach, light):
        pen.line([start.real, start.imag, end.real, end.imag], float(shade), round(size))
    leaves = resized(np.asarray(canvas)[None], SIDE)[0] + between(rng, 0.05, 0.6)
    crowns = np.tanh(unit(blur(white(rng), between(rng, 1.5, 8))) + rng.uniform(0, 1))
    lit = leaves * (1.05 + rng.uniform(0.2, 1) * crowns)
    return blur(lit * np.exp(between(rng, 0.02, 0.4) * field(rng, 0.5)), rng.uniform(0, 0.7))


def relief(rng: Generator) -> Array:
    """An even random field, bent so that it has peaks, ridges or shadows."""
    height = unit(blur(white(rng), between(rng, 0.7, 3))) + rng.uniform(0, 1) * field(rng, 1.2)
    shapes = [np.logaddexp(0, rng.uniform(1.5, 4) * height), np.abs(height), np.tanh(2 * height)]
    return single(shapes[rng.integers(3)] * rng.choice([1, 1, -1]))


def specimen(rng: Generator) -> Array:
    """Cells, fibres and spots that glow on a dark ground."""
    body = np.logaddexp(0, 6 * (field(rng, rng.uniform(1.6, 2.6)) - rng.uniform(-1, 1.2)))
    body = np.tanh(body / between(rng, 1, 10))
    fibres = np.exp(-(field(rng, 2) * between(rng, 4, 20)) ** 2)
    spots = blur((rng.random((SIDE, SIDE)) < between(rng, 1e-4, 1e-2)) * single(30), 1.2)
    inside = np.exp(rng.uniform(0, 0.6) * field(rng, rng.uniform(0.8, 1.6)))
    glow = body * inside * (1 + rng.exponential(1) * fibres) + rng.exponential(0.5) * spots
    return blur(glow, rng.uniform(0.5, 2))


def layers(rng: Generator) -> Array:
    """Smooth strata or shading, as in a section, a wall or a sky."""
    depth = np.arange(SIDE)[:, None] + rng.uniform(0, 12) * field(rng, 2.5)
    profile = ndimage.gaussian_filter1d(rng.standard_normal(SIDE), between(rng, 2, 40))
    strata = np.interp(depth, np.arange(SIDE), np.tanh(unit(profile) * between(rng, 0.3, 4)))
    return single(strata + between(rng, 0.003, 0.3) * field(rng, 1.5))


class Scenes:
    """Draws scenes from stocks of pictures that are made once."""

    def __init__(self, rng: Generator, ground: Path, busy: bool) -> None:
        """Busy scenes have texture all over, which is where noise is hardest to judge."""
        self.rng, self.busy = rng, busy
        found = pictures.photographs()
        self.photographs = [np.atleast_3d(p).transpose(2, 0, 1) / single(255) for p, _ in found]
        self.shares = np.sqrt([count for _, count in found])
        self.ground = [single(gdal.Open(str(ground / name)).ReadAsArray()) for name in GROUND]
        textures = [pictures.fractal(rng, 2 * SIDE, rng.uniform(0.6, 2)) for _ in range(30)]
        stock: list[tuple[Callable[[Generator], Array], int]] = [
            (lambda r: single(pictures.dead_leaves(r, textures)), 350),
            (pictures.ground, 250), (pictures.strokes, 50), (farmland, 200), (canopy, 300),
            (relief, 120), (specimen, 150), (layers, 200),
        ]
        if busy:
            stock = [(pictures.ground, 150), (farmland, 400), (even_farmland, 400), (canopy, 300), (relief, 500)]
        self.generated = [stretched(make(rng)) for make, count in stock for _ in range(count)]

    def draw(self, bands: int) -> Array:
        rng, kind = self.rng, self.rng.random()
        if kind < 0.28 and not self.busy:
            scene = self.photograph()
        elif 0.28 <= kind < 0.48:
            scene = self.real_ground()
        else:
            scene = self.grey()[None]
        scene = self.with_bands(np.rot90(scene, rng.integers(4), (1, 2)), bands)
        if rng.random() < 0.15:
            # A wall, a sky or a lake hides a part, at times nearly all.
            plain = blur(single(field(rng, 2.5) > rng.uniform(-1.5, 2)), 0.7)
            shade = scene.mean((1, 2), keepdims=True) * between(rng, 0.2, 1.8)
            scene = scene + plain * (shade + between(rng, 0.003, 0.05) * field(rng, 2.5) - scene)
        if rng.random() < 0.22 and not self.busy:
            scene = blur(scene, between(rng, 0.4, 2.5))
        elif rng.random() < 0.15:
            scene = scene + rng.uniform(0.3, 1.2) * (scene - blur(scene, 1))
        return np.ascontiguousarray(scene.clip(0, None) ** between(rng, 0.7, 1.5), np.float32)

    def grey(self) -> Array:
        rng = self.rng
        first, second = (self.generated[i] for i in rng.integers(len(self.generated), size=2))
        if rng.random() < 0.25:
            mask = blur(single(field(rng, 2.5) > rng.uniform(-1, 1)), 0.6)
            first = first + mask * (rng.uniform(0, 0.6) + between(rng, 0.03, 1) * second - first)
        contrast = between(rng, 0.15, 1.5) if rng.random() < 0.5 else 0.9
        return single(rng.uniform(0, max(0, 1 - contrast)) + contrast * first)

    def photograph(self) -> Array:
        """Mostly reduced, which hides the picture's own noise; or smoothed and enlarged."""
        rng = self.rng
        whole = self.photographs[rng.choice(len(self.shares), p=self.shares / self.shares.sum())]
        octaves = rng.uniform(0.3, 1.8) if rng.random() < 0.6 else rng.uniform(-2, -0.3)
        part = self.crop(whole, int(SIDE * 2 ** octaves))
        return resized(blur(part, 0.6) if octaves < 0 else part, SIDE)

    def real_ground(self) -> Array:
        """Thinned, which keeps it as sharp as it is, or reduced."""
        rng = self.rng
        whole = self.ground[rng.choice(3, p=[0.5, 0.35, 0.15])]
        whole = whole.reshape(-1, *whole.shape[-2:])
        for _ in range(20):
            step = rng.choice([1, 1, 2, 3])
            part = self.crop(whole, step * SIDE)
            if (part > 0).mean() > 0.97:
                break
        return stretched(resized(part, SIDE, rng.choice([Image.NEAREST, Image.LANCZOS])))

    def crop(self, whole: Array, side: int) -> Array:
        side = min(side, *whole.shape[1:])
        y, x = (self.rng.integers(length - side + 1) for length in whole.shape[1:])
        return np.ascontiguousarray(whole[:, y:y + side, x:x + side], np.float32)

    def with_bands(self, scene: Array, bands: int) -> Array:
        """Bands share their shapes, but each bends the levels and adds a little of its own."""
        rng = self.rng
        if len(scene) == bands:
            return scene
        colour = between(rng, 0.002 if self.busy else 0.02, 0.4)
        width = rng.choice([0, rng.uniform(0, 2)])
        tinted = blur(scene.mean(0), width)
        made = []
        for _ in range(bands):
            base = np.tensordot(rng.dirichlet(np.ones(len(scene))), scene, 1)
            hue = np.sin(between(rng, 2, 9) * tinted + rng.uniform(0, 7))
            other = self.generated[rng.integers(len(self.generated))] - 0.5
            own = blur(other, width) * between(rng, 0.05, 2) * min(1, 4 * base.std())
            made.append(base * rng.uniform(0.6, 1.1) * (1 + colour * (hue + own) * (bands > 1)))
        return single(made)
