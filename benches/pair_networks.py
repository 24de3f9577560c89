"""Interfering single-hop pairs with Rayleigh fading: the weighted sum-rate problem."""

import random
from dataclasses import dataclass

SNR = 100.0
"""Of a pair with the mean gain."""
MEAN_GAIN = 1e-6


@dataclass(frozen=True)
class Pairs:
    weights: list[float]
    fading: list[list[float]]
    """From each sender to each receiver, as a multiple of the mean gain."""

    @staticmethod
    def drawn(count: int, seed: int) -> "Pairs":
        """The power of a Rayleigh amplitude is exponential. Every weight is 1."""
        draw = random.Random(seed)
        fading = [[draw.expovariate(1) for _ in range(count)] for _ in range(count)]
        return Pairs([1.0] * count, fading)

    def scenario(self) -> str:
        """Without `slots`. At 1 MHz, a rate in Mb/s is one in bit/s/Hz."""
        lines = [
            f"radio {{ bandwidth = 1 MHz, nominal_snr = {SNR}, nominal_gain = {MEAN_GAIN},"
            " rate = shannon, unmeasured = silent }",
            "maximize sum_rate",
        ]
        for i, weight in enumerate(self.weights):
            lines += [f"node t{i}", f"node r{i}"]
            lines.append(f"session s{i}: t{i} -> r{i} {{ weight = {weight} }}")
        for i, gains in enumerate(self.fading):
            for j, gain in enumerate(gains):
                lines.append(f"gain t{i} -> r{j} = {gain * MEAN_GAIN}")
                if i != j:
                    lines.append(f"block t{i} -> r{j}")
        return "\n".join(lines) + "\n"

    def matrix(self) -> str:
        """A line of weights, then a line for each sender with its SNR at each receiver."""
        rows = [self.weights, *([SNR * gain for gain in gains] for gains in self.fading)]
        return "".join(" ".join(map(str, row)) + "\n" for row in rows)
