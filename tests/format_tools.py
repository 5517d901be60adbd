"""What the tests of the file formats share."""

import io
import json
from dataclasses import asdict

from tagwright.corpus.records import Document, Record
from tagwright.formats import WriteOptions, write


def records(reading):
    return [record for document in reading.documents for record in document.records]


def words(reading):
    return [record.words for record in records(reading)]


def tags(reading):
    return [record.tags for record in records(reading)]


def stored(documents):
    """As they come back from a project, which keeps them as JSON."""
    plain = json.loads(json.dumps([asdict(document) for document in documents]))
    return [Document(**{**item, "records": [Record(**record) for record in item["records"]]}) for item in plain]


def written(documents, **options):
    file = io.BytesIO()
    write(file, stored(documents), WriteOptions(**options))
    return file.getvalue().decode()


def treebank(text):
    """CoNLL-U from lines whose fields are separated by spaces."""
    lines = [line.strip() for line in text.strip().split("\n")]
    return "".join((line if line.startswith("#") else line.replace(" ", "\t")) + "\n" for line in lines) + "\n"
