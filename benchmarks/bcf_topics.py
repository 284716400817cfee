"""CPU time to write BCF, beside that of the check: `python benchmarks/bcf_topics.py [TOPICS]`.

Every joint fails and has a mark of its own, so each gets a topic and a snapshot. That is the worst case.
"""

import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))  # for the models

import bondplugin
from bondplugin.reports.bcf import write_bcf
from tests.hosts.models import hold_downs


def main(count: int) -> None:
    model = hold_downs([(f"H{number}", 60) for number in range(count)]).file()
    start = time.process_time()
    result = bondplugin.check(model)
    checked = time.process_time()
    with tempfile.TemporaryDirectory() as folder:
        write_bcf(result, path := Path(folder, "topics.bcf"))
        writing, size = time.process_time() - checked, path.stat().st_size
    print(result.summary)
    print(f"BCF: {writing:.1f} s, {1000 * writing / count:.1f} ms and {size / 1000 / count:.1f} kB a topic")
    print(f"{writing / (checked - start):.1f} times the time to read and check the model")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
