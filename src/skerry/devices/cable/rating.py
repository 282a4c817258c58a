"""The losses, thermal resistances and steady rating of a three-core cable, after IEC 60287.

Everything is for a metre of cable. A loss is given as the resistance in which one conductor's
current would make it, so that the sheath's is IEC's λ1 R and the armour's λ2 R.
"""

from dataclasses import dataclass
from math import acosh, hypot, log, pi, sqrt
from typing import Any

import numpy as np

from skerry.devices.cable.settings import BuriedSection, ThreeCoreCable

CORES = 3
_CONDUCTOR_COEFFICIENT_PER_K = {"aluminium": 0.00403, "copper": 0.00393}
_STEEL_OHM_M, _STEEL_COEFFICIENT_PER_K = 13.8e-8, 0.0045
_MAGNETIC_FACTOR = 1.5

Values = Any
"""A number, or an array of them."""


def _angular_frequency(cable: ThreeCoreCable) -> float:
    return 2 * pi * cable.frequency_hz


def _is_magnetic(cable: ThreeCoreCable) -> bool:
    return cable.armour.material == "steel"


def lay_up_factor(cable: ThreeCoreCable) -> float:
    """A core's length over the cable's."""
    return hypot(1, 1.29 * pi * cable.core_mm / (cable.core_lay_length_mm or np.inf))


def capacitance_f_m(cable: ThreeCoreCable) -> float:
    under = cable.conductor.diameter_mm
    under += 2 * (cable.conductor_tape.thickness_mm + cable.conductor_screen.thickness_mm)
    ratio = 1 + 2 * cable.insulation.thickness_mm / under
    return lay_up_factor(cable) * cable.insulation.permittivity * 1e-9 / (18 * log(ratio))


def charging_current_a_m(cable: ThreeCoreCable) -> float:
    return _angular_frequency(cable) * capacitance_f_m(cable) * 1000 * cable.voltage_kv / sqrt(3)


def dielectric_loss_w_m(cable: ThreeCoreCable) -> float:
    """Of one core."""
    phase_v = 1000 * cable.voltage_kv / sqrt(3)
    return charging_current_a_m(cable) * phase_v * cable.insulation.loss_tangent


def conductor_ohm_m(cable: ThreeCoreCable, temperature_c: Values) -> Values:
    """The resistance to alternating current, with the skin and proximity effects."""
    conductor = cable.conductor
    coefficient = _CONDUCTOR_COEFFICIENT_PER_K[conductor.material]
    direct = conductor.resistance_ohm_km / 1000 * (1 + coefficient * (temperature_c - 20))
    x_squared = 8e-7 * pi * cable.frequency_hz / direct
    x = np.sqrt(x_squared * conductor.skin_coefficient)
    fourth = np.square(x**2)  # NumPy takes ten times as long over a fourth power.
    skin = np.select(
        [x <= 2.8, x <= 3.8],
        [fourth / (192 + 0.8 * fourth), -0.136 - 0.0177 * x + 0.0563 * x**2],
        0.354 * x - 0.733,
    )
    x_fourth = (x_squared * conductor.proximity_coefficient) ** 2
    shape, near = x_fourth / (192 + 0.8 * x_fourth), (conductor.diameter_mm / cable.core_mm) ** 2
    proximity = shape * near * (0.312 * near + 1.18 / (shape + 0.27))
    effects = (skin + proximity) * (_MAGNETIC_FACTOR if _is_magnetic(cable) else 1)
    lay = 1 if conductor.resistance_includes_lay else lay_up_factor(cable)
    return direct * (1 + effects) * lay


def _sheath(cable: ThreeCoreCable, temperature_c: Values) -> tuple[Values, Values, Values]:
    """Its resistivity, its resistance, and the square of its resistance over its reactance."""
    sheath, lay = cable.sheath, lay_up_factor(cable)
    mean_mm = cable.over_sheath_mm - sheath.thickness_mm
    warmer = 1 + sheath.temperature_coefficient_per_k * (temperature_c - 20)
    resistivity = sheath.resistivity_ohm_m * warmer
    resistance = lay * resistivity / (pi * mean_mm * sheath.thickness_mm * 1e-6)
    reactance = lay * 2e-7 * _angular_frequency(cable) * log(2 * cable.core_mm / mean_mm)
    return resistivity, resistance, (resistance / reactance) ** 2


def circulating_ohm_m(cable: ThreeCoreCable, sheath_c: Values) -> Values:
    _, resistance, ratio = _sheath(cable, sheath_c)
    raised = _is_magnetic(cable) or cable.conventions == "simplified"
    return (_MAGNETIC_FACTOR if raised else 1) * resistance / (1 + ratio)


def eddy_ohm_m(cable: ThreeCoreCable, sheath_c: Values) -> Values:
    """For a trefoil, reduced by the circulating current."""
    if cable.conventions == "simplified":
        return 0 * sheath_c
    resistivity, resistance, ratio = _sheath(cable, sheath_c)
    omega, thickness, outside = (
        _angular_frequency(cable),
        cable.sheath.thickness_mm,
        cable.over_sheath_mm,
    )
    m, near = 1e-7 * omega / resistance, (outside - thickness) / (2 * cable.core_mm)
    beta = np.sqrt(4e-7 * pi * omega / resistivity)
    thick = 1 + (thickness / outside) ** 1.74 * (beta * outside / 1000 - 1.6)
    thin = 3 * m**2 / (1 + m**2) * near**2
    correction = (1.14 * m**2.45 + 0.33) * near ** (0.92 * m + 1.66)
    loss = thick * thin * (1 + correction) + (beta * thickness) ** 4 / 12e12
    return resistance * loss * ratio / (1 + ratio)


def armour_ohm_m(cable: ThreeCoreCable, sheath_c: Values, armour_c: Values) -> Values:
    if not _is_magnetic(cable):
        return 0 * sheath_c
    armour = cable.armour
    mean_mm = cable.under_armour_mm + armour.wire_diameter_mm
    resistance = _STEEL_OHM_M * (1 + _STEEL_COEFFICIENT_PER_K * (armour_c - 20))
    resistance /= armour.wires * pi * armour.wire_diameter_mm**2 / 4e6
    resistance *= hypot(1, pi * mean_mm / (armour.lay_length_mm or np.inf))
    resistance *= 1.2 + (armour.wire_diameter_mm - 2) / 15
    spread = ((cable.fillers.diameter_mm - cable.core_mm) / mean_mm) ** 2
    screened = 1 - circulating_ohm_m(cable, sheath_c) / _sheath(cable, sheath_c)[1]
    damping = 1 + (2.77e6 * resistance / _angular_frequency(cable)) ** 2
    return 1.23 * resistance * spread / damping * np.maximum(screened, 0)


def _tube_k_m_w(resistivity_k_m_w: float, inside_mm: float, thickness_mm: float) -> float:
    return resistivity_k_m_w / (2 * pi) * log(1 + 2 * thickness_mm / inside_mm)


def insulation_k_m_w(cable: ThreeCoreCable) -> float:
    """T1, of one core."""
    total, inside_mm = 0.0, cable.conductor.diameter_mm
    for layer in cable.core_layers:
        total += _tube_k_m_w(layer.resistivity_k_m_w, inside_mm, layer.thickness_mm)
        inside_mm += 2 * layer.thickness_mm
    return total / lay_up_factor(cable)


def bedding_k_m_w(cable: ThreeCoreCable) -> float:
    """T2, from the sheaths to the armour."""
    jacket = cable.jacket
    if cable.conventions == "simplified":
        z, jackets = (jacket.thickness_mm + cable.bedding_mm) / cable.fillers.diameter_mm, 0.0
    else:
        z = cable.bedding_mm / cable.core_mm
        jackets = _tube_k_m_w(jacket.resistivity_k_m_w, cable.over_sheath_mm, jacket.thickness_mm)
    if z <= 0.03:
        shape = 0.00022619 + 2.11429 * z - 20.4762 * z**2
    else:
        shape = 0.0142108 + 1.17533 * z - 4.49737 * z**2 + 10.6352 * z**3
    return (jackets / lay_up_factor(cable) + cable.fillers.resistivity_k_m_w * shape) / CORES


def serving_k_m_w(cable: ThreeCoreCable) -> float:
    """T3."""
    serving = cable.serving
    return _tube_k_m_w(serving.resistivity_k_m_w, cable.over_armour_mm, serving.thickness_mm)


def soil_k_m_w(cable: ThreeCoreCable, section: BuriedSection) -> float:
    """T4, of the hottest of equally loaded circuits."""
    depth_over_radius = 2000 * section.depth_m / cable.outside_mm
    mutual = sum(log(hypot(1, 2 * section.depth_m / far)) for far in neighbours_m(cable, section))
    return section.soil_resistivity_k_m_w / (2 * pi) * (acosh(depth_over_radius) + mutual)


def neighbours_m(cable: ThreeCoreCable, section: BuriedSection) -> list[float]:
    """From the middle circuit to each other one."""
    middle = cable.circuits // 2
    return [abs(n - middle) * section.spacing_m for n in range(cable.circuits) if n != middle]


def dielectric_rise_k(cable: ThreeCoreCable, section: BuriedSection) -> float:
    outer = bedding_k_m_w(cable) + serving_k_m_w(cable) + soil_k_m_w(cable, section)
    return dielectric_loss_w_m(cable) * (insulation_k_m_w(cable) / 2 + CORES * outer)


@dataclass(frozen=True)
class Rating:
    """The steady state in which the conductor is at a limit."""

    current_a: float
    conductor_ohm_m: float
    sheath_loss_factor: float
    armour_loss_factor: float
    sheath_over_armour_k: float


def steady_rating(
    cable: ThreeCoreCable, section: BuriedSection, ambient_c: float, limit_c: float
) -> Rating:
    """The current is 0 where the dielectric loss alone reaches the limit."""
    t1, t2 = insulation_k_m_w(cable), bedding_k_m_w(cable)
    beyond = serving_k_m_w(cable) + soil_k_m_w(cable, section)
    room_k = max(limit_c - ambient_c - dielectric_rise_k(cable, section), 0)
    resistance, dielectric = float(conductor_ohm_m(cable, limit_c)), dielectric_loss_w_m(cable)
    loss = sheath = armour = 0.0
    for _ in range(12):  # Each round gains nearly two digits.
        sheath_c = limit_c - (loss + dielectric / 2) * t1
        drop_k = CORES * (loss * (1 + sheath) + dielectric) * t2
        sheath = (circulating_ohm_m(cable, sheath_c) + eddy_ohm_m(cable, sheath_c)) / resistance
        armour = armour_ohm_m(cable, sheath_c, sheath_c - drop_k) / resistance
        loss = room_k / (t1 + CORES * ((1 + sheath) * t2 + (1 + sheath + armour) * beyond))
    return Rating(sqrt(loss / resistance), resistance, float(sheath), float(armour), float(drop_k))
