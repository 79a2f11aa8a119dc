from collections import Counter

from inritsu.stages.runner import STAGES


def test_every_piece_of_work_has_its_own_name_since_jobs_and_the_cache_go_by_it():
    names = Counter(work.name for stage in STAGES.values() for part in stage.parts.values() for work in part)
    assert [name for name, count in names.items() if count > 1] == []
