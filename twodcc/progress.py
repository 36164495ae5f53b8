"""One progress bar for all long work. Setting ``TQDM_DISABLE=1`` turns it off."""

from typing import Any

from tqdm import tqdm


def progress_bar(description: str, total: float | None) -> Any:
    """A bar that appears after two seconds, in a terminal or a notebook, and clears itself."""
    return tqdm(
        desc=description,
        total=total,
        delay=2,
        leave=False,
        miniters=0,
        smoothing=0,
        bar_format="{desc} {percentage:3.0f}%|{bar}| {elapsed}<{remaining}" if total else None,
    )
