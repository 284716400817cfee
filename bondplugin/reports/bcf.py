"""Topics as BCF 2.1, through IfcOpenShell's BCF library."""

from __future__ import annotations

import re
import uuid
import zipfile
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bondplugin.errors import InputError
from bondplugin.files import PathLike, replacing
from bondplugin.model.parts import Part, stated_id
from bondplugin.reports.topics import Topic, topics_of
from bondplugin.version import __version__

try:
    import bcf.v2.model as schema
    from bcf.v2.topic import TopicHandler
    from bcf.v2.visinfo import VisualizationInfoHandler
    from bcf.xml_parser import XmlParserSerializer
    from xsdata.models.datatype import XmlDateTime

    from bondplugin.reports.snapshot import FIELD_OF_VIEW, view_of
except ImportError as error:
    raise InputError(
        f'BCF needs the extra "bcf" ({error}). In the bondplugin folder, run: pip install ".[bcf]"'
    ) from error

if TYPE_CHECKING:
    from bondplugin.result import Result

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "bondplugin")
_NOT_XML = re.compile("[^\t\n -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_SEE_THROUGH = "40D9CFB8"  # alpha, red, green, blue
_VIEWPOINT, _SNAPSHOT = "viewpoint.bcfv", "snapshot.png"


def write_bcf(result: Result, path: PathLike) -> None:
    """Ids follow from the project and the mark, so a viewer that imports a later file updates its topics."""
    model = result.models[0] if result.models else None
    name = result.session.settings.project.name or (model.project if model else "")
    anchor = (model.project_id or model.project) if model else name or Path(next(iter(result.files))).stem
    project = _id(_NAMESPACE, anchor)
    xml, now = XmlParserSerializer(), XmlDateTime.from_datetime(datetime.now(UTC).replace(microsecond=0))
    files = [
        schema.HeaderFile(filename=_text(item.name), ifc_project=_global_id(item.project_id)) for item in result.models
    ]
    author = _text(result.session.settings.project.engineer or "bondplugin")
    footer = ("", f"The whole run is {result.summary}. bondplugin {__version__}")
    with replacing(path) as stream, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("bcf.version", xml.serialize(schema.Version(version_id="2.1", detailed_version="2.1")))
        about = schema.Project(name=_text(name) or None, project_id=str(project))
        archive.writestr("project.bcfp", xml.serialize(schema.ProjectExtension(project=about, extension_schema="")))
        for index, topic in enumerate(topics_of(result), 1):
            guid = _id(project, topic.key)
            # The handler names its folder when it is made; an id that is set later would split the topic in two.
            handler = TopicHandler(topic_dir=Path(str(guid)), xml_handler=xml)
            handler.markup = schema.Markup(
                header=schema.Header(file=files) if files else None,
                topic=schema.Topic(
                    guid=str(guid),
                    title=_text(topic.title),
                    description=_text("\n".join((*topic.lines, *footer))),
                    topic_type=topic.type,
                    topic_status="Open" if topic.is_open else "Closed",
                    priority=topic.priority,
                    labels=[_text(label) for label in topic.labels],
                    index=index,
                    creation_date=now,
                    creation_author=author,
                ),
            )
            view, png = _viewpoint(topic, result.parts, str(_id(guid, "viewpoint")))
            if view:
                handler.viewpoints[_VIEWPOINT] = VisualizationInfoHandler(view, png, xml_handler=xml)
                entry = schema.ViewPoint(guid=view.guid, viewpoint=_VIEWPOINT, snapshot=_SNAPSHOT if png else None)
                handler.markup.viewpoints.append(entry)
            handler.save(archive)


def _id(namespace: uuid.UUID, name: str) -> uuid.UUID:
    return uuid.uuid5(namespace, ascii(name))


def _text(text: str) -> str:
    """XML cannot hold most control characters, not even escaped."""
    return _NOT_XML.sub("\ufffd", text.replace("\r\n", "\n").replace("\r", "\n"))


def _global_id(key: str) -> str | None:
    stated = stated_id(key)
    return stated if _GLOBAL_ID.fullmatch(stated) else None


def _components(keys: Iterable[str]) -> list[Any]:
    return [
        schema.Component(ifc_guid=guid) if (guid := _global_id(key)) else schema.Component(authoring_tool_id=_text(key))
        for key in dict.fromkeys(keys)
    ]


def _viewpoint(topic: Topic, parts: Mapping[str, Part], guid: str) -> tuple[Any, bytes | None]:
    """Only the joints and their members stay visible, as anything else could stand in front of so close a camera."""
    solids = [
        key for key in (*(k for item in topic.connections for k in item.connectors), *topic.elements) if key in parts
    ]
    members = [key for item in topic.connections for key in item.members if key in parts]
    selected = [*solids, *(k for item in topic.connections if not item.connectors for k in item.members if k in parts)]
    if not selected:
        return None, None
    coloured = set(solids)
    groups = {topic.colour.lstrip("#"): solids, _SEE_THROUGH: [key for key in members if key not in coloured]}
    colours = [
        schema.ComponentColoringColor(color=c, component=_components(keys)) for c, keys in groups.items() if keys
    ]
    shown = schema.ComponentVisibilityExceptions(component=_components([*solids, *members]))
    info = schema.VisualizationInfo(
        guid=guid,
        components=schema.Components(
            selection=schema.ComponentSelection(component=_components(selected)),
            visibility=schema.ComponentVisibility(default_visibility=False, exceptions=shown),
            coloring=schema.ComponentColoring(color=colours),
        ),
    )
    ends = [item.connection.line for item in topic.connections if item.connection.line and not item.connectors]
    if ends:
        lines = [schema.Line(start_point=_point(line[0]), end_point=_point(line[-1])) for line in ends]
        info.lines = schema.VisualizationInfoLines(line=lines)
    subjects = [(item.connectors, item.members, item.connection.line) for item in topic.connections]
    for own, around, line in (*subjects, *(((key,), (), ()) for key in solids)):
        drawn, ghosts = ([parts[key] for key in keys if key in parts] for keys in (own, around))
        if view := view_of(drawn, ghosts, np.array(line) if line else None, topic.colour):
            info.perspective_camera = schema.PerspectiveCamera(
                camera_view_point=_point(view.camera.origin),
                camera_direction=_direction(view.camera.z),
                camera_up_vector=_direction(-view.camera.y),
                field_of_view=FIELD_OF_VIEW,
            )
            return info, view.png
    return info, None


def _point(millimetres: Iterable[float]) -> Any:
    x, y, z = (round(float(value) / 1000, 5) for value in millimetres)
    return schema.Point(x=x, y=y, z=z)


def _direction(vector: Iterable[float]) -> Any:
    x, y, z = (round(float(value), 9) for value in vector)
    return schema.Direction(x=x, y=y, z=z)
