"""A user's work with the installed commands. It runs on every system."""

from product import VERSION
from trial.user import User, expect, query, sample

TAGGED_SENTENCES = 150


def write_tagged_half(user: User, name: str) -> None:
    tagged = sample()[:TAGGED_SENTENCES]
    user.write(name, "\n".join("".join(f"{word}\t{tag}\n" for word, tag in row) for row in tagged))


def untagged_half() -> list[str]:
    return [" ".join(word for word, _ in row) for row in sample()[TAGGED_SENTENCES:]]


def prepare(user: User, folder: str) -> None:
    """Make tales.tagwright in a new folder, with half of the sample tagged."""
    (user.home / folder).mkdir()
    write_tagged_half(user, f"{folder}/tagged.tsv")
    user.write(f"{folder}/raw.txt", "\n".join(untagged_half()))
    user.run("tagwright", "new", "tales.tagwright", "--tagset", "ud", folder=folder)
    user.run("tagwright", "import", "tales.tagwright", "tagged.tsv", folder=folder)
    user.run("tagwright", "import", "tales.tagwright", "raw.txt", "--tokenised", "--sentence-per-line", folder=folder)


def exported_tags(user: User, name: str) -> list[str]:
    rows = [line.split("\t") for line in (user.home / name).read_text(encoding="utf-8").splitlines()]
    return [row[3] for row in rows if row[0].isdigit()]


def tag_a_corpus(user: User, folder: str) -> None:
    def tagwright(*arguments: str) -> str:
        return user.run("tagwright", *arguments, folder=folder)

    prepare(user, folder)
    expect(tagwright("--version").split()[-1] == VERSION, f"the version is {VERSION}")
    truth = [tag for row in sample()[TAGGED_SENTENCES:] for _, tag in row]
    for model, strategy in (("hmm", "random"), ("memm", "qbu"), ("crf", "roi")):
        tagwright("configure", "tales.tagwright", "--model", model, "--strategy", strategy)
        tagwright("train", "tales.tagwright")
        tagwright("export", "tales.tagwright", f"{model}.conllu")
        tags = exported_tags(user, f"{folder}/{model}.conllu")[-len(truth) :]
        right = sum(map(str.__eq__, tags, truth)) / len(truth)
        expect(right > 0.6, f"{model} tags most of the untagged half rightly ({right:.0%})")
    tagwright("grade", "tales.tagwright")
    expect(user.status(f"{folder}/tales.tagwright")["quality"]["estimated"]["grades"], "the corpus has grades")
    tagwright("report", "tales.tagwright", "report.html")
    tagwright("export", "tales.tagwright", "tales.xlsx")
    tagwright("export-tagger", "tales.tagwright", "tales.tagger")
    tagwright("tag", "tales.tagger", "tales.xlsx", "-o", "again.conllu")
    again = exported_tags(user, f"{folder}/again.conllu")
    expect(len(again) == sum(map(len, sample())) and "_" not in again, "the exported tagger tags a workbook")
    tagwright("simulate", "tagged.tsv", "--test", "tagged.tsv", "--budget", "0.1", "--seeds", "1")
    expect((user.home / folder / "simulation.csv").stat().st_size, "a simulation runs")


def saved_model(user: User, project: str) -> list[tuple]:
    return query(user.home / project, "SELECT value FROM state WHERE key = 'arrays/model'")


def learn_in_the_window(user: User, folder: str) -> None:
    prepare(user, folder)
    with user.window("tales.tagwright", folder=folder) as window:
        user.wait(window, "the window trains by itself", lambda: saved_model(user, f"{folder}/tales.tagwright"))


def try_twice(user: User) -> None:
    print("Commands, and the window on a project", flush=True)
    tag_a_corpus(user, "first")
    learn_in_the_window(user, "first window")
    compiled = user.kernels()
    expect(compiled, "kernels are cached in the user's folder")
    print("The same again, from other working folders", flush=True)
    tag_a_corpus(user, "second ŋ")
    learn_in_the_window(user, "second window")
    expect(user.kernels() == compiled, "the second start compiles nothing, in either program")
    user.check_logs()
