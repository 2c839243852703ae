"""From the sheets on offer to a Problem, step by step, whatever kind of file they came from."""

from itertools import chain
from typing import Any

from ...model import Customer, Depot, Hub, InputError, Problem, VehicleType
from ..limits import require_few_enough
from ..reading import Reading
from ..sheets.sheet import Sheet
from ..sheets.sources import Source
from ..text.spellings import OPTIONAL_TABLES, TABLES, TEXT_FIELDS
from . import places, settings
from .cautions import add_cautions
from .choices import Choices, ask, sheet_flag
from .depots import tell_depots_apart
from .distances import is_list_of_roads, places_on, read_distances, sample_of_distances
from .draft import Draft
from .fleet import read_fleet
from .joins import join_parts, require_matches
from .matrix import find_matrix, places_in
from .picking import pick_sheets
from .questions import raise_doubts, require_usable
from .row import Conventions, choose_decimal_marks, count_days


def read_tables(name: str, source: Source, choices: Choices) -> Reading:
    """Reading goes on past a fault where it can, so that all are reported together."""
    draft = Draft(source, choices)
    try:
        with draft.faults.noted():
            pick_sheets(draft)
            _find_tables(draft)
            join_parts(draft)
            draft.require_chosen_columns()
            problem = _read_problem(name, draft)
            add_cautions(draft, problem)
        _offer_to_leave_out(draft)
        draft.faults.raise_any()
    except InputError as error:
        return draft.reading(None, error)
    return draft.reading(problem, None)


def _find_tables(draft: Draft) -> None:
    """Give each sheet that was picked its header and its columns."""
    # The distances come first, since they may be all that there is of the places.
    for kind in sorted(draft.picked.keys() & TABLES, key=("distances", *TABLES).index):
        with draft.faults.noted():
            sheet = _sheet_of(draft, kind)
            if kind in OPTIONAL_TABLES and not sheet.rows:
                draft.warnings.append(f"{sheet.source} is empty, and was not used")
                del draft.picked[kind]
            elif kind == "distances" and not is_list_of_roads(sheet):
                draft.matrix = sheet
            else:
                table = draft.tables[kind] = draft.table(kind, sheet)
                if kind == "distances" and table.width == 3:  # they can only be from, to, distance
                    missing = [field for field in table.wanted if field not in table.columns]
                    table.columns |= zip(missing, table.unread(), strict=False)
    if draft.picked.keys() & {"customers", "depots"} - draft.tables.keys():
        draft.faults.raise_any()


def _sheet_of(draft: Draft, kind: str) -> Sheet:
    name = draft.picked[kind]
    if kind == "settings":
        return settings.with_header(settings.without_format(draft.source.sheet(name)))
    if kind != "customers" or name != draft.picked.get("distances"):
        return draft.source.sheet(name)
    if roads := draft.tables.get("distances"):
        require_usable(draft, roads)
        return places_on(roads)
    if draft.matrix and (matrix := find_matrix(draft.matrix)):
        return places_in(draft.matrix, matrix)
    draft.faults.raise_any()
    raise InputError(
        f"{name} is neither a distance matrix nor a list of roads, and there is no table of "
        f"customers; {ask([sheet_flag(kind, name)])}"
    )


def _read_problem(name: str, draft: Draft) -> Problem:
    faults, usable = draft.faults, {}
    axes = places.choose_axes(draft.places, needed="distances" not in draft.picked)
    for kind, table in draft.tables.items():
        with faults.noted():
            require_usable(draft, table, axes)
            usable[kind] = table
    decimal = _agree_conventions(draft)

    # The places. Those that are `listed` in the customers' table may include depots.
    has_customers = all(table.kind in usable for table in (draft.places[0], *draft.parts))
    listed = list(places.named_rows(usable["customers"], faults)) if has_customers else []
    depot_rows = list(places.named_rows(usable["depots"], faults)) if "depots" in usable else []
    customer_rows = listed
    if listed:
        customer_rows, depot_rows = tell_depots_apart(draft, listed, depot_rows)
        require_few_enough(usable["customers"].source, len(customer_rows), "customers")
        require_matches(customer_rows, depot_rows)
    customers = places.read_places(Customer, customer_rows, axes, faults)
    depots = places.read_places(Depot, depot_rows, axes, faults)

    # The fleet, which may be given beside the customers.
    vehicles: list[VehicleType] = []
    if "vehicles" in usable or (has_customers and "vehicles" not in draft.picked):
        with faults.noted():
            vehicles = read_fleet(draft, depot_rows)

    # The optional tables.
    options: dict[str, Any] = {"metric": "great-circle" if "lat" in axes else "euclidean"}
    if "settings" in usable:
        options |= settings.read_settings(usable["settings"], "distances" in draft.picked, faults)
    if "speeds" in usable:
        options["speeds"] = settings.read_speeds(usable["speeds"], faults)
    if customer_rows and depot_rows and (draft.matrix or "distances" in usable):
        ids = [id for id, _ in customer_rows + depot_rows] + [Hub.id] * bool(options.get("hub"))
        with faults.noted():
            options["distances"] = read_distances(draft, ids, [id for id, _ in listed], decimal)

    if len(usable) == len(draft.tables):
        raise_doubts(draft, depot_rows, vehicles)
    faults.raise_any()
    return Problem(customers, depots, tuple(vehicles), name=name, **options)


def _agree_conventions(draft: Draft) -> str:
    """Tell each table how its numbers and times are written. Gives the matrix's decimal mark."""
    numbers, separators = {}, {}
    for kind, table in draft.tables.items():
        fields = ["distance"] if kind == "distances" else table.columns.keys() - TEXT_FIELDS
        numbers[kind], separators[kind] = list(table.cells(*fields)), table.sheet.separator
    if draft.matrix:
        numbers["distances"] = sample_of_distances(draft.matrix)
        separators["distances"] = draft.matrix.separator
    marks = choose_decimal_marks(numbers, separators)
    timed = [table for kind, table in draft.tables.items() if kind != "distances"]
    days = count_days(chain(*(t.cells("earliest", "latest", "from", "value") for t in timed)))
    unit = settings.time_unit(draft.tables.get("settings"))
    for kind, table in draft.tables.items():
        table.conventions = Conventions(marks[kind], unit, days)
    return marks.get("distances", "")


def _offer_to_leave_out(draft: Draft) -> None:
    """A sheet that gives faults may not be what we took it for."""
    for kind in filter(draft.is_guessed, draft.picked):
        source = draft.source.preview(draft.picked[kind]).source
        faults = [fault for fault in draft.faults.messages if fault.startswith(source)]
        if faults and not any("to settle it" in fault for fault in faults):
            draft.faults.add(
                f"{source} was taken for the {kind}; if it holds something else, give "
                f"{sheet_flag(kind, 'none')}"
            )
