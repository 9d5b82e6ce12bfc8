"""A sound code in doubles for single magnets, in MAD-X's coordinates, and faults to plant in it."""
import math

import numpy as np


def series(x, offset):
    """The sum of (-x)^k / (2k + offset)!."""
    if abs(x) < 4:
        return math.fsum((-x) ** k / math.factorial(2 * k + offset) for k in range(16))
    root = math.sqrt(abs(x))
    if offset < 2:
        functions = (math.cos, math.sin) if x > 0 else (math.cosh, math.sinh)
        return functions[offset](root) / root ** offset
    return (1 - series(x, offset - 2)) / x


def sector(length, h, k1, gamma, function=series):
    beta_gamma = math.sqrt((gamma - 1) * (gamma + 1))
    m = np.eye(6)
    for first, k in (0, h * h + k1), (2, -k1):
        c, s = function(k * length ** 2, 0), length * function(k * length ** 2, 1)
        m[first:first + 2, first:first + 2] = [[c, s], [-k * s, c]]
    x, rate = (h * h + k1) * length ** 2, h * gamma / beta_gamma
    m[0, 5], m[1, 5] = rate * length ** 2 * function(x, 2), rate * m[0, 1]
    m[4, 0], m[4, 1] = -m[1, 5], -m[0, 5]
    m[4, 5] = length / beta_gamma ** 2 - rate ** 2 * length ** 3 * function(x, 3)
    return m


def turn(angle):
    m = np.eye(6)
    c, s = math.cos(angle), math.sin(angle)
    m[:4, :4] = np.kron([[c, s], [-s, c]], np.eye(2))
    return m


def edge(h, angle):
    m = np.eye(6)
    m[1, 0] = h * math.tan(angle)
    m[3, 2] = -m[1, 0]
    return m


COLUMNS = ["angle", "k1l", "ksi", "e1", "e2", "tilt"]


def sound(element, gamma, function=series):
    length = element["l"]
    if element["keyword"] == "solenoid":
        m = sector(length, 0, (element["ksi"] / 2 / length) ** 2, gamma)
        m[2:4, 2:4] = m[:2, :2]
        return turn(element["ksi"] / 2) @ m
    h, tilt = element.get("angle", 0) / length, element.get("tilt", 0)
    m = sector(length, h, element.get("k1l", 0) / length, gamma, function)
    m = edge(h, element.get("e2", 0)) @ m @ edge(h, element.get("e1", 0))
    return turn(-tilt) @ m @ turn(tilt)


def focusing(element):
    length = element["l"]
    return ((element.get("angle", 0) / length) ** 2 + element.get("k1l", 0) / length) * length ** 2


def with_factor(entry, factor, applies):
    def code(element, gamma):
        m = sound(element, gamma)
        m[entry] *= factor if applies(element) else 1
        return m

    return code


def short_series(element, gamma):
    """Three terms, up to (h^2 + k_1) L^2 = 0.01."""
    def function(x, offset):
        if element["keyword"] != "sbend" or not 0 < x < 0.01:
            return series(x, offset)
        return sum((-x) ** k / math.factorial(2 * k + offset) for k in range(3))

    return sound(element, gamma, function)
