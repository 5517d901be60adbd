"""Naming, describing, ordering and removing documents."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from tagwright.errors import TagwrightError
from tagwright.store.schema import to_json
from tagwright.workspace.contents import Contents, DocumentInfo
from tagwright.workspace.edit import counted
from tagwright.workspace.encoding import SUGGESTED
from tagwright.workspace.workspace import Change, Workspace


def checked_metadata(metadata: Mapping[str, str]) -> dict[str, str]:
    """Without the fields that are empty."""
    for field, value in metadata.items():
        if not isinstance(field, str) or not isinstance(value, str) or not field.strip():
            raise TagwrightError(f"A metadata field needs a name and a value, both text, not {field!r} and {value!r}.")
    return {field.strip(): value for field, value in metadata.items() if value}


def sentence_ids(contents: Contents, document: int) -> list[int]:
    rows = contents.document(document).rows
    return contents.text.ids[rows.start : rows.stop].tolist()


class Documents:
    """Iterates in corpus order, and is indexed by a document's id."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace

    def __iter__(self) -> Iterator[DocumentInfo]:
        return iter(self._workspace.contents.documents)

    def __len__(self) -> int:
        return len(self._workspace.contents.documents)

    def __getitem__(self, document: int) -> DocumentInfo:
        return self._workspace.contents.document(document)

    def metadata_values(self) -> dict[str, list[str]]:
        """Each field that any document has, with its values, both sorted."""
        values = defaultdict(set)
        for document in self:
            for field, value in document.metadata.items():
                values[field].add(value)
        return {field: sorted(values[field]) for field in sorted(values)}

    def rename(self, document: int, name: str) -> Change:
        if not name.strip():
            raise TagwrightError("A document needs a name.")
        return self._set(f"Rename “{self[document].name}” to “{name.strip()}”", document, 2, name.strip())

    def set_metadata(self, document: int, metadata: Mapping[str, str]) -> Change:
        """Replaces all of the document's metadata."""
        return self._set(f"Describe “{self[document].name}”", document, 3, to_json(checked_metadata(metadata)))

    def update_metadata(self, documents: Sequence[int], fields: Mapping[str, str]) -> Change:
        """Sets these fields in each document and leaves its others. An empty value removes the field."""
        checked_metadata(fields)
        changes = {field.strip(): value for field, value in fields.items()}
        with self._workspace.step(f"Describe {self._named(documents)}") as step:
            for document in map(step.contents.document, documents):
                row = step.store.rows["documents"][document.id]
                metadata = to_json(checked_metadata({**document.metadata, **changes}))
                step.put("documents", document.id, (*row[:3], metadata, *row[4:]))
        return step.change

    def _named(self, documents: Sequence[int]) -> str:
        return f"“{self[documents[0]].name}”" if len(documents) == 1 else counted(len(documents), "document")

    def _set(self, name: str, document: int, column: int, value: str) -> Change:
        with self._workspace.step(name) as step:
            row = step.store.rows["documents"][step.contents.document(document).id]
            step.put("documents", row[0], (*row[:column], value, *row[column + 1 :]))
        return step.change

    def move(self, document: int, place: int) -> Change:
        """Make it the document at `place`, counted from 0."""
        with self._workspace.step(f"Move “{self[document].name}”") as step:
            rows = [step.store.rows["documents"][each.id] for each in step.contents.documents]
            order = [row for row in rows if row[0] != document]
            order.insert(place, step.store.rows["documents"][document])
            for row, former in zip(order, rows, strict=True):
                step.put("documents", row[0], (row[0], former[1], *row[2:]))
        return step.change

    def remove(self, *documents: int) -> Change:
        """With their sentences, labels and flags."""
        with self._workspace.step(f"Remove {self._named(documents)}") as step:
            step.remove_sentences([sentence for each in documents for sentence in sentence_ids(step.contents, each)])
            for document in documents:
                step.put("documents", int(document), None)
        return step.change

    def drop_suggestions(self, *documents: int) -> Change:
        """Forget imported suggestions, so that the project's own model shows. With no ids, in every document."""
        with self._workspace.step("Drop the imported suggestions") as step:
            for document in documents or [each.id for each in step.contents.documents]:
                for sentence in sentence_ids(step.contents, document):
                    step.set_labels(sentence, SUGGESTED, None)
        return step.change
