"""Read JSON and check records field by field, collecting every fault rather than stopping at the first."""

import difflib
import json
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

MAX_FILE_BYTES = 2**30  # three matrices for the most sites, indented and at full precision, take 700 MB
CHUNK_BYTES = 2**24
MAX_FAULTS_SHOWN = 50

Check = Callable[[Any], Any]
"""Returns the value to keep, or raises ValueError saying what the value must be."""


class ProblemError(ValueError):
    """Input that cannot be used. `messages` has one line for each fault, naming its record and field."""

    def __init__(self, messages: Iterable[str]) -> None:
        self.messages = list(messages)
        super().__init__(self.messages)

    def __str__(self) -> str:
        hidden = len(self.messages) - MAX_FAULTS_SHOWN
        return "\n".join(self.messages[:MAX_FAULTS_SHOWN] + [f"and {hidden} more"] * (hidden > 0))


def read_json(path: str | Path) -> Any:
    """Takes UTF-8, -16 or -32, with or without a byte-order mark."""
    try:
        content = _read_bytes(Path(path))
    except OSError as error:
        raise ProblemError([f"cannot be read: {error.strerror}"]) from error
    try:
        return json.loads(content, object_pairs_hook=_refuse_repeated_keys)
    except UnicodeDecodeError as error:
        raise ProblemError([f"byte {error.start} is not UTF-8; save the file as UTF-8"]) from error
    except RecursionError as error:
        raise ProblemError(["is nested too deeply"]) from error
    except ValueError as error:
        raise ProblemError([f"is not valid JSON: {error}"]) from error


def _read_bytes(path: Path) -> bytearray:
    content, stated_bytes = bytearray(), path.stat().st_size  # a pipe states none
    with path.open("rb") as file:
        while max(stated_bytes, len(content)) <= MAX_FILE_BYTES:
            if not (chunk := file.read(CHUNK_BYTES)):
                return content
            content += chunk
    raise ProblemError([f"is larger than the limit of {MAX_FILE_BYTES // 2**20:,} MB"])


def _refuse_repeated_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise ValueError(f"the key {key!r} appears twice in {shown(record)}")
    return record


def shown(value: Any) -> str:
    written = repr(value)
    return written if len(written) <= 40 else written[:37] + "..."


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise ValueError("must be text")
    return value


def identifier(value: Any) -> str:
    if not text(value).strip():
        raise ValueError("must be text that is not blank")
    return value


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("must be true or false")
    return value


def one_of(*choices: str) -> Check:
    def check(value: Any) -> str:
        if value not in choices:
            raise ValueError("must be " + " or ".join(map(repr, choices)))
        return value

    return check


@dataclass(frozen=True, slots=True)
class Number:
    most: int
    least: int = 0
    whole: bool = False

    def __call__(self, value: Any) -> float:
        is_number = isinstance(value, (int, float)) and not isinstance(value, bool)
        if not is_number or not self.least <= value <= self.most or (self.whole and value % 1):
            raise ValueError(f"must be a {'whole ' * self.whole}number from {self.least} to {self.most:,}")
        return int(value) if self.whole else value


def a_list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise ValueError("must be a list")
    return value


@dataclass(frozen=True)
class Each:
    """A list whose items are checked, and reported, one by one."""

    item: Check


@dataclass(frozen=True)
class Schema:
    """The fields of one kind of record. An optional field may be absent or null."""

    required: Mapping[str, "Field"]
    optional: Mapping[str, "Field"] = field(default_factory=dict)
    hints: Mapping[str, str] = field(default_factory=dict)  # for keys that belong to another format

    @cached_property
    def fields(self) -> dict[str, "Field"]:
        return {**self.required, **self.optional}

    def read(self, record: Any, where: str, faults: list[str]) -> dict[str, Any]:
        """Return the fields that are sound, and add a line to `faults` for each that is not."""
        if not isinstance(record, dict):
            faults.append(f"{where}: must be an object, not {shown(record)}")
            return {}
        faults += [f"{where}: {key} is missing" for key in self.required if key not in record]
        sound = {}
        for key, value in record.items():
            if key not in self.fields:
                hint = self.hints.get(key) or _suggestion(str(key), tuple(self.fields))
                faults.append(f"{where}: unknown key {shown(key)}{f'; {hint}' if hint else ''}")
            elif value is not None or key in self.required:
                try:
                    sound[key] = _checked(self.fields[key], value, where, key, faults)
                except ValueError as error:
                    faults.append(f"{where}: {key} {error}, not {shown(value)}")
        return sound


Field = Check | Each | Schema


def _checked(kind: Field, value: Any, where: str, key: str, faults: list[str]) -> Any:
    if callable(kind):
        return kind(value)
    if isinstance(kind, Schema):
        return kind.read(value, key, faults)
    items = []
    for index, item in enumerate(a_list(value)):
        try:
            items.append(kind.item(item))
        except ValueError as error:
            faults.append(f"{where}: {key}[{index}] {error}, not {shown(item)}")
    return tuple(items)


@lru_cache(maxsize=256)  # a misspelt key is usually misspelt in every record
def _suggestion(key: str, known: tuple[str, ...]) -> str:
    close = difflib.get_close_matches(key.lower(), known, n=1)
    return f"did you mean {close[0]!r}?" if close else ""
