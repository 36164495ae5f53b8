"""Two-dimensional constacyclic codes over finite chain rings.

The package follows the paper of that title by V. Singh, S. Dutt and R. Thakral. Start with
:class:`AmbientRing`.
"""

from .ambient import AmbientRing
from .census import search
from .claims import check
from .codes import Code
from .decoding import DecodingError
from .elements import Element
from .export import to_galois, to_gap, to_latex, to_magma
from .files import load, load_all, save
from .lifting import factor, lift_root
from .limits import LimitError
from .names import chain_ring
from .reports import Report
from .rings import ChainRing, RingElement

__all__ = [
    "AmbientRing",
    "ChainRing",
    "Code",
    "DecodingError",
    "Element",
    "LimitError",
    "Report",
    "RingElement",
    "chain_ring",
    "check",
    "factor",
    "lift_root",
    "load",
    "load_all",
    "save",
    "search",
    "to_galois",
    "to_gap",
    "to_latex",
    "to_magma",
]
