"""Corpus quality against modelled hours, beside CRFsuite with uncertainty sampling.

    python benchmarks/hours.py OURS.jsonl PEER.jsonl [--plot OUT.png]

The two files are the output of the yardstick's effort.py, without and with --peer. Prints a Markdown table.
"""

import argparse
import json
from collections import defaultdict
from pathlib import Path

Curves = dict[str, dict[float, float]]  # by corpus, the score after so many hours


def curves(path: Path) -> Curves:
    found = defaultdict(dict)
    for point in map(json.loads, path.read_text().splitlines()):
        found[point["name"]][point["budget"]] = point["corpus"]
    return found


def plot(ours: Curves, peer: Curves, path: str) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 7.5), layout="constrained")
    for axes, name in zip(figure.subplots(-(-len(ours) // 3), 3, squeeze=False).flat, ours, strict=False):
        for label, curve, style in (("Tagwright", ours[name], "o-"), ("CRFsuite", peer[name], "s--")):
            axes.plot(list(curve), list(curve.values()), style, markersize=4, label=label)
        axes.set(title=name, xscale="log")
        axes.set_xticks(list(ours[name]), [f"{hours:.2g}" for hours in ours[name]])
        axes.minorticks_off()
        axes.grid(alpha=0.3)
    figure.axes[0].legend(frameon=False)
    figure.supxlabel("Modelled hours")
    figure.supylabel("Delivered corpus: word accuracy, or span F1, %")
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("ours", type=Path)
    parser.add_argument("peer", type=Path)
    parser.add_argument("--plot")
    arguments = parser.parse_args()
    ours, peer = curves(arguments.ours), curves(arguments.peer)
    budgets = list(next(iter(ours.values())))
    print("| Modelled hours |", " | ".join(f"{hours:g}" for hours in budgets), "|")
    print("|" + "---|" * (len(budgets) + 1))
    for name, curve in ours.items():
        print(f"| {name} |", " | ".join(f"**{curve[h]:.1f}** ({peer[name][h]:.1f})" for h in budgets), "|")
    if arguments.plot:
        plot(ours, peer, arguments.plot)


if __name__ == "__main__":
    main()
