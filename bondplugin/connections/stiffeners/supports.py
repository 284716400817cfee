"""B4 and B5: torsional buckling of open stiffeners, and the transverse stiffeners that bound the bay."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial

from bondplugin.codes import en1993_1_5_2006 as en
from bondplugin.connections.stiffeners import critical
from bondplugin.connections.stiffeners.bay import Bay, yield_strength
from bondplugin.connections.stiffeners.loading import Readings, Stress
from bondplugin.connections.stiffeners.options import Options
from bondplugin.connections.stiffeners.reduced_stress import record_design_strength
from bondplugin.connections.stiffeners.second_order import compression
from bondplugin.connections.stiffeners.working import Working, over_combinations
from bondplugin.mechanics import sections
from bondplugin.mechanics.guards import RangeError
from bondplugin.mechanics.sections import Section
from bondplugin.mechanics.stiffener_column import Column, column
from bondplugin.model.inputs import Inputs, MissingInput
from bondplugin.model.outcomes import Check, NotChecked, Note, Outcome, Requirement

B4 = Check("B4", "Torsional buckling of a stiffener", "EN 1993-1-5:2006, 9.2.1 and 9.2.2", "standard", "tested")
B5 = Check("B5", "Transverse stiffener", "EN 1993-1-5:2006, 9.2.1 and 9.3.3", "standard", "tested")


def check_torsion(bay: Bay, options: Options) -> Iterator[Outcome]:
    for item in bay.stiffeners:
        if item.section.closed:
            yield Requirement(B4, True, "A closed section does not buckle in torsion", item.name)
            continue
        working = torsion(bay, item.section, item.f_y, bay.a, options)
        yield working.outcome(B4, item.name)
        if item.bonded:
            yield NotChecked(
                B4,
                "The rule against torsional buckling presumes a welded foot, and no test shows that a bond line can "
                "stand in for one: use a hollow section, or answer for B4 with VerifiedElsewhere",
                item.name,
            )


def torsion(bay: Bay, section: Section, f_y: float, length: float, options: Options) -> Working:
    """Either criterion is enough: St Venant's stiffness alone, or the critical stress with warping."""
    w = Working()
    w("f_y", f_y, unit="MPa", meaning="yield strength of the stiffener")
    w("E", bay.E, unit="MPa")
    w("I_T", section.I_t, unit="mm⁴", meaning="torsion constant")
    w("I_p", section.I_p, unit="mm⁴", meaning="polar second moment about the foot")
    w("r_min", en.torsion_ratio_min(f_y=f_y, E=bay.E), "5.3*f_y/E")
    w("r_T", section.I_t / section.I_p, "I_T/I_p")
    w.compare("r_min", "r_T")
    if section.I_w:
        G = w("G", bay.E / (2 * (1 + bay.nu)), unit="MPa")
        w("I_w", section.I_w, unit="mm⁶", meaning="warping constant about the foot")
        w("L", length, unit="mm", meaning="length between restraints")
        sigma_cr = en.sigma_cr_torsion(I_T=section.I_t, I_w=section.I_w, I_p=section.I_p, length=length, E=bay.E, G=G)
        w("sigma_cr", sigma_cr, "(G*I_T + pi**2*E*I_w/L**2)/I_p", "MPa")
        if w("sigma_min", w("theta", options.theta) * f_y, "theta*f_y", "MPa") / sigma_cr < w.utilisation:
            w.compare("sigma_min", "sigma_cr")
    return w


def check_transverse(bay: Bay, inputs: Inputs, readings: Readings, options: Options) -> Iterator[Outcome]:
    check = B5
    if inputs.get("TransverseSupport") == "rigid":
        yield Note("The bay's ends are taken as rigid supports (TransverseSupport), so B5 is not required")
        if "TransverseHeight" not in inputs or "TransverseThickness" not in inputs:
            return
        check = replace(B5, required=False)  # what is known of them still warns if it is too weak
    section = _transverse_section(inputs)
    f_y = bay.f_y
    if "TransverseGrade" in inputs:
        f_y = yield_strength(inputs, "TransverseGrade", max(section.tw, section.tf or 0.0))
    a_2 = inputs.get("AdjacentLength", bay.a)
    reach = en.contributing_width(t=bay.t, f_y=bay.f_y)
    strip = section.tw + min(reach, bay.a / 2) + min(reach, a_2 / 2)
    back = section if int(inputs.get("TransverseSides", 1)) == 2 else None
    strut = column(strip=strip, t=bay.t, front=section, back=back)
    twist = torsion(bay, section, f_y, bay.b, options).utilisation
    message = f"The transverse stiffener has {1 / twist:.2f} times the torsional stiffness that it needs"
    yield Requirement(replace(check, title="Transverse stiffener, torsion"), twist <= 1, message, "torsion")
    stiffness = partial(_rigid_in_shear, bay, strut, a_2)
    yield from over_combinations(check, readings, stiffness, "stiffness")
    bending = partial(_second_order, bay, strut, a_2, min(f_y, bay.f_y), options)
    yield from over_combinations(check, readings, bending, "second order")


def _transverse_section(inputs: Inputs) -> Section:
    if "TransverseHeight" not in inputs and "TransverseThickness" not in inputs:
        raise MissingInput(
            "The transverse stiffeners are unknown: model them, give TransverseHeight, TransverseThickness and "
            "TransverseSides, or give TransverseSupport = rigid for a diaphragm or cross girder"
        )
    h, tw = inputs.need("TransverseHeight", "TransverseThickness")
    if "TransverseFlangeWidth" not in inputs:
        return sections.flat(h=h, tw=tw)
    bf, tf = inputs.need("TransverseFlangeWidth", "TransverseFlangeThickness")
    return sections.tee(h=h, tw=tw, bf=bf, tf=tf)


def _rigid_in_shear(bay: Bay, strut: Column, a_2: float, stress: Stress) -> Working | None:
    if not stress.tau:
        return None
    w = Working()
    a = w("a", min(bay.a, a_2), unit="mm", meaning="the shorter of the two bays")
    w("b", bay.b, unit="mm")
    w("t", bay.t, unit="mm")
    w("I_min", en.I_st_min(a=a, h_w=bay.b, t=bay.t), "1.5*b**3*t**3/a**2 if a/b < sqrt(2) else 0.75*b*t**3", "mm⁴")
    w("I_st", strut.I, unit="mm⁴", meaning="stiffener with 15εt of plate to either side")
    return w.compare("I_min", "I_st")


def _second_order(bay: Bay, strut: Column, a_2: float, f_y: float, options: Options, stress: Stress) -> Working:
    w = Working()
    critical.record_panel(w, bay, stress, f_y)
    f_yd = record_design_strength(w, options)
    w("a_2", a_2, unit="mm", meaning="length of the neighbouring bay")
    w("A_st", strut.A, unit="mm²", meaning="stiffener with 15εt of plate to either side")
    w("I_st", strut.I, unit="mm⁴")
    w("e_st", strut.e_plate, unit="mm", meaning="from their centroid to the plate's mid-plane")
    w("z_st", max(strut.z_tip, strut.z_plate), unit="mm", meaning="to the furthest fibre")
    N_Ed = compression(stress.top, stress.bottom) * bay.b * bay.t
    N_Ed += sum(max(stress.at(line.y / bay.b), 0.0) * line.continuous_area for line in bay.lines)
    w("N_Ed", N_Ed, unit="N", meaning="compressive resultant in the panel")
    xi = w("xi", _plate_likeness(bay, stress, options), meaning="of the whole panel, or 0 to be safe")
    sigma_m = en.sigma_m(N_Ed=N_Ed, b=bay.b, a_1=bay.a, a_2=a_2, column_to_plate=1 / (1 + xi))
    w("sigma_m", sigma_m, "N_Ed/b*(1/a + 1/a_2)/(1 + xi)", "MPa", "deviation load per unit of deflection")
    N_st = _tension_field(w, bay, stress, options) + max(stress.sigma_z, 0.0) * strut.A
    w("N_st", N_st, "N_tf + max(sigma_z, 0)*A_st", "N", "axial force")
    N_eq = w("N_eq", N_st + sigma_m * (bay.b / math.pi) ** 2, "N_st + sigma_m*(b/pi)**2", "N")
    N_cr = w("N_cr", en.sigma_cr_c(I_sl=strut.I, A_sl=1.0, a=bay.b, E=bay.E), "pi**2*E*I_st/b**2", "N")
    if N_eq >= N_cr:
        w("N_max", 0.999 * N_cr, "0.999*N_cr", "N", "the stiffener buckles at N_cr")
        return w.compare("N_eq", "N_max")
    w_0 = w("w_0", en.w_0_transverse(a_1=bay.a, a_2=a_2, b=bay.b), "min(a, a_2, b)/300", "mm", "initial bow")
    w_el = (N_eq * w_0 + 4 / math.pi * N_st * strut.e_plate) / (N_cr - N_eq)
    w("w_el", w_el, "(N_eq*w_0 + 4/pi*N_st*e_st)/(N_cr - N_eq)", "mm", "added deflection")
    M = w("M", N_eq * (w_0 + w_el) + N_st * strut.e_plate, "N_eq*(w_0 + w_el) + N_st*e_st", "Nmm")
    sigma_max = w("sigma_max", N_st / strut.A + M * w["z_st"] / strut.I, "N_st/A_st + M*z_st/I_st", "MPa")
    if w_el / w("w_max", bay.b / 300, "b/300", "mm") > sigma_max / f_yd:
        return w.compare("w_el", "w_max")
    return w.compare("sigma_max", "f_yd")


def _plate_likeness(bay: Bay, stress: Stress, options: Options) -> float:
    direct = Stress(stress.top, stress.bottom)
    w = Working()
    critical.record_panel(w, bay, direct, bay.f_y)
    try:
        if not bay.lines:
            return critical.of_plate(w, bay, direct, options, critical.column_curve(bay, [])).xi
        return critical.of_stiffened_panel(w, bay, direct, options).xi
    except RangeError:  # B2 says why
        return 0.0


@lru_cache(maxsize=64)
def lowest_tau_cr(bay: Bay, options: Options) -> float:
    """Of the whole panel and of each subpanel, as EN 1993-1-5, 5.3(5) asks."""
    shear, found = Stress(0.0, 0.0, tau=1.0), []
    for y_0, y_1 in bay.subpanels:
        w, (plate, _) = Working(), critical.subpanel(bay, shear, y_0, y_1)
        critical.record_panel(w, plate, shear, bay.f_y)
        found.append(critical.of_plate(w, plate, shear, options, critical.column_curve(bay, [])).tau_cr)
    if bay.lines:
        w = Working()
        critical.record_panel(w, bay, shear, bay.f_y)
        whole = critical.of_stiffened_panel(w, bay, shear, options)
        found += [whole.tau_cr, critical.critical_factor(bay, shear) if whole.solved else math.inf]
    return min(found)


def record_lambda_w(w: Working, bay: Bay, options: Options) -> float:
    tau_cr = w("tau_cr", lowest_tau_cr(bay, options), unit="MPa", meaning="lowest of the panel and its subpanels")
    w("f_yw", bay.f_y, unit="MPa", meaning="yield strength of the plate")
    return w("lambda_w", en.lambda_w(f_y=bay.f_y, tau_cr=tau_cr), "0.76*sqrt(f_yw/tau_cr)")


def _tension_field(w: Working, bay: Bay, stress: Stress, options: Options) -> float:
    if not stress.tau:
        return w("N_tf", 0.0, unit="N", meaning="no shear, so no tension field")
    lambda_w = record_lambda_w(w, bay, options)
    N = en.N_st_tension_field(
        V_Ed=stress.tau * bay.b * bay.t, lambda_w=lambda_w, f_y=bay.f_y, h_w=bay.b, t=bay.t, gamma_M1=options.gamma_M1
    )
    return w("N_tf", N, "b*t*max(0, tau - f_yw/(lambda_w**2*sqrt(3)*gamma_M1))", "N", "from tension field action")
