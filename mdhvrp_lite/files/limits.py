"""The largest and the newest input that is read. Anything beyond is refused at once."""

from ..model import InputError

MAX_ROWS = 5_000
MAX_ROADS = 250_000  # in a list, which is every road between 500 places
MAX_LINES, MAX_COLUMNS = 1_048_576, 16_384  # as in Excel; empty lines count too
MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 1_000_000


def require_few_enough(source: str, count: int, what: str, limit: int = MAX_ROWS) -> None:
    if count > limit:
        raise InputError(f"{source} has more than {limit:,} {what}, which is the limit")


def require_small_enough(source: str, size: int) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{source} is larger than {MAX_MEGABYTES} MB, which is the limit")


def require_known_format(source: str, stated: object, known: int) -> None:
    """A stored file states its format, so that one from a later release is not misread."""
    if stated not in (known, str(known)):
        is_later = str(stated).isdecimal() and float(str(stated)) > known
        raise InputError(
            f"{source} is of format {stated!r:.40}, and this version reads format {known}"
            + (": update mdhvrp_lite" if is_later else "")
        )
