"""Typesetting a step's formula as HTML, with slots where the page puts a symbol or its number."""

import ast
import re
import unicodedata
from functools import lru_cache
from html import escape

OPEN, CLOSE = "\x01", "\x02"  # around a symbol's name

_NAMES = "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega"
_LETTERS = {name: f"LETTER {name.upper().replace('LAMBDA', 'LAMDA')}" for name in _NAMES.split()}
_GREEK = {name: unicodedata.lookup(f"GREEK SMALL {letter}") for name, letter in _LETTERS.items()}
_GREEK |= {name.capitalize(): letter.upper() for name, letter in _GREEK.items()}
_SIGNS = {
    ast.Add: ("+", 3),
    ast.Sub: ("−", 3),
    ast.Mult: ("·", 4),
    ast.Div: ("/", 4),
    ast.Lt: ("&lt;", 2),
    ast.LtE: ("≤", 2),
    ast.Gt: ("&gt;", 2),
    ast.GtE: ("≥", 2),
    ast.Eq: ("=", 2),
    ast.NotEq: ("≠", 2),
    ast.And: ("and", 1),
    ast.Or: ("or", 1),
}
_ATOM = 9


def symbol_parts(name: str) -> tuple[str, str]:
    """The letter and the subscript of tau_x_d: τ and x,d."""
    head, *rest = name.strip("_").split("_")
    letter = re.sub(r"^[A-Z]?[a-z]+", lambda match: _GREEK.get(match[0], match[0]), head)
    return letter, ",".join(_GREEK.get(word, word) for word in rest)


def symbol_html(name: str) -> str:
    letter, subscript = symbol_parts(name)
    return f"<i>{escape(letter)}</i>" + (f"<sub>{escape(subscript)}</sub>" if subscript else "")


@lru_cache(maxsize=4096)
def formula_html(formula: str) -> str:
    """A formula that is not arithmetic is shown as it was written."""
    try:
        return _typeset(ast.parse(formula, mode="eval").body)[0] if formula else ""
    except (SyntaxError, KeyError):
        return escape(formula)


def _inside(node: ast.expr, level: int) -> str:
    text, own = _typeset(node)
    return text if own >= level else f"({text})"


def _typeset(node: ast.expr) -> tuple[str, int]:
    """The HTML, and how tightly it binds."""
    match node:
        case ast.Name(id=name):
            return "π" if name == "pi" else f"{OPEN}{name}{CLOSE}", _ATOM
        case ast.Constant(value=int() | float() as number):
            return f"{number:.12g}", _ATOM
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return f"−{_inside(operand, 4)}", 3
        case ast.BinOp(left=left, op=ast.Pow(), right=right):
            return f"{_inside(left, _ATOM)}<sup>{_typeset(right)[0]}</sup>", 6
        case ast.BinOp(left=left, op=operator, right=right):
            sign, level = _SIGNS[type(operator)]
            # a / b · c could be misread, so a quotient on the left gets brackets.
            quotient = level == 4 and isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)
            return f"{_inside(left, level + quotient)} {sign} {_inside(right, level + 1)}", level
        case ast.Compare(left=left, ops=operators, comparators=others):
            links = (f" {_SIGNS[type(op)][0]} {_inside(other, 3)}" for op, other in zip(operators, others, strict=True))
            return _inside(left, 3) + "".join(links), 2
        case ast.BoolOp(op=joiner, values=operands):
            return f" {_SIGNS[type(joiner)][0]} ".join(_inside(operand, 2) for operand in operands), 1
        case ast.IfExp(test=test, body=body, orelse=other):
            return f"{_inside(body, 1)} if {_inside(test, 1)}, else {_typeset(other)[0]}", 0
        case ast.Call(func=ast.Name(id="radians"), args=[degrees]):
            return f"{_inside(degrees, _ATOM)}°", 6
        case ast.Call(func=ast.Name(id=function), args=arguments):
            listed = ", ".join(_inside(argument, 1) for argument in arguments)
            return f"|{listed}|" if function == "abs" else f"{'√' if function == 'sqrt' else function}({listed})", _ATOM
    raise KeyError(type(node))
