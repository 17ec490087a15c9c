#!/usr/bin/env python3
"""Measures the symbolic engine, in processor seconds on one thread. Needs Linux.

    scripts/symbolic.py EXPLORE storm              beside Storm; needs `pip install stormpy==2.0.0`
    scripts/symbolic.py EXPLORE sizes [SECONDS]    the greatest size of each algorithm of the library
                                                   that each engine decides in a minute, or in SECONDS

The first exits with 1 if a verdict is wrong or a target is missed.
"""

import math
import subprocess
import sys
import tempfile
from pathlib import Path

from storm import Run, run

# The network and the daemon of each algorithm.
LIBRARY = [
    ("dijkstra-k-state", "ring", "central"),
    ("dijkstra-k-state", "ring", "distributed"),
    ("dijkstra-3-state", "ring", "distributed"),
    ("dijkstra-4-state", "path", "distributed"),
    ("unison", "path", "synchronous"),
    ("async-unison", "ring", "distributed"),
    ("dfs-token", "tree", "distributed"),
    ("ring-election", "ring", "central"),
    ("colouring", "ladder", "central"),
    ("hsu-huang", "ladder", "central"),
    ("matching", "ring", "distributed"),
    ("independent-set", "tree", "distributed"),
    ("bfs-tree", "ladder", "distributed"),
    ("leader-election", "path", "distributed"),
    ("tree-centre", "tree", "distributed"),
    ("tree-size", "tree", "distributed"),
]
# A search takes no more processes.
MOST = 60


def network(name: str, shape: str, n: int, daemon: str, folder: Path) -> list[str]:
    """The options for one network. A tree is binary, and a ladder is a grid two wide."""
    edges = {
        "ring": [(p, (p + 1) % n) for p in range(n)],
        "path": [(p - 1, p) for p in range(1, n)],
        "tree": [((p - 1) // 2, p) for p in range(1, n)],
        "ladder": [(p - 1, p) for p in range(1, n, 2)] + [(p - 2, p) for p in range(2, n)],
    }[shape]
    graph = folder / "graph.txt"
    graph.write_text("".join(f"{p} {q}\n" for p, q in edges))
    file = Path(__file__).parent.parent / "algorithms" / f"{name}.rules"
    return ["--algorithm", str(file), "--graph", str(graph), "--daemon", daemon]


def search(explore: str, options: list[str], engine: str, seconds: int, folder: Path) -> Run:
    cap = ["sh", "-c", f'ulimit -t {seconds}; exec "$@" 2>/dev/null', "sh", explore]
    settings = ["--engine", engine, "--threads", "1", "--skip-rounds", "--out", str(folder)]
    return run([*cap, *options, *settings, "--memory-limit", "8G"])


def converges_by_storm(model: str) -> bool:
    import stormpy  # type: ignore[import-not-found, import-untyped, unused-ignore]

    program = stormpy.parse_prism_program(model).substitute_formulas()
    query = stormpy.parse_property('P>=1 [F "goal_stabilization"]', program)
    alone = stormpy.Environment()
    alone.dd().sylvan().number_of_threads = 1
    built = stormpy.build_symbolic_model(program, [query], environment=alone)
    return bool(stormpy.model_checking(built, query, environment=alone).forall_true())


def beside_storm(explore: str, folder: Path) -> bool:
    def ring(name: str, n: int, *more: str) -> Run:
        options = network(name, "ring", n, "central", folder) + ["--fairness", "none", *more]
        done = search(explore, options, "symbolic", 600, folder)
        print(f"explore {name} n = {n} {' '.join(more)}: {done}, exit code {done.code}", flush=True)
        return done

    options, model = network("dijkstra-k-state", "ring", 10, "central", folder), folder / "m.prism"
    model.write_bytes(subprocess.check_output([explore, "export", "--to", "prism", *options]))
    storm = run([sys.executable, __file__, "--storm", str(model)])
    print(f"Storm   dijkstra-k-state n = 10 : {storm}, exit code {storm.code}", flush=True)
    same = ring("dijkstra-k-state", 10)
    larger = [ring("dijkstra-k-state", 12), ring("dijkstra-3-state", 24)]
    broken = ring("dijkstra-k-state", 11, "--param", "K=9")
    replays = [run([explore, "replay", str(file)]).code for file in folder.glob("*.json")]
    return (
        (storm.code, same.code, broken.code, replays) == (0, 0, 1, [1])
        and 10 * same.seconds <= storm.seconds
        and all(d.code == 0 and d.seconds < storm.seconds and d.mebibytes < 2048 for d in larger)
    )


def greatest(explore: str, row: tuple[str, str, str], engine: str, cap: int, folder: Path) -> str:
    """A size that is decided in time, where the next is not, or would need twice the time."""
    (name, shape, daemon), n, bad, found = row, 3, MOST + 1, "none"
    good, good_seconds = 2, 0.01
    while good < n < bad:
        done = search(explore, network(name, shape, n, daemon, folder), engine, cap, folder)
        if done.code in (0, 1):
            # It goes as far as the cap allows if each process multiplies the time as the last did.
            seconds = max(done.seconds, 0.01)
            growth = max(math.log(seconds / good_seconds) / (n - good), 0.01)
            stride = min(int(math.log(cap / seconds) / growth), n // 4)
            found = f"{n} in {done.seconds:.1f} s{', violated' * done.code}"
            if seconds > cap / 10 and seconds * math.exp(growth) > 2 * cap:
                break
            good, good_seconds, n = n, seconds, min(n + max(stride, 1), bad - 1)
        else:
            bad, n = n, (good + n) // 2
    return found


def main(arguments: list[str]) -> int:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        match arguments:
            case ["--storm", model]:
                return 0 if converges_by_storm(model) else 1
            case [explore, "storm"]:
                return 0 if beside_storm(explore, folder) else 1
            case [explore, "sizes", *given] if len(given) <= 1 and all(map(str.isdigit, given)):
                cap = int(given[0]) if given else 60
                for row in LIBRARY:
                    sizes = [greatest(explore, row, e, cap, folder) for e in ("native", "symbolic")]
                    print("|", " | ".join([*row, *sizes]), "|", flush=True)
                return 0
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
