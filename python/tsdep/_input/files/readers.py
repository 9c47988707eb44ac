"""What the readers of workbooks and of Parquet share."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from tsdep._errors import InputError


@contextmanager
def reading(kind: str, package: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which hold no data.
            warnings.simplefilter("ignore", UserWarning)
            yield
    except ImportError:
        raise InputError(f"reading {kind} needs {package}: pip install {package}") from None
    except (InputError, MemoryError):
        raise
    except Exception as error:  # The readers share no base class for a damaged file.
        raise InputError(f"the file is damaged, or is not {kind} ({error}).") from error
