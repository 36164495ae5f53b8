"""nbval does not compare pictures, so the data behind each is asserted here."""

import pytest

from twodcc import AmbientRing, atlas, paper, plots
from twodcc.display import agree


def texts(axes):
    return [text.get_text() for text in axes.texts]


def test_structure_figures():
    assert texts(plots.ideal_chain("Z4").axes[0]) == ["0", "2", "1", "3", "0", "2", "0"]
    assert texts(plots.lifting("x^4 - 1", 2, 5, 3).axes[0])[-3:] == ["2", "1", "2"]  # 57
    corners = [axes.lines[0].get_xydata().tolist() for axes in plots.staircases(paper.code(7)).axes]
    assert corners == [[[0, 1], [1, 0]], [[0, 1], [1, 0]], [[1, 1], [2, 0]]]
    general = plots.staircases(AmbientRing("Z4", (2, 2)).code("x - 1", "2y - 2"))
    assert texts(general.axes[0]) == ["", "1", "0", "0"]


def test_grids():
    A = AmbientRing("Z9", (2, 2), lam=2, mu=-1)
    shown = [texts(axes) for axes in plots.shifts(A([[1, 2], [3, 4]])).axes]
    assert shown == [list("1234"), list("6812"), list("7153")]
    assert texts(plots.idempotents(paper.ambient(6)).axes[0]) == list("1001")
    zeros = plots.zeros(AmbientRing("Z4", (3, 1)).code("2(x - 1)"))
    assert texts(zeros.axes[0]) == ["0", r"$(\gamma)$", r"$(\gamma)$"]
    assert plots.pictures({"a": [[0, 3]]}, 3).axes[0].images[0].get_array().tolist() == [[0, 3]]
    assert texts(plots.words({"w": AmbientRing("GF(4)", (2, 1))("a + 1")}).axes[0]) == ["a+1", "0"]


def test_parameters():
    bound, points = plots.singleton(6, {"c": [(2, 4), (1, 6)]}).axes[0].lines
    assert bound.get_xydata().tolist() == [[1, 6], [6, 1]]
    assert points.get_xydata().tolist() == [[1, 6], [2, 4]]
    upper, lower = (
        plots.bounds(AmbientRing("GF(2)", (23, 1)).code_from_zeros([(1, 0)])).axes[0].lines
    )
    assert lower.get_ydata().tolist() == [2, 4, 6, 7] and upper.get_ydata()[-1] == 7
    assert [bar.get_height() for bar in plots.weights({"": {0: 1, 3: 7}}).axes[0].patches] == [1, 7]


def test_atlas_figures():
    some = [e for e in atlas.entries() if e[:4] == (13, (3, 4), "1", "1")]
    assert texts(plots.atlas_shapes(some).axes[0]) == ["9"]
    assert texts(plots.atlas_gaps(some).axes[0]) == [str(d) for d in range(12, 0, -1)]


def test_a_table_of_agreements_refuses_to_lie():
    with pytest.raises(AssertionError, match="rank: 1 is not 2"):
        agree(["", "left", "right"], [("size", 3, 3), ("rank", 1, 2)])
