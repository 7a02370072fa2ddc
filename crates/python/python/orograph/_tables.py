"""Tables of pandas, Polars and Arrow on their way in. They are read as an Arrow file would be."""

import datetime
import sys
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from orograph._errors import InputError, warn
from orograph._node_ids import NodeIds, is_integer

# Headings by which a node table has its ids in a column, so that its index is only left from a selection.
_ID_HEADINGS = frozenset({"id", "node", "name"})
# Marks a column whose objects have been replaced by their ids.
_HOLDS_IDS = {b"orograph": b"ids"}


def is_instance(value: object, module: str, *names: str) -> bool:
    """`isinstance` for the classes of a library, which is not imported for it."""
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, name) for name in names))


def is_table(value: object) -> bool:
    return (
        hasattr(value, "__arrow_c_stream__")
        or is_instance(value, "pandas", "DataFrame")
        or is_instance(value, "polars", "LazyFrame")
        or (isinstance(value, np.ndarray) and value.dtype.names is not None)
    )


class Table:
    """A table in Arrow's types. Objects that have none, such as tuples, are in it by their ids."""

    def __init__(self, table: Any, name: str, node_ids: NodeIds, *, is_of_nodes: bool) -> None:
        import pyarrow as pa

        self._name = name
        # The heading of each column that is called by a number. The reader would take a row of just those
        # numbers for a second header, and counts columns from 1.
        self.headings: dict[str, str] = {}
        try:
            if is_instance(table, "pandas", "DataFrame"):
                columns = _columns_of_frame(table, is_of_nodes)
                if is_of_nodes or not _is_matrix(table):
                    self.headings = {str(own): f"column {own}" for own, _ in columns if is_integer(own)}
                    columns = [(self.headings.get(str(own), own), values) for own, values in columns]
                self._table = _of_columns(columns, node_ids)
            elif isinstance(table, np.ndarray):
                self._table = _of_columns([(own, table[own]) for own in table.dtype.names or ()], node_ids)
            elif isinstance(table, Mapping):
                self._table = _of_columns([(own, _column(values)) for own, values in table.items()], node_ids)
            else:
                self._table = pa.table(
                    table.collect() if is_instance(table, "polars", "LazyFrame") else table
                )
        except (pa.ArrowException, TypeError) as error:
            raise InputError(
                f"{name}: this {type(table).__name__} cannot be read as a table: {error}"
            ) from error
        self.is_empty: bool = self._table.num_rows == 0

    def to_file(self, node_ids: NodeIds) -> tuple[str, bytes]:
        """Its name, and its bytes in Arrow's stream format."""
        import pyarrow as pa

        table, sink = _with_ids_of_strings(self._table, node_ids), pa.BufferOutputStream()
        with pa.ipc.new_stream(sink, table.schema) as writer:
            writer.write_table(table, max_chunksize=1 << 16)
        return self._name, sink.getvalue().to_pybytes()

    def has_integers(self, columns: list[int]) -> bool:
        """Whether some columns hold only whole numbers. pandas makes floats of those once there is a gap."""
        import pyarrow as pa

        def are_whole(column: Any) -> bool:
            if not pa.types.is_floating(column.type):
                return bool(pa.types.is_integer(column.type))
            numbers = column.to_numpy()
            return np.array_equal(numbers, np.trunc(numbers), equal_nan=True)

        return all(are_whole(_flattened(column)) for column in self._columns(columns))

    def has_lists(self, column: int) -> bool:
        return any(_holds_lists(own.type) for own in self._columns([column]))

    def nodes_in(self, columns: list[int]) -> dict[str, Hashable]:
        """The values of some columns that are no strings, by the ids that the reader gives them."""
        import pyarrow as pa
        import pyarrow.compute as pc

        nodes: dict[str, Hashable] = {}
        strings = []
        for column in map(_flattened, self._columns(columns)):
            if _holds_text(column.type):
                texts = pc.unique(column.cast(pa.large_string()))
                strings.append(texts)
                padded = texts.filter(pc.not_equal(texts, pc.utf8_trim_whitespace(texts)))
                if len(padded):
                    warn(f"spaces around ids were dropped ({len(padded)}, first: {padded[0].as_py()!r})")
            else:
                distinct = pc.unique(column).drop_null()
                own = distinct.to_numpy() if pa.types.is_floating(distinct.type) else distinct.to_pylist()
                nodes |= {
                    _id_of(value): value.item() if isinstance(value, np.floating) else value for value in own
                }
        for texts in strings if nodes else []:
            alike = texts.filter(pc.is_in(texts, pa.array(list(nodes), texts.type)))
            if len(alike):
                first = nodes[alike[0].as_py()]
                warn(
                    "the source and the target columns differ in type, and ids that print alike are one node "
                    f"({len(alike)}, first: {first!r})"
                )
        return nodes

    def _columns(self, places: list[int]) -> list[Any]:
        from pyarrow import types

        # The reader skips columns of other types, and does not count them.
        def is_read(kind: Any) -> bool:
            if types.is_dictionary(kind) or _holds_lists(kind):
                return not types.is_nested(kind.value_type) and is_read(kind.value_type)
            skipped = [
                types.is_nested,
                types.is_time,
                types.is_duration,
                types.is_interval,
                types.is_decimal256,
            ]
            return not any(is_skipped(kind) for is_skipped in skipped)

        read = [column for column in self._table.columns if is_read(column.type)]
        return [_decoded(read[place]) for place in places if place < len(read)]


def _decoded(column: Any) -> Any:
    import pyarrow as pa

    if not pa.types.is_dictionary(column.type):
        return column
    # pyarrow cannot take from the string views of Polars.
    kind = pa.large_string() if _holds_text(column.type.value_type) else column.type.value_type
    return pa.chunked_array(
        [chunk.dictionary.cast(kind).take(chunk.indices) for chunk in column.chunks], kind
    )


def _flattened(column: Any) -> Any:
    import pyarrow.compute as pc

    return _decoded(pc.list_flatten(column)) if _holds_lists(column.type) else column


def _holds_text(kind: Any) -> bool:
    from pyarrow import types

    return bool(types.is_string(kind) or types.is_large_string(kind) or types.is_string_view(kind))


def _holds_lists(kind: Any) -> bool:
    from pyarrow import types

    return bool(types.is_list(kind) or types.is_large_list(kind))


def _id_of(value: object) -> str:
    """A value of Arrow as the reader spells it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, np.floating):
        return np.format_float_positional(value, trim="-")
    if isinstance(value, datetime.datetime):
        utc = value.astimezone(datetime.timezone.utc).replace(tzinfo=None) if value.tzinfo else value
        return str(utc).removesuffix("000" if utc.microsecond else " 00:00:00")
    if isinstance(value, bytes):
        text = value.decode(errors="replace")
        return text if text.encode() == value and "\0" not in text else value.hex()
    return str(value)


def _is_matrix(frame: Any) -> bool:
    """Whether a DataFrame has the same labels both ways. Unlabelled, up to three columns are edges."""
    may_be_edges = is_instance(frame.columns, "pandas", "RangeIndex") and len(frame.columns) <= 3
    return bool(frame.index.equals(frame.columns)) and not may_be_edges


def _columns_of_frame(frame: Any, is_of_nodes: bool) -> list[tuple[object, Any]]:
    """The columns of a DataFrame, after any index that means something."""
    index = frame.index
    columns = [(name, frame.iloc[:, place]) for place, name in enumerate(frame.columns)]
    names = {str(name).lower() for name in frame.columns}
    is_default = is_instance(index, "pandas", "RangeIndex")
    if not is_of_nodes and _is_matrix(frame):
        # The reader knows one by its empty corner.
        return [("", index.to_flat_index()), *columns]
    if any(name is not None for name in index.names):
        levels = [(name, index.get_level_values(level)) for level, name in enumerate(index.names)]
        return [(name, values) for name, values in levels if str(name).lower() not in names] + columns
    if is_of_nodes and not is_default and not names & _ID_HEADINGS:
        return [("id", index.to_flat_index()), *columns]
    if is_of_nodes and index.dtype.kind not in "iu":
        return [("index", index.to_flat_index()), *columns]
    return columns


def _column(values: Any) -> Any:
    if (
        hasattr(values, "dtype")
        or hasattr(values, "__arrow_c_array__")
        or hasattr(values, "__arrow_c_stream__")
    ):
        return values
    if isinstance(values, str | bytes | Mapping):
        raise TypeError(f"a column must be a sequence, not {type(values).__name__}")
    return np.fromiter(values, dtype=object)


def _of_columns(columns: list[tuple[object, Any]], node_ids: NodeIds) -> Any:
    import pyarrow as pa

    arrays = [_arrow_array(values) for _, values in columns]
    objects = {place: list(columns[place][1]) for place, array in enumerate(arrays) if array is None}
    hashables = (value for values in objects.values() for value in values if isinstance(value, Hashable))
    node_ids.add(value for value in hashables if not _is_missing(value))
    for array in arrays if objects else []:
        # A string in another column may print like one of the objects.
        if array is not None and _holds_text(array.type):
            node_ids.add(text for text in array.unique().to_pylist() if text in node_ids.nodes)
    for place, values in objects.items():
        arrays[place] = pa.array([_cell(value, node_ids) for value in values], pa.large_string())
    fields = [
        pa.field(str(name), array.type, metadata=_HOLDS_IDS if place in objects else None)
        for place, ((name, _), array) in enumerate(zip(columns, arrays, strict=True))
    ]
    table = pa.Table.from_arrays(arrays, schema=pa.schema(fields))
    table.validate()
    return table


def _arrow_array(values: Any) -> Any:
    """The column in a type of Arrow, or None if that would fail or lose its objects."""
    import pyarrow as pa

    if hasattr(values, "__arrow_c_stream__") and not is_instance(values, "pandas", "Series"):
        return pa.chunked_array(values)
    try:
        array = pa.array(values, from_pandas=True)
    except (pa.ArrowException, OverflowError, UnicodeError, TypeError):
        return None
    kind = array.type.value_type if pa.types.is_dictionary(array.type) else array.type
    is_of_objects = getattr(values, "dtype", None) == np.dtype(object)
    # Tuples would become lists, and strings beside bytes would become bytes.
    if _holds_lists(kind) and not pa.types.is_nested(kind.value_type):
        loses_objects = is_of_objects and any(isinstance(value, tuple) for value in values)
    else:
        loses_objects = pa.types.is_nested(kind) or (is_of_objects and pa.types.is_binary(kind))
    return None if loses_objects or isinstance(kind, pa.BaseExtensionType) else array


def _is_missing(value: object) -> bool:
    is_nan = isinstance(value, float | np.floating) and np.isnan(value)
    return value is None or bool(is_nan) or type(value).__name__ in ("NAType", "NaTType")


def _cell(value: Any, node_ids: NodeIds) -> str | None:
    if _is_missing(value):
        return None
    if isinstance(value, list | np.ndarray):
        return "; ".join(str(item) for item in value)
    return node_ids.id_of(value) if isinstance(value, Hashable) else str(value)


def _with_ids_of_strings(table: Any, node_ids: NodeIds) -> Any:
    """The table with their ids in place of those strings that are nodes but not their own ids."""
    import pyarrow as pa
    import pyarrow.compute as pc

    renamed = {node: id for node, id in node_ids.ids.items() if isinstance(node, str) and node != id}
    renamed = {node: id for node, id in renamed.items() if node and node.isprintable()}
    for place, field in enumerate(table.schema if renamed else []):
        column = _decoded(table.column(place))
        if _holds_text(column.type) and field.metadata != _HOLDS_IDS:
            column = column.cast(pa.large_string())
            found = pc.index_in(column, pa.array(list(renamed), column.type))
            ids = pa.array(list(renamed.values()), column.type).take(found)
            table = table.set_column(place, field.name, pc.coalesce(ids, column))
    return table
