"""IEC 60853-2 as it is written: each step sums over the whole load history, in NumPy.

It knows one cable, that of Daminov et al. 2022 with their Table 1, and shares no code with Skerry.
"""

from math import log, pi, sqrt

import numpy as np
from scipy.special import exp1

TA, TB, QA, QB = 0.1595, 0.0756, 18008, 36333
T1, DIELECTRIC_W_M, UNLOADED_C = 0.478607, 1.01342, 19.7631
AMPERES_PER_MW = 1000 / (sqrt(3) * 225)
_NEAR = (38.2 / 101.2) ** 2
_REACTANCE = 2e-7 * 2 * pi * 50 * log(2 * 101.2 / 92.7)


def _losses_w_m(squared_a: float, conductor_c: float) -> tuple[float, float]:
    direct = 29.1e-6 * (1 + 0.00403 * (conductor_c - 20))
    x_fourth = (8e-7 * pi * 50 / direct) ** 2
    skin = x_fourth / (192 + 0.8 * x_fourth)
    core = squared_a * direct * (1 + skin + skin * _NEAR * (0.312 * _NEAR + 1.18 / (skin + 0.27)))
    sheath_c = conductor_c - (core + DIELECTRIC_W_M / 2) * T1
    sheath = 2.9393e-4 * (1 + 0.004 * (sheath_c - 20))
    return 3 * core, 3 * (core + squared_a * 1.5 * sheath / (1 + (sheath / _REACTANCE) ** 2))


def _pulses_k_m_w(steps: int, step_s: float) -> np.ndarray:
    """The responses to a step's conductor loss and to its whole loss, with the oldest first."""
    t = step_s * np.arange(1, steps + 1)
    m, n = (QA * (TA + TB) + QB * TB) / 2, QA * TA * QB * TB
    a, b = (m + sqrt(m * m - n)) / n, (m - sqrt(m * m - n)) / n
    first = (1 / QA - b * (TA + TB)) / (a - b)
    cable = first * (1 - np.exp(-a * t)) + (TA + TB - first) * (1 - np.exp(-b * t))
    line = exp1(0.251**2 / (16 * 0.6e-6 * t)) - exp1(1.87**2 / (0.6e-6 * t))
    soil = cable / (TA + TB) * 0.8 / (4 * pi) * line
    return np.diff([cable, soil], prepend=0).T[::-1].ravel()


def curtail(
    wanted_mw: np.ndarray, step_s: float, limit_c: float, cut: float = 0
) -> tuple[np.ndarray, np.ndarray]:
    """The power carried and the temperature. The history is summed once a step, in one product."""
    steps = len(wanted_mw)
    pulses, losses = _pulses_k_m_w(steps, step_s), np.zeros(2 * steps)
    by_conductors, by_all = pulses[-2:].tolist()
    carried_mw, ends_c, end_c = np.empty(steps), np.empty(steps), UNLOADED_C
    for n, power_mw in enumerate(wanted_mw.tolist()):
        idle_c = UNLOADED_C + float(losses[: 2 * n] @ pulses[2 * (steps - 1 - n) : -2])
        while True:
            conductors, total = _losses_w_m((power_mw * AMPERES_PER_MW) ** 2, limit_c)
            rise_k = by_conductors * conductors + by_all * total
            if idle_c + rise_k <= limit_c + 1e-6:
                break
            power_mw *= 1 - cut if cut else sqrt((limit_c - idle_c) / rise_k)
        before_c = np.inf
        while abs(end_c - before_c) > 0.01:
            conductors, total = _losses_w_m((power_mw * AMPERES_PER_MW) ** 2, end_c)
            before_c, end_c = end_c, idle_c + by_conductors * conductors + by_all * total
        losses[2 * n], losses[2 * n + 1] = conductors, total
        carried_mw[n], ends_c[n] = power_mw, end_c
    return carried_mw, ends_c
