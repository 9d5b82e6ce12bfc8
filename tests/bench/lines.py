"""The section `lines` of `make bench`: CPU time and peak memory of `hamexp line` at 50 digits."""
import random
import subprocess
from statistics import median

GAMMA = "3.7"
DIGITS = "50"
TURNS = 9
TOO_MANY = 250001


def magnets(count):
    """Stable FODO cells, as keyword, L, ANGLE and K1L, with each number off by up to 0.1%."""
    draw = random.Random(count)
    bend = ("SBEND", 2, 0.1, 0)
    cell = [("QUADRUPOLE", 0.5, 0, 0.4), bend, ("QUADRUPOLE", 0.5, 0, -0.4), bend]
    for k in range(count):
        keyword, *numbers = cell[k % len(cell)]
        yield keyword, *(f"{x * draw.uniform(0.999, 1.001):.17g}" for x in numbers)


def csv(path, count, before=""):
    rows = "".join(",".join(magnet) + ",0\n" for magnet in magnets(count))
    path.write_text("KEYWORD,L,ANGLE,K1L,KSI\n" + before + rows)
    return path


def tfs(path, count):
    """With RE columns that are as long as a coupled line's; they are read, but not judged."""
    draw = random.Random(count)
    names = " ".join(f"RE{i}{j}" for i in range(1, 7) for j in range(1, 7))
    claims = " ".join(f"{draw.uniform(-1, 1):24.17g}" for _ in range(36))
    with path.open("w") as file:
        file.write(f"* KEYWORD L ANGLE K1L {names}\n")
        file.writelines(f" {' '.join(magnet)} {claims}\n" for magnet in magnets(count))
    return path


def line(path, *options):
    return ["./hamexp", "line", str(path), "--gamma", GAMMA, "--digits", DIGITS, *options]


def cost(command, text="", status=0):
    """Seconds of CPU time, and megabytes."""
    done = subprocess.run(["time", "-f", "%U %S %M", *command], input=text, text=True,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
    if done.returncode != status:
        raise RuntimeError(done.stderr)
    user, system, kilobytes = map(float, done.stderr.splitlines()[-1].split())
    return user + system, kilobytes / 1024


def show(work, costs, beside=""):
    seconds, megabytes = map(median, zip(*costs))
    print(f"| {work} | {seconds:.2f} s | {megabytes:.0f} MB | {beside} |", flush=True)


def compare(work, command, name, other, text=""):
    ours, theirs = zip(*((cost(command), cost(other, text)) for _ in range(TURNS)))
    ratio = median(a[0] / b[0] for a, b in zip(ours, theirs))
    show(work, ours, f"{ratio:.2f} times {name}")


def report(folder):
    print("\n| Line | CPU time | Peak memory | Beside |\n|---|---|---|---|")
    plain = line(csv(folder / "plain.csv", 20000))
    compare("20,000 elements", plain, "`arb_mat_exp`", ["tests/bench/arb_elements", DIGITS, GAMMA],
            "".join(" ".join(numbers) + "\n" for _, *numbers in magnets(20000)))
    for column in ("K1L", "L"):
        compare(f"their derivative by {column}", [*plain, "--derivative", column], "the first row",
                plain)
    hidden = csv(folder / "hidden.csv", 20000, "SOLENOID,1,0,0,0.3\nSOLENOID,1,0,0,-0.3\n")
    compare("the same after two opposite solenoids", line(hidden), "the first row", plain)
    long = csv(folder / "long.csv", 100000)
    compare("100,000 elements", line(long), "10,000", line(csv(folder / "short.csv", 10000)))
    for flag in ("--each", "--end"):
        show(f"100,000 elements, `{flag}`", [cost(line(long, flag))])
    for name, write in (("CSV", csv), ("TFS with RE columns", tfs)):
        refused = line(write(folder / "refused", TOO_MANY))
        show(f"refusing {TOO_MANY:,} elements, {name}", [cost(refused, status=3)])
