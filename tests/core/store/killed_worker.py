"""Forks one worker for each line that it reads, kills it after the delay, and prints what the worker confirmed."""

import itertools
import os
import signal
import sys
import time

from tagwright import Project
from tagwright.store import schema


def answer(project, confirm):
    for sentence in itertools.cycle(range(1, 7)):
        position = len(project.sentence(sentence).words) - 1
        project.label(sentence, {position: "ADJ" if project.sentence(sentence).tags[position] != "ADJ" else "DET"})
        confirm()
        yield


def work(task, path, corpus, confirm):
    if task == "upgrade":
        schema.FORMAT_VERSION += 1

        @schema.migrations()
        def next_version(db):
            for _ in range(3000):
                db.execute("UPDATE sentences SET place = place + 1")
            db.execute(f"PRAGMA user_version = {schema.FORMAT_VERSION}")

    project = Project.open(path)
    for _ in answer(project, confirm):
        if task == "import":
            project.import_file(corpus)
        elif task == "train":
            project.train()
            project.save_model()


def main(corpus, scratch):
    with Project.create(scratch, tags=["DET", "NOUN"]) as project:  # so that every worker starts warm
        project.import_file(corpus)
        project.train()
    for line in sys.stdin:
        task, delay, path = line.strip().split(" ", 2)
        reading, writing = os.pipe()
        if not (worker := os.fork()):
            try:
                work(task, path, corpus, lambda end=writing: os.write(end, b"."))
            finally:
                sys.excepthook(*sys.exc_info())
                os._exit(1)
        os.close(writing)
        time.sleep(float(delay))
        os.kill(worker, signal.SIGKILL)
        _, status = os.waitpid(worker, 0)
        with os.fdopen(reading, "rb") as confirmed:
            print(len(confirmed.read()), os.waitstatus_to_exitcode(status), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
