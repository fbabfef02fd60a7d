"""Break the code in a random sample of small ways, and show those that no test notices.

python .ci/mutants.py SAMPLE_SIZE RANDOM_SEED [JOBS]
"""

import random
import subprocess
import sys
from collections import Counter

# mutmut makes its mutants only in a run, so a few quick ones are tried before the sample is drawn.
FIRST = "spacy_posinduce.ml.losses.*"
UNCAUGHT = ("survived", "no tests")


def mutmut(*arguments: str) -> str:
    done = subprocess.run(["mutmut", *arguments], capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stdout[-5000:] + done.stderr)
    return done.stdout


def results() -> dict[str, str]:
    lines = mutmut("results", "--all", "true").splitlines()
    return dict(line.strip().split(": ") for line in lines if "__mutmut_" in line)


def main(size: str, random_seed: str, jobs: str = "2") -> None:
    print("Making the mutants, and noting which tests reach each function", flush=True)
    mutmut("run", "--max-children", jobs, FIRST)
    names = sorted(results())
    sample = sorted(random.Random(int(random_seed)).sample(names, int(size)))
    print(f"Trying {size} of {len(names):,}", flush=True)
    mutmut("run", "--max-children", jobs, *sample)
    outcomes = results()
    for name in (name for name in sample if outcomes[name] in UNCAUGHT):
        print(mutmut("show", name))
    print(dict(Counter(outcomes[name] for name in sample)))


if __name__ == "__main__":
    main(*sys.argv[1:])
