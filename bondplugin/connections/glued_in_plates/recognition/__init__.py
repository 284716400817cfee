"""Recognises plates glued into timber, and the joint lines that could take them. See docs/recognition.md."""

from bondplugin.connections.glued_in_plates.recognition.connectors import find_connectors
from bondplugin.connections.glued_in_plates.recognition.joints import FLOOR_REACH, Classifier
from bondplugin.connections.glued_in_plates.recognition.lines import find_lines
from bondplugin.connections.glued_in_plates.recognition.rows import measure_rows
from bondplugin.connections.glued_in_plates.recognition.slots import SlotFinder
from bondplugin.geometry.scene import Scene
from bondplugin.model.connections import Connection
from bondplugin.model.parts import TIMBERS


def recognise(scene: Scene) -> list[Connection]:
    if not scene.of_kind(TIMBERS) and not any(part.fixing for part in scene.parts):
        return []
    finder = SlotFinder(scene)
    connectors = find_connectors(scene, finder)
    measure_rows(scene, [slot for connector in connectors for slot in connector.slots])
    around = scene.neighbours_of([each.parts[0] for each in connectors if len(each.slots) == 1], FLOOR_REACH)
    classifier = Classifier(scene, finder)
    found = []
    for connector in connectors:
        first = connector.parts[0].id
        with scene.measuring(first):
            found.append(classifier.connection(connector, around.get(first, [])))
    return [*found, *find_lines(scene, found)]
