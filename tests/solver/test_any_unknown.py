import pytest

from derive.topics import topic_names
from tests.random_questions import fault, questions


@pytest.mark.parametrize("topic", topic_names())
def test_what_the_givens_determine_is_solved_and_nothing_else(topic):
    asked = list(questions(topic, "sample", 60 if topic == "centrifugal" else 20))
    faults = [(each, found) for index, each in enumerate(asked) if (found := fault(each, ("SI", "US")[index % 2]))]
    assert faults == []
