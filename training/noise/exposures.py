"""Writes two exposures of each of many generated scenes: exposures.py GROUND COUNT SEED all|busy FILE

An example is six bytes (the bands, and the five flags of its sensor) and then the samples of
both exposures, as bytes or as big-endian floats.
"""

import sys
from pathlib import Path

import numpy as np
from scenes import Scenes
from sensors import SENSORS

# Busy scenes teach restraint, so many of them have no noise.
BUSY_SHARES = [0.3, 0.55, 0.04, 0.02, 0.02, 0.07]


def main(ground: str, count: str, seed: str, kind: str, target: str) -> None:
    rng = np.random.default_rng(int(seed))
    scenes = Scenes(rng, Path(ground), kind == "busy")
    shares = BUSY_SHARES if kind == "busy" else [share for _, share, _ in SENSORS]
    with open(target, "wb") as file:
        for _ in range(int(count)):
            make, _, bands = SENSORS[rng.choice(len(SENSORS), p=shares)]
            scene = scenes.draw(rng.choice(bands))
            sensor = make(rng, scene)
            pair = np.stack([sensor.expose(), sensor.expose()])
            flags = [sensor.in_bytes, sensor.is_white, sensor.is_speckle, sensor.is_uneven, sensor.varies]
            file.write(bytes([len(scene), *map(int, flags)]))
            samples = np.rint(pair).clip(0, 255).astype("u1") if sensor.in_bytes else pair.astype(">f4")
            file.write(samples.tobytes())


if __name__ == "__main__":
    main(*sys.argv[1:])
