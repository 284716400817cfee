from fnmatch import fnmatchcase

import pytest

from tests.validation import REFERENCES, cases, compared, topics

TOPICS = topics()


@pytest.mark.parametrize("name", TOPICS)
def test_reference_numbers_are_reproduced(name):
    rows = compared(name)
    assert rows
    assert [row for row in rows if not row.holds] == []


@pytest.mark.parametrize("reference", sorted({topic.REFERENCE for topic in TOPICS.values()}))
def test_every_reference_case_is_compared_or_listed_with_a_reason(reference):
    names = [name for name, topic in TOPICS.items() if reference == topic.REFERENCE]
    done = {row.case for name in names for row in compared(name)}
    excused = [pattern for name in names for pattern in TOPICS[name].NOT_COMPUTED]
    left = [key for key in cases(reference) if key not in done]
    assert [key for key in left if not any(key == p or fnmatchcase(key, p) for p in excused)] == []


def test_every_published_reference_file_has_a_topic():
    wanted = {
        "glued-in-plates",
        "bonded-stiffeners",
        "lap-joints-and-shear-flow",
        "plates-on-concrete",
        "panel-buckling",
    }
    assert wanted <= {path.stem for path in REFERENCES.glob("*.json")} & {topic.REFERENCE for topic in TOPICS.values()}
