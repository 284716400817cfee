"""What `scan` and `check` return."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Generic, TypeVar

from bondplugin.changes import Change, changes_since
from bondplugin.errors import InputError
from bondplugin.files import PathLike
from bondplugin.inputs.statements import Source
from bondplugin.judge import judge
from bondplugin.model.joints import BANDS, Candidate, Joint, Status
from bondplugin.model.parts import Model, Part
from bondplugin.model.wording import plural
from bondplugin.pipeline import Run
from bondplugin.reports import property_sets, records
from bondplugin.session import Session

J = TypeVar("J", bound=Candidate)
UNKNOWN_MATERIAL = "the material does not tell what it is; a rule can give Material"


@dataclass(frozen=True, eq=False, repr=False)
class Survey(Generic[J]):
    """The connections of a model. Joints are those of which something says how they are fixed."""

    joints: tuple[J, ...]
    candidates: tuple[Candidate, ...]
    _run: Run = field(repr=False)

    @property
    def session(self) -> Session:
        return self._run.session

    @property
    def models(self) -> tuple[Model, ...]:
        """The model, then those read with it. Empty for a schedule alone."""
        return self._run.models

    @property
    def parts(self) -> Mapping[str, Part]:
        """The elements of all the models, by GlobalId."""
        return self._run.gatherer.register.parts

    @property
    def files(self) -> Mapping[str, str]:
        """The SHA-256 of each input file, by name."""
        return self._run.files

    @property
    def messages(self) -> tuple[str, ...]:
        """What concerns the run as a whole, findings first."""
        return (*self.findings, *(message.text for message in self._run.messages if not message.finding))

    @property
    def findings(self) -> tuple[str, ...]:
        return tuple(message.text for message in self._run.messages if message.finding)

    @property
    def finding_elements(self) -> dict[str, tuple[str, ...]]:
        """The ids of the joints or elements that each finding concerns."""
        return {message.text: message.elements for message in self._run.messages if message.finding}

    @property
    def skipped(self) -> dict[str, int]:
        """How many elements were not looked at, by reason."""
        reasons = Counter(why for model in self.models for why in model.skipped.values())
        for part in self.parts.values():
            if part.mesh is not None and part.material.kind in ("", "ignore") and not part.fixing:
                reasons["ignored by a rule or property" if part.material.kind else UNKNOWN_MATERIAL] += 1
        return dict(reasons.most_common())

    def explain(self, global_id: str) -> list[str]:
        """Why one element was or was not taken."""
        from bondplugin.reports.explanation import explain

        return explain(self, global_id, self._run.found.declined.get(global_id, []))

    def to_dict(self) -> dict[str, Any]:
        return records.survey_dict(self)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.joints)} joints, {len(self.candidates)} candidates>"


@dataclass(frozen=True, eq=False, repr=False)
class Result(Survey[Joint]):
    """A survey whose joints are checked."""

    @property
    def counts(self) -> dict[Status, int]:
        counts = Counter(joint.status for joint in self.joints)
        return {status: counts[status] for status in Status}

    @property
    def exit_status(self) -> int:
        """0 if every joint passes, 1 if one fails, and 3 if there is a gap, a finding or no joint at all."""
        if self.counts[Status.FAIL]:
            return 1
        return 0 if self.joints and self.counts[Status.PASS] == len(self.joints) and not self.findings else 3

    @property
    def summary(self) -> str:
        """The verdict on the whole run, in one line."""
        verdict = {0: "PASS", 1: "FAIL", 3: "INCOMPLETE"}[self.exit_status]
        counts = ", ".join(f"{count} {status}" for status, count in self.counts.items() if count)
        joints = f"{plural(len(self.joints), 'joint')} ({counts})" if self.joints else "no joint"
        findings = f", {plural(len(self.findings), 'finding')}" if self.findings else ""
        return f"{verdict}: {joints}, {plural(len(self.candidates), 'candidate')} not checked{findings}"

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        """What differs from the results that are stored in the model."""
        return tuple(changes_since(self.models[0], self.joints)) if self.models else ()

    def recheck(self, joint: Candidate, changes: Mapping[str, Any]) -> Joint:
        """Check a joint again with some inputs replaced, in N, mm and MPa. This result stays as it is."""
        statement = self._run.gatherer.register.interpreter.plain(Source.SIZING, "changed for this check", changes)
        return judge(self.session, self._run.gather(joint.id, [statement]))

    def to_dict(self, *, all_combinations: bool = False) -> dict[str, Any]:
        return records.result_dict(self, all_combinations=all_combinations)

    def to_records(self) -> list[dict[str, Any]]:
        """One flat dict for each joint, as `pandas.DataFrame` and `csv.DictWriter` take them."""
        return records.flat_records(self.joints)

    def _repr_html_(self) -> str:
        return records.html_table(self.joints, self.summary, self.findings)

    def write(self, path: PathLike, *, colour: bool = False) -> None:
        """Save the model with its results. With `colour`, connectors are also styled by utilisation."""
        from bondplugin.ifc.writer import write_model

        if self._run.document is None:
            raise InputError("There is no model to write: only a schedule was checked. Ask for JSON or a report.")
        sets, colours = self._sets(), None
        if colour:
            worst = property_sets.worst_by_connector(self.joints)
            colours = {key: BANDS[joint.band] for key, joint in worst.items() if key in sets}
        write_model(self._run.document, sets, Path(path), colours=colours)

    def apply(self, model: Any) -> None:
        """Put the results into an open `ifcopenshell.file`, in place of any earlier ones."""
        from bondplugin.ifc.writer import apply_sets

        if not self.models:
            raise InputError("There is no model to apply results to: only a schedule was checked.")
        apply_sets(model, self._sets())

    def _sets(self) -> property_sets.Sets:
        return property_sets.result_sets(self.joints, {part.id for part in self.models[0].parts})

    def export(self, **outputs: PathLike) -> None:
        """Write reports by format: `json`, `report` (HTML), `bcf`, `xlsx`, `csv`, or one that a plugin adds."""
        paths = {name: Path(path) for name, path in outputs.items()}
        for path in paths.values():
            self._run.require_no_input(path)
        written: list[Path] = []
        for answer in self.session.plugins.ask("report_results", result=self, outputs=paths):
            if answer.error and (
                isinstance(answer.error, InputError) or answer.plugin in self.session.plugins.built_in
            ):
                raise answer.error
            if answer.error:
                raise InputError(f"{answer.fault}, while reporting. Mend or remove it.")
            written += answer.items
        for name, path in paths.items():
            if path not in written:
                raise InputError(f"No plugin writes the format '{name}'. Check its spelling, or load one with --hooks.")
