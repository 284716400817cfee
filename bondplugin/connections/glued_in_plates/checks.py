"""Runs every check of a joint with glued-in plates: each leg, under each case of loading and each grain direction."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from bondplugin.codes import en1995_1_1_2004 as ec5
from bondplugin.connections.glued_in_plates import bond, describe, ductility, loading, scope, steel, timber
from bondplugin.connections.glued_in_plates.derived import derived
from bondplugin.connections.glued_in_plates.forces import Forces
from bondplugin.connections.glued_in_plates.leg import PLATE_STEPS, SLOT_STEPS, Plate, Slot
from bondplugin.connections.glued_in_plates.options import APPROVALS, OPTIONS, Approval
from bondplugin.connections.glued_in_plates.working import Steps, Values, with_steps
from bondplugin.inputs.settings import Settings
from bondplugin.inputs.text import key_of
from bondplugin.mechanics.guards import Array, RangeError
from bondplugin.model.connections import Connection
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import (
    Check,
    Checked,
    Evidence,
    NotChecked,
    Note,
    Outcome,
    Outcomes,
    OutOfRange,
    Requirement,
)

_TIMBER_CHECKS = (timber.T1, timber.T2, timber.T4, timber.T5, timber.T6, timber.I1)
_M1_REFUSED = replace(bond.M1, required=True)
_TESTED_ADHESIVE = key_of("CR 421")
_SUSTAINED = ec5.k_mod(duration="medium", service_class=1)  # k_mod is less only under long-term and permanent load


def check_joint(connection: Connection, inputs: Inputs, settings: Settings) -> Iterator[Outcome]:
    outcomes, notes = Outcomes(), list[str]()
    named = describe.legs_of(connection.type, inputs)
    _climate([leg for _, leg in named], settings, outcomes)
    legs = [
        _Leg(connection, inputs, leg, part, index, len(named), settings, outcomes, notes)
        for index, (part, leg) in enumerate(named)
    ]
    for leg in legs:
        leg.check()
    outcomes.add(*derived(connection.type, inputs, [(leg.inputs, leg.slots, leg.ductile) for leg in legs], notes))
    tie = max((leg.F_tie for leg in legs), default=0.0)
    if tie > 0:
        notes.append(
            f"Cross screws near the mouth are recommended, for {tie / 1000:.2g} kN at each leg; none are counted. Give "
            "CrossScrewResistance to count them."
        )
    yield from (*outcomes, *map(Note, dict.fromkeys(notes)))


def _climate(legs: list[Inputs], settings: Settings, outcomes: Outcomes) -> None:
    """E1 is one gate for the joint, which every leg must keep."""
    found = Outcomes()
    for leg in legs:
        with found.attempt(scope.E1):
            found.add(*scope.climate(leg, settings))
    outcomes.add(*([item for item in found if isinstance(item, NotChecked | OutOfRange)] or found.items[:1]))


@dataclass
class _Leg:
    """The checks of one leg. Each group asks for its own inputs, so that a missing one stops no other group."""

    connection: Connection
    joint: Inputs
    inputs: Inputs
    part: str
    index: int
    count: int
    settings: Settings
    outcomes: Outcomes
    notes: list[str]
    slots: tuple[Slot, ...] = ()
    ductile: set[str] | None = None
    F_tie: float = 0.0
    """The greatest tension across an unreinforced panel that should have screws."""

    def check(self) -> None:
        outcomes, leg, part = self.outcomes, self.inputs, self.part
        with outcomes.attempt(scope.E2, part=f"{part}, plate"):
            outcomes.add(*scope.plate_material(leg, part))
        with outcomes.attempt(scope.E2, part=f"{part}, timber"):
            outcomes.add(*scope.timber_material(leg, part, self.settings))
        with outcomes.attempt(scope.E3, part=part):
            breaches = scope.bond_line(leg, part, self._approval()[1], approved=self._is_approved())
            outcomes.add(*breaches)
            beside = scope.timber_beside(self._slots.cases[0], part)
            outcomes.add(*(item for item in beside if not breaches or isinstance(item, OutOfRange)))
        with outcomes.attempt(scope.E4, part=part):
            outcomes.add(*scope.position(leg, part, modelled=bool(self.connection.connectors)))
        with outcomes.attempt(_M1_REFUSED, part=part):
            scope.require_dry(abs(leg.get("MoistureChange", 0.0)))
        with outcomes.attempt(bond.G1, *_TIMBER_CHECKS, part=part):
            self._bond_and_timber()
        with outcomes.attempt(steel.S1, steel.S2, part=part):
            self._section()
        with outcomes.attempt(steel.S3, part=part):
            self._buckling()
        with outcomes.attempt(steel.S4, part=part):
            self._shear_buckling()
        with outcomes.attempt(ductility.D1, part=part):
            self._ductility()

    @cached_property
    def _plate(self) -> Plate:
        return describe.plate_of(self.inputs)

    @cached_property
    def _slots(self) -> describe.Slots:
        slots = describe.slots_of(self.inputs, self._plate, self.settings)
        self.slots = slots.cases
        self.notes += slots.assumptions
        return slots

    @cached_property
    def _cases(self) -> list[Forces]:
        return loading.cases(self.connection.type, self.joint, self.inputs, self.index, self.count, self.notes)

    def _approval(self) -> tuple[str, Approval | None]:
        return describe.approval_of(self.inputs, self.settings)

    def _is_approved(self) -> bool:
        """Whether an approval gives all the resistance of the bond."""
        approval = self._approval()[1]
        if approval is None:
            return False
        by_dowels = approval.dowel_resistance and "HoleDiameter" in self.inputs
        return bool(by_dowels or (approval.f_along_k and approval.f_across_k))

    def _model(self) -> bond.BondModel:
        """G2 where an approval gives a dowel resistance, or where there are more holes than G1 was tested with."""
        plate, approval = self._plate, self._approval()[1]
        along, across = (approval.f_along_k, approval.f_across_k) if approval else (None, None)
        dowel = approval.dowel_resistance if approval else None
        if not plate.holes:
            if dowel and not (along or across):
                self.inputs.need("HoleDiameter", "HoleRows", "HolesPerRow")
            return bond.BondModel(None, along, across)
        if not dowel and plate.holes.area > 1.001 * bond.MOST_HOLES * plate.b * plate.l and not (along and across):
            dowel = bond.DOWEL_PLACEHOLDER * min(1.0, plate.holes.d / 10) ** 2
        return bond.BondModel(dowel, along, across)

    def _is_beyond_tests(self) -> bool:
        plate = self._plate
        return not (bond.is_near_tested(b=plate.b, l=plate.l, t_p=plate.t_p) or self._is_approved())

    def _add(self, checks: tuple[Check, ...], values: Values, steps: tuple[Steps, ...], case: str) -> None:
        if self._is_beyond_tests():  # Said with every ratio, so that it shows beside the governing one.
            case = loading.joined(case, "plate size beyond the tests")
        self.outcomes.items += [
            Checked(
                with_steps(check, steps),
                values[check.demand],
                values.get(check.resistance, 1.0),
                values,
                self.part,
                case,
            )
            for check in checks
        ]

    def _bond_and_timber(self) -> None:
        slots, cases, model, leg = self._slots, self._cases, self._model(), self.inputs
        name, approval = self._approval()
        service_class, durations = int(leg.number("ServiceClass")), self.joint.actions.durations()
        k_mod, gamma_M = _k_mod(durations, service_class), self.settings[OPTIONS].gamma_m
        k_bond = np.minimum(k_mod, approval.k_mod) if approval and approval.k_mod else k_mod
        k, gamma_G = k_mod / gamma_M, (approval and approval.gamma_m) or gamma_M
        R_tie, moisture = leg.get("CrossScrewResistance"), self._movement()
        worst = np.zeros(len(durations))
        for slot in slots.cases:
            for forces in cases:
                values: Values = {**slot.values, **forces.values, "k_mod": k_mod, "gamma_M": gamma_M}
                of_bond, bond_steps = bond.utilisation(slot, model, values, k_mod=k_bond, gamma=gamma_G)
                checks, in_plane = timber.in_plane(slot, values, k)
                values |= of_bond | in_plane | timber.bearing(slot, values, k)
                values |= timber.splitting(slot, values, k, values["eta_G"], R_tie)
                steps = (PLATE_STEPS, SLOT_STEPS, *forces.steps, *bond_steps, *timber.steps(slot), bond.RESTRAINT_STEPS)
                checks = (self._bond_check(slot, values, model, name, approval), *checks, timber.T5, timber.T6)
                if R_tie is None:
                    checks += (timber.I1,)
                    self._advise_screws(slot, values)
                else:
                    checks += (timber.T7, *[timber.I1] * bool((values["F_tie"] > R_tie).any()))
                    steps += (timber.REINFORCED,)
                if moisture:
                    values |= bond.restraint(
                        slot, Delta_u=moisture[0], Delta_T=moisture[1], service_class=service_class
                    )
                    values["eta_M1"] = values["eta_G"] + values["tau_Delta"] / values["f_yk"]
                    checks += (bond.M1,)
                grain = f"{slot.grain} grain" if len(slots.cases) > 1 else ""
                self._add(checks, values, steps, loading.joined(grain, forces.case))
                worst = np.maximum(worst, values["eta_G"])
                if slot.grain == "side" and (values["N_t"] * (k_mod < _SUSTAINED)).any():
                    self.notes.append("Permanent or long-term tension across the grain of a slot should be avoided.")
        if worst.any() and durations[int(worst.argmax())] == "permanent" and not (approval and approval.k_mod):
            self.notes.append("Permanent load governs the bond, and k_mod is unproven for such adhesives.")
        self._say_what_supports_the_bond(model, name, approval)

    def _say_what_supports_the_bond(self, model: bond.BondModel, name: str, approval: Approval | None) -> None:
        if self._is_beyond_tests():
            self.notes.append("The tested plates were 5 mm thick, and at most 280 mm wide and 100 mm deep.")
        adhesive = self.inputs.get("Adhesive")
        if adhesive and _TESTED_ADHESIVE not in key_of(adhesive) and not self._is_approved():
            self.notes.append(f"The bond strengths rest on tests with Purbond CR 421: qualify {adhesive} for them.")
        if name and not approval:
            known = ", ".join(self.settings[APPROVALS]) or "none"
            reason = (
                f"Approval '{name}' is not among those in the settings ({known}), and may allow less than the "
                f'bondplugin proposal: add [approvals."{name}"], or correct or remove Approval'
            )
            self.outcomes.add(NotChecked(bond.G2 if model.dowel else bond.G1, reason, f"{self.part}, resistance"))
        elif model.dowel and not (approval and approval.dowel_resistance):
            reason = (
                "A perforated plate needs the dowel resistance of its approval, as G2 rests on a placeholder: give "
                "Approval, and its dowel_resistance under [approvals] in the settings"
            )
            self.outcomes.add(NotChecked(bond.G2, reason, f"{self.part}, resistance"))

    def _movement(self) -> tuple[float, float] | None:
        leg = self.inputs
        if "MoistureChange" not in leg:
            self.notes.append("Restrained swelling is not assessed; give MoistureChange for M1.")
            if "TemperatureChange" not in leg:
                return None
        return abs(leg.get("MoistureChange", 0.0)), abs(leg.get("TemperatureChange", 0.0))

    def _advise_screws(self, slot: Slot, values: Values) -> None:
        if values["F_90"].any() or (slot.grain == "side" and values["N_t"].any()):
            self.F_tie = max(self.F_tie, float(values["F_tie"].max()))

    def _bond_check(
        self, slot: Slot, values: Values, model: bond.BondModel, name: str, approval: Approval | None
    ) -> Check:
        if model.dowel:
            if approval and approval.dowel_resistance:
                return _cited(bond.G2, "tested", _citation(name, approval, "Dowel resistance"))
            return _cited(bond.G2, "untested", "bondplugin proposal, with a placeholder from Zhang et al. (2016)")
        evidence: Evidence = "extrapolated"
        if self._slots.mixed or "V_rib" in values or (slot.grain == "side" and values["N"].any()):
            evidence = "untested"
        elif _is_as_tested(slot) and not (values["N"].any() or values["V_z"].any() or values["M_y"].any()):
            evidence = "tested" if _TESTED_ADHESIVE in key_of(self.inputs.get("Adhesive", "")) else evidence
        if approval and model.along and model.across:
            return _cited(bond.G1, "tested", _citation(name, approval, "Bond strengths"))
        if approval and (model.along or model.across):
            what = f"Bond strength {'along' if model.along else 'across'} the grain"
            return _cited(bond.G1, evidence, _citation(name, approval, what))
        return _cited(bond.G1, evidence, bond.G1.source)

    @cached_property
    def _sections(self) -> list[tuple[Forces, Values]]:
        plate, grade, options = self._plate, describe.metal_of(self.inputs), self.settings[OPTIONS]
        given = {"f_y": grade.f_y(plate.t_p), "f_u": grade.f_u(plate.t_p)}
        given |= {"gamma_M0": options.gamma_m0, "gamma_M2": options.gamma_m2}
        return [
            (forces, plate.values | forces.values | steel.section(plate, forces.values, **given))
            for forces in self._cases
        ]

    def _section(self) -> None:
        for forces, values in self._sections:
            self._add((steel.S1, steel.S2), values, (PLATE_STEPS, *forces.steps, steel.STEPS), forces.case)

    def _buckling(self) -> None:
        for forces, values in self._sections:
            if (values["N"] < 0).any():
                slot, (l_f, m, K) = self._slots.cases[0], loading.free_length(self.connection.type, self.inputs)
                gamma = self.settings[OPTIONS].gamma_m1
                working = steel.buckling(
                    slot.plate, values, l_f=l_f, K=K, m=m, beta_z=slot.values["beta_z"], gamma_M1=gamma
                )
                steps = (PLATE_STEPS, SLOT_STEPS, *forces.steps, steel.STEPS)
                self._add((steel.S3,), slot.values | values | working, steps, forces.case)

    def _shear_buckling(self) -> None:
        plate, kind = self._plate, self.connection.type
        limit = steel.longest_free_length(plate, f_y=describe.metal_of(self.inputs).f_y(plate.t_p))
        l_f = loading.free_length(kind, self.inputs).l_f
        if l_f > limit + 0.01:
            raise RangeError(f"The free length is {l_f:.4g} mm; shear buckling is not covered beyond {limit:.4g} mm")
        message = f"The free length, {l_f:.4g} mm, is within min(60 ε t_p, b) = {limit:.4g} mm"
        self.outcomes.add(Requirement(steel.S4, True, message, self.part))

    def _ductility(self) -> None:
        demanded = self.inputs.get("Ductile")
        try:
            f_y = describe.metal_of(self.inputs).f_y(self._plate.t_p)
            lever, model = loading.lever(self.connection.type, self.inputs, self.count), self._model()
            cases = [(slot, ductility.hierarchy(slot, model, f_y=f_y, lever=lever)) for slot in self._slots.cases]
        except (MissingInput, RangeError):
            if demanded:
                raise
            return  # Other checks have named what is lacking.
        self.ductile = {
            mode
            for mode in ductility.OVERSTRENGTH
            if all(modes[mode]["R_over"] <= modes[mode]["R_brittle"] for _, modes in cases)
        }
        for slot, modes in cases if demanded else ():
            steps = (PLATE_STEPS, ductility.STEPS[demanded])
            self._add((ductility.D1,), modes[demanded], steps, f"{demanded}, {slot.grain} grain")


def _is_as_tested(slot: Slot) -> bool:
    """Near the shear specimens: 280 or 150 by 75 mm, in CLT of 30 mm layers."""
    plate = slot.plate
    return slot.layers is not None and 150 <= plate.b <= 300 and 65 <= plate.l <= 85 and 10 <= slot.t_1 <= 14


def _citation(name: str, approval: Approval, what: str) -> str:
    detail = f" ({approval.source})" if approval.source else ""
    return f"{what} from approval {name}{detail}; the rest is a bondplugin proposal"


@lru_cache(maxsize=256)
def _cited(check: Check, evidence: Evidence, source: str) -> Check:
    return replace(check, evidence=evidence, source=source)


@lru_cache(maxsize=256)
def _k_mod(durations: tuple[str, ...], service_class: int) -> Array:
    factors = np.array([ec5.k_mod(duration=duration, service_class=service_class) for duration in durations])
    factors.flags.writeable = False
    return factors
