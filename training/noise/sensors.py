"""Generated sensors. Each turns a clean scene into a function that takes one noisy exposure."""

import io
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from PIL import Image
from scenes import SIDE, Array, between, blur, field, resized, single, unit, white
from scipy import fft, ndimage

DOWN, ACROSS = np.fft.fftfreq(SIDE, 1)[:, None], np.fft.fftfreq(SIDE, 1)[None]
RADIUS = np.hypot(DOWN, ACROSS)


@dataclass
class Sensor:
    """How to expose, and what is true of the noise."""

    expose: Callable[[], Array]
    in_bytes: bool = False
    is_white: bool = False
    is_speckle: bool = False
    is_uneven: bool = False
    varies: bool = False


def filtered(planes: Array, response: Array) -> Array:
    half = response[:, :SIDE // 2 + 1] / math.sqrt((response ** 2).mean())
    return single(fft.irfft2(fft.rfft2(planes) * single(half)))


def jpeg(planes: Array, quality: int, subsampling: int) -> Array:
    pixels = np.rint(planes).clip(0, 255).astype(np.uint8).transpose(1, 2, 0).squeeze()
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, "JPEG", quality=quality, subsampling=subsampling)
    return np.atleast_3d(np.asarray(Image.open(file), np.float32)).transpose(2, 0, 1)


def sigma_map(rng: Generator) -> Array:
    """A ramp, a bowl, a seam or a smooth field, with a mean square of 1."""
    y, x = np.mgrid[:SIDE, :SIDE] / SIDE - 0.5
    turn = rng.choice([0, math.pi / 2, rng.uniform(0, 7)])
    along = x * math.cos(turn) + y * math.sin(turn)
    shapes = [along, x * x + y * y, along > rng.uniform(-0.3, 0.3), field(rng, 3)]
    factors = np.exp(rng.choice([-1, 1]) * rng.uniform(0.2, 0.75) * unit(shapes[rng.integers(4)]))
    return single(factors / math.sqrt((factors ** 2).mean()))


def spectrum(rng: Generator) -> Array:
    """The response of blurring, resampling, sharpening or a scanner's lines."""
    width = between(rng, 0.4, 1.6)
    stretch = between(rng, 0.3, 1.5) if rng.random() < 0.25 else 1
    radius = np.hypot(DOWN * stretch, ACROSS)
    kind = rng.random()
    if kind < 0.55:
        response = np.exp(-2 * (math.pi * width * radius) ** 2)
    elif kind < 0.8:
        response = 1 / (1 + (radius * width / 0.22) ** rng.uniform(2, 8))
    else:
        response = (rng.uniform(0.1, 1) + 6 * radius) * np.exp(-2 * (2.5 * width * radius) ** 2)
    if rng.random() < 0.35:
        response = np.hypot(response, between(rng, 0.02, 0.5))
    if rng.random() < 0.08:
        response = np.hypot(response, between(rng, 0.5, 3) * (np.abs(ACROSS) < 0.01))
    return single(response.T if rng.random() < 0.5 else response)


def noiseless(rng: Generator, scene: Array) -> Sensor:
    shown = 255 * scene
    if len(scene) in (1, 3) and rng.random() < 0.3:
        shown = jpeg(shown, int(rng.integers(70, 98)), int(rng.choice([0, 2])))
    return Sensor(lambda: shown, in_bytes=rng.random() < 0.6, is_white=True)


def gaussian(rng: Generator, scene: Array) -> Sensor:
    """White or coloured, perhaps with any curve of the level, a map, a part that bands share, or JPEG."""
    bands = len(scene)
    sigma = np.full(scene.shape, 255 * scene.std() * between(rng, 0.02, 2.5), np.float32)
    sensor = Sensor(lambda: scene, in_bytes=rng.random() < 0.3 and sigma.max() > 0.8)
    if rng.random() < 0.4:
        sigma *= np.exp(0.4 * white(rng, bands, 1, 1))
    sensor.is_white, sensor.is_uneven, sensor.varies = rng.random(3) < [0.68, 0.12, 0.14]
    if sensor.is_uneven:
        knots = np.linspace(np.quantile(scene, 0.01), np.quantile(scene, 0.99), 4)
        sigma *= np.exp(np.interp(scene, knots, unit(white(rng, 4).cumsum()) * rng.uniform(0.3, 0.7)))
    if sensor.varies:
        sigma *= sigma_map(rng)
    response = None if sensor.is_white else spectrum(rng)
    if response is not None:
        sigma *= 1.5
    shared = min(1, rng.uniform(0, 1.3)) if rng.random() < (0.06 if response is None else 0.35) else 0
    quality = int(rng.integers(60, 98)) if sensor.in_bytes and bands in (1, 3) and rng.random() < 0.3 else 0
    sensor.is_white &= quality == 0

    def expose() -> Array:
        noise = (1 - shared) * white(rng, *scene.shape) + shared * white(rng)
        seen = 255 * scene + sigma * (noise if response is None else filtered(noise, response))
        return jpeg(seen, quality, 2) if quality else seen

    sensor.expose = expose
    return sensor


def photons(rng: Generator, scene: Array) -> Sensor:
    """Counts from under one a pixel up, with a pedestal, read noise and a multiplier's spread."""
    if rng.random() < 0.4:
        scene = (scene - np.quantile(scene, rng.uniform(0, 0.4))).clip(0, None)
    peak = between(rng, 1.5, 1000)
    rate = peak * (scene + between(rng, 0.002, 0.1))
    gain, pedestal = 255 / peak * between(rng, 0.2, 1), rng.choice([0, rng.uniform(0, 25)])
    read = rng.choice([0, between(rng, 0.05, 2)], p=[0.2, 0.8])
    spread = rng.choice([0, rng.uniform(0.1, 0.8)])
    smear = rng.choice([0, rng.uniform(0.3, 0.9)], p=[0.7, 0.3])
    down = smear * rng.integers(2)

    def expose() -> Array:
        counts = single(rng.poisson(rate))
        counts = (counts + spread * np.sqrt(counts) * white(rng, *scene.shape)).clip(0, None)
        return single(pedestal + gain * (blur(counts, down, smear) + read * white(rng, *scene.shape)))

    return Sensor(expose, in_bytes=rng.random() < 0.5 and gain > 0.3, is_white=smear == 0, is_uneven=True)


def speckle(rng: Generator, scene: Array) -> Sensor:
    """Radar and coherence tomography: oversampled, with steady bright targets, in any units."""
    power = np.exp(between(rng, 1.5, 9) * scene.clip(0, 1.2)) if rng.random() < 0.6 else scene + 0.02
    targets = np.zeros(scene.shape, np.float32)
    if rng.random() < 0.4:
        likely = between(rng, 2e-4, 2e-2) * np.exp(rng.uniform(0, 2) * field(rng, 1.5) - 1)
        found = rng.random((SIDE, SIDE)) < likely
        targets += found * np.sqrt(power) * np.exp(1.2 + between(rng, 0.3, 1.2) * white(rng))
    looks = int(rng.choice([1, 1, 1, 2, 3, 4, 6]))
    many = between(rng, 1, 50) if rng.random() < 0.3 else 0
    taper = rng.uniform(0.54, 1)
    sharp = many > 0 or rng.random() < 0.15
    widths = between(rng, 0.4, 1) * np.array([1, between(rng, 0.7, 1.4)])
    response = np.ones((SIDE, SIDE), np.float32)
    for frequency, width in zip((DOWN, ACROSS), widths):
        window = taper + (1 - taper) * np.cos(2 * math.pi * frequency / width)
        response = response * window * (np.abs(frequency) <= width / 2)
    response = single(1 if sharp else response / math.sqrt((response ** 2).mean()))
    units = rng.choice(["intensity", "amplitude", "log", "shown"], p=[0.42, 0.18, 0.15, 0.25])
    dark, bright = np.quantile(power, [0.05, 0.995])
    black = math.log(dark) + rng.uniform(-3, 0.5)
    scale = 255 / (max(math.log(bright), black + 2) + rng.uniform(0.5, 3) - black)
    smear = rng.choice([0, rng.uniform(0.3, 0.8)], p=[0.6, 0.4]) * (units == "shown")
    root = rng.random() < 0.4

    def look() -> Array:
        echo = np.sqrt(power / 2) * (white(rng, *scene.shape) + 1j * white(rng, *scene.shape)) + targets
        return single(np.abs(fft.ifft2(fft.fft2(echo) * response)) ** 2)

    def expose() -> Array:
        if many:
            seen = power * rng.gamma(many, 1 / many, scene.shape) + targets ** 2
        else:
            seen = sum(look() for _ in range(looks)) / looks
        if units == "shown" and root:
            return blur(single(170 * (seen / bright) ** 0.25), smear)
        if units in ("log", "shown"):
            return blur(single(scale * (np.log(seen + 1e-12) - black)), smear)
        return single(seen if units == "intensity" else np.sqrt(seen))

    multiplies = units in ("intensity", "amplitude")
    return Sensor(expose, in_bytes=units == "shown", is_white=sharp and smear == 0,
                  is_speckle=multiplies, is_uneven=multiplies or (units == "shown" and root))


def tomography(rng: Generator, scene: Array) -> Sensor:
    """Filtered back-projection: the power rises with frequency, and gathers in some directions."""
    response = np.sqrt(RADIUS + 0.004) * np.exp(-2 * (math.pi * between(rng, 0.3, 1.3) * RADIUS) ** 2)
    angle = np.arctan2(DOWN, ACROSS) - rng.uniform(0, math.pi)
    response = response * np.exp(rng.uniform(0, 0.7) * np.cos(2 * angle))
    varies = rng.random() < 0.3
    sigma = 255 * scene.std() * between(rng, 0.06, 1.5) * (sigma_map(rng) if varies else 1)
    shown = 255 * blur(scene, rng.uniform(0.5, 1.2))
    return Sensor(lambda: single(shown + sigma * filtered(white(rng, *scene.shape), response)),
                  in_bytes=rng.random() < 0.3, varies=varies)


def demosaic(raw: Array, colours: Array, sharp: bool) -> Array:
    """Interpolates each colour, or its difference from green, from a Bayer mosaic."""
    cross = single([[0, 1, 0], [1, 4, 1], [0, 1, 0]]) / 4
    square = single([[1, 2, 1], [2, 4, 2], [1, 2, 1]]) / 4
    green = ndimage.convolve(raw * colours[1], cross, mode="mirror")
    if sharp:
        curvature = 4 * raw - sum(np.roll(raw, step, axis) for step in (2, -2) for axis in (0, 1))
        green += (1 - colours[1]) * curvature / 8
    guide = green * sharp
    red, blue = (guide + ndimage.convolve((raw - guide) * c, square, mode="mirror") for c in colours[::2])
    return np.stack([red, green, blue])


def cored(planes: Array, width: float, threshold: float, kept: float) -> Array:
    """A camera's own denoising, which weakens the detail that is under a threshold."""
    smooth = blur(planes, width)
    detail = planes - smooth
    energy = blur(detail ** 2, 0.7)
    return single(smooth + detail * (kept + (1 - kept) * energy / (energy + threshold ** 2)))


def camera(rng: Generator, scene: Array) -> Sensor:
    """The whole chain: mosaic, photons, white balance, colour, tone, denoising, sharpening, JPEG."""
    grey = len(scene) == 1
    light = blur(np.broadcast_to(scene, (3, SIDE, SIDE)).clip(0, 1.1) ** 2.2, rng.uniform(0.4, 1.3))
    mixing = np.eye(3) + rng.uniform(0.1, 0.5) * rng.uniform(0.2, 1, (3, 3))
    mixing /= mixing.sum(1, keepdims=True)
    balance = single([rng.uniform(1.3, 2.4), 1, rng.uniform(1.3, 2.4)])[:, None, None]
    y, x = np.mgrid[:SIDE, :SIDE] % 2
    colours = single([(y == 0) & (x == 0), y != x, (y == 1) & (x == 1)])
    raw = (np.tensordot(mixing, light, 1) / balance * colours).sum(0)
    finished = rng.random() < 0.65
    shot = between(rng, 1e-4, 1.2e-2) if finished else between(rng, 1e-4, 3e-2)
    sigma = single(np.sqrt(shot * raw + (shot * between(rng, 0.3, 5)) ** 2))
    sharp, contrast, toe = rng.random() < 0.7, rng.uniform(0, 0.7), between(rng, 0.002, 0.03)
    black = rng.choice([0, -1])
    threshold = 255 * math.sqrt(shot) * between(rng, 0.2, 1.5)
    luma_kept, chroma_kept = rng.uniform(0.1, 1), between(rng, 0.01, 0.7)
    chroma_width, amount, radius = between(rng, 1, 5), rng.uniform(0, 1.5), rng.uniform(0.7, 1.6)
    quality, subsampling = int(rng.integers(82, 100)), int(rng.integers(3))
    chroma_blur, second_quality = between(rng, 0.5, 5), rng.choice([0, rng.integers(70, 98)], p=[0.7, 0.3])
    zoom = rng.choice([1, rng.uniform(0.6, 0.95)], p=[0.85, 0.15])

    def expose() -> Array:
        seen = demosaic((raw + sigma * white(rng)).clip(black, 1), colours, sharp) * balance
        seen = np.tensordot(single(np.linalg.inv(mixing)), seen, 1).clip(0, 1)
        seen = ((seen + toe) ** 0.45 - toe ** 0.45) / ((1 + toe) ** 0.45 - toe ** 0.45)
        seen = 255 * (seen + contrast * (seen * seen * (3 - 2 * seen) - seen))
        if finished:
            luma = np.tensordot(single([0.3, 0.59, 0.11]), seen, 1)
            chroma = cored(blur(seen - luma, chroma_blur), chroma_width, 2 * threshold, chroma_kept)
            luma = cored(luma, radius, threshold, luma_kept)
            seen = luma + amount * (luma - blur(luma, radius)) + chroma
        if zoom < 1:
            side = int(zoom * SIDE)
            seen = resized(np.ascontiguousarray(seen[:, :side, :side], np.float32), SIDE, Image.BICUBIC)
        seen = seen.mean(0, keepdims=True) if grey else seen
        seen = jpeg(seen, quality, subsampling) if finished else seen
        # Cropped off the grid of the blocks, and saved again.
        return jpeg(np.roll(seen, (3, 5), (1, 2)), int(second_quality), 2) if second_quality else single(seen)

    return Sensor(expose, in_bytes=True, is_uneven=True)


# Each sensor, its share of the examples, and the counts of bands to draw from.
SENSORS: list[tuple[Callable[[Generator, Array], Sensor], float, list[int]]] = [
    (noiseless, 0.11, [1, 1, 3, 3, 3, 4]),
    (gaussian, 0.38, [1, 1, 1, 1, 1, 2, 3, 3, 4, 6]),
    (photons, 0.13, [1, 1, 1, 1, 2, 3]),
    (speckle, 0.14, [1, 1, 1, 1, 1, 2]),
    (tomography, 0.03, [1]),
    (camera, 0.21, [1, 3, 3, 3, 3, 3, 3]),
]
