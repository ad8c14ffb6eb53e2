import numpy as np
import pytest

from rosterx import InputError, Neighborhood, parameter
from rosterx._plugins.parameters import build


class Sample(Neighborhood):
    reach: int | None = parameter(None, low=1)
    label: str = "x"
    weights: tuple = ()
    unannotated = 2


def test_text_becomes_the_declared_type():
    assert [build(Sample, {"reach": text}).reach for text in ("3", "none")] == [3, None]
    assert str(Sample(reach=np.int64(2), label="y")) == "sample:reach=2,label=y"


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"reach": "0"}, "a whole number of at least 1"),
        ({"reach": "abc"}, "a whole number"),
        ({"label": 3}, "must be text"),
        ({"weights": "1"}, "must be given from Python"),
        ({"unannotated": "3"}, "Only annotated attributes are parameters"),
    ],
)
def test_a_bad_value_is_explained(values, message):
    with pytest.raises(InputError, match=message):
        build(Sample, values)


def test_a_plugin_takes_no_init():
    with pytest.raises(TypeError, match="set up state in prepare"):
        type("Own", (Neighborhood,), {"__init__": lambda self: None})
