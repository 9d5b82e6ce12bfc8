"""A code under test:  planted_code.py FAULT [MATRIX_FILE TAU_FILE]

It computes exp(F tau) in decimal arithmetic, and then goes wrong in the way that FAULT names.
The faults of the protocol strike at tau = 2.
"""
import decimal
import math
import os
import subprocess
import sys
import time

FAULT = sys.argv[1]
decimal.getcontext().prec = 60


def product(a, b):
    return [[sum(x * y for x, y in zip(row, column)) for column in zip(*b)] for row in a]


def norm(matrix, tau):
    return max(sum(map(abs, column)) for column in zip(*matrix)) * abs(tau)


def exponential(matrix, tau):
    halvings = int(norm(matrix, tau)).bit_length() + 8
    step = decimal.Decimal(tau) / 2**halvings
    small = [[decimal.Decimal(x) * step for x in row] for row in matrix]
    total = [[0] * len(matrix) for _ in matrix]
    for k in range(14, 0, -1):
        total = [[x / k + (i == j) for j, x in enumerate(row)]
                 for i, row in enumerate(product(small, total))]
    for _ in range(halvings):
        total = product(total, total)
    return [float(x) for row in total for x in row]


def start_sleeper(detached):
    sleeper = subprocess.Popen(["sleep", "600"], start_new_session=detached)
    with open("pid.part", "w") as file:
        print(sleeper.pid, file=file)
    os.rename("pid.part", "pid")
    return sleeper


def answer(matrix, tau):
    values = exponential(matrix, tau)
    if FAULT in ("band", "bare") and 1 <= norm(matrix, tau) < 4:
        values = [x * (1 + 1e-11) for x in values]
    if FAULT == "frobenius" and 0.3 <= math.hypot(*sum(matrix, [])) * abs(tau) < 0.33:
        values = [x * (1 + 1e-11) for x in values]
    if FAULT == "two" and norm(matrix, tau) < 0.01:
        values = [x * (1 + 1e-9) for x in values]
    if FAULT == "two" and 1 <= norm(matrix, tau) < 4:
        values = [x * (1 + 5e-14) for x in values]
    if FAULT == "cold" and not os.path.exists("warm"):
        os.mkdir("warm")
        time.sleep(600)
    if FAULT == "coefficients":
        values = values[:len(matrix)]
    if tau == 2 and FAULT == "hang":
        start_sleeper(detached=False).wait()
    if tau == 2 and FAULT == "hang-detached":
        start_sleeper(detached=True).wait()
    if tau == 2 and FAULT == "detach":
        start_sleeper(detached=True)
    if tau == 2 and FAULT == "die":
        sys.exit("no pivot")
    while tau == 2 and FAULT == "flood":
        print("1" * 100000, end="")
    row = " ".join(map(repr, values if FAULT == "bare" else [tau] + values)) + "\n"
    sys.stdout.write(row * (2 if tau == 2 and FAULT == "extra" else 1))
    if FAULT != "unflushed":
        sys.stdout.flush()
    if tau == 2 and FAULT == "late":
        time.sleep(0.2)
        print(row, end="", flush=True)


def numbers(line):
    return [float(word) for word in line.split()]


def main():
    if len(sys.argv) > 2:
        with open(sys.argv[2]) as rows, open(sys.argv[3]) as taus:
            matrix = [numbers(line) for line in rows]
            for line in taus:
                answer(matrix, float(line))
        return
    sys.stdout = open(1, "w", closefd=False)  # buffered, whatever PYTHONUNBUFFERED says
    if FAULT == "banner":
        print("Welcome to version 3")
    if FAULT == "slow-start":
        time.sleep(1.5)
    for line in sys.stdin:
        order, count = map(int, line.split())
        matrix = [numbers(sys.stdin.readline()) for _ in range(order)]
        for tau in [float(sys.stdin.readline()) for _ in range(count)]:
            answer(matrix, tau)
    sys.stdout.flush()


if __name__ == "__main__":
    main()
