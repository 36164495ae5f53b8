import random
from itertools import groupby

import pytest
from helpers import members

from twodcc import atlas, chain_ring, search

BY_CASE = {case: list(group) for case, group in groupby(atlas.entries(), lambda e: e[:4])}


def test_every_case_is_there():
    assert list(BY_CASE) == list(atlas._cases())
    assert all(group[-1].rank == group[-1].length for group in BY_CASE.values())


@pytest.mark.parametrize(("q", "shape"), [(5, (4, 4)), (7, (2, 3)), (9, (2, 4)), (4, (3, 3))])
def test_every_pair_of_units_is_equivalent_to_a_listed_one(q, shape):
    units = members(chain_ring(f"GF({q})"))[1:]
    pairs = [(lam, mu) for lam in units for mu in units if (lam, mu) != (1, 1)]
    listed = [[e[4:7] for e in group] for case, group in BY_CASE.items() if case[:2] == (q, shape)]
    for lam, mu in random.Random(0).sample(pairs, 8):
        assert [e[4:7] for e in atlas.compute(q, shape[::-1], lam, mu)] in listed


def test_a_sample_of_cases_is_what_a_fresh_search_gives():
    small = [case for case in BY_CASE if case[1][0] * case[1][1] <= 12]
    for case in random.Random(0).sample(small, 25):
        assert atlas.compute(*case) == BY_CASE[case]


def test_a_sample_of_codes_has_the_stated_parameters():
    for entry in random.Random(0).sample(atlas.entries(), 100):
        C = entry.code()
        assert (C.rank, C.minimum_distance()) == (entry.rank, entry.distance)
        assert C.is_mhdr() == bool(entry.mds)


def test_counts_and_codes_lift_to_chain_rings():
    group = BY_CASE[19, (2, 5), "2", "1"]
    assert [e.mhdr_codes(2) for e in group] == [b.mhdr_codes for b in search("Z361", (2, 5), 2)]
    assert group[1].code("GF(19)[u]/(u^3)").type == (4, 0, 0)
    with pytest.raises(ValueError, match="residue field"):
        group[1].code("Z4")
