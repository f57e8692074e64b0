"""DLMS and double-private V2 in NumPy, vectorised over runs, nodes, links and entries.

It reads the output of `twinveil-bench record` on standard input. It replays those random numbers
to compare itself with the engine, then times the same scenario on numbers of its own.
Arrays are [run, node or link, entry].
"""

import json
import sys
import time

import numpy as np

BATCHES = (10, 40, 160)
TIMED_ITERATIONS = 20
REPEATS = 2


class Model:
    """Uniform weights and shared data, as in the default scenario."""

    def __init__(self, settings, edges):
        self.settings = settings
        self.algorithm = settings["algorithm"]
        self.nodes = settings["network"]["nodes"]
        self.length = settings["signal"]["length"]
        linked = np.zeros((self.nodes, self.nodes))
        for a, b in edges:
            linked[a, b] = linked[b, a] = 1
        receivers, self.senders = np.nonzero(linked)
        self.weights = (linked + np.eye(self.nodes)) / (linked.sum(1, keepdims=True) + 1)
        self.own_weights = np.diag(self.weights)[:, None]
        self.link_weights = np.zeros((self.nodes, len(receivers)))
        self.link_weights[receivers, range(len(receivers))] = self.weights[receivers, self.senders]
        self.is_private = self.algorithm["kind"] == "double-private"

    def draw(self, rng, secret):
        def noise(variance, *shape):
            return rng.standard_normal((len(secret), *shape)) * variance**0.5

        regressors = rng.standard_normal((len(secret), self.nodes, self.length))
        clean = (regressors @ secret[:, :, None])[:, :, 0]
        drawn = {
            "regressors": regressors,
            "targets": clean + noise(self.settings["signal"]["noise_var"], self.nodes),
        }
        if self.is_private:
            each_link = len(self.senders), self.length
            drawn["mask"] = noise(self.settings["mask"]["std"] ** 2, self.nodes, self.length)
            drawn["link"] = noise(self.settings["link_noise_var"], *each_link)
            drawn["side"] = noise(self.algorithm["side_channel"]["noise_var"], *each_link)
        return drawn

    def gain(self, p):
        gain, step = self.algorithm["gain"], self.algorithm["step_size"]
        alpha, strength = gain["alpha"], gain["strength"]
        log_m = np.log(np.maximum(np.abs(p) + gain["softening"] * rms(p), 1e-100))
        q = np.exp(-alpha * log_m)
        total = q.sum(-1, keepdims=True)
        offset = ((step / gain["beta"]) ** alpha - alpha * dot(q, log_m)) / total
        terms = np.abs(alpha * log_m + offset) * q
        shape = (terms / terms.sum(-1, keepdims=True)) ** (1 / alpha)
        flat = self.length ** (-1 / alpha)
        return np.maximum((1 - strength) * flat + strength * shape, 1e-6 * flat)

    def step(self, w, drawn):
        u, step = drawn["regressors"], self.algorithm["step_size"]
        errors = drawn["targets"][:, None, :] - w @ u.transpose(0, 2, 1)
        p = (self.weights * errors) @ u
        if not self.is_private:
            return self.weights @ (w + step * p)
        side = p / rms(p)
        key = self.gain(side)
        adapted = w + step * key * p
        sent = adapted / key + drawn["mask"]
        received = sent[:, self.senders] + drawn["link"]
        rebuilt = self.gain(side[:, self.senders] + drawn["side"])
        recovered = rebuilt * (received - drawn["mask"][:, self.senders])
        return self.own_weights * adapted + self.link_weights @ recovered


def dot(a, b):
    return np.einsum("...i,...i->...", a, b)[..., None]


def rms(p):
    return np.sqrt(dot(p, p) / p.shape[-1])


def largest_difference(model, steps):
    """Between its estimates and the engine's, after a step from one state on the same numbers.

    Whole runs cannot be compared: V2's key amplifies any difference in rounding at every step.
    """
    w, largest = np.zeros((1, model.nodes, model.length)), 0.0
    for step in steps:
        drawn = {
            name: np.reshape(values, (1, -1) if name == "targets" else (1, -1, model.length))
            for name, values in step.items()
        }
        difference = np.abs(model.step(w, drawn) - drawn["estimates"]).max()
        w, largest = drawn["estimates"], np.maximum(largest, difference)
    return largest


def microseconds(model, runs):
    """For one iteration of one run, with its data and its MSD."""
    rng = np.random.default_rng(1)
    secret = rng.standard_normal((runs, model.length))
    w, curve = np.zeros((runs, model.nodes, model.length)), []
    start = time.perf_counter()
    for _ in range(TIMED_ITERATIONS):
        w = model.step(w, model.draw(rng, secret))
        deviation = w - secret[:, None, :]
        curve.append(np.vdot(deviation, deviation) / (runs * model.nodes))
    return 1e6 * (time.perf_counter() - start) / (runs * TIMED_ITERATIONS)


def mean_microseconds(model, runs):
    """After an untimed turn, which pays for first use."""
    microseconds(model, runs)
    return sum(microseconds(model, runs) for _ in range(REPEATS)) / REPEATS


def main():
    recording = json.load(sys.stdin)
    model = Model(recording["settings"], recording["edges"])
    result = {
        "difference": largest_difference(model, recording["steps"]),
        "microseconds": min(mean_microseconds(model, runs) for runs in BATCHES),
        "version": np.__version__,
    }
    json.dump(result, sys.stdout, allow_nan=False)


if __name__ == "__main__":
    main()
