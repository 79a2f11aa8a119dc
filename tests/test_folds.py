from hypothesis import given, settings
from hypothesis import strategies as st

from inritsu.folds import fold_of, folds


@settings(derandomize=True, max_examples=50, deadline=None)
@given(st.lists(st.integers(0, 99), unique=True), st.integers(1, 7), st.booleans())
def test_each_item_is_tested_once_and_never_by_a_model_that_saw_it(items, count, grouped):
    dealt = folds(items, count, (lambda item: item // 10) if grouped else None)
    assert len(dealt) <= count
    assert sorted(item for fold in dealt for item in fold.test) == sorted(items)
    for train, test in dealt:
        assert test
        assert train == [item for item in items if item not in test]
        assert not (grouped and {item // 10 for item in train} & {item // 10 for item in test})


def test_the_fold_of_a_name_is_the_same_in_every_release():
    """Stored accent labellers hold a model for each fold. 123456789 is CRC-32's published check value."""
    assert fold_of("123456789", 5) == 0xCBF43926 % 5
