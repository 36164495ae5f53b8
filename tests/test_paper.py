"""The recomputed values, as two other implementations and Singular give them."""

import pytest

from twodcc import paper


@pytest.mark.parametrize(
    ("example", "kind", "distance", "mhdr"),
    [
        (3, (2, 14, 4), 1, True),
        (4, (54, 36), 1, True),
        (5, (12, 12, 0), 1, True),
        (6, (6, 7, 0, 0), 2, True),
        (7, (14, 3), 2, True),
    ],
)
def test_examples(example, kind, distance, mhdr):
    C = paper.code(example)
    assert (C.type, C.rank, C.minimum_distance(), C.is_mhdr()) == (kind, sum(kind), distance, mhdr)


def test_exactly_these_printed_values_differ():
    differing = [(v.name[-1], v.claim) for v in paper.verdicts() if not v.holds]
    assert differing == [
        ("3", "rank"),
        ("4", "rank"),
        ("7", "rank"),
        ("7", "distance"),
        ("7", "mhdr"),
    ]


def test_the_selected_generators():
    expected = {
        3: [[25, "5(x-2)"], [25, "5(x-2)^3"], [5, "(x-2)^4"], [5, "(x-2)^4"]],
        5: [[7, "x^6+x^3+4"], [7, "x^6-x^3+4"]],
        7: [[19, "x-2"], [19, "x-5"], ["19(x-3)", "x^2-5x+6"]],
    }
    for example, lists in expected.items():
        for J, listed in zip(paper.code(example).components, lists, strict=True):
            words = [J.ambient(f) for f in listed]
            assert J == J.ambient.code(*words)
            assert [(f.degree, f.valuation) for f in J.generators] == [
                (f.degree, f.valuation) for f in words
            ]


def test_example_7_with_lifted_roots():
    C = paper.ambient(7).code_from_components([["x-154"], [19, "x-157"], ["(x-154)(x-3)"]])
    assert (C.type, C.minimum_distance(), C.is_mhdr()) == ((14, 1), 2, False)
