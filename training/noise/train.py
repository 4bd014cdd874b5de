"""Trains one of the two networks of the noise estimator: train.py bands|channels RECORDS STEPS WEIGHTS

The records come from org.stillwave.noise.TrainingRecords. PatchNetwork.java runs the same layers,
PatchNoise.java and ChannelNoise.java read their outputs as the two losses here do.
"""

import struct
import sys
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

PATCHES, INPUTS, CELLS = 144, 66, 49
POWER = 52  # The input that is half a patch's log power.
WIDTH, CONTEXT, HEADS = 64, 96, 6
GROUPS = 48  # Of planes, in a batch.

SIDES = torch.tensor([1.0, 1, 2, 2, 2, 4, 4])
FREQUENCIES = (SIDES[:, None] * SIDES).flatten() / 256
RING = torch.bucketize((torch.arange(7)[:, None] + torch.arange(7)).flatten(), torch.tensor([4, 8]))


@dataclass
class Batch:
    """Planes, by plane and then by patch. Powers are logarithms over the plane's reference."""

    group: Tensor
    flags: Tensor
    facts: Tensor
    spectrum: Tensor
    present: Tensor
    inputs: Tensor
    cells: Tensor
    noise: Tensor


class Records:
    def __init__(self, path: str, facts: int) -> None:
        self.parts = [1, 4, facts, CELLS, PATCHES * (2 + INPUTS + CELLS)]
        self.planes = torch.from_numpy(np.fromfile(path, "<i2")).view(-1, sum(self.parts))
        self.starts = np.append(np.flatnonzero(self.planes[:, 0].numpy()), len(self.planes))

    def batch(self, groups: list[int], patches: Tensor) -> Batch:
        rows = self.planes[np.concatenate([np.arange(self.starts[g], self.starts[g + 1]) for g in groups])]
        *whole, rest = rows.split(self.parts, 1)
        starts, flags, facts, spectrum = (part / 1024 for part in whole)
        rest = rest.reshape(len(rows), PATCHES, -1)[:, patches] / 1024
        present, inputs, cells, noise = rest.split([1, INPUTS, CELLS, 1], 2)
        # A plane with few patches repeats them, so a subset of it is never empty.
        present = (present + 1e-3) / (present + 1e-3).sum(1, keepdim=True)
        facts[:, 0] = facts[:, 0].clamp(max=float(np.log(len(patches) / PATCHES)))
        return Batch(starts[:, 0].cumsum(0).long() - 1, flags, facts, spectrum, present, inputs, cells, noise[..., 0])


def attention(scores: Tensor, batch: Batch) -> Tensor:
    """By plane, head and patch."""
    return (scores.float().clamp(-8, 8) + batch.present.log()).softmax(1).transpose(1, 2)


class Network(nn.Module):
    def __init__(self, facts: int, head: list[int]) -> None:
        super().__init__()
        sizes = [(INPUTS, WIDTH), (WIDTH, WIDTH), (WIDTH, HEADS), (32 * HEADS + facts, CONTEXT),
                 (2 * CONTEXT, CONTEXT), (CONTEXT, WIDTH), (WIDTH, WIDTH), (WIDTH, 3), *zip(head, head[1:])]
        self.layers = nn.ModuleList(nn.Linear(*size) for size in sizes)

    def view(self, batch: Batch) -> tuple[Tensor, Tensor, Tensor]:
        """The planes' contexts, and the patches' features and outputs."""
        layer = self.layers
        with torch.autocast("cpu", torch.bfloat16):
            features = layer[1](layer[0](batch.inputs).relu()).relu()
            scores = layer[2](features)
        pooled = attention(scores, batch) @ features[..., :32].float()
        summary = layer[3](torch.cat([pooled.flatten(1), batch.facts], 1)).relu()
        together = (batch.group[:, None] == batch.group).float()
        context = layer[4](torch.cat([summary, together @ summary / together.sum(1, keepdim=True)], 1)).relu()
        with torch.autocast("cpu", torch.bfloat16):
            features = (layer[6](features) + layer[5](context)[:, None]).relu()
            outputs = layer[7](features)
        return context, features, outputs.float()

    def head(self, values: Tensor) -> Tensor:
        for layer in self.layers[8:-1]:
            values = layer(values).relu()
        result: Tensor = self.layers[-1](values)
        return result

    def save(self, path: str) -> None:
        with open(path, "wb") as file:
            file.write(struct.pack(">i", len(self.layers)))
            for layer in self.layers:
                file.write(struct.pack(">ii", *layer.weight.shape))
                for part in layer.weight, layer.bias:
                    file.write(part.detach().numpy().astype(">f4").tobytes())


def floored(log_power: Tensor) -> Tensor:
    """Noise under a twentieth of the median patch's amplitude is as good as none."""
    return torch.logaddexp(log_power, torch.tensor(-6.0))


def pinball(miss: Tensor, share: float) -> Tensor:
    """Least where that share of the misses is negative."""
    return torch.maximum(share * miss, (share - 1) * miss).mean()


def bands_loss(network: Network, batch: Batch) -> dict[str, Tensor]:
    """The likelihood of each patch's true sigma under Laplace's law, and of the band's kind."""
    context, _, outputs = network.view(batch)
    free, gate, scale = outputs.unbind(2)
    scale = scale.clamp(-3, 2) + 0.01 * (scale - scale.detach())
    miss = (free + gate * batch.inputs[..., POWER] - floored(batch.noise) / 2).abs()
    kinds = functional.binary_cross_entropy_with_logits(network.head(context), batch.flags[:, [2, 1, 3]])
    return {"sigma": ((miss / scale.exp() + scale) * batch.present[..., 0]).sum(1).mean(), "kinds": 3 * kinds}


class Shrinkage:
    """What shrinking each cell of each patch by Wiener's rule leaves, for any belief about the noise."""

    def __init__(self, batch: Batch) -> None:
        self.weights = batch.present * FREQUENCIES * (torch.arange(CELLS) > 0)
        local = floored(batch.noise).exp()[..., None]
        self.noise = floored(batch.spectrum).exp()[:, None] * local / (local * batch.present).sum(1, keepdim=True)
        self.power = torch.maximum(batch.cells.exp(), self.noise)
        self.before = (self.weights * self.noise).sum((1, 2))
        self.best = (self.weights * self.noise * (1 - self.noise / self.power)).sum((1, 2))

    def losses(self, believed: Tensor) -> tuple[Tensor, Tensor]:
        """By how much the belief misses, and what that adds to the error."""
        miss = torch.minimum(believed.clamp(max=20).exp()[:, None], self.power) - self.noise
        return miss, self.weights * miss * miss / self.power

    def failures(self, believed: Tensor) -> Tensor:
        """Whether it does harm that shows, and whether it misses half of a gain of 40% or more."""
        excess = self.losses(believed)[1].sum((1, 2))
        detail = (FREQUENCIES * self.power).sum(2).median(1).values
        gain = self.before - self.best
        harms = excess > gain + 0.01 * detail
        return torch.stack([harms, ~harms & (gain > 0.4 * self.before) & (excess > gain / 2)])

    def cost(self, believed: Tensor) -> Tensor:
        """The log of the error over the best that could be had, and twice that of any harm.

        SURE that is told of too little noise takes the rest for signal, and so suffers more from
        that than Wiener's rule does.
        """
        miss, losses = self.losses(believed)
        harm = ((self.best + losses.sum((1, 2))) / self.before).log().relu()
        excess = (losses * (1 + 2 * (miss < 0))).sum((1, 2))
        return (excess / (self.best + 0.03 * self.before)).log1p() + 2 * harm


def channels_loss(network: Network, batch: Batch) -> dict[str, Tensor]:
    """The cost of the estimates in denoising, a pull towards the truth, and how sure they are."""
    context, features, outputs = network.view(batch)
    weights = attention(outputs, batch)
    pooled = (weights @ batch.cells.exp())[:, RING, torch.arange(CELLS)].log()
    finest = FREQUENCIES * (RING == 2)
    base = pooled @ (finest / finest.sum())[:, None]
    shape = torch.cat([(pooled[:, [1]] + pooled[:, [7]]) / 2, pooled[:, 1:]], 1) - base
    out = network.head(torch.cat([shape / 2, base / 2, (weights @ features[..., :16].float()).flatten(1), context], 1))
    spectrum = base + out[:, :CELLS] + out[:, CELLS:2 * CELLS] * shape
    white, odds, under, over, removable, harms, misses = out[:, 2 * CELLS:].unbind(1)
    white = (base + white[:, None]).expand(-1, CELLS)
    is_white = batch.flags[:, 0]
    truth, shrinkage = floored(batch.spectrum), Shrinkage(batch)

    def total(cells: Tensor) -> Tensor:
        return (cells + FREQUENCIES.log()).logsumexp(1) / 2

    chosen = torch.where(odds[:, None] > 0, white, spectrum).detach()
    miss = total(truth) - total(chosen)
    return {
        "spectrum": shrinkage.cost(spectrum).mean(),
        "white": (is_white * (0.3 * shrinkage.cost(white) + 0.6 * (total(white) - total(truth)).abs())).mean(),
        "pull": 0.3 * pinball(truth - spectrum, 0.62),
        "kind": 0.15 * functional.binary_cross_entropy_with_logits(odds, is_white),
        "range": 0.1 * (pinball(miss + under.abs(), 0.1) + pinball(miss - over.abs(), 0.9)),
        "doubts": 0.15 * functional.binary_cross_entropy_with_logits(
            torch.stack([harms, misses]), shrinkage.failures(chosen).float()),
        "removable": 0.1 * (removable.sigmoid() - 1 + shrinkage.best / shrinkage.before).abs().mean(),
    }


Loss = Callable[[Network, Batch], dict[str, Tensor]]
KINDS: dict[str, tuple[int, list[int], Loss]] = {
    "bands": (2, [CONTEXT, 3], bands_loss),
    "channels": (8, [CELLS + 1 + 48 + CONTEXT, 128, 128, 2 * CELLS + 7], channels_loss),
}


def main(kind: str, path: str, count: str, target: str) -> None:
    torch.manual_seed(1)
    torch.set_flush_denormal(True)
    rng, steps = np.random.default_rng(1), int(count)
    facts, head, loss = KINDS[kind]
    records, network = Records(path, facts), Network(facts, head)
    held_out = 1000
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05, betas=(0.9, 0.98))
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, steps, pct_start=0.05, cycle_momentum=False)
    for step in range(1, steps + 1):
        patches = torch.randperm(PATCHES)[:rng.choice([2, 9, 30, 64, 100, 144], p=[0.02, 0.05, 0.1, 0.28, 0.3, 0.25])]
        groups = rng.integers(held_out, len(records.starts) - 1, GROUPS).tolist()
        optimiser.zero_grad()
        torch.stack(list(loss(network, records.batch(groups, patches)).values())).sum().backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        optimiser.step()
        schedule.step()
        if step % (steps // 10) == 0:
            with torch.no_grad():
                for name, first in ("held out", 0), ("seen", held_out):
                    parts = loss(network, records.batch(list(range(first, first + held_out)), torch.arange(PATCHES)))
                    print(step, name, *(f"{part} {value:.4f}" for part, value in parts.items()), flush=True)
    network.save(target)


if __name__ == "__main__":
    main(*sys.argv[1:])
